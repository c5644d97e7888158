//! What a subcommand has to show, before it is given a format.

mod text;

use regex_grammar_generator::listing::Listing;

#[derive(Default)]
pub struct Document(pub Vec<Block>);

pub enum Block {
    Heading(String),
    Subheading(String),
    /// Prose, with code between backquotes.
    Paragraph(String),
    Equations(Listing),
    Table(Table),
}

/// The first column names the rows.
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Whether it is a grid of short cells, which may be cut into strips, or a list.
    pub is_grid: bool,
}

impl Document {
    pub fn add(&mut self, block: Block) {
        self.0.push(block);
    }

    pub fn say(&mut self, prose: impl Into<String>) {
        self.add(Block::Paragraph(prose.into()));
    }

    /// Adds a list, unless it is empty.
    pub fn list<const N: usize>(
        &mut self,
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let rows: Vec<_> = rows.into_iter().map(Vec::from).collect();
        if !rows.is_empty() {
            self.add(Block::Table(Table {
                header: header.map(str::to_owned).into(),
                rows,
                is_grid: false,
            }));
        }
    }
}

/// `1 state`, `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

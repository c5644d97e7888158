//! What a subcommand has to show, before it is given a format.

pub mod html;
mod latex;
mod markdown;
mod text;
pub mod tree;

use regex_grammar_generator::explain::listing::Listing;

use tree::Tree;

/// With more cells than this, a table is a list and not a grid.
pub const MAX_GRID: usize = 200_000;

/// In characters. A longer cell does not count towards the width of its column.
const MAX_COLUMN: usize = 48;

#[derive(Default)]
pub struct Document(pub Vec<Block>);

pub enum Block {
    Heading(String),
    Subheading(String),
    /// Prose, with code between backquotes.
    Paragraph(String),
    Equations(Listing),
    Table(Table),
    Tree(Tree),
    /// Lines that are shown as they are.
    Verbatim(String),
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

impl Table {
    /// In characters.
    fn widths(&self) -> Vec<usize> {
        let widest = |column: usize| {
            let cells = [&self.header].into_iter().chain(&self.rows).map(|row| &row[column]);
            cells.map(|it| it.chars().count()).filter(|&it| it <= MAX_COLUMN).max()
        };
        (0..self.header.len()).map(|column| widest(column).unwrap_or(0)).collect()
    }

    /// The columns of each strip that a wide grid is cut into. Each has the first column.
    fn strips(&self, room: usize) -> Vec<Vec<usize>> {
        let (widths, mut strips) = (self.widths(), vec![vec![0]]);
        for column in 1..widths.len() {
            let last = strips.len() - 1;
            let used: usize = strips[last].iter().map(|&column| widths[column] + 2).sum();
            if self.is_grid && strips[last].len() > 1 && used + widths[column] + 2 > room {
                strips.push(vec![0, column]);
            } else {
                strips[last].push(column);
            }
        }
        strips
    }
}

/// `1 state`, `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

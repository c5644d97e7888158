//! A document for the terminal.

use std::fmt::Write;

use super::{Block, Document, Table};

const WIDTH: usize = 100;

impl Document {
    pub fn text(&self) -> String {
        let blocks = self.0.iter().map(|block| match block {
            Block::Heading(title) => format!("{title}\n{}\n", "=".repeat(width(title))),
            Block::Subheading(title) => {
                format!("{title}\n{}\n", "-".repeat(width(title).min(WIDTH)))
            }
            Block::Paragraph(prose) => wrap(prose),
            Block::Equations(listing) => indent(&listing.to_string()),
            Block::Table(table) => indent(&strips(table)),
            Block::Tree(tree) => indent(&tree.drawing(WIDTH - 2)),
            Block::Verbatim(text) => indent(text),
        });
        blocks.collect::<Vec<_>>().join("\n")
    }
}

fn width(text: &str) -> usize {
    text.chars().count()
}

fn indent(text: &str) -> String {
    text.lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n").collect()
}

fn wrap(prose: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    // Code is not broken over lines.
    let mut in_code = false;
    let ends_word = |character| {
        in_code ^= character == '`';
        character == ' ' && !in_code
    };
    for word in prose.split(ends_word) {
        match lines.last_mut() {
            Some(line) if width(line) + width(word) < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n") + "\n"
}

fn strips(table: &Table) -> String {
    let (widths, mut text) = (table.widths(), String::new());
    for columns in table.strips(WIDTH) {
        for row in [&table.header].into_iter().chain(&table.rows) {
            columns
                .iter()
                .for_each(|&column| _ = write!(text, "{:1$}  ", row[column], widths[column]));
            text.push('\n');
        }
        text.push('\n');
    }
    text.pop();
    text
}

//! A document as GitHub's Markdown.

use super::{Block, Document, Table};

impl Document {
    pub fn markdown(&self) -> String {
        let blocks = self.0.iter().map(|block| match block {
            Block::Heading(title) => format!("## {title}\n"),
            Block::Subheading(title) => format!("### {}\n", code(title)),
            Block::Paragraph(prose) => format!("{prose}\n"),
            Block::Equations(listing) => fenced(&listing.to_string()),
            Block::Tree(tree) => fenced(&tree.drawing(100)),
            Block::Verbatim(text) => fenced(text),
            Block::Table(table) => pipes(table),
        });
        blocks.collect::<Vec<_>>().join("\n")
    }
}

fn fenced(text: &str) -> String {
    let fence = "`".repeat(3.max(longest_run(text) + 1));
    format!("{fence}text\n{}\n{fence}\n", text.trim_end())
}

fn longest_run(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}

/// Text that Markdown takes as it is.
fn code(text: &str) -> String {
    let (ticks, gap) =
        ("`".repeat(longest_run(text) + 1), if text.contains('`') { " " } else { "" });
    let is_plain = text.chars().all(|it| it.is_alphanumeric() || " ,:".contains(it));
    if is_plain { text.to_owned() } else { format!("{ticks}{gap}{text}{gap}{ticks}") }
}

fn pipes(table: &Table) -> String {
    let line = |row: &Vec<String>| {
        row.iter().map(|cell| format!("| {} ", code(cell).replace('|', "\\|"))).collect::<String>()
            + "|\n"
    };
    line(&table.header)
        + &"|---".repeat(table.header.len())
        + "|\n"
        + &table.rows.iter().map(line).collect::<String>()
}

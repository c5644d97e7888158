//! A document for the terminal.

use super::{Block, Document, Table};

const WIDTH: usize = 100;
/// One long cell of a list pushes the rest of its row aside, and not every row.
const MAX_COLUMN: usize = 48;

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
    for word in prose.split(' ') {
        match lines.last_mut() {
            Some(line) if width(line) + width(word) < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n") + "\n"
}

/// A wide grid is cut into strips, each with the first column.
fn strips(table: &Table) -> String {
    let rows = || [&table.header].into_iter().chain(&table.rows);
    let widest =
        |column: usize| rows().map(|row| width(&row[column])).filter(|&it| it <= MAX_COLUMN).max();
    let widths: Vec<_> =
        (0..table.header.len()).map(|column| widest(column).unwrap_or(0)).collect();
    let mut strips = vec![vec![0]];
    for column in 1..widths.len() {
        let last = strips.len() - 1;
        let used: usize = strips[last].iter().map(|&column| widths[column] + 2).sum();
        if table.is_grid && strips[last].len() > 1 && used + widths[column] + 2 > WIDTH {
            strips.push(vec![0, column]);
        } else {
            strips[last].push(column);
        }
    }
    let line = |row: &Vec<String>, columns: &[usize]| {
        columns
            .iter()
            .map(|&column| format!("{:1$}  ", row[column], widths[column]))
            .collect::<String>()
            + "\n"
    };
    let strips =
        strips.iter().map(|columns| rows().map(|row| line(row, columns)).collect::<String>());
    strips.collect::<Vec<_>>().join("\n")
}

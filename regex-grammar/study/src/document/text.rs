//! A document for the terminal.

use std::fmt::Write;

use super::{Block, Document, MAX_COLUMN, Table};

const WIDTH: usize = 100;

impl Document {
    /// Each row of a table is one line, however long, so that it can be searched for.
    pub fn text(&self) -> String {
        self.text_with(strips)
    }

    /// A long cell goes on in the lines below.
    pub fn wrapped_text(&self) -> String {
        self.text_with(wrapped_strips)
    }

    fn text_with(&self, strips: fn(&Table) -> String) -> String {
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
    // Code is not broken over lines, unless it is longer than one.
    let mut in_code = false;
    let ends_word = |character| {
        in_code ^= character == '`';
        character == ' ' && !in_code
    };
    let pieces = prose.split(ends_word);
    for word in pieces.flat_map(|piece| piece.split(move |it| it == ' ' && piece.len() > WIDTH)) {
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

fn wrapped_strips(table: &Table) -> String {
    let mut text = String::new();
    for columns in table.strips(WIDTH) {
        let rows = || [&table.header].into_iter().chain(&table.rows);
        let widest = |&column: &usize| rows().map(|row| width(&row[column])).max().unwrap_or(0);
        let widths = narrowed(columns.iter().map(widest).collect(), table.is_grid);
        for row in rows() {
            let mut rests: Vec<_> = columns.iter().map(|&column| row[column].as_str()).collect();
            loop {
                for (rest, &room) in rests.iter_mut().zip(&widths) {
                    let _ = write!(text, "{:room$}  ", take_line(rest, room));
                }
                text.push('\n');
                if rests.iter().all(|rest| rest.is_empty()) {
                    break;
                }
            }
        }
        text.push('\n');
    }
    text.pop();
    text
}

/// Takes from the widest columns until all fit on a line. In a grid only the rows' names give way.
fn narrowed(mut widths: Vec<usize>, is_grid: bool) -> Vec<usize> {
    const NARROWEST: usize = 16;

    widths.iter_mut().for_each(|width| *width = WIDTH.min(*width));
    while widths.iter().map(|width| width + 2).sum::<usize>() > WIDTH {
        let yields = |&(column, &mut width): &(usize, &mut usize)| {
            width > NARROWEST && (!is_grid || column == 0 || width > MAX_COLUMN)
        };
        let Some((_, widest)) = widths.iter_mut().enumerate().filter(yields).max_by_key(|it| *it.1)
        else {
            break;
        };
        *widest -= 1;
    }
    widths
}

/// As much of `rest` as fits in `room`, up to a blank or past a comma if there is one.
fn take_line<'a>(rest: &mut &'a str, room: usize) -> &'a str {
    let Some((limit, next)) = rest.char_indices().nth(room) else { return std::mem::take(rest) };
    let blank = rest[..limit + next.len_utf8()].rfind(' ').filter(|&at| at > 0);
    let end = blank.or_else(|| rest[..limit].rfind(',').map(|at| at + 1)).unwrap_or(limit);
    let line = &rest[..end];
    *rest = rest[end..].trim_start();
    line
}

//! A document as part of a web page. All text goes through [`escape`].

use std::fmt::Write;

use regex_grammar_generator::explain::listing::{Line, Listing, Word, WordKind};
use rustc_hash::FxHashMap;

use super::{Block, Document, Table};

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl Document {
    /// A subheading and its table are a card, so that many small ones stand side by side.
    pub fn html(&self) -> String {
        let mut html = String::new();
        let mut blocks = self.0.iter();
        while let Some(block) = blocks.next() {
            html += &match block {
                Block::Subheading(title) => {
                    format!(
                        "<div class=card><h4>{}</h4>{}</div>",
                        escape(title),
                        blocks.next().map(Block::html).unwrap_or_default()
                    )
                }
                _ => block.html(),
            };
        }
        html
    }
}

impl Block {
    fn html(&self) -> String {
        match self {
            Self::Heading(title) | Self::Subheading(title) => format!("<h3>{}</h3>", escape(title)),
            Self::Paragraph(text) => format!("<p>{}</p>", prose(text)),
            Self::Equations(listing) => equations(listing, None),
            Self::Table(table) => table.html(|_, _| String::new()),
            Self::Tree(tree) => format!("<pre>{}</pre>", escape(&tree.drawing(100))),
            Self::Verbatim(text) => format!("<pre>{}</pre>", escape(text)),
        }
    }
}

pub fn prose(text: &str) -> String {
    let pieces = text.split('`').map(escape).enumerate();
    pieces
        .map(|(index, piece)| if index % 2 == 1 { format!("<code>{piece}</code>") } else { piece })
        .collect()
}

impl Table {
    /// `attributes` gives those of a cell, by its row and its column after the first.
    pub fn html(&self, mut attributes: impl FnMut(usize, usize) -> String) -> String {
        let mut html = format!(
            "<div class=scroll><table class={}><thead><tr>",
            if self.is_grid { "grid" } else { "list" }
        );
        self.header.iter().for_each(|heading| _ = write!(html, "<th>{}", escape(heading)));
        html += "<tbody>";
        for (row, cells) in self.rows.iter().enumerate() {
            let _ = write!(html, "<tr><th>{}", escape(&cells[0]));
            cells[1..].iter().enumerate().for_each(|(column, cell)| {
                _ = write!(html, "<td{}>{}", attributes(row, column), escape(cell))
            });
        }
        html + "</table></div>"
    }
}

fn word(Word { kind, text }: &Word) -> String {
    let class = match kind {
        WordKind::Token => "token",
        WordKind::Equation => "name",
        WordKind::State => "state",
        WordKind::Action => "action",
        WordKind::Stack => "stack",
    };
    format!("<span class={class}>{}</span>", escape(text))
}

/// Marks each term that `before` does not have, and names the equations that are gone.
pub fn equations(listing: &Listing, before: Option<&Listing>) -> String {
    let mut earlier: FxHashMap<_, _> =
        before.iter().flat_map(|it| &it.0).map(|line| (&line.name, &line.terms)).collect();
    let mut html = "<div class=equations>".to_owned();
    for Line { name, terms } in &listing.0 {
        let old = earlier.remove(name);
        let term = |words: &Vec<Word>| {
            let is_new = before.is_some() && old.is_none_or(|old| !old.contains(words));
            let product: Vec<_> =
                words.iter().map(word).chain(words.is_empty().then(|| "1".to_owned())).collect();
            format!(
                "<span class=\"term{}\">{}</span>",
                if is_new { " changed" } else { "" },
                product.join(" ")
            )
        };
        let lost = old.map_or(0, |old| old.len().saturating_sub(terms.len()));
        let lost = if lost > 0 {
            format!(" <span class=gone>{} fewer</span>", super::count(lost, "term"))
        } else {
            String::new()
        };
        let _ = write!(
            html,
            "<div>{} =</div><div>{}{lost}</div>",
            word(name),
            terms.iter().map(term).collect::<Vec<_>>().join(" + ")
        );
    }
    html += "</div>";
    let gone = before
        .iter()
        .flat_map(|it| &it.0)
        .filter(|line| line.name.kind == WordKind::State && earlier.contains_key(&line.name));
    let gone: Vec<_> = gone.map(|line| format!("<del>{}</del>", escape(&line.name.text))).collect();
    if !gone.is_empty() {
        let _ = write!(html, "<p class=gone>Gone: {}</p>", gone.join(" "));
    }
    html
}

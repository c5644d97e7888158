//! A document as part of a web page. All text goes through [`escape`].

use std::fmt::Write;

use regex_grammar_generator::explain::listing::{Line, Listing, Word, WordKind};
use rustc_hash::FxHashMap;

use super::tree::Tree;
use super::{Block, Document, Table};

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

const CARDS_ON_A_PAGE: usize = 24;
const LINES_ON_A_PAGE: usize = 60;

/// Named pieces of HTML, `size` to a page. All pages but the first are templates, which cost a
/// browser little until the script shows one.
pub fn pages<'a>(
    pieces: impl IntoIterator<Item = (&'a str, String)>,
    size: usize,
    wrap: impl Fn(String) -> String,
) -> String {
    let pieces: Vec<_> = pieces.into_iter().collect();
    let joined = |pieces: &[(&str, String)]| wrap(pieces.iter().map(|it| it.1.as_str()).collect());
    if pieces.len() <= size {
        return joined(&pieces);
    }
    let mut html = format!("<div class=pages data-size={size}>");
    for (index, page) in pieces.chunks(size).enumerate() {
        let label = escape(&format!("{} to {}", page[0].0, page[page.len() - 1].0));
        let page = format!("<div data-label=\"{label}\">{}</div>", joined(page));
        html += &if index == 0 { page } else { format!("<template>{page}</template>") };
    }
    html + "</div>"
}

impl Document {
    /// A subheading and its table are a card, so that many small ones stand side by side.
    pub fn html(&self) -> String {
        let (mut html, mut blocks) = (String::new(), &self.0[..]);
        loop {
            let mut cards = Vec::new();
            while let [Block::Subheading(title), content, rest @ ..] = blocks {
                let card =
                    format!("<div class=card><h4>{}</h4>{}</div>", escape(title), content.html());
                cards.push((title.as_str(), card));
                blocks = rest;
            }
            html += &pages(cards, CARDS_ON_A_PAGE, |cards| cards);
            let Some(block) = blocks.split_off_first() else { return html };
            html += &block.html();
        }
    }
}

impl Block {
    fn html(&self) -> String {
        match self {
            Self::Heading(title) | Self::Subheading(title) => format!("<h3>{}</h3>", escape(title)),
            Self::Paragraph(text) => format!("<p>{}</p>", prose(text)),
            Self::Equations(listing) => equations(listing, None),
            Self::Table(table) => table.html(),
            Self::Tree(tree) => tree.svg(),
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
    pub fn html(&self) -> String {
        let cells = |tag: &str, cells: &[String]| -> String {
            cells.iter().map(|cell| format!("<{tag}>{}", escape(cell))).collect()
        };
        let (class, header) =
            (if self.is_grid { "grid" } else { "list" }, cells("th", &self.header));
        let has_reasons =
            !self.is_grid && self.header.last().is_some_and(|it| it == "why" || it == "action");
        let rows = self.rows.iter().map(|row| {
            let (plain, reason) = row[1..].split_at(row.len() - 1 - usize::from(has_reasons));
            let reason = reason.first().map(|it| format!("<td>{}", prose(it))).unwrap_or_default();
            (
                row[0].as_str(),
                format!("<tr>{}{}{reason}", cells("th", &row[..1]), cells("td", plain)),
            )
        });
        pages(rows, 2 * LINES_ON_A_PAGE, |rows| {
            format!(
                "<div class=scroll><table class={class}><thead><tr>{header}<tbody>{rows}</table></div>"
            )
        })
    }
}

impl Tree {
    /// As the page's script draws the tree of a parse.
    fn svg(&self) -> String {
        const CHARACTER: usize = 9;
        const LEVEL: usize = 42;

        let (places, columns) = self.places();
        let at =
            |node: usize| ((places[node].middle + 2) * CHARACTER, places[node].depth * LEVEL + 14);
        let (width, mut height, mut svg) = ((columns + 3) * CHARACTER, 0, String::new());
        for (index, node) in self.0.iter().enumerate() {
            let (x, y) = at(index);
            for (to, below) in node.children.iter().map(|&child| at(child)) {
                let _ = write!(svg, r#"<path d="M{x} {}L{to} {}"/>"#, y + 10, below - 10);
            }
            let class = if node.children.is_empty() { "token" } else { "name" };
            let _ = write!(
                svg,
                r#"<text class="{class}" x="{x}" y="{}">{}</text>"#,
                y + 4,
                escape(&node.label)
            );
            height = height.max(y + 14);
        }
        format!(
            r#"<div class="card scroll"><svg class="tree" role="img" aria-label="Parse tree" width="{width}" height="{height}" viewBox="0 0 {width} {height}" style="--width:{width}px">{svg}</svg></div>"#
        )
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
    let mut lines = Vec::new();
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
        let sum = terms.iter().map(term).collect::<Vec<_>>().join(" + ");
        lines.push((
            name.text.as_str(),
            format!("<div>{} =</div><div>{sum}{lost}</div>", word(name)),
        ));
    }
    let mut html =
        pages(lines, LINES_ON_A_PAGE, |lines| format!("<div class=equations>{lines}</div>"));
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

//! A document as LaTeX that compiles as it is, and whose tables can be lifted out.

use regex_grammar_generator::explain::listing::{Listing, Word, WordKind};

use super::tree::Tree;
use super::{Block, Document, Table};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{longtable}
\setlength{\parindent}{0pt}
\begin{document}
";

impl Document {
    pub fn latex(&self) -> String {
        let blocks = self.0.iter().map(|block| match block {
            Block::Heading(title) => format!("\\section*{{{title}}}\n"),
            Block::Subheading(title) => format!("\\subsection*{{{}}}\n", typewriter(title)),
            Block::Paragraph(prose) => {
                let pieces = prose.split('`').enumerate();
                pieces
                    .map(
                        |(index, piece)| {
                            if index % 2 == 1 { typewriter(piece) } else { escape(piece) }
                        },
                    )
                    .collect::<String>()
                    + "\n"
            }
            Block::Equations(listing) => equations(listing),
            Block::Tree(tree) => picture(tree),
            Block::Verbatim(text) => {
                text.lines().map(|line| typewriter(line).replace("  ", "~~") + "\\par\n").collect()
            }
            Block::Table(table) => {
                table.strips(80).iter().map(|columns| longtable(table, columns)).collect()
            }
        });
        format!("{PREAMBLE}\n{}\n\\end{{document}}\n", blocks.collect::<Vec<_>>().join("\n"))
    }
}

/// The typewriter font has all of ASCII in its usual places.
fn escape(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
            format!("{{\\char{}}}", u32::from(character))
        }
        '→' => r"\ensuremath{\rightarrow}".to_owned(),
        '⇒' => r"\ensuremath{\Rightarrow}".to_owned(),
        'ε' => r"\ensuremath{\varepsilon}".to_owned(),
        '·' => r"\ensuremath{\cdot}".to_owned(),
        ' '..='~' => character.to_string(),
        _ => format!("U+{:04X}", u32::from(character)),
    });
    escaped.collect()
}

fn typewriter(text: &str) -> String {
    format!("\\texttt{{{}}}", escape(text))
}

fn word(Word { kind, text }: &Word) -> String {
    match (kind, text.split_at_checked(1)) {
        (
            WordKind::State | WordKind::Action | WordKind::Stack,
            Some((letter @ ("Q" | "y" | "p" | "q"), number)),
        ) => {
            format!("{letter}_{{{number}}}")
        }
        _ => typewriter(text),
    }
}

fn equations(listing: &Listing) -> String {
    let lines = listing.0.iter().map(|line| {
        let product = |words: &Vec<Word>| {
            if words.is_empty() {
                "1".to_owned()
            } else {
                words.iter().map(word).collect::<Vec<_>>().join("\\,")
            }
        };
        let terms: Vec<_> = line.terms.iter().map(product).collect();
        format!("\\hangindent=3em ${} = {}$\\par\n", word(&line.name), terms.join(" + "))
    });
    format!("\\begin{{flushleft}}\n{}\\end{{flushleft}}\n", lines.collect::<String>())
}

/// In units of one character's width, made smaller if the page would not hold it.
fn picture(tree: &Tree) -> String {
    const LEVEL: usize = 5;

    let (places, width) = tree.places();
    let height = LEVEL * places.iter().map(|it| it.depth).max().unwrap_or(0) + 2;
    let at = |node: usize| (places[node].middle, height - 1 - LEVEL * places[node].depth);
    let marks = tree.0.iter().enumerate().map(|(index, node)| {
        let (x, y) = at(index);
        let lines = node.children.iter().map(|&child| {
            let (to_x, to_y) = at(child);
            let (half_x, half_y) = ((x + to_x) as f32 / 2.0, (y + to_y) as f32 / 2.0);
            format!("\\qbezier({x},{})({half_x},{half_y})({to_x},{})", y - 1, to_y + 1)
        });
        let (label, lines) = (typewriter(&node.label), lines.collect::<String>());
        format!("\\put({x},{y}){{\\makebox(0,0){{{label}}}}}{lines}\n")
    });
    let unit = (480.0 / width as f32).min(640.0 / height as f32).min(5.25);
    format!(
        "{{\\setlength{{\\unitlength}}{{{unit:.2}pt}}\\fontsize{{{size:.1}}}{{{size:.1}}}\\selectfont\n\
         \\begin{{picture}}({width},{height})\n{}\\end{{picture}}}}\n",
        marks.collect::<String>(),
        size = unit / 0.525,
    )
}

fn longtable(table: &Table, columns: &[usize]) -> String {
    let line = |row: &Vec<String>| {
        columns.iter().map(|&it| typewriter(&row[it])).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let layout = columns[1..].iter().map(|&column| {
        let is_long = table.rows.iter().any(|row| row[column].len() > 40);
        if is_long && !table.is_grid { "p{6cm}" } else { "l" }
    });
    let (layout, rows) =
        (layout.collect::<String>(), table.rows.iter().map(line).collect::<String>());
    format!(
        "\\begin{{longtable}}[l]{{l|{layout}}}\n{}\\hline\\endhead\n{rows}\\end{{longtable}}\n",
        line(&table.header)
    )
}

//! A document as LaTeX that compiles as it is, and whose tables can be lifted out.

use regex_grammar_generator::explain::listing::{Listing, Word, WordKind};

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

//! A stage as the paper would print it.

mod machine;
mod system;

use std::fmt;

use crate::grammar::{EquationKind, Grammar, RuleId, Symbol};

/// Equations, each a name and a sum of products.
#[derive(Clone, Debug, Default)]
pub struct Listing(pub Vec<Line>);

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub name: Word,
    pub terms: Vec<Vec<Word>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    pub kind: WordKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WordKind {
    Token,
    Equation,
    State,
    Action,
    /// A push, a pop, or a test of the top.
    Stack,
}

impl Word {
    pub fn new(kind: WordKind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into() }
    }

    pub fn symbol(grammar: &Grammar, symbol: Symbol) -> Self {
        let kind = match symbol.equation().map(|equation| grammar.equations[equation].kind) {
            None => WordKind::Token,
            Some(EquationKind::Marker) => WordKind::Action,
            Some(_) => WordKind::Equation,
        };
        Self::new(kind, grammar.bare(symbol))
    }

    pub fn action(grammar: &Grammar, rule: RuleId) -> Option<Self> {
        grammar.rules[rule].action.map(|action| Self::new(WordKind::Action, format!("y{action}")))
    }
}

/// A product of words; `1` if there are none.
pub fn product(words: &[Word]) -> String {
    let texts: Vec<_> = words.iter().map(|word| word.text.as_str()).collect();
    if texts.is_empty() { "1".to_owned() } else { texts.join(" ") }
}

impl Listing {
    /// The equations that the derivation starts from.
    pub fn of_grammar(grammar: &Grammar) -> Self {
        let term = |&rule: &RuleId| {
            let symbols = grammar.rules[rule].symbols.iter().map(|&it| Word::symbol(grammar, it));
            symbols.chain(Word::action(grammar, rule)).collect()
        };
        let lines = grammar.equations.pairs().filter(|(_, it)| it.kind.is_listed()).map(
            |(id, equation)| Line {
                name: Word::symbol(grammar, Symbol::Equation(id)),
                terms: equation.rules.iter().map(term).collect(),
            },
        );
        Self(lines.collect())
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WIDTH: usize = 98;
        const MAX_INDENT: usize = 12;

        let length = |text: &str| text.chars().count();
        let names = self.0.iter().map(|line| length(&line.name.text));
        let indent = names.filter(|&name| name <= MAX_INDENT).max().unwrap_or(0);
        for Line { name, terms } in &self.0 {
            write!(f, "{:indent$} =", name.text)?;
            let mut column = length(&name.text).max(indent) + 2;
            for (index, term) in terms.iter().enumerate() {
                let text = product(term);
                if index > 0 && column + length(&text) + 3 > WIDTH {
                    write!(f, "\n{:indent$}", "")?;
                    column = indent;
                }
                let sign = if index > 0 { " +" } else { "" };
                f.write_str(sign)?;
                column += sign.len();
                // Only a term that is longer than a line is broken.
                for word in text.split(' ') {
                    let is_long = indent + length(word) + 5 > WIDTH;
                    for (place, part) in word.split_inclusive(|it| is_long && it == ',').enumerate()
                    {
                        let mut gap = if place == 0 { " " } else { "" };
                        if column > indent + 2 && column + 1 + length(part) > WIDTH {
                            write!(f, "\n{:indent$}    ", "")?;
                            (column, gap) = (indent + 4, " ");
                        }
                        write!(f, "{gap}{part}")?;
                        column += gap.len() + length(part);
                    }
                }
            }
            writeln!(f, "{}", if terms.is_empty() { " 0" } else { "" })?;
        }
        Ok(())
    }
}

//! Reads rules as books and standards print them: a textbook's, ISO and W3C EBNF, and the paper's
//! equation. They differ in their tokens, and have one syntax once those are sorted out.
//!
//! ```text
//! text -> plain or extended -> syntax -> start -> lexical -> build
//! ```

mod build;
mod class;
mod extended;
mod guess;
mod lexical;
mod plain;
pub mod rules;
mod start;
mod syntax;
mod unspaced;
mod word;

use regex_grammar_generator::diagnostic::Diagnostics;
use regex_grammar_generator::grammar::{Grammar, Syntax};

pub use guess::guess;
use rules::Rules;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Textbook,
    Paper,
    Iso,
    W3c,
}

pub fn read(
    text: &str,
    dialect: Dialect,
    diagnostics: &mut Diagnostics,
) -> Option<(Grammar, Rules)> {
    let is_extended = matches!(dialect, Dialect::Iso | Dialect::W3c);
    let pieces = if is_extended {
        extended::pieces(text, dialect)
    } else {
        plain::pieces(text, dialect, diagnostics)
    };
    let rules = pieces.and_then(syntax::parse);
    let mut rules = rules.map_err(|error| diagnostics.push(*error)).ok()?;
    start::choose(&mut rules, is_extended, diagnostics)?;
    lexical::find_tokens(&mut rules, diagnostics)?;
    let syntax = if dialect == Dialect::Textbook { Syntax::Textbook } else { Syntax::Printed };
    Some((build::build(&rules, syntax, diagnostics)?, rules))
}

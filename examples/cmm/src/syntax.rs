//! From text to a syntax tree. [`grammar`] is the language's reference.

mod grammar;
mod literal;
mod message;
mod token;
pub mod tree;
mod words;

use std::collections::HashSet;

use crate::decode::Encoding;
use crate::diagnostic::Diagnostics;
use crate::limits;

/// As much of a program as could be read.
pub struct Parsed<'a> {
    pub text: &'a str,
    pub items: Vec<tree::Item<'a>>,
    /// The words that were passed over after syntax errors. Any of them may have been declared there.
    pub skipped_words: HashSet<&'a str>,
}

/// `None` if an error kept the parser from the program's end.
pub fn parse<'a>(
    text: &'a str,
    encoding: Encoding,
    diagnostics: &mut Diagnostics,
) -> Option<Parsed<'a>> {
    let tokens = words::settle(text, token::scan(text, encoding));
    let mut skipped = Vec::new();
    let parser = grammar::cmm::Parser::program().max_depth(limits::NESTING);
    let recovered = parser.recover(&mut skipped, tokens);
    for error in &recovered.errors {
        diagnostics.error(error.span(), message::describe(error, text));
    }
    let words =
        skipped.iter().flat_map(|span| text[span.range()].split(|it| !token::is_in_name(it)));
    Some(Parsed { text, items: recovered.value?, skipped_words: words.collect() })
}

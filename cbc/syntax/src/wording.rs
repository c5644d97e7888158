//! Syntax errors in the words of someone who writes bc.

use std::fmt::Display;

use regex_grammar::{ErrorKind, ParseError};

use crate::Complaint;

impl<E: Display> From<&ParseError<E>> for Complaint {
    fn from(error: &ParseError<E>) -> Self {
        let found = match error.kind() {
            ErrorKind::Unexpected(token) => spell(token),
            ErrorKind::Unfinished => "the end of the input".into(),
            _ => return Self::error(error.span(), error.message()),
        };
        Self::error(
            error.span(),
            format!("expected {}, found {found}", summarise(error.expected())),
        )
    }
}

/// Kinds of phrase that begin with too many tokens to list, each known by one of those tokens.
const PHRASES: [(&str, &str); 3] =
    [(r#""if""#, "a statement"), (r#""^""#, "an operator"), ("a number", "an expression")];

/// The tokens that are worth naming beside such a phrase.
const CLOSERS: [&str; 5] = [r#"")""#, r#""]""#, r#""}""#, r#"":""#, r#"";""#];

/// More tokens than this are summed up as a phrase, where there is one.
const LISTED: usize = 4;

fn summarise(expected: &[&str]) -> String {
    let phrase =
        PHRASES.iter().find(|(token, _)| expected.len() > LISTED && expected.contains(token));
    let names: Vec<String> = match phrase {
        Some(&(_, phrase)) if phrase == PHRASES[0].1 => vec![phrase.into()],
        Some(&(_, phrase)) => {
            // A name could also have been a label, but that is seldom what was meant.
            let may_be_label = [r#"";""#, r#"")""#].iter().any(|it| expected.contains(it));
            let closers = CLOSERS.iter().filter(|token| expected.contains(token));
            let closers = closers.filter(|&&token| !(may_be_label && token == r#"":""#));
            std::iter::once(phrase.into()).chain(closers.map(|token| spell(token))).collect()
        }
        None => {
            // Two tokens may go by one name.
            let firsts =
                expected.iter().enumerate().filter(|(at, it)| !expected[..*at].contains(it));
            firsts.map(|(_, token)| spell(token)).collect()
        }
    };
    match &names[..] {
        [] => "nothing".into(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}

/// Puts a quoted token in the backquotes that other messages use.
fn spell(token: &str) -> String {
    match token.strip_prefix('"').and_then(|token| token.strip_suffix('"')) {
        Some(text) => format!("`{text}`"),
        None => token.into(),
    }
}

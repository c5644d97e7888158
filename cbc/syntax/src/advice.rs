//! What the writer of a syntax error may have meant.

use regex_grammar::{ErrorKind, ParseError};

/// A token where none of its kind can stand.
pub(crate) struct Mistake<'a> {
    /// Its text, or its name if it has no one text.
    pub found: &'a str,
    /// The text of its line before it.
    before: &'a [u8],
    error: &'a ParseError,
}

impl<'a> Mistake<'a> {
    pub fn new(error: &'a ParseError, before: &'a [u8]) -> Option<Self> {
        let ErrorKind::Unexpected(found) = error.kind() else { return None };
        Some(Self { found: found.trim_matches('"'), before, error })
    }

    pub fn expects(&self, token: &str) -> bool {
        self.error.expected().iter().any(|expected| expected.trim_matches('"') == token)
    }

    /// The advice that holds in every dialect.
    pub fn advice(&self) -> Option<&'static str> {
        Some(match self.found {
            "*" | "*=" if self.before.ends_with(b"*") => "for a power, write `x ^ y`",
            "!" if self.expects("^") => "for a factorial, write `fact(n)`",
            "the end of the line" => "to go on with the next line, end this one with `\\`",
            _ => return None,
        })
    }
}

//! The syntax of GNU bc, and of POSIX bc as that without its extensions.

mod grammar;
mod lexer;
mod posix;
mod token;

use regex_grammar::{ErrorKind, ParseError};

use self::grammar::program::Parser;
use self::lexer::Lexer;
use self::token::Token;
use crate::lines::{Grammar, Lines, Scanned};
use crate::{Output, Reader};

/// A reader of GNU bc. The [`Output`] says what becomes of its extensions to POSIX.
#[must_use]
pub fn reader() -> Box<dyn Reader> {
    Box::new(Lines::<Parser<()>>::new())
}

impl Grammar for Parser<()> {
    type Scanner = Lexer;

    fn start() -> Self {
        Parser::program()
    }

    fn push(
        &mut self,
        out: &mut Output,
        tokens: impl Iterator<Item = Scanned<Token>>,
    ) -> Result<(), ParseError> {
        self.feed_all(out, tokens)
    }

    fn push_one(&mut self, out: &mut Output, token: Scanned<Token>) -> Result<(), ParseError> {
        self.feed(out, token)
    }

    fn could_end(&self) -> bool {
        self.is_complete()
    }

    fn has_stopped(&self) -> bool {
        self.is_stopped()
    }

    fn close(self, out: &mut Output) -> Result<(), ParseError> {
        self.finish(out)
    }

    fn advise(error: &ParseError) -> Option<&'static str> {
        let ErrorKind::Unexpected(found) = error.kind() else { return None };
        Some(match found.trim_matches('"') {
            "else" => "`else` follows its statement directly, with no `;` or newline before it",
            "auto" => "a function has one `auto` list, before its first statement",
            "define" => "`define` begins a line, outside all braces",
            "the end of the line" => "to go on with the next line, end this one with `\\`",
            _ => return None,
        })
    }
}

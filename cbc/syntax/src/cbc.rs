//! The syntax of C-BC.

mod grammar;
mod layout;
mod lexer;
mod token;

use regex_grammar::{ErrorKind, ParseError};

use self::grammar::program::Parser;
use self::lexer::Lexer;
use self::token::Token;
use crate::lines::{Grammar, Lines, Scanned};
use crate::{Output, Reader};

/// A reader of C-BC.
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
        let expects = |token| error.expected().contains(&token);
        let (in_expression, at_statement) = (expects(r#""^""#), expects(r#""if""#));
        Some(match found.trim_matches('"') {
            "<-" if in_expression => {
                "`<-` writes; to compare with a negative number, write `x < -1`"
            }
            "else" | "while" if in_expression => {
                "end the statement before it with `;` or a newline"
            }
            "=" if !in_expression && expects(r#"",""#) => {
                "a declaration gives no value; assign one after it"
            }
            "auto" | "number" | "complex" | "galois" | "string" if at_statement => {
                "locals are declared in a function, before its first statement"
            }
            "define" | "include" | "log" if at_statement => "this can only stand at command level",
            "the end of the line" => "to go on with the next line, end this one with `\\`",
            _ => return None,
        })
    }
}

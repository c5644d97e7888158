//! The syntax of C-BC.

mod grammar;
mod layout;
mod lexer;
mod token;

use self::grammar::program::Parser;
use self::lexer::Lexer;
use crate::Reader;
use crate::advice::Mistake;
use crate::lines::{Lines, impl_grammar};

/// A reader of C-BC.
#[must_use]
pub fn reader() -> Box<dyn Reader> {
    Box::new(Lines::<Parser<()>>::new())
}

impl_grammar!(Parser<()>, Lexer, advise);

fn advise(mistake: &Mistake<'_>) -> Option<&'static str> {
    let (in_expression, at_statement) = (mistake.expects("^"), mistake.expects("if"));
    Some(match mistake.found {
        "<-" if in_expression => "`<-` writes; to compare with a negative number, write `x < -1`",
        "else" | "while" if in_expression => "end the statement before it with `;` or a newline",
        "define" | "include" | "log" if at_statement => "this can only stand at command level",
        _ => return None,
    })
}

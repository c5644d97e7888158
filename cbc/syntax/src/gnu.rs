//! The syntax of GNU bc, and of POSIX bc as that without its extensions.

mod exponent;
mod grammar;
mod layout;
mod lexer;
mod posix;
mod token;

use self::grammar::program::Parser;
use self::lexer::Lexer;
use crate::Reader;
use crate::advice::Mistake;
use crate::lines::{Lines, impl_grammar};

/// A reader of GNU bc. The [`Output`](crate::Output) says what becomes of its extensions to
/// POSIX.
#[must_use]
pub fn reader() -> Box<dyn Reader> {
    Box::new(Lines::<Parser<()>>::new())
}

impl_grammar!(Parser<()>, Lexer, advise);

fn advise(mistake: &Mistake<'_>) -> Option<&'static str> {
    Some(match mistake.found {
        "else" => "`else` follows the statement of an `if`; outside braces, with no `;` or newline",
        "auto" => "a function has one `auto` list, before its first statement",
        "define" => "`define` begins a line, outside all braces",
        _ => return None,
    })
}

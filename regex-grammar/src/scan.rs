//! The part of a generated lexer that is the same for every grammar.
//!
//! There are two ways through one automaton. The quick way, which hot states have as code of their
//! own, takes the tokens that need no thought and gives up on anything else. [`Scanner`] does it all.

mod lexicon;
mod scanner;
mod walk;
mod words;

pub use lexicon::{Lexicon, Scanned};
pub use scanner::{Cut, Flaw, Haystack, Open, Scanner};
pub use words::pass_until;

use crate::kind::Kind;
use crate::text::Input;

/// The kinds of token of a generated lexer.
pub trait Lexical: Copy + 'static {
    type Text: Input + ?Sized;

    const LEXICON: &'static Lexicon<'static>;
    /// In the order of their numbers.
    const KINDS: &'static [Self];

    /// Calls the function after a `then`.
    fn then(function: usize, matched: &Self::Text, rest: &Self::Text) -> Option<usize>;

    /// The kind and end of the token that begins with the `byte` at `at`, if there is code for it.
    fn branch(byte: u8, bytes: &[u8], at: usize) -> Option<(Kind, usize)>;

    /// The next token, if it is found the quick way.
    #[inline(always)]
    fn scan(bytes: &[u8], at: usize) -> Option<Scanned> {
        Self::LEXICON.scan(bytes, at, Self::branch)
    }

    /// Cuts one token or one skipped piece out of `text`, which is all the input if `is_whole`.
    #[inline]
    fn cut(
        scanner: &mut Scanner,
        (text, is_whole): (&Self::Text, bool),
        at: usize,
        can_take: &mut dyn FnMut(Kind) -> bool,
    ) -> Cut {
        let bytes = text.bytes();
        let then = |function, start, end| {
            Self::then(function, text.slice(start..end), text.slice(end..bytes.len()))
        };
        scanner.cut(Self::LEXICON, &Haystack { bytes, is_whole, then: &then }, at, can_take)
    }
}

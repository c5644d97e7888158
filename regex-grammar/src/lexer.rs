//! The generated lexer, as a source of tokens.

use logos::Logos;

use crate::Span;

/// A token of a generated lexer. Each grammar names its own as `Token`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<'input, K> {
    #[doc(hidden)]
    pub kind: K,
    text: &'input str,
}

impl<'input, K> Lexeme<'input, K> {
    /// The text that the token matched.
    #[inline]
    pub fn text(&self) -> &'input str {
        self.text
    }
}

/// The tokens of a text, ready to be fed to a parser. A grammar's `tokens` function makes one.
pub struct Lexer<'input, K: Logos<'input>>(logos::Lexer<'input, K>);

impl<'input, K: Logos<'input, Source = str, Extras = ()>> Lexer<'input, K> {
    #[doc(hidden)]
    #[inline]
    pub fn new(text: &'input str) -> Self {
        Self(logos::Lexer::new(text))
    }
}

impl<'input, K: Logos<'input, Source = str>> Iterator for Lexer<'input, K> {
    type Item = (Result<Lexeme<'input, K>, K::Error>, Span);

    // Inlined, the item stays in registers. The automaton itself is still one function.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.0.next()?.map(|kind| Lexeme { kind, text: self.0.slice() });
        Some((token, self.0.span().into()))
    }
}

//! The generated lexer, as a source of tokens.

use logos::Logos;

use crate::Span;
use crate::kind::{ERROR, Kind};
use crate::scan::{Cut, Lexical, Scanner};
use crate::text::Input;

/// A token of a generated lexer. Each grammar names its own as `Token`.
#[derive(Debug, PartialEq, Eq)]
pub struct Lexeme<'input, K, T: ?Sized = str> {
    /// Which token it is: a variant of the grammar's `TokenKind`.
    pub kind: K,
    text: &'input T,
}

impl<'input, K, T: ?Sized> Lexeme<'input, K, T> {
    /// The text that the token matched.
    #[inline]
    pub fn text(&self) -> &'input T {
        self.text
    }
}

impl<K: Clone, T: ?Sized> Clone for Lexeme<'_, K, T> {
    fn clone(&self) -> Self {
        Self { kind: self.kind.clone(), text: self.text }
    }
}

impl<K: Copy, T: ?Sized> Copy for Lexeme<'_, K, T> {}

/// The tokens of a text, ready to be fed to a parser. A grammar's `tokens` function makes one.
pub struct Lexer<'input, K: Logos<'input>>(logos::Lexer<'input, K>);

impl<'input, K: Logos<'input, Extras: Default>> Lexer<'input, K> {
    #[doc(hidden)]
    #[inline]
    pub fn new(text: &'input K::Source) -> Self {
        Self(logos::Lexer::new(text))
    }
}

impl<'input, K> Iterator for Lexer<'input, K>
where
    K: Logos<'input, Source: logos::Source<Slice<'input> = &'input K::Source>>,
{
    type Item = (Result<Lexeme<'input, K, K::Source>, K::Error>, Span);

    // Inlined, the item stays in registers. The automaton itself is still one function.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.0.next()?.map(|kind| Lexeme { kind, text: self.0.slice() });
        Some((token, self.0.span().into()))
    }
}

/// What a generated lexer remembers from one token to the next.
pub struct Lexing<K> {
    scanner: Scanner,
    /// A token and its length, found after skipped text that logos has yet to let go of.
    found: Option<(Result<K, ()>, usize)>,
}

impl<K> Default for Lexing<K> {
    fn default() -> Self {
        Self { scanner: Scanner::default(), found: None }
    }
}

/// `Logos::lex`, by the grammar's own automaton. With no parser to ask, no token is soft.
#[inline]
pub fn lex<'input, K>(lexer: &mut logos::Lexer<'input, K>) -> Option<Result<K, ()>>
where
    K: Lexical + Logos<'input, Source = K::Text, Extras = Lexing<K>, Error = ()>,
{
    let (token, length) = match lexer.extras.found.take() {
        Some(found) => found,
        None => {
            let (text, from) = (lexer.source(), lexer.span().end);
            let scanner = &mut lexer.extras.scanner;
            let quick = if scanner.is_careful(from) { None } else { K::scan(text.bytes(), from) };
            let (kind, start, end) = match quick {
                Some((kind, start, end)) => (Ok(kind), start, end),
                None => cut::<K>(scanner, text, from)?,
            };
            let token = kind.map(|kind| K::KINDS[usize::from(kind - ERROR - 1)]);
            if start > from {
                // The next token of logos begins where its last one ends.
                lexer.extras.found = Some((token, end - start));
                lexer.bump(start - from);
                return lexer.next();
            }
            (token, end - start)
        }
    };
    lexer.bump(length);
    Some(token)
}

#[cold]
fn cut<K: Lexical>(
    scanner: &mut Scanner,
    text: &K::Text,
    mut at: usize,
) -> Option<(Result<Kind, ()>, usize, usize)> {
    loop {
        match K::cut(scanner, (text, true), at, &mut |_| false) {
            Cut::Token { kind, span, .. } => return Some((Ok(kind), span.start, span.end)),
            Cut::Invalid(_, span) => return Some((Err(()), span.start, span.end)),
            Cut::Skipped { span, .. } => at = span.end,
            Cut::End | Cut::Wait => return None,
        }
    }
}

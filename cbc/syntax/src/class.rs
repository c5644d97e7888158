//! What each token of a text is, for colouring it.

use logos::Logos;

use crate::Span;
use crate::scan::Open;

/// A kind of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// A reserved word.
    Keyword,
    /// The name of a variable, an array or a function.
    Name,
    /// A number or a Galois constant.
    Constant,
    /// A string, with its quotes.
    String,
    /// A comment.
    Comment,
    /// An operator, a bracket or a separator.
    Sign,
}

/// The tokens of a dialect, as they are before its lexer acts on them.
pub(crate) trait Classified: for<'a> Logos<'a, Source = [u8], Extras = ()> {
    /// The class of a name or a constant. That of any other token shows in its text.
    fn class(&self) -> Option<Class>;

    fn find_quote(text: &[u8]) -> Option<usize>;
}

pub(crate) fn classify<T: Classified>(text: &[u8]) -> Vec<(Class, Span)> {
    let (mut raw, mut tokens, mut done) = (T::lexer(text), Vec::new(), 0);
    loop {
        let token = raw.next();
        let mut start = if token.is_some() { raw.span().start } else { text.len() };
        // All that a lexer skips is blanks, splices and comments.
        let comment = text[done..start].iter().position(|byte| b"#/".contains(byte));
        tokens.extend(comment.map(|at| (Class::Comment, Span::new(done + at, start))));
        let Some(token) = token else { return tokens };
        let close = |raw: &mut logos::Lexer<'_, T>, open| {
            raw.bump(Open::go_on(&mut Some(open), raw.remainder(), T::find_quote).0);
        };
        let class = token.ok().map(|token| match (token.class(), raw.slice()) {
            (Some(class), _) => class,
            (_, b"\"") => {
                close(&mut raw, Open::String(Span::default(), Vec::new()));
                Class::String
            }
            (_, [.., b'/', b'*']) => {
                start = raw.span().end - 2;
                close(&mut raw, Open::Comment(Span::default()));
                Class::Comment
            }
            (_, [b'#', ..]) => Class::Comment,
            (_, [b'a'..=b'z', ..]) => Class::Keyword,
            _ => Class::Sign,
        });
        done = raw.span().end;
        tokens.extend(class.map(|class| (class, Span::new(start, done))));
    }
}

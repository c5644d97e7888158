//! Where a machine gets its tokens.

use alloc::string::String;

use crate::{Position, Span, SpannedToken, span::Locator};

/// With a tag of its own, rather than a niche in the token's, the optimiser removes it altogether.
#[repr(u8)]
pub enum Next<T> {
    Token(T, Span),
    /// The lexer failed; [`Source::complaint`] says why.
    Invalid(Span),
    End,
    /// More may come, later.
    Pending,
}

impl<T> Next<T> {
    #[inline(always)]
    fn of(item: impl SpannedToken<T>, complaint: &mut Option<String>) -> Self {
        match item.into_parts() {
            (Ok(token), span) => Self::Token(token, span),
            (Err(said), span) => {
                *complaint = said;
                Self::Invalid(span)
            }
        }
    }
}

pub trait Source<T> {
    fn next(&mut self) -> Next<T>;

    /// What is wrong with the last token, which the grammar does not know.
    fn complaint(&mut self, span: Span) -> String;

    fn position(&mut self, span: Span) -> Option<Position>;
}

/// A whole input, from an iterator.
pub struct Pull<'text, I> {
    tokens: I,
    complaint: Option<String>,
    locator: Option<Locator<'text>>,
}

impl<'text, I> Pull<'text, I> {
    /// With the `text` of the tokens, errors get a line and a column.
    #[inline]
    pub fn new(tokens: I, text: Option<&'text str>) -> Self {
        Self { tokens, complaint: None, locator: text.map(Locator::new) }
    }
}

impl<T, I: Iterator<Item: SpannedToken<T>>> Source<T> for Pull<'_, I> {
    #[inline(always)]
    fn next(&mut self) -> Next<T> {
        self.tokens.next().map_or(Next::End, |item| Next::of(item, &mut self.complaint))
    }

    fn complaint(&mut self, span: Span) -> String {
        complaint(self.complaint.take(), self.locator.as_ref().map(|locator| locator.text), span)
    }

    fn position(&mut self, span: Span) -> Option<Position> {
        self.locator.as_mut().map(|locator| locator.position(span.start))
    }
}

/// Part of an input: when the iterator is dry, more may still come.
pub(super) struct Batch<I>(pub(super) Pull<'static, I>);

impl<T, I: Iterator<Item: SpannedToken<T>>> Source<T> for Batch<I> {
    #[inline(always)]
    fn next(&mut self) -> Next<T> {
        let Pull { tokens, complaint, .. } = &mut self.0;
        tokens.next().map_or(Next::Pending, |item| Next::of(item, complaint))
    }

    fn complaint(&mut self, span: Span) -> String {
        self.0.complaint(span)
    }

    fn position(&mut self, _: Span) -> Option<Position> {
        None
    }
}

/// At most one token, or the end. All feeding shares this type, and so one copy of the machine.
pub(super) struct Push<T> {
    next: Next<T>,
    complaint: Option<String>,
}

impl<T> Default for Push<T> {
    fn default() -> Self {
        Self { next: Next::Pending, complaint: None }
    }
}

impl<T> Push<T> {
    #[inline]
    pub(super) fn item(item: impl SpannedToken<T>) -> Self {
        let mut complaint = None;
        Self { next: Next::of(item, &mut complaint), complaint }
    }

    pub(super) fn end() -> Self {
        Self { next: Next::End, complaint: None }
    }
}

impl<T> Source<T> for Push<T> {
    #[inline(always)]
    fn next(&mut self) -> Next<T> {
        core::mem::replace(&mut self.next, Next::Pending)
    }

    fn complaint(&mut self, span: Span) -> String {
        complaint(self.complaint.take(), None, span)
    }

    fn position(&mut self, _: Span) -> Option<Position> {
        None
    }
}

/// What the lexer said about `span`, or failing that what can be seen there.
pub(super) fn complaint(said: Option<String>, text: Option<&str>, span: Span) -> String {
    /// How much of a long bad token, such as an unclosed string, is quoted.
    const QUOTED: usize = 20;

    said.unwrap_or_else(|| match text.and_then(|text| text.get(span.range())) {
        Some(text) if text.len() > QUOTED => {
            alloc::format!("unrecognized text {:?}...", &text[..text.floor_char_boundary(QUOTED)])
        }
        Some(text) => alloc::format!("unrecognized text {text:?}"),
        None => "unrecognized token".into(),
    })
}

//! What generated code provides, and how it takes its tokens.

use super::{Control, Faulty, StateId, Tables};
use crate::Span;
use crate::kind::Kind;
use crate::scan::Scanned;

/// A generated machine. The value itself is the stacks of bindings, one for each type.
pub trait Machine: Default {
    /// What the user feeds.
    type Fed;
    /// What is kept of it once its kind is known.
    type Token;
    /// The lifetime is that of a trait object.
    type Context<'c>: ?Sized;
    type Error;

    const TABLES: &'static Tables;

    fn kind(token: &Self::Fed) -> Kind;

    fn keep(token: Self::Fed) -> Self::Token;

    /// Drops the last value of a stack.
    fn discard(&mut self, _stack: usize) {}

    /// Makes the values of a term that is run from the tables.
    #[inline(always)]
    fn routine(_number: usize) -> Option<Routine<Self>> {
        None
    }

    /// Runs as far as the tokens allow, and returns the state that it stopped in.
    fn run<S: Source<Self>>(
        &mut self,
        state: StateId,
        control: &mut Control,
        lookahead: &mut Lookahead<Self::Token>,
        source: &mut S,
        context: &mut Self::Context<'_>,
    ) -> Faulty<StateId, Self::Error>;
}

pub type Routine<M> = for<'c> fn(
    &mut M,
    &mut Control,
    &mut Read<<M as Machine>::Token>,
    &mut <M as Machine>::Context<'c>,
) -> Faulty<(), <M as Machine>::Error>;

/// What a routine knows of the input.
pub struct Read<T> {
    /// The token that its term consumed, until it is taken.
    pub(super) token: Option<T>,
    /// The span of the last token read.
    pub span: Span,
    /// Where the last token consumed ends.
    pub end: usize,
}

impl<T> Read<T> {
    #[inline(always)]
    pub fn take(&mut self) -> T {
        self.token.take().unwrap_or_else(|| super::impossible())
    }
}

/// Where a machine gets its tokens.
pub trait Source<M: Machine> {
    /// Whether it is a whole text, so that nobody can tell if a token is read early.
    const IS_TEXT: bool = false;

    /// Reads a token into `ahead`, unless it has not come yet. Text is first given to `scan`.
    fn read(
        &mut self,
        ahead: &mut Lookahead<M::Token>,
        control: &mut Control,
        scan: impl FnOnce(&[u8], usize) -> Option<Scanned>,
    ) -> Option<()>;

    /// The token at `span`, where the source keeps it in the text and not in the lookahead.
    #[inline(always)]
    fn token_at(&self, _span: Span) -> Option<M::Token> {
        None
    }
}

/// The `scan` of a state that has no code to scan by.
#[inline(always)]
pub fn no_scan(_: &[u8], _: usize) -> Option<Scanned> {
    None
}

/// The token that has been read and not yet consumed, if any.
pub struct Lookahead<T> {
    pub(super) kind: Kind,
    pub(super) token: Option<T>,
    /// The span of the last token read.
    pub span: Span,
    /// Where the last token consumed ends.
    pub end: usize,
}

impl<T> Default for Lookahead<T> {
    #[inline(always)]
    fn default() -> Self {
        Self { kind: Self::EMPTY, token: None, span: Span::new(0, 0), end: 0 }
    }
}

impl<T> Lookahead<T> {
    const EMPTY: Kind = Kind::MAX;

    pub(super) fn is_empty(&self) -> bool {
        self.kind == Self::EMPTY
    }

    /// Forgets the token in hand, so that its text is cut anew.
    pub(super) fn unread(&mut self) {
        (self.kind, self.token) = (Self::EMPTY, None);
    }

    /// The kind of the next token, read now if need be; `None` if it has not come yet.
    #[inline(always)]
    pub fn peek<M: Machine<Token = T>, S: Source<M>>(
        &mut self,
        source: &mut S,
        control: &mut Control,
        state: StateId,
        scan: impl FnOnce(&[u8], usize) -> Option<Scanned>,
    ) -> Option<Kind> {
        if self.kind == Self::EMPTY {
            control.mark(state);
            source.read(self, control, scan)?;
        }
        Some(self.kind)
    }

    #[inline(always)]
    pub(super) fn hold(&mut self, kind: Kind, token: Option<T>, span: Span) {
        // The old token was taken when it was consumed; this spares the fast path a drop.
        core::mem::forget(core::mem::replace(&mut self.token, token));
        self.kind = kind;
        self.span = span;
    }

    /// Consumes the token in hand.
    #[inline(always)]
    pub fn shift(&mut self) -> Option<T> {
        self.kind = Self::EMPTY;
        self.end = self.span.end;
        self.token.take()
    }

    /// Consumes the token in hand, which is a real one.
    #[inline(always)]
    pub fn take<M: Machine<Token = T>, S: Source<M>>(&mut self, source: &S) -> T {
        let held = self.shift();
        source.token_at(self.span).or(held).unwrap_or_else(|| super::impossible())
    }
}

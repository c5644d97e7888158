//! The stack of symbols and the token in hand: all that the fast path touches.

use alloc::vec::Vec;

use super::{END, Kind, Machine, Source, StateId, Symbol, source::Next};
use crate::{ParseError, Span};

/// Deep enough for any real input, and a bound on what hostile input can make a parser allocate.
const DEFAULT_MAX_DEPTH: usize = 10_000_000;

/// What ends a parse for good.
pub enum Fault<E> {
    TooDeep(Span),
    Action(E, Span),
}

/// The stack of symbols, and a mark of how it stood when the token in hand was read.
///
/// A machine may end terms before it finds that the token is wrong. The tokens that could have
/// come are those of the marked stack, not of what is left. A pop leaves its symbol in `symbols`,
/// so only a push over the marked part has anything to save.
pub struct Control {
    symbols: Vec<Symbol>,
    depth: usize,
    pub(super) max_depth: usize,
    marked_state: StateId,
    marked_depth: usize,
    /// Whether `saved` belongs to this mark.
    overwritten: bool,
    /// The top of the marked stack, topmost first.
    saved: Vec<Symbol>,
    /// The value of the `error` symbol, while it is the token in hand.
    pub(super) error: Option<ParseError>,
}

impl Control {
    pub(super) fn new(start: StateId) -> Self {
        Self {
            symbols: Vec::new(),
            depth: 0,
            max_depth: DEFAULT_MAX_DEPTH,
            marked_state: start,
            marked_depth: 0,
            overwritten: false,
            saved: Vec::new(),
            error: None,
        }
    }

    #[inline(always)]
    pub fn top(&self) -> Symbol {
        self.symbols[self.depth - 1]
    }

    #[inline(always)]
    pub fn pop(&mut self, count: usize) {
        self.depth -= count;
    }

    /// Pushes after a token was consumed, when the mark no longer matters.
    #[inline(always)]
    pub fn push<E>(&mut self, symbol: Symbol, at: Span) -> Result<(), Fault<E>> {
        if let Some(slot) = self.symbols.get_mut(self.depth) {
            *slot = symbol;
        } else if !self.grow(symbol) {
            return Err(Fault::TooDeep(at));
        }
        self.depth += 1;
        Ok(())
    }

    /// Pushes while a token may be in hand.
    #[inline(always)]
    pub fn push_ahead<E>(&mut self, symbol: Symbol, at: Span) -> Result<(), Fault<E>> {
        if self.depth < self.marked_depth {
            self.save();
        }
        self.push(symbol, at)
    }

    pub fn take_error(&mut self) -> ParseError {
        self.error.take().expect("recovery leaves the error before it feeds the error symbol")
    }

    #[cold]
    fn grow(&mut self, symbol: Symbol) -> bool {
        if self.depth >= self.max_depth {
            return false;
        }
        self.symbols.resize((2 * self.depth).max(32).min(self.max_depth), symbol);
        true
    }

    fn save(&mut self) {
        if !self.overwritten {
            self.overwritten = true;
            self.saved.clear();
        }
        let intact = self.marked_depth - self.saved.len();
        if let Some(endangered) = self.symbols.get(self.depth..intact) {
            self.saved.extend(endangered.iter().rev());
        }
    }

    #[inline(always)]
    fn mark(&mut self, state: StateId) {
        self.marked_state = state;
        self.marked_depth = self.depth;
        self.overwritten = false;
    }

    pub(super) fn stack(&self) -> &[Symbol] {
        &self.symbols[..self.depth]
    }

    /// The marked state, and the marked stack as a lower and an upper part.
    pub(super) fn marked(&self) -> (StateId, &[Symbol], Vec<Symbol>) {
        let saved = if self.overwritten { &self.saved[..] } else { &[] };
        let lower = &self.symbols[..self.marked_depth - saved.len()];
        (self.marked_state, lower, saved.iter().rev().copied().collect())
    }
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

    /// The kind of the next token, read now if need be; `None` if it has not come yet.
    #[inline(always)]
    pub fn peek<M: Machine<Token = T>, S: Source<T>>(
        &mut self,
        source: &mut S,
        control: &mut Control,
        state: StateId,
    ) -> Option<Kind> {
        if self.kind == Self::EMPTY {
            control.mark(state);
            self.read::<M, S>(source)?;
        }
        Some(self.kind)
    }

    #[inline(always)]
    pub(super) fn read<M: Machine<Token = T>, S: Source<T>>(
        &mut self,
        source: &mut S,
    ) -> Option<()> {
        let (kind, token, span) = match source.next() {
            Next::Token(token, span) => (M::kind(&token), Some(token), span),
            Next::Invalid(span) => (M::TABLES.unlisted(), None, span),
            Next::End => (END, None, Span::new(self.end, self.end)),
            Next::Pending => return None,
        };
        // The old token was taken when it was consumed; this spares the fast path a drop.
        core::mem::forget(core::mem::replace(&mut self.token, token));
        self.kind = kind;
        self.span = span;
        Some(())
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
    pub fn take(&mut self) -> T {
        self.shift().unwrap_or_else(|| super::impossible())
    }
}

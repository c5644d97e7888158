//! The stack of symbols.

use alloc::{boxed::Box, vec::Vec};

use super::trial::{Probe, Trial};
use super::{StateId, Symbol, Tables};
use crate::kind::Kind;
use crate::{ParseError, Span};

/// Deep enough for any real input, and a bound on what hostile input can make a parser allocate.
const DEFAULT_MAX_DEPTH: usize = 10_000_000;

/// What ends a parse for good.
pub enum Fault<E> {
    TooDeep(Span),
    Action(E, Span),
}

/// The fault is boxed, so that success costs one register.
pub type Faulty<T, E> = Result<T, Box<Fault<E>>>;

impl<E> Fault<E> {
    #[cold]
    #[inline(never)]
    pub fn action(error: E, span: Span) -> Box<Self> {
        Box::new(Self::Action(error, span))
    }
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
    /// The symbols that have been overwritten since the mark, with their places.
    saved: Vec<(usize, Symbol)>,
    /// The least depth since `probe` was last asked. It is only kept up for soft tokens.
    lowest: usize,
    probe: Probe,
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
            saved: Vec::new(),
            lowest: 0,
            probe: Probe::default(),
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

    /// What a grammar with soft tokens does after each pop.
    #[inline(always)]
    pub fn note_depth(&mut self) {
        self.lowest = self.lowest.min(self.depth);
    }

    /// Pushes after a token was consumed, when the mark no longer matters.
    #[inline(always)]
    pub fn push<E>(&mut self, symbol: Symbol, at: Span) -> Faulty<(), E> {
        let depth = self.depth;
        match self.symbols.get_mut(depth) {
            Some(slot) => *slot = symbol,
            None => self.grow(symbol, at)?,
        }
        self.depth = depth + 1;
        Ok(())
    }

    /// Pushes while a token may be in hand.
    #[inline(always)]
    pub fn push_ahead<E>(&mut self, symbol: Symbol, at: Span) -> Faulty<(), E> {
        if self.depth < self.marked_depth && self.symbols[self.depth] != symbol {
            self.save();
        }
        self.push(symbol, at)
    }

    pub fn take_error(&mut self) -> ParseError {
        self.error.take().expect("recovery leaves the error before it feeds the error symbol")
    }

    #[cold]
    #[inline(never)]
    fn grow<E>(&mut self, symbol: Symbol, at: Span) -> Faulty<(), E> {
        if self.make_room(symbol) { Ok(()) } else { Err(Box::new(Fault::TooDeep(at))) }
    }

    fn make_room(&mut self, symbol: Symbol) -> bool {
        let has_room = self.depth < self.max_depth;
        if has_room {
            self.symbols.resize((2 * self.depth).max(32).min(self.max_depth), symbol);
        }
        has_room
    }

    #[inline(never)]
    fn save(&mut self) {
        self.saved.push((self.depth, self.symbols[self.depth]));
    }

    #[inline(always)]
    pub(super) fn mark(&mut self, state: StateId) {
        self.marked_state = state;
        self.marked_depth = self.depth;
        self.saved.clear();
    }

    pub(super) fn stack(&self) -> &[Symbol] {
        &self.symbols[..self.depth]
    }

    /// A dry run from the mark.
    pub(super) fn marked<'a>(&'a self, tables: &'a Tables) -> Trial<'a> {
        let intact = self.saved.iter().map(|saved| saved.0).min().unwrap_or(self.marked_depth);
        let (lower, upper) = self.symbols[..self.marked_depth].split_at(intact);
        let mut upper = upper.to_vec();
        self.saved.iter().rev().for_each(|&(place, symbol)| upper[place - intact] = symbol);
        Trial { tables, state: self.marked_state, lower, upper }
    }

    /// The state that is reading a token.
    pub(super) fn reader(&self) -> StateId {
        self.marked_state
    }

    /// Whether the machine, now in `state`, would consume `token`.
    pub(super) fn probe(&mut self, tables: &Tables, state: StateId, token: Kind) -> bool {
        let lowest = core::mem::replace(&mut self.lowest, self.depth);
        let trial = Trial::new(tables, state, &self.symbols[..self.depth]);
        match tables.has_soft {
            true => self.probe.accepts(trial, lowest, token),
            false => trial.accepts(token),
        }
    }
}

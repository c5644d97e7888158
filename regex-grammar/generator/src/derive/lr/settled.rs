//! Precedence, applied to a whole state.

use std::iter::Sum;

use super::{Automaton, LrId, LrState};
use crate::derive::precedence::{Cell, Verdict};
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::index::{Id, IdVec};

/// The moves of a state that are left after precedence. They may still conflict.
pub struct Settled {
    pub shifts: TokenSet,
    /// In the order of the state's reductions.
    pub reductions: Vec<TokenSet>,
    /// Made errors by `nonassoc`.
    pub refused: TokenSet,
}

/// The conflicts that precedence leaves. Three reductions on one token are two conflicts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, counts| Self {
            shift_reduce: sum.shift_reduce + counts.shift_reduce,
            reduce_reduce: sum.reduce_reduce + counts.reduce_reduce,
        })
    }
}

impl LrState {
    pub fn cell(&self, grammar: &Grammar, token: TokenId) -> Cell {
        let shifts = self.after(Symbol::Token(token)).is_some();
        Cell::settle(grammar, token, shifts, self.reductions_on(token))
    }

    pub fn verdict(&self, grammar: &Grammar, token: TokenId) -> Verdict {
        self.cell(grammar, token).verdict(grammar)
    }

    /// The cells that had more than one move before precedence.
    pub fn contested_cells(&self, grammar: &Grammar) -> Vec<(TokenId, Cell)> {
        self.contested(grammar).iter().map(|token| (token, self.cell(grammar, token))).collect()
    }

    pub fn settled(&self, grammar: &Grammar) -> Settled {
        let mut settled = Settled {
            shifts: TokenSet::of(grammar, self.shifts().map(|(token, _)| token)),
            reductions: self.reductions.iter().map(|it| it.on.clone()).collect(),
            refused: TokenSet::empty(grammar),
        };
        for (token, cell) in self.contested_cells(grammar) {
            if !cell.shifts {
                settled.shifts.remove(token);
            }
            if cell.is_refused {
                settled.refused.insert(token);
            }
            for (reduction, on) in self.reductions.iter().zip(&mut settled.reductions) {
                if !cell.reductions.contains(&reduction.rule) {
                    on.remove(token);
                }
            }
        }
        settled
    }

    pub fn count_conflicts(&self, grammar: &Grammar) -> Counts {
        let counts = |(_, cell): (_, Cell)| Counts {
            shift_reduce: usize::from(cell.shifts && !cell.reductions.is_empty()),
            reduce_reduce: cell.reductions.len().saturating_sub(1),
        };
        self.contested_cells(grammar).into_iter().map(counts).sum()
    }
}

impl Automaton {
    /// Whether some cell is settled neither by precedence nor by a `prefer` line.
    pub fn has_conflict(&self, grammar: &Grammar) -> bool {
        let mut cells = self.states.iter().flat_map(|state| state.contested_cells(grammar));
        cells.any(|(_, cell)| cell.verdict(grammar) == Verdict::Conflict)
    }

    /// Whether each state can still be reached without the shifts that precedence takes away.
    pub fn reachable(&self, grammar: &Grammar) -> IdVec<LrId, bool> {
        let mut reached = self.states.map(|_| false);
        let mut pending: Vec<_> = (0..grammar.entries.len()).map(LrId::new).collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                let shifts = self.states[id].settled(grammar).shifts;
                let is_open = |symbol: Symbol| symbol.token().is_none_or(|it| shifts.contains(it));
                let edges = self.states[id].edges.iter();
                pending.extend(edges.filter(|edge| is_open(edge.0)).map(|edge| edge.1));
            }
        }
        reached
    }
}

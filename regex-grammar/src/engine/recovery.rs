//! Where to go on after an error.
//!
//! Tokens are skipped until one could follow `error` at some place on the stack. The innermost
//! such place wins.

use alloc::{vec, vec::Vec};

use super::{StateId, Symbol, Tables, trial::Trial};
use crate::ParseError;
use crate::kind::{END, ERROR, Kind};

/// How far below the innermost place the search goes on, in stack symbols. Without a bound, many
/// errors deep inside nesting would take quadratic time.
const REACH: usize = 256;

/// A state that takes `error` once the stack is cut to `depth`.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// `None` for the state that met the error, which keeps its values.
    pub(super) resume: Option<StateId>,
    pub(super) depth: usize,
}

pub(super) struct Recovery {
    pub(super) error: ParseError,
    stuck: StateId,
    /// The kinds of token already found to fit nowhere.
    useless: Vec<bool>,
}

impl Recovery {
    /// Starts to recover in the state `stuck`, if `error` can come anywhere.
    pub(super) fn start(
        tables: &Tables,
        stuck: StateId,
        stack: &[Symbol],
        error: ParseError,
    ) -> Option<Self> {
        let recovery = Self { error, stuck, useless: vec![false; tables.names.len() + 1] };
        let possible = recovery.places(tables, stack).next().is_some();
        possible.then_some(recovery)
    }

    /// The innermost place where `token` could follow `error`.
    pub(super) fn place(&self, tables: &Tables, stack: &[Symbol], token: Kind) -> Option<Place> {
        if self.useless[usize::from(token)] {
            return None;
        }
        let innermost = self.places(tables, stack).next()?.0.depth;
        let floor = if token == END { 0 } else { innermost.saturating_sub(REACH) };
        let mut near = self.places_above(tables, stack, floor);
        near.find(|(_, trial)| trial.accepts(token)).map(|(place, _)| place)
    }

    pub(super) fn skip(&mut self, token: Kind) {
        self.useless[usize::from(token)] = true;
    }

    fn places<'a>(
        &self,
        tables: &'a Tables,
        stack: &'a [Symbol],
    ) -> impl Iterator<Item = (Place, Trial<'a>)> {
        self.places_above(tables, stack, 0)
    }

    /// Each place, innermost first, with the run just after `error`.
    fn places_above<'a>(
        &self,
        tables: &'a Tables,
        stack: &'a [Symbol],
        floor: usize,
    ) -> impl Iterator<Item = (Place, Trial<'a>)> {
        let below = (floor..stack.len()).rev().filter_map(move |index| {
            let state = tables.resume(stack[index])?;
            Some(Place { resume: Some(state), depth: index + 1 })
        });
        let here = Place { resume: None, depth: stack.len() };
        [here].into_iter().chain(below).filter_map(move |place| {
            let trial =
                Trial::new(tables, place.resume.unwrap_or(self.stuck), &stack[..place.depth]);
            Some((place, trial.after(ERROR)?))
        })
    }
}

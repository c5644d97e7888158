//! How lookaheads pass through one state, from its kernel to the equations that it predicts.

use super::{Items, LrState};
use crate::grammar::{EquationId, Grammar};
use crate::system::QId;
use crate::token_set::{TokenSet, close};

/// Where an item's lookaheads come from.
pub(crate) struct Source {
    /// Those that it has however the state was reached.
    pub always: TokenSet,
    /// The places in the kernel whose lookaheads it has as well.
    pub kernel: Vec<usize>,
}

/// The source of each item of a closure, in the closure's order.
pub(crate) struct Flow(Vec<Source>);

impl Flow {
    pub fn new(grammar: &Grammar, items: &Items, state: &LrState) -> Self {
        let size = state.kernel.len() + state.predicted.len();
        let mut always = vec![TokenSet::empty(grammar); size];
        let (mut heirs, mut donors) = (vec![Vec::new(); size], vec![Vec::new(); size]);
        for (place, q) in state.closure(items).enumerate() {
            for &(symbol, next) in &items[q].edges {
                let Some(predicted) = symbol.equation().map(|it| place_of(state, it)) else {
                    continue;
                };
                always[predicted].add(&items[next].first);
                if items[next].is_nullable() {
                    heirs[place].push(predicted);
                    donors[predicted].push(place);
                }
            }
        }
        close(&mut always, &donors);

        let mut sources: Vec<_> =
            always.into_iter().map(|always| Source { always, kernel: Vec::new() }).collect();
        for donor in 0..state.kernel.len() {
            let mut pending = vec![donor];
            while let Some(place) = pending.pop() {
                if sources[place].kernel.last() != Some(&donor) {
                    sources[place].kernel.push(donor);
                    pending.extend(&heirs[place]);
                }
            }
        }
        Self(sources)
    }

    /// The source of `q`, which is in the closure of `state`.
    pub fn of(&self, items: &Items, state: &LrState, q: QId) -> &Source {
        &self.0
            [state.kernel.binary_search(&q).unwrap_or_else(|_| place_of(state, items[q].equation))]
    }

    /// The source of `q`, which is in the kernel of a successor of `state`.
    pub fn of_successor(&self, items: &Items, state: &LrState, q: QId) -> &Source {
        self.of(items, state, items[q].parent.expect("an edge leads to it").0)
    }
}

fn place_of(state: &LrState, equation: EquationId) -> usize {
    state.kernel.len() + state.predicted.binary_search(&equation).expect("it is predicted here")
}

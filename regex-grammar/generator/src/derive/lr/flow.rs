//! How lookaheads pass through one state, from its kernel to the equations that it predicts.

use super::{Automaton, Items, LrId, LrState};
use crate::derive::system::QId;
use crate::grammar::token_set::{TokenSet, close};
use crate::grammar::{EquationId, Grammar};
use crate::index::IdVec;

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
        &self.0[place(items, state, q)]
    }

    /// The source of `q`, which is in the kernel of a successor of `state`.
    pub fn of_successor(&self, items: &Items, state: &LrState, q: QId) -> &Source {
        self.of(items, state, parent(items, q))
    }
}

impl Source {
    /// The lookaheads, given those of the kernel; of which there may be none.
    pub fn lookaheads(&self, of_kernel: &[TokenSet]) -> TokenSet {
        let mut set = self.always.clone();
        self.kernel.iter().filter_map(|&place| of_kernel.get(place)).for_each(|it| _ = set.add(it));
        set
    }
}

impl Automaton {
    /// The lookaheads of every item, in the order of each state's closure. A parser needs only
    /// those of the reductions; these show where they come from.
    pub fn lookaheads(&self, grammar: &Grammar, items: &Items) -> IdVec<LrId, Vec<TokenSet>> {
        let states = &self.states;
        let flows = states.map(|state| Flow::new(grammar, items, state));
        let mut kernels = states.map(|state| vec![TokenSet::empty(grammar); state.kernel.len()]);
        let mut closures = states.map(|_| Vec::new());
        let mut is_stale = states.map(|_| true);
        while is_stale.contains(&true) {
            for (id, state) in states.pairs() {
                if !std::mem::take(&mut is_stale[id]) {
                    continue;
                }
                closures[id] = flows[id].0.iter().map(|it| it.lookaheads(&kernels[id])).collect();
                for &(_, next) in &state.edges {
                    for (&q, set) in states[next].kernel.iter().zip(&mut kernels[next]) {
                        is_stale[next] |=
                            set.add(&closures[id][place(items, state, parent(items, q))]);
                    }
                }
            }
        }
        closures
    }
}

fn parent(items: &Items, q: QId) -> QId {
    items[q].parent.expect("an edge leads to it").0
}

/// Where `q` stands in the closure of `state`.
fn place(items: &Items, state: &LrState, q: QId) -> usize {
    state.kernel.binary_search(&q).unwrap_or_else(|_| place_of(state, items[q].equation))
}

fn place_of(state: &LrState, equation: EquationId) -> usize {
    state.kernel.len() + state.predicted.binary_search(&equation).expect("it is predicted here")
}

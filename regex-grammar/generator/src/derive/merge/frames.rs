//! Which edges of the automaton push the state that they leave.
//!
//! An edge must push if it is the first symbol of a rule, if it is an equation whose own symbols
//! have pushed already, or if it leaves a state that recovery may come back to. And a reduction
//! must know how much to pop, so all the ways into a state must agree on their last few edges.

use crate::derive::lr::{Automaton, Items, LrId};
use crate::derive::system::QId;
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::index::IdVec;

pub(super) struct Frames<'a> {
    items: &'a Items,
    /// The item of each state that reaches furthest back.
    longest: IdVec<LrId, QId>,
    /// For each state and each symbol of that item, last first: whether its edge pushed.
    pushes: IdVec<LrId, Vec<bool>>,
}

impl<'a> Frames<'a> {
    pub fn new(grammar: &Grammar, items: &'a Items, automaton: &Automaton) -> Self {
        let states = &automaton.states;
        let longest = states.map(|it| {
            it.kernel.iter().copied().max_by_key(|&q| items[q].dot).expect("no kernel is empty")
        });
        let mut predecessors = states.map(|_| Vec::new());
        let mut pending = Vec::new();
        for (id, state) in states.pairs() {
            let takes_error = state.after(Symbol::Token(TokenId::ERROR)).is_some();
            for &(symbol, next) in &state.edges {
                predecessors[next].push(id);
                let has_pushed = symbol.equation().is_some() && !grammar.is_always_empty(symbol);
                if takes_error
                    || has_pushed
                    || states[next].kernel.iter().any(|&q| items[q].dot == 1)
                {
                    pending.push((next, 0));
                }
            }
        }
        let mut pushes = longest.map(|&q| vec![false; items[q].dot]);
        while let Some((id, distance)) = pending.pop() {
            if let Some(pushed @ false) = pushes[id].get_mut(distance) {
                *pushed = true;
                pending.extend(states[id].edges.iter().map(|&(_, next)| (next, distance + 1)));
                pending.extend(
                    distance
                        .checked_sub(1)
                        .iter()
                        .flat_map(|&d| predecessors[id].iter().map(move |&it| (it, d))),
                );
            }
        }
        Self { items, longest, pushes }
    }

    pub fn is_entered_by_push(&self, state: LrId) -> bool {
        self.pushes[state][0]
    }

    /// The pushes between the symbols of a rule of this length that ends in `state`.
    pub fn pushes_within(&self, state: LrId, length: usize) -> usize {
        self.pushes[state][..length - 1].iter().filter(|&&pushed| pushed).count()
    }

    /// The symbols read since the last push.
    pub fn held(&self, state: LrId) -> Vec<Symbol> {
        let count =
            self.pushes[state].iter().position(|&pushed| pushed).map_or(0, |distance| distance + 1);
        let backwards = std::iter::successors(self.items[self.longest[state]].parent, |&(q, _)| {
            self.items[q].parent
        });
        let mut held: Vec<_> = backwards.take(count).map(|(_, symbol)| symbol).collect();
        held.reverse();
        held
    }
}

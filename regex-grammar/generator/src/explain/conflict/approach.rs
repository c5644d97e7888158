//! The shortest input that reaches a conflict.
//!
//! The shortest way to its state will not do. A state has the lookaheads of all the ways into it,
//! and on the shortest the conflict's token may be unable to follow the term that could end. So
//! this is Dijkstra's search over states, each paired with which of its kernel items that token can
//! follow on the way so far. Those marks pass along an edge as lookaheads do, and the search ends
//! at the conflict's state once they reach every reduction of the conflict.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::example::Stack;
use super::{Conflict, Scene};
use crate::derive::lr::LrId;
use crate::derive::lr::flow::{Flow, Source};
use crate::index::{Id, IdVec, id};

id!(VisitId);

/// A way into a state. The order of the fields is the order of the search.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    tokens: u64,
    edges: usize,
    place: Place,
    from: Option<VisitId>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    state: LrId,
    /// For each kernel item, whether the token can follow it.
    marks: Vec<bool>,
}

/// The last edge of the shortest way to a place.
struct Visit {
    state: LrId,
    from: Option<VisitId>,
}

impl Scene<'_> {
    /// The stack after the shortest input at which all the reductions of `conflict` really can be
    /// followed by its token.
    pub(super) fn shortest_way_to(&self, conflict: &Conflict) -> Stack {
        let (states, items) = (&self.automaton.states, self.items);
        let is_useful = self.states_before(conflict.state);
        let mut flows = FxHashMap::default();
        let mut visits = IdVec::<VisitId, Visit>::default();
        let mut seen = FxHashSet::default();
        let start = |entry| {
            let place = Place { state: LrId::new(entry), marks: vec![false] };
            Reverse(Way { tokens: 0, edges: 0, place, from: None })
        };
        let mut queue: BinaryHeap<_> = (0..self.grammar.entries.len()).map(start).collect();
        let mut best = None;
        while let Some(Reverse(Way { tokens, edges, place, from })) = queue.pop() {
            if !seen.insert(place.clone()) {
                continue;
            }
            let (visit, state) =
                (visits.push(Visit { state: place.state, from }), &states[place.state]);
            let flow =
                flows.entry(place.state).or_insert_with(|| Flow::new(self.grammar, items, state));
            let is_marked = |source: &Source| {
                source.always.contains(conflict.token)
                    || source.kernel.iter().any(|&it| place.marks[it])
            };
            if place.state == conflict.state {
                let mut rivals = state
                    .reductions
                    .iter()
                    .filter(|it| it.rule == conflict.reduction || Some(it.rule) == conflict.rival);
                if rivals.all(|it| is_marked(flow.of(items, state, it.item))) {
                    best = Some(visit);
                    break;
                }
                // In a weaker kind of automaton the conflict may never be real; any way will do.
                best.get_or_insert(visit);
            }
            for &(symbol, next) in state.edges.iter().filter(|edge| is_useful[edge.1]) {
                let kernel = states[next].kernel.iter();
                let marks =
                    kernel.map(|&q| is_marked(flow.of_successor(items, state, q))).collect();
                let place = Place { state: next, marks };
                if !seen.contains(&place) {
                    let tokens = tokens + self.analysis.length(symbol).map_or(0, u64::from);
                    queue.push(Reverse(Way { tokens, edges: edges + 1, place, from: Some(visit) }));
                }
            }
        }
        let backwards = std::iter::successors(best, |&visit| visits[visit].from);
        let mut stack: Stack = backwards.map(|visit| visits[visit].state).collect();
        stack.reverse();
        stack
    }

    /// Whether each state leads to `goal`.
    fn states_before(&self, goal: LrId) -> IdVec<LrId, bool> {
        let states = &self.automaton.states;
        let mut predecessors = states.map(|_| Vec::new());
        for (id, state) in states.pairs() {
            state.edges.iter().for_each(|&(_, next)| predecessors[next].push(id));
        }
        let (mut leads_there, mut pending) = (states.map(|_| false), vec![goal]);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut leads_there[id], true) {
                pending.append(&mut predecessors[id]);
            }
        }
        leads_there
    }
}

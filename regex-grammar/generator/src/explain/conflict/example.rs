//! The shortest input that reaches a conflict, and the shortest way from there to the end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Conflict, Scene};
use crate::derive::lr::LrId;
use crate::derive::lr::flow::{Flow, Source};
use crate::derive::system::QId;
use crate::grammar::{EquationKind, RuleId, Symbol, TokenId};
use crate::index::Id;

/// The states of an LR parser, bottom first.
pub(super) type Stack = Vec<LrId>;

/// A search among stacks gives up after this many.
const MAX_STACKS: usize = 2_000;

impl Scene<'_> {
    fn length(&self, symbol: Symbol) -> u64 {
        self.analysis.length(symbol).map_or(0, u64::from)
    }

    /// The stack after the shortest input at which all the reductions of `conflict` really can be
    /// followed by its token. Dijkstra's search, over states paired with which of their kernel
    /// items have that token as a lookahead.
    pub(super) fn shortest_way_to(&self, conflict: &Conflict) -> Stack {
        let (states, items) = (&self.automaton.states, self.items);
        let mut flows = FxHashMap::default();
        let mut reached: Vec<(LrId, Option<usize>)> = Vec::new();
        let mut seen = FxHashSet::default();
        let entries = (0..self.grammar.entries.len()).map(LrId::new);
        let mut queue: BinaryHeap<_> =
            entries.map(|start| Reverse((0, 0, start, vec![false], None))).collect();
        let mut best = None;
        while let Some(Reverse((length, steps, id, has_token, before))) = queue.pop() {
            if !seen.insert((id, has_token.clone())) {
                continue;
            }
            reached.push((id, before));
            let state = &states[id];
            let flow = flows.entry(id).or_insert_with(|| Flow::new(self.grammar, items, state));
            let has = |source: &Source| {
                source.always.contains(conflict.token)
                    || source.kernel.iter().any(|&it| has_token[it])
            };
            if id == conflict.state {
                let mut rivals = state
                    .reductions
                    .iter()
                    .filter(|it| it.rule == conflict.reduction || Some(it.rule) == conflict.rival);
                let is_real = rivals.all(|it| has(flow.of(items, state, it.item)));
                // In a weaker kind of automaton the conflict may never be real; any way there will do.
                if is_real || best.is_none() {
                    best = Some(reached.len() - 1);
                }
                if is_real {
                    break;
                }
            }
            for &(symbol, next) in &state.edges {
                let passed: Vec<_> = states[next]
                    .kernel
                    .iter()
                    .map(|&q| has(flow.of_successor(items, state, q)))
                    .collect();
                let key = (next, passed);
                if !seen.contains(&key) {
                    queue.push(Reverse((
                        length + self.length(symbol),
                        steps + 1,
                        next,
                        key.1,
                        Some(reached.len() - 1),
                    )));
                }
            }
        }
        let mut stack: Stack =
            std::iter::successors(best, |&at| reached[at].1).map(|at| reached[at].0).collect();
        stack.reverse();
        stack
    }

    /// The stack after a shortest way to `state`, whatever the lookaheads.
    fn stack_at(&self, state: LrId) -> Stack {
        // States are numbered breadth first, so the first edge into each is on a shortest way.
        let mut parents = self.automaton.states.map(|_| None);
        for (id, state) in self.automaton.states.pairs().take(state.index()) {
            state.edges.iter().for_each(|&(_, next)| _ = parents[next].get_or_insert(id));
        }
        let mut stack: Stack = std::iter::successors(Some(state), |&it| parents[it]).collect();
        stack.reverse();
        stack
    }

    pub fn symbols_to(&self, state: LrId) -> Vec<Symbol> {
        self.stack_at(state)[1..].iter().map(|&state| self.symbol_into(state)).collect()
    }

    pub(super) fn sentence_through(&self, state: LrId) -> Vec<Symbol> {
        let ending = self.shortest_ending(&self.stack_at(state));
        let rests = ending.iter().flat_map(|&q| self.rest_of(q));
        self.spell(&self.symbols_to(state)).into_iter().chain(rests).collect()
    }

    /// The shortest word that finishes an item.
    pub(super) fn rest_of(&self, q: QId) -> Vec<Symbol> {
        self.spell(&self.grammar.rules[self.items.shortest_rule(q)].symbols[self.items[q].dot..])
    }

    /// The symbol that leads to a state other than a start.
    pub(super) fn symbol_into(&self, state: LrId) -> Symbol {
        self.items[self.automaton.states[state].kernel[0]].parent.expect("an edge leads here").1
    }

    pub(super) fn reduce(&self, stack: &[LrId], rule: RuleId) -> Option<Stack> {
        let rule = &self.grammar.rules[rule];
        let mut stack = stack[..stack.len() - rule.symbols.len()].to_vec();
        stack.push(self.automaton.states[*stack.last()?].after(Symbol::Equation(rule.equation))?);
        Some(stack)
    }

    /// The stacks after `token`, by any reductions, whatever precedence says.
    pub(super) fn read(&self, mut stacks: Vec<Stack>, token: TokenId) -> Vec<Stack> {
        let mut seen: FxHashSet<_> = stacks.iter().cloned().collect();
        let mut after = Vec::new();
        let mut index = 0;
        while let Some(stack) = stacks.get(index).filter(|_| index < MAX_STACKS).cloned() {
            let state = &self.automaton.states[stack[stack.len() - 1]];
            let reduced =
                state.reductions_on(token).into_iter().filter_map(|rule| self.reduce(&stack, rule));
            stacks.extend(reduced.filter(|stack| seen.insert(stack.clone())));
            after
                .extend(state.after(Symbol::Token(token)).map(|next| [stack, vec![next]].concat()));
            index += 1;
        }
        after
    }

    /// The items to finish, in order, to end the input soonest.
    pub(super) fn shortest_ending(&self, stack: &[LrId]) -> Vec<QId> {
        let states = &self.automaton.states;
        // A place is how much of the stack is left, and the state that has been put on it.
        let mut queue = BinaryHeap::from([Reverse((
            0,
            stack.len() - 1,
            Some(stack[stack.len() - 1]),
            Vec::new(),
        ))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((length, below, top, finished))) = queue.pop() {
            let Some(top) = top else { return finished };
            if below == 0 {
                return vec![states[top].kernel[0]];
            }
            if !seen.insert((below, top)) {
                continue;
            }
            for &q in &states[top].kernel {
                let item = &self.items[q];
                let left = below + 1 - item.dot;
                let accepts = self.grammar.equations[item.equation].kind == EquationKind::Accept;
                let next = states[stack[left - 1]]
                    .after(Symbol::Equation(item.equation))
                    .filter(|_| !accepts);
                let rest = item.shortest.map_or(0, |(length, _)| u64::from(length));
                queue.push(Reverse((length + rest, left, next, [&finished[..], &[q]].concat())));
            }
        }
        Vec::new()
    }

    /// The shortest word of `symbols`. An equation whose shortest word is long stands for itself.
    pub(super) fn spell(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        const MAX_LENGTH: u32 = 20;

        let mut word = Vec::new();
        let mut pending: Vec<_> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match symbol.equation().and_then(|equation| self.analysis.shortest[equation]) {
                Some(shortest) if shortest.length == 0 => {}
                Some(shortest) if shortest.length <= MAX_LENGTH => {
                    pending.extend(self.grammar.rules[shortest.rule].symbols.iter().rev());
                }
                _ => word.push(symbol),
            }
        }
        word
    }
}

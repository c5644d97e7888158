//! Walks the automaton to make examples: to a state, over a token, and on to the end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Scene;
use crate::derive::lr::LrId;
use crate::derive::precedence::Verdict;
use crate::derive::system::QId;
use crate::grammar::{EquationKind, RuleId, Symbol, TokenId};
use crate::index::Id;

/// The states of an LR parser, bottom first.
pub(super) type Stack = Vec<LrId>;

/// A search among stacks gives up after this many.
pub(super) const MAX_STACKS: usize = 500;
/// It also gives up a stack that grows by more than this on one token, as one that goes round does.
pub(super) const MAX_GROWTH: usize = 12;

impl Scene<'_> {
    /// The stack after a shortest way to `state`, whatever the lookaheads.
    pub(super) fn stack_at(&self, state: LrId) -> Stack {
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
        self.reduce_in_place(stack.to_vec(), rule)
    }

    pub(super) fn reduce_in_place(&self, mut stack: Stack, rule: RuleId) -> Option<Stack> {
        let rule = &self.grammar.rules[rule];
        stack.truncate(stack.len() - rule.symbols.len());
        stack.push(self.automaton.states[*stack.last()?].after(Symbol::Equation(rule.equation))?);
        Some(stack)
    }

    /// Whether `token` may be read, if there is an edge for it, and the rules that may end: the
    /// parser's move, or both sides of a conflict.
    pub(super) fn moves(&self, state: LrId, token: TokenId) -> (bool, Vec<RuleId>) {
        let cell = self.automaton.states[state].cell(self.grammar, token);
        match cell.verdict(self.grammar) {
            Verdict::Shift => (true, Vec::new()),
            Verdict::Reduce(rule) => (false, vec![rule]),
            Verdict::Error => (false, Vec::new()),
            Verdict::Conflict => (cell.shifts, cell.reductions),
        }
    }

    /// The stacks after `token`, and any reductions that the equations allow before it.
    pub(super) fn read(&self, mut stacks: Vec<Stack>, token: TokenId) -> Vec<Stack> {
        let mut seen = FxHashSet::default();
        stacks.retain(|stack| seen.insert(stack.clone()));
        let ceiling = stacks.iter().map(Vec::len).max().unwrap_or(0) + MAX_GROWTH;
        let (mut after, mut index) = (Vec::new(), 0);
        while let Some(stack) = stacks.get(index).filter(|_| index < MAX_STACKS).cloned() {
            let state = &self.automaton.states[stack[stack.len() - 1]];
            let rules = state.reductions_on(token).into_iter();
            let reduced = rules.filter_map(|rule| self.reduce(&stack, rule));
            stacks.extend(reduced.filter(|it| it.len() <= ceiling && seen.insert(it.clone())));
            let next = state.after(Symbol::Token(token));
            after.extend(next.map(|next| [stack, vec![next]].concat()));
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

    /// A symbol as an example shows it. The end of the input is not shown.
    pub(super) fn word(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(TokenId::END) => String::new(),
            Symbol::Token(token) => {
                let spelling = &self.grammar.tokens[token].spelling;
                let is_visible =
                    !spelling.text().contains(|c: char| c.is_whitespace() || c.is_control());
                if is_visible { spelling.text().to_owned() } else { spelling.to_string() }
            }
            Symbol::Equation(_) => self.grammar.written(symbol),
        }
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

//! Looks for a sentence with two trees.
//!
//! Two branches of a parse that come to the same stack make one, since any ending of one ends the
//! other. The search first goes on from each conflict's example, trying first the tokens after which
//! the input can end soonest: that suits a large grammar. Then it tries every input, shortest first,
//! which finds what begins elsewhere. Ambiguity is undecidable, so both give up in time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::branches::{Branch, Brancher, Event};
use super::example::Stack;
use super::{Conflict, MAX_REPORTS, Scene, conflicts};
use crate::grammar::token_set::TokenSet;
use crate::grammar::{EquationKind, Symbol, TokenId};

/// The stacks that may be looked at after one conflict, and among all inputs.
const WORK_PER_CONFLICT: usize = 3_000;
const WORK_FOR_ALL: usize = 30_000;
/// Larger trees would not be read.
const MAX_EVENTS: usize = 1_000;
/// In tokens. A grammar with few sentences would otherwise be followed to very deep stacks.
const MAX_LENGTH: usize = 40;

/// What the search says of the trees that precedence and `prefer` allow.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Ambiguity {
    /// The automaton has no conflict.
    Deterministic,
    /// It has, but every input has been accounted for, and none has two trees.
    RuledOut,
    Found([Vec<Event>; 2]),
    /// No sentence of fewer tokens than this has two trees.
    NotBelow(usize),
}

impl Scene<'_> {
    pub fn ambiguity(&self) -> Ambiguity {
        let groups = self.group(&conflicts(self.grammar, self.automaton));
        if groups.is_empty() {
            return Ambiguity::Deterministic;
        }
        let found = groups
            .iter()
            .take(MAX_REPORTS)
            .find_map(|group| self.search_after(self.plainest(group)));
        found.map_or_else(|| self.search_all(), Ambiguity::Found)
    }

    fn search_after(&self, conflict: &Conflict) -> Option<[Vec<Event>; 2]> {
        let stack = self.shortest_way_to(conflict);
        let mut before = Vec::new();
        for &state in &stack[1..] {
            self.grow(self.symbol_into(state), &mut before)?;
        }
        let mut brancher = Brancher::new(*self);
        let mut inputs = vec![vec![Branch { stack, last: None }]];
        let mut queue = BinaryHeap::from([(Reverse(0), 0, Reverse(0))]);
        let mut seen = FxHashSet::default();
        while let Some((_, length, Reverse(index))) = queue.pop() {
            let branches = std::mem::take(&mut inputs[index]);
            let tokens =
                if index == 0 { vec![conflict.token] } else { self.next_tokens(&branches) };
            for token in tokens {
                let after = brancher.read(&branches, token);
                if let Some(trees) = self.two_trees(&brancher, &before, &after) {
                    return Some(trees);
                }
                if after.len() > 1 && token != TokenId::END && seen.insert(stacks(&after)) {
                    let mut rests: Vec<_> = after.iter().map(|it| self.rest(&it.stack)).collect();
                    rests.sort_unstable();
                    queue.push((Reverse(length + 1 + rests[1]), length + 1, Reverse(inputs.len())));
                    inputs.push(after);
                }
                (brancher.work < WORK_PER_CONFLICT).then_some(())?;
            }
        }
        None
    }

    fn search_all(&self) -> Ambiguity {
        let mut brancher = Brancher::new(*self);
        let mut inputs: Vec<_> =
            (0..self.grammar.entries.len()).map(|entry| vec![Branch::start(entry)]).collect();
        let (mut seen, mut cleared) = (FxHashSet::default(), 0);
        for length in 0..MAX_LENGTH {
            for branches in std::mem::take(&mut inputs) {
                for token in self.next_tokens(&branches) {
                    let after = brancher.read(&branches, token);
                    if let Some(trees) = self.two_trees(&brancher, &[], &after) {
                        return Ambiguity::Found(trees);
                    }
                    if brancher.work > WORK_FOR_ALL {
                        return Ambiguity::NotBelow(cleared);
                    }
                    // Twins whose trees are too large to show are twins all the same.
                    brancher.is_complete &= twins(&after).is_none();
                    if !after.is_empty() && token != TokenId::END && seen.insert(stacks(&after)) {
                        inputs.push(after);
                    }
                }
            }
            if brancher.is_complete {
                cleared = length + 1;
                if inputs.is_empty() {
                    return Ambiguity::RuledOut;
                }
            }
        }
        Ambiguity::NotBelow(cleared)
    }

    fn next_tokens(&self, branches: &[Branch]) -> Vec<TokenId> {
        let mut tokens = TokenSet::empty(self.grammar);
        for top in branches.iter().filter_map(|it| it.stack.last()) {
            let state = &self.automaton.states[*top];
            state.shifts().for_each(|(token, _)| tokens.insert(token));
            state.reductions.iter().for_each(|reduction| _ = tokens.add(&reduction.on));
        }
        tokens.iter().collect()
    }

    /// The fewest tokens that end the input.
    fn rest(&self, stack: &Stack) -> u64 {
        let lengths =
            self.shortest_ending(stack).into_iter().filter_map(|q| self.items[q].shortest);
        lengths.map(|(length, _)| u64::from(length)).sum()
    }

    /// The trees of two branches with one stack, each finished in the shortest way.
    fn two_trees(
        &self,
        brancher: &Brancher,
        before: &[Event],
        branches: &[Branch],
    ) -> Option<[Vec<Event>; 2]> {
        let twins = twins(branches)?;
        let mut ending = Vec::new();
        for q in self.shortest_ending(&twins[0].stack) {
            let rule = self.items.shortest_rule(q);
            for &symbol in &self.grammar.rules[rule].symbols[self.items[q].dot..] {
                self.grow(symbol, &mut ending)?;
            }
            ending.extend(
                (self.grammar.kind_of(rule) != EquationKind::Accept).then_some(Event::End(rule)),
            );
        }
        Some(twins.map(|branch| [before, &brancher.events(branch), &ending].concat()))
    }

    /// Adds the tree of the shortest word of `symbol`, unless it is too large.
    fn grow(&self, symbol: Symbol, events: &mut Vec<Event>) -> Option<()> {
        let (start, mut pending) = (events.len(), vec![symbol]);
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(TokenId::END) => {}
                Symbol::Token(token) => events.push(Event::Read(token)),
                Symbol::Equation(equation) => {
                    let rule = self.analysis.shortest[equation]?.rule;
                    events.push(Event::End(rule));
                    pending.extend(&self.grammar.rules[rule].symbols);
                }
            }
            (events.len() <= MAX_EVENTS).then_some(())?;
        }
        events[start..].reverse();
        Some(())
    }
}

fn twins(branches: &[Branch]) -> Option<[&Branch; 2]> {
    let mut sorted: Vec<_> = branches.iter().collect();
    sorted.sort_by_key(|branch| (branch.stack.len(), &branch.stack));
    sorted.windows(2).find(|pair| pair[0].stack == pair[1].stack).map(|pair| [pair[0], pair[1]])
}

/// All that the future of an input depends on.
fn stacks(branches: &[Branch]) -> Vec<Stack> {
    let mut stacks: Vec<_> = branches.iter().map(|branch| branch.stack.clone()).collect();
    stacks.sort_unstable();
    stacks
}

//! Looks for a sentence that one parser accepts and another does not.
//!
//! Whether there is one cannot be decided in general. This tries the short sentences that take the
//! losing side of a cell, and runs both parsers on each. So what it finds is certain, and finding
//! nothing proves nothing.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::example::{MAX_GROWTH, Stack};
use super::{Conflict, Scene};
use crate::derive::lr::{Difference, LrId};
use crate::derive::precedence::Verdict;
use crate::grammar::{Symbol, TokenId};
use crate::index::Id;

/// How many ways of going on are tried after one move.
const MAX_WAYS: usize = 100;
/// How many moves the parses of one search may make in all.
const MAX_WORK: usize = 300_000;
/// A cell with several moves counts as this many, and one more for each state on the stack.
const FORK: usize = 30;
/// How many cells are tried.
const MAX_CELLS: usize = 6;

/// A whole input, with the end marker.
pub struct Sentence {
    entry: usize,
    tokens: Vec<TokenId>,
}

/// A parse that is under way.
struct Way {
    /// How many tokens it has read.
    read: usize,
    stack: Stack,
    /// How high the stack may grow before the next.
    ceiling: usize,
}

impl Scene<'_> {
    /// A sentence that this parser accepts through one of `conflicts`, and `other` refuses.
    pub(super) fn lost_to(&self, other: &Scene, conflicts: &[Conflict]) -> Option<Sentence> {
        let work = &mut 0;
        conflicts.iter().take(MAX_CELLS).find_map(|conflict| {
            let stack = self.shortest_way_to(conflict);
            let moves = [
                conflict.rival.map_or(Verdict::Shift, Verdict::Reduce),
                Verdict::Reduce(conflict.reduction),
            ];
            moves
                .into_iter()
                .find_map(|first| self.lost_after(other, &stack, first, conflict.token, work))
        })
    }

    /// A sentence that this parser, with its split states, accepts and that of `lalr` refuses, with
    /// the cell that loses it.
    pub fn lost_by_merging(
        &self,
        lalr: &Scene,
        cells: &[Difference],
    ) -> Option<(Difference, Sentence)> {
        let work = &mut 0;
        cells.iter().take(MAX_CELLS).find_map(|&cell| {
            let Difference { copy: state, token, .. } = cell;
            let first = self.automaton.states[state].cell(self.grammar, token).yaccs_move();
            let stack = match first {
                Verdict::Reduce(reduction) => {
                    self.shortest_way_to(&Conflict { state, token, reduction, rival: None })
                }
                _ => self.stack_at(state),
            };
            Some((cell, self.lost_after(lalr, &stack, first, token, work)?))
        })
    }

    /// The sentence in backquotes, or a name for the empty one.
    pub fn show_sentence(&self, sentence: &Sentence) -> String {
        let words = sentence.tokens.iter().map(|&token| self.word(Symbol::Token(token)));
        match words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ") {
            text if text.is_empty() => "the empty one".to_owned(),
            text => format!("`{text}`"),
        }
    }

    /// Tries the sentences that come to `stack` and make the move `first` on `token`. They go on by
    /// finishing a few rules, fewest first, and then by the shortest ending.
    fn lost_after(
        &self,
        other: &Scene,
        stack: &[LrId],
        first: Verdict,
        token: TokenId,
        work: &mut usize,
    ) -> Option<Sentence> {
        (*work < MAX_WORK).then_some(())?;
        let states = &self.automaton.states;
        let after = match first {
            Verdict::Reduce(rule) => self.read(Vec::from_iter(self.reduce(stack, rule)), token),
            _ => vec![[stack, &[states[*stack.last()?].after(Symbol::Token(token))?]].concat()],
        };
        let symbols: Vec<_> = stack[1..].iter().map(|&state| self.symbol_into(state)).collect();
        let start = [self.spell(&symbols), vec![Symbol::Token(token)]].concat();
        let mut queue: VecDeque<(_, Stack)> =
            after.into_iter().map(|it| (start.clone(), it)).collect();
        let mut tried = FxHashSet::default();
        for count in 0..MAX_WAYS {
            let (words, stack) = queue.pop_front()?;
            let ending = self.shortest_ending(&stack).into_iter().flat_map(|q| self.rest_of(q));
            let tokens: Option<Vec<_>> =
                words.iter().copied().chain(ending).map(Symbol::token).collect();
            if let Some(tokens) = tokens.filter(|tokens| tried.insert(tokens.clone())) {
                let sentence = Sentence { entry: stack[0].index(), tokens };
                if !other.accepts(&sentence, work)? && self.accepts(&sentence, work)? {
                    return Some(sentence);
                }
            }
            let room = MAX_WAYS.saturating_sub(count + queue.len());
            let longer = self.finishes(&stack).take(room);
            queue.extend(longer.map(|(rest, stack)| ([&words[..], &rest].concat(), stack)));
        }
        None
    }

    /// For each rule that is under way on top of `stack`, its shortest rest and the stack after it.
    fn finishes(&self, stack: &[LrId]) -> impl Iterator<Item = (Vec<Symbol>, Stack)> {
        let states = &self.automaton.states;
        let kernel = states[stack[stack.len() - 1]].kernel.iter();
        let items =
            kernel.flat_map(|&q| self.items.rules(q).into_iter().map(move |rule| (q, rule)));
        items.filter_map(move |(q, rule)| {
            let (item, below) = (&self.items[q], &stack[..stack.len() - self.items[q].dot]);
            let next = states[*below.last()?].after(Symbol::Equation(item.equation))?;
            let rest = self.spell(&self.grammar.rules[rule].symbols[item.dot..]);
            Some((rest, [below, &[next]].concat()))
        })
    }

    /// Whether some way through the conflicts that are left accepts; `None` if there are too many.
    /// The search is depth first, since an ambiguous grammar has many ways and one is enough.
    fn accepts(&self, sentence: &Sentence, work: &mut usize) -> Option<bool> {
        let start =
            Way { read: 0, stack: vec![LrId::new(sentence.entry)], ceiling: MAX_GROWTH + 1 };
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        let mut is_complete = true;
        while let Some(Way { read, mut stack, ceiling }) = pending.pop() {
            let Some(&token) = sentence.tokens.get(read) else { return Some(true) };
            let top = stack[stack.len() - 1];
            let (shifts, reductions) = self.moves(top, token);
            let next = self.automaton.states[top].after(Symbol::Token(token)).filter(|_| shifts);
            let is_fork = reductions.len() + usize::from(next.is_some()) > 1;
            *work += if is_fork { FORK + stack.len() } else { 1 };
            (*work < MAX_WORK).then_some(())?;
            if is_fork && !seen.insert((read, stack.clone())) {
                continue;
            }
            for rule in reductions {
                let stack = if is_fork { stack.clone() } else { std::mem::take(&mut stack) };
                let Some(stack) = self.reduce_in_place(stack, rule) else { continue };
                is_complete &= stack.len() <= ceiling;
                pending.extend((stack.len() <= ceiling).then_some(Way { read, stack, ceiling }));
            }
            if let Some(next) = next {
                stack.push(next);
                pending.push(Way { read: read + 1, ceiling: stack.len() + MAX_GROWTH, stack });
            }
        }
        is_complete.then_some(false)
    }
}

//! Looks for a sentence that one parser accepts and another does not.
//!
//! Whether there is one cannot be decided in general. This tries the short sentences that take the
//! losing side of a cell, and runs both parsers on each. So what it finds is certain, and finding
//! nothing proves nothing.

use std::collections::VecDeque;

use super::example::{Moves, Stack};
use super::{Conflict, Scene};
use crate::derive::lr::{Difference, LrId};
use crate::derive::precedence::Verdict;
use crate::grammar::{Symbol, TokenId};
use crate::index::Id;

/// How many sentences are tried for one move.
const MAX_SENTENCES: usize = 150;
/// How many cells are tried.
const MAX_CELLS: usize = 12;

/// A whole input, with the end marker.
pub struct Sentence {
    entry: usize,
    tokens: Vec<TokenId>,
}

impl Scene<'_> {
    /// A sentence that this parser accepts through one of `conflicts`, and `other` refuses.
    pub(super) fn lost_to(&self, other: &Scene, conflicts: &[Conflict]) -> Option<Sentence> {
        conflicts.iter().take(MAX_CELLS).find_map(|conflict| {
            let stack = self.shortest_way_to(conflict);
            let moves = [
                conflict.rival.map_or(Verdict::Shift, Verdict::Reduce),
                Verdict::Reduce(conflict.reduction),
            ];
            moves
                .into_iter()
                .find_map(|first| self.lost_after(other, &stack, first, conflict.token))
        })
    }

    /// A sentence that this parser, with its split states, accepts and that of `lalr` refuses, with
    /// the cell that loses it.
    pub fn lost_by_merging(
        &self,
        lalr: &Scene,
        cells: &[Difference],
    ) -> Option<(Difference, Sentence)> {
        cells.iter().take(MAX_CELLS).find_map(|&cell| {
            let Difference { copy: state, token, .. } = cell;
            let first = self.automaton.states[state].cell(self.grammar, token).yaccs_move();
            let stack = match first {
                Verdict::Reduce(reduction) => {
                    self.shortest_way_to(&Conflict { state, token, reduction, rival: None })
                }
                _ => self.stack_at(state),
            };
            Some((cell, self.lost_after(lalr, &stack, first, token)?))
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

    /// Tries the sentences that come to `stack` and make the move `first` on `token`, those that
    /// turn to their shortest ending soonest first.
    fn lost_after(
        &self,
        other: &Scene,
        stack: &[LrId],
        first: Verdict,
        token: TokenId,
    ) -> Option<Sentence> {
        let states = &self.automaton.states;
        let after = match first {
            Verdict::Reduce(rule) => {
                self.read(Vec::from_iter(self.reduce(stack, rule)), token, Moves::Any).stacks
            }
            _ => vec![[stack, &[states[*stack.last()?].after(Symbol::Token(token))?]].concat()],
        };
        let symbols: Vec<_> = stack[1..].iter().map(|&state| self.symbol_into(state)).collect();
        let start = [self.spell(&symbols), vec![Symbol::Token(token)]].concat();
        let mut queue: VecDeque<(_, Stack)> =
            after.into_iter().map(|it| (start.clone(), it)).collect();
        for tried in 0..MAX_SENTENCES {
            let (words, stack) = queue.pop_front()?;
            let ending = self.shortest_ending(&stack).into_iter().flat_map(|q| self.rest_of(q));
            let tokens = words.iter().copied().chain(ending).map(Symbol::token).collect();
            if let Some(sentence) =
                Option::map(tokens, |tokens| Sentence { entry: stack[0].index(), tokens })
                && other.accepts(&sentence) == Some(false)
                && self.accepts(&sentence) == Some(true)
            {
                return Some(sentence);
            }
            for next in self.grammar.tokens.ids().filter(|it| it.is_declared()) {
                if tried + queue.len() < MAX_SENTENCES {
                    let longer = [&words[..], &[Symbol::Token(next)]].concat();
                    let stacks = self.read(vec![stack.clone()], next, Moves::Any).stacks;
                    queue.extend(stacks.into_iter().map(|stack| (longer.clone(), stack)));
                }
            }
        }
        None
    }

    /// Whether some way through the conflicts that are left accepts; `None` if there are too many.
    fn accepts(&self, sentence: &Sentence) -> Option<bool> {
        let (mut stacks, mut is_complete) = (vec![vec![LrId::new(sentence.entry)]], true);
        for &token in &sentence.tokens {
            let read = self.read(stacks, token, Moves::Settled);
            (stacks, is_complete) = (read.stacks, is_complete && read.is_complete);
        }
        if stacks.is_empty() { is_complete.then_some(false) } else { Some(true) }
    }
}

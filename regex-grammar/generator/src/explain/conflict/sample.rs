//! An input to start a reader off with.

use super::readings::Readings;
use super::{Conflict, Scene};
use crate::derive::precedence::Verdict;
use crate::grammar::{RuleId, Symbol, TokenId};

/// In tokens.
const MAX_SAMPLE: usize = 30;

impl Scene<'_> {
    /// A short sentence that shows something of the grammar: two operators between which
    /// precedence decides, or else the way through a state that lies far from the start.
    pub fn sample(&self) -> Vec<TokenId> {
        let (grammar, states) = (self.grammar, &self.automaton.states);
        let tokens = |words: Vec<Symbol>| {
            let tokens =
                words.into_iter().map(|word| word.token().filter(|&it| it != TokenId::ERROR));
            tokens.collect::<Option<Vec<_>>>().filter(|tokens| tokens.len() <= MAX_SAMPLE)
        };
        let is_infix = |rule: RuleId| matches!(grammar.rules[rule].symbols[..], [left, Symbol::Token(_), right] if left == right);
        let settled = states.pairs().flat_map(|(id, state)| {
            let reduction =
                state.reductions.iter().map(|it| it.rule).find(|&rule| is_infix(rule))?;
            let token = grammar
                .last_token(reduction)
                .filter(|&it| state.after(Symbol::Token(it)).is_some())?;
            (state.verdict(grammar, token) == Verdict::Reduce(reduction)).then_some(Conflict {
                state: id,
                token,
                reduction,
                rival: None,
            })
        });
        let readings =
            settled.take(4).map(|cell| Readings::new(self, &cell)).filter(|it| it.is_ambiguous);
        let far = states.ids().rev().take(100).map(|state| self.sentence_through(state));
        readings.map(|it| it.words).chain(far).find_map(tokens).unwrap_or_default()
    }
}

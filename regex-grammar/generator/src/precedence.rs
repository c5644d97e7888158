//! Who wins when a term could end and a token could be read.

use std::cmp::Ordering;

use crate::grammar::{Associativity, Grammar, RuleId, Symbol, TokenId};
use crate::lr::LrState;
use crate::token_set::TokenSet;

/// What a parser does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Shift,
    Reduce(RuleId),
    Error,
    Conflict,
}

/// A reduction by `rule` against a shift of `token`.
pub fn weigh(grammar: &Grammar, rule: RuleId, token: TokenId) -> Verdict {
    let (Some(term_level), Some(token_level)) =
        (grammar.rules[rule].level, grammar.tokens[token].level)
    else {
        return Verdict::Conflict;
    };
    match (term_level.cmp(&token_level), grammar.levels[token_level].associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Verdict::Reduce(rule),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Verdict::Shift,
        (Ordering::Equal, Associativity::Nonassoc) => Verdict::Error,
        (Ordering::Equal, Associativity::Unspecified) => Verdict::Conflict,
    }
}

/// All the moves that are possible on `token` against each other. Precedence never chooses between
/// two reductions, so they conflict unless both lose to a shift.
pub fn settle(grammar: &Grammar, token: TokenId, shifts: bool, reductions: &[RuleId]) -> Verdict {
    match (shifts, reductions) {
        (false, []) => Verdict::Error,
        (false, &[rule]) => Verdict::Reduce(rule),
        (true, &[rule]) => weigh(grammar, rule, token),
        (true, _)
            if reductions.iter().all(|&rule| weigh(grammar, rule, token) == Verdict::Shift) =>
        {
            Verdict::Shift
        }
        _ => Verdict::Conflict,
    }
}

/// The moves of a state that are left after precedence. They may still conflict.
pub struct Settled {
    pub shifts: TokenSet,
    /// In the order of the state's reductions.
    pub reductions: Vec<TokenSet>,
    /// Made errors by `nonassoc`.
    pub refused: TokenSet,
}

impl Settled {
    /// Shift/reduce and reduce/reduce conflicts. Three reductions on one token are two conflicts.
    pub fn count_conflicts(&self, grammar: &Grammar) -> (usize, usize) {
        let mut reduced = TokenSet::empty(grammar);
        self.reductions.iter().for_each(|tokens| _ = reduced.add(tokens));
        let reductions: usize = self.reductions.iter().map(TokenSet::len).sum();
        (reduced.and(&self.shifts).len(), reductions - reduced.len())
    }
}

impl LrState {
    /// Applies precedence as Bison does: rule by rule, each against the shifts that are left. That
    /// lets the order of the rules matter, so parsers are made by [`settle`] instead.
    pub fn settle_as_bison(&self, grammar: &Grammar) -> Settled {
        let mut shifts = TokenSet::of(grammar, self.shifts().map(|(token, _)| token));
        let mut refused = TokenSet::empty(grammar);
        let mut reductions = Vec::new();
        for reduction in &self.reductions {
            let mut on = reduction.on.clone();
            for token in on.and(&shifts).iter() {
                match weigh(grammar, reduction.rule, token) {
                    Verdict::Shift => on.remove(token),
                    Verdict::Reduce(_) => shifts.remove(token),
                    Verdict::Error => {
                        on.remove(token);
                        shifts.remove(token);
                        refused.insert(token);
                    }
                    Verdict::Conflict => {}
                }
            }
            reductions.push(on);
        }
        Settled { shifts, reductions, refused }
    }

    pub fn verdict(&self, grammar: &Grammar, token: TokenId) -> Verdict {
        settle(
            grammar,
            token,
            self.after(Symbol::Token(token)).is_some(),
            &self.reductions_on(token),
        )
    }
}

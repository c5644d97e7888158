//! Who wins when a term could end and a token could be read.

use std::cmp::Ordering;

use crate::grammar::{Associativity, Grammar, RuleId, TokenId};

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

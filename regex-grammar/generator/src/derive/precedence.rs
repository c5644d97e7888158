//! Who wins when more than one move is possible on a token: first by precedence, then by the
//! grammar's `prefer` lines. Parsers, reports and counts all come through [`Cell::settle`].

use std::cmp::Ordering;

use crate::grammar::{Associativity, Grammar, Preference, RuleId, TokenId};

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

/// The moves on one token that precedence leaves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub shifts: bool,
    /// In the order in which they are written.
    pub reductions: Vec<RuleId>,
    /// Whether `nonassoc` makes the token an error, whatever else is left.
    pub is_refused: bool,
}

impl Cell {
    /// As in Bison, each reduction in turn is weighed against the shift, for as long as that
    /// stands. Two reductions are never weighed against each other.
    pub fn settle(
        grammar: &Grammar,
        token: TokenId,
        mut shifts: bool,
        mut reductions: Vec<RuleId>,
    ) -> Self {
        let mut is_refused = false;
        reductions.retain(|&rule| {
            let verdict = if shifts { weigh(grammar, rule, token) } else { Verdict::Reduce(rule) };
            shifts = matches!(verdict, Verdict::Shift | Verdict::Conflict);
            is_refused |= verdict == Verdict::Error;
            matches!(verdict, Verdict::Reduce(_) | Verdict::Conflict)
        });
        Self { shifts, reductions, is_refused }
    }

    /// Whether there never was a move.
    pub fn is_blank(&self) -> bool {
        !self.shifts && self.reductions.is_empty() && !self.is_refused
    }

    /// The `prefer` line that would settle the conflict, if there is one.
    pub fn needs(&self) -> Option<Preference> {
        match (self.shifts, self.reductions.len()) {
            (true, 1..) => Some(Preference::Shift),
            (false, 2..) => Some(Preference::First),
            _ => None,
        }
    }

    /// The move if every conflict is settled as Yacc would.
    pub fn yaccs_move(&self) -> Verdict {
        match self.reductions.first() {
            _ if self.shifts => Verdict::Shift,
            Some(&rule) if !self.is_refused => Verdict::Reduce(rule),
            _ => Verdict::Error,
        }
    }

    pub fn verdict(&self, grammar: &Grammar) -> Verdict {
        match self.needs() {
            Some(preference) if !grammar.prefers(preference) => Verdict::Conflict,
            _ => self.yaccs_move(),
        }
    }
}

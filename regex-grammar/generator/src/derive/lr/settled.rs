//! Precedence, applied to a whole state.

use super::LrState;
use crate::derive::precedence::{Verdict, settle, weigh};
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, Symbol, TokenId};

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

//! What LALR's merged states do otherwise than the copies that splitting makes of them.

use rustc_hash::FxHashMap;

use super::{Automaton, Items, LrId, TooManyStates};
use crate::grammar::{Grammar, TokenId};

/// A cell in which a copy of a state has a move, and LALR makes another.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    /// In the LALR automaton.
    pub core: LrId,
    /// In the split one.
    pub copy: LrId,
    pub token: TokenId,
}

impl Automaton {
    /// Whether a parser needs this LALR automaton to stay as it is: splitting would change a move,
    /// or make too many states.
    pub fn merging_matters(&self, grammar: &Grammar, items: &Items) -> bool {
        match self.split(grammar, items) {
            Ok(split) => split.is_some_and(|split| !self.differences(grammar, &split).is_empty()),
            Err(TooManyStates) => true,
        }
    }

    /// Where this LALR automaton differs from `split`, if both settle conflicts as Yacc does.
    pub fn differences(&self, grammar: &Grammar, split: &Self) -> Vec<Difference> {
        let cores: FxHashMap<_, _> = self.states.pairs().map(|(id, it)| (&it.kernel, id)).collect();
        let mut found = Vec::new();
        for (copy, state) in split.states.pairs() {
            let core = cores[&state.kernel];
            for (token, merged) in self.states[core].contested_cells(grammar) {
                let own = state.cell(grammar, token);
                if !own.is_blank() && own.yaccs_move() != merged.yaccs_move() {
                    found.push(Difference { core, copy, token });
                }
            }
        }
        found
    }
}

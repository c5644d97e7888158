//! Groups the conflicts that one change to the grammar could mend.

use rustc_hash::FxHashMap;

use super::{Conflict, Scene};
use crate::grammar::{RuleId, TokenId};

/// What one change to the grammar could mend.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    /// This token's level is missing, or has no associativity.
    Token(TokenId),
    /// The term at this place has no token to take a level from, or ends where another does.
    Term((usize, usize)),
}

impl Scene<'_> {
    fn causes(&self, conflict: &Conflict) -> Vec<Cause> {
        let term = |rule: RuleId| Cause::Term(self.grammar.rules[rule].site.key());
        if let Some(rival) = conflict.rival {
            return vec![term(conflict.reduction), term(rival)];
        }
        let mut causes = Vec::new();
        if self.grammar.rules[conflict.reduction].level.is_none() {
            causes.push(
                self.grammar
                    .last_token(conflict.reduction)
                    .map_or(term(conflict.reduction), Cause::Token),
            );
        }
        if causes.is_empty() || self.grammar.tokens[conflict.token].level.is_none() {
            causes.push(Cause::Token(conflict.token));
        }
        causes
    }

    /// Conflicts that are linked by their causes.
    pub(super) fn group(&self, conflicts: &[Conflict]) -> Vec<Vec<Conflict>> {
        let mut links: FxHashMap<Cause, Cause> = FxHashMap::default();
        let root = |links: &FxHashMap<_, _>, cause| {
            std::iter::successors(Some(cause), |it| links.get(it).copied()).last()
        };
        for conflict in conflicts {
            if let [first, second] = self.causes(conflict)[..]
                && let (Some(first), Some(second)) = (root(&links, first), root(&links, second))
                && first != second
            {
                links.insert(second, first);
            }
        }
        let mut places = crate::index::Interner::default();
        let mut groups = Vec::new();
        for &conflict in conflicts {
            let place = places.number(root(&links, self.causes(&conflict)[0]));
            groups.resize_with(groups.len().max(place + 1), Vec::new);
            groups[place].push(conflict);
        }
        groups
    }
}

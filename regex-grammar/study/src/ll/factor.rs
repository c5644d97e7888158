//! Factors out the prefixes that terms have in common.
//!
//! ```text
//! A → x y | x z
//! A → x A';   A' → y | z
//! ```

use regex_grammar_generator::grammar::{EquationId, Symbol};
use regex_grammar_generator::index::Id;
use rustc_hash::FxHashMap;

use super::draft::{Draft, Term, TooLarge};

/// Each new name is compared with all the others.
const MAX_EQUATIONS: usize = 5_000;

/// Gives the equations that had such terms, without those that it made itself.
pub fn factor(draft: &mut Draft) -> Result<Vec<EquationId>, TooLarge> {
    let (given, mut factored, mut index) = (draft.terms.len(), Vec::new(), 0);
    while index < draft.terms.len() {
        let id = EquationId::new(index);
        let groups = by_first_symbol(std::mem::take(&mut draft.terms[id]));
        factored.extend((index < given && groups.iter().any(|it| it.len() > 1)).then_some(id));
        for group in groups {
            let mut prefix = group[0].clone();
            if group.len() > 1 {
                let is_shared = |&at: &usize| group.iter().all(|it| it.get(at) == prefix.get(at));
                prefix.truncate((0..prefix.len()).take_while(is_shared).count());
                let rest = draft.split(id);
                draft.terms[rest] =
                    group.iter().map(|term| term[prefix.len()..].to_vec()).collect();
                draft.terms[rest].sort_by_key(Vec::is_empty);
                prefix.push(Symbol::Equation(rest));
            }
            draft.terms[id].push(prefix);
        }
        if draft.terms.len() > given + MAX_EQUATIONS {
            return Err(TooLarge);
        }
        index += 1;
    }
    Ok(factored)
}

fn by_first_symbol(terms: Vec<Term>) -> Vec<Vec<Term>> {
    let (mut places, mut groups) = (FxHashMap::default(), Vec::<Vec<Term>>::new());
    for term in terms {
        let place = *places.entry(term.first().copied()).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(term);
    }
    groups
}

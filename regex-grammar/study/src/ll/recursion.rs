//! Removes left recursion, by Paull's algorithm. Only equations that begin with each other are
//! substituted, so the rest of the grammar stays as it was written.
//!
//! ```text
//! A → A x | y
//! A → y A';   A' → x A' | ε
//! ```

use regex_grammar_generator::grammar::{EquationId, Symbol};

use super::draft::{Draft, Term, TooLarge, distinct};

/// Gives the equations that were left-recursive. No recursion may hide behind what can be empty.
pub fn remove_left_recursion(draft: &mut Draft) -> Result<Vec<EquationId>, TooLarge> {
    let head = |term: &Term| term.first()?.equation();
    let knots = draft.knots(head);
    let recursive: Vec<_> = knots.ids().filter(|&id| knots[id].is_some()).collect();
    for (index, &id) in recursive.iter().enumerate() {
        for &earlier in recursive[..index].iter().filter(|&&it| knots[it] == knots[id]) {
            let mut terms = Vec::new();
            for term in std::mem::take(&mut draft.terms[id]) {
                if head(&term) != Some(earlier) {
                    terms.push(term);
                    continue;
                }
                for beginning in draft.terms[earlier].clone() {
                    terms.push(draft.join(&beginning, &term[1..])?);
                }
            }
            draft.terms[id] = distinct(terms);
        }
        if draft.terms[id].iter().any(|term| head(term) == Some(id)) {
            let tail = draft.split(id);
            for term in std::mem::take(&mut draft.terms[id]) {
                let (owner, kept) =
                    if head(&term) == Some(id) { (tail, &term[1..]) } else { (id, &term[..]) };
                let term = draft.join(kept, &[Symbol::Equation(tail)])?;
                draft.terms[owner].push(term);
            }
            draft.terms[tail].push(Vec::new());
        }
    }
    Ok(recursive)
}

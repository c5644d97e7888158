//! Removes empty rules and cycles, behind which left recursion can hide.
//!
//! ```text
//! A → B A c | d;   B → b | ε
//! A → B A c | A c | d;   B → b
//! ```

use regex_grammar_generator::grammar::analysis::Analysis;
use regex_grammar_generator::grammar::{EquationId, EquationKind, Symbol};
use regex_grammar_generator::index::IdVec;

use super::draft::{Draft, Term, TooLarge, distinct};

pub fn make_proper(draft: &mut Draft, analysis: &Analysis) -> Result<(), TooLarge> {
    for id in draft.terms.ids() {
        if draft.grammar.equations[id].kind == EquationKind::Accept {
            continue;
        }
        let mut solid = Vec::new();
        for term in std::mem::take(&mut draft.terms[id]) {
            solid
                .extend(omissions(draft, analysis, &term)?.into_iter().filter(|it| !it.is_empty()));
        }
        draft.terms[id] = distinct(solid);
    }
    drop_barren(draft);
    merge_cycles(draft);
    // The empty sentence gets a start of its own, which nothing leads back to.
    for (index, entry) in draft.grammar.entries.clone().into_iter().enumerate() {
        if analysis.is_nullable(Symbol::Equation(entry.equation)) {
            let start = draft.split(entry.equation);
            draft.terms[start] = vec![vec![Symbol::Equation(entry.equation)], Vec::new()];
            draft.terms[entry.accept][0][0] = Symbol::Equation(start);
            draft.grammar.entries[index].equation = start;
        }
    }
    Ok(())
}

/// `term` with and without each symbol that can be empty.
fn omissions(draft: &mut Draft, analysis: &Analysis, term: &Term) -> Result<Vec<Term>, TooLarge> {
    let mut ways = vec![Vec::new()];
    for &symbol in term {
        let mut longer = Vec::new();
        for way in ways {
            longer.push(draft.join(&way, &[symbol])?);
            longer.extend(analysis.is_nullable(symbol).then_some(way));
        }
        ways = distinct(longer);
    }
    Ok(ways)
}

/// What derived only the empty word now derives nothing.
fn drop_barren(draft: &mut Draft) {
    let mut derives = draft.terms.map(|_| false);
    let is_ready = |derives: &IdVec<EquationId, bool>, term: &Term| {
        term.iter().filter_map(|it| it.equation()).all(|it| derives[it])
    };
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (id, terms) in draft.terms.pairs().rev() {
            if !derives[id] && terms.iter().any(|term| is_ready(&derives, term)) {
                (derives[id], has_grown) = (true, true);
            }
        }
    }
    for id in draft.terms.ids() {
        if draft.grammar.equations[id].kind != EquationKind::Accept {
            draft.terms[id].retain(|term| is_ready(&derives, term));
        }
    }
}

/// Equations that derive each other have the same words. The first takes all their terms.
fn merge_cycles(draft: &mut Draft) {
    let alone = |term: &Term| term.first().filter(|_| term.len() == 1)?.equation();
    let knots = draft.knots(alone);
    for (id, &first) in knots.pairs() {
        let Some(first) = first else { continue };
        let mut terms = std::mem::take(&mut draft.terms[id]);
        terms.retain(|term| alone(term).is_none_or(|other| knots[other] != Some(first)));
        draft.terms[first] =
            distinct(std::mem::take(&mut draft.terms[first]).into_iter().chain(terms));
        if id != first {
            draft.terms[id] = vec![vec![Symbol::Equation(first)]];
        }
    }
}

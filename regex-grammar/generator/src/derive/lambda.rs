//! Stage 4: a state that reads no input is folded into the terms that lead to it, as in a finite
//! automaton, and equal states merge.
//!
//! ```text
//! Q0 = u Q1 + x Q5;   Q1 = p1 Q0;   Q5 = y1 Q10
//! Q0 = u p1 Q0 + x y1 Q10
//! ```

use crate::derive::machine::{Machine, StackSymbolId, State, StateId, Step, Term};
use crate::index::IdVec;

/// A longer term would be copied into too many states, and a loop that reads nothing would grow
/// for ever.
const MAX_STEPS: usize = 12;

pub fn lambda(mut machine: Machine) -> Machine {
    // Merged rows can leave a state with nothing to decide, so one round may not be enough.
    loop {
        let mut onward = machine.states.map(Onward::of);
        for id in machine.states.ids() {
            let state = &mut machine.states[id];
            let terms = state.rows.iter_mut().flat_map(|row| row.moves.terms_mut());
            if terms.fold(false, |has_grown, term| fold(&onward, term) | has_grown) {
                onward[id] = Onward::of(state);
            }
        }
        if !machine.minimize() {
            machine.name_apart();
            return machine;
        }
    }
}

/// The terms that a state takes without a look at the input.
enum Onward {
    Always(Term),
    /// In the order of the tops, each with the place of its term.
    Under(Vec<(StackSymbolId, usize)>, Vec<Term>),
}

impl Onward {
    fn of(state: &State) -> Self {
        let (mut tops, mut terms) = (Vec::new(), Vec::new());
        for row in &state.rows {
            let Some(term) = row.moves.unconditional() else { continue };
            if state.rows.len() == 1 {
                return Self::Always(term.clone());
            }
            tops.extend(row.tops.iter().map(|&top| (top, terms.len())));
            terms.push(term.clone());
        }
        tops.sort_unstable();
        Self::Under(tops, terms)
    }

    fn after(&self, term: &Term) -> Option<&Term> {
        match self {
            Self::Always(rest) => Some(rest),
            Self::Under(tops, _) if tops.is_empty() => None,
            Self::Under(tops, terms) => {
                let index = tops.binary_search_by_key(&known_top(term)?, |it| it.0).ok()?;
                Some(&terms[tops[index].1])
            }
        }
    }
}

/// Says whether `term` has grown.
fn fold(onward: &IdVec<StateId, Onward>, term: &mut Term) -> bool {
    let length = term.steps.len();
    while let Some(rest) = onward[term.next].after(term)
        && term.steps.len() + rest.steps.len() <= MAX_STEPS
    {
        term.steps.extend_from_slice(&rest.steps);
        term.next = rest.next;
    }
    term.steps.len() > length
}

/// The top of the stack after `term`, if the term pushed it.
fn known_top(term: &Term) -> Option<StackSymbolId> {
    let mut pushed = Vec::new();
    for &step in &term.steps {
        match step {
            Step::Shift(_) => {}
            Step::Push(symbol) => pushed.push(symbol),
            Step::Reduce { pops, .. } => pushed.truncate(pushed.len().saturating_sub(pops)),
        }
    }
    pushed.pop()
}

//! Stage 4: a state that reads no input is folded into the terms that lead to it, as in a finite
//! automaton, and equal states merge.
//!
//! ```text
//! Q0 = u Q1 + x Q5;   Q1 = p1 Q0;   Q5 = y1 Q10
//! Q0 = u p1 Q0 + x y1 Q10
//! ```

use crate::derive::machine::{Machine, StackSymbolId, Step, Term};

/// A longer term would be copied into too many states, and a loop that reads nothing would grow
/// for ever.
const MAX_STEPS: usize = 12;

pub fn lambda(mut machine: Machine) -> Machine {
    // Merged rows can leave a state with nothing to decide, so one round may not be enough.
    loop {
        for state in machine.states.ids() {
            let mut rows = machine.states[state].rows.clone();
            rows.iter_mut()
                .flat_map(|row| row.moves.terms_mut())
                .for_each(|term| fold(&machine, term));
            machine.states[state].rows = rows;
        }
        if !machine.minimize() {
            machine.name_apart();
            return machine;
        }
    }
}

fn fold(machine: &Machine, term: &mut Term) {
    while let Some(row) = machine.states[term.next].row(known_top(term))
        && let Some(rest) = row.moves.unconditional()
        && term.steps.len() + rest.steps.len() <= MAX_STEPS
    {
        term.steps.extend(&rest.steps);
        term.next = rest.next;
    }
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

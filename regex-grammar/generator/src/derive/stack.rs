//! Stage 2: each use of an equation becomes a push `p_n`, and the equation's end a sum of pops
//! `q_n`, where `p_n q_m` is 1 if `n = m` and 0 otherwise.
//!
//! ```text
//! Q4 = E Q5;    Q6 = 1
//! Q4 = p1 Q0;   Q6 = q0 + q1 Q5
//! ```

use crate::derive::system::{Call, Step, System};
use crate::grammar::{EquationKind, Grammar};

pub fn stack(grammar: &Grammar, linear: &System) -> System {
    let mut uses = Vec::new();
    for (from, state) in linear.states.pairs() {
        for (term, &(step, to)) in state.terms.iter().enumerate() {
            // A mid-term action has nothing to come back from.
            if let Step::Use(equation) = step
                && grammar.equations[equation].kind != EquationKind::Marker
            {
                uses.push((Call { equation, from, to }, term));
            }
        }
    }
    // The bottom symbols come first, and those that the next stage removes last.
    uses.sort_by_key(|(call, _)| {
        let caller = &grammar.equations[linear.states[call.from].equation];
        (caller.kind != EquationKind::Accept, call.from == linear.bounds(call.equation).start)
    });

    let mut system = linear.clone();
    for (call, term) in uses {
        let id = system.calls.push(call);
        let callee = system.bounds(call.equation);
        system.states[call.from].terms[term] = (Step::Push(id), callee.start);
        system.states[callee.end].terms.push((Step::Pop(id), call.to));
    }
    system
}

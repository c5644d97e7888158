//! Stage 3: left recursion loses its stack symbol. It could be pushed any number of times before a
//! token is read, so it can always be popped.
//!
//! ```text
//! Q0 = x Q1 + p2 Q0;   Q6 = q0 + q2 Q2
//! Q0 = x Q1;           Q6 = q0 + Q2
//! ```

use crate::derive::system::{Step, System};

pub fn left(stack: &System) -> System {
    let mut system = stack.clone();
    for (id, call) in stack.calls.pairs() {
        let callee = stack.bounds(call.equation);
        if call.from == callee.start {
            system.states[callee.start].terms.retain(|(step, _)| *step != Step::Push(id));
            let returns = system.states[callee.end].terms.iter_mut();
            returns
                .filter(|(step, _)| *step == Step::Pop(id))
                .for_each(|(step, _)| *step = Step::Free);
        }
    }
    system
}

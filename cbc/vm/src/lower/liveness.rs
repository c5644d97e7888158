//! Which of a function's parameters and autos may yet be used, after each of its operators.

use c_bc_bytecode::{Body, Definition, Exit, Label, Op, Type, VariableId};

use super::Lowerer;
use super::stack::Entry;

/// A bit for each of the first few locals, and one that says that a call may yet be made.
type Uses = u32;

const CALLS: Uses = 1 << (Uses::BITS - 1);

#[derive(Default)]
pub(super) struct Liveness {
    /// The locals that are followed, by their bits.
    variables: Vec<VariableId>,
    /// By the position of the operator.
    after: Vec<Uses>,
}

impl Liveness {
    pub fn of(definition: &Definition) -> Self {
        let body = &definition.body;
        let calls = |(op, _): &(Op, _)| matches!(op, Op::Call { .. });
        // Where a visit goes back to is not followed.
        if !body.ops.iter().any(calls) || body.strings.iter().any(|it| it.exit == Exit::Back) {
            return Self::default();
        }
        let locals = definition.parameters().iter().chain(definition.autos());
        let numbers =
            locals.filter(|it| matches!(it.ty, Type::NUMBER | Type::WORD)).map(|it| it.variable);
        let mut liveness = Self {
            variables: numbers.take(CALLS.ilog2() as usize).collect(),
            after: vec![0; body.ops.len()],
        };
        for (string, mut uses) in body.strings.iter().zip(liveness.after_strings(body)) {
            for position in string.ops.clone().rev() {
                liveness.after[position] = uses;
                uses |= liveness.uses(&body.ops[position].0);
            }
        }
        liveness
    }

    fn bit(&self, variable: VariableId) -> Option<Uses> {
        self.variables.iter().position(|&it| it == variable).map(|position| 1 << position)
    }

    fn uses(&self, op: &Op) -> Uses {
        match op {
            Op::Address(used) => self.bit(used.variable).unwrap_or(0),
            Op::Call { .. } | Op::CallPointer { .. } => CALLS,
            _ => 0,
        }
    }

    /// A string is taken up again only when it gains a bit, so this takes linear time.
    fn after_strings(&self, body: &Body) -> Vec<Uses> {
        let mut sources = vec![Vec::new(); body.strings.len()];
        for &label in &body.order {
            body.successors(label).for_each(|next| sources[next.index()].push(label));
        }
        let within = |label: Label| {
            body.ops[body.strings[label.index()].ops.clone()]
                .iter()
                .fold(0, |uses, (op, _)| uses | self.uses(op))
        };
        let mut waiting = Vec::from_iter(body.order.iter().map(|&label| (label, within(label))));
        let mut after = vec![0; body.strings.len()];
        while let Some((label, uses)) = waiting.pop() {
            for &source in &sources[label.index()] {
                if uses & !after[source.index()] != 0 {
                    after[source.index()] |= uses;
                    waiting.push((source, uses));
                }
            }
        }
        after
    }
}

impl Lowerer<'_> {
    /// Whether `variable` is a local of this function that nothing uses after the current operator.
    pub(super) fn is_spent(&mut self, variable: VariableId) -> bool {
        /// How many waiting entries are worth searching.
        const FEW: usize = 16;

        let Some(bit) = self.liveness.bit(variable) else { return false };
        let uses = self.liveness.after[self.position - 1];
        let may_call = uses & CALLS != 0 || self.linker.has_computed;
        let is_target =
            |entry: &Entry| matches!(entry, Entry::Variable(used) if used.variable == variable);
        // While a thread waits in the callee, a function may be defined that uses it.
        let callee_may_use =
            self.linker.has_threads || may_call && self.linker.is_used_freely(variable);
        uses & bit == 0
            && !callee_may_use
            && self.depth() <= FEW
            && !self.stack.entries.iter().any(is_target)
            && !self.watches(variable)
    }
}

//! The instructions that use the dump. Each is declined if that has no room.

use c_bc_bytecode::FunctionId;
use c_bc_number::{Base, Decimal};

use super::core::{Core, Step, or_decline};
use super::elements::find;
use super::moves;
use crate::dump::{Frame, Saved};
use crate::instruction::{Address, Move};
use crate::routine::Routine;
use crate::slot::{NumberSlot, ValueSlot};
use crate::value::Value;

impl Core<'_> {
    #[inline(always)]
    pub(super) fn save(&mut self, operands: &Move) -> Step {
        if let Some(integer) = self.integer(operands.from)
            && let stack = &mut self.dump.numbers
            && stack.len() < stack.capacity()
        {
            stack.push(Saved { content: Decimal::from_i64(integer), slot: operands.to });
            return Ok(());
        }
        or_decline(moves::save_any(&mut self.dump.numbers, self.numbers.all(), operands))
    }

    #[inline(always)]
    pub(super) fn bind(&mut self, binding: &Move) -> Step {
        self.pass([*binding], 1)
    }

    /// Makes all the `moves` at once, having put the targets of the first `saved` on the dump.
    #[inline(always)]
    fn pass<const COUNT: usize>(&mut self, moves: [Move; COUNT], saved: usize) -> Step {
        if self.pass_integers(moves, saved).is_some() {
            return Ok(());
        }
        // A copy made here is put in memory only here.
        let moves = moves.map(|Move { to, from }| Move { to, from });
        or_decline(moves::pass_any(&mut self.dump.numbers, self.numbers.all(), moves, saved))
    }

    #[inline(always)]
    pub(super) fn pass_and_call<const COUNT: usize>(&mut self, saved: u8) -> Step {
        let (arguments, function, bound) = self.arguments::<COUNT>();
        self.pass(arguments, saved.into())?;
        for _ in 0..=COUNT {
            self.advance();
        }
        self.call(function, bound)
    }

    #[inline(always)]
    pub(super) fn save_value(&mut self, operands: Move<ValueSlot>, binds: bool) -> Step {
        has_room(&self.dump.values)?;
        moves::save_value(&mut self.dump.values, self.values, operands, binds);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn hold_row(&mut self, slot: ValueSlot) -> Step {
        has_room(&self.dump.arrays)?;
        let Value::Array(row) = self.values[slot] else { return or_decline(None) };
        or_decline(self.heap.hold(row))?;
        self.dump.arrays.push(row);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn call(&mut self, function: FunctionId, bound: u32) -> Step {
        let entry = self.ready(function)?.entry;
        self.enter(function, bound, entry)
    }

    #[inline(always)]
    pub(super) fn call_pointer(&mut self, slot: ValueSlot) -> Step {
        let Value::Function(closure) = &self.values[slot] else { return or_decline(None) };
        let function = closure.function;
        if closure.captures.is_some() {
            moves::copy_value(self.values, Move { to: ValueSlot::CALLEE, from: slot });
        }
        let entry = self.ready(function)?.open_entry;
        self.enter(function, 0, entry)
    }

    #[inline(always)]
    pub(super) fn compute_element(&mut self, array: ValueSlot, index: NumberSlot) -> Step {
        let index = self.integer(index);
        let (array, index) = find(self.heap, &self.values[array], index)?;
        let rule = or_decline(array.rule.as_deref())?;
        let function = rule.function;
        let entry =
            or_decline(code_of(self.parts.functions, function, self.parts.ibase))?.open_entry;
        has_room(&self.dump.frames)?;
        moves::pass_subscripts(&rule.subscripts, index, self.parts.temporaries, self.numbers.all());
        self.enter(function, 0, entry)
    }

    /// The code of `function`, if it can be called at once.
    #[inline(always)]
    fn ready(&self, function: FunctionId) -> Step<&Routine> {
        has_room(&self.dump.frames)?;
        or_decline(code_of(self.parts.functions, function, self.parts.ibase))
    }

    #[inline(always)]
    fn enter(&mut self, function: FunctionId, bound: u32, entry: Address) -> Step {
        let height = self.dump.numbers.len() as u32 - bound;
        let frame = Frame { function, call: self.address(), ibase: self.parts.ibase, height };
        if self.dump.frames.len() < self.dump.frames.capacity() {
            self.dump.frames.push(frame);
        }
        self.go_to(entry);
        self.poll()
    }

    #[inline(always)]
    pub(super) fn restore(&mut self, count: usize) {
        self.restore_to(self.dump.numbers.len() - count);
    }

    #[inline(always)]
    pub(super) fn give_back(&mut self, from: NumberSlot) -> Step {
        or_decline((self.dump.frames.len() > self.dump.disturbed).then_some(()))?;
        let Frame { call, height, .. } = or_decline(self.dump.frames.pop())?;
        self.copy(NumberSlot::RESULT, from);
        self.restore_to(height as usize);
        self.go_to(call.following());
        Ok(())
    }
}

/// The code of `function`, if its constants are those of `ibase`.
#[inline(always)]
fn code_of(functions: &[Routine], function: FunctionId, ibase: Base) -> Option<&Routine> {
    functions.get(function.index()).filter(|routine| routine.base == Some(ibase))
}

#[inline(always)]
fn has_room<T>(stack: &Vec<T>) -> Step {
    or_decline((stack.len() != stack.capacity()).then_some(()))
}

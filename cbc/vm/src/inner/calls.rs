//! The instructions that use the dump. Each is declined if that has no room.

use c_bc_bytecode::FunctionId;

use super::core::{Core, Step, or_decline};
use super::moves;
use crate::dump::{Frame, Saved};
use crate::instruction::{Address, Move};
use crate::routine::Routine;
use crate::slot::{NumberSlot, ValueSlot};
use crate::value::Value;

impl Core<'_> {
    #[inline(always)]
    pub(super) fn save(&mut self, operands: &Move) -> Step {
        has_room(&self.dump.numbers)?;
        let content = self.number(operands.from).clone();
        self.dump.numbers.push(Saved { content, slot: operands.to });
        Ok(())
    }

    #[inline(always)]
    pub(super) fn bind(&mut self, binding: &Move) -> Step {
        has_room(&self.dump.numbers)?;
        let Move { to: slot, from } = *binding;
        if let Some(new) = self.number(from).inline()
            && let Some(old) = self.number(slot).inline()
        {
            self.number(slot).set_inline(new);
            self.dump.numbers.push(Saved { content: old.into(), slot });
        } else {
            moves::bind_large(&mut self.dump.numbers, self.numbers.all(), *binding);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn save_value(&mut self, operands: Move<ValueSlot>, binds: bool) -> Step {
        has_room(&self.dump.values)?;
        moves::save_value(&mut self.dump.values, self.parts.values, operands, binds);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn hold_row(&mut self, slot: ValueSlot) -> Step {
        has_room(&self.dump.arrays)?;
        let Value::Array(row) = self.parts.values[slot] else { return or_decline(None) };
        or_decline(self.parts.heap.hold(row))?;
        self.dump.arrays.push(row);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn call(&mut self, function: FunctionId) -> Step {
        self.enter(function, |routine| routine.entry)
    }

    #[inline(always)]
    pub(super) fn call_pointer(&mut self, slot: ValueSlot) -> Step {
        let Value::Function(closure) = &self.parts.values[slot] else { return or_decline(None) };
        let function = closure.function;
        if closure.captures.is_some() {
            moves::copy_value(self.parts.values, Move { to: ValueSlot::CALLEE, from: slot });
        }
        self.enter(function, |routine| routine.open_entry)
    }

    #[inline(always)]
    fn enter(&mut self, function: FunctionId, entry: impl Fn(&Routine) -> Address) -> Step {
        let (routine, ibase) = (&self.parts.functions[function.index()], self.parts.ibase);
        or_decline((routine.base == Some(ibase)).then_some(()))?;
        has_room(&self.dump.frames)?;
        let frame = Frame { function, call: self.address(), ibase };
        self.dump.frames.push(frame);
        self.go_to(entry(routine));
        self.poll()
    }

    #[inline(always)]
    pub(super) fn restore(&mut self, count: u32) {
        for _ in 0..count {
            moves::restore(&mut self.dump.numbers, self.numbers.all());
        }
    }

    #[inline(always)]
    pub(super) fn give_back(&mut self, from: NumberSlot, bound: u32) -> Step {
        or_decline((self.dump.frames.len() > self.dump.disturbed).then_some(()))?;
        let frame = or_decline(self.dump.frames.pop())?;
        self.copy(NumberSlot::RESULT, from);
        self.restore(bound);
        self.go_to(frame.call.following());
        Ok(())
    }
}

#[inline(always)]
fn has_room<T>(stack: &Vec<T>) -> Step {
    or_decline((stack.len() != stack.capacity()).then_some(()))
}

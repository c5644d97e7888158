//! What the inner loop works on, and its unchecked access to that.
//!
//! The unchecked methods are sound because of how this module's siblings use them. Each slot and
//! target that they pass comes from an instruction that [`Core::instruction`] has given, or from
//! the dump, which has its slots from such instructions and outlives no bank. And they
//! never advance from a barrier. Nothing outside the inner loop can name [`Core`].
#![allow(unsafe_code)]

use std::hint::{black_box, cold_path, unreachable_unchecked};
use std::mem;
use std::sync::atomic::{AtomicBool, Ordering};

use c_bc_bytecode::FunctionId;
use c_bc_number::{Base, Decimal, Error, Scale};

use crate::arithmetic::{Arithmetic, Stop};
use crate::bindings::Bindings;
use crate::code::{Cursor, Operands};
use crate::dump::{Dump, Saved};
use crate::heap::Heap;
use crate::instruction::{Address, Instruction, Move};
use crate::routine::Routine;
use crate::slot::{Home, NumberSlot};
use crate::value::{Message, Value};

/// The outcome of an instruction, or of a part of one.
pub(super) type Step<T = ()> = Result<T, Stop>;

/// The parts of the state that only some instructions use.
pub(super) struct Parts<'a> {
    pub functions: &'a [Routine],
    pub bindings: &'a Bindings,
    pub temporaries: &'a [Home],
    pub mail: &'a mut Message,
    /// What [`in_use`](crate::account::in_use) may come to.
    pub allowance: usize,
    pub ibase: Base,
    pub interrupt: &'a AtomicBool,
}

pub(super) struct Core<'a> {
    cursor: Cursor<'a>,
    pub numbers: Operands<'a>,
    pub values: &'a mut [Value],
    pub heap: &'a mut Heap,
    pub dump: &'a mut Dump,
    pub arithmetic: &'a mut Arithmetic<'a>,
    pub parts: &'a mut Parts<'a>,
    /// A copy of the context's, which every quotient needs.
    pub scale: Scale,
    interrupt: &'a AtomicBool,
}

impl<'a> Core<'a> {
    #[inline(always)]
    pub fn new(
        start: Address,
        numbers: &'a mut [Decimal],
        values: &'a mut [Value],
        heap: &'a mut Heap,
        dump: &'a mut Dump,
        arithmetic: &'a mut Arithmetic<'a>,
        parts: &'a mut Parts<'a>,
    ) -> Self {
        let (cursor, numbers) = arithmetic.code.open(start, numbers);
        Self {
            cursor,
            numbers,
            values,
            heap,
            dump,
            scale: arithmetic.context.scale(),
            arithmetic,
            interrupt: parts.interrupt,
            parts,
        }
    }

    #[inline(always)]
    pub fn instruction(&self) -> &'a Instruction {
        self.cursor.get()
    }

    #[inline(always)]
    pub fn address(&self) -> Address {
        self.cursor.address()
    }

    #[inline(always)]
    pub fn number(&mut self, slot: NumberSlot) -> &mut Decimal {
        number(&mut self.numbers, slot)
    }

    /// The number in `slot`, if it is a small integer.
    #[inline(always)]
    pub fn integer(&mut self, slot: NumberSlot) -> Option<i64> {
        self.number(slot).as_i64()
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        // SAFETY: `run` does not advance from the arm of a barrier, and no pair begins with one.
        unsafe { self.cursor.advance() }
    }

    /// Goes on to the second of a fused pair, without a dispatch.
    #[inline(always)]
    pub fn second(&mut self) -> &'a Instruction {
        self.advance();
        self.instruction()
    }

    /// The rest of an instruction that passes `COUNT` arguments: these, and the function that it
    /// calls with what that has bound.
    #[inline(always)]
    pub fn arguments<const COUNT: usize>(&self) -> ([Move; COUNT], FunctionId, u32) {
        let mut moves = [Move { to: NumberSlot::ZERO, from: NumberSlot::ZERO }; COUNT];
        // SAFETY: it is asked only at such an instruction, and sealing has checked that so many
        // `Argument`s follow that, and then a `Call`.
        unsafe {
            for (distance, argument) in (1..).zip(&mut moves) {
                let &Instruction::Argument(found) = self.cursor.ahead(distance) else {
                    unreachable_unchecked()
                };
                *argument = found;
            }
            let &Instruction::Call { function, bound } = self.cursor.ahead(COUNT + 1) else {
                unreachable_unchecked()
            };
            (moves, function, bound)
        }
    }

    /// Goes to the target of the current instruction.
    #[inline(always)]
    pub fn jump(&mut self, target: Address) -> Step {
        self.poll()?;
        // SAFETY: the target is that of an instruction that the cursor has yielded.
        unsafe { self.cursor.jump(target) };
        Ok(())
    }

    #[inline(always)]
    pub fn go_to(&mut self, address: Address) {
        self.cursor.go_to(address);
    }

    /// If all are between small integers, makes the `moves` at once, having put the targets of the
    /// first `saved` on the dump. That must have room for them all.
    #[inline(always)]
    pub fn pass_integers<const COUNT: usize>(
        &mut self,
        moves: [Move; COUNT],
        saved: usize,
    ) -> Option<()> {
        let (stack, mut new) = (&mut self.dump.numbers, [0; COUNT]);
        let (height, room) = (stack.len(), stack.spare_capacity_mut().first_chunk_mut::<COUNT>()?);
        for position in 0..COUNT {
            let Move { to: slot, from } = moves[position];
            new[position] = number(&mut self.numbers, from).as_i64()?;
            let content = Decimal::from_i64(number(&mut self.numbers, slot).as_i64()?);
            room[position].write(Saved { content, slot });
        }
        // SAFETY: `COUNT` further elements lie within the capacity and have just been written.
        unsafe { stack.set_len(height + saved.min(COUNT)) };
        for position in 0..COUNT {
            // It is a small integer, so there is nothing to free.
            mem::forget(mem::replace(
                self.number(moves[position].to),
                Decimal::from_i64(new[position]),
            ));
        }
        Some(())
    }

    /// Puts back in their slots the numbers that the dump has above `height`.
    #[inline(always)]
    pub fn restore_to(&mut self, height: usize) {
        let Some(above) = self.dump.numbers.get_mut(height..) else { return };
        for Saved { content, slot } in above.iter_mut().rev() {
            let target = number(&mut self.numbers, *slot);
            match content.as_i64() {
                Some(integer) => target.set_i64(integer),
                None => take_into(target, content),
            }
        }
        // SAFETY: it is no longer than it was. What is left above owns no memory, so nothing leaks.
        unsafe { self.dump.numbers.set_len(height) };
    }

    /// Every loop and every recursion passes through here.
    #[inline(always)]
    pub fn poll(&self) -> Step {
        if self.interrupt.load(Ordering::Relaxed) {
            cold_path();
            return Err(Stop::Failed(Error::Interrupted));
        }
        Ok(())
    }
}

/// [`Core::number`], for when another part of the core is borrowed.
#[inline(always)]
pub(super) fn number<'a>(numbers: &'a mut Operands<'_>, slot: NumberSlot) -> &'a mut Decimal {
    // SAFETY: the slot is from an instruction of the cursor that was opened with these numbers.
    unsafe { numbers.get(slot) }
}

/// Leaves the instruction to `outer` unless there is a `value`.
#[inline(always)]
pub(super) fn or_decline<T>(value: Option<T>) -> Step<T> {
    match value {
        Some(value) => Ok(value),
        None => Err(declined()),
    }
}

/// As a constant, this would be loaded before every test that may need it, and hold a register.
#[cold]
#[inline(never)]
pub(super) fn declined() -> Stop {
    black_box(Stop::Declined)
}

#[cold]
pub(super) fn unfused() -> ! {
    unreachable!("an instruction of several words is followed by the rest of them")
}

#[cold]
#[inline(never)]
fn take_into(target: &mut Decimal, source: &mut Decimal) {
    *target = mem::take(source);
}

//! What the inner loop works on, and its unchecked access to that.
//!
//! The unchecked methods are sound because of how this module's siblings use them. Each slot and
//! target that they pass comes from an instruction that [`Core::instruction`] has given, and they
//! never advance from a barrier. Nothing outside the inner loop can name [`Core`].
#![allow(unsafe_code)]

use std::hint::cold_path;
use std::sync::atomic::{AtomicBool, Ordering};

use c_bc_number::{Base, Decimal, Error};

use crate::arithmetic::{Arithmetic, Stop};
use crate::bindings::Bindings;
use crate::code::{Code, Cursor, Operands};
use crate::dump::Dump;
use crate::heap::Heap;
use crate::instruction::{Address, Instruction};
use crate::routine::Routine;
use crate::slot::NumberSlot;
use crate::value::Value;

/// The outcome of an instruction, or of a part of one.
pub(super) type Step<T = ()> = Result<T, Stop>;

/// The parts of the state that only some instructions use.
pub(super) struct Parts<'a> {
    pub values: &'a mut [Value],
    pub heap: &'a mut Heap,
    pub functions: &'a [Routine],
    pub bindings: &'a Bindings,
    pub ibase: Base,
    pub interrupt: &'a AtomicBool,
}

pub(super) struct Core<'a> {
    cursor: Cursor<'a>,
    pub numbers: Operands<'a>,
    pub dump: &'a mut Dump,
    pub arithmetic: &'a mut Arithmetic<'a>,
    pub parts: Parts<'a>,
}

impl<'a> Core<'a> {
    #[inline(always)]
    pub fn new(
        code: &'a Code,
        start: Address,
        numbers: &'a mut [Decimal],
        dump: &'a mut Dump,
        arithmetic: &'a mut Arithmetic<'a>,
        parts: Parts<'a>,
    ) -> Self {
        let (cursor, numbers) = code.open(start, numbers);
        Self { cursor, numbers, dump, arithmetic, parts }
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
        // SAFETY: `step` returns from the arm of each barrier, and no pair begins with one.
        unsafe { self.cursor.advance() }
    }

    /// Goes on to the second of a fused pair, without a dispatch.
    #[inline(always)]
    pub fn second(&mut self) -> &'a Instruction {
        self.advance();
        self.instruction()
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

    /// Every loop and every recursion passes through here.
    #[inline(always)]
    pub fn poll(&self) -> Step {
        if self.parts.interrupt.load(Ordering::Relaxed) {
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
        None => {
            cold_path();
            Err(Stop::Declined)
        }
    }
}

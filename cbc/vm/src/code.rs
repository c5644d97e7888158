//! The store of instructions, and the inner loop's unchecked view of it.
//!
//! Checking each operand and each step against a bound takes a third of that loop's instructions
//! and a tenth to a fifth of its time. So the bounds are checked once, when a routine is sealed, and
//! [`Code::open`] then gives access without them. Only this and that loop are `unsafe`.
#![allow(unsafe_code)]

use c_bc_bytecode::Span;
use c_bc_number::Decimal;

use crate::general::General;
use crate::instruction::{Address, Instruction};
use crate::slot::NumberSlot;

/// The instructions of every function, then those of the current command.
#[derive(Default)]
pub(crate) struct Code {
    instructions: Vec<Instruction>,
    /// The source of each instruction.
    spans: Vec<Span>,
    /// Whether each works on words. That matters only once a result is not a small integer.
    on_words: Vec<bool>,
    general: Vec<General>,
    /// The instructions below this cannot be changed. They form routines that each end in an
    /// instruction that control cannot pass, and that hold their own jumps' targets.
    sealed: usize,
    /// Where the last of them begins.
    last_routine: usize,
    /// No sealed instruction names a number from this index on.
    slots: usize,
}

impl Code {
    /// The address of the next instruction.
    pub fn end(&self) -> Address {
        Address(self.instructions.len() as u32)
    }

    pub fn get(&self, at: Address) -> Instruction {
        self.instructions[at.index()]
    }

    pub fn span(&self, at: Address) -> Span {
        self.spans[at.index()]
    }

    #[inline]
    pub(crate) fn general(&self, index: u32) -> &General {
        &self.general[index as usize]
    }

    /// The instructions from `start` on, which must not be sealed.
    pub fn since(&mut self, start: Address) -> &mut [Instruction] {
        assert!(start.index() >= self.sealed);
        &mut self.instructions[start.index()..]
    }

    pub fn push(&mut self, instruction: Instruction, span: Span) {
        self.instructions.push(instruction);
        self.spans.push(span);
        self.on_words.push(false);
    }

    /// Takes back the last instruction, which is no general one and is not sealed.
    pub fn pop(&mut self) {
        assert!(self.instructions.len() > self.sealed);
        self.instructions.pop();
        self.spans.pop();
        self.on_words.pop();
    }

    pub fn push_on_words(&mut self, instruction: Instruction, span: Span) {
        self.push(instruction, span);
        self.on_words[self.instructions.len() - 1] = true;
    }

    /// Appends a copy of an instruction.
    pub fn repeat(&mut self, at: Address) {
        self.push(self.get(at), self.span(at));
        self.on_words[self.instructions.len() - 1] = self.is_on_words(at);
    }

    #[inline(always)]
    pub fn is_on_words(&self, at: Address) -> bool {
        self.on_words[at.index()]
    }

    pub fn push_general(&mut self, general: General, span: Span) {
        let instruction =
            if general.is_common() { Instruction::Common } else { Instruction::General };
        self.push(instruction(self.general.len() as u32), span);
        self.general.push(general);
    }

    /// Ends a routine, and lets it be run.
    pub fn seal(&mut self) {
        let routine = self.sealed..self.instructions.len();
        assert!(self.instructions.last().is_some_and(Instruction::is_barrier));
        for instruction in &mut self.instructions[routine.clone()] {
            assert!(
                instruction.target_mut().is_none_or(|target| routine.contains(&target.index()))
            );
            let slots = instruction.number_slots().map(NumberSlot::index);
            self.slots = slots.into_iter().fold(self.slots, |most, slot| most.max(slot + 1));
        }
        for at in routine.clone() {
            if let Some(count) = self.instructions[at].argument_count() {
                let (arguments, rest) = self.instructions[at + 1..].split_at(count);
                assert!(arguments.iter().all(|it| matches!(it, Instruction::Argument(_))));
                assert!(matches!(rest, [Instruction::Call { .. }, ..]));
            }
        }
        (self.last_routine, self.sealed) = (routine.start, routine.end);
    }

    /// Forgets the routine that was sealed last.
    pub(crate) fn pop_routine(&mut self) {
        let routine = &self.instructions[self.last_routine..];
        let general = routine.iter().filter_map(|instruction| match instruction {
            Instruction::General(index) | Instruction::Common(index) => Some(*index as usize),
            _ => None,
        });
        self.general.truncate(general.min().unwrap_or(usize::MAX));
        self.instructions.truncate(self.last_routine);
        self.spans.truncate(self.last_routine);
        self.on_words.truncate(self.last_routine);
        self.sealed = self.last_routine;
    }

    /// A cursor at `start`, and the numbers that its instructions work on.
    #[inline(always)]
    pub(crate) fn open<'a>(
        &'a self,
        start: Address,
        numbers: &'a mut [Decimal],
    ) -> (Cursor<'a>, Operands<'a>) {
        assert!(self.slots <= numbers.len());
        let sealed = &self.instructions[..self.sealed];
        let mut cursor = Cursor { sealed, at: sealed.as_ptr() };
        cursor.go_to(start);
        (cursor, Operands(numbers))
    }
}

/// A position in sealed code.
pub(crate) struct Cursor<'a> {
    sealed: &'a [Instruction],
    at: *const Instruction,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn get(&self) -> &'a Instruction {
        // SAFETY: every method that moves `at` keeps it at an element of `sealed`.
        unsafe { &*self.at }
    }

    /// # Safety
    ///
    /// So many instructions must follow the current one.
    #[inline(always)]
    pub unsafe fn ahead(&self, distance: usize) -> &'a Instruction {
        // SAFETY: the caller has said that it is an element of `sealed`.
        unsafe { &*self.at.add(distance) }
    }

    #[inline(always)]
    pub fn address(&self) -> Address {
        Address(((self.at.addr() - self.sealed.as_ptr().addr()) / size_of::<Instruction>()) as u32)
    }

    #[inline(always)]
    pub fn go_to(&mut self, address: Address) {
        assert!(address.index() < self.sealed.len());
        self.at = self.sealed.as_ptr().wrapping_add(address.index());
    }

    /// Moves to the following instruction.
    ///
    /// # Safety
    ///
    /// The current instruction must not be a barrier. One ends each routine, so another follows.
    #[inline(always)]
    pub unsafe fn advance(&mut self) {
        debug_assert!(!self.get().is_barrier());
        self.at = self.at.wrapping_add(1);
    }

    /// [`go_to`](Self::go_to) without the check.
    ///
    /// # Safety
    ///
    /// `target` must be that of an instruction from this cursor, which sealing has checked.
    #[inline(always)]
    pub unsafe fn jump(&mut self, target: Address) {
        debug_assert!(target.index() < self.sealed.len());
        self.at = self.sealed.as_ptr().wrapping_add(target.index());
    }
}

/// The bank of numbers, known to be long enough for all that its [`Cursor`] yields.
pub(crate) struct Operands<'a>(&'a mut [Decimal]);

impl Operands<'_> {
    /// The bank, with its checks.
    #[inline(always)]
    pub fn all(&mut self) -> &mut [Decimal] {
        self.0
    }

    /// # Safety
    ///
    /// `slot` must be named by an instruction from the cursor that was opened with this.
    #[inline(always)]
    pub unsafe fn get(&mut self, slot: NumberSlot) -> &mut Decimal {
        debug_assert!(slot.index() < self.0.len());
        // SAFETY: sealing has counted the slot in `Code::slots`, `open` has found the bank to be
        // that long, and a slot's offset is its index times the size of a number.
        unsafe { &mut *self.0.as_mut_ptr().byte_add(slot.offset()) }
    }
}

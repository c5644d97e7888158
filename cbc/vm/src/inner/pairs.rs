//! Fused pairs. Where the first gives no small integer, the second is left to run by itself.

use std::cmp::Ordering;
use std::hint::cold_path;

use super::core::{Core, Step, unfused};
use super::quick::{Operator, Product, Residue, Sum};
use crate::instruction::{Access, Binary, Instruction, Move};
use crate::slot::ValueSlot;

impl Core<'_> {
    #[inline(always)]
    pub(super) fn compute_twice<A: Operator, B: Operator>(&mut self, binary: &Binary) -> Step {
        let first = self.compute::<A>(binary)?;
        self.then_compute::<B>(first)
    }

    #[inline(always)]
    pub(super) fn multiply_add_and_reduce(&mut self, binary: &Binary) -> Step {
        let product @ Some(_) = self.compute::<Product>(binary)? else { return Ok(()) };
        let Instruction::AddRemainder(binary) = self.second() else { unfused() };
        let sum = self.compute_from::<Sum>(product, binary)?;
        self.then_compute::<Residue>(sum)
    }

    #[inline(always)]
    pub(super) fn load_and_compute<O: Operator>(&mut self, access: &Access) -> Step {
        let element = self.load(access)?;
        self.then_compute::<O>(element)
    }

    #[inline(always)]
    fn then_compute<O: Operator>(&mut self, left: Option<i64>) -> Step {
        if left.is_some() {
            let Some(binary) = O::operands(self.second()) else { unfused() };
            self.compute_from::<O>(left, binary)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn compute_and_branch<O: Operator>(&mut self, binary: &Binary) -> Step {
        let result = self.compute::<O>(binary)?;
        self.then_branch(result)
    }

    #[inline(always)]
    pub(super) fn load_and_branch(&mut self, access: &Access) -> Step {
        let element = self.load(access)?;
        self.then_branch(element)
    }

    #[inline(always)]
    fn then_branch(&mut self, left: Option<i64>) -> Step {
        let second = self.second();
        if left.is_none() {
            return Ok(());
        }
        let Instruction::JumpIf(orders, branch) = second else { unfused() };
        self.branch_from(left, branch, |order| orders.include(order))
    }

    /// The step and the test of the usual `for` loop.
    #[inline(always)]
    pub(super) fn count(&mut self, binary: &Binary, holds: impl Fn(Ordering) -> bool) -> Step {
        // `to` is also the left operand, so one test of it serves to read and to write.
        let (counter, step) = (binary.to, self.integer(binary.right));
        let Some(sum) = self.integer(counter).zip(step).and_then(|(a, b)| a.checked_add(b)) else {
            cold_path();
            self.compute::<Sum>(binary)?;
            self.advance();
            return Ok(());
        };
        self.number(counter).set_i64(sum);
        let Instruction::JumpIf(_, branch) = self.second() else { unfused() };
        self.branch_from(Some(sum), branch, holds)
    }

    #[inline(always)]
    pub(super) fn compute_and_load<O: Operator>(&mut self, binary: &Binary) -> Step {
        if let index @ Some(_) = self.compute::<O>(binary)? {
            let Instruction::Load(access) = self.second() else { unfused() };
            self.load_from(index, access)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn row_and_load(&mut self, access: &Access<ValueSlot>) -> Step {
        let row = self.row(access)?;
        let Instruction::Load(access) = self.second() else { unfused() };
        self.load_in_row(row, access).map(drop)
    }

    #[inline(always)]
    pub(super) fn bind_twice(&mut self, first: &Move) -> Step {
        self.bind(first)?;
        let Instruction::Bind(second) = self.second() else { unfused() };
        self.bind(second)
    }

    #[inline(always)]
    pub(super) fn compute_and_call<O: Operator>(&mut self, binary: &Binary) -> Step {
        self.compute::<O>(binary)?;
        let Instruction::PassOne { saved } = self.second() else { unfused() };
        self.pass_and_call::<1>(*saved)
    }

    #[inline(always)]
    pub(super) fn add_and_give_back(&mut self, binary: &Binary) -> Step {
        self.compute::<Sum>(binary)?;
        let Instruction::Return(from) = self.second() else { unfused() };
        self.give_back(*from)
    }
}

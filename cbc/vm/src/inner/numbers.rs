//! The instructions on numbers. Some are told an operand that is known to be a small integer, and
//! give their result in the same way.

use std::cmp::Ordering;
use std::hint::cold_path;

use c_bc_bytecode::VariableId;
use c_bc_number::{Decimal, Inline, Scale};

use super::core::{Core, Step, number, or_decline};
use super::moves;
use super::quick::{self, Operator};
use crate::arithmetic::{Arithmetic, Stop};
use crate::instruction::{Address, Binary, Branch, Move, Orders, Part, TableId};
use crate::slot::{NumberSlot, ValueSlot};

impl Core<'_> {
    #[inline(always)]
    pub(super) fn is_on_words(&self) -> bool {
        self.arithmetic.code.is_on_words(self.address())
    }

    #[inline(always)]
    pub(super) fn switch(&mut self, subject: NumberSlot, table: TableId) -> Step {
        let target =
            self.arithmetic.tables[table.index()].for_number(number(&mut self.numbers, subject));
        self.poll().map(|()| self.go_to(target))
    }

    #[inline(always)]
    pub(super) fn switch_value(&mut self, subject: ValueSlot, table: TableId) -> Step {
        let (table, values) = (&self.arithmetic.tables[table.index()], &*self.values);
        let target = table.for_value(&values[subject], self.arithmetic.field, values);
        self.poll().map(|()| self.go_to(target))
    }

    #[inline(always)]
    pub(super) fn copy(&mut self, to: NumberSlot, from: NumberSlot) {
        if let Some(integer) = self.integer(from) {
            return self.number(to).set_i64(integer);
        }
        cold_path();
        match self.number(from).inline() {
            Some(value) => self.number(to).set_inline(value),
            None => moves::copy_large(self.numbers.all(), to, from),
        }
    }

    #[inline(always)]
    pub(super) fn negate(&mut self, operands: &Move) -> Step {
        match self.integer(operands.from).and_then(i64::checked_neg) {
            Some(negated) => self.number(operands.to).set_i64(negated),
            None if self.is_on_words() => return Err(Stop::WordOverflow),
            None => self.arithmetic.negate(self.numbers.all(), *operands)?,
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn compute<O: Operator>(&mut self, binary: &Binary) -> Step<Option<i64>> {
        let left = self.integer(binary.left);
        self.compute_from::<O>(left, binary)
    }

    #[inline(always)]
    pub(super) fn compute_from<O: Operator>(
        &mut self,
        left: Option<i64>,
        binary: &Binary,
    ) -> Step<Option<i64>> {
        if let Some(left) = left
            && let Some(right) = self.integer(binary.right)
            && let Some(result) = O::of_integers(left, right, self.scale)
        {
            self.number(binary.to).set_i64(result);
            return Ok(Some(result));
        }
        // It is not rare, but so the path of small integers has no jump in it.
        cold_path();
        if let Some(left) = self.number(binary.left).inline()
            && let Some(right) = self.number(binary.right).inline()
            && let Some(result) = compute_short::<O>(left, right, self.scale)
        {
            self.number(binary.to).set_inline(result);
            return Ok(None);
        }
        let at = self.address();
        compute_any::<O>(self.arithmetic, self.numbers.all(), binary, at).map(|()| None)
    }

    #[inline(always)]
    pub(super) fn power(&mut self, binary: &Binary) -> Step {
        // An exponent with decimal places may call for a warning.
        let exponent = or_decline(self.integer(binary.right))?;
        match self.integer(binary.left).and_then(|base| quick::power(base, exponent)) {
            Some(power) => self.number(binary.to).set_i64(power),
            None if self.is_on_words() => {
                let power = quick::power_of_word(or_decline(self.integer(binary.left))?, exponent)?;
                self.number(binary.to).set_i64(power);
            }
            None => self.arithmetic.power(self.numbers.all(), binary)?,
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn rescale(&mut self, slot: NumberSlot) -> Step {
        let places = or_decline(self.integer(slot))?;
        let scale = or_decline(Scale::new(places.cast_unsigned()).ok())?;
        // A local of that name is an ordinary variable.
        if self.parts.bindings.innermost(VariableId::SCALE).is_none() {
            self.arithmetic.context.set_scale(scale);
            self.scale = scale;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn extract(&mut self, part: Part, operands: &Move<ValueSlot, NumberSlot>) {
        let complex = self.values[operands.from].complex();
        let source = match part {
            Part::Real => complex.re(),
            Part::Imaginary => complex.im(),
        };
        moves::assign(number(&mut self.numbers, operands.to), source);
    }

    #[inline(always)]
    pub(super) fn compare(&mut self, orders: &Orders, binary: &Binary) {
        let order = match (self.integer(binary.left), self.integer(binary.right)) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => order(self.numbers.all(), binary.left, binary.right),
        };
        self.number(binary.to).set_i64(orders.include(order).into());
    }

    /// Jumps if the order of the operands `holds`, and else advances.
    #[inline(always)]
    pub(super) fn branch(&mut self, branch: &Branch, holds: impl Fn(Ordering) -> bool) -> Step {
        let left = self.integer(branch.left);
        self.branch_from(left, branch, holds)
    }

    #[inline(always)]
    pub(super) fn branch_from(
        &mut self,
        left: Option<i64>,
        branch: &Branch,
        holds: impl Fn(Ordering) -> bool,
    ) -> Step {
        if let Some(left) = left
            && let Some(right) = self.integer(branch.right)
        {
            if holds(left.cmp(&right)) {
                return self.jump(branch.target);
            }
        } else {
            cold_path();
            if holds(order(self.numbers.all(), branch.left, branch.right)) {
                return self.jump(branch.target);
            }
        }
        self.advance();
        Ok(())
    }
}

/// Declines two small integers, which may be words.
#[inline(never)]
fn compute_short<O: Operator>(left: Inline, right: Inline, scale: Scale) -> Option<Inline> {
    if Decimal::from(left).as_i64().is_some() && Decimal::from(right).as_i64().is_some() {
        return None;
    }
    O::of_inline(left, right, scale)
}

#[inline(never)]
fn compute_any<O: Operator>(
    arithmetic: &Arithmetic<'_>,
    numbers: &mut [Decimal],
    binary: &Binary,
    at: Address,
) -> Step {
    let (left, right) = (&numbers[binary.left], &numbers[binary.right]);
    let (Some(left_word), Some(right_word)) = (left.as_i64(), right.as_i64()) else {
        return O::of_any(arithmetic, numbers, binary);
    };
    if arithmetic.code.is_on_words(at) {
        numbers[binary.to].set_i64(O::of_words(left_word, right_word)?);
    } else if let (Some(left), Some(right)) = (left.inline(), right.inline())
        && let Some(result) = O::of_inline(left, right, arithmetic.context.scale())
    {
        numbers[binary.to].set_inline(result);
    } else {
        O::of_any(arithmetic, numbers, binary)?;
    }
    Ok(())
}

#[inline(never)]
fn order(numbers: &[Decimal], left: NumberSlot, right: NumberSlot) -> Ordering {
    numbers[left].cmp(&numbers[right])
}

//! The instructions on the elements of arrays.

use std::hint::cold_path;

use c_bc_number::Decimal;

use super::core::{Core, Step, number, or_decline};
use super::moves::{assign, replace_cold};
use crate::code::Operands;
use crate::heap::{Array, Heap, Rule};
use crate::instruction::{Access, Address};
use crate::slot::{NumberSlot, ValueSlot};
use crate::value::{Handle, Pointer, Value};

/// Every dialect allows the subscripts below this.
const SAFE_LENGTH: usize = 1 << 24;

/// An array and a position, which for a negative subscript is past any end.
type Place<'a> = (&'a mut Array, usize);

impl Core<'_> {
    /// Gives the element too, if it is a small integer.
    #[inline(always)]
    pub(super) fn load(&mut self, access: &Access) -> Step<Option<i64>> {
        let index = self.integer(access.index);
        self.load_from(index, access)
    }

    #[inline(always)]
    pub(super) fn load_from(&mut self, index: Option<i64>, access: &Access) -> Step<Option<i64>> {
        fetch(find(self.heap, &self.values[access.array], index)?, &mut self.numbers, access.slot)
    }

    #[inline(always)]
    pub(super) fn load_in_row(&mut self, row: Handle, access: &Access) -> Step<Option<i64>> {
        let index = or_decline(self.integer(access.index))?;
        fetch(find_in(self.heap, row, index)?, &mut self.numbers, access.slot)
    }

    #[inline(always)]
    pub(super) fn store(&mut self, access: &Access) -> Step {
        let index = self.integer(access.index);
        let (array, index) = find(self.heap, &self.values[access.array], index)?;
        let element = or_decline(array.numbers.dense.get_mut(index))?;
        note(&mut array.count, &mut array.rule, index)?;
        assign(element, number(&mut self.numbers, access.slot));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn row(&mut self, access: &Access<ValueSlot>) -> Step<Handle> {
        let index = self.integer(access.index);
        let Self { heap, values, .. } = self;
        let (array, index) = find(heap, &values[access.array], index)?;
        let Some(&Value::Array(row)) = array.values.dense.get(index) else {
            return or_decline(None);
        };
        match &mut values[access.slot] {
            Value::Array(old) => *old = row,
            other => replace_cold(other, Value::Array(row)),
        }
        Ok(row)
    }

    #[inline(always)]
    pub(super) fn locate(&mut self, access: &Access<ValueSlot>) -> Step {
        let index = self.integer(access.index);
        let (_, index) = find(self.heap, &self.values[access.array], index)?;
        or_decline(point(self.values, access, index))
    }

    #[inline(always)]
    pub(super) fn load_value(&mut self, access: &Access<ValueSlot>) -> Step {
        let index = self.integer(access.index);
        let Self { heap, values, .. } = self;
        let (array, index) = find(heap, &values[access.array], index)?;
        values[access.slot].assign(or_decline(array.values.dense.get(index))?);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn store_value(&mut self, access: &Access<ValueSlot>) -> Step {
        let index = self.integer(access.index);
        let Self { heap, values, .. } = self;
        let (array, index) = find(heap, &values[access.array], index)?;
        let element = or_decline(array.values.dense.get_mut(index))?;
        note(&mut array.count, &mut array.rule, index)?;
        element.assign(&values[access.slot]);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn load_if_known(&mut self, access: &Access, count: u8) -> Step {
        let index = self.integer(access.index);
        let (array, index) = find(self.heap, &self.values[access.array], index)?;
        if array.rule.as_ref().is_none_or(|rule| rule.knows(index)) {
            fetch((array, index), &mut self.numbers, access.slot)?;
            self.go_to(Address(self.address().following().0 + u32::from(count)));
        } else {
            or_decline((index < SAFE_LENGTH).then_some(()))?;
            self.advance();
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn skip_if_known(
        &mut self,
        array: ValueSlot,
        index: NumberSlot,
        count: u32,
    ) -> Step {
        let index = self.integer(index);
        let (array, index) = find(self.heap, &self.values[array], index)?;
        let is_known = array.rule.as_ref().is_none_or(|rule| rule.knows(index));
        or_decline((is_known || index < SAFE_LENGTH).then_some(()))?;
        self.go_to(Address(self.address().following().0 + if is_known { count } else { 0 }));
        Ok(())
    }
}

/// Notes that an element is being assigned.
#[inline(always)]
fn note(count: &mut usize, rule: &mut Option<Box<Rule>>, index: usize) -> Step {
    if index >= *count {
        cold_path();
        match rule {
            None => *count = index + 1,
            Some(rule) => or_decline(rule.try_note(index))?,
        }
    }
    Ok(())
}

#[inline(always)]
pub(super) fn find<'a>(heap: &'a mut Heap, array: &Value, index: Option<i64>) -> Step<Place<'a>> {
    let index = or_decline(index)?;
    let Value::Array(array) = array else {
        cold_path();
        let (array, start) = or_decline(pointed_array(array))?;
        return find_in(heap, *array, or_decline(index.checked_add(start.into()))?);
    };
    find_in(heap, *array, index)
}

/// The array that a pointer or a closure stands for, and where in it that begins.
#[inline(never)]
fn pointed_array(value: &Value) -> Option<(&Handle, u32)> {
    match value {
        Value::Pointer(Pointer::Element { array, index }) => Some((array, *index)),
        Value::Function(closure) => closure.captures.as_ref().map(|(array, _)| (array, 0)),
        _ => None,
    }
}

#[inline(always)]
fn find_in(heap: &mut Heap, array: Handle, index: i64) -> Step<Place<'_>> {
    Ok((or_decline(heap.get_mut(array))?, or_decline(usize::try_from(index.cast_unsigned()).ok())?))
}

#[inline(always)]
fn fetch(
    (array, index): Place<'_>,
    numbers: &mut Operands<'_>,
    to: NumberSlot,
) -> Step<Option<i64>> {
    let Some(element) = array.numbers.dense.get(index) else {
        cold_path();
        let element = array.numbers.beyond_dense(index, const { &Decimal::ZERO });
        assign(number(numbers, to), or_decline(element.filter(|_| index < SAFE_LENGTH))?);
        return Ok(None);
    };
    if let Some(integer) = element.as_i64() {
        number(numbers, to).set_i64(integer);
        return Ok(Some(integer));
    }
    cold_path();
    assign(number(numbers, to), element);
    Ok(None)
}

/// Points to element `index` of an array that has been found.
#[inline(never)]
fn point(values: &mut [Value], access: &Access<ValueSlot>, index: usize) -> Option<()> {
    let (Value::Array(array) | Value::Pointer(Pointer::Element { array, .. })) =
        values[access.array]
    else {
        return None;
    };
    let index = (index < SAFE_LENGTH).then_some(index as u32)?;
    match &mut values[access.slot] {
        Value::Pointer(old) => *old = Pointer::Element { array, index },
        other => replace_cold(other, Value::Pointer(Pointer::Element { array, index })),
    }
    Some(())
}

//! Moving numbers and values between slots, elements and the dump.
//!
//! What was written a word at a time must be read a word at a time, or the processor stalls. A
//! plain move reads 16 bytes at once, so the common cases here copy field by field instead.

use std::mem;

use c_bc_number::{Complex, Decimal};

use crate::dump::Saved;
use crate::instruction::{Binary, Move};
use crate::slot::{NumberSlot, ValueSlot};
use crate::value::Value;

#[inline(always)]
pub(super) fn assign(target: &mut Decimal, source: &Decimal) {
    match source.inline() {
        Some(value) => target.set_inline(value),
        None => assign_large(target, source),
    }
}

#[cold]
#[inline(never)]
fn assign_large(target: &mut Decimal, source: &Decimal) {
    *target = source.clone();
}

#[cold]
#[inline(never)]
pub(super) fn copy_large(numbers: &mut [Decimal], to: NumberSlot, from: NumberSlot) {
    numbers[to] = numbers[from].clone();
}

#[cold]
#[inline(never)]
pub(super) fn bind_large(saved: &mut Vec<Saved>, numbers: &mut [Decimal], Move { to, from }: Move) {
    let new = numbers[from].clone();
    saved.push(Saved { content: mem::replace(&mut numbers[to], new), slot: to });
}

/// Takes the last number off the dump.
#[inline(always)]
pub(super) fn restore(saved: &mut Vec<Saved>, numbers: &mut [Decimal]) {
    if let Some(last) = saved.last()
        && let Some(value) = last.content.inline()
        && let target = &mut numbers[last.slot]
        && target.is_inline()
    {
        target.set_inline(value);
        // It is inline, so there is nothing to free.
        mem::forget(saved.pop());
    } else {
        restore_large(saved, numbers);
    }
}

#[cold]
#[inline(never)]
fn restore_large(saved: &mut Vec<Saved>, numbers: &mut [Decimal]) {
    if let Some(Saved { content, slot }) = saved.pop() {
        numbers[slot] = content;
    }
}

/// Puts `from` on the dump, or if it `binds` puts `to` there and gives it the value of `from`.
#[inline(never)]
pub(super) fn save_value(
    saved: &mut Vec<Saved<Value, ValueSlot>>,
    values: &mut [Value],
    Move { to, from }: Move<ValueSlot>,
    binds: bool,
) {
    if binds
        && let Value::Array(new) = values[from]
        && let Value::Array(old) = &mut values[to]
    {
        return saved.push(Saved { content: Value::Array(mem::replace(old, new)), slot: to });
    }
    let new = values[from].clone();
    let content = if binds { mem::replace(&mut values[to], new) } else { new };
    saved.push(Saved { content, slot: to });
}

/// Takes the last `count` values off the dump.
#[inline(never)]
pub(super) fn restore_values(
    saved: &mut Vec<Saved<Value, ValueSlot>>,
    values: &mut [Value],
    count: u32,
) {
    for _ in 0..count {
        if let Some(&Saved { content: Value::Array(old), slot }) = saved.last()
            && let Value::Array(current) = &mut values[slot]
        {
            *current = old;
            // A handle owns nothing.
            mem::forget(saved.pop());
        } else if let Some(Saved { content, slot }) = saved.pop() {
            values[slot] = content;
        }
    }
}

#[inline(never)]
pub(crate) fn copy_value(values: &mut [Value], Move { to, from }: Move<ValueSlot>) {
    if let Ok([target, source]) = values.get_disjoint_mut([to.index(), from.index()]) {
        target.assign(source);
    }
}

#[inline(never)]
pub(super) fn compose(
    values: &mut [Value],
    numbers: &[Decimal],
    &Binary { to, left, right }: &Binary<NumberSlot, ValueSlot>,
) {
    let new = Complex::new(numbers[left].clone(), numbers[right].clone());
    match &mut values[to] {
        Value::Complex(old) => *old = new,
        other => *other = Value::Complex(new),
    }
}

#[cold]
#[inline(never)]
pub(super) fn replace_cold(target: &mut Value, new: Value) {
    *target = new;
}

/// Joins two strings, if that takes no more memory.
#[inline(never)]
pub(super) fn join(
    values: &mut [Value],
    &Binary { to, left, right }: &Binary<ValueSlot>,
) -> Option<()> {
    if to == left
        && let Ok([Value::String(target), Value::String(more)]) =
            values.get_disjoint_mut([to.index(), right.index()])
    {
        return target.try_append(more);
    }
    let (Value::String(start), Value::String(more)) = (&values[left], &values[right]) else {
        return None;
    };
    let mut joined = start.clone();
    joined.try_append(more)?;
    values[to] = Value::String(joined);
    Some(())
}

//! Moving numbers and values between slots, elements and the dump.
//!
//! What was written a word at a time must be read a word at a time, or the processor stalls. A
//! plain move reads 16 bytes at once, and the compiler makes one of any two words that are copied side
//! by side. So small integers have paths of their own, on which one of the words is a constant.

use std::hint::cold_path;
use std::mem;

use c_bc_number::{Complex, Decimal};

use crate::dump::Saved;
use crate::instruction::{Binary, Move};
use crate::slot::{Home, NumberSlot, ValueSlot};
use crate::value::Value;

#[inline(always)]
pub(super) fn assign(target: &mut Decimal, source: &Decimal) {
    if let Some(integer) = source.as_i64() {
        return target.set_i64(integer);
    }
    cold_path();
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

/// It gives `None` if the dump has no room.
#[cold]
#[inline(never)]
pub(super) fn save_any(
    dump: &mut Vec<Saved>,
    numbers: &[Decimal],
    &Move { to, from }: &Move,
) -> Option<()> {
    (dump.len() < dump.capacity())
        .then(|| dump.push(Saved { content: numbers[from].clone(), slot: to }))
}

/// Makes all the `moves` at once, having put the targets of the first `saved` on the dump, unless
/// that has no room.
#[cold]
#[inline(never)]
pub(super) fn pass_any<const COUNT: usize>(
    dump: &mut Vec<Saved>,
    numbers: &mut [Decimal],
    moves: [Move; COUNT],
    saved: usize,
) -> Option<()> {
    if dump.capacity() - dump.len() < COUNT {
        return None;
    }
    let sources = moves.map(|it| numbers[it.from].clone());
    for (position, (new, Move { to, .. })) in sources.into_iter().zip(moves).enumerate() {
        let content = mem::replace(&mut numbers[to], new);
        if position < saved {
            dump.push(Saved { content, slot: to });
        }
    }
    Some(())
}

/// Puts the subscripts of an element in the temporaries from 1 on.
#[inline(never)]
pub(super) fn pass_subscripts(
    outer: &[u32],
    last: usize,
    temporaries: &[Home],
    numbers: &mut [Decimal],
) {
    for (&subscript, home) in outer.iter().zip(&temporaries[1..]) {
        numbers[home.number].set_i64(subscript.into());
    }
    numbers[temporaries[outer.len() + 1].number].set_i64(last as i64);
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
    // Each thing is made where it is to lie, and not copied there.
    let Saved { content, .. } = saved.push_mut(Saved { content: Value::Zero, slot: to });
    match values.get_disjoint_mut([to.index(), from.index()]) {
        Ok([target, source]) if binds => {
            content.take_from(target);
            target.assign(source);
        }
        _ => content.assign(&values[from]),
    }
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
        } else if let Some(Saved { content, slot }) = saved.last_mut() {
            values[*slot].take_from(content);
            mem::forget(saved.pop());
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

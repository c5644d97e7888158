//! The usual cases of some general instructions. Each gives `None`, with nothing changed that a
//! program could see, for any other case.

use c_bc_bytecode::Type;
use c_bc_number::Decimal;

use super::core::{Core, Parts, Step, or_decline};
use super::elements::find;
use super::moves::assign;
use crate::account;
use crate::general::General;
use crate::heap::Heap;
use crate::instruction::{Base, Item, Path, Shape};
use crate::slot::{Home, NumberSlot, Slot, ValueSlot};
use crate::value::{self, Message, Record, Value};

impl Core<'_> {
    #[inline(always)]
    pub(super) fn common(&mut self, index: u32) -> Step {
        let Parts { mail, allowance, .. } = self.parts;
        let stores =
            &mut Stores { values: self.values, heap: self.heap, mail, allowance: *allowance };
        or_decline(run(self.arithmetic.code.general(index), self.numbers.all(), stores))
    }
}

/// What they work on, besides the numbers.
struct Stores<'a> {
    values: &'a mut [Value],
    heap: &'a mut Heap,
    mail: &'a mut Message,
    allowance: usize,
}

#[inline(never)]
fn run(general: &General, numbers: &mut [Decimal], stores: &mut Stores<'_>) -> Option<()> {
    match *general {
        General::Fetch { to, ref path } => fetch(to, path, numbers, stores),
        General::Put { ref path, from } => put(path, from, numbers, stores),
        General::Record { to, ref items, length } => record(to, items, length, numbers, stores),
        General::Pause(signal) => pause(signal, stores),
        General::Receive { to, ty } => receive(to, ty, numbers, stores),
        General::Resume { signal, ref message } => resume(signal, message, numbers, stores),
        _ => None,
    }
}

#[inline(never)]
fn pause(signal: ValueSlot, stores: &mut Stores<'_>) -> Option<()> {
    let Value::Signal(signal) = &stores.values[signal] else { return None };
    signal.take_message(stores.mail)
}

#[inline(never)]
fn resume(
    signal: ValueSlot,
    message: &Option<(Slot, Type)>,
    numbers: &[Decimal],
    stores: &Stores<'_>,
) -> Option<()> {
    let Value::Signal(signal) = &stores.values[signal] else { return None };
    signal.try_add_message(|mail| post(mail, *message, numbers, stores.values))
}

/// Makes a message where it is to lie.
#[inline(always)]
pub(crate) fn post(
    mail: &mut Message,
    message: Option<(Slot, Type)>,
    numbers: &[Decimal],
    values: &[Value],
) {
    let Some((slot, ty)) = message else { return mail.clear() };
    mail.ty = Some(ty);
    match slot {
        Slot::Number(slot) => mail.value.set_number(&numbers[slot]),
        Slot::Value(slot) => mail.value.assign(&values[slot]),
    }
}

/// The value that a path begins at.
#[inline(always)]
fn origin<'a>(
    base: Base,
    numbers: &[Decimal],
    values: &'a mut [Value],
    heap: &'a mut Heap,
) -> Option<&'a mut Value> {
    match base {
        Base::Slot(slot) => Some(&mut values[slot]),
        Base::Element { array, index } => {
            let (array, index) = find(heap, &values[array], numbers[index].as_i64()).ok()?;
            array.values.dense.get_mut(index)
        }
        Base::Variable(_) => None,
    }
}

#[inline(always)]
fn subscript(index: NumberSlot, numbers: &[Decimal]) -> Option<usize> {
    numbers[index].as_i64()?.try_into().ok()
}

#[inline(never)]
fn fetch(to: Slot, path: &Path, numbers: &mut [Decimal], stores: &mut Stores<'_>) -> Option<()> {
    let mut value = &*origin(path.base, numbers, stores.values, stores.heap)
        .filter(|_| !path.steps.is_empty())?;
    for &step in &path.steps {
        value = match (step, value) {
            (value::Step::Member { place, .. }, _) => value.cell(place),
            (value::Step::Alternative { place, .. }, _) if value.alternative() == place => {
                value.cell(1)
            }
            (value::Step::Element(index), Value::List(list)) => {
                list.made(subscript(index, numbers)?)?
            }
            _ => return None,
        };
    }
    match (to, value) {
        (Slot::Number(to), _) => assign(&mut numbers[to], value.number()),
        (Slot::Value(to), Value::Record(record)) => {
            let record = record.clone();
            stores.values[to].set(Value::Record, record);
        }
        (Slot::Value(to), _) => stores.values[to] = value.clone(),
    }
    Some(())
}

#[inline(never)]
fn put(path: &Path, from: Slot, numbers: &[Decimal], stores: &mut Stores<'_>) -> Option<()> {
    // Taken first, since the target may lie inside it. A record is held apart, as one word.
    let (mut record, mut other) = (None, None);
    match from {
        Slot::Number(_) => {}
        Slot::Value(from) => match &stores.values[from] {
            Value::Record(new) => record = Some(new.clone()),
            new => other = Some(new.clone()),
        },
    }
    let mut value = origin(path.base, numbers, stores.values, stores.heap)
        .filter(|_| !path.steps.is_empty())?;
    for &step in &path.steps {
        let is_held =
            matches!(step, value::Step::Alternative { place, .. } if value.alternative() == place);
        value = match (step, value) {
            (value::Step::Member { place, .. }, Value::Record(record)) => {
                if record.own_cells().is_none() && account::in_use() >= stores.allowance {
                    return None;
                }
                record.cells_mut().get_mut(place as usize)?
            }
            (_, Value::Record(record)) if is_held => record.own_cells()?.get_mut(1)?,
            (value::Step::Element(index), Value::List(list)) => {
                list.own_made(subscript(index, numbers)?)?
            }
            _ => return None,
        };
    }
    match (from, record) {
        (Slot::Number(from), _) => value.set_number(&numbers[from]),
        (_, Some(record)) => value.set(Value::Record, record),
        (_, None) => *value = other?,
    }
    Some(())
}

#[inline(never)]
fn record(
    to: ValueSlot,
    items: &[Item],
    length: usize,
    numbers: &[Decimal],
    stores: &mut Stores<'_>,
) -> Option<()> {
    if account::in_use() >= stores.allowance
        || items.iter().any(|it| !matches!(it.shape, Shape::Single))
    {
        return None;
    }
    let mut record = Record::zeros(length);
    for (target, item) in record.own_cells()?.iter_mut().zip(items) {
        match item.slot {
            Slot::Number(slot) => target.set_number(&numbers[slot]),
            Slot::Value(slot) => target.assign(&stores.values[slot]),
        }
    }
    stores.values[to].set(Value::Record, record);
    Some(())
}

#[inline(never)]
fn receive(to: Home, wanted: Type, numbers: &mut [Decimal], stores: &mut Stores<'_>) -> Option<()> {
    stores.mail.ty.take_if(|ty| *ty == wanted)?;
    match wanted.is_number() {
        true => assign(&mut numbers[to.number], stores.mail.value.number()),
        false => stores.values[to.value].take_from(&mut stores.mail.value),
    }
    Some(())
}

//! Subscripts, members, and what can be done with a pointer.

use std::mem;

use c_bc_bytecode::VariableId;
use c_bc_number::Decimal;

use crate::account::Counted;
use crate::fault::Fault;
use crate::instruction::{Base, Path};
use crate::slot::{Datum, NumberSlot, Slot, ValueSlot};
use crate::state::State;
use crate::value::{Inside, List, Pointer, Record, Step, Value};

#[derive(Clone, Copy)]
pub(crate) enum Root {
    /// A variable as it now stands, or a value that no variable holds.
    Slot(ValueSlot),
    Pointer(Pointer),
}

/// Something that holds a value, or by its `steps` a part of that value.
pub(crate) struct Place {
    pub root: Root,
    pub steps: Vec<Step>,
}

impl From<Pointer> for Place {
    fn from(pointer: Pointer) -> Self {
        Self { root: Root::Pointer(pointer), steps: Vec::new() }
    }
}

impl Place {
    /// The pointer that it is, unless it has steps.
    pub fn plain(&self) -> Option<Pointer> {
        match self.root {
            Root::Pointer(pointer) if self.steps.is_empty() => Some(pointer),
            _ => None,
        }
    }

    pub fn to_pointer(&self) -> Result<Value, Fault> {
        let Root::Pointer(record) = self.root else { return Err(Fault::Transient) };
        let inside = || {
            Counted::shared(
                Inside { record, steps: self.steps[..].into() },
                size_of_val(&self.steps[..]),
            )
        };
        Ok(if self.steps.is_empty() { Value::Pointer(record) } else { Value::Inside(inside()) })
    }
}

impl State {
    /// What the pointer in `slot` points to.
    pub(crate) fn pointee(&self, slot: ValueSlot) -> Result<Place, Fault> {
        self.element(slot, NumberSlot::ZERO)
    }

    fn subscript(&self, index: Option<i64>) -> Result<u32, Fault> {
        let max = self.conventions.max_index;
        let index = index.and_then(|index| u32::try_from(index).ok());
        index.filter(|&index| index <= max).ok_or(Fault::Subscript { max })
    }

    /// What a subscript of an array or of a pointer means.
    pub(crate) fn element(&self, array: ValueSlot, index: NumberSlot) -> Result<Place, Fault> {
        let index = self.banks.numbers[index].to_i64();
        match &self.banks.values[array] {
            Value::List(_) => Ok(Place {
                root: Root::Slot(array),
                steps: vec![Step::Element(self.subscript(index)?)],
            }),
            other => self.element_of(other, index),
        }
    }

    pub(crate) fn element_of(&self, array: &Value, by: Option<i64>) -> Result<Place, Fault> {
        let moved = |index: u32| self.subscript(by.and_then(|by| by.checked_add(index.into())));
        let element = |array, index| Ok(Pointer::Element { array, index: moved(index)? }.into());
        match *array {
            Value::Array(array) => element(array, 0),
            Value::Function(ref closure) => {
                element(closure.captures.as_ref().ok_or(Fault::Dangling)?.0, 0)
            }
            Value::Pointer(Pointer::Element { array, index }) => {
                self.heap.get(array).ok_or(Fault::Dangling).and_then(|_| element(array, index))
            }
            Value::Pointer(pointer) if by == Some(0) => Ok(pointer.into()),
            Value::Pointer(_) => Err(Fault::NotInArray),
            Value::Inside(ref inside) => {
                let mut steps = inside.steps.to_vec();
                match steps.last_mut() {
                    Some(Step::Element(index)) => *index = moved(*index)?,
                    _ if by == Some(0) => {}
                    _ => return Err(Fault::NotInArray),
                }
                Ok(Place { root: Root::Pointer(inside.record), steps })
            }
            Value::List(_) => Err(Fault::Transient),
            _ => Err(Fault::NullPointer),
        }
    }

    /// Acts on the place that `path` now leads to.
    #[inline]
    pub(crate) fn at<T>(
        &mut self,
        path: &Path,
        act: impl FnOnce(&mut Self, &Place) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.along(path.base, &path.steps, act)
    }

    #[inline]
    pub(crate) fn along<T>(
        &mut self,
        base: Base,
        steps: &[Step<NumberSlot>],
        act: impl FnOnce(&mut Self, &Place) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut place = match base {
            Base::Slot(slot) => Place { root: Root::Slot(slot), steps: Vec::new() },
            Base::Variable(variable) => self.address_of(variable).into(),
            Base::Element { array, index } => self.element(array, index)?,
        };
        if place.steps.is_empty() {
            place.steps = mem::take(&mut self.spare_steps);
        }
        for &step in steps {
            place.steps.push(match step {
                Step::Member { place, count } => Step::Member { place, count },
                Step::Alternative { place, union } => Step::Alternative { place, union },
                Step::Element(index) => {
                    Step::Element(self.subscript(self.banks.numbers[index].to_i64())?)
                }
            });
        }
        let outcome = act(self, &place);
        place.steps.clear();
        self.spare_steps = place.steps;
        outcome
    }

    /// A pointer to what `variable` now means.
    pub(crate) fn address_of(&self, variable: VariableId) -> Pointer {
        let binding = self.bindings.innermost(variable).map(|(binding, _)| binding);
        Pointer::Variable { variable, binding }
    }

    /// What lies at a place that has steps, or that holds no number.
    pub(crate) fn cell(&mut self, root: Root, steps: &[Step]) -> Result<&Value, Fault> {
        let whole = match root {
            Root::Slot(slot) => &self.banks.values[slot],
            Root::Pointer(Pointer::Element { array, index }) => self.heap.value(array, index)?,
            Root::Pointer(Pointer::Variable { variable, binding }) => {
                self.bindings.locate(variable, binding, &mut self.banks)?.1
            }
        };
        steps.iter().try_fold(whole, |value, &step| match (step, value) {
            (Step::Member { place, .. }, _) => Ok(value.cell(place)),
            (Step::Alternative { place, .. }, _) if value.alternative() == place => {
                Ok(value.cell(1))
            }
            (Step::Alternative { place, union }, _) => {
                Err(Fault::NotHeld { union, wanted: place, held: value.alternative() })
            }
            (Step::Element(index), Value::List(list)) => Ok(list.get(index as usize)),
            (Step::Element(_), _) => Ok(&Value::Zero),
        })
    }

    pub(crate) fn fetch_number(&mut self, place: &Place) -> Result<Decimal, Fault> {
        match place.plain() {
            Some(Pointer::Element { array, index }) => self.heap.number(array, index),
            Some(Pointer::Variable { variable, binding }) => {
                Ok(self.bindings.locate(variable, binding, &mut self.banks)?.0.clone())
            }
            None => Ok(self.cell(place.root, &place.steps)?.number().clone()),
        }
    }

    pub(crate) fn fetch(&mut self, to: Slot, place: &Place) -> Result<(), Fault> {
        match to {
            Slot::Number(to) => self.banks.numbers[to] = self.fetch_number(place)?,
            Slot::Value(to) => self.banks.values[to] = self.cell(place.root, &place.steps)?.clone(),
        }
        Ok(())
    }

    /// The array that lies at `place`.
    pub(crate) fn fetch_row(&mut self, place: &Place) -> Result<Value, Fault> {
        match (place.plain(), place.root) {
            (Some(Pointer::Element { array, index }), _) => {
                let room = self.room();
                self.heap.row(array, index, room).map(Value::Array)
            }
            (Some(_), _) => self.cell(place.root, &[]).cloned(),
            (None, Root::Slot(_)) => Ok(match self.cell(place.root, &place.steps)? {
                list @ Value::List(_) => list.clone(),
                _ => Value::List(List::default()),
            }),
            (None, root) => {
                Place { root, steps: [&place.steps[..], &[Step::Element(0)]].concat() }.to_pointer()
            }
        }
    }

    pub(crate) fn put(&mut self, place: &Place, datum: Datum) -> Result<(), Fault> {
        let room = self.room();
        match (place.root, datum) {
            (Root::Slot(slot), datum) => {
                put_part(&mut self.banks.values[slot], &place.steps, datum, room)?
            }
            (Root::Pointer(Pointer::Element { array, index }), datum)
                if !place.steps.is_empty() =>
            {
                let mut whole = self.heap.set_value(array, index, Value::Zero, room)?;
                let outcome = put_part(&mut whole, &place.steps, datum, room);
                self.heap.set_value(array, index, whole, room).and(outcome)?;
            }
            (Root::Pointer(Pointer::Element { array, index }), Datum::Number(number)) => {
                self.heap.set_number(array, index, number, room)?;
            }
            (Root::Pointer(Pointer::Element { array, index }), Datum::Value(value)) => {
                self.heap.set_value(array, index, value, room)?;
            }
            (Root::Pointer(Pointer::Variable { variable, binding }), datum) => {
                match (self.bindings.locate(variable, binding, &mut self.banks)?, datum) {
                    ((number, _), Datum::Number(new)) if place.steps.is_empty() => *number = new,
                    ((_, whole), datum) => put_part(whole, &place.steps, datum, room)?,
                }
                if variable.is_setting() && binding.is_none() {
                    self.settle(variable)?;
                }
            }
        }
        Ok(())
    }

    /// `new *place`
    pub(crate) fn allocate(&mut self, place: &Place) -> Result<Value, Fault> {
        match self.cell(place.root, &place.steps) {
            // It is about to hold that member.
            Ok(Value::Zero) | Err(Fault::NotHeld { .. }) => {}
            held => return held.cloned(),
        }
        let room = self.room();
        let array = self.heap.allocate(room)?;
        self.heap.get_mut(array).ok_or(Fault::Dangling)?.dynamic = true;
        let start = Value::Pointer(Pointer::Element { array, index: 0 });
        self.put(place, Datum::Value(start.clone())).inspect_err(|_| self.heap.release(array))?;
        Ok(start)
    }

    /// `free *place`
    pub(crate) fn free(&mut self, place: &Place) -> Result<(), Fault> {
        match *self.cell(place.root, &place.steps)? {
            Value::Zero => Ok(()),
            Value::Pointer(Pointer::Element { array, index: 0 }) => {
                if !self.heap.get(array).ok_or(Fault::Dangling)?.dynamic {
                    return Err(Fault::NotAllocated);
                }
                self.put(place, Datum::Value(Value::Zero))?;
                self.heap.release(array);
                Ok(())
            }
            _ => Err(Fault::NotAllocated),
        }
    }
}

/// Assigns to the part of `cell` that `steps` lead to. A union on the way comes to hold that member.
fn put_part(mut cell: &mut Value, steps: &[Step], datum: Datum, room: usize) -> Result<(), Fault> {
    if room == 0 && !steps.is_empty() {
        return Err(Fault::OutOfMemory);
    }
    for &step in steps {
        cell = match step {
            Step::Member { place, count } => &mut cells_of(cell, count as usize)[place as usize],
            Step::Alternative { place, .. } => {
                let is_held = cell.alternative() == place;
                let cells = cells_of(cell, 2);
                if !is_held {
                    (cells[0], cells[1]) = (Value::Number(i64::from(place).into()), Value::Zero);
                }
                &mut cells[1]
            }
            Step::Element(index) => list_of(cell).cell_mut(index as usize, room)?,
        };
    }
    *cell = datum.into_cell();
    Ok(())
}

fn cells_of(value: &mut Value, count: usize) -> &mut [Value] {
    if !matches!(value, Value::Record(record) if record.cells().len() == count) {
        *value = Value::Record(Record::zeros(count));
    }
    let Value::Record(record) = value else { unreachable!() };
    record.cells_mut()
}

fn list_of(value: &mut Value) -> &mut List {
    if !matches!(value, Value::List(_)) {
        *value = Value::List(List::default());
    }
    let Value::List(list) = value else { unreachable!() };
    list
}

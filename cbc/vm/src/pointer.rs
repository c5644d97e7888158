//! Subscripts, and what can be done with a pointer.

use c_bc_bytecode::VariableId;
use c_bc_number::Decimal;

use crate::fault::Fault;
use crate::slot::{Datum, NumberSlot, ValueSlot};
use crate::state::State;
use crate::value::{Handle, Pointer, Value};

impl State {
    pub(crate) fn pointer(&self, slot: ValueSlot) -> Result<Pointer, Fault> {
        match self.banks.values[slot] {
            Value::Pointer(pointer) => Ok(pointer),
            _ => Err(Fault::NullPointer),
        }
    }

    /// The element of `array` at `index`, if that is a subscript.
    fn element_at(&self, array: Handle, index: Option<i64>) -> Result<Pointer, Fault> {
        let max = self.conventions.max_index;
        let index = index.and_then(|index| u32::try_from(index).ok());
        let index = index.filter(|&index| index <= max).ok_or(Fault::Subscript { max })?;
        Ok(Pointer::Element { array, index })
    }

    /// What a subscript of an array or of a pointer means.
    pub(crate) fn element(&self, array: ValueSlot, index: NumberSlot) -> Result<Pointer, Fault> {
        let index = self.banks.numbers[index].to_i64();
        match self.banks.values[array] {
            Value::Array(array) => self.element_at(array, index),
            _ => self.offset(self.pointer(array)?, index),
        }
    }

    /// A pointer to what `variable` now means.
    pub(crate) fn address_of(&self, variable: VariableId) -> Pointer {
        let binding = self.thread.dump.innermost(variable).map(|(binding, _)| binding);
        Pointer::Variable { variable, binding }
    }

    pub(crate) fn fetch_number(&mut self, pointer: Pointer) -> Result<Decimal, Fault> {
        match pointer {
            Pointer::Element { array, index } => self.heap.number(array, index),
            Pointer::Variable { variable, binding } => {
                Ok(self.thread.dump.locate(variable, binding, &mut self.banks)?.0.clone())
            }
        }
    }

    pub(crate) fn fetch_value(&mut self, pointer: Pointer) -> Result<Value, Fault> {
        match pointer {
            Pointer::Element { array, index } => self.heap.value(array, index),
            Pointer::Variable { variable, binding } => {
                Ok(self.thread.dump.locate(variable, binding, &mut self.banks)?.1.clone())
            }
        }
    }

    pub(crate) fn fetch_row(&mut self, pointer: Pointer) -> Result<Value, Fault> {
        let Pointer::Element { array, index } = pointer else { return Err(Fault::NotInArray) };
        let room = self.room();
        self.heap.row(array, index, room).map(Value::Array)
    }

    pub(crate) fn put(&mut self, pointer: Pointer, datum: Datum) -> Result<(), Fault> {
        match pointer {
            Pointer::Element { array, index } => {
                let room = self.room();
                match datum {
                    Datum::Number(number) => self.heap.set_number(array, index, number, room),
                    Datum::Value(value) => self.heap.set_value(array, index, value, room),
                }
            }
            Pointer::Variable { variable, binding } => {
                let (number, value) =
                    self.thread.dump.locate(variable, binding, &mut self.banks)?;
                match datum {
                    Datum::Number(new) => *number = new,
                    Datum::Value(new) => *value = new,
                }
                if variable.is_setting() && binding.is_none() {
                    self.settle(variable)
                } else {
                    Ok(())
                }
            }
        }
    }

    /// The pointer `by` elements further on.
    fn offset(&self, pointer: Pointer, by: Option<i64>) -> Result<Pointer, Fault> {
        match pointer {
            Pointer::Element { array, index } => {
                self.heap.get(array).ok_or(Fault::Dangling)?;
                self.element_at(array, by.and_then(|by| by.checked_add(index.into())))
            }
            Pointer::Variable { .. } if by == Some(0) => Ok(pointer),
            Pointer::Variable { .. } => Err(Fault::NotInArray),
        }
    }

    pub(crate) fn distance(&self, left: ValueSlot, right: ValueSlot) -> Result<i64, Fault> {
        let distance = match (self.pointer(left), self.pointer(right)) {
            (Ok(left), Ok(right)) => left.distance(right),
            (Err(_), Err(_)) => Some(0),
            _ => None,
        };
        distance.ok_or(Fault::UnrelatedPointers)
    }

    /// `new *place`
    pub(crate) fn allocate(&mut self, place: Pointer) -> Result<Value, Fault> {
        if let held @ Value::Pointer(_) = self.fetch_value(place)? {
            return Ok(held);
        }
        let room = self.room();
        let array = self.heap.allocate(room)?;
        self.heap.get_mut(array).ok_or(Fault::Dangling)?.dynamic = true;
        let start = Value::Pointer(Pointer::Element { array, index: 0 });
        self.put(place, Datum::Value(start.clone())).inspect_err(|_| self.heap.release(array))?;
        Ok(start)
    }

    /// `free *place`
    pub(crate) fn free(&mut self, place: Pointer) -> Result<(), Fault> {
        match self.fetch_value(place)? {
            Value::Zero => Ok(()),
            Value::Pointer(Pointer::Element { array, index: 0 })
                if self.heap.get(array).ok_or(Fault::Dangling)?.dynamic =>
            {
                self.put(place, Datum::Value(Value::Zero))?;
                self.heap.release(array);
                Ok(())
            }
            _ => Err(Fault::NotAllocated),
        }
    }
}

//! Whole arrays, and the values that are made of parts: copying between the heap and lists.

use c_bc_bytecode::FunctionId;
use c_bc_number::Decimal;

use crate::account::Counted;
use crate::dump;
use crate::fault::Fault;
use crate::instruction::{Item, Shape};
use crate::place::{Place, Root};
use crate::slot::{Datum, ValueSlot};
use crate::state::State;
use crate::value::{Closure, Handle, List, Pointer, Record, Value};

impl State {
    /// A copy of the elements of any array, rows and all.
    pub(crate) fn listed(&mut self, array: &Value) -> Result<List, Fault> {
        let member = match array {
            Value::Array(array) => return self.heap_to_list(*array),
            Value::Inside(inside) => {
                self.cell(Root::Pointer(inside.record), &inside.steps[..inside.steps.len() - 1])?
            }
            other => other,
        };
        Ok(if let Value::List(list) = member { list.clone() } else { List::default() })
    }

    fn heap_to_list(&mut self, array: Handle) -> Result<List, Fault> {
        // Each array on the way down: its copy so far, its rows that are left, and where it goes.
        let mut path = vec![(self.copy_leaves(array)?, 0)];
        loop {
            let Some(((_, rows), _)) = path.last_mut() else {
                unreachable!("the last is returned")
            };
            if let Some((index, row)) = rows.pop() {
                path.push((self.copy_leaves(row)?, index));
                continue;
            }
            let ((list, _), index) = path.pop().unwrap_or_default();
            match path.last_mut() {
                None => return Ok(list),
                Some(((outer, _), _)) if list.count() > 0 => {
                    *outer.cell_mut(index, self.room())? = Value::List(list)
                }
                Some(_) => {}
            }
        }
    }

    /// A list of the elements that are no rows, and the rows, last first.
    fn copy_leaves(&mut self, handle: Handle) -> Result<(List, Vec<(usize, Handle)>), Fault> {
        let (room, mut list, mut rows) = (self.room(), List::default(), Vec::new());
        let array = self.heap.get(handle).ok_or(Fault::Dangling)?;
        if array.numbers.bytes() / size_of::<Decimal>() * size_of::<Value>() + array.values.bytes()
            >= room
        {
            return Err(Fault::OutOfMemory);
        }
        if array.rule.as_ref().is_some_and(|rule| rule.has_gap()) {
            return Err(Fault::Uncomputed);
        }
        for (index, number) in array.numbers.entries().filter(|(_, it)| it.as_i64() != Some(0)) {
            *list.cell_mut(index, room)? = Value::Number(number.clone());
        }
        for (index, value) in array.values.entries() {
            match value {
                Value::Zero => {}
                Value::Array(row) => rows.push((index, *row)),
                _ => *list.cell_mut(index, room)? = value.clone(),
            }
        }
        list.raise_count(self.heap.count(handle)?);
        rows.reverse();
        Ok((list, rows))
    }

    /// Assigns the elements of `list` to those of `array`.
    pub(crate) fn fill(&mut self, array: Handle, list: &List) -> Result<(), Fault> {
        let mut waiting = vec![(array, list)];
        while let Some((array, list)) = waiting.pop() {
            for (index, cell) in list.entries() {
                let (index, room) = (index as u32, self.room());
                match cell {
                    Value::Number(number) => {
                        self.heap.set_number(array, index, number.clone(), room)?
                    }
                    Value::List(inner) => waiting.push((self.heap.row(array, index, room)?, inner)),
                    _ => _ = self.heap.set_value(array, index, cell.clone(), room)?,
                }
            }
            self.heap.raise_count(array, list.count());
        }
        Ok(())
    }

    /// A new array with these elements, and one owner.
    fn array_of(&mut self, list: &List) -> Result<Handle, Fault> {
        let room = self.room();
        let array = self.heap.allocate(room)?;
        self.fill(array, list).inspect_err(|_| self.heap.release(array)).map(|()| array)
    }

    /// One more than the highest subscript of `array` that has been assigned.
    pub(crate) fn count_of(&mut self, array: &Value) -> Result<usize, Fault> {
        match array {
            Value::Array(array) => self.heap.count(*array),
            other => Ok(self.listed(other)?.count()),
        }
    }

    /// Makes an array that lasts until the dump lets go of it: an empty one, or a copy.
    pub(crate) fn local_array(
        &mut self,
        to: ValueSlot,
        original: Option<ValueSlot>,
    ) -> Result<(), Fault> {
        let room = self.room();
        dump::reserve(&mut self.thread.dump.arrays, room)?;
        let array = match original.map(|it| self.banks.values[it].clone()) {
            None => self.heap.allocate(room)?,
            Some(Value::Array(original)) => self.heap.copy(original, room)?,
            Some(other) => {
                let list = self.listed(&other)?;
                self.array_of(&list)?
            }
        };
        self.thread.dump.arrays.push(array);
        self.banks.values[to] = Value::Array(array);
        Ok(())
    }

    /// Makes sure that the array in `slot` lasts until the dump lets go of it.
    pub(crate) fn hold(&mut self, slot: ValueSlot) -> Result<(), Fault> {
        let room = self.room();
        dump::reserve(&mut self.thread.dump.arrays, room)?;
        let held = match self.banks.values[slot] {
            Value::Array(row) => self.heap.hold(row).map(|()| row).ok_or(Fault::Dangling)?,
            // A member lasts as long as its record, but the dump expects something to let go of.
            Value::Inside(_) => self.heap.allocate(room)?,
            _ => return self.local_array(slot, Some(slot)),
        };
        self.thread.dump.arrays.push(held);
        Ok(())
    }

    /// Assigns to a row. One that lies in a record, or comes from one, is copied and not shared.
    pub(crate) fn put_row(&mut self, place: &Place, row: &Value) -> Result<(), Fault> {
        let room = self.room();
        match (place.plain(), row) {
            (Some(Pointer::Element { array, index }), Value::Array(row)) => {
                self.heap.set_row(array, index, *row, room)
            }
            (Some(Pointer::Element { array, index }), _) => {
                let list = self.listed(row)?;
                let copy = self.array_of(&list)?;
                let stored = self.heap.set_row(array, index, copy, room);
                self.heap.release(copy);
                stored
            }
            _ => {
                let list = self.listed(row)?;
                self.put(place, Datum::Value(Value::List(list)))
            }
        }
    }

    /// The value of `item`, as a cell holds it.
    fn cell_of(&mut self, item: Item) -> Result<Value, Fault> {
        let cell = self.banks.get(item.slot).into_cell();
        match item.shape {
            Shape::Single => Ok(cell),
            Shape::Array | Shape::Spread { .. } => self.listed(&cell).map(Value::List),
        }
    }

    /// A record of `length` cells, which begins with `items`.
    pub(crate) fn record_of(&mut self, items: &[Item], length: usize) -> Result<Value, Fault> {
        let mut record = Record::zeros(length);
        for (cell, &item) in record.cells_mut().iter_mut().zip(items) {
            *cell = self.cell_of(item)?;
        }
        self.check_memory().map(|()| Value::Record(record))
    }

    pub(crate) fn list_of(&mut self, items: &[Item]) -> Result<List, Fault> {
        let mut list = List::default();
        for &item in items {
            let (start, cell, room) = (list.count(), self.cell_of(item)?, self.room());
            let (Shape::Spread { from }, Value::List(spread)) = (item.shape, &cell) else {
                *list.cell_mut(start, room)? = cell;
                continue;
            };
            let (from, max) = (from as usize, self.conventions.max_index);
            let count = start + spread.count().saturating_sub(from);
            if count > max as usize + 1 {
                return Err(Fault::Subscript { max });
            }
            for (index, cell) in spread.entries().filter(|(index, _)| *index >= from) {
                *list.cell_mut(start + index - from, room)? = cell.clone();
            }
            list.raise_count(count);
        }
        Ok(list)
    }

    /// A pointer to `function`, with copies of `captures`.
    pub(crate) fn closure_of(
        &mut self,
        function: FunctionId,
        captures: &[Item],
    ) -> Result<Value, Fault> {
        let mut closure = Closure { function, captures: None };
        if !captures.is_empty() {
            let list = self.list_of(captures)?;
            closure.captures = Some((self.array_of(&list)?, self.heap.orphans.clone()));
        }
        let pointer = Value::Function(Counted::shared(closure, 0));
        self.check_memory().map(|()| pointer)
    }
}

//! Every array: global, local, a row of another, or made by `new`.
//!
//! Values hold only handles. An array lasts while it has an owner, which is its variable, the
//! elements that it is a row of, a call that it was passed to as a row, or the program itself until `free`.

use std::mem;
use std::num::NonZeroU64;

use c_bc_number::Decimal;

use crate::elements::Elements;
use crate::fault::Fault;
use crate::value::{Handle, Value};

/// Only one of the two kinds of element is ever used.
#[derive(Default)]
pub(crate) struct Array {
    /// `None` once it is freed.
    serial: Option<NonZeroU64>,
    owners: u32,
    /// Whether `new` made it.
    pub dynamic: bool,
    pub numbers: Elements<Decimal>,
    pub values: Elements<Value>,
}

impl Array {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.numbers.bytes() + self.values.bytes()
    }

    fn rows(&self) -> impl Iterator<Item = Handle> {
        self.values.iter().filter_map(row)
    }
}

fn row(value: &Value) -> Option<Handle> {
    if let Value::Array(row) = value { Some(*row) } else { None }
}

pub(crate) struct Heap {
    arrays: Vec<Array>,
    vacant: Vec<u32>,
    next_serial: NonZeroU64,
    bytes: usize,
    /// How many elements an array has.
    length: usize,
}

impl Heap {
    /// How many vacancies are worth the time to give back.
    const MANY: usize = 1 << 16;

    pub fn new(max_index: u32) -> Self {
        let (next_serial, length) = (NonZeroU64::MIN, max_index as usize + 1);
        Self { arrays: Vec::new(), vacant: Vec::new(), next_serial, bytes: 0, length }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// An empty array with one owner.
    pub fn allocate(&mut self, room: usize) -> Result<Handle, Fault> {
        self.insert(Array::default(), room)
    }

    fn insert(&mut self, array: Array, room: usize) -> Result<Handle, Fault> {
        if array.bytes() > room {
            return Err(Fault::OutOfMemory);
        }
        let position = match self.vacant.pop() {
            Some(position) => position,
            None => {
                self.arrays.try_reserve(1)?;
                self.arrays.push(Array::default());
                self.arrays.len() as u32 - 1
            }
        };
        let serial = self.next_serial;
        self.next_serial = serial.saturating_add(1);
        self.bytes += array.bytes();
        self.arrays[position as usize] = Array { serial: Some(serial), owners: 1, ..array };
        Ok(Handle { position, serial })
    }

    /// A new array with the same elements. Rows are shared.
    pub fn copy(&mut self, original: Handle, room: usize) -> Result<Handle, Fault> {
        let original = self.get_mut(original).ok_or(Fault::Dangling)?;
        if original.bytes() > room {
            return Err(Fault::OutOfMemory);
        }
        let rows: Vec<_> = original.rows().collect();
        let (numbers, values) = (original.numbers.share(), original.values.clone());
        let copy = self.insert(Array { numbers, values, ..Array::default() }, room)?;
        rows.into_iter().for_each(|row| self.arrays[row.position as usize].owners += 1);
        Ok(copy)
    }

    #[inline(always)]
    pub fn get(&self, handle: Handle) -> Option<&Array> {
        let array = self.arrays.get(handle.position as usize)?;
        (array.serial == Some(handle.serial)).then_some(array)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, handle: Handle) -> Option<&mut Array> {
        let array = self.arrays.get_mut(handle.position as usize)?;
        (array.serial == Some(handle.serial)).then_some(array)
    }

    pub fn number(&self, array: Handle, index: u32) -> Result<Decimal, Fault> {
        let array = self.get(array).ok_or(Fault::Dangling)?;
        Ok(array.numbers.get(index as usize).cloned().unwrap_or_default())
    }

    pub fn value(&self, array: Handle, index: u32) -> Result<Value, Fault> {
        let array = self.get(array).ok_or(Fault::Dangling)?;
        Ok(array.values.get(index as usize).cloned().unwrap_or_default())
    }

    /// An element that is an array, made on first use.
    pub fn row(&mut self, array: Handle, index: u32, room: usize) -> Result<Handle, Fault> {
        if let Some(row) = row(&self.value(array, index)?) {
            return Ok(row);
        }
        let row = self.allocate(room)?;
        let stored = self.set_value(array, index, Value::Array(row), room);
        self.release(row);
        stored.map(|()| row)
    }

    pub fn set_number(
        &mut self,
        array: Handle,
        index: u32,
        number: Decimal,
        room: usize,
    ) -> Result<(), Fault> {
        self.replace(array, |array| &mut array.numbers, index, number, room).map(drop)
    }

    pub fn set_value(
        &mut self,
        array: Handle,
        index: u32,
        value: Value,
        room: usize,
    ) -> Result<(), Fault> {
        let new_row = row(&value);
        if new_row.is_some_and(|row| self.get(row).is_none()) {
            return Err(Fault::Dangling);
        }
        let old = self.replace(array, |array| &mut array.values, index, value, room)?;
        if let Some(new_row) = new_row {
            self.arrays[new_row.position as usize].owners += 1;
        }
        if let Some(old_row) = row(&old) {
            self.release(old_row);
        }
        Ok(())
    }

    fn replace<T: Clone + Default>(
        &mut self,
        array: Handle,
        kind: impl FnOnce(&mut Array) -> &mut Elements<T>,
        index: u32,
        new: T,
        room: usize,
    ) -> Result<T, Fault> {
        let length = self.length;
        let elements = kind(self.get_mut(array).ok_or(Fault::Dangling)?);
        let before = elements.bytes();
        let old = elements.replace(index as usize, new, length, room);
        let after = elements.bytes();
        self.bytes = self.bytes + after - before;
        old
    }

    /// Adds an owner, unless the array has been freed.
    pub fn hold(&mut self, array: Handle) -> Option<()> {
        self.get_mut(array).map(|array| array.owners += 1)
    }

    /// Takes away one owner. The last frees the array and releases its rows.
    pub fn release(&mut self, array: Handle) {
        let (mut next, mut waiting) = (Some(array), Vec::new());
        while let Some(Handle { position, .. }) = next {
            let array = &mut self.arrays[position as usize];
            array.owners -= 1;
            if array.owners == 0 {
                let freed = mem::take(array);
                waiting.extend(freed.rows());
                self.bytes -= freed.bytes();
                self.vacant.push(position);
            }
            next = waiting.pop();
        }
    }

    /// Gives back what a runaway program made the table grow to.
    pub fn shrink(&mut self) {
        let ends_vacant = self.arrays.last().is_some_and(|array| array.serial.is_none());
        if self.vacant.len() > Self::MANY && ends_vacant {
            while self.arrays.pop_if(|array| array.serial.is_none()).is_some() {}
            self.vacant.retain(|&position| (position as usize) < self.arrays.len());
            self.arrays.shrink_to_fit();
            self.vacant.shrink_to_fit();
        }
    }
}

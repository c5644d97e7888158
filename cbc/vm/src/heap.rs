//! Every array: global, local, a row of another, or made by `new`.
//!
//! Values hold only handles. An array lasts while it has an owner, which is its variable, the
//! elements that it is a row of, a call that it was passed to as a row, or the program itself until `free`.

use std::mem;
use std::num::NonZeroU64;

use c_bc_bytecode::FunctionId;
use c_bc_number::Decimal;

use crate::elements::Elements;
use crate::fault::Fault;
use crate::value::{Handle, Orphans, Value};

/// How a computed array gets the elements that have not been assigned.
pub(crate) struct Rule {
    pub function: FunctionId,
    /// The subscripts that lead to this array, and how many more come after its own.
    pub subscripts: Vec<u32>,
    pub remaining: usize,
    known: Elements<bool>,
    count: usize,
}

impl Rule {
    pub fn new(function: FunctionId, subscripts: Vec<u32>, remaining: usize) -> Box<Self> {
        Box::new(Self { function, subscripts, remaining, known: Elements::default(), count: 0 })
    }

    #[inline(always)]
    pub fn knows(&self, index: usize) -> bool {
        match self.known.dense.get(index) {
            Some(&is_known) => is_known,
            None => self.remaining > 0 || self.known.get(index) == Some(&true),
        }
    }

    /// Whether an element below the highest that is known is not.
    pub fn has_gap(&self) -> bool {
        self.known.iter().filter(|is_known| **is_known).count() < self.count
    }

    /// Notes that an element has been assigned, if that takes no memory.
    #[inline(never)]
    pub fn try_note(&mut self, index: usize) -> Option<()> {
        *self.known.dense.get_mut(index)? = true;
        self.count = self.count.max(index + 1);
        Some(())
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.subscripts[..]) + self.known.bytes()
    }
}

/// Only one of the two kinds of element is used, unless it holds the captures of a function.
#[derive(Default)]
pub(crate) struct Array {
    /// `None` once it is freed.
    serial: Option<NonZeroU64>,
    owners: u32,
    /// Whether `new` made it.
    pub dynamic: bool,
    pub numbers: Elements<Decimal>,
    pub values: Elements<Value>,
    /// One more than the highest subscript that has been assigned. It stays 0 if there is a rule, so
    /// that the inner loop needs one test for both.
    pub count: usize,
    pub rule: Option<Box<Rule>>,
}

impl Array {
    fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.numbers.bytes()
            + self.values.bytes()
            + self.rule.as_ref().map_or(0, |it| it.bytes())
    }

    /// Notes that the element at `index` has been assigned.
    fn note(&mut self, index: usize, room: usize) -> Result<(), Fault> {
        let Some(rule) = &mut self.rule else {
            self.count = self.count.max(index + 1);
            return Ok(());
        };
        rule.count = rule.count.max(index + 1);
        rule.known.replace(index, true, usize::MAX, room).map(drop)
    }

    fn own_count(&self) -> usize {
        self.rule.as_ref().map_or(self.count, |rule| rule.count)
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
    pub orphans: Orphans,
}

impl Heap {
    /// How many vacancies are worth the time to give back.
    const MANY: usize = 1 << 16;

    pub fn new(max_index: u32) -> Self {
        let (next_serial, length) = (NonZeroU64::MIN, max_index as usize + 1);
        Self {
            arrays: Vec::new(),
            vacant: Vec::new(),
            next_serial,
            bytes: 0,
            length,
            orphans: Orphans::default(),
        }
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
        let (numbers, values, count) =
            (original.numbers.share(), original.values.clone(), original.own_count());
        let copy = self.insert(Array { numbers, values, count, ..Array::default() }, room)?;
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

    pub fn value(&self, array: Handle, index: u32) -> Result<&Value, Fault> {
        let array = self.get(array).ok_or(Fault::Dangling)?;
        Ok(array.values.get(index as usize).unwrap_or(&Value::Zero))
    }

    /// One more than the highest subscript at which anything has been assigned. Rows are made when
    /// they are read too, so they are looked into.
    pub fn count(&self, array: Handle) -> Result<usize, Fault> {
        let array = self.get(array).ok_or(Fault::Dangling)?;
        let is_used = |first: Handle| {
            let mut waiting = vec![first];
            while let Some(array) = waiting.pop().and_then(|it| self.get(it)) {
                if array.own_count() > 0 {
                    return true;
                }
                waiting.extend(array.rows());
            }
            false
        };
        let mut higher =
            array.values.entries().rev().take_while(|(index, _)| *index >= array.own_count());
        let highest = higher.find(|(_, value)| row(value).is_some_and(is_used));
        Ok(highest.map_or(array.own_count(), |(index, _)| index + 1))
    }

    /// An element that is an array, made on first use.
    pub fn row(&mut self, array: Handle, index: u32, room: usize) -> Result<Handle, Fault> {
        if let Some(row) = row(self.value(array, index)?) {
            return Ok(row);
        }
        let rule = self.get(array).and_then(|it| it.rule.as_ref()).map(|rule| {
            Rule::new(
                rule.function,
                [&rule.subscripts[..], &[index]].concat(),
                rule.remaining.saturating_sub(1),
            )
        });
        let (row, length) = (self.insert(Array { rule, ..Array::default() }, room)?, self.length);
        let stored = self
            .change(array, |it| it.values.replace(index as usize, Value::Array(row), length, room));
        stored.inspect_err(|_| self.release(row)).map(|_| row)
    }

    pub fn set_number(
        &mut self,
        array: Handle,
        index: u32,
        number: Decimal,
        room: usize,
    ) -> Result<(), Fault> {
        let (index, length) = (index as usize, self.length);
        self.change(array, |it| {
            it.numbers.replace(index, number, length, room).and_then(|_| it.note(index, room))
        })
    }

    /// Gives what the element held. It is no row.
    pub fn set_value(
        &mut self,
        array: Handle,
        index: u32,
        value: Value,
        room: usize,
    ) -> Result<Value, Fault> {
        let (index, length) = (index as usize, self.length);
        self.change(array, |it| {
            let old = it.values.replace(index, value, length, room)?;
            it.note(index, room).map(|()| old)
        })
    }

    /// Makes `new` a row of `array` too.
    pub fn set_row(
        &mut self,
        array: Handle,
        index: u32,
        new: Handle,
        room: usize,
    ) -> Result<(), Fault> {
        for it in [array, new] {
            if self.get(it).ok_or(Fault::Dangling)?.rule.is_some() {
                return Err(Fault::ComputedRow);
            }
        }
        let old = self.set_value(array, index, Value::Array(new), room)?;
        self.hold(new);
        row(&old).into_iter().for_each(|old| self.release(old));
        Ok(())
    }

    pub fn raise_count(&mut self, array: Handle, count: usize) {
        if let Some(array) = self.get_mut(array).filter(|it| it.rule.is_none()) {
            array.count = array.count.max(count);
        }
    }

    /// Makes every element zero, and gives the array this `rule` or none.
    pub fn empty(&mut self, array: Handle, rule: Option<Box<Rule>>) -> Result<(), Fault> {
        let rows = self.change(array, |it| {
            let rows = Vec::from_iter(it.rows());
            *it = Array {
                serial: it.serial,
                owners: it.owners,
                dynamic: it.dynamic,
                rule,
                ..Array::default()
            };
            Ok(rows)
        })?;
        rows.into_iter().for_each(|row| self.release(row));
        Ok(())
    }

    /// Changes an array, and keeps count of its bytes.
    fn change<T>(
        &mut self,
        array: Handle,
        change: impl FnOnce(&mut Array) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let array = self.get_mut(array).ok_or(Fault::Dangling)?;
        let before = array.bytes();
        let outcome = change(array);
        let after = array.bytes();
        self.bytes = self.bytes + after - before;
        outcome
    }

    /// Releases the captures of the functions that nothing points to any more.
    #[inline]
    pub fn collect(&mut self) {
        loop {
            let Some(orphan) = self.orphans.borrow_mut().pop() else { break };
            self.release(orphan);
        }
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

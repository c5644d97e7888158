//! Records, and the arrays in them. A copy shares its cells until either is written to.

use std::mem;
use std::rc::Rc;

use super::Value;
use crate::account::{OVERHEAD, charge, refund};
use crate::elements::Elements;
use crate::fault::Fault;

/// The members of a structure. A union has two cells: which member it holds, and that member.
#[derive(Clone, Debug)]
pub(crate) struct Record(Rc<[Value]>);

impl Record {
    pub fn new(cells: impl Iterator<Item = Value>) -> Self {
        let record = Self(cells.collect());
        charge(record.bytes());
        record
    }

    #[inline]
    pub fn zeros(length: usize) -> Self {
        Self::new((0..length).map(|_| Value::Zero))
    }

    fn bytes(&self) -> usize {
        OVERHEAD + size_of_val::<[Value]>(&self.0)
    }

    #[inline(always)]
    pub fn cells(&self) -> &[Value] {
        &self.0
    }

    /// Its cells, unless they are shared.
    #[inline(always)]
    pub fn own_cells(&mut self) -> Option<&mut [Value]> {
        Rc::get_mut(&mut self.0)
    }

    #[inline]
    pub fn cells_mut(&mut self) -> &mut [Value] {
        if self.own_cells().is_none() {
            charge(self.bytes());
        }
        Rc::make_mut(&mut self.0)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Drop for Record {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn free(cells: &mut [Value], bytes: usize) {
            refund(bytes);
            if cells.iter().any(Value::is_compound) {
                dismantle(cells.iter_mut());
            }
        }

        let bytes = self.bytes();
        self.own_cells().into_iter().for_each(|cells| free(cells, bytes));
    }
}

/// The elements of an array that is a member, or a brace value.
#[derive(Clone, Debug, Default)]
pub(crate) struct List(Rc<Cells>);

#[derive(Debug, Default)]
struct Cells {
    elements: Elements<Value>,
    /// One more than the highest subscript that has been assigned.
    count: usize,
    charged: usize,
}

impl Clone for Cells {
    fn clone(&self) -> Self {
        charge(self.charged);
        Self { elements: self.elements.clone(), ..*self }
    }
}

impl Drop for Cells {
    fn drop(&mut self) {
        refund(self.charged);
        dismantle(self.elements.iter_mut());
    }
}

impl List {
    pub fn count(&self) -> usize {
        self.0.count
    }

    pub fn get(&self, index: usize) -> &Value {
        self.0.elements.get(index).unwrap_or(&Value::Zero)
    }

    /// An element of the dense run.
    #[inline]
    pub fn made(&self, index: usize) -> Option<&Value> {
        self.0.elements.dense.get(index)
    }

    /// Likewise one that is about to be assigned, unless the list is shared.
    #[inline]
    pub fn own_made(&mut self, index: usize) -> Option<&mut Value> {
        let cells = Rc::get_mut(&mut self.0)?;
        let element = cells.elements.dense.get_mut(index)?;
        cells.count = cells.count.max(index + 1);
        Some(element)
    }

    /// The elements that may not be zero, in order.
    pub fn entries(&self) -> impl Iterator<Item = (usize, &Value)> {
        self.0.elements.entries().filter(|(_, value)| !matches!(value, Value::Zero))
    }

    pub fn raise_count(&mut self, count: usize) {
        if count > self.count() {
            Rc::make_mut(&mut self.0).count = count;
        }
    }

    /// An element that is about to be assigned, using no more than `room` further bytes.
    pub fn cell_mut(&mut self, index: usize, room: usize) -> Result<&mut Value, Fault> {
        if Rc::get_mut(&mut self.0).is_none() && self.0.charged > room {
            return Err(Fault::OutOfMemory);
        }
        let cells = Rc::make_mut(&mut self.0);
        if cells.elements.get(index).is_none() {
            let made = cells.elements.replace(index, Value::Zero, usize::MAX, room);
            let bytes = 2 * OVERHEAD + size_of::<Cells>() + cells.elements.bytes();
            charge(bytes);
            refund(mem::replace(&mut cells.charged, bytes));
            made?;
        }
        cells.count = cells.count.max(index + 1);
        cells.elements.get_mut(index).ok_or(Fault::OutOfMemory)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// Frees what `cells` hold, level by level and not on Rust's stack.
#[inline]
pub(super) fn dismantle<'a>(cells: impl Iterator<Item = &'a mut Value>) {
    fn take_compounds<'a>(cells: impl Iterator<Item = &'a mut Value>, taken: &mut Vec<Value>) {
        taken.extend(cells.filter(|it| it.is_compound()).map(mem::take));
    }

    let mut waiting = Vec::new();
    take_compounds(cells, &mut waiting);
    while let Some(mut value) = waiting.pop() {
        match &mut value {
            Value::Record(record) => {
                take_compounds(record.own_cells().into_iter().flatten(), &mut waiting)
            }
            Value::List(list) => {
                let cells =
                    Rc::get_mut(&mut list.0).into_iter().flat_map(|it| it.elements.iter_mut());
                take_compounds(cells, &mut waiting);
            }
            Value::Signal(signal) => take_compounds(
                signal.own_queues().into_iter().flat_map(|it| it.values()),
                &mut waiting,
            ),
            _ => {}
        }
    }
}

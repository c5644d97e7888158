//! The dump: everything that calls have set aside.
//!
//! Binding is shallow. A name is one slot, whose old value waits here while a local hides it. Each
//! stack records its slots, so an error unwinds them all without knowing the functions.

use std::ops::IndexMut;
use std::{iter, mem};

use c_bc_bytecode::{FunctionId, VariableId};
use c_bc_number::{Base, Decimal};

use crate::fault::{Fault, MAX_DEPTH};
use crate::heap::Heap;
use crate::instruction::{Address, Declaration, Holdings};
use crate::slot::{Banks, NumberSlot, ValueSlot};
use crate::value::{BindingId, Handle, Value};

/// A call in progress.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub function: FunctionId,
    /// The instruction that made it.
    pub call: Address,
    /// `ibase` when it was made.
    pub ibase: Base,
}

/// Something that waits to go back to its slot.
pub(crate) struct Saved<T = Decimal, S = NumberSlot> {
    pub content: T,
    pub slot: S,
}

/// A local whose name is watched: one that a pointer may mean, or that has several types.
struct Binding {
    variable: VariableId,
    serial: u64,
    declaration: Declaration,
    /// The binding that it hides, unless that is the global, and what that one held.
    hides: Option<u32>,
    hidden: (Decimal, Value),
    hidden_by: Option<u32>,
}

/// The outermost and innermost bindings of a watched variable.
#[derive(Clone, Copy, Default)]
struct Chain {
    first: Option<u32>,
    last: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Dump {
    pub frames: Vec<Frame>,
    pub numbers: Vec<Saved>,
    pub values: Vec<Saved<Value, ValueSlot>>,
    /// The arrays that calls own.
    pub arrays: Vec<Handle>,
    /// How many of the oldest frames have seen `ibase` or their constants change, and so cannot
    /// return by the quick way.
    pub disturbed: usize,
    bindings: Vec<Binding>,
    chains: Vec<Chain>,
    next_serial: u64,
}

impl Dump {
    /// The most bytes that are kept from one command to the next.
    const KEPT: usize = 1 << 20;

    pub fn bytes(&self) -> usize {
        let stacks = bytes(&self.frames) + bytes(&self.numbers) + bytes(&self.values);
        stacks + bytes(&self.arrays) + bytes(&self.bindings)
    }

    pub fn push_frame(&mut self, frame: Frame, room: usize) -> Result<(), Fault> {
        if self.frames.len() >= MAX_DEPTH {
            return Err(Fault::TooDeep);
        }
        reserve(&mut self.frames, room).map(|()| self.frames.push(frame))
    }

    /// Undoes what a call did, apart from its frame and its plain numbers and values.
    pub fn leave(&mut self, holdings: Holdings, banks: &mut Banks, heap: &mut Heap) {
        self.release(holdings.arrays, heap);
        for _ in 0..holdings.watched {
            self.unbind(banks);
        }
    }

    /// Lets go of the last `count` arrays.
    #[inline(never)]
    pub fn release(&mut self, count: u32, heap: &mut Heap) {
        for array in self.arrays.drain(self.arrays.len() - count as usize..).rev() {
            heap.release(array);
        }
    }

    /// Ends every call.
    pub fn unwind(&mut self, banks: &mut Banks, heap: &mut Heap) {
        let holdings =
            Holdings { watched: self.bindings.len() as u32, arrays: self.arrays.len() as u32 };
        self.leave(holdings, banks, heap);
        let (numbers, values) = (self.numbers.len(), self.values.len());
        restore(&mut self.numbers, numbers, &mut banks.numbers);
        restore(&mut self.values, values, &mut banks.values);
        self.frames.clear();
        self.disturbed = 0;
        if self.bytes() > Self::KEPT {
            *self = Self { next_serial: self.next_serial, ..Self::default() };
        }
    }

    fn chain(&self, variable: VariableId) -> Chain {
        self.chains.get(variable.index()).copied().unwrap_or_default()
    }

    /// Where the innermost binding of `variable` records the one that hides it.
    fn link_after(&mut self, variable: VariableId, position: Option<u32>) -> &mut Option<u32> {
        match position {
            Some(position) => &mut self.bindings[position as usize].hidden_by,
            None => &mut self.chains[variable.index()].first,
        }
    }

    /// Hides the watched `variable` behind a local of value zero.
    pub fn bind(
        &mut self,
        variable: VariableId,
        declaration: Declaration,
        banks: &mut Banks,
        room: usize,
    ) -> Result<(), Fault> {
        reserve(&mut self.bindings, room)?;
        if self.chains.len() <= variable.index() {
            self.chains.resize(variable.index() + 1, Chain::default());
        }
        let (home, position) = (banks.home(variable), Some(self.bindings.len() as u32));
        let hides = mem::replace(&mut self.chains[variable.index()].last, position);
        *self.link_after(variable, hides) = position;
        let hidden =
            (mem::take(&mut banks.numbers[home.number]), mem::take(&mut banks.values[home.value]));
        let serial = self.next_serial;
        self.next_serial += 1;
        self.bindings.push(Binding {
            variable,
            serial,
            declaration,
            hides,
            hidden,
            hidden_by: None,
        });
        Ok(())
    }

    fn unbind(&mut self, banks: &mut Banks) {
        let Some(Binding { variable, hides, hidden, .. }) = self.bindings.pop() else { return };
        let home = banks.home(variable);
        (banks.numbers[home.number], banks.values[home.value]) = hidden;
        self.chains[variable.index()].last = hides;
        *self.link_after(variable, hides) = None;
    }

    /// The local that the watched `variable` now means, unless it means the global.
    pub fn innermost(&self, variable: VariableId) -> Option<(BindingId, Declaration)> {
        let position = self.chain(variable).last?;
        let Binding { serial, declaration, .. } = self.bindings[position as usize];
        Some((BindingId { position, serial }, declaration))
    }

    /// The number and the value of one binding of `variable`, hidden or not.
    pub fn locate<'a>(
        &'a mut self,
        variable: VariableId,
        binding: Option<BindingId>,
        banks: &'a mut Banks,
    ) -> Result<(&'a mut Decimal, &'a mut Value), Fault> {
        let hidden_by = match binding {
            None => self.chain(variable).first,
            Some(id) => {
                let binding = self.bindings.get(id.position as usize);
                binding.filter(|found| found.serial == id.serial).ok_or(Fault::Expired)?.hidden_by
            }
        };
        Ok(match hidden_by {
            Some(position) => {
                let (number, value) = &mut self.bindings[position as usize].hidden;
                (number, value)
            }
            None => {
                let home = banks.home(variable);
                (&mut banks.numbers[home.number], &mut banks.values[home.value])
            }
        })
    }
}

fn bytes<T>(stack: &Vec<T>) -> usize {
    stack.capacity() * size_of::<T>()
}

/// Makes sure that `stack` can take one more, using no more than `room` further bytes.
///
/// Capacities are powers of two, so that the frames are full exactly at [`MAX_DEPTH`].
pub(crate) fn reserve<T>(stack: &mut Vec<T>, room: usize) -> Result<(), Fault> {
    if stack.len() == stack.capacity() {
        let more = stack.len().max(64);
        if more * size_of::<T>() > room {
            return Err(Fault::OutOfMemory);
        }
        stack.try_reserve_exact(more)?;
    }
    Ok(())
}

/// Puts the last `count` things of `stack` back in their slots.
#[inline(never)]
pub(crate) fn restore<T, S>(stack: &mut Vec<Saved<T, S>>, count: usize, bank: &mut [T])
where
    [T]: IndexMut<S, Output = T>,
{
    for Saved { content, slot } in iter::from_fn(|| stack.pop()).take(count) {
        bank[slot] = content;
    }
}

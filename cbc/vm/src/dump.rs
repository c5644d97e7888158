//! The dump: everything that calls have set aside.
//!
//! Binding is shallow. A name is one slot, whose old value waits here while a local hides it. Each
//! stack records its slots, so an error unwinds them all without knowing the functions.

use std::iter;
use std::ops::{IndexMut, Sub};

use c_bc_bytecode::FunctionId;
use c_bc_number::{Base, Decimal};

use crate::bindings::{Bindings, Held};
use crate::fault::{Fault, MAX_DEPTH};
use crate::heap::Heap;
use crate::instruction::{Address, Holdings};
use crate::slot::{Banks, NumberSlot, ValueSlot};
use crate::value::{Handle, Value};

/// A call in progress.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub function: FunctionId,
    /// The instruction that made it.
    pub call: Address,
    /// `ibase` when it was made.
    pub ibase: Base,
    /// How many numbers stay on the dump when it returns.
    pub height: u32,
}

/// Something that waits to go back to its slot.
pub(crate) struct Saved<T = Decimal, S = NumberSlot> {
    pub content: T,
    pub slot: S,
}

/// How much each stack of the dump holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    pub numbers: u32,
    pub values: u32,
    pub holdings: Holdings,
}

impl Marks {
    pub fn combine(self, other: Self, by: fn(u32, u32) -> u32) -> Self {
        let watched = by(self.holdings.watched, other.holdings.watched);
        let arrays = by(self.holdings.arrays, other.holdings.arrays);
        Self {
            numbers: by(self.numbers, other.numbers),
            values: by(self.values, other.values),
            holdings: Holdings { watched, arrays },
        }
    }
}

/// A visit of a labelled subexpression, in progress.
#[derive(Clone, Copy)]
pub(crate) struct Visit {
    /// The instruction that made it.
    pub from: Address,
    /// How many frames there were.
    pub frames: u32,
    /// What the dump held before the blocks and the operands around that instruction.
    pub base: Marks,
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
    pub watched: Held,
    pub visits: Vec<Visit>,
}

impl Dump {
    /// The most bytes that are kept from one command to the next.
    const KEPT: usize = 1 << 20;

    pub fn bytes(&self) -> usize {
        let stacks = bytes(&self.frames) + bytes(&self.numbers) + bytes(&self.values);
        stacks + bytes(&self.arrays) + bytes(&self.visits) + self.watched.bytes()
    }

    pub fn marks(&self) -> Marks {
        let holdings =
            Holdings { watched: self.watched.count() as u32, arrays: self.arrays.len() as u32 };
        Marks { numbers: self.numbers.len() as u32, values: self.values.len() as u32, holdings }
    }

    pub fn push_frame(&mut self, frame: Frame, room: usize) -> Result<(), Fault> {
        push_call(&mut self.frames, frame, room)
    }

    pub fn push_visit(&mut self, visit: Visit, room: usize) -> Result<(), Fault> {
        push_call(&mut self.visits, visit, room)
    }

    /// Undoes what a call did, apart from its frame and its plain numbers and values.
    pub fn leave(
        &mut self,
        holdings: Holdings,
        bindings: &mut Bindings,
        banks: &mut Banks,
        heap: &mut Heap,
    ) {
        self.release(holdings.arrays, heap);
        bindings.unbind(holdings.watched as usize, &mut self.watched, banks);
    }

    /// Lets go of the last `count` arrays.
    #[inline(never)]
    pub fn release(&mut self, count: u32, heap: &mut Heap) {
        for array in self.arrays.drain(self.arrays.len() - count as usize..).rev() {
            heap.release(array);
        }
    }

    /// Undoes all that lies above `kept`.
    pub fn unwind_to(
        &mut self,
        kept: Marks,
        bindings: &mut Bindings,
        banks: &mut Banks,
        heap: &mut Heap,
    ) {
        let Marks { numbers, values, holdings } = self.marks().combine(kept, u32::sub);
        self.leave(holdings, bindings, banks, heap);
        restore(&mut self.numbers, numbers as usize, &mut banks.numbers);
        restore(&mut self.values, values as usize, &mut banks.values);
    }

    /// Ends every call.
    pub fn unwind(&mut self, bindings: &mut Bindings, banks: &mut Banks, heap: &mut Heap) {
        self.unwind_to(Marks::default(), bindings, banks, heap);
        self.frames.clear();
        self.visits.clear();
        self.disturbed = 0;
        if self.bytes() > Self::KEPT {
            *self = Self::default();
        }
    }
}

fn push_call<T>(stack: &mut Vec<T>, call: T, room: usize) -> Result<(), Fault> {
    if stack.len() >= MAX_DEPTH {
        return Err(Fault::TooDeep);
    }
    reserve(stack, room).map(|()| stack.push(call))
}

fn bytes<T>(stack: &Vec<T>) -> usize {
    stack.capacity() * size_of::<T>()
}

/// Makes sure that `stack` can take one more, using no more than `room` further bytes.
///
/// Capacities are powers of two, so that the frames are full exactly at [`MAX_DEPTH`].
pub(crate) fn reserve<T>(stack: &mut Vec<T>, room: usize) -> Result<(), Fault> {
    if stack.len() == stack.capacity() { grow(stack, room) } else { Ok(()) }
}

/// Doubles the capacity of `stack`, and so makes room for at least four more.
pub(crate) fn grow<T>(stack: &mut Vec<T>, room: usize) -> Result<(), Fault> {
    let more = stack.capacity().max(4);
    if more * size_of::<T>() > room {
        return Err(Fault::OutOfMemory);
    }
    Ok(stack.try_reserve_exact(stack.capacity() - stack.len() + more)?)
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

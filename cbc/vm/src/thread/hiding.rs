//! Taking a thread's locals out of their slots, in a time that does not depend on its depth.
//!
//! Of all that a stack of the dump has for one slot, the oldest is the global. Exchanging that with
//! the slot brings the global back, and exchanging them again brings the local back. So a thread keeps
//! the positions of those oldest ones, and looks only at what it has added since it last ran.

use std::mem;

use crate::dump::Saved;

#[derive(Default)]
pub(crate) struct Hiding {
    /// In ascending order.
    oldest: Vec<u32>,
    /// They are right for the stack below this height.
    trusted: usize,
}

/// For each slot of a bank, the last search that has met it.
#[derive(Default)]
pub(crate) struct Stamps {
    slots: Vec<u64>,
    search: u64,
}

impl Stamps {
    pub fn cover(&mut self, slots: usize) {
        self.slots.resize(slots, 0);
    }

    /// A temporary on the dump hides nothing, so every search takes it as met.
    pub fn exclude(&mut self, slot: usize) {
        self.slots[slot] = u64::MAX;
    }

    #[inline]
    fn is_new(&mut self, slot: usize) -> bool {
        let is_new = self.slots[slot] < self.search;
        self.slots[slot] = self.slots[slot].max(self.search);
        is_new
    }
}

impl Hiding {
    pub fn bytes(&self) -> usize {
        self.oldest.capacity() * size_of::<u32>()
    }

    #[inline]
    pub fn trust_below(&mut self, height: usize) {
        self.trusted = self.trusted.min(height);
    }

    #[inline]
    pub fn update<T, S: Copy + Into<usize>>(&mut self, stack: &[Saved<T, S>], stamps: &mut Stamps) {
        while self.oldest.pop_if(|position| *position as usize >= self.trusted).is_some() {}
        if self.trusted < stack.len() {
            stamps.search += 1;
            self.oldest.iter().for_each(|&it| _ = stamps.is_new(stack[it as usize].slot.into()));
            let newer =
                (self.trusted..stack.len()).filter(|&it| stamps.is_new(stack[it].slot.into()));
            self.oldest.extend(newer.map(|it| it as u32));
        }
        self.trusted = stack.len();
    }

    #[inline]
    pub fn exchange<T, S: Copy + Into<usize>>(&self, stack: &mut [Saved<T, S>], bank: &mut [T]) {
        for &position in &self.oldest {
            let Saved { content, slot } = &mut stack[position as usize];
            mem::swap(content, &mut bank[(*slot).into()]);
        }
    }
}

//! Strings, to which appending takes time in proportion to what is appended.
//!
//! A string is the beginning of a buffer. If it reaches to the buffer's end, more can be written
//! there, which no other string that shares the buffer can see.

use std::cell::{Ref, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use crate::account::{OVERHEAD, charge, refund};
use crate::characters::Index;
use crate::fault::Fault;

/// It is never empty. Escapes are kept as they were written.
#[derive(Clone, Debug)]
pub(crate) struct Str {
    buffer: Rc<Buffer>,
    length: usize,
}

#[derive(Debug)]
struct Buffer {
    bytes: RefCell<Vec<u8>>,
    index: RefCell<Index>,
    /// Only one that was made by appending grows, or a constant would keep all that was put after it.
    may_grow: bool,
}

impl Drop for Buffer {
    fn drop(&mut self) {
        refund(Self::SIZE + self.bytes.get_mut().capacity() + self.index.get_mut().size());
    }
}

impl Buffer {
    const SIZE: usize = 2 * OVERHEAD + size_of::<Self>();
}

/// The bytes of a string, on loan.
pub(crate) struct Bytes<'a>(pub(super) Option<Ref<'a, [u8]>>);

impl Deref for Bytes<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl Str {
    pub(super) fn new(bytes: Vec<u8>, may_grow: bool) -> Self {
        charge(Buffer::SIZE + bytes.capacity());
        Self {
            length: bytes.len(),
            buffer: Rc::new(Buffer { bytes: bytes.into(), index: RefCell::default(), may_grow }),
        }
    }

    pub fn bytes(&self) -> Bytes<'_> {
        Bytes(Some(Ref::map(self.buffer.bytes.borrow(), |bytes| &bytes[..self.length])))
    }

    /// Lends the bytes with the index of their characters, which is counted as it grows.
    pub fn indexed<T>(&self, look: impl FnOnce(&mut Index, &[u8]) -> T) -> T {
        let index = &mut *self.buffer.index.borrow_mut();
        let (before, found) = (index.size(), look(index, &self.bytes()));
        charge(index.size() - before);
        found
    }

    /// Appends `other` if that takes no more memory.
    pub fn try_append(&mut self, other: &Self) -> Option<()> {
        let mut bytes = self.buffer.bytes.borrow_mut();
        if !self.buffer.may_grow
            || bytes.len() != self.length
            || bytes.capacity() - bytes.len() < other.length
        {
            return None;
        }
        match Rc::ptr_eq(&self.buffer, &other.buffer) {
            true => bytes.extend_from_within(..other.length),
            false => bytes.extend_from_slice(&other.bytes()),
        }
        self.length += other.length;
        Some(())
    }

    /// The two joined, using no more than `room` further bytes.
    pub fn joined(&self, other: &Self, room: usize) -> Result<Self, Fault> {
        let (mut joined, length) = (self.clone(), self.length + other.length);
        if joined.try_append(other).is_some() {
            return Ok(joined);
        }
        if length > room {
            return Err(Fault::OutOfMemory);
        }
        // A string that has been appended to once is likely to be again.
        let capacity = if self.buffer.may_grow { (length + length / 2).min(room) } else { length };
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(capacity)?;
        bytes.extend_from_slice(&self.bytes());
        bytes.extend_from_slice(&other.bytes());
        Ok(Self::new(bytes, true))
    }
}

//! How much memory one machine's numbers and strings hold.
//!
//! They do not know whose they are, so they are counted for the operating system's thread. A machine
//! claims what that count grows by while it runs, less what other machines claim meanwhile.

use std::cell::Cell;
use std::ops::Deref;

thread_local! {
    static STRING_BYTES: Cell<usize> = const { Cell::new(0) };
    /// The sum over this thread's machines.
    static CLAIMED: Cell<usize> = const { Cell::new(0) };
}

fn unclaimed() -> usize {
    (c_bc_number::live_bytes() + STRING_BYTES.get()).wrapping_sub(CLAIMED.get())
}

#[derive(Default)]
pub(crate) struct Account {
    /// It may be below zero, once a number that came from outside has been let go of.
    held: isize,
    /// What was unclaimed when `held` was last brought up to date.
    mark: usize,
}

impl Account {
    /// What has changed since the machine last ran is not its own.
    pub fn open(&mut self) {
        self.mark = unclaimed();
    }

    /// Claims the growth since then, and gives all that is held.
    pub fn settle(&mut self) -> usize {
        let growth = unclaimed().wrapping_sub(self.mark);
        CLAIMED.set(CLAIMED.get().wrapping_add(growth));
        self.held += growth.cast_signed();
        self.held.try_into().unwrap_or(0)
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        CLAIMED.set(CLAIMED.get().wrapping_sub(self.held.cast_unsigned()));
    }
}

/// The bytes of a string, counted for as long as they last.
#[derive(Debug)]
pub(crate) struct Bytes(Vec<u8>);

impl Bytes {
    fn size(&self) -> usize {
        /// Its reference counts, and the allocator's records.
        const OVERHEAD: usize = 48;
        OVERHEAD + size_of::<Self>() + self.0.capacity()
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Self {
        let bytes = Self(bytes);
        STRING_BYTES.set(STRING_BYTES.get() + bytes.size());
        bytes
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl Drop for Bytes {
    fn drop(&mut self) {
        STRING_BYTES.set(STRING_BYTES.get() - self.size());
    }
}

//! How much memory one machine's numbers and other values hold.
//!
//! They do not know whose they are, so they are counted for the operating system's thread. A machine
//! claims what that count grows by while it runs, less what other machines claim meanwhile.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;

thread_local! {
    static VALUE_BYTES: Cell<usize> = const { Cell::new(0) };
    /// The sum over this thread's machines.
    static CLAIMED: Cell<usize> = const { Cell::new(0) };
}

/// What the numbers and values of all this thread's machines hold.
#[inline]
pub(crate) fn in_use() -> usize {
    c_bc_number::live_bytes() + VALUE_BYTES.get()
}

fn unclaimed() -> usize {
    in_use().wrapping_sub(CLAIMED.get())
}

#[derive(Default)]
pub struct Account {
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

/// Counts `bytes` that a value has taken.
pub(crate) fn charge(bytes: usize) {
    VALUE_BYTES.set(VALUE_BYTES.get() + bytes);
}

pub(crate) fn refund(bytes: usize) {
    VALUE_BYTES.set(VALUE_BYTES.get() - bytes);
}

/// The counts of an `Rc`, and the allocator's records.
pub(crate) const OVERHEAD: usize = 32;

/// Something that is counted for as long as it lasts, with the bytes that it holds elsewhere.
#[derive(Debug)]
pub struct Counted<T>(T, usize);

impl<T> Counted<T> {
    pub fn shared(inner: T, elsewhere: usize) -> Rc<Self> {
        let bytes = OVERHEAD + size_of::<Self>() + elsewhere;
        charge(bytes);
        Rc::new(Self(inner, bytes))
    }
}

impl<T> Deref for Counted<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Drop for Counted<T> {
    fn drop(&mut self) {
        refund(self.1);
    }
}

//! The threads that do not run.

use c_bc_bytecode::Heritage;

use crate::slot::{Banks, Home, ValueSlot};
use crate::thread::{Stamps, Thread};
use crate::value::Waiter;

/// A global of which each thread has its own.
#[derive(Clone, Copy)]
pub(crate) struct OwnGlobal {
    pub home: Home,
    pub is_array: bool,
    pub heritage: Heritage,
}

#[derive(Default)]
pub(crate) struct Scheduler {
    /// Hopkins's thread list: those that can run, the next one last.
    #[allow(clippy::vec_box, reason = "a switch moves a pointer, and not a thread")]
    ready: Vec<Box<Thread>>,
    waiting: Vec<Option<Box<Thread>>>,
    vacant: Vec<Waiter>,
    /// The current command, if it waits.
    pub waiting_command: Option<Waiter>,
    bytes: usize,
    /// How many threads have been spawned.
    pub spawned: u64,
    pub own_globals: Vec<OwnGlobal>,
    /// For the bank of numbers, and for that of values.
    pub stamps: [Stamps; 2],
    /// How many temporaries those know of.
    temporaries: usize,
    /// The signal `interrupt`, once a program has named it.
    pub interrupt: Option<ValueSlot>,
    /// Whether a thread has taken an interrupt since the current command began.
    pub has_taken_interrupt: bool,
}

impl Scheduler {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Makes ready for the slots that lowering has added.
    pub fn admit(&mut self, banks: &Banks) {
        let [numbers, values] = &mut self.stamps;
        numbers.cover(banks.numbers.len());
        values.cover(banks.values.len());
        for home in &banks.temporaries[self.temporaries..] {
            numbers.exclude(home.number.index());
            values.exclude(home.value.index());
        }
        self.temporaries = banks.temporaries.len();
    }

    #[inline]
    fn count_in(&mut self, thread: &mut Thread) {
        thread.counted = thread.bytes();
        self.bytes += thread.counted;
    }

    #[inline]
    pub fn push_ready(&mut self, mut thread: Box<Thread>) {
        self.count_in(&mut thread);
        self.ready.push(thread);
    }

    #[inline]
    pub fn pop_ready(&mut self) -> Option<Box<Thread>> {
        self.ready.pop().inspect(|thread| self.bytes -= thread.counted)
    }

    #[inline]
    pub fn add_waiter(&mut self, mut thread: Box<Thread>) -> Waiter {
        self.count_in(&mut thread);
        let waiter = self.vacant.pop().unwrap_or_else(|| {
            self.waiting.push(None);
            Waiter(self.waiting.len() as u32 - 1)
        });
        if thread.is_current_command() {
            self.waiting_command = Some(waiter);
        }
        self.waiting[waiter.0 as usize] = Some(thread);
        waiter
    }

    #[inline]
    pub fn take_waiter(&mut self, waiter: Waiter) -> Box<Thread> {
        let thread = self.waiting[waiter.0 as usize].take().expect("a thread waits for one signal");
        self.vacant.push(waiter);
        self.waiting_command.take_if(|it| *it == waiter);
        self.bytes -= thread.counted;
        thread
    }

    pub fn waiter_mut(&mut self, waiter: Waiter) -> Option<&mut Thread> {
        self.waiting[waiter.0 as usize].as_deref_mut()
    }

    pub fn has_waiters(&self) -> bool {
        self.waiting.len() > self.vacant.len()
    }

    pub fn waiters(&self) -> impl Iterator<Item = &Thread> {
        self.waiting.iter().filter_map(Option::as_deref)
    }

    pub fn waiters_mut(&mut self) -> impl Iterator<Item = &mut Thread> {
        self.waiting.iter_mut().filter_map(Option::as_deref_mut)
    }
}

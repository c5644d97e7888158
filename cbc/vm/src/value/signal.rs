//! What threads wait for.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::mem;
use std::rc::Rc;

use c_bc_bytecode::Type;

use super::Value;
use super::compound::dismantle;
use crate::account::{OVERHEAD, charge, refund};
use crate::fault::Fault;

/// A thread that waits, by its place in the scheduler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Waiter(pub u32);

/// What comes with a `resume`.
#[derive(Debug, Default)]
pub(crate) struct Message {
    /// That of the value, if there is one.
    pub ty: Option<Type>,
    pub value: Value,
}

impl Message {
    #[inline]
    pub fn clear(&mut self) {
        self.ty = None;
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Signal(Rc<RefCell<Queues>>);

/// At most one of the two has anything in it.
#[derive(Debug, Default)]
pub(super) struct Queues {
    waiters: VecDeque<Waiter>,
    messages: VecDeque<Message>,
}

impl Queues {
    /// The waiters are counted with their threads.
    fn bytes(&self) -> usize {
        OVERHEAD + size_of::<Self>() + self.messages.capacity() * size_of::<Message>()
    }

    pub(super) fn values(&mut self) -> impl Iterator<Item = &mut Value> {
        self.messages.iter_mut().map(|message| &mut message.value)
    }
}

impl Drop for Queues {
    fn drop(&mut self) {
        refund(self.bytes());
        dismantle(self.values());
    }
}

impl Signal {
    pub fn new() -> Self {
        Self(Rc::new(RefCell::new(Self::empty())))
    }

    fn empty() -> Queues {
        let queues = Queues::default();
        charge(queues.bytes());
        queues
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Its queues, unless it is shared.
    pub(super) fn own_queues(&mut self) -> Option<&mut Queues> {
        Rc::get_mut(&mut self.0).map(RefCell::get_mut)
    }

    pub fn has_waiter(&self) -> bool {
        !self.0.borrow().waiters.is_empty()
    }

    #[inline]
    pub fn add_waiter(&self, waiter: Waiter) {
        self.0.borrow_mut().waiters.push_back(waiter);
    }

    #[inline]
    pub fn take_waiter(&self) -> Option<Waiter> {
        self.0.borrow_mut().waiters.pop_front()
    }

    /// Makes sure that one more `resume` can be counted, using no more than `room` further bytes.
    pub fn reserve(&self, room: usize) -> Result<(), Fault> {
        let queues = &mut *self.0.borrow_mut();
        let (before, length) = (queues.bytes(), queues.messages.len());
        if length == queues.messages.capacity() {
            if length * size_of::<Message>() >= room {
                return Err(Fault::OutOfMemory);
            }
            queues.messages.try_reserve(1)?;
            charge(queues.bytes() - before);
        }
        Ok(())
    }

    /// Counts a `resume`, whose message `write` makes, unless a thread waits or it would take memory.
    #[inline(always)]
    pub fn try_add_message(&self, write: impl FnOnce(&mut Message)) -> Option<()> {
        let Queues { waiters, messages } = &mut *self.0.borrow_mut();
        let is_possible = waiters.is_empty() && messages.len() < messages.capacity();
        is_possible.then(|| write(messages.push_back_mut(Message::default())))
    }

    /// Moves the oldest message to `mail`, if there is one.
    #[inline(always)]
    pub fn take_message(&self, mail: &mut Message) -> Option<()> {
        let messages = &mut self.0.borrow_mut().messages;
        let Message { ty, value } = messages.front_mut()?;
        mail.ty = *ty;
        match value {
            Value::Number(number) if number.is_inline() => mail.value.set_number(number),
            other => mail.value.take_from(other),
        }
        // What is left owns nothing.
        mem::forget(messages.pop_front());
        Some(())
    }

    /// Forgets what was counted, and gives the waiters.
    pub fn clear(&self) -> VecDeque<Waiter> {
        mem::take(&mut self.0.replace(Self::empty()).waiters)
    }
}

//! Taking turns: how one thread stops running and another starts, by section 9.9.1 of the paper.

use std::mem;

use c_bc_bytecode::{FunctionId, Heritage, Span, Type};

use crate::conventions::IbaseScope;
use crate::dump::Frame;
use crate::fault::Fault;
use crate::general::General;
use crate::inner::post;
use crate::instruction::{Address, Item, Shape};
use crate::slot::{Home, Slot, ValueSlot};
use crate::state::State;
use crate::thread::{Contents, Role, Spawned, Thread};
use crate::value::{Signal, Value, Waiter};

/// Where the thread that now runs goes on, unless none can run.
pub(crate) type Turn = Option<Address>;

impl State {
    /// Brings back the globals that the running thread's locals hide.
    #[inline(always)]
    fn hide_locals(&mut self) {
        let Thread { dump, hiding: [numbers, values], .. } = &mut *self.thread;
        self.bindings.exchange(&mut dump.watched, false, &mut self.banks);
        numbers.update(&dump.numbers, &mut self.scheduler.stamps[0]);
        numbers.exchange(&mut dump.numbers, &mut self.banks.numbers);
        values.update(&dump.values, &mut self.scheduler.stamps[1]);
        values.exchange(&mut dump.values, &mut self.banks.values);
    }

    #[inline(always)]
    fn show_locals(&mut self) {
        let Thread { dump, hiding: [numbers, values], .. } = &mut *self.thread;
        numbers.exchange(&mut dump.numbers, &mut self.banks.numbers);
        values.exchange(&mut dump.values, &mut self.banks.values);
        self.bindings.exchange(&mut dump.watched, true, &mut self.banks);
        // Each return to a frame that is there now must be seen, and its constants read anew.
        dump.disturbed = dump.frames.len();
        self.expect_removals();
    }

    #[inline(always)]
    fn leave_thread(&mut self, next: Address) {
        self.hide_locals();
        self.exchange_own();
        self.thread.next = next;
    }

    /// Runs `thread` in the place of one that has been left, and gives that one.
    #[inline(always)]
    fn enter_thread(&mut self, thread: Box<Thread>) -> Box<Thread> {
        let left = mem::replace(&mut self.thread, thread);
        self.exchange_own();
        self.show_locals();
        if self.thread.spilled.is_some() {
            self.exchange_temporaries();
        }
        left
    }

    /// To be called when the running thread has come back to code that it has left.
    #[inline]
    pub(crate) fn expect_removals(&mut self) {
        let transient = self.routine().transient;
        self.thread.expect_removals(transient);
    }

    /// Exchanges a spawned thread's settings and globals with those that commands share.
    #[inline(always)]
    fn exchange_own(&mut self) {
        let Role::Spawned(Spawned { settings, globals, .. }) = &mut self.thread.role else {
            return;
        };
        let (own, current) = (&self.scheduler.own_globals, self.settings.snapshot());
        for global in own.iter().skip(globals.len()) {
            let array = global.is_array.then(|| self.heap.allocate(usize::MAX).ok()).flatten();
            globals.push((0.into(), array.map_or(Value::Zero, Value::Array)));
        }
        own.iter()
            .zip(globals)
            .for_each(|(global, contents)| self.banks.exchange(global.home, contents));
        if *settings != current {
            let other = mem::replace(settings, current);
            self.restore_settings(other);
        }
    }

    /// Spills the temporaries of the running thread, or takes them back.
    #[cold]
    fn exchange_temporaries(&mut self) {
        let callee = Home { value: ValueSlot::CALLEE, ..Home::RESULT };
        let homes = [&[Home::RESULT, callee][..], &self.banks.temporaries].concat();
        match self.thread.spilled.take() {
            Some(spilled) => {
                for (home, (number, value)) in homes.into_iter().zip(spilled) {
                    (self.banks.numbers[home.number], self.banks.values[home.value]) =
                        (number, value);
                }
                // It may have been binding the parameters of a call.
                self.thread.expect_removals(usize::MAX);
            }
            None => {
                self.thread.spilled = Some(homes.into_iter().map(|it| self.contents(it)).collect())
            }
        }
    }

    fn contents(&self, home: Home) -> Contents {
        (self.banks.numbers[home.number].clone(), self.banks.values[home.value].clone())
    }

    /// Puts the running thread on the thread list, and runs `thread`.
    #[inline(always)]
    fn hand_over(&mut self, next: Address, thread: Box<Thread>) -> Address {
        self.leave_thread(next);
        let left = self.enter_thread(thread);
        self.scheduler.push_ready(left);
        self.thread.next
    }

    /// Starts a thread that calls `function`, whose `arguments` are in the first temporaries.
    pub(crate) fn spawn(
        &mut self,
        function: FunctionId,
        arguments: &[Item],
        (at, span): (Address, Span),
    ) -> Result<Address, Fault> {
        /// What is left for the new thread to begin with, so that it is the spawner that fails.
        const HEADROOM: usize = 1 << 16;

        if self.room() < HEADROOM {
            return Err(Fault::OutOfMemory);
        }
        let mut thread = Box::<Thread>::default();
        let spawned = Spawned {
            number: self.scheduler.spawned + 1,
            span,
            settings: self.settings.snapshot(),
            globals: Vec::new(),
        };
        thread.role = Role::Spawned(spawned);
        if let Err(fault) = self.endow(&mut thread, arguments) {
            self.discard_thread(*thread);
            return Err(fault);
        }
        self.scheduler.spawned += 1;
        thread.dump.frames.push(Frame {
            function,
            call: at,
            ibase: self.settings.ibase,
            height: 0,
        });
        thread.next = self.functions[function.index()].open_entry;
        Ok(self.hand_over(at.following(), thread))
    }

    /// Gives a new thread its globals, and a share in the arrays among its `arguments`.
    fn endow(&mut self, thread: &mut Thread, arguments: &[Item]) -> Result<(), Fault> {
        for argument in arguments {
            if let (Shape::Array, Slot::Value(slot)) = (argument.shape, argument.slot) {
                self.hold(slot)?;
                thread.dump.arrays.extend(self.thread.dump.arrays.pop());
            }
        }
        let Role::Spawned(Spawned { globals, .. }) = &mut thread.role else { return Ok(()) };
        // The globals must be in their slots, whatever locals hide them.
        self.hide_locals();
        let copied = (0..self.scheduler.own_globals.len()).try_for_each(|position| {
            let (global, room) = (self.scheduler.own_globals[position], self.room());
            globals.push(match (global.heritage, self.contents(global.home)) {
                (Heritage::Copied, (zero, Value::Array(array))) => {
                    (zero, Value::Array(self.heap.copy(array, room)?))
                }
                (Heritage::Fresh, (zero, Value::Array(_))) => {
                    (zero, Value::Array(self.heap.allocate(room)?))
                }
                (Heritage::Copied, contents) => contents,
                (Heritage::Fresh, _) => Contents::default(),
            });
            Ok(())
        });
        self.show_locals();
        copied
    }

    fn spare_thread(&mut self) -> Box<Thread> {
        self.spare.take().unwrap_or_default()
    }

    /// The signal in `slot`, which gets one if it has none.
    pub(crate) fn signal(&mut self, slot: ValueSlot) -> Signal {
        if let Value::Signal(signal) = &self.banks.values[slot] {
            return signal.clone();
        }
        let signal = Signal::new();
        if slot != ValueSlot::ZERO {
            self.banks.values[slot] = Value::Signal(signal.clone());
        }
        signal
    }

    pub(crate) fn pause(&mut self, signal: &Signal, at: Address) -> Turn {
        if signal.take_message(&mut self.thread.mail).is_some() {
            return Some(at.following());
        }
        let ready = self.scheduler.pop_ready();
        let turn = ready.as_ref().map(|it| it.next);
        let next = ready.unwrap_or_else(|| self.spare_thread());
        self.wait(signal, at, next);
        turn
    }

    #[inline(always)]
    fn wait(&mut self, signal: &Signal, at: Address, next: Box<Thread>) {
        self.leave_thread(at.following());
        let left = self.enter_thread(next);
        signal.add_waiter(self.scheduler.add_waiter(left));
    }

    pub(crate) fn resume(
        &mut self,
        signal: &Signal,
        message: Option<(Slot, Type)>,
        at: Address,
    ) -> Result<Address, Fault> {
        if let Some(waiter) = signal.take_waiter() {
            return Ok(self.wake(waiter, message, at.following()));
        }
        signal.reserve(self.room())?;
        signal.try_add_message(|mail| post(mail, message, &self.banks.numbers, &self.banks.values));
        Ok(at.following())
    }

    /// The running thread is to go on at `next`.
    #[inline(always)]
    fn wake(&mut self, waiter: Waiter, message: Option<(Slot, Type)>, next: Address) -> Address {
        let mut thread = self.scheduler.take_waiter(waiter);
        post(&mut thread.mail, message, &self.banks.numbers, &self.banks.values);
        self.hand_over(next, thread)
    }

    /// The short way for a `pause` or a `resume` that the inner loop has left because it goes from one
    /// thread to another. Gives where that one goes on.
    #[inline(never)]
    pub(crate) fn try_switch(&mut self, general: &General, at: Address) -> Option<Address> {
        match *general {
            General::Pause(slot) if self.scheduler.interrupt.is_none() => {
                let Value::Signal(signal) = &self.banks.values[slot] else { return None };
                let (signal, ready) = (signal.clone(), self.scheduler.pop_ready()?);
                self.wait(&signal, at, ready);
                Some(self.thread.next)
            }
            General::Resume { signal, message } => {
                let Value::Signal(signal) = &self.banks.values[signal] else { return None };
                Some(self.wake(signal.take_waiter()?, message, at.following()))
            }
            _ => None,
        }
    }

    pub(crate) fn kill(&mut self, signal: &Signal) {
        for waiter in signal.clear() {
            let thread = self.scheduler.take_waiter(waiter);
            self.discard_thread(*thread);
        }
    }

    /// Whether a thread waits for `interrupt`, and may have the next one.
    pub(crate) fn awaits_interrupt(&self) -> bool {
        let signal = self.scheduler.interrupt.map(|slot| &self.banks.values[slot]);
        matches!(signal, Some(Value::Signal(it)) if it.has_waiter())
            && !self.scheduler.has_taken_interrupt
    }

    /// Resumes the thread that awaits an interrupt, which has stopped the instruction `at`.
    pub(crate) fn take_interrupt(&mut self, at: Address) -> Address {
        let signal = self.scheduler.interrupt.map(|slot| self.signal(slot));
        let Some(waiter) = signal.and_then(|it| it.take_waiter()) else { return at };
        self.interrupt.clear();
        self.scheduler.has_taken_interrupt = true;
        self.exchange_temporaries();
        self.wake(waiter, None, at)
    }

    /// Frees what a thread holds that does not run.
    fn discard_thread(&mut self, thread: Thread) {
        let Thread { dump, role, .. } = thread;
        self.bindings.forget(dump.watched);
        dump.arrays.into_iter().for_each(|array| self.heap.release(array));
        if let Role::Spawned(Spawned { globals, .. }) = role {
            for (_, value) in globals {
                if let Value::Array(array) = value {
                    self.heap.release(array);
                }
            }
        }
    }

    /// Ends the running thread and whatever calls it has in progress.
    fn end_thread(&mut self) {
        let first_call =
            self.thread.dump.frames.get(usize::from(!self.thread.is_current_command()));
        let outermost = first_call.map(|frame| frame.ibase);
        self.thread.dump.unwind(&mut self.bindings, &mut self.banks, &mut self.heap);
        if let Some(ibase) = outermost
            && self.conventions.ibase_scope == IbaseScope::UntilReturn
        {
            self.set_ibase(ibase);
        }
        if self.thread.is_current_command() {
            (self.thread.hiding, self.thread.mail) = Default::default();
        } else {
            self.exchange_own();
            let ended = mem::take(&mut *self.thread);
            self.discard_thread(ended);
        }
    }

    /// Ends the running thread, and runs the next of the thread list.
    pub(crate) fn exit(&mut self) -> Turn {
        self.end_thread();
        let next = self.scheduler.pop_ready()?;
        self.spare = Some(self.enter_thread(next));
        Some(self.thread.next)
    }

    /// Ends the running thread, and all that could run.
    pub(crate) fn exit_all(&mut self) {
        self.end_thread();
        while let Some(thread) = self.scheduler.pop_ready() {
            self.discard_thread(*thread);
        }
    }
}

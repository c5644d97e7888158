//! All that a program can change, and the account of its memory.

use std::mem;

use c_bc_bytecode::{Space, Symbols, VariableId};
use c_bc_number::{Base, Context, Field, Interrupt, live_bytes};

use crate::account::{self, Account};
use crate::bindings::Bindings;
use crate::conventions::Conventions;
use crate::fault::{Fault, MAX_MEMORY};
use crate::heap::Heap;
use crate::input::Input;
use crate::output::Output;
use crate::random::Random;
use crate::routine::Routine;
use crate::scheduler::{OwnGlobal, Scheduler};
use crate::slot::Banks;
use crate::switch::Tables;
use crate::thread::{Snapshot, Thread};
use crate::value::{Step, Value};

/// Those in force, which are the running thread's.
pub(crate) struct Settings {
    pub ibase: Base,
    pub obase: Base,
    /// The least digit of output, which `odigits` sets.
    pub least_digit: i64,
    /// It holds `scale`.
    pub context: Context,
}

impl Settings {
    #[inline]
    pub fn snapshot(&self) -> Snapshot {
        let Self { ibase, obase, least_digit, ref context } = *self;
        Snapshot { ibase, obase, scale: context.scale(), least_digit }
    }
}

pub(crate) struct State {
    pub banks: Banks,
    pub bindings: Bindings,
    pub settings: Settings,
    /// The one that runs, and one that has ended and may serve again.
    pub thread: Box<Thread>,
    pub spare: Option<Box<Thread>>,
    pub scheduler: Scheduler,
    /// The code of the current command.
    pub command: Routine,
    pub heap: Heap,
    pub functions: Vec<Routine>,
    pub tables: Tables,
    /// Room for the steps to a part of a record.
    pub spare_steps: Vec<Step>,
    pub field: Field,
    pub account: Account,
    /// How many bytes this thread's numbers could hold when memory was last counted.
    pub allowance: usize,
    /// Likewise its numbers and values together.
    pub allowance_of_values: usize,
    /// The same flag as that of the context, which the inner loop borrows apart.
    pub interrupt: Interrupt,
    pub input: Input,
    pub output: Output,
    pub random: Option<Random>,
    pub conventions: Conventions,
    /// Left by an instruction that went on despite a fault.
    pub warning: Option<Fault>,
    /// Whether this command has been warned of the fraction of an exponent.
    pub knows_of_fractions: bool,
}

impl State {
    pub fn new(conventions: Conventions, interrupt: Interrupt, symbols: &Symbols) -> Self {
        let mut state = Self {
            banks: Banks::new(),
            bindings: Bindings::default(),
            settings: Settings {
                ibase: Base::TEN,
                obase: Base::TEN,
                least_digit: 0,
                context: Context::new(interrupt.clone()),
            },
            thread: Box::default(),
            spare: None,
            scheduler: Scheduler::default(),
            command: Routine::default(),
            heap: Heap::new(conventions.max_index),
            functions: Vec::new(),
            tables: Tables::default(),
            spare_steps: Vec::new(),
            field: Field::default(),
            account: Account::default(),
            allowance: 0,
            allowance_of_values: 0,
            interrupt,
            input: Input::default(),
            output: Output::default(),
            random: None,
            conventions,
            warning: None,
            knows_of_fractions: false,
        };
        state.admit(symbols);
        state.show_setting(VariableId::IBASE, Base::TEN.get());
        state.show_setting(VariableId::OBASE, Base::TEN.get());
        state
    }

    /// Makes room for the names that are new.
    pub fn admit(&mut self, symbols: &Symbols) {
        self.functions.resize_with(symbols.functions().len(), Routine::default);
        while let Some((variable, home)) = self.banks.admit(symbols.variables().len()) {
            if symbols[variable].space == Space::Arrays
                && let Ok(array) = self.heap.allocate(usize::MAX)
            {
                self.banks.values[home.value] = Value::Array(array);
            }
            if symbols[variable].space == Space::Signals && symbols[variable].name == "interrupt" {
                self.scheduler.interrupt = Some(home.value);
            }
        }
        for &(variable, heritage) in &symbols.per_thread[self.scheduler.own_globals.len()..] {
            let (home, is_array) =
                (self.banks.home(variable), symbols[variable].space == Space::Arrays);
            self.scheduler.own_globals.push(OwnGlobal { home, is_array, heritage });
        }
    }

    /// The code that the running thread is in.
    #[inline]
    pub fn routine(&self) -> &Routine {
        self.thread
            .dump
            .frames
            .last()
            .map_or(&self.command, |it| &self.functions[it.function.index()])
    }

    pub fn context(&self) -> &Context {
        &self.settings.context
    }

    /// How many more bytes the program may take.
    pub fn room(&mut self) -> usize {
        self.heap.collect();
        let calls = self.thread.dump.bytes() + self.bindings.bytes() + self.scheduler.bytes();
        let used = self.heap.bytes() + calls + self.account.settle();
        let room = MAX_MEMORY.saturating_sub(used);
        (self.allowance, self.allowance_of_values) =
            (live_bytes() + room, account::in_use() + room);
        room
    }

    pub fn check_memory(&mut self) -> Result<(), Fault> {
        if self.room() == 0 { Err(Fault::OutOfMemory) } else { Ok(()) }
    }

    /// Forgets the command, once no thread can run. Gives its code.
    pub fn end_command(&mut self) -> Routine {
        self.bindings.shrink();
        self.banks.sweep();
        self.heap.collect();
        self.heap.shrink();
        self.scheduler.has_taken_interrupt = false;
        self.warning = None;
        self.knows_of_fractions = false;
        self.account.settle();
        mem::take(&mut self.command)
    }
}

//! All that a program can change, and the account of its memory.

use std::mem;

use c_bc_bytecode::{Space, Symbols, VariableId};
use c_bc_number::{Base, Context, Field, Interrupt, live_bytes};

use crate::account::Account;
use crate::conventions::{Conventions, IbaseScope};
use crate::fault::{Fault, MAX_MEMORY};
use crate::heap::Heap;
use crate::input::Input;
use crate::output::Output;
use crate::random::Random;
use crate::routine::Routine;
use crate::slot::Banks;
use crate::switch::Tables;
use crate::thread::Thread;
use crate::value::{Step, Value};

pub(crate) struct State {
    pub banks: Banks,
    pub thread: Thread,
    pub heap: Heap,
    pub functions: Vec<Routine>,
    pub tables: Tables,
    /// Room for the steps to a part of a record.
    pub spare_steps: Vec<Step>,
    pub field: Field,
    pub account: Account,
    /// How many bytes this thread's numbers could hold when memory was last counted.
    pub allowance: usize,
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
            thread: Thread::new(interrupt.clone()),
            heap: Heap::new(conventions.max_index),
            functions: Vec::new(),
            tables: Tables::default(),
            spare_steps: Vec::new(),
            field: Field::default(),
            account: Account::default(),
            allowance: 0,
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
        }
    }

    pub fn context(&self) -> &Context {
        &self.thread.context
    }

    /// How many more bytes the program may take.
    pub fn room(&mut self) -> usize {
        self.heap.collect();
        let used = self.heap.bytes() + self.thread.dump.bytes() + self.account.settle();
        let room = MAX_MEMORY.saturating_sub(used);
        self.allowance = live_bytes() + room;
        room
    }

    pub fn check_memory(&mut self) -> Result<(), Fault> {
        if self.room() == 0 { Err(Fault::OutOfMemory) } else { Ok(()) }
    }

    /// Ends whatever calls are in progress, and forgets the command.
    pub fn end_command(&mut self) {
        let outermost = self.thread.dump.frames.first().map(|frame| frame.ibase);
        self.thread.dump.unwind(&mut self.banks, &mut self.heap);
        if let Some(ibase) = outermost
            && self.conventions.ibase_scope == IbaseScope::UntilReturn
        {
            self.set_ibase(ibase);
        }
        self.banks.sweep();
        self.heap.collect();
        self.heap.shrink();
        mem::take(&mut self.thread.command).discard(&mut self.banks, &mut self.tables);
        self.warning = None;
        self.knows_of_fractions = false;
        self.account.settle();
    }
}

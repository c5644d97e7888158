//! All that a program can change, and the account of its memory.

use std::mem;

use c_bc_number::{Base, Context, Field, Interrupt, live_bytes};

use super::arithmetic::Arithmetic;
use super::conventions::{Conventions, IbaseScope};
use super::dump::Dump;
use super::fault::Fault;
use super::heap::Heap;
use super::input::Input;
use super::output::Output;
use super::random::Random;
use super::routine::Routine;
use super::slot::Banks;
use super::value::Value;
use crate::names::{Names, Space, VariableId};

/// The most bytes that numbers, arrays and the dump may hold together.
pub(super) const MAX_MEMORY: usize = 1 << 30;

pub(super) struct State {
    pub banks: Banks,
    pub dump: Dump,
    pub heap: Heap,
    pub functions: Vec<Routine>,
    pub command: Routine,
    pub arithmetic: Arithmetic,
    /// The same flag as that of the arithmetic, which the inner loop borrows apart.
    pub interrupt: Interrupt,
    pub ibase: Base,
    pub obase: Base,
    pub input: Input,
    pub output: Output,
    pub random: Option<Random>,
    pub conventions: Conventions,
    /// Left by an instruction that went on despite a fault.
    pub warning: Option<Fault>,
}

impl State {
    pub fn new(conventions: Conventions, interrupt: Interrupt, names: &Names) -> Self {
        let mut state = Self {
            banks: Banks::new(),
            dump: Dump::default(),
            heap: Heap::new(conventions.max_index),
            functions: Vec::new(),
            command: Routine::default(),
            arithmetic: Arithmetic {
                context: Context::new(interrupt.clone()),
                field: Field::default(),
                allowance: MAX_MEMORY,
                root_scale: conventions.root_scale,
                least_length: conventions.least_length,
            },
            interrupt,
            ibase: Base::TEN,
            obase: Base::TEN,
            input: Input::default(),
            output: Output::default(),
            random: None,
            conventions,
            warning: None,
        };
        state.admit(names);
        state.show_setting(VariableId::IBASE, Base::TEN.get());
        state.show_setting(VariableId::OBASE, Base::TEN.get());
        state
    }

    /// Makes room for the names that are new.
    pub fn admit(&mut self, names: &Names) {
        self.functions.resize_with(names.function_count(), Routine::default);
        while let Some((variable, home)) = self.banks.admit(names.variable_count()) {
            if names[variable].space == Space::Arrays
                && let Ok(array) = self.heap.allocate(usize::MAX)
            {
                self.banks.values[home.value] = Value::Array(array);
            }
        }
    }

    pub fn context(&self) -> &Context {
        &self.arithmetic.context
    }

    /// How many more bytes the program may take.
    pub fn room(&mut self) -> usize {
        self.arithmetic.allowance =
            MAX_MEMORY.saturating_sub(self.heap.bytes() + self.dump.bytes());
        self.arithmetic.allowance.saturating_sub(live_bytes())
    }

    pub fn check_memory(&mut self) -> Result<(), Fault> {
        if self.room() == 0 { Err(Fault::OutOfMemory) } else { Ok(()) }
    }

    /// Ends whatever calls are in progress, and forgets the command.
    pub fn end_command(&mut self) {
        let outermost = self.dump.frames.first().map(|frame| frame.ibase);
        self.dump.unwind(&mut self.banks, &mut self.heap);
        if let Some(ibase) = outermost
            && self.conventions.ibase_scope == IbaseScope::UntilReturn
        {
            self.set_ibase(ibase);
        }
        self.heap.shrink();
        self.banks.sweep();
        mem::take(&mut self.command).discard(&mut self.banks);
    }
}

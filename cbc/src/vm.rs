//! The machine that runs lowered code.
//!
//! Calls never use Rust's stack: they go on an explicit [`dump`], and all that a program can change
//! is one [`State`]. [`inner`] is the tuned loop, and [`outer`] does whatever that one declines.

mod arithmetic;
mod builtins;
mod code;
mod conventions;
mod dump;
mod elements;
mod fault;
mod heap;
mod inner;
mod input;
pub(crate) mod instruction;
mod outer;
mod output;
mod pointer;
mod random;
mod routine;
mod settings;
pub(crate) mod slot;
mod state;
mod value;

use std::{io, mem};

use c_bc_number::{Interrupt, Scale};
use c_bc_syntax::Text;

use self::arithmetic::Stop;
use self::builtins::Builtins;
pub(crate) use self::builtins::{Action, Native};
pub(crate) use self::code::Code;

pub(crate) use self::conventions::Conventions;
pub(crate) use self::fault::{Fault, Report};
use self::instruction::{Address, Instruction};
use self::outer::{Next, Surroundings};
pub(crate) use self::routine::{Constants, Routine};
use self::state::State;
use crate::bytecode::Body;
use crate::dialect::Vocabulary;
use crate::host::Host;
use crate::lower;
use crate::names::{FunctionId, Implementation, Names};

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Done,
    Halted,
}

/// The code of a program's functions, and the values of its variables.
pub(crate) struct Machine {
    code: Code,
    /// How many instructions belong to functions that have since been lowered again.
    superseded: usize,
    builtins: Builtins,
    state: State,
}

impl Machine {
    /// A machine with no variables yet. It declares the functions of `vocabulary` in `names`.
    pub fn new(
        conventions: Conventions,
        vocabulary: Vocabulary,
        interrupt: Interrupt,
        names: &mut Names,
    ) -> Self {
        Self {
            code: Code::default(),
            superseded: 0,
            builtins: Builtins::new(vocabulary, names),
            state: State::new(conventions, interrupt, names),
        }
    }

    /// Makes `name` mean a function of `arity` numbers that is written in Rust.
    pub fn provide(&mut self, names: &mut Names, name: &Text, arity: usize, function: Native) {
        self.builtins.provide(names, name, arity, function);
    }

    pub fn set_scale(&mut self, scale: Scale) {
        self.state.set_scale(scale);
    }

    /// Declares `s c a l e j`.
    pub fn declare_math_library(&mut self, names: &mut Names) {
        self.builtins.declare_math_library(names);
    }

    /// The rest of a line of standard input that the program has begun to read as data.
    pub fn take_unread_input(&mut self) -> Vec<u8> {
        self.state.input.take_unread()
    }

    /// How many lines of standard input have gone as data since this was last asked. A line that
    /// [`take_unread_input`](Self::take_unread_input) has handed back is not one of them.
    pub fn take_lines_read(&mut self) -> usize {
        self.state.input.take_lines_read()
    }

    /// Sends on what is buffered for the file that output is going to, if there is one.
    pub fn finish(&mut self) -> io::Result<()> {
        self.state.output.flush_file()
    }

    /// Runs a command. After an error every call is ended, and the machine is ready for another.
    pub fn run(
        &mut self,
        body: &Body,
        names: &mut Names,
        host: &mut dyn Host,
        warn: &mut dyn FnMut(&mut dyn Host, &Names, Report),
    ) -> Result<Flow, Report> {
        self.link(names);

        let command = lower::command(body, names, &mut self.state.banks, &mut self.code);
        self.state.command = self.state.prepared(command);
        let mut at = self.state.command.entry;
        let result = self.execute(&mut at, names, host, warn);
        let result = result.map_err(|fault| self.report(fault, at));
        self.state.end_command();
        self.code.pop_routine();
        result
    }

    fn execute(
        &mut self,
        at: &mut Address,
        names: &Names,
        host: &mut dyn Host,
        warn: &mut dyn FnMut(&mut dyn Host, &Names, Report),
    ) -> Result<Flow, Fault> {
        self.state.refresh_constants()?;
        loop {
            let mut stop = Stop::Declined;
            if !matches!(self.code.get(*at), Instruction::General(_)) {
                (*at, stop) = self.state.run_inner(&self.code, *at);
            }
            let next = match stop {
                Stop::Declined => {
                    let surroundings = Surroundings { names, builtins: &self.builtins, host };
                    self.state.run_outer(&self.code, *at, surroundings)?
                }
                Stop::Crowded => self.state.check_memory().map(|()| Next::Following)?,
                Stop::Failed(error) => return Err(error.into()),
            };
            if let Some(warning) = self.state.warning.take() {
                warn(host, names, self.report(warning, *at));
            }
            match next {
                Next::Following => *at = at.following(),
                Next::At(address) => *at = address,
                Next::End(flow) => return Ok(flow),
            }
        }
    }

    fn report(&self, fault: Fault, at: Address) -> Report {
        Report::new(fault, at, &self.state.dump.frames, &self.code)
    }

    /// Houses new variables, and lowers the functions whose code is missing or out of date.
    fn link(&mut self, names: &mut Names) {
        /// So little dead code is not worth lowering everything again.
        const NEGLIGIBLE: usize = 1 << 12;

        self.state.admit(names);
        if self.superseded > NEGLIGIBLE.max(self.code.end().index() / 2) {
            names.stale.extend((0..names.function_count() as u32).map(FunctionId));
            self.state.functions.iter_mut().for_each(|routine| routine.length = 0);
            self.code = Code::default();
            self.superseded = 0;
        }
        while let Some(function) = names.stale.pop_first() {
            let old = mem::take(&mut self.state.functions[function.index()]);
            self.superseded += old.length;
            old.discard(&mut self.state.banks);
            if let Implementation::Defined(definition) = names[function].implementation.clone() {
                let routine =
                    lower::function(&definition, names, &mut self.state.banks, &mut self.code);
                self.state.functions[function.index()] = self.state.prepared(routine);
            }
        }
    }
}

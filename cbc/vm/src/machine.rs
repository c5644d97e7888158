//! The machine: it links, lowers and runs one command at a time.

use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::{io, mem};

use c_bc_bytecode::{
    Argument, Body, Change, Environment, FunctionId, Signature, Symbols, Type, Types,
};
use c_bc_number::{Base, Decimal, Interrupt, Scale};

use crate::arithmetic::Stop;
use crate::backtrace::Backtrace;
use crate::builtins::Builtin;
use crate::code::Code;
use crate::conventions::Conventions;
use crate::fault::{Fault, Report};
use crate::instruction::{Address, Instruction};
use crate::library;
use crate::linker::{Implementation, Linker};
use crate::lower::{self, Target};
use crate::outer::Flow;
use crate::outer::{Next, Surroundings};
use crate::routine::Routine;
use crate::state::State;
use crate::world::World;

/// The code of a program's functions, and the values of its variables.
pub struct Machine {
    linker: Linker,
    code: Code,
    /// How many instructions belong to functions that have since been lowered again.
    superseded: usize,
    state: State,
}

impl Machine {
    /// A machine with no functions yet.
    pub fn new(conventions: Conventions, interrupt: Interrupt, symbols: &Symbols) -> Self {
        let state = State::new(conventions, interrupt, symbols);
        Self { linker: Linker::default(), code: Code::default(), superseded: 0, state }
    }

    /// Makes `function` mean one that is built in.
    pub fn provide(&mut self, function: FunctionId, builtin: Builtin, symbols: &Symbols) {
        self.linker.admit(symbols);
        self.linker.implement(function, Implementation::Builtin(builtin));
    }

    /// Defines a function, or takes its definition away.
    pub fn apply(&mut self, change: Change, symbols: &Symbols) {
        self.linker.admit(symbols);
        match change {
            Change::Define(it) => self.linker.implement(it.function, Implementation::Defined(it)),
            Change::Undefine(function) => self.linker.implement(function, Implementation::Missing),
        }
    }

    pub fn set_scale(&mut self, scale: Scale) {
        self.state.set_scale(scale);
    }

    pub fn set_bases(&mut self, ibase: Base, obase: Base) {
        self.state.set_ibase(ibase);
        self.state.set_obase(obase);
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

    /// Runs a command. However that ends, every call is ended and the machine is ready for another:
    /// even after a panic in a native function or in the `world`.
    pub fn run(
        &mut self,
        body: &Body,
        symbols: &mut Symbols,
        world: &mut dyn World,
    ) -> Result<Flow, Report> {
        self.state.account.open();
        let command = self.lower_command(body, symbols);
        self.state.thread.command = self.state.prepared(command);
        let mut at = self.state.thread.command.entry;
        let outcome =
            panic::catch_unwind(AssertUnwindSafe(|| self.execute(&mut at, symbols, world)));
        let outcome = outcome.map(|it| it.map_err(|fault| self.report(fault, at, symbols)));
        self.state.end_command();
        self.code.pop_routine();
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
    }

    fn execute(
        &mut self,
        at: &mut Address,
        symbols: &Symbols,
        world: &mut dyn World,
    ) -> Result<Flow, Fault> {
        self.state.room();
        self.state.refresh_constants()?;
        loop {
            let mut stop = Stop::Declined;
            if !matches!(self.code.get(*at), Instruction::General(_)) {
                (*at, stop) = self.state.run_inner(&self.code, *at);
            }
            let next = match stop {
                Stop::Declined => {
                    let surroundings = Surroundings { symbols, linker: &self.linker, world };
                    self.state.run_outer(&self.code, *at, surroundings)?
                }
                Stop::Crowded => self.state.check_memory().map(|()| Next::Following)?,
                Stop::WordOverflow => return Err(Fault::WordOverflow),
                Stop::Failed(error) => return Err(error.into()),
            };
            if let Some(warning) = self.state.warning.take() {
                world.warn(self.report(warning, *at, symbols));
            }
            match next {
                Next::Following => *at = at.following(),
                Next::At(address) => *at = address,
                Next::End(flow) => return Ok(flow),
            }
        }
    }

    fn report(&self, fault: Fault, at: Address, symbols: &Symbols) -> Report {
        let Self { code, linker, state, .. } = self;
        Backtrace { frames: &state.thread.dump.frames, code, linker, symbols }.report(fault, at)
    }

    fn target<'a>(&'a mut self, symbols: &'a mut Symbols) -> Target<'a> {
        Target {
            symbols,
            vocabulary: self.state.conventions.vocabulary,
            tables: &mut self.state.tables,
            linker: &mut self.linker,
            banks: &mut self.state.banks,
            code: &mut self.code,
        }
    }

    /// Houses new variables, and lowers a command and what it needs.
    fn lower_command(&mut self, body: &Body, symbols: &mut Symbols) -> Routine {
        self.state.admit(symbols);
        self.linker.admit(symbols);
        self.linker.study(body);
        loop {
            self.link(symbols);
            self.linker.has_news = false;
            let command = lower::command(body, self.target(symbols));
            if !self.linker.has_news {
                return command;
            }
            // It keeps a pointer to a variable that was thought to need no care.
            command.discard(&mut self.state.banks, &mut self.state.tables);
            self.code.pop_routine();
        }
    }

    /// Lowers the functions whose code is missing or out of date.
    fn link(&mut self, symbols: &mut Symbols) {
        /// So little dead code is not worth lowering everything again.
        const NEGLIGIBLE: usize = 1 << 12;

        if self.superseded > NEGLIGIBLE.max(self.code.end().index() / 2) {
            self.linker.stale.extend(symbols.functions());
            self.state.functions.iter_mut().for_each(|routine| routine.length = 0);
            self.code = Code::default();
            self.superseded = 0;
        }
        while let Some(function) = self.linker.stale.pop_first() {
            let old = mem::take(&mut self.state.functions[function.index()]);
            self.superseded += old.length;
            old.discard(&mut self.state.banks, &mut self.state.tables);
            if let Some(definition) = self.linker.definition(function).cloned() {
                let routine = lower::function(&definition, self.target(symbols));
                self.state.functions[function.index()] = self.state.prepared(routine);
            }
        }
    }
}

impl Environment for Machine {
    fn fit(&self, name: &str, arguments: &[Argument], types: &Types) -> Option<Type> {
        library::find(self.state.conventions.vocabulary, name, arguments, types)
            .map(|row| row.returns)
    }

    fn signature(&self, name: &str) -> Option<Rc<Signature>> {
        library::signature(self.state.conventions.vocabulary, name)
    }

    fn constant(&self, digits: &str) -> Result<Decimal, String> {
        let State { thread, conventions, .. } = &self.state;
        let value = Decimal::parse_constant(
            digits.as_bytes(),
            thread.ibase,
            conventions.literals,
            &thread.context,
        );
        value.map_err(|error| error.to_string())
    }
}

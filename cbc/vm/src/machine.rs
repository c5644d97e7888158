//! The machine: it links, lowers and runs one command at a time.

mod linking;
mod remnants;

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use c_bc_bytecode::{
    Argument, Body, Change, Environment, Excerpt, FunctionId, Signature, Symbols, Type, Types,
};
use c_bc_number::{Base, Decimal, Error, Interrupt, Scale};

use crate::arithmetic::Stop;
use crate::backtrace::Backtrace;
use crate::builtins::Builtin;
use crate::code::Code;
use crate::conventions::Conventions;
use crate::fault::{Fault, MAX_MEMORY, Report};
use crate::instruction::{Address, Instruction};
use crate::library;
use crate::linker::{Implementation, Linker};
use crate::outer::{Next, Surroundings};
use crate::state::State;
use crate::thread::{Role, Thread};
use crate::world::World;

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Done,
    Halted,
}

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

    /// Runs a command, and every thread that it lets run, until none can. An error that ends one
    /// thread goes to the `world`; one that is returned has ended them all. Either way the machine
    /// is ready for another command: even after a panic in a native function or in the `world`.
    pub fn run(
        &mut self,
        (body, excerpt): (&Body, &Excerpt),
        symbols: &mut Symbols,
        world: &mut dyn World,
    ) -> Result<Flow, Box<Report>> {
        self.state.account.open();
        let command = self.lower_command(body, symbols);
        self.state.command = self.state.prepared(command);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| self.run_threads(symbols, world)));
        self.state.exit_all();
        let mut command = self.state.end_command();
        let layout = command.layout.take();
        command.discard(&mut self.state.banks, &mut self.state.tables);
        self.code.pop_routine();
        if let (Some(waiter), Some(layout)) = (self.state.scheduler.waiting_command.take(), layout)
        {
            self.adopt(waiter, (body, excerpt), *layout, symbols);
        }
        if self.state.scheduler.interrupt.is_some() {
            world.catch_interrupt(self.awaits_interrupt());
        }
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
    }

    /// Whether a thread would take an interrupt.
    pub fn awaits_interrupt(&self) -> bool {
        self.state.awaits_interrupt()
    }

    /// A warning for each command that waits.
    pub fn waiting_commands(&self, symbols: &Symbols) -> impl Iterator<Item = Report> {
        let commands =
            self.state.scheduler.waiters().filter(|it| matches!(it.role, Role::EarlierCommand));
        commands.map(|thread| {
            self.report(thread, Fault::StillWaits, Address(thread.next.0 - 1), symbols)
        })
    }

    fn run_threads(
        &mut self,
        symbols: &Symbols,
        world: &mut dyn World,
    ) -> Result<Flow, Box<Report>> {
        let mut at = self.state.command.entry;
        loop {
            let fault = match self.execute(&mut at, symbols, world) {
                Ok(flow) => return Ok(flow),
                Err(fault) => fault,
            };
            if fault.is_interrupt() && self.state.awaits_interrupt() {
                world.catch_interrupt(false);
                at = self.state.take_interrupt(at);
                continue;
            }
            let is_crowded = matches!(fault, Fault::OutOfMemory);
            match self.report(&self.state.thread, fault, at, symbols) {
                Report { fault: Fault::Exit, .. } => {}
                report @ Report { fault: Fault::Output(_), .. } => return Err(report.into()),
                report if report.fault.is_interrupt() => return Err(report.into()),
                report => world.fail(report),
            }
            match self.state.exit() {
                // The others have taken the memory, and would go on failing one by one.
                Some(_) if is_crowded && self.state.room() < MAX_MEMORY / 2 => {
                    return Ok(Flow::Done);
                }
                Some(next) => at = next,
                None => return Ok(Flow::Done),
            }
        }
    }

    /// Runs until no thread can, or one meets a fault.
    fn execute(
        &mut self,
        at: &mut Address,
        symbols: &Symbols,
        world: &mut dyn World,
    ) -> Result<Flow, Fault> {
        self.state.room();
        self.state.refresh_constants()?;
        if self.state.interrupt.is_raised() {
            return Err(Error::Interrupted.into());
        }
        loop {
            let mut stop = Stop::Declined;
            if !matches!(self.code.get(*at), Instruction::General(_)) {
                (*at, stop) = self.state.run_inner(&self.code, *at);
            }
            let surroundings = Surroundings { symbols, linker: &self.linker, world };
            let next = match (stop, self.code.get(*at)) {
                (
                    Stop::Declined,
                    it @ (Instruction::General(index) | Instruction::Common(index)),
                ) => {
                    let general = self.code.general(index);
                    if matches!(it, Instruction::Common(_))
                        && let Some(address) = self.state.try_switch(general, *at)
                    {
                        *at = address;
                        self.state.refresh_constants()?;
                        continue;
                    }
                    self.state.run_general(general, (*at, &self.code), surroundings)?
                }
                (Stop::Declined, _) => self.state.run_outer(&self.code, *at, surroundings)?,
                (Stop::Crowded, _) => self.state.check_memory().map(|()| Next::Following)?,
                (Stop::WordOverflow, _) => return Err(Fault::WordOverflow),
                (Stop::Failed(error), _) => return Err(error.into()),
            };
            if let Some(warning) = self.state.warning.take() {
                world.warn(self.report(&self.state.thread, warning, *at, symbols));
            }
            match next {
                Next::Following => *at = at.following(),
                Next::At(address) => *at = address,
                Next::Turn(Some(address)) => {
                    *at = address;
                    self.state.refresh_constants()?;
                    // Threads may spawn each other for ever, with no jump or call.
                    if self.state.interrupt.is_raised() {
                        return Err(Error::Interrupted.into());
                    }
                }
                Next::Turn(None) => return Ok(Flow::Done),
                Next::Halt => return Ok(Flow::Halted),
            }
        }
    }

    fn report(&self, thread: &Thread, fault: Fault, at: Address, symbols: &Symbols) -> Report {
        Backtrace { thread, code: &self.code, linker: &self.linker, symbols }.report(fault, at)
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

    fn forms(&self, name: &str) -> Option<String> {
        library::forms(self.state.conventions.vocabulary, name)
    }

    fn constant(&self, digits: &str) -> Result<Decimal, String> {
        let State { settings, conventions, .. } = &self.state;
        let value = Decimal::parse_constant(
            digits.as_bytes(),
            settings.ibase,
            conventions.literals,
            &settings.context,
        );
        value.map_err(|error| error.to_string())
    }
}

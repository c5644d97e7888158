//! What happens between macros: calls, returns, input, the shell, faults and the limits.

use std::cmp::Ordering;
use std::io::{self, ErrorKind};
use std::rc::Rc;

use c_bc_number::Error;
use c_bc_vm::{self as vm, Counted, MAX_MEMORY};

use super::{End, Machine, Turn};
use crate::calls::{Calls, Landing};
use crate::code::{Code, Name};
use crate::fault::{Fault, World};
use crate::grammar;
use crate::script::{STANDARD_INPUT, Script};
use crate::source::Place;
use crate::state::State;
use crate::value::Value;

/// About how many commands may run before memory is counted again. Those that can take more than a
/// few words count it themselves.
const COMMANDS_UNCOUNTED: usize = 1 << 12;

/// A line or an expression, while it runs.
pub(super) struct Run<'a> {
    pub machine: &'a mut Machine,
    pub calls: Calls,
    /// The script, if it shares standard input with `?`.
    pub input: Option<&'a mut Script>,
    pub world: &'a mut dyn World,
}

impl Run<'_> {
    pub fn all(mut self) -> Result<(), End> {
        loop {
            let outcome = match self.machine.advance(&mut self.calls, self.world) {
                Ok(Turn::Return) if self.calls.finish() => continue,
                Ok(Turn::Return) => return Ok(()),
                Ok(Turn::Execute) => self.execute(),
                Ok(Turn::Call(name)) => self.call(name),
                Ok(Turn::Incomparable(fault, condition, name)) => {
                    self.world.complain(self.calls.report(fault));
                    if condition.holds(Ordering::Equal) { self.call(name) } else { Ok(()) }
                }
                Ok(Turn::Read) => self.read(),
                Ok(Turn::Quit) => match self.calls.leave(1) {
                    Landing::Inside => continue,
                    Landing::Outside => return Err(End::Quit),
                },
                Ok(Turn::Leave) => self.leave(),
                Ok(Turn::Shell) => self.shell(),
                Ok(Turn::Grown) => self.check_growth(),
                Err(fault) => Err(fault),
            };
            if let Err(fault) = outcome
                && let Some(end) = self.fail(fault)
            {
                return end;
            }
        }
    }

    /// Reports `fault`, and says how the run ends if it cannot go on.
    #[cold]
    fn fail(&mut self, fault: Fault) -> Option<Result<(), End>> {
        let (fault, end) = match fault {
            Fault::Shared(shared) => match *shared {
                vm::Fault::Output(error) => return Some(Err(End::Output(error))),
                // Going on would only meet the limit again, perhaps without end.
                limit @ (vm::Fault::TooDeep | vm::Fault::OutOfMemory) => {
                    (limit.into(), Some(Ok(())))
                }
                stop if stop.is_interrupt() => (stop.into(), Some(Err(End::Interrupted))),
                other => (other.into(), None),
            },
            own => (own, None),
        };
        let has_result = fault.is_warning();
        self.world.complain(self.calls.report(fault));
        if has_result && let Err(fault) = self.check_growth() {
            return self.fail(fault);
        }
        end
    }

    /// A number that is run pushes itself.
    #[inline(always)]
    fn call(&mut self, name: Name) -> Result<(), Fault> {
        let State { registers, stack, .. } = &mut self.machine.state;
        match registers.value(name)? {
            Value::String(text) => {
                let code = text.code(grammar::parse_macro);
                return self.enter(code);
            }
            number => stack.push_copy(number),
        }
        Ok(())
    }

    #[inline(always)]
    fn execute(&mut self) -> Result<(), Fault> {
        let stack = &mut self.machine.state.stack;
        let Value::String(text) = stack.top()? else { return Ok(()) };
        let code = text.code(grammar::parse_macro);
        stack.discard(1);
        self.enter(code)
    }

    #[inline(always)]
    fn enter(&mut self, code: Rc<Counted<Code>>) -> Result<(), Fault> {
        self.machine.state.context.interrupt().check()?;
        self.machine.uncounted += code.commands.len();
        if self.machine.uncounted > COMMANDS_UNCOUNTED {
            self.check_memory()?;
        }
        self.calls.call(code)
    }

    fn read(&mut self) -> Result<(), Fault> {
        let rest = self.input.as_mut().map(|script| {
            script.abandon();
            self.calls.take_rest_of_line()
        });
        let line = match rest.filter(|rest| !rest.bytes().is_empty()) {
            Some(rest) => rest,
            None => {
                let mut line = Vec::new();
                self.world.read_line(&mut line).map_err(|error| host("read a line", error))?;
                self.machine.input_lines += 1;
                Place::new(STANDARD_INPUT.into(), self.machine.input_lines - 1, line.into())
            }
        };
        self.check_memory()?;
        self.enter(grammar::parse_macro(&line.without_newline()).shared())
    }

    fn leave(&mut self) -> Result<(), Fault> {
        let levels = self.machine.state.pop_natural()?;
        let further = levels.and_then(|levels| levels.checked_sub(1)).ok_or(Fault::Levels)?;
        self.calls.leave(further.into());
        Ok(())
    }

    fn shell(&mut self) -> Result<(), Fault> {
        let command = self.calls.place();
        self.world.shell(&command.bytes()[1..]).map_err(|error| host("run the command", error))?;
        Ok(())
    }

    /// A result that does not fit is lost, so that a line without macros cannot go on growing.
    fn check_growth(&mut self) -> Result<(), Fault> {
        self.machine.state.context.interrupt().check()?;
        self.check_memory().inspect_err(|_| self.machine.state.stack.discard(1))
    }

    fn check_memory(&mut self) -> Result<(), Fault> {
        let Machine { state, account, uncounted, .. } = self.machine;
        *uncounted = 0;
        let tables = state.stack.bytes() + state.registers.bytes() + self.calls.bytes();
        if tables + account.settle() > MAX_MEMORY {
            return Err(vm::Fault::OutOfMemory.into());
        }
        Ok(())
    }
}

fn host(attempt: &'static str, error: io::Error) -> Fault {
    match error.kind() {
        ErrorKind::Interrupted => Error::Interrupted.into(),
        _ => vm::Fault::Host(attempt, error).into(),
    }
}

//! Runs code: the loop, the commands that change what runs next, and the limits.

use std::cmp::Ordering;
use std::io::{self, ErrorKind};
use std::rc::Rc;

use c_bc_number::{Base, Decimal, Error, Interrupt, Scale};
use c_bc_vm::{self as vm, Account, Conventions, Counted, MAX_MEMORY};

use crate::calls::{Calls, Landing};
use crate::code::{Code, Command, Condition, Name};
use crate::fault::{Fault, World};
use crate::grammar;
use crate::printer::{self, Printer};
use crate::script::{STANDARD_INPUT, Script};
use crate::source::Place;
use crate::state::State;
use crate::value::Value;

/// About how many commands may run before memory is counted again. Those that can take more than a
/// few words count it themselves.
const COMMANDS_UNCOUNTED: usize = 1 << 12;

/// Why a program is to go no further.
#[derive(Debug)]
pub enum End {
    Quit,
    /// The interrupt was raised. That has been reported.
    Interrupted,
    Output(io::Error),
}

/// What has ended a run of commands.
enum Turn {
    Return,
    Execute,
    /// A comparison has held.
    Call(Name),
    /// A comparison of the wrong operands. GNU dc takes them to be equal.
    Incomparable(Fault, Condition, Name),
    Read,
    Quit,
    Leave,
    Shell,
    /// A command may have taken much memory.
    Grown,
}

pub struct Machine {
    state: State,
    printer: Printer,
    account: Account,
    uncounted: usize,
    /// How many lines of standard input have been read, by `?` or as a script.
    input_lines: usize,
}

impl Machine {
    pub fn new(conventions: Conventions, interrupt: Interrupt) -> Self {
        let (printer, account, uncounted, input_lines) = Default::default();
        Self { state: State::new(conventions, interrupt), printer, account, uncounted, input_lines }
    }

    pub fn set_scale(&mut self, scale: Scale) {
        self.state.context.set_scale(scale);
    }

    pub fn set_bases(&mut self, ibase: Base, obase: Base) {
        (self.state.ibase, self.state.obase) = (ibase, obase);
    }

    /// Runs `text` as a macro that nothing has called, as `-e` does.
    pub fn run_macro(&mut self, name: &str, text: &[u8], world: &mut dyn World) -> Result<(), End> {
        self.account.open();
        let code = grammar::parse_macro(&Place::new(name.into(), 0, text.into()));
        let outcome = Run { machine: self, calls: Calls::of_macro(code), input: None, world }.all();
        self.account.settle();
        outcome
    }

    /// Runs what the next line of `script` completes. It ends in a newline, or is empty at the end.
    pub fn run_line(
        &mut self,
        script: &mut Script,
        line: &[u8],
        world: &mut dyn World,
    ) -> Result<(), End> {
        self.account.open();
        let outcome = match script.take(line, &mut self.input_lines) {
            Some(code) => {
                let input = Some(script).filter(|script| script.is_standard_input());
                Run { machine: self, calls: Calls::of_line(code), input, world }.all()
            }
            None => Ok(()),
        };
        self.account.settle();
        outcome
    }

    /// Runs the commands of one macro, up to one that needs more than that.
    fn advance(&mut self, calls: &mut Calls, world: &mut dyn World) -> Result<Turn, Fault> {
        let (Self { state, printer, .. }, (code, next)) = (self, calls.position());
        while let Some(command) = code.commands.get(*next) {
            *next += 1;
            let mut has_grown = false;
            match *command {
                Command::Number(ref literal) => match literal.inline(state.ibase) {
                    Some(number) => state.stack.push_inline(number),
                    None => {
                        let text = &code.place.bytes()[code.span(*next - 1).range()];
                        let number = literal.read(text, state.ibase, &state.context)?;
                        has_grown = !number.is_inline();
                        state.stack.push(Value::Number(number));
                    }
                },
                Command::String(ref text) => state.stack.push(Value::String(text.clone())),

                Command::Add => has_grown = state.binary(Decimal::add_assign)?,
                Command::Subtract => has_grown = state.binary(Decimal::sub_assign)?,
                Command::Multiply => has_grown = state.binary(Decimal::mul_assign)?,
                Command::Divide => has_grown = state.binary(Decimal::div_assign)?,
                Command::Remainder => {
                    has_grown = state.binary(|a, b, it| a.rem(b, it).map(|rest| *a = rest))?;
                }
                Command::DivideWithRemainder => {
                    return state.divide_with_remainder().map(|()| Turn::Grown);
                }
                Command::Power => return state.power().map(|()| Turn::Grown),
                Command::ModularPower => return state.modular_power().map(|()| Turn::Grown),
                Command::Root => return state.root().map(|()| Turn::Grown),

                Command::Clear => state.stack.clear(),
                Command::Duplicate => state.stack.duplicate()?,
                Command::Swap => state.stack.swap(),
                Command::Rotate => state.rotate()?,
                Command::Depth => state.stack.push(Value::count(state.stack.values().len())),
                Command::Length => state.length()?,
                Command::Places => state.places()?,
                Command::Character => state.character()?,
                Command::Set(setting) => state.set(setting)?,
                Command::Get(setting) => state.get(setting),

                Command::Store(name) => state.registers.store(name, &mut state.stack)?,
                Command::Load(name) => state.stack.push_copy(state.registers.value(name)?),
                Command::Save(name) => state.registers.save(name, &mut state.stack)?,
                Command::Restore(name) => state.registers.restore(name, &mut state.stack)?,
                Command::StoreElement(name) => state.store_element(name)?,
                Command::LoadElement(name) => state.load_element(name)?,

                Command::Print => printer.line(state.stack.top()?, state, world)?,
                Command::PrintAndPop => printer.item(&state.stack.pop()?, state, world)?,
                Command::PrintBytes => printer.bytes(&state.stack.pop()?, state, world)?,
                Command::PrintStack => printer.stack(state, world)?,

                Command::Execute => return Ok(Turn::Execute),
                Command::ExecuteIf(condition, name) => {
                    let ordering = match state.stack.two_numbers() {
                        Ok((under, top)) => Decimal::cmp(top, under),
                        Err(fault) => return Ok(Turn::Incomparable(fault, condition, name)),
                    };
                    state.stack.discard(2);
                    if condition.holds(ordering) {
                        return Ok(Turn::Call(name));
                    }
                }
                Command::Read => return Ok(Turn::Read),
                Command::Quit => return Ok(Turn::Quit),
                Command::Leave => return Ok(Turn::Leave),
                Command::Shell => return Ok(Turn::Shell),

                Command::Unknown(name) => {
                    printer::unknown(name, world)?;
                    return Err(Fault::Unknown(name));
                }
                Command::NoRegister => return Err(Fault::NoRegister),
                Command::Unclosed => return Err(Fault::Unclosed),
            }
            if has_grown {
                return Ok(Turn::Grown);
            }
        }
        Ok(Turn::Return)
    }
}

/// A line or an expression, while it runs.
struct Run<'a> {
    machine: &'a mut Machine,
    calls: Calls,
    /// The script, if it shares standard input with `?`.
    input: Option<&'a mut Script>,
    world: &'a mut dyn World,
}

impl Run<'_> {
    fn all(mut self) -> Result<(), End> {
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

//! The machine, and the loop over the commands of one macro.

mod run;

use std::io;

use c_bc_number::{Base, Decimal, Interrupt, Scale};
use c_bc_vm::{Account, Conventions};

use self::run::Run;
use crate::calls::Calls;
use crate::code::{Command, Condition, Name};
use crate::fault::{Fault, World};
use crate::grammar;
use crate::printer::{self, Printer};
use crate::script::Script;
use crate::source::Place;
use crate::state::State;
use crate::value::Value;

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
        for command in &code.commands[*next..] {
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

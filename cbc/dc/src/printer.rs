//! The commands that write.

use c_bc_vm::{self as vm, Output};

use crate::arithmetic;
use crate::code::Name;
use crate::fault::{Fault, World};
use crate::state::State;
use crate::value::Value;

#[derive(Default)]
pub(crate) struct Printer(Output);

impl Printer {
    /// Writes a string as it is, and a number in the output base, split if it is long.
    pub fn item(
        &mut self,
        value: &Value,
        state: &State,
        world: &mut dyn World,
    ) -> Result<(), Fault> {
        let State { obase, conventions, context, .. } = state;
        match value {
            Value::Number(number) => {
                number.write(&mut self.0.text, *obase, conventions.format, context)?;
                Ok(self.0.send(false, conventions, world)?)
            }
            Value::String(text) => write(text.place.bytes(), world),
        }
    }

    pub fn line(
        &mut self,
        value: &Value,
        state: &State,
        world: &mut dyn World,
    ) -> Result<(), Fault> {
        self.item(value, state, world)?;
        write(b"\n", world)
    }

    pub fn stack(&mut self, state: &State, world: &mut dyn World) -> Result<(), Fault> {
        state.stack.values().iter().rev().try_for_each(|value| {
            state.context.interrupt().check()?;
            self.line(value, state, world)
        })
    }

    pub fn bytes(
        &mut self,
        value: &Value,
        state: &State,
        world: &mut dyn World,
    ) -> Result<(), Fault> {
        let Value::Number(number) = value else { return self.item(value, state, world) };
        arithmetic::write_bytes(number, &mut self.0.text, &state.context)?;
        Ok(self.0.send(true, &state.conventions, world)?)
    }
}

/// GNU dc writes this part of its message to standard output.
pub(crate) fn unknown(Name(byte): Name, world: &mut dyn World) -> Result<(), Fault> {
    let name = match byte {
        0 => "0".into(),
        _ if byte.is_ascii_graphic() => format!("'{}' (0{byte:o})", char::from(byte)),
        _ => format!("0{byte:o}"),
    };
    write(format!("{name} unimplemented\n").as_bytes(), world)
}

fn write(bytes: &[u8], world: &mut dyn World) -> Result<(), Fault> {
    world.write(bytes).map_err(|error| vm::Fault::Output(error).into())
}

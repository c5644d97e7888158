//! Files and the shell. Each function gives 1 for success and 0 for failure, but what the host
//! forbids is an error, so that a program in a sandbox is told why nothing happened.

use std::io::{self, ErrorKind};

use c_bc_bytecode::Type;
use c_bc_number::Error;

use super::{Call, Row, integer};
use crate::fault::Fault;
use crate::slot::Datum;
use crate::world::WriteMode;

pub(super) const ROWS: &[Row] = &[
    ("ifile", &[Type::STRING], Type::NUMBER, ifile),
    ("ofile", &[Type::STRING], Type::NUMBER, |call| output_file(call, WriteMode::Replace)),
    ("afile", &[Type::STRING], Type::NUMBER, |call| output_file(call, WriteMode::Append)),
    ("shell", &[Type::STRING], Type::NUMBER, shell),
];

impl Call<'_> {
    /// The file that the argument names. The empty string stands for the standard stream.
    fn path(&self) -> Option<Vec<u8>> {
        let name = self.value(0).text();
        (!name.is_empty()).then(|| name.to_vec())
    }

    /// Lets whatever is opened or run next see all that the program has written to a file.
    fn flush_file(&mut self) -> Result<(), Fault> {
        self.state.output.flush_file().map_err(|error| {
            // Otherwise every attempt to leave the file would fail in the same way.
            self.state.output.redirect(None);
            Fault::Host("write the file", error)
        })
    }
}

fn outcome(attempt: &'static str, result: io::Result<bool>) -> Result<Datum, Fault> {
    match result {
        Err(error) if error.kind() == ErrorKind::Unsupported => Err(Fault::Host(attempt, error)),
        Err(error) if error.kind() == ErrorKind::Interrupted => Err(Error::Interrupted.into()),
        other => integer(other.unwrap_or(false)),
    }
}

fn ifile(call: &mut Call<'_>) -> Result<Datum, Fault> {
    call.flush_file()?;
    let file = call.path().map(|path| call.world.open(&path)).transpose();
    outcome("open the file", file.map(|file| call.state.input.redirect(file)).map(|()| true))
}

fn output_file(call: &mut Call<'_>, mode: WriteMode) -> Result<Datum, Fault> {
    call.flush_file()?;
    let file = call.path().map(|path| call.world.create(&path, mode)).transpose();
    outcome("open the file", file.map(|file| call.state.output.redirect(file)).map(|()| true))
}

fn shell(call: &mut Call<'_>) -> Result<Datum, Fault> {
    call.flush_file()?;
    call.world.flush().map_err(Fault::Output)?;
    let command = call.value(0).text().to_vec();
    outcome("run the command", call.world.shell(&command))
}

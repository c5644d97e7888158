//! How bc and dc alike read a line of a program.

use std::io::{self, ErrorKind, Read};

use super::Stop;
use crate::decode::Decoder;
use crate::host::Host;

/// Appends a line, having sent on the output if it must wait for one.
pub(super) fn read_from_stream(
    decoder: &mut Decoder<&mut dyn Read>,
    line: &mut Vec<u8>,
    host: &mut dyn Host,
) -> Result<(), Stop> {
    let mut flushed = Ok(());
    let outcome = decoder.read_line(line, || {
        if flushed.is_ok() {
            flushed = host.flush();
        }
    });
    flushed.map_err(Stop::Output).and(outcome.map_err(unread))
}

pub(super) fn unread(error: io::Error) -> Stop {
    if error.kind() == ErrorKind::Interrupted { Stop::Interrupted } else { Stop::Input(error) }
}

/// Gives a last line the newline that it lacks.
pub(super) fn terminate(line: &mut Vec<u8>) {
    line.extend(line.last().is_some_and(|&last| last != b'\n').then_some(b'\n'));
}

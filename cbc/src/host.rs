//! The world outside the interpreter, which touches nothing except through a [`Host`].

mod access;
mod capture;

use std::ffi::OsStr;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use crate::Diagnostic;
pub use c_bc_vm::WriteMode;

pub use access::Access;
pub use capture::Capture;

/// Where output and messages go, where input comes from, and what else a program may do.
///
/// Only [`write`](Self::write) and [`report`](Self::report) are required. The rest by default make
/// a sandbox: input is empty, and files and commands are refused with [`ErrorKind::Unsupported`].
pub trait Host {
    /// Writes to standard output. It is called item by item, so it should buffer.
    ///
    /// # Errors
    ///
    /// A failure ends the program.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Shows an error, a warning or a note.
    fn report(&mut self, diagnostic: Diagnostic);

    /// Sends on what [`write`](Self::write) has buffered.
    ///
    /// # Errors
    ///
    /// A failure ends the program.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Appends a line of standard input with its newline, or nothing at the end. A host that must
    /// wait for the line flushes its output first.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Interrupted`] abandons the current command.
    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        let _ = line;
        Ok(())
    }

    /// Like [`read_line`](Self::read_line), for a line that will be run.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Interrupted`] abandons the command that was being entered.
    fn read_program_line(&mut self, line: &mut Vec<u8>, prompt: Prompt) -> io::Result<()> {
        let _ = prompt;
        self.read_line(line)
    }

    /// Whether a person types standard input, and waits for a result after each line.
    fn is_interactive(&self) -> bool {
        false
    }

    /// Says whether a thread of the program waits for the signal `interrupt`. While one does, a host
    /// that lets Ctrl-C end the process should raise the [`Interrupt`](crate::Interrupt) instead.
    fn catch_interrupt(&mut self, _is_awaited: bool) {}

    /// Opens a file to read, for `include` and `ifile`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or the program may not read files.
    fn open(&mut self, path: &Path) -> io::Result<Box<dyn Read>> {
        let _ = path;
        Err(refusal())
    }

    /// The one name of a file that may have several, by which an `include` cycle is found.
    fn identify(&mut self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// Opens a file to write, for `log`, `ofile` and `afile`. It is written item by item, so it
    /// should buffer.
    ///
    /// # Errors
    ///
    /// If the file cannot be written, or the program may not write files.
    fn create(&mut self, path: &Path, mode: WriteMode) -> io::Result<Box<dyn Write>> {
        let _ = (path, mode);
        Err(refusal())
    }

    /// Runs a shell command, and tells whether it succeeded.
    ///
    /// # Errors
    ///
    /// If the shell cannot be started, or the program may not run commands.
    fn shell(&mut self, command: &OsStr) -> io::Result<bool> {
        let _ = command;
        Err(refusal())
    }
}

/// What a line of program text is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prompt {
    /// To begin a command.
    First,
    /// To go on with one.
    Further,
}

/// The error of a host that does not allow what was asked.
pub(crate) fn refusal() -> io::Error {
    io::Error::new(ErrorKind::Unsupported, "not allowed in the sandbox")
}

/// The path or command that a program's string stands for.
pub(crate) fn os_string(bytes: &[u8]) -> std::ffi::OsString {
    #[cfg(unix)]
    return <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).to_owned();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

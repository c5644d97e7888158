//! What the machine asks of the world outside it.

use std::io::{self, Write};

use crate::fault::Report;

/// Files and commands are named by a program's strings. What is not allowed fails with
/// [`io::ErrorKind::Unsupported`].
pub trait World {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    fn flush(&mut self) -> io::Result<()>;

    /// Appends a line of standard input with its newline, or nothing at the end.
    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()>;

    fn open(&mut self, name: &[u8]) -> io::Result<Box<dyn Lines>>;

    fn create(&mut self, name: &[u8], mode: WriteMode) -> io::Result<Box<dyn Write>>;

    /// Runs a command, and tells whether it succeeded.
    fn shell(&mut self, command: &[u8]) -> io::Result<bool>;

    fn warn(&mut self, report: Report);

    /// Tells of an error that has ended one thread.
    fn fail(&mut self, report: Report);

    /// Says whether a thread would take the next interrupt.
    fn catch_interrupt(&mut self, is_awaited: bool);
}

/// A file that is open to read.
pub trait Lines {
    /// Appends a line with its newline, or nothing at the end. `before_wait` is called before
    /// anything that may block.
    fn next_line(&mut self, line: &mut Vec<u8>, before_wait: &mut dyn FnMut()) -> io::Result<()>;
}

/// What becomes of a file that already exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteMode {
    /// It is emptied.
    Replace,
    /// It is added to.
    Append,
}

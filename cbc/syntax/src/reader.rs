//! What an interpreter asks of a dialect's syntax.

use crate::{Class, Output, Span};

/// The syntax of a dialect, as an interpreter uses it. One reader reads one source.
pub trait Reader {
    /// Reads a line, which ends in a newline and starts `offset` bytes into the source.
    fn line(&mut self, line: &[u8], offset: usize, out: &mut Output);

    /// Says that a person has entered the line and waits: a command that could end here does.
    fn pause(&mut self, out: &mut Output);

    /// Says that the source has ended.
    fn end(&mut self, out: &mut Output);

    /// Whether no command has begun and not ended.
    fn is_idle(&self, out: &Output) -> bool;

    /// The tokens of `text` in order, for a prompt to colour. The text may be wrong or unfinished,
    /// and is not read. By default there are none.
    fn classify(&self, text: &[u8]) -> Vec<(Class, Span)> {
        let _ = text;
        Vec::new()
    }
}

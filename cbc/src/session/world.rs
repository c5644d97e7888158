//! The host, as the machine sees it.

use std::io::{self, Read, Write};
use std::path::Path;

use super::{Nesting, report};
use crate::decode::Decoder;
use crate::diagnostic::Level;
use crate::host::{Host, WriteMode, os_string};
use c_bc_bytecode::Excerpt;
use c_bc_vm::{Lines, Report, World};

pub(super) struct Surroundings<'a> {
    pub host: &'a mut dyn Host,
    /// The source of the command that runs, and the `include`s that led to it.
    pub excerpt: &'a Excerpt,
    pub nest: &'a [Nesting],
}

impl Surroundings<'_> {
    pub fn report(&mut self, level: Level, report: &Report) {
        report::send(report::describe(level, report, self.excerpt), self.nest, self.host);
    }
}

impl World for Surroundings<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.host.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.host.flush()
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        self.host.read_line(line)
    }

    fn open(&mut self, name: &[u8]) -> io::Result<Box<dyn Lines>> {
        Ok(Box::new(File(Decoder::new(self.host.open(Path::new(&os_string(name)))?))))
    }

    fn create(&mut self, name: &[u8], mode: WriteMode) -> io::Result<Box<dyn Write>> {
        self.host.create(Path::new(&os_string(name)), mode)
    }

    fn shell(&mut self, command: &[u8]) -> io::Result<bool> {
        self.host.shell(&os_string(command))
    }

    fn warn(&mut self, report: Report) {
        self.report(Level::Warning, &report);
    }

    fn fail(&mut self, report: Report) {
        self.report(Level::Error, &report);
    }

    fn catch_interrupt(&mut self, is_awaited: bool) {
        self.host.catch_interrupt(is_awaited);
    }
}

struct File(Decoder<Box<dyn Read>>);

impl Lines for File {
    fn next_line(&mut self, line: &mut Vec<u8>, before_wait: &mut dyn FnMut()) -> io::Result<()> {
        self.0.read_line(line, before_wait)
    }
}

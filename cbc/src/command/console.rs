//! The host that is this process: its standard streams, its files and its shell.

use std::ffi::OsStr;
use std::io::{self, BufWriter, IsTerminal, Read, Stdin, StdoutLock, Write};
use std::path::{Path, PathBuf};

use super::Manner;
use super::arguments::Options;
use super::editor::Editor;
use crate::decode::Decoder;
use crate::{Access, Diagnostic, Host, Level, Prompt, WriteMode};

const OUTPUT_BUFFER: usize = 64 * 1024;

pub(super) struct Console {
    output: BufWriter<StdoutLock<'static>>,
    /// Whether someone is watching, so that output must not wait in the buffer.
    watched: bool,
    /// The failure of a flush that had nobody to tell. The next write reports it.
    write_error: Option<io::Error>,
    input: Decoder<Stdin>,
    interactive: bool,
    /// There is one only if both ends are a terminal.
    editor: Option<Editor>,
    /// Whether a person has had the prompt. Their errors do not count in the exit status.
    prompted: bool,
    access: Access,
    manner: Manner,
    failed: bool,
}

impl Console {
    pub fn new(options: &Options, manner: Manner) -> Self {
        let (typed, watched) = (io::stdin().is_terminal(), io::stdout().is_terminal());
        Self {
            output: BufWriter::with_capacity(OUTPUT_BUFFER, io::stdout().lock()),
            watched,
            write_error: None,
            input: Decoder::new(io::stdin()),
            interactive: typed || options.interactive,
            editor: (typed && watched).then(|| Editor::new(manner, "cbc")),
            prompted: false,
            access: if options.sandbox || manner == Manner::Gnu {
                Access::Sandbox
            } else {
                Access::Shell
            },
            manner,
            failed: false,
        }
    }

    pub fn with_history_of(self, command: &str) -> Self {
        Self { editor: self.editor.map(|_| Editor::new(self.manner, command)), ..self }
    }

    pub fn manner(&self) -> Manner {
        self.manner
    }

    /// Whether the exit status is to show an error.
    pub fn has_failed(&self) -> bool {
        self.failed
    }

    /// Reports an error of the command itself, which counts even at a terminal.
    pub fn fail(&mut self, message: String) {
        self.report(Diagnostic::new(Level::Error, message));
        self.failed = true;
    }
}

impl Host for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_error.take().map_or(Ok(()), Err)?;
        self.output.write_all(bytes)?;
        self.editor.iter_mut().for_each(|editor| editor.notice(bytes));
        if self.watched { self.output.flush() } else { Ok(()) }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.failed |=
            diagnostic.level() == Level::Error && !self.prompted && self.manner == Manner::Own;
        // Keeps the two streams in order where they go to one place.
        self.write_error = self.flush().err();
        let lead = self.editor.as_mut().map_or("", Editor::fresh_line);
        // There is nowhere to report a failure to report.
        let _ = io::stderr().write_all(format!("{lead}{diagnostic}\n").as_bytes());
    }

    fn flush(&mut self) -> io::Result<()> {
        self.write_error.take().map_or_else(|| self.output.flush(), Err)
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        if let Some(editor) = &mut self.editor {
            return editor.read_data(line);
        }
        let Self { input, output, write_error, .. } = self;
        input.read_line(line, || *write_error = write_error.take().or_else(|| output.flush().err()))
    }

    fn read_program_line(&mut self, line: &mut Vec<u8>, prompt: Prompt) -> io::Result<()> {
        self.prompted = self.interactive;
        match &mut self.editor {
            Some(editor) => editor.read_program(line, prompt),
            None => self.read_line(line),
        }
    }

    fn is_interactive(&self) -> bool {
        self.interactive
    }

    fn open(&mut self, path: &Path) -> io::Result<Box<dyn Read>> {
        self.access.open(path)
    }

    fn identify(&mut self, path: &Path) -> PathBuf {
        self.access.identify(path)
    }

    fn create(&mut self, path: &Path, mode: WriteMode) -> io::Result<Box<dyn Write>> {
        self.access.create(path, mode)
    }

    fn shell(&mut self, command: &OsStr) -> io::Result<bool> {
        let mut process = self.access.shell(command)?;
        self.write_error = self.flush().err();
        Ok(process.status()?.success())
    }
}

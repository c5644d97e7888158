//! Reads a source a line at a time, and runs each command as soon as it is complete.

mod directive;
mod notice;
mod report;

use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use c_bc_number::Interrupt;
use c_bc_syntax::{Event, Output, Word};

use self::directive::Log;
use crate::bytecode::{Body, Listing};
use crate::diagnostic::{Diagnostic, Level};
use crate::dialect::Dialect;
use crate::host::{Host, Prompt};
use crate::names::Names;
use crate::source::{Decoder, Excerpt, Site, check_length};
use crate::translate::{Scratch, Translation, cancel_definitions, translate};
use crate::vm::{Fault, Flow, Machine};

/// What messages call standard input.
const STANDARD_INPUT: &str = "<stdin>";

/// Why a source was left before its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The program said `halt` or `quit`.
    #[error("the program has ended")]
    Exit,
    /// The [`Interrupt`] was raised. Variables and functions are kept.
    #[error("interrupted")]
    Interrupted,
    /// The source could not be read.
    #[error("cannot read the program: {0}")]
    Input(io::Error),
    /// Standard output could not be written.
    #[error("cannot write the output: {0}")]
    Output(io::Error),
}

/// What becomes of a command once it is translated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// It runs.
    #[default]
    Run,
    /// Its byte code is written to standard output.
    ListBytecode,
}

/// All that lasts from one source to the next.
pub(crate) struct Session {
    pub names: Names,
    pub machine: Machine,
    pub interrupt: Interrupt,
    pub mode: Mode,
    dialect: Dialect,
    scratch: Scratch,
    /// The sources being read, outermost first.
    nest: Vec<Nesting>,
    log: Option<Log>,
}

struct Nesting {
    /// The file's path, unless the source is no file.
    path: Option<PathBuf>,
    included_at: Option<Site>,
}

enum Input<'a> {
    Standard,
    Stream(Decoder<&'a mut dyn Read>),
}

impl Session {
    pub fn new(dialect: Dialect, interrupt: Interrupt) -> Self {
        let mut names = Names::new(&dialect);
        let mut machine = Machine::new(
            dialect.conventions.clone(),
            dialect.vocabulary,
            interrupt.clone(),
            &mut names,
        );
        machine.set_scale(dialect.scale);
        if dialect.has_math_library {
            machine.declare_math_library(&mut names);
        }
        for (name, arity, function) in dialect.natives.iter().cloned() {
            machine.provide(
                &mut names,
                &name,
                arity,
                Box::new(move |arguments, context| function(arguments, context)),
            );
        }
        Self {
            names,
            machine,
            interrupt,
            mode: Mode::Run,
            dialect,
            scratch: Scratch::default(),
            nest: Vec::new(),
            log: None,
        }
    }

    pub fn run_stream(
        &mut self,
        path: &Path,
        stream: &mut dyn Read,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        self.run_nested(path, stream, None, host)
    }

    pub fn run_standard_input(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        let mut excerpt = Excerpt::new(STANDARD_INPUT);
        self.nest.push(Nesting { path: None, included_at: None });
        let outcome = loop {
            match self.read(&mut Input::Standard, &mut excerpt, host) {
                Err(Stop::Interrupted) if host.is_interactive() => {}
                outcome => break outcome,
            }
        };
        self.nest.pop();
        outcome
    }

    fn run_nested(
        &mut self,
        path: &Path,
        stream: &mut dyn Read,
        included_at: Option<Site>,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        let mut excerpt = Excerpt::new(&path.to_string_lossy());
        self.nest.push(Nesting { path: Some(path.into()), included_at });
        let outcome = self.read(&mut Input::Stream(Decoder::new(stream)), &mut excerpt, host);
        self.nest.pop();
        outcome
    }

    fn read(
        &mut self,
        input: &mut Input<'_>,
        excerpt: &mut Excerpt,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        let interactive = matches!(input, Input::Standard) && host.is_interactive();
        let (mut reader, mut out, mut line) =
            ((self.dialect.reader)(), Output::new(self.dialect.extensions), Vec::new());
        loop {
            let idle = reader.is_idle(&out);
            excerpt.forget_before(if idle { excerpt.end() } else { out.settled() });
            if !idle {
                let length = excerpt.end() - excerpt.start().max(out.settled());
                check_length("a statement", length).map_err(Stop::Input)?;
            }
            self.next_line(
                input,
                &mut line,
                if idle { Prompt::First } else { Prompt::Further },
                host,
            )?;
            if matches!(input, Input::Standard) {
                excerpt.skip_lines(self.machine.take_lines_read(), idle);
            }
            if line.is_empty() {
                reader.end(&mut out);
                return self.obey(&mut out, excerpt, host);
            }
            self.copy_to_log(&line, host);
            reader.line(&line, excerpt.end(), &mut out);
            excerpt.extend(&line);
            if interactive {
                // An interrupt that came while nothing ran was not meant for this line.
                self.interrupt.clear();
                reader.pause(&mut out);
            }
            self.obey(&mut out, excerpt, host)?;
        }
    }

    fn next_line(
        &mut self,
        input: &mut Input<'_>,
        line: &mut Vec<u8>,
        prompt: Prompt,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        line.clear();
        let mut flushed = Ok(());
        let outcome = match input {
            Input::Stream(decoder) => decoder.read_line(line, || {
                if flushed.is_ok() {
                    flushed = host.flush();
                }
            }),
            Input::Standard => {
                // What `->` left of its line is program text.
                line.append(&mut self.machine.take_unread_input());
                if line.is_empty() { host.read_program_line(line, prompt) } else { Ok(()) }
            }
        };
        flushed.map_err(Stop::Output)?;
        outcome.map_err(|error| {
            if error.kind() == ErrorKind::Interrupted {
                Stop::Interrupted
            } else {
                Stop::Input(error)
            }
        })?;
        line.extend(line.last().is_some_and(|&last| last != b'\n').then_some(b'\n'));
        Ok(())
    }

    fn obey(
        &mut self,
        out: &mut Output,
        excerpt: &Excerpt,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        while let Some(event) = out.next_event() {
            match event {
                Event::Command(word) => self.command(word, excerpt, host)?,
                Event::Rejected(word) => cancel_definitions(word, &mut self.names, &self.dialect),
                Event::Complaint(complaint) => {
                    report::send(Diagnostic::of(&complaint, excerpt), &self.nest, host)
                }
                Event::Notice(notice) => {
                    host.write(notice::text(notice, &self.dialect.conventions).as_bytes())
                        .map_err(Stop::Output)?;
                }
                Event::Quit => return Err(Stop::Exit),
            }
        }
        Ok(())
    }

    fn command(
        &mut self,
        word: Word<'_>,
        excerpt: &Excerpt,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        if self.interrupt.is_raised() {
            self.interrupt.clear();
            host.report(Diagnostic::new(Level::Error, Stop::Interrupted.to_string()));
            return Err(Stop::Interrupted);
        }
        let translation =
            match translate(word, excerpt, &mut self.names, &self.dialect, &mut self.scratch) {
                Ok(translation) => translation,
                Err(errors) => {
                    errors.iter().for_each(|error| {
                        report::send(Diagnostic::of(error, excerpt), &self.nest, host)
                    });
                    return Ok(());
                }
            };
        match (self.mode, &translation.body) {
            (Mode::ListBytecode, _) => self.list(&translation, host).map_err(Stop::Output)?,
            (Mode::Run, Some(body)) => self.execute(body, excerpt, host)?,
            (Mode::Run, None) => {}
        }
        translation.body.into_iter().for_each(|body| self.scratch.recycle(body));
        translation
            .directives
            .into_iter()
            .try_for_each(|(directive, span)| self.direct(directive, span, excerpt, host))
    }

    fn list(&self, translation: &Translation, host: &mut dyn Host) -> io::Result<()> {
        let definitions = translation
            .definitions
            .iter()
            .map(|definition| Listing(&**definition, &self.names).to_string());
        let body = translation.body.iter().map(|body| Listing(body, &self.names).to_string());
        definitions.chain(body).try_for_each(|listing| host.write(listing.as_bytes()))
    }

    fn execute(&mut self, body: &Body, excerpt: &Excerpt, host: &mut dyn Host) -> Result<(), Stop> {
        let nest = &self.nest;
        let outcome = self.machine.run(body, &mut self.names, host, &mut |host, names, warning| {
            report::send(report::describe(Level::Warning, &warning, names, excerpt), nest, host);
        });
        match outcome {
            Ok(Flow::Done) => Ok(()),
            Ok(Flow::Halted) => Err(Stop::Exit),
            Err(failure) => {
                if let Fault::Output(error) = failure.fault {
                    return Err(Stop::Output(error));
                }
                report::send(
                    report::describe(Level::Error, &failure, &self.names, excerpt),
                    nest,
                    host,
                );
                if failure.fault.is_interrupt() {
                    self.interrupt.clear();
                    return Err(Stop::Interrupted);
                }
                Ok(())
            }
        }
    }
}

//! Reads a source a line at a time, and runs each command as soon as it is complete.

mod compiling;
pub(crate) mod dc;
mod directive;
mod lines;
mod loading;
mod notice;
mod report;
mod world;

use std::cell::RefCell;
use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use c_bc_bytecode::{Body, Change, Environment, Excerpt, Listing, Site, Symbols, text};
use c_bc_number::Interrupt;
use c_bc_syntax::{Event, Output, Text, Word};
use c_bc_translator::{Tenure, Translation, Translator};
use c_bc_vm::{Builtin, Fault, Flow, Machine};

#[cfg(feature = "command")]
pub(crate) use self::compiling::Compiled;
use self::compiling::{AnyBase, Compilation};
use self::directive::Log;
use self::world::Surroundings;
use crate::decode::{Decoder, check_length};
use crate::diagnostic::{Diagnostic, Level};
use crate::dialect::Dialect;
use crate::host::{Host, Prompt};

/// What messages call standard input.
const STANDARD_INPUT: &str = "<stdin>";
/// What they call a text that is evaluated.
const TEXT: &str = "<text>";

/// Why a source was left before its end.
#[derive(Debug)]
#[non_exhaustive]
pub enum Stop {
    /// The program said `halt` or `quit`.
    Exit,
    /// The [`Interrupt`] was raised. Variables and functions are kept.
    Interrupted,
    /// The source could not be read.
    Input(io::Error),
    /// Standard output could not be written.
    Output(io::Error),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exit => f.write_str("the program has ended"),
            Self::Interrupted => f.write_str("interrupted"),
            Self::Input(error) => write!(f, "cannot read the program: {error}"),
            Self::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

impl std::error::Error for Stop {}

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
    pub machine: Machine,
    pub interrupt: Interrupt,
    pub mode: Mode,
    dialect: Dialect,
    symbols: Symbols,
    translator: Translator,
    /// The sources being read, outermost first.
    nest: Vec<Nesting>,
    log: Option<Log>,
    /// While there is one, commands go to it and do not run.
    compilation: Option<Box<Compilation>>,
    /// A copy of the names, which is brought up to date before each line that a person types.
    shared_names: Option<Rc<RefCell<Vec<Text>>>>,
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
        let mut symbols = Symbols::default();
        let mut translator = Translator::new(dialect.rules, &symbols);
        let mut machine = Machine::new(dialect.conventions.clone(), interrupt.clone(), &symbols);
        machine.set_scale(dialect.scale);
        machine.set_bases(dialect.ibase, dialect.obase);
        let fixed = Builtin::all_of(dialect.conventions.vocabulary).map(|it| (it, Tenure::Fixed));
        let library = dialect.has_math_library.then(Builtin::math_library).into_iter().flatten();
        let added = library.chain(dialect.natives.iter().cloned());
        for (builtin, tenure) in fixed.chain(added.map(|it| (it, Tenure::Redefinable))) {
            let id =
                translator.provide(&builtin.name, builtin.signature.clone(), tenure, &mut symbols);
            machine.provide(id, builtin, &symbols);
        }
        let (mode, nest, log, compilation, shared_names) = Default::default();
        Self {
            machine,
            interrupt,
            mode,
            dialect,
            symbols,
            translator,
            nest,
            log,
            compilation,
            shared_names,
        }
    }

    /// The names that are predefined or that programs have used.
    pub fn names(&self) -> impl Iterator<Item = &Text> {
        self.translator.names()
    }

    #[cfg(feature = "command")]
    pub fn share_names(&mut self) -> Rc<RefCell<Vec<Text>>> {
        self.shared_names.get_or_insert_default().clone()
    }

    pub fn run_stream(
        &mut self,
        path: &Path,
        stream: &mut dyn Read,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        // A panic may have left sources open.
        self.nest.clear();
        self.run_nested(path, stream, None, host)
    }

    /// An embedder's texts are pieces of one source, as lines typed at a prompt are, so what one
    /// declares `static` the next can see.
    pub fn run_text(&mut self, mut text: &[u8], host: &mut dyn Host) -> Result<(), Stop> {
        self.nest = vec![Nesting { path: Some(TEXT.into()), included_at: None }];
        let mut input = Input::Stream(Decoder::new(&mut text));
        let outcome = self.read(&mut input, &mut Excerpt::new(TEXT), host);
        self.nest.pop();
        outcome
    }

    pub fn run_standard_input(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        let mut excerpt = Excerpt::new(STANDARD_INPUT);
        self.nest.clear();
        self.enter_source(STANDARD_INPUT, Nesting { path: None, included_at: None });
        let outcome = loop {
            match self.read(&mut Input::Standard, &mut excerpt, host) {
                Err(Stop::Interrupted) if host.is_interactive() => {}
                outcome => break outcome,
            }
        };
        self.leave_source();
        outcome
    }

    pub fn end_input(&mut self, host: &mut dyn Host) {
        let mut world = Surroundings { host, excerpt: &Excerpt::new(""), nest: &[] };
        self.machine
            .waiting_commands(&self.symbols)
            .for_each(|it| world.report(Level::Warning, &it));
    }

    fn run_nested(
        &mut self,
        path: &Path,
        stream: &mut dyn Read,
        included_at: Option<Site>,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        let mut excerpt = Excerpt::new(&path.to_string_lossy());
        self.enter_source(
            &path.to_string_lossy(),
            Nesting { path: Some(path.into()), included_at },
        );
        let outer = self.translator.enter_file();
        let outcome = self.read(&mut Input::Stream(Decoder::new(stream)), &mut excerpt, host);
        self.translator.leave_file(outer);
        self.leave_source();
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
            if let Some(shared) = self.shared_names.as_ref().filter(|_| interactive && idle) {
                shared.replace(self.names().cloned().collect());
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
            if excerpt.end() == 0 && text::begins_compiled_file(&line) {
                self.read_compiled(input, &mut line, excerpt, host)?;
                if !line.is_empty() {
                    continue;
                }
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
        match input {
            Input::Stream(decoder) => lines::read_from_stream(decoder, line, host)?,
            Input::Standard => {
                // What `->` left of its line is program text.
                line.append(&mut self.machine.take_unread_input());
                if line.is_empty() {
                    host.read_program_line(line, prompt).map_err(lines::unread)?;
                }
            }
        }
        lines::terminate(line);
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
                Event::Rejected(word) => {
                    let changes = self.translator.reject(word, &mut self.symbols);
                    self.apply(changes);
                }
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
        self.heed_interrupt(host)?;
        let environment: &dyn Environment = match &self.compilation {
            Some(compilation) if compilation.may_set_ibase => &AnyBase(&self.machine),
            _ => &self.machine,
        };
        let translation = self.translator.translate(word, excerpt, &mut self.symbols, environment);
        self.carry_out(translation, excerpt, host)
    }

    fn heed_interrupt(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        if self.interrupt.is_raised() && !self.machine.awaits_interrupt() {
            self.interrupt.clear();
            host.report(Diagnostic::new(Level::Error, Stop::Interrupted.to_string()));
            return Err(Stop::Interrupted);
        }
        Ok(())
    }

    fn carry_out(
        &mut self,
        mut translation: Translation,
        excerpt: &Excerpt,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        for complaint in &translation.complaints {
            report::send(Diagnostic::of(complaint, excerpt), &self.nest, host);
        }
        if self.compilation.is_some() {
            self.compile(&translation, excerpt);
            translation.body = None;
        }
        let listing = (self.mode == Mode::ListBytecode).then(|| self.listing(&translation));
        self.apply(translation.changes);
        self.apply(translation.revisions);
        match (listing, &translation.body) {
            (Some(listing), _) => host.write(listing.as_bytes()).map_err(Stop::Output)?,
            (None, Some(body)) => self.execute(body, excerpt, host)?,
            (None, None) => {}
        }
        translation.body.into_iter().for_each(|body| self.translator.recycle(body));
        translation
            .directives
            .into_iter()
            .try_for_each(|(directive, span)| self.direct(directive, span, excerpt, host))
    }

    fn apply(&mut self, changes: Vec<Change>) {
        changes.into_iter().for_each(|change| self.machine.apply(change, &self.symbols));
    }

    fn listing(&self, translation: &Translation) -> String {
        let definitions = translation.changes.iter().filter_map(|change| match change {
            Change::Define(definition) => Some(Listing(&**definition, &self.symbols).to_string()),
            Change::Undefine(_) => None,
        });
        let body = translation.body.iter().map(|body| Listing(body, &self.symbols).to_string());
        definitions.chain(body).collect()
    }

    fn execute(&mut self, body: &Body, excerpt: &Excerpt, host: &mut dyn Host) -> Result<(), Stop> {
        let mut world = Surroundings { host, excerpt, nest: &self.nest };
        match self.machine.run((body, excerpt), &mut self.symbols, &mut world) {
            Ok(Flow::Done) => Ok(()),
            Ok(Flow::Halted) => Err(Stop::Exit),
            Err(failure) => {
                if let Fault::Output(error) = failure.fault {
                    return Err(Stop::Output(error));
                }
                world.report(Level::Error, &failure);
                self.interrupt.clear();
                Err(Stop::Interrupted)
            }
        }
    }
}

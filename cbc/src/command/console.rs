//! The host that is this process: its standard streams, its files and its shell.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Stdout, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use annotate_snippets::Renderer;

use super::arguments::Options;
use super::assistant::{Aside, Assistant};
use super::catcher::Catcher;
use super::terminal::Terminal;
use super::timely::Timely;
use super::{Manner, environment, waiting};
use crate::decode::Decoder;
use crate::{Access, Diagnostic, Host, Interrupt, Level, Prompt, WriteMode};

pub(super) struct Console {
    output: Timely<Stdout>,
    /// Whether someone is watching, so that output must not wait at all.
    watched: bool,
    input: Decoder<Box<dyn Read>>,
    interactive: bool,
    /// There is one only if both ends are a terminal.
    terminal: Option<Terminal>,
    /// There is one only if the run is to have a prompt.
    dialogue: Option<Dialogue>,
    /// There is one only if it is not.
    catcher: Option<Catcher>,
    access: Access,
    manner: Manner,
    failed: bool,
}

struct Dialogue {
    /// There is none for a language without words.
    assistant: Option<Rc<Assistant>>,
    /// What Ctrl-C raises.
    interrupt: Interrupt,
    /// Whether the person has had the prompt. Their errors do not count in the exit status.
    has_begun: bool,
    has_exited: bool,
}

impl Console {
    pub fn new(name: &str, options: &Options, manner: Manner) -> Self {
        let (typed, watched) = (io::stdin().is_terminal(), io::stdout().is_terminal());
        Self {
            output: Timely::new(io::stdout()),
            watched,
            input: Decoder::new(Box::new(io::stdin())),
            interactive: typed || options.interactive,
            terminal: (typed && watched).then(|| Terminal::new(manner, name)),
            dialogue: None,
            catcher: None,
            access: if options.sandbox || manner == Manner::Gnu {
                Access::Sandbox
            } else {
                Access::Shell
            },
            manner,
            failed: false,
        }
    }

    /// Prepares for a prompt, to which `interrupt` returns from any wait for input.
    pub fn expect_dialogue(&mut self, assistant: Option<Assistant>, interrupt: Interrupt) {
        self.input = Decoder::new(waiting::standard_input(&interrupt));
        let assistant = assistant.map(Rc::new);
        self.dialogue =
            Some(Dialogue { assistant, interrupt, has_begun: false, has_exited: false });
    }

    pub fn set_catcher(&mut self, catcher: Catcher) {
        self.catcher = Some(catcher);
    }

    pub fn manner(&self) -> Manner {
        self.manner
    }

    /// Whether the exit status is to show an error.
    pub fn has_failed(&self) -> bool {
        self.failed
    }

    /// Whether the person has typed `exit`.
    pub fn has_exited(&self) -> bool {
        self.dialogue.as_ref().is_some_and(|dialogue| dialogue.has_exited)
    }

    /// Reports an error of the command itself, which counts even at a terminal.
    pub fn fail(&mut self, message: String) {
        self.report(Diagnostic::new(Level::Error, message));
        self.failed = true;
    }

    /// Opens a file to read, if `access` allows that.
    pub fn open_as(&self, access: Access, path: &Path) -> io::Result<Box<dyn Read>> {
        let file = self.await_file(path, move |path| access.open(path))?;
        Ok(match &self.dialogue {
            Some(dialogue) => waiting::reader(file, &dialogue.interrupt),
            None => Box::new(file),
        })
    }

    fn await_file(
        &self,
        path: &Path,
        open: impl FnOnce(&Path) -> io::Result<File> + Send + 'static,
    ) -> io::Result<File> {
        match &self.dialogue {
            Some(dialogue) => waiting::open(path, &dialogue.interrupt, open),
            None => open(path),
        }
    }
}

impl Host for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.terminal.iter_mut().for_each(|terminal| terminal.notice(bytes));
        self.output.write_all(bytes)?;
        if self.watched { self.output.flush() } else { Ok(()) }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let prompted = self.dialogue.as_ref().is_some_and(|dialogue| dialogue.has_begun);
        self.failed |=
            diagnostic.level() == Level::Error && !prompted && self.manner == Manner::Own;
        // Keeps the two streams in order where they go to one place.
        self.output.flush_for_later();
        if let (Some(terminal), Some(dialogue)) = (&mut self.terminal, &self.dialogue)
            && dialogue.interrupt.is_raised()
        {
            // The terminal has echoed the key.
            terminal.notice(b"^C");
        }
        let lead = self.terminal.as_mut().map_or("", Terminal::fresh_line);
        let is_styled = io::stderr().is_terminal() && environment::wants_colour();
        let text = diagnostic.draw(&if is_styled { Renderer::styled() } else { Renderer::plain() });
        // There is nowhere to report a failure to report.
        let _ = io::stderr().write_all(format!("{lead}{text}\n").as_bytes());
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        match &mut self.terminal {
            Some(terminal) => terminal.read_data(line, &mut self.input),
            None => self.input.read_line(line, || self.output.flush_for_later()),
        }
    }

    fn read_program_line(&mut self, line: &mut Vec<u8>, prompt: Prompt) -> io::Result<()> {
        let Some(dialogue) = &mut self.dialogue else { return self.read_line(line) };
        dialogue.has_begun = true;
        // An interrupt that nothing has heeded was meant for what has ended since.
        dialogue.interrupt.clear();
        match &mut self.terminal {
            Some(terminal) => {
                terminal.read_program(line, prompt, dialogue.assistant.as_ref(), &mut self.input)?
            }
            None => self.input.read_line(line, || self.output.flush_for_later())?,
        }
        let text = str::from_utf8(line).ok().filter(|_| prompt == Prompt::First);
        match text.and_then(|text| dialogue.assistant.as_ref()?.aside(text)) {
            Some(Aside::Answer(answer)) => {
                *line = b"\n".into();
                // A failure shows again at the next write.
                let _ = self.write(answer.as_bytes());
            }
            Some(Aside::Exit) => {
                line.clear();
                dialogue.has_exited = true;
            }
            None => {}
        }
        Ok(())
    }

    fn is_interactive(&self) -> bool {
        self.interactive
    }

    fn catch_interrupt(&mut self, is_awaited: bool) {
        self.catcher.iter_mut().for_each(|catcher| catcher.set(is_awaited));
    }

    fn open(&mut self, path: &Path) -> io::Result<Box<dyn Read>> {
        self.open_as(self.access, path)
    }

    fn identify(&mut self, path: &Path) -> PathBuf {
        self.access.identify(path)
    }

    fn create(&mut self, path: &Path, mode: WriteMode) -> io::Result<Box<dyn Write>> {
        let access = self.access;
        Ok(Box::new(Timely::new(self.await_file(path, move |path| access.create(path, mode))?)))
    }

    fn shell(&mut self, command: &OsStr) -> io::Result<bool> {
        let mut process = self.access.shell(command)?;
        self.output.flush_for_later();
        Ok(process.status()?.success())
    }
}

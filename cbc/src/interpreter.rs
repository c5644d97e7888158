//! The library's front door.

use std::fmt::{self, Display, Formatter};
use std::io::{self, Read};
use std::path::Path;

use c_bc_number::Interrupt;

use crate::diagnostic::{Diagnostic, Level};
use crate::dialect::Dialect;
use crate::engine::Engine;
use crate::host::{Capture, Host};
use crate::session::{Mode, Stop};

/// Runs C-BC text in a sandbox, and returns what it wrote.
///
/// ```
/// assert_eq!(c_bc::eval("scale = 5; sqrt(2)")?, "1.41421\n");
/// # Ok::<(), c_bc::Error>(())
/// ```
///
/// # Errors
///
/// If any statement had an error.
pub fn eval(text: &str) -> Result<String, Error> {
    Interpreter::new().eval(text)
}

/// Variables and functions that last from one piece of program text to the next.
pub struct Interpreter<H = Capture> {
    pub(crate) engine: Engine,
    interrupt: Interrupt,
    host: H,
}

impl Interpreter {
    /// An interpreter of C-BC in a sandbox.
    #[must_use]
    pub fn new() -> Self {
        Self::with_host(Dialect::cbc(), Capture::new())
    }

    /// Runs `text`, and returns what it wrote. Bytes that are not UTF-8 become U+FFFD.
    ///
    /// # Errors
    ///
    /// If any statement had an error. The others have still run, unless it was an interrupt.
    pub fn eval(&mut self, text: &str) -> Result<String, Error> {
        self.host.diagnostics.clear();
        let stopped = match self.engine.run_text(text.as_bytes(), &mut self.host) {
            Ok(()) | Err(Stop::Exit) => None,
            Err(stop) => Some(stop),
        };
        let interrupted = matches!(stopped, Some(Stop::Interrupted));
        let unflushed = self.flush().err().map(Stop::Output);
        for stop in stopped.filter(|_| !interrupted).into_iter().chain(unflushed) {
            self.host.report(Diagnostic::new(Level::Error, stop.to_string()));
        }
        let output = String::from_utf8(std::mem::take(&mut self.host.output))
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        let errors =
            self.host.diagnostics.iter().filter(|diagnostic| diagnostic.level() == Level::Error);
        let diagnostics: Vec<_> = errors.cloned().collect();
        if diagnostics.is_empty() {
            Ok(output)
        } else {
            Err(Error { diagnostics, output, interrupted })
        }
    }
}

impl Default for Interpreter {
    fn default() -> Self {
        Self::new()
    }
}

impl<H: Host> Interpreter<H> {
    /// An interpreter of `dialect` that meets the world through `host`.
    pub fn with_host(dialect: Dialect, host: H) -> Self {
        Self::with_interrupt(dialect, host, Interrupt::default())
    }

    /// Like [`with_host`](Self::with_host), but stopped by a flag that already exists, such as one
    /// that a signal sets.
    pub fn with_interrupt(dialect: Dialect, host: H, interrupt: Interrupt) -> Self {
        Self { engine: Engine::new(dialect, interrupt.clone()), interrupt, host }
    }

    /// Runs a program, each command as soon as it has been read. Errors in it go to the host, and
    /// the next command runs. Messages call it `path`, and `include` looks beside that.
    ///
    /// # Errors
    ///
    /// If the program was left before its end.
    pub fn run(&mut self, path: impl AsRef<Path>, mut program: impl Read) -> Result<(), Stop> {
        self.engine.run_stream(path.as_ref(), &mut program, &mut self.host)
    }

    /// Runs the text of an option `-e`.
    #[cfg(feature = "command")]
    pub(crate) fn run_expression(&mut self, name: &Path, text: &[u8]) -> Result<(), Stop> {
        self.engine.run_expression(name, text, &mut self.host)
    }

    /// Runs the host's standard input as a program.
    ///
    /// # Errors
    ///
    /// If it was left before its end. An interactive host's is not left for an interrupt.
    pub fn run_standard_input(&mut self) -> Result<(), Stop> {
        self.engine.run_standard_input(&mut self.host)
    }

    /// Says that no more is to be run. Each command that still waits for a signal gets a warning.
    pub fn end_input(&mut self) {
        self.engine.end_input(&mut self.host);
    }

    /// Sends on all buffered output, to the host and to any file that a program has open.
    ///
    /// # Errors
    ///
    /// If some could not be written.
    pub fn flush(&mut self) -> io::Result<()> {
        let file = self.engine.finish();
        self.host.flush().and(file)
    }

    /// Sets whether commands run or are listed. dc has no byte code, and listing it is an error.
    pub fn set_mode(&mut self, mode: Mode) {
        self.engine.set_mode(mode);
    }

    /// A handle that any thread may raise to stop the program that is running, or else the next.
    ///
    /// ```
    /// let mut cbc = c_bc::Interpreter::new();
    /// let interrupt = cbc.interrupt();
    /// std::thread::spawn(move || interrupt.raise());
    /// assert!(cbc.eval("while (1) n++").unwrap_err().is_interrupt());
    /// ```
    #[must_use]
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// The host.
    pub fn host(&self) -> &H {
        &self.host
    }

    /// The host, to change.
    pub fn host_mut(&mut self) -> &mut H {
        &mut self.host
    }
}

/// The errors of one [`eval`](Interpreter::eval).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    output: String,
    interrupted: bool,
}

impl Error {
    /// Each error, in order. There is at least one.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What the program wrote all the same.
    #[must_use]
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Whether the program was stopped by its [`Interrupt`].
    #[must_use]
    pub fn is_interrupt(&self) -> bool {
        self.interrupted
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let messages: Vec<_> = self.diagnostics.iter().map(ToString::to_string).collect();
        f.write_str(&messages.join("\n"))
    }
}

impl std::error::Error for Error {}

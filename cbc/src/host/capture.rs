//! A host that keeps what a program says in memory.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use super::{Access, Host, WriteMode};
use crate::Diagnostic;
use crate::decode::Decoder;

/// The host behind [`Interpreter::eval`](crate::Interpreter::eval). It is a sandbox with no input
/// unless it is told otherwise.
///
/// ```
/// use c_bc::{Access, Capture, Dialect, Interpreter};
///
/// let host = Capture::new().with_input("20 22").with_access(Access::ReadFiles);
/// let mut cbc = Interpreter::with_host(Dialect::cbc(), host);
/// assert_eq!(cbc.eval("-> a, b; a + b")?, "42\n");
/// # Ok::<(), c_bc::Error>(())
/// ```
pub struct Capture {
    pub(crate) output: Vec<u8>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    input: Decoder<VecDeque<u8>>,
    access: Access,
    output_limit: usize,
}

impl Capture {
    /// A sandbox with no input, which holds up to 256 MiB of output.
    #[must_use]
    pub fn new() -> Self {
        Self {
            output: Vec::new(),
            diagnostics: Vec::new(),
            input: Decoder::new(VecDeque::new()),
            access: Access::Sandbox,
            output_limit: 256 << 20,
        }
    }

    /// Sets what programs find on standard input.
    #[must_use]
    pub fn with_input(self, input: impl Into<Vec<u8>>) -> Self {
        Self { input: Decoder::new(input.into().into()), ..self }
    }

    /// Lets programs out of the sandbox.
    #[must_use]
    pub fn with_access(self, access: Access) -> Self {
        Self { access, ..self }
    }

    /// Sets how many bytes a program may write before it is stopped.
    #[must_use]
    pub fn with_output_limit(self, output_limit: usize) -> Self {
        Self { output_limit, ..self }
    }

    /// What has been written and not yet returned by `eval`.
    #[must_use]
    pub fn output(&self) -> &[u8] {
        &self.output
    }

    /// What has been reported since the last `eval` began, such as its warnings.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl Default for Capture {
    fn default() -> Self {
        Self::new()
    }
}

impl Host for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.output.len() + bytes.len() > self.output_limit {
            return Err(io::Error::other(format!("more than {} bytes", self.output_limit)));
        }
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        self.input.read_line(line, || {})
    }

    fn open(&mut self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(self.access.open(path)?))
    }

    fn identify(&mut self, path: &Path) -> PathBuf {
        self.access.identify(path)
    }

    fn create(&mut self, path: &Path, mode: WriteMode) -> io::Result<Box<dyn Write>> {
        Ok(Box::new(BufWriter::new(self.access.create(path, mode)?)))
    }

    fn shell(&mut self, command: &OsStr) -> io::Result<bool> {
        let finished = self.access.shell(command)?.stdin(Stdio::null()).output()?;
        self.write(&finished.stdout)?;
        Ok(finished.status.success())
    }
}

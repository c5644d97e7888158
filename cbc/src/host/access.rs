//! The files and the shell of the real system, as far as a program is trusted with them.

use std::ffi::OsStr;
use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{WriteMode, refusal};

/// What a program may do outside the interpreter. Each level includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Access {
    /// Nothing.
    #[default]
    Sandbox,
    /// Read files, with `include` and `ifile`.
    ReadFiles,
    /// Write files, with `log`, `ofile` and `afile`.
    WriteFiles,
    /// Run commands, with `shell`.
    Shell,
}

impl Access {
    fn require(self, needed: Self) -> io::Result<()> {
        if self >= needed { Ok(()) } else { Err(refusal()) }
    }

    pub(crate) fn open(self, path: &Path) -> io::Result<Box<dyn Read>> {
        self.require(Self::ReadFiles)?;
        let file = File::open(path)?;
        if file.metadata()?.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        Ok(Box::new(file))
    }

    pub(crate) fn identify(self, path: &Path) -> PathBuf {
        self.require(Self::ReadFiles)
            .and_then(|()| path.canonicalize())
            .unwrap_or_else(|_| path.into())
    }

    pub(crate) fn create(self, path: &Path, mode: WriteMode) -> io::Result<Box<dyn Write>> {
        self.require(Self::WriteFiles)?;
        let append = mode == WriteMode::Append;
        let file = OpenOptions::new()
            .write(true)
            .create(true)
            .append(append)
            .truncate(!append)
            .open(path)?;
        Ok(Box::new(BufWriter::new(file)))
    }

    /// The process that would run `command`.
    pub(crate) fn shell(self, command: &OsStr) -> io::Result<Command> {
        self.require(Self::Shell)?;
        let (shell, option) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let mut process = Command::new(shell);
        process.arg(option).arg(command);
        Ok(process)
    }
}

//! The files and the shell of the real system, as far as a program is trusted with them.

use std::ffi::OsStr;
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind};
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

    pub(crate) fn open(self, path: &Path) -> io::Result<File> {
        self.require(Self::ReadFiles)?;
        let file = File::open(path)?;
        if file.metadata()?.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        Ok(file)
    }

    pub(crate) fn identify(self, path: &Path) -> PathBuf {
        self.require(Self::ReadFiles)
            .and_then(|()| path.canonicalize())
            .unwrap_or_else(|_| path.into())
    }

    pub(crate) fn create(self, path: &Path, mode: WriteMode) -> io::Result<File> {
        self.require(Self::WriteFiles)?;
        let append = mode == WriteMode::Append;
        OpenOptions::new().write(true).create(true).append(append).truncate(!append).open(path)
    }

    /// The process that would run `command`.
    pub(crate) fn shell(self, command: &OsStr) -> io::Result<Command> {
        self.require(Self::Shell)?;
        Ok(shell(command))
    }
}

#[cfg(not(windows))]
fn shell(command: &OsStr) -> Command {
    let mut process = Command::new("sh");
    process.args(["-c".as_ref(), command]);
    process
}

/// `cmd` does not read its line as C programs do, so the `\"` that `Command::arg` writes for a quote
/// would reach the command. With `/S` it drops the first and the last quote after `/C`, and takes
/// all between as it is. `/D` keeps the registry's AutoRun commands out.
#[cfg(windows)]
fn shell(command: &OsStr) -> Command {
    use std::os::windows::process::CommandExt;

    let mut quoted = std::ffi::OsString::from("\"");
    quoted.extend([command, "\"".as_ref()]);
    let mut process = Command::new("cmd");
    process.args(["/D", "/S", "/C"]).raw_arg(quoted);
    process
}

//! The rows of `targets.tsv`, and the commands they stand for.
//!
//! Workload `NAME` is `NAME.bc`, which both dialects and GNU bc run, with `NAME.lua` or `NAME.gp`
//! beside it for the other peers. Where C-BC says it differently, or alone can, it runs `NAME.b`.
//! `NAME.flags` holds options for cbc and GNU bc.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;
use std::{fmt, fs};

use anyhow::{Error, Result, bail};

/// A language that cbc runs.
#[derive(Clone, Copy)]
pub enum Dialect {
    Cbc,
    Gnu,
}

impl Dialect {
    pub const ALL: [Self; 2] = [Self::Cbc, Self::Gnu];

    pub fn command(self, cbc: &Path) -> Command {
        let mut command = Command::new(cbc);
        if let Self::Gnu = self {
            command.args(["--dialect", "gnu"]);
        }
        command
    }
}

/// A program that cbc is measured against.
#[derive(Clone, Copy)]
pub enum Peer {
    GnuBc,
    Lua,
    /// Its interpreter alone.
    LuaJit,
    Pari,
}

impl Peer {
    /// The command, which is still to be given a file.
    pub fn command(self) -> Command {
        let (program, options): (_, &[&str]) = match self {
            Self::GnuBc => ("bc", &["-q"]),
            Self::Lua => ("lua5.4", &[]),
            Self::LuaJit => ("luajit", &["-joff"]),
            Self::Pari => ("gp", &["-q", "-f", "-s", "64M"]),
        };
        let mut command = Command::new(program);
        command.args(options);
        command
    }
}

impl FromStr for Peer {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name {
            "bc" => Self::GnuBc,
            "lua" => Self::Lua,
            "luajit" => Self::LuaJit,
            "gp" => Self::Pari,
            _ => bail!("unknown peer `{name}`"),
        })
    }
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::GnuBc => "GNU bc",
            Self::Lua => "Lua",
            Self::LuaJit => "LuaJIT",
            Self::Pari => "PARI/GP",
        })
    }
}

/// One workload beside one peer.
pub struct Comparison {
    pub name: String,
    pub peer: Peer,
    /// The largest ratio of cbc's time to the peer's that meets the target.
    pub most: f64,
    pub shows: String,
    program: PathBuf,
    flags: Vec<String>,
}

impl Comparison {
    pub fn read_all(folder: &Path) -> Result<Vec<Self>> {
        crate::targets::read_rows(folder, "targets.tsv", Self::read)
    }

    fn read([name, peer, most, shows]: [&str; 4], folder: &Path) -> Result<Self> {
        let flags =
            fs::read_to_string(folder.join(name).with_extension("flags")).unwrap_or_default();
        Ok(Self {
            flags: flags.split_whitespace().map(str::to_owned).collect(),
            name: name.to_owned(),
            peer: peer.parse()?,
            most: most.parse()?,
            shows: shows.to_owned(),
            program: folder.join(name).with_extension("bc"),
        })
    }

    /// The command, if the workload exists in `dialect`.
    pub fn cbc_command(&self, cbc: &Path, dialect: Dialect) -> Option<Command> {
        let extensions: &[&str] = match dialect {
            Dialect::Cbc => &["b", "bc"],
            Dialect::Gnu => &["bc"],
        };
        let mut files = extensions.iter().map(|extension| self.program.with_extension(extension));
        let mut command = dialect.command(cbc);
        command.args(&self.flags).arg(files.find(|file| file.exists())?);
        Some(command)
    }

    pub fn peer_command(&self) -> Command {
        let mut command = self.peer.command();
        match self.peer {
            Peer::GnuBc => command.args(&self.flags).arg(&self.program),
            Peer::Lua | Peer::LuaJit => command.arg(self.program.with_extension("lua")),
            Peer::Pari => command.arg(self.program.with_extension("gp")),
        };
        command
    }
}

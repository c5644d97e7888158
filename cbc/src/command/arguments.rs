//! The command line, as clap defines it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use c_bc_number::{Base, Scale};
use clap::{ArgAction, ArgMatches, Args, Parser, ValueEnum};

use super::Manner;

// `manual` adds the words that depend on the command's name.
#[derive(Parser, Debug, Default, PartialEq)]
#[command(name = "cbc", version)]
#[group(skip)]
#[command(args_override_self = true, infer_long_args = true, disable_version_flag = true)]
pub(super) struct Arguments {
    #[command(flatten)]
    pub options: Options,

    /// Define s, c, a, l, e and j, and start with a scale of 20
    #[arg(short = 'l', long)]
    pub mathlib: bool,

    /// Give the functions of -l the last digits of GNU bc, right or wrong
    #[arg(long)]
    pub gnu_math: bool,

    /// Start with this scale
    #[arg(short = 'S', long, value_name = "PLACES", value_parser = scale)]
    pub scale: Option<Scale>,

    /// Start with this base for input
    // GNU bc takes `--i` for `--interactive`, which has that alias so that it still can.
    #[arg(short = 'I', long, value_name = "BASE", value_parser = base)]
    pub ibase: Option<Base>,

    /// Start with this base for output
    #[arg(short = 'O', long, value_name = "BASE", value_parser = base)]
    pub obase: Option<Base>,

    /// Write 0.5, not .5
    #[arg(short = 'z', long)]
    pub leading_zeroes: bool,

    /// Never split a long line of output
    #[arg(short = 'L', long)]
    pub no_line_length: bool,

    /// The language [default: cbc, or gnu under the name bc and dc under the name dc]
    #[arg(long)]
    pub dialect: Option<Language>,

    /// Run GNU bc, but refuse its extensions to POSIX
    #[arg(short, long)]
    pub standard: bool,

    /// Run GNU bc, and warn of its extensions to POSIX
    #[arg(short, long)]
    pub warn: bool,

    /// Print no banner when the GNU or POSIX dialect starts at a terminal
    #[arg(short, long)]
    pub quiet: bool,

    /// Run nothing: write a compiled file with -o, or else act as `--emit bytecode`
    #[arg(short, long)]
    pub compile: bool,

    /// Write the compiled file OUT, which runs or is included as its source is; `-` is standard output
    // It has no long name, since `--o` has always been short for `--obase`.
    #[arg(short, value_name = "OUT", requires = "compile", conflicts_with = "emit")]
    pub output: Option<PathBuf>,

    /// Print the manual page, as roff
    #[arg(long)]
    pub man: bool,

    /// Print completions for a shell
    #[arg(long, value_name = "SHELL")]
    pub completions: Option<clap_complete::Shell>,

    /// Print the version
    #[arg(short, short_alias = 'V', long, action = ArgAction::Version)]
    version: (),
}

// What the command of every dialect takes.
#[derive(Args, Debug, Default, PartialEq)]
#[group(skip)]
pub(super) struct Options {
    /// Programs to run
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Run TEXT, in its place among the files, and do not go on to standard input
    #[arg(
        short,
        long = "expression",
        alias = "e",
        value_name = "TEXT",
        allow_hyphen_values = true
    )]
    expressions: Vec<OsString>,

    /// Run FILE in the same way; `-f -` is standard input
    #[arg(short = 'f', long = "file", value_name = "FILE")]
    scripts: Vec<PathBuf>,

    /// Treat standard input as typed, even if it is no terminal
    #[arg(short, long, alias = "i")]
    pub interactive: bool,

    /// Refuse shell commands, files, `include` and `log`
    #[arg(long)]
    pub sandbox: bool,

    /// Print a translation of the program instead of running it
    #[arg(long, value_name = "FORM")]
    pub emit: Option<Emit>,
}

fn scale(text: &str) -> Result<Scale, Box<dyn std::error::Error + Send + Sync>> {
    Ok(Scale::new(text.parse()?)?)
}

fn base(text: &str) -> Result<Base, String> {
    let base = text.parse().ok().and_then(Base::new);
    base.ok_or_else(|| format!("a base is from 2 to {}", Base::MAX.get()))
}

/// The options that mean nothing to dc.
pub(super) const FOR_BC_ALONE: [&str; 7] =
    ["mathlib", "gnu_math", "standard", "warn", "quiet", "compile", "emit"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Language {
    /// C-BC
    Cbc,
    /// GNU bc 1.07
    Gnu,
    /// POSIX bc
    Posix,
    /// GNU dc 1.4
    Dc,
}

impl Language {
    pub fn manner(self) -> Manner {
        match self {
            Self::Cbc => Manner::Own,
            Self::Gnu | Self::Posix => Manner::Gnu,
            Self::Dc => Manner::Dc,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Emit {
    /// Hopkins' byte code, in continuation strings
    Bytecode,
}

/// Something to run.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Program {
    File(PathBuf),
    Text(OsString),
    StandardInput,
}

impl Program {
    pub fn name(&self) -> &Path {
        match self {
            Self::File(path) => path,
            Self::Text(_) => Path::new("<expression>"),
            Self::StandardInput => Path::new("standard input"),
        }
    }

    /// Those that `matches` name, in order.
    pub fn named(matches: &ArgMatches, manner: Manner) -> Vec<Self> {
        let mut placed = Vec::new();
        for id in ["files", "expressions", "scripts"] {
            let program = |word: &std::ffi::OsStr| match id {
                "expressions" => Self::Text(word.into()),
                "files" if manner == Manner::Gnu => Self::File(word.into()),
                _ if word == "-" => Self::StandardInput,
                _ => Self::File(word.into()),
            };
            let words = matches.get_raw(id).into_iter().flatten();
            let is_late = manner == Manner::Dc && id == "files";
            let places = matches.indices_of(id).into_iter().flatten().map(|index| (is_late, index));
            placed.extend(places.zip(words.map(program)));
        }
        placed.sort_by_key(|&(place, _)| place);
        placed.into_iter().map(|(_, program)| program).collect()
    }

    /// The same, and then standard input unless they say otherwise.
    pub fn all(matches: &ArgMatches, manner: Manner) -> Vec<Self> {
        let mut programs = Self::named(matches, manner);
        let is_closed = match manner {
            Manner::Dc => !programs.is_empty(),
            _ => matches.contains_id("expressions") || matches.contains_id("scripts"),
        };
        if !is_closed && !programs.contains(&Self::StandardInput) {
            programs.push(Self::StandardInput);
        }
        programs
    }
}

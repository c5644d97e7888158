//! The command line.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{
    ArgAction, ArgMatches, Args, Command, CommandFactory, FromArgMatches, Parser, ValueEnum,
};

use super::{Manner, environment};

const AFTERWORD: &str = "\
Examples:
  cbc -e 'scale = 50; sqrt(2)'
  echo '4*a(1)' | cbc -l
  cbc --dialect gnu script.bc < data

Environment:
  BC_LINE_LENGTH   Length of a line of digits, with its backslash and newline; 0 never splits
  BC_ENV_ARGS      Further arguments for the GNU and POSIX dialects, taken first
  POSIXLY_CORRECT  If set, the GNU dialect acts as with --standard
  CBC_HISTORY      The prompt's history file, by default ~/.cbc_history; empty keeps none

Exit status:
  0  No error, or errors only at the prompt or in a program of the GNU or POSIX dialect
  1  An error in a program, a file that could not be read or written, or a wrong option";

/// A calculator language with numbers of any length, complex numbers, Galois fields and pointers.
///
/// Runs each FILE and then standard input, every statement as soon as it is complete.
#[derive(Parser, Debug, Default, PartialEq)]
#[command(name = "cbc", version, after_long_help = AFTERWORD)]
#[command(args_override_self = true, infer_long_args = true, disable_version_flag = true)]
pub(super) struct Arguments {
    #[command(flatten)]
    pub options: Options,

    /// Define s, c, a, l, e and j, and start with a scale of 20
    #[arg(short = 'l', long)]
    pub mathlib: bool,

    /// The language [default: cbc, or gnu if the command is named bc]
    #[arg(long)]
    dialect: Option<Language>,

    /// Run GNU bc, but refuse its extensions to POSIX
    #[arg(short, long)]
    standard: bool,

    /// Run GNU bc, and warn of its extensions to POSIX
    #[arg(short, long)]
    pub warn: bool,

    /// Print no banner when the GNU or POSIX dialect starts at a terminal
    #[arg(short, long)]
    pub quiet: bool,

    /// The same as `--emit bytecode`
    #[arg(short, long, hide = true)]
    compile: bool,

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
pub(super) struct Options {
    /// Programs to run; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Run TEXT, in its place among the files, and do not go on to standard input
    #[arg(short, long = "expression", value_name = "TEXT", allow_hyphen_values = true)]
    expressions: Vec<OsString>,

    /// Treat standard input as typed, even if it is no terminal
    #[arg(short, long)]
    pub interactive: bool,

    /// Refuse shell commands, files, `include` and `log`
    #[arg(long)]
    pub sandbox: bool,

    /// Print a translation of the program instead of running it
    #[arg(long, value_name = "FORM")]
    pub emit: Option<Emit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Language {
    /// C-BC
    Cbc,
    /// GNU bc 1.07
    Gnu,
    /// POSIX bc
    Posix,
}

impl Language {
    pub fn manner(self) -> Manner {
        if self == Self::Cbc { Manner::Own } else { Manner::Gnu }
    }

    /// The language that `words` ask for, even if they are otherwise wrong.
    fn asked_in(words: &[OsString]) -> Self {
        let named = words.iter().enumerate().rev().find_map(|(at, word)| match word.to_str()? {
            "--dialect" => words.get(at + 1)?.to_str(),
            word => word.strip_prefix("--dialect="),
        });
        let is_bc = words
            .first()
            .is_some_and(|command| Path::new(command).file_stem() == Some("bc".as_ref()));
        named.and_then(|name| Self::from_str(name, false).ok()).unwrap_or(if is_bc {
            Self::Gnu
        } else {
            Self::Cbc
        })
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
}

impl Arguments {
    /// The options of this process and what it is to run, or its status if it has had its say.
    pub fn read() -> Result<(Self, Vec<Program>), ExitCode> {
        let mut words: Vec<_> = std::env::args_os().collect();
        let asked = Language::asked_in(&words);
        if asked.manner() == Manner::Gnu {
            let start = words.len().min(1);
            words.splice(start..start, environment::arguments());
        }
        Self::read_plain(&words, asked).map_or_else(|| Self::read_any(words, asked), Ok)
    }

    /// Reads the usual command lines, such as `bc -l FILE`, without building clap's parser, which
    /// is most of what a short run spends on its own code.
    fn read_plain(words: &[OsString], asked: Language) -> Option<(Self, Vec<Program>)> {
        let mut arguments = Self { dialect: Some(asked), ..Self::default() };
        let is_option =
            |word: &&OsString| word.as_encoded_bytes().first().is_none_or(|&it| it == b'-');
        let mut words = words.iter().skip(1).peekable();
        while let Some(option) = words.next_if(is_option) {
            match option.to_str()? {
                "-l" => arguments.mathlib = true,
                "-q" => arguments.quiet = true,
                "-lq" | "-ql" => (arguments.mathlib, arguments.quiet) = (true, true),
                "--dialect" => {
                    arguments.dialect =
                        Some(Language::from_str(words.next()?.to_str()?, false).ok()?)
                }
                _ => return None,
            }
        }
        let file = |word| (!is_option(&word)).then(|| PathBuf::from(word));
        arguments.options.files = words.map(file).collect::<Option<_>>()?;
        let files = arguments.options.files.iter().cloned().map(Program::File);
        let programs = files.chain([Program::StandardInput]).collect();
        Some((arguments, programs))
    }

    #[cold]
    #[inline(never)]
    fn read_any(words: Vec<OsString>, asked: Language) -> Result<(Self, Vec<Program>), ExitCode> {
        let mut command = Self::command();
        if asked.manner() == Manner::Gnu && environment::is_posixly_correct() {
            command = command.mut_arg("files", |files| files.trailing_var_arg(true));
        }
        let matches =
            command.try_get_matches_from(words).map_err(|error| refuse(&error, asked.manner()))?;
        let mut arguments =
            Self::from_arg_matches(&matches).map_err(|error| refuse(&error, asked.manner()))?;
        if arguments.standard || arguments.warn {
            if arguments.dialect == Some(Language::Cbc) {
                let message = "--standard and --warn are about GNU bc, not `--dialect cbc`";
                return Err(refuse(
                    &Self::command().error(ErrorKind::ArgumentConflict, message),
                    Manner::Own,
                ));
            }
            arguments.dialect.get_or_insert(Language::Gnu);
        }
        arguments.dialect.get_or_insert(asked);
        if arguments.compile {
            arguments.options.emit = Some(Emit::Bytecode);
        }
        let programs = arguments.options.programs(&matches, arguments.language().manner());
        Ok((arguments, programs))
    }

    pub fn language(&self) -> Language {
        match self.dialect.unwrap_or(Language::Cbc) {
            Language::Gnu if self.standard || environment::is_posixly_correct() => Language::Posix,
            language => language,
        }
    }
}

/// Prints help, the version or what is wrong with the command line.
fn refuse(error: &clap::Error, manner: Manner) -> ExitCode {
    let printed = error.print();
    if error.use_stderr() && manner == Manner::Gnu {
        let _ = write!(std::io::stdout(), "{}", Arguments::command().render_help());
    }
    let unread = |error: &std::io::Error| error.kind() == std::io::ErrorKind::BrokenPipe;
    if error.use_stderr() || printed.is_err_and(|error| !unread(&error)) {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    }
}

impl Options {
    /// The options of this process, as the command `name`. It exits if they ask for help or are wrong.
    pub fn read(name: &'static str) -> (Self, Vec<Program>) {
        let matches = Self::augment_args(Command::new(name)).get_matches();
        let options = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        let programs = options.programs(&matches, Manner::Own);
        (options, programs)
    }

    fn programs(&self, matches: &ArgMatches, manner: Manner) -> Vec<Program> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let file = |path: &PathBuf| match manner {
            Manner::Own if path == "-" => Program::StandardInput,
            _ => Program::File(path.clone()),
        };
        let files = places("files").zip(self.files.iter().map(file));
        let texts = places("expressions").zip(self.expressions.iter().cloned().map(Program::Text));

        let mut placed: Vec<_> = files.chain(texts).collect();
        placed.sort_by_key(|&(place, _)| place);
        let mut programs: Vec<_> = placed.into_iter().map(|(_, program)| program).collect();
        if programs.iter().all(|program| matches!(program, Program::File(_))) {
            programs.push(Program::StandardInput);
        }
        programs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_command_lines_mean_what_they_do_to_clap() {
        const WORDS: [&str; 10] =
            ["-l", "-q", "-ql", "--dialect", "gnu", "cbc", "a.b", "-", "--", ""];
        let mut plain_lines = 0;
        // Each digit of a number picks a word.
        for digits in (0..20_000).map(|number| number.to_string()) {
            let picks = digits.bytes().skip(1).map(|digit| WORDS[usize::from(digit - b'0')]);
            let words: Vec<_> = ["bc"].into_iter().chain(picks).map(OsString::from).collect();
            let asked = Language::asked_in(&words);
            if let Some(plain) = Arguments::read_plain(&words, asked) {
                assert_eq!(Ok(plain), Arguments::read_any(words.clone(), asked), "{words:?}");
                plain_lines += 1;
            }
        }
        assert!(plain_lines > 100);
    }
}

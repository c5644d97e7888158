//! What the command says of itself: `--help`, the manual page and shell completions.

use std::io;

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::arguments::{Arguments, FOR_BC_ALONE};
use super::dc_commands::DC_COMMANDS;
use super::help::Help;
use crate::Dialect;

pub(super) const BANNER: &str = concat!(
    "cbc ",
    env!("CARGO_PKG_VERSION"),
    ", as bc. Type `help` for help and `quit` to leave, or start it with -q.\n"
);

/// What the command was called by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Name {
    Cbc,
    Bc,
    Dc,
}

struct Words {
    name: &'static str,
    about: &'static str,
    running: &'static str,
    files: &'static str,
    afterword: &'static str,
}

const RUNNING: &str =
    "Runs each FILE and then standard input, every statement as soon as it is complete.";

const CBC: Words = Words {
    name: "cbc",
    about: "A calculator language with numbers of any length, complex numbers, Galois fields and \
            pointers",
    running: RUNNING,
    files: "Programs to run; `-` is standard input",
    afterword: "\
Examples:
  cbc -e 'scale = 50; sqrt(2)'
  echo '4*a(1)' | cbc -l
  cbc --dialect gnu script.bc < data
  cbc --compile lib.b -o lib.cbo

Environment:
  BC_LINE_LENGTH   Length of a line of digits, with its backslash and newline; 0 never splits
  BC_ENV_ARGS      Further arguments for the GNU and POSIX dialects, taken first
  POSIXLY_CORRECT  If set, the GNU dialect acts as with --standard
  CBC_HISTORY      The prompt's history file, by default ~/.cbc_history; empty keeps none
  NO_COLOR         If set, the prompt and messages have no colours

Exit status:
  0  No error, or errors only at the prompt or in a program of the GNU or POSIX dialect
  1  An error in a program, a file that could not be read or written, or a wrong option

Names:
  Under the name bc, it stands in for GNU bc: ln -s \"$(command -v cbc)\" ~/.local/bin/bc
  Under the name dc, it stands in for GNU dc, and --help and --man describe that.
  Debian's coinor-cbc, a solver of integer programs, has an unrelated command named cbc.",
};

const BC: Words = Words {
    name: "bc",
    about: "A calculator language with numbers of any length",
    running: RUNNING,
    files: "Programs to run",
    afterword: "\
Examples:
  echo 'scale = 50; sqrt(2)' | bc
  bc -l -e '4*a(1)'
  bc script.bc < data

Environment:
  BC_LINE_LENGTH   Length of a line of output, with its backslash and newline; 0 never splits
  BC_ENV_ARGS      Further arguments, taken first
  POSIXLY_CORRECT  If set, it acts as with --standard
  NO_COLOR         If set, typed text and messages have no colours

Exit status:
  0  The input was run, even if it had errors
  1  A file that could not be read, output that could not be written, or a wrong option

Names:
  This bc is cbc under another name. It runs the language of GNU bc 1.07.",
};

const DC: Words = Words {
    name: "dc",
    about: "A reverse Polish calculator with numbers of any length",
    running: "Runs each -e and -f in order and then each FILE, or standard input if there are none. \
              `dc --man` lists the commands.",
    files: "Programs to run; `-` is standard input",
    afterword: "\
Examples:
  dc -e '50 k 2 v p'
  echo '2 3 + 4 * p' | dc
  dc -e '[d 1 - d 1 <f *] sf 20 lf x p'

Environment:
  DC_LINE_LENGTH   Length of a line of digits, with its backslash; 0 never splits
  NO_COLOR         If set, messages have no colours

Files:
  ~/.dcrc  A program that runs before all others

Exit status:
  0  The input was run, even if it had errors or a file could not be read
  1  A q that ends a file or standard input, output that could not be written, or a wrong option

Names:
  This dc is cbc under another name. It runs the language of GNU dc 1.4.",
};

impl Name {
    fn words(self) -> Words {
        match self {
            Self::Cbc => CBC,
            Self::Bc => BC,
            Self::Dc => DC,
        }
    }

    /// Adds to the definition of the arguments what only a reader needs.
    #[cold]
    pub fn describe(self, command: Command) -> Command {
        let Words { name, about, running, files, afterword } = self.words();
        let command = if self == Self::Dc { for_dc(command) } else { command };
        command
            .bin_name(name)
            .about(about)
            .long_about(format!("{about}.\n\n{running}"))
            .after_long_help(afterword)
            .mut_arg("files", |argument| argument.help(files))
            .mut_arg("sandbox", |argument| argument.hide(self == Self::Bc))
            .mut_arg("compile", |argument| argument.hide(self == Self::Bc))
            .mut_arg("output", |argument| argument.hide(self == Self::Bc))
    }

    /// The text that the options ask for in place of running anything.
    pub fn requested(self, arguments: &Arguments) -> Option<Vec<u8>> {
        let (name, mut text) = (self.words().name, Vec::new());
        let command = || self.describe(Arguments::command()).name(name);
        if arguments.man {
            self.write_page(command(), &mut text).ok()?;
        } else {
            clap_complete::generate(arguments.completions?, &mut command(), name, &mut text);
        }
        Some(text)
    }

    fn write_page(self, command: Command, text: &mut Vec<u8>) -> io::Result<()> {
        let man = Man::new(command);
        man.render_title(text)?;
        man.render_name_section(text)?;
        man.render_synopsis_section(text)?;
        man.render_description_section(text)?;
        man.render_options_section(text)?;

        let mut roff = Roff::new();
        let item = |roff: &mut Roff, (term, meaning): (&str, &str)| {
            roff.control("TP", []).text([bold(term)]).text([roman(meaning.trim())]);
        };
        roff.control("SH", ["LANGUAGE"]);
        if self == Self::Dc {
            DC_COMMANDS.iter().for_each(|&command| item(&mut roff, command));
        } else {
            let dialect = if self == Self::Bc { Dialect::gnu() } else { Dialect::cbc() };
            roff.text([roman("The functions s, c, a, l, e and j need the option -l.")]);
            Help::of(&dialect).reference().for_each(|topic| item(&mut roff, topic));
        }
        let sections = self.words().afterword.split("\n\n");
        for (title, body) in sections.filter_map(|section| section.split_once(":\n")) {
            roff.control("SH", [&*title.to_uppercase()]);
            for line in body.lines().map(str::trim) {
                match line.split_once("  ") {
                    Some(row) => item(&mut roff, row),
                    None => _ = roff.control("PP", []).text([roman(line)]),
                }
            }
        }
        roff.to_writer(text)?;
        man.render_version_section(text)
    }
}

/// The options as dc has them.
fn for_dc(command: Command) -> Command {
    let hidden = FOR_BC_ALONE.into_iter().chain(["dialect"]);
    hidden
        .fold(command, |command, id| command.mut_arg(id, |argument| argument.hide(true)))
        .mut_arg("expressions", |argument| argument.help("Run TEXT as a macro"))
        .mut_arg("scripts", |argument| argument.help("Run FILE; `-f -` is standard input"))
        .mut_arg("sandbox", |argument| argument.help("Refuse the shell commands of `!`"))
        .mut_arg("version", |argument| argument.short('V').short_alias(None))
}

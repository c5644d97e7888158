//! What the command's name, its arguments and `BC_ENV_ARGS` together ask for.

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{ArgMatches, Command, CommandFactory, FromArgMatches};

use super::arguments::{Arguments, Emit, FOR_BC_ALONE, Language, Program};
use super::manual::Name;
use super::{Manner, environment};
use crate::{Dialect, Extensions};

pub(super) struct Request {
    pub name: Name,
    pub arguments: Arguments,
    pub programs: Vec<Program>,
}

impl Request {
    /// That of this process, or its status if it has had its say.
    pub fn read() -> Result<Self, ExitCode> {
        let words: Vec<_> = std::env::args_os().collect();
        let stem = words.first().and_then(|command| Path::new(command).file_stem());
        let name = match stem.and_then(|stem| stem.to_str()) {
            Some("bc") => Name::Bc,
            Some("dc") => Name::Dc,
            _ => Name::Cbc,
        };
        let mut request =
            Self { name, arguments: Arguments::default(), programs: vec![Program::StandardInput] };
        let taken = request.take(words.get(1..).unwrap_or_default());
        taken.map_err(|error| request.refuse(&error))?;
        Ok(request)
    }

    fn take(&mut self, words: &[OsString]) -> Result<(), clap::Error> {
        // Whether the environment has a say depends on the dialect, which the words may choose.
        let mut own = (!words.is_empty()).then(|| self.parse(Arguments::command(), words));
        match &own {
            Some(Ok(matches)) => self.arguments = Arguments::from_arg_matches(matches)?,
            Some(Err(_)) => self.arguments = self.guess(words),
            None => {}
        }
        let manner = self.language().manner();
        if manner == Manner::Gnu && environment::is_posixly_correct() {
            let command = Arguments::command().mut_arg("files", |it| it.trailing_var_arg(true));
            let matches = self.parse(command, words)?;
            self.arguments = Arguments::from_arg_matches(&matches)?;
            own = Some(Ok(matches));
        }
        let own = own.transpose()?;
        if let Some(own) = &own {
            self.programs = Program::all(own, manner);
            if self.arguments.output.is_some() {
                // Standard input is compiled only if it is asked for, or nothing else is.
                let named = Program::named(own, manner);
                self.programs = if named.is_empty() { vec![Program::StandardInput] } else { named };
            }
        }
        match manner {
            Manner::Own => {}
            Manner::Gnu => self.lay_over(&environment::arguments(), own)?,
            Manner::Dc => {
                own.map_or(Ok(()), |own| self.check_for_dc(&own))?;
                self.programs.splice(..0, environment::dc_start_file().map(Program::File));
            }
        }
        self.check()
    }

    fn check_for_dc(&self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let is_given = |id: &&str| matches.value_source(id) == Some(ValueSource::CommandLine);
        let Some(id) = FOR_BC_ALONE.into_iter().find(is_given) else { return Ok(()) };
        let message = format!("--{} is about bc, not dc", id.replace('_', "-"));
        Err(self.name.describe(Arguments::command()).error(ErrorKind::ArgumentConflict, message))
    }

    /// Takes the environment's words, and the command line's again on top of them.
    fn lay_over(
        &mut self,
        preset: &[OsString],
        own: Option<ArgMatches>,
    ) -> Result<(), clap::Error> {
        if preset.is_empty() {
            return Ok(());
        }
        let preset = self.parse(Arguments::command(), preset)?;
        self.programs.splice(..0, Program::named(&preset, Manner::Gnu));
        self.arguments = Arguments::from_arg_matches(&preset)?;
        let Some(mut own) = own else { return Ok(()) };
        // A flag that is absent would otherwise count as turned off.
        for id in own.ids().cloned().collect::<Vec<_>>() {
            if own.value_source(id.as_str()) == Some(ValueSource::DefaultValue) {
                let _ = own.try_clear_id(id.as_str());
            }
        }
        self.arguments.update_from_arg_matches(&own)
    }

    /// A run that asks for no help does not pay for its text.
    fn parse(&self, command: Command, words: &[OsString]) -> Result<ArgMatches, clap::Error> {
        let mut command = command.no_binary_name(true);
        command.try_get_matches_from_mut(words).or_else(|_| {
            self.name
                .describe(Arguments::command())
                .no_binary_name(true)
                .try_get_matches_from(words)
        })
    }

    /// What can be made of words that are wrong.
    #[cold]
    fn guess(&self, words: &[OsString]) -> Arguments {
        let matches = self.parse(Arguments::command().ignore_errors(true), words);
        matches.and_then(|matches| Arguments::from_arg_matches(&matches)).unwrap_or_default()
    }

    /// Refuses options that do not go together.
    fn check(&mut self) -> Result<(), clap::Error> {
        let Arguments { dialect, standard, warn, compile, ibase, obase, .. } = self.arguments;
        let refuse =
            |kind, message| Err(self.name.describe(Arguments::command()).error(kind, message));
        if dialect == Some(Language::Cbc) && (standard || warn) {
            let message = "--standard and --warn are about GNU bc, not `--dialect cbc`";
            return refuse(ErrorKind::ArgumentConflict, message.to_owned());
        }
        if self.arguments.output.is_some() && self.language() != Language::Cbc {
            let message = "only C-BC has compiled files; `--emit bytecode` lists a program of bc";
            return refuse(ErrorKind::ArgumentConflict, message.to_owned());
        }
        let limits = self.language_dialect().conventions;
        for (option, base, most) in
            [("ibase", ibase, limits.max_ibase), ("obase", obase, limits.max_obase)]
        {
            if base.is_some_and(|base| base.get() > most) {
                let message = format!("--{option} must be from 2 to {most}");
                return refuse(ErrorKind::ValueValidation, message);
            }
        }
        if compile {
            self.arguments.options.emit = Some(Emit::Bytecode);
        }
        Ok(())
    }

    /// Prints help, the version or what is wrong with the command line.
    fn refuse(&self, error: &clap::Error) -> ExitCode {
        let printed = error.print();
        if error.use_stderr() && self.language().manner() == Manner::Gnu {
            let usage = self.name.describe(Arguments::command()).render_help();
            let _ = write!(std::io::stdout(), "{usage}");
        }
        let unread = |error: &std::io::Error| error.kind() == std::io::ErrorKind::BrokenPipe;
        if error.use_stderr() || printed.is_err_and(|error| !unread(&error)) {
            ExitCode::FAILURE
        } else {
            ExitCode::SUCCESS
        }
    }

    pub fn language(&self) -> Language {
        let Arguments { dialect, standard, warn, .. } = self.arguments;
        let usual = match self.name {
            Name::Cbc if !(standard || warn) => Language::Cbc,
            Name::Cbc | Name::Bc => Language::Gnu,
            Name::Dc => Language::Dc,
        };
        match dialect.unwrap_or(usual) {
            Language::Gnu if standard || environment::is_posixly_correct() => Language::Posix,
            language => language,
        }
    }

    fn language_dialect(&self) -> Dialect {
        match self.language() {
            Language::Cbc => Dialect::cbc(),
            Language::Gnu if self.arguments.warn => {
                Dialect::gnu().with_extensions(Extensions::Warn)
            }
            Language::Gnu => Dialect::gnu(),
            Language::Posix => Dialect::posix(),
            Language::Dc => Dialect::dc(),
        }
    }

    /// The language, with all that the options and the environment set in it.
    pub fn dialect(&self) -> Dialect {
        let (arguments, mut dialect) = (&self.arguments, self.language_dialect());
        if arguments.mathlib {
            dialect = dialect.with_math_library();
        }
        dialect.scale = arguments.scale.unwrap_or(dialect.scale);
        dialect.ibase = arguments.ibase.unwrap_or(dialect.ibase);
        dialect.obase = arguments.obase.unwrap_or(dialect.obase);
        dialect.conventions.format.leading_zero |= arguments.leading_zeroes;
        if arguments.gnu_math {
            dialect = dialect.with_gnu_math();
        }
        if arguments.no_line_length {
            return dialect.with_line_length(None);
        }
        environment::apply_line_length(dialect)
    }
}

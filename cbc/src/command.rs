//! The `cbc` command, for C-BC or for a dialect of your own.

mod arguments;
mod console;
mod editor;
mod environment;
mod manual;

use std::io::{self, ErrorKind};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use self::arguments::{Arguments, Emit, Language, Options, Program};
use self::console::Console;
use crate::{Access, Dialect, Extensions, Host, Interpreter, Mode, Stop};

/// Whose habits the command follows, in what is no part of the language.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Own,
    /// No prompt, no history file, `-` is a file, and an error in a program leaves the status 0.
    Gnu,
}

/// Runs as `cbc` does, on the arguments and standard streams of this process.
#[must_use]
pub fn main() -> ExitCode {
    let (arguments, programs) = match Arguments::read() {
        Ok(read) => read,
        Err(status) => return status,
    };
    let (language, options) = (arguments.language(), &arguments.options);
    let manner = language.manner();
    let mut console = Console::new(options, manner);
    if let Some(text) = manual::requested(&arguments) {
        let written = console.write(&text).and_then(|()| console.flush());
        return exit(&mut console, written);
    }
    if manner == Manner::Gnu
        && console.is_interactive()
        && !arguments.quiet
        && programs.contains(&Program::StandardInput)
    {
        // A failure shows again at the next write.
        let _ = console.write(manual::BANNER.as_bytes());
    }
    let dialect = match language {
        Language::Cbc => Dialect::cbc(),
        Language::Gnu if arguments.warn => Dialect::gnu().with_extensions(Extensions::Warn),
        Language::Gnu => Dialect::gnu(),
        Language::Posix => Dialect::posix(),
    };
    let dialect = if arguments.mathlib { dialect.with_math_library() } else { dialect };
    serve(dialect, options, &programs, console)
}

/// Runs `dialect` as the command `name`, on the arguments and standard streams of this process.
///
/// It has the prompt, the messages and the exit status of `cbc`, and those of its options that are
/// not about bc.
#[must_use]
pub fn main_with(name: &'static str, dialect: Dialect) -> ExitCode {
    let (options, programs) = Options::read(name);
    serve(dialect, &options, &programs, Console::new(&options, Manner::Own).with_history_of(name))
}

fn serve(
    mut dialect: Dialect,
    options: &Options,
    programs: &[Program],
    console: Console,
) -> ExitCode {
    if let Some(characters) = environment::line_length() {
        dialect = dialect.with_line_length(characters);
    }
    // Ctrl-C returns to the prompt if there is to be one, and otherwise ends the process as usual.
    let interrupt = Arc::new(AtomicBool::new(false));
    if console.is_interactive() && programs.contains(&Program::StandardInput) {
        // Without the handler Ctrl-C still works, only more bluntly.
        let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, interrupt.clone());
    }
    let mut interpreter = Interpreter::with_interrupt(dialect, console, interrupt.into());
    if let Some(Emit::Bytecode) = options.emit {
        interpreter.set_mode(Mode::ListBytecode);
    }
    let written = match run_all(&mut interpreter, programs) {
        Err(Stop::Output(error)) => Err(error),
        _ => interpreter.flush(),
    };
    exit(interpreter.host_mut(), written)
}

fn run_all(interpreter: &mut Interpreter<Console>, programs: &[Program]) -> Result<(), Stop> {
    match programs.iter().try_for_each(|program| run(interpreter, program)) {
        Err(Stop::Interrupted) => run(interpreter, &Program::StandardInput),
        outcome => outcome,
    }
}

fn run(interpreter: &mut Interpreter<Console>, program: &Program) -> Result<(), Stop> {
    let outcome = match program {
        Program::Text(text) => interpreter.run(program.name(), text.as_encoded_bytes()),
        Program::File(path) => Access::ReadFiles
            .open(path)
            .map_err(Stop::Input)
            .and_then(|file| interpreter.run(path, file)),
        Program::StandardInput => interpreter.run_standard_input(),
    };
    if let Err(Stop::Input(error)) = &outcome {
        let (console, name) = (interpreter.host_mut(), program.name().display());
        console.fail(match console.manner() {
            Manner::Own => format!("cannot read {name}: {error}"),
            Manner::Gnu => format!("File {name} is unavailable. {error}"),
        });
    }
    outcome
}

/// A closed pipe is how a reader says that it has had enough. Any other failed write is an error.
fn exit(console: &mut Console, written: io::Result<()>) -> ExitCode {
    if let Err(error) = written
        && error.kind() != ErrorKind::BrokenPipe
    {
        console.fail(Stop::Output(error).to_string());
    }
    if console.has_failed() { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

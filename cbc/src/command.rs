//! The `cbc` command, for C-BC or for a dialect of your own.

mod arguments;
mod assistant;
mod catcher;
mod compile;
mod console;
mod dc_commands;
mod editor;
mod environment;
mod help;
mod manual;
mod request;
mod terminal;
mod timely;
mod waiting;

use std::io::{self, ErrorKind};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use clap::{Args, Command, FromArgMatches};
use signal_hook::consts::SIGINT;

use self::arguments::{Emit, Options, Program};
use self::assistant::Assistant;
use self::catcher::Catcher;
use self::console::Console;
use self::request::Request;
use crate::{Access, Diagnostic, Dialect, Host, Interpreter, Level, Mode, Stop};

/// Whose habits the command follows, in what is no part of the language.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Own,
    /// No prompt, no history file, `-` is a file, and an error in a program leaves the status 0.
    Gnu,
    /// The same, but `-` is standard input, which otherwise runs only if nothing else is to. Files
    /// run after the options' programs. One that is missing is passed over, and `q` in one, or on
    /// standard input, gives the status 1.
    Dc,
}

/// Runs as `cbc` does, on the arguments and standard streams of this process.
#[must_use]
pub fn main() -> ExitCode {
    let request = match Request::read() {
        Ok(request) => request,
        Err(status) => return status,
    };
    let (Request { name, arguments, programs }, manner) = (&request, request.language().manner());
    let mut console = Console::new("cbc", &arguments.options, manner);
    if let Some(text) = name.requested(arguments) {
        let written = console.write(&text).and_then(|()| console.flush());
        return exit(&mut console, written);
    }
    if let Some(out) = &arguments.output {
        return compile::compile(request.dialect(), programs, out, console);
    }
    if manner == Manner::Gnu && has_prompt(&console, programs) && !arguments.quiet {
        // A failure shows again at the next write.
        let _ = console.write(manual::BANNER.as_bytes());
    }
    serve(request.dialect(), &arguments.options, programs, console)
}

/// Runs `dialect` as the command `name`, on the arguments and standard streams of this process.
///
/// It has the prompt, the messages and the exit status of `cbc`, and those of its options that are
/// not about bc.
#[must_use]
pub fn main_with(name: &'static str, dialect: Dialect) -> ExitCode {
    let matches = Options::augment_args(Command::new(name)).get_matches();
    let options = Options::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let programs = Program::all(&matches, Manner::Own);
    let console = Console::new(name, &options, Manner::Own);
    serve(environment::apply_line_length(dialect), &options, &programs, console)
}

fn has_prompt(console: &Console, programs: &[Program]) -> bool {
    console.is_interactive() && programs.contains(&Program::StandardInput)
}

fn serve(dialect: Dialect, options: &Options, programs: &[Program], console: Console) -> ExitCode {
    let dialogue = has_prompt(&console, programs).then(|| dialect.clone());
    let mut interpreter = Interpreter::with_host(dialect, console);
    // Ctrl-C returns to the prompt if there is to be one, and otherwise ends the process as usual.
    if let Some(dialect) = &dialogue {
        let assistant = interpreter.engine.share_names().map(|it| Assistant::new(dialect, it));
        let interrupt = interpreter.interrupt();
        // Without the handler Ctrl-C still works, only more bluntly.
        let _ = signal_hook::flag::register(SIGINT, Arc::<AtomicBool>::from(interrupt.clone()));
        interpreter.host_mut().expect_dialogue(assistant, interrupt);
    } else {
        let catcher = Catcher::new(interpreter.interrupt());
        interpreter.host_mut().set_catcher(catcher);
    }
    if let Some(Emit::Bytecode) = options.emit {
        interpreter.set_mode(Mode::ListBytecode);
    }
    let mut outcome = programs.iter().try_for_each(|program| run(&mut interpreter, program));
    if matches!(outcome, Err(Stop::Interrupted)) && dialogue.is_some() {
        outcome = run(&mut interpreter, &Program::StandardInput);
    }
    if outcome.is_ok() {
        interpreter.end_input();
    }
    let written = match outcome {
        Err(Stop::Output(error)) => Err(error),
        // The line editor has taken Ctrl-C as a key. Whoever started this expects the signal.
        Err(Stop::Interrupted) => {
            interpreter.flush().and(signal_hook::low_level::emulate_default_handler(SIGINT))
        }
        _ => interpreter.flush(),
    };
    exit(interpreter.host_mut(), written)
}

fn run(interpreter: &mut Interpreter<Console>, program: &Program) -> Result<(), Stop> {
    let outcome = match program {
        Program::Text(text) => interpreter.run_expression(program.name(), text.as_encoded_bytes()),
        Program::File(path) => match interpreter.host().open_as(Access::ReadFiles, path) {
            Ok(file) => interpreter.run(path, file),
            Err(error) if error.kind() == ErrorKind::Interrupted => Err(Stop::Interrupted),
            Err(error) => Err(Stop::Input(error)),
        },
        Program::StandardInput => interpreter.run_standard_input(),
    };
    let console = interpreter.host_mut();
    let name = program.name().display();
    match (&outcome, console.manner()) {
        (Err(Stop::Input(error)), Manner::Own) => {
            console.fail(format!("cannot read {name}: {error}"))
        }
        (Err(Stop::Input(error)), Manner::Gnu) => {
            console.fail(format!("File {name} is unavailable. {error}"));
        }
        (Err(Stop::Input(error)), Manner::Dc) => {
            console.report(Diagnostic::new(Level::Error, format!("cannot read {name}: {error}")));
            return Ok(());
        }
        _ => {}
    }
    if console.has_exited() { Err(Stop::Exit) } else { outcome }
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

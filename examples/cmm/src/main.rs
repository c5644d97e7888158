//! A compiler for C--.
//!
//! ```text
//! text -> syntax -> tree -> check -> program -> lower -> Cranelift -> jit or object
//! ```

mod check;
mod decode;
mod diagnostic;
mod jit;
mod limits;
mod lower;
mod object;
mod operation;
mod program;
mod source;
mod syntax;
mod types;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;

use decode::Encoding;
use diagnostic::Diagnostics;
use program::Program;
use source::Source;

/// A compiler for C--.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Report the errors in a program
    Check { file: PathBuf },
    /// Compile a program in memory, call its `main`, and exit with the result
    Run {
        file: PathBuf,
        /// Given to `main` as `argc` and `argv`, after the file's name
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Compile a program to an object file that `cc` can link
    Build {
        file: PathBuf,
        /// The object file [default: FILE with the extension .o]
        #[arg(short, long)]
        output: Option<PathBuf>,
    },
}

fn main() -> ExitCode {
    let command = Command::parse();
    // The checker and lowering recurse on the tree.
    let thread =
        std::thread::Builder::new().name("cmm".to_owned()).stack_size(limits::CALL_STACK_BYTES);
    let outcome = thread
        .spawn(|| execute(command))
        .context("cannot start the compiler")
        .and_then(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

fn execute(command: Command) -> Result<ExitCode> {
    let (Command::Check { file } | Command::Run { file, .. } | Command::Build { file, .. }) =
        &command;
    let source = Source::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    let refuse = |diagnostics| {
        source.report(diagnostics);
        Ok(ExitCode::FAILURE)
    };
    let program = match analyse(&source.text, source.encoding) {
        Ok(program) => program,
        Err(diagnostics) => return refuse(diagnostics),
    };

    match command {
        Command::Check { .. } => {}
        Command::Run { file, mut arguments } => {
            arguments.insert(0, file.into());
            match jit::link(&program) {
                Ok(imports) => match jit::run(&program, imports, arguments)? {},
                Err(diagnostics) => return refuse(diagnostics),
            }
        }
        Command::Build { file, output } => {
            let output = output.unwrap_or_else(|| file.with_extension("o"));
            let is_source = output
                .canonicalize()
                .is_ok_and(|it| file.canonicalize().is_ok_and(|file| file == it));
            ensure!(!is_source, "the object file would overwrite {}", file.display());
            let object = object::emit(&program, &source.name)?;
            std::fs::write(&output, object)
                .with_context(|| format!("cannot write {}", output.display()))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// The front end. The checker runs even after syntax errors, on what could be read.
fn analyse(text: &str, encoding: Encoding) -> Result<Program<'_>, Diagnostics> {
    let mut diagnostics = Diagnostics::default();
    let parsed = syntax::parse(text, encoding, &mut diagnostics);
    match parsed.map(|parsed| check::check(&parsed, &mut diagnostics)) {
        Some(program) if diagnostics.is_empty() => Ok(program),
        _ => Err(diagnostics),
    }
}

//! The `regex-grammar` command.

mod cells;
mod derive;
mod document;
mod input;
mod json;
mod source;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use regex_grammar_generator::diagnostic::Diagnostics;

use derive::Stage;
use source::Source;

/// Checks a grammar, and shows how its parser is derived.
#[derive(Parser)]
#[command(name = "regex-grammar", version)]
struct Options {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Say what is wrong with a grammar, as the macro would, without compiling it
    Check {
        #[command(flatten)]
        file: File,
    },
    /// Print each stage of the derivation, and the action tables
    Derive {
        #[command(flatten)]
        file: File,
        /// Print only this stage
        #[arg(long)]
        stage: Option<Stage>,
        /// Print the final machine as JSON
        #[arg(long, conflicts_with = "stage")]
        json: bool,
    },
}

#[derive(Args)]
struct File {
    /// An .rxg file, or a Rust file that holds `grammar!`
    file: PathBuf,
    /// Which grammar to take from a Rust file that holds several, by its `mod`
    #[arg(long, value_name = "NAME")]
    module: Option<String>,
}

impl Command {
    fn file(&self) -> &File {
        let (Self::Check { file } | Self::Derive { file, .. }) = self;
        file
    }

    /// What to print. There may be something even after errors: a conflict is worth studying.
    fn run(&self, source: &Source, diagnostics: &mut Diagnostics) -> Option<String> {
        let derivation = input::read(source, self.file().module.as_deref(), diagnostics)?;
        let automaton = derivation.checked_automaton(diagnostics)?;
        let Self::Derive { stage, json, .. } = self else { return None };
        let machines = derivation.machines(&automaton);
        let scene = derivation.scene(&automaton);
        Some(match json {
            true => format!("{:#}\n", json::machine(scene, &machines.table)),
            false => derive::document(source, &derivation, scene, &machines, *stage).text(),
        })
    }
}

fn main() -> ExitCode {
    let command = Options::parse().command;
    let source = match Source::read(&command.file().file) {
        Ok(source) => source,
        Err(error) => {
            return trouble(&format!("cannot read {}: {error}", command.file().file.display()));
        }
    };
    let mut diagnostics = Diagnostics::default();
    let output = command.run(&source, &mut diagnostics).unwrap_or_default();
    let written = io::stdout().write_all(output.as_bytes()).and_then(|()| io::stdout().flush());
    source.report(&diagnostics);
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            trouble(&format!("cannot write: {error}"))
        }
        _ => ExitCode::from(u8::from(diagnostics.has_errors())),
    }
}

/// A failure that is not the grammar's.
fn trouble(message: &str) -> ExitCode {
    let _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::from(2)
}

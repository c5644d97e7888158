//! The `regex-grammar` command.

mod files;
mod options;
mod serve;

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use regex_grammar_study::{Diagnostics, Source};

use options::{Command, Options, Serve, Task};

fn main() -> ExitCode {
    let outcome = match Options::parse().task {
        Task::Study(command) => study(&command),
        Task::Serve(options) => serve(&options),
        Task::Answer { seconds } => Ok(serve::worker::work(seconds)),
    };
    // A failure that is not the grammar's.
    outcome.unwrap_or_else(|message| {
        let _ = writeln!(io::stderr(), "error: {message}");
        ExitCode::from(2)
    })
}

fn read(path: &Path) -> Result<Source, String> {
    files::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

fn serve(options: &Serve) -> Result<ExitCode, String> {
    let source = options.file.as_deref().map(read).transpose()?;
    let source = source.map(|source| source.in_form(options.from));
    serve::run(options, source.as_ref()).map_err(|error| format!("cannot serve: {error}"))?;
    Ok(ExitCode::SUCCESS)
}

fn study(command: &Command) -> Result<ExitCode, String> {
    let path = &command.file().file;
    let source = read(path)?.in_form(command.file().from);
    let mut diagnostics = Diagnostics::default();
    let output = command.study().run(&source, command.file().module.as_deref(), &mut diagnostics);
    let written = match (command, &output) {
        (_, None) => Ok(()),
        (Command::Report { output: Some(page), .. }, Some(output)) => {
            files::write_page(page, path, &output.text)
                .map_err(|error| format!("cannot write {}: {error}", page.display()))
        }
        (_, Some(output)) => {
            files::print(&output.text).map_err(|error| format!("cannot write: {error}"))
        }
    };
    report(&source, &diagnostics);
    for note in output.iter().flat_map(|output| &output.notes) {
        let _ = writeln!(io::stderr(), "note: {note}");
    }
    let complaint = output.and_then(|output| output.complaint);
    complaint.iter().for_each(|complaint| _ = writeln!(io::stderr(), "error: {complaint}"));
    written.map(|()| ExitCode::from(u8::from(diagnostics.has_errors() || complaint.is_some())))
}

fn report(source: &Source, diagnostics: &Diagnostics) {
    let is_styled = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    for diagnostic in diagnostics.iter() {
        let _ = writeln!(io::stderr(), "{}\n", source.render(diagnostic, is_styled));
    }
}

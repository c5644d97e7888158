//! The `regex-grammar` command.

mod files;
mod options;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::Parser;
use regex_grammar_study::{Diagnostics, Source};

use options::{Command, Options};

fn main() -> ExitCode {
    let command = Options::parse().command;
    let path = &command.file().file;
    let source = match files::read(path) {
        Ok(source) => source.in_form(command.file().from),
        Err(error) => return trouble(&format!("cannot read {}: {error}", path.display())),
    };
    let mut diagnostics = Diagnostics::default();
    let output = command.study().run(&source, command.file().module.as_deref(), &mut diagnostics);
    let written = match (&command, &output) {
        (_, None) => Ok(()),
        (Command::Report { output: Some(page), .. }, Some(output)) => {
            files::write_page(page, path, &output.text)
                .map_err(|error| format!("cannot write {}: {error}", page.display()))
        }
        (_, Some(output)) => print(&output.text).map_err(|error| format!("cannot write: {error}")),
    };
    report(&source, &diagnostics);
    for note in output.iter().flat_map(|output| &output.notes) {
        let _ = writeln!(io::stderr(), "note: {note}");
    }
    let complaint = output.and_then(|output| output.complaint);
    complaint.iter().for_each(|complaint| _ = writeln!(io::stderr(), "error: {complaint}"));
    match written {
        Err(message) => trouble(&message),
        Ok(()) => ExitCode::from(u8::from(diagnostics.has_errors() || complaint.is_some())),
    }
}

/// A reader that has seen enough is no error.
fn print(text: &str) -> io::Result<()> {
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

fn report(source: &Source, diagnostics: &Diagnostics) {
    let is_styled = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    for diagnostic in diagnostics.iter() {
        let _ = writeln!(io::stderr(), "{}\n", source.render(diagnostic, is_styled));
    }
}

/// A failure that is not the grammar's.
fn trouble(message: &str) -> ExitCode {
    let _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::from(2)
}

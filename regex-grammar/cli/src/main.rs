//! The `regex-grammar` command.

mod cells;
mod class;
mod command;
mod derive;
mod document;
mod graph;
mod import;
mod input;
mod json;
mod lr;
mod options;
mod report;
mod scanner;
mod source;
mod trace;
mod yacc;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use regex_grammar_generator::diagnostic::Diagnostics;

use options::{Command, Options};
use source::Source;

fn main() -> ExitCode {
    let command = Options::parse().command;
    let path = &command.file().file;
    let source = match Source::read(path) {
        Ok(source) => source,
        Err(error) => return trouble(&format!("cannot read {}: {error}", path.display())),
    };
    let mut diagnostics = Diagnostics::default();
    let output = command.run(&source, &mut diagnostics);
    let written = match (&command, &output) {
        (_, None) => Ok(()),
        (Command::Report { output: Some(page), .. }, Some(output)) => {
            write_page(page, path, &output.text)
                .map_err(|error| format!("cannot write {}: {error}", page.display()))
        }
        (_, Some(output)) => print(&output.text).map_err(|error| format!("cannot write: {error}")),
    };
    source.report(&diagnostics);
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

fn write_page(page: &std::path::Path, grammar: &std::path::Path, text: &str) -> io::Result<()> {
    if page.canonicalize().is_ok_and(|page| grammar.canonicalize().is_ok_and(|it| it == page)) {
        return Err(io::Error::other("it is the grammar itself"));
    }
    std::fs::write(page, text)
}

/// A failure that is not the grammar's.
fn trouble(message: &str) -> ExitCode {
    let _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::from(2)
}

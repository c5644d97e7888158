//! The `cmm` command, on the programs in the folders beside this one and on generated ones.

mod encodings;
mod integers;
mod limits;
mod link;
mod mutants;
mod programs;
mod readme;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

fn cmm() -> Command {
    Command::new(env!("CARGO_BIN_EXE_cmm"))
}

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name)
}

fn programs_in(name: &str) -> Vec<PathBuf> {
    let entries = folder(name).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut programs: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|it| it == "cmm")).collect();
    assert!(!programs.is_empty());
    programs.sort();
    programs
}

/// Runs `cmm SUBCOMMAND FILE ARGUMENTS` on a file that holds `text`.
fn on_text(subcommand: &str, text: impl AsRef<[u8]>, arguments: &[&str]) -> Output {
    let scratch = tempfile::tempdir().unwrap();
    std::fs::write(scratch.path().join("program.cmm"), text).unwrap();
    cmm().current_dir(&scratch).args([subcommand, "program.cmm"]).args(arguments).output().unwrap()
}

/// The standard output of a process that must have succeeded.
#[track_caller]
fn printed(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The standard error of a process that must have refused its input.
#[track_caller]
fn refusal(output: Output) -> String {
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{errors}");
    errors
}

/// What a program says that it prints: a line for each `/*= … */`.
fn promised(program: &Path) -> String {
    let text = std::fs::read_to_string(program).unwrap();
    let lines = text.lines().filter_map(|line| line.split_once("/*= ")?.1.strip_suffix(" */"));
    lines.flat_map(|line| [line, "\n"]).collect()
}

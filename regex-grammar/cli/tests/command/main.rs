//! The `regex-grammar` command, run on the grammars under `tests/toolkit` and `examples`.

mod check;
mod derive;
mod manual;

use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

struct Output {
    stdout: String,
    stderr: String,
    status: i32,
}

/// Runs the command at the root of the project.
fn run(arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_regex-grammar"));
    let output = command.args(arguments).current_dir(root()).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Output { stdout, stderr, status: output.status.code().expect("it was not killed") }
}

/// The output of a run that has nothing to complain of.
#[track_caller]
fn clean(arguments: &[&str]) -> String {
    let output = run(arguments);
    assert_eq!((output.stderr.as_str(), output.status), ("", 0));
    output.stdout
}

fn json(arguments: &[&str]) -> serde_json::Value {
    serde_json::from_str(&run(arguments).stdout).unwrap()
}

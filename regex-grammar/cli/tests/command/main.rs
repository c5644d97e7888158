//! The `regex-grammar` command, run on the grammars under `tests/toolkit` and `examples`.

mod bison;
mod browser;
mod check;
mod course;
mod derive;
mod formats;
mod forms;
mod languages;
mod manual;
mod patterns;
mod report;
mod serve;
mod server;
mod trace;
mod workbench;
mod yacc;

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

/// The states, shift/reduce and reduce/reduce conflicts of an LR table.
fn counts(file: &str, kind: &str) -> [u64; 3] {
    let output = run(&["lr", file, "--kind", kind, "--json"]);
    assert_eq!(output.status, 0, "{file}: {}", output.stderr);
    let tables: serde_json::Value = serde_json::from_str(&output.stdout).unwrap();
    let count = |name: &str| tables[name].as_u64().unwrap();
    [
        tables["states"].as_array().unwrap().len() as u64,
        count("shift_reduce"),
        count("reduce_reduce"),
    ]
}

/// A file that is removed when this is dropped.
struct Scratch(tempfile::TempPath);

impl Scratch {
    fn new(suffix: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = tempfile::NamedTempFile::with_suffix(suffix).unwrap().into_temp_path();
        std::fs::write(&path, contents).unwrap();
        Self(path)
    }

    fn path(&self) -> &str {
        self.0.to_str().unwrap()
    }
}

//! Runs the command.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The command, untouched by the settings of whoever runs the tests.
pub fn cbc() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cbc"));
    clean(&mut command);
    command
}

pub fn clean(command: &mut Command) {
    command.env_remove("BC_LINE_LENGTH").env_remove("BC_ENV_ARGS").env_remove("POSIXLY_CORRECT");
    command.env_remove("DC_LINE_LENGTH").env_remove("HOME");
    command
        .env("CBC_HISTORY", "")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
}

#[derive(Debug, PartialEq, Eq)]
pub struct Finished {
    pub output: String,
    pub errors: String,
    pub status: Option<i32>,
}

impl Finished {
    /// A run that wrote `output` and had nothing to report.
    pub fn clean(output: &str) -> Self {
        Self { output: output.into(), errors: String::new(), status: Some(0) }
    }
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Finished {
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let finished = std::thread::scope(|scope| {
        // A program may end before it has read everything.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Finished {
        output: text(&finished.stdout),
        errors: text(&finished.stderr),
        status: finished.status.code(),
    }
}

/// A path from the root of the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The files of a folder of the project that end in `extension`. There must be some.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    assert!(!paths.is_empty(), "no .{extension} files in {folder}");
    paths.sort();
    paths
}

/// Fails with every fault, so that one run shows them all.
pub fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<_> = faults.into_iter().collect();
    assert!(faults.is_empty(), "{} cases fail:\n\n{}", faults.len(), faults.join("\n\n"));
}

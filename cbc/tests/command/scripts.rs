//! Shell scripts that call `cbc`, `bc` and `dc`.

use std::path::Path;
use std::process::Command;

use crate::support::{assert_none, clean, files, run};

fn fault(script: &Path) -> Option<String> {
    let (links, empty) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    for name in ["cbc", "bc", "dc"] {
        std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_cbc"), links.path().join(name)).unwrap();
    }
    let path = format!("{}:{}", links.path().display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    clean(&mut shell);
    let finished = run(shell.arg(script).env("PATH", path).current_dir(&empty), "");
    let expected = std::fs::read_to_string(script.with_extension("out")).unwrap();
    // Some `wc`s pad their counts.
    let agrees = finished.output.lines().map(str::trim_start).eq(expected.lines());
    (!agrees || finished.status != Some(0)).then(|| format!("{}: {finished:?}", script.display()))
}

#[test]
fn each_script_prints_its_output() {
    assert_none(files("tests/cbc/scripts", "sh").iter().filter_map(|script| fault(script)));
}

#[test]
fn dc() {
    assert_none(files("tests/dc/scripts", "sh").iter().filter_map(|script| fault(script)));
}

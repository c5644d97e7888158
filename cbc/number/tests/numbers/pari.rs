//! PARI/GP as an oracle.

use std::io::{Seek, Write};
use std::process::Command;

/// The lines that `script` prints.
pub fn run(script: &str) -> Vec<String> {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(script.as_bytes()).unwrap();
    input.rewind().unwrap();
    let mut gp = Command::new("gp");
    let output =
        gp.args(["-q", "-f", "-s", "500M"]).stdin(input).output().expect("gp is installed");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

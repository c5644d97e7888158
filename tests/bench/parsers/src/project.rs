//! The project that is being measured.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::timing::timed_command;

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..")
}

/// Builds the `regex-grammar` command, and gives its path.
pub fn command() -> Result<PathBuf> {
    let mut cargo = Command::new("cargo");
    cargo.args(["build", "--release", "--package=regex-grammar-cli", "--target-dir=target"]);
    timed_command(cargo.current_dir(root()))?;
    Ok(root().join("target/release/regex-grammar"))
}

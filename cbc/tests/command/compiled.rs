//! Compiled files. `tests/cbc/transcripts/compiled.txt` has those that are written by hand.

mod damage;
mod files;
mod same;

use std::path::Path;

use crate::support::{Finished, cbc, run};

/// Compiles `source` to standard output.
fn compile(folder: &Path, options: &str, source: &Path) -> Finished {
    let mut command = cbc();
    command.current_dir(folder).args(options.split_whitespace());
    run(command.arg("--compile").arg(source).args(["-o", "-"]), "")
}

//! Reads a table of targets.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};

/// Gives `read` the workload, the peer, the target and the description of each row of `file`.
pub fn read_rows<T>(
    folder: &Path,
    file: &str,
    read: impl Fn([&str; 4], &Path) -> Result<T>,
) -> Result<Vec<T>> {
    let path = folder.join(file);
    let table = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
    let split = |row: &str| match row.split('\t').collect::<Vec<_>>().try_into() {
        Ok(columns) => read(columns, folder),
        Err(_) => bail!("expected four columns"),
    };
    table
        .lines()
        .skip(1)
        .map(|row| split(row).with_context(|| format!("{file}: `{row}`")))
        .collect()
}

//! Times generated parsers beside their peers.
//!
//! An argument that names a comparison chooses it. One that names a file is a Yacc grammar, whose
//! build is timed. Any other is a word that a row's label must have, so `json random serde` runs one
//! row.

mod arithmetic;
mod building;
mod cbc;
mod compiling;
mod forms;
mod input;
mod json;
mod lua;
mod project;
mod rows;
mod tables;
mod timing;

use std::cell::Cell;
use std::path::Path;

use anyhow::{Result, ensure};
// What the real C-BC grammar and tokens take from the root of their crate.
use c_bc_syntax::{
    Arithmetic, BaseType, Complaint, Jump, Key, Prefix, RecordKind, Relation, Span, Step, Storage,
    Symbol, Text,
};
use cbc::{Output, scan};
use rows::Rows;

type Comparison = fn(&Rows) -> Result<()>;

const COMPARISONS: [(&str, Comparison); 8] = [
    ("arithmetic", arithmetic::compare),
    ("json", json::compare),
    ("cbc", cbc::compare),
    ("lua", lua::compare),
    ("build", building::compare_builds),
    ("compile", compiling::compare_lua),
    ("expansion", building::compare_expansions),
    ("tables", tables::compare),
];

fn main() -> Result<()> {
    let names = COMPARISONS.map(|it| it.0);
    let (chosen, words): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|it| names.contains(&it.as_str()));
    let (files, words): (Vec<_>, Vec<_>) =
        words.into_iter().partition(|it| Path::new(it).is_file());
    let runs_all = chosen.is_empty() && files.is_empty();
    let choices = names.join(", ");
    ensure!(words.is_empty() || !runs_all, "name a Yacc file, or a comparison: {choices}");

    let shown = Cell::new(0);
    let rows = Rows::new(&words, &shown);
    // These come first, while this process is too small to count in their peak memory.
    for file in files.iter().map(Path::new) {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        compiling::compare_yacc(&rows.under(&name), file)?;
    }
    for (name, compare) in COMPARISONS {
        if runs_all || chosen.iter().any(|it| it == name) {
            compare(&rows.under(name))?;
        }
    }
    ensure!(shown.get() > 0, "no row has all of {words:?}; the comparisons are {choices}");
    Ok(())
}

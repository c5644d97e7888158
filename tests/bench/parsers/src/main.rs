//! Times generated parsers beside their peers.
//!
//! An argument that names a comparison chooses it. Any other is a word that a row's label must have,
//! so `json random serde` runs one row.

mod arithmetic;
mod building;
mod cbc;
mod forms;
mod input;
mod json;
mod lua;
mod project;
mod rows;
mod tables;
mod timing;

use std::cell::Cell;

use anyhow::{Result, ensure};
// What the real C-BC grammar and tokens take from the root of their crate.
use c_bc_syntax::{Arithmetic, BaseType, Complaint, Prefix, Relation, Span, Step, Symbol, Text};
use cbc::{Output, scan};
use rows::Rows;

type Comparison = fn(&Rows) -> Result<()>;

const COMPARISONS: [(&str, Comparison); 7] = [
    ("arithmetic", arithmetic::compare),
    ("json", json::compare),
    ("cbc", cbc::compare),
    ("lua", lua::compare),
    ("build", building::compare_builds),
    ("expansion", building::compare_expansions),
    ("tables", tables::compare),
];

fn main() -> Result<()> {
    let names = COMPARISONS.map(|it| it.0);
    let (chosen, words): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|it| names.contains(&it.as_str()));
    let choices = names.join(", ");
    ensure!(words.is_empty() || !chosen.is_empty(), "name a comparison: {choices}");

    let shown = Cell::new(0);
    let rows = Rows::new(&words, &shown);
    for (name, compare) in COMPARISONS {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            compare(&rows.under(name))?;
        }
    }
    ensure!(shown.get() > 0, "no row has all of {words:?}; the comparisons are {choices}");
    Ok(())
}

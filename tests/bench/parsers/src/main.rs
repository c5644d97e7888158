//! Times generated parsers beside their peers. Arguments choose among the comparisons.

mod arithmetic;
mod building;
mod cbc;
mod input;
mod json;
mod tables;
mod timing;

use anyhow::{Result, bail};
// What the real C-BC grammar and tokens take from the root of their crate.
use c_bc_syntax::{Arithmetic, BaseType, Complaint, Prefix, Relation, Span, Step, Symbol, Text};
use cbc::{Output, scan};

type Comparison = fn() -> Result<()>;

const COMPARISONS: [(&str, Comparison); 6] = [
    ("arithmetic", arithmetic::compare),
    ("json", json::compare),
    ("cbc", cbc::compare),
    ("build", building::compare_builds),
    ("expansion", building::compare_expansions),
    ("tables", tables::compare),
];

fn main() -> Result<()> {
    let (names, chosen) = (COMPARISONS.map(|it| it.0), Vec::from_iter(std::env::args().skip(1)));
    if let Some(unknown) = chosen.iter().find(|it| !names.contains(&it.as_str())) {
        bail!("there is no comparison `{unknown}`; choose from {}", names.join(", "));
    }
    for (name, compare) in COMPARISONS {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            println!("{name}");
            compare()?;
        }
    }
    Ok(())
}

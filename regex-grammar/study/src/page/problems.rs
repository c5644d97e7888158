//! Diagnostics, as an editor marks them.

use regex_grammar_generator::diagnostic::{Diagnostics, Site};
use serde::Serialize;

use crate::source::Source;

#[derive(Serialize)]
pub struct Problem {
    severity: &'static str,
    message: String,
    notes: Vec<String>,
    /// In UTF-16 units, as a script counts.
    place: [usize; 2],
    related: Vec<[usize; 2]>,
}

pub fn list(source: &Source, diagnostics: &Diagnostics) -> Vec<Problem> {
    let units = |at| source.text[..source.text.floor_char_boundary(at)].encode_utf16().count();
    let place = |site: Site| [units(site.range().start), units(site.range().end)];
    let problems = diagnostics.iter().map(|it| Problem {
        severity: if it.is_error() { "error" } else { "warning" },
        message: it.message.clone(),
        notes: it
            .notes
            .iter()
            .cloned()
            .chain(it.help.iter().map(|it| format!("Help: {it}")))
            .collect(),
        place: place(it.site),
        related: it.related.iter().map(|(site, _)| place(*site)).collect(),
    });
    problems.collect()
}

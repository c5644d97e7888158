//! Which methods suit a grammar, what is wrong with it, and its rules.

use regex_grammar_generator::diagnostic::Diagnostics;
use regex_grammar_generator::explain::conflict::conflicts;

use super::{fold, part};
use crate::class;
use crate::document::count;
use crate::document::html::escape;
use crate::lr::Tables;
use crate::options::Kind;
use crate::page::railroads;
use crate::page::study::Study;

/// Past this many states, canonical LR(1) would keep the reader waiting.
const MAX_STATES_TO_REPEAT: usize = 150;

pub fn html(study: &Study) -> String {
    let verdict = class::check(study.subject, &mut Diagnostics::default());
    let verdict = verdict.map(|it| it.html()).unwrap_or_default();
    // The workbench has them under its editor.
    let warnings = study.warnings.iter().filter(|_| study.choices.is_report);
    let warnings: Vec<_> = warnings
        .map(|it| format!("<pre>{}</pre>", escape(&study.source.render(it, false))))
        .collect();
    format!(
        "<div class=methods>{}</div>{verdict}{}<div class=beside><div>{}</div><div class=rest><h3>Diagrams</h3>{}</div></div>",
        methods(study),
        fold("Warnings", 10 * warnings.len(), &warnings.concat()),
        part(|it| study.sheet.rules(it)),
        railroads::all(study.subject),
    )
}

/// Each leads to its table, if the page has that.
fn methods(study: &Study) -> String {
    let tile = |title: &str, link: Option<String>, cells: Option<[usize; 2]>, size: &str| {
        let (class, verdict) = match cells {
            None => ("", "not built yet".to_owned()),
            Some([0, 0]) => ("suits", "no conflicts".to_owned()),
            Some([0, settled]) => ("settled", format!("{settled} settled")),
            Some([conflicts, _]) => ("fails", count(conflicts, "conflict")),
        };
        let link = link.unwrap_or_default();
        format!(
            "<a class=\"{class}\" {link}><strong>{title}</strong>{verdict}<small>{size}</small></a>"
        )
    };
    let link = |view: &str| format!("href=\"#view-{view}\" data-view={view}");
    let (clashes, rows) = (study.predictions().conflicts().count(), study.sheet.equations().len());
    let mut html = tile("LL(1)", Some(link("ll")), Some([clashes, 0]), &count(rows, "row"));
    let is_small = study.scene().automaton.states.len() <= MAX_STATES_TO_REPEAT;
    for kind in [Kind::Lr0, Kind::Slr, Kind::Lalr, Kind::Lr1] {
        let is_shown = study.choices.is_report && kind == study.choices.kind;
        let is_built = kind != Kind::Lr1 || is_small || is_shown;
        let tables = is_built.then(|| Tables::new(study.subject, kind).ok()).flatten();
        let link = match study.choices.is_report {
            true => is_shown.then(|| link("table")),
            false => Some(format!("{} data-kind={}", link("table"), kind.name())),
        };
        if tables.is_some() || link.is_some() {
            let cells = tables.as_ref().map(contested);
            let size = tables.map(|it| count(it.rows, "state")).unwrap_or_default();
            html += &tile(kind.title(), link, cells, &size);
        }
    }
    html
}

/// Of the cells with more than one move: those that are left so, and those that the grammar settles.
fn contested(tables: &Tables) -> [usize; 2] {
    let (grammar, automaton) = (tables.grammar(), &tables.automaton);
    let all: usize = automaton.states.iter().map(|state| state.contested(grammar).len()).sum();
    let left = conflicts(grammar, automaton).len();
    [left, all - left]
}

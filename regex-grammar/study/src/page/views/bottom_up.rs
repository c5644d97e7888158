//! The LR automaton and its table.

use super::{fold, part, with_rules};
use crate::document::html::prose;
use crate::graph::Graph;
use crate::page::data::Data;
use crate::page::study::Study;
use crate::page::tables;

pub fn states(study: &Study, data: &mut Data) -> String {
    let lr = study.tables();
    format!(
        "<h3>{} automaton</h3>{}<div class=states>{}</div>",
        lr.kind.title(),
        data.graph("lr", || Graph::of_lr_in_full(lr)),
        part(|it| lr.states(it)),
    )
}

pub fn table(study: &Study, data: &mut Data) -> String {
    let lr = study.tables();
    let way_back = part(|it| {
        lr.way_back(it, &study.derivation().machine(&lr.automaton));
        it.0.remove(0);
    });
    format!(
        "<h3>{} table</h3><p>{} <span class=spoiler>Point at a cell to see why it holds what it does.</span></p>{}<div class=spoiler>{}{}</div>",
        lr.kind.title(),
        prose(lr.legend()),
        with_rules(study, &data.grid("lr", |pool| tables::lr(lr, pool))),
        part(|it| lr.conflicts(it)),
        fold("From LR states back to stack symbols", usize::MAX, &way_back),
    )
}

//! The stages of the derivation, and the machine that they end in.

use regex_grammar_generator::explain::listing::{Line, Listing, Word, WordKind};

use super::{fold, part};
use crate::cells::ActionTable;
use crate::derive::{self, Stage};
use crate::document::html::{equations, escape, pages, prose};
use crate::graph::Graph;
use crate::page::data::Data;
use crate::page::study::Study;
use crate::page::tables;

const ABOUT_STAGES: &str = r#"<p>Mark Hopkins' method. Each stage rewrites the one before, and <span class="term changed">what it changed</span> is marked.
The colours are <span class="token">tokens</span>, <span class="state">states</span>, <span class="stack">pushes and pops</span> and <span class="action">actions</span>.</p>"#;
const ABOUT_MACHINE: &str = r#"<p>Point at a cell to see why it holds what it does. Cells that <span class="settled">precedence settled</span> and <span class="conflict">conflicts</span> are shaded.</p>"#;
const STATES_ON_A_PAGE: usize = 12;

pub fn stages(study: &Study) -> String {
    let (mut html, mut before) = (ABOUT_STAGES.to_owned(), None);
    for stage in Stage::ALL {
        let listing = stage.listing(study.derivation(), study.machines());
        // Everything about the linear stage is new, so marks would say nothing.
        let shown = equations(&listing, before.as_ref().filter(|_| stage != Stage::Linear));
        html += &fold(
            &stage.name(),
            listing.0.len(),
            &format!("<p>{}</p>{shown}", prose(stage.rule())),
        );
        before = Some(listing);
    }
    let actions = part(|it| derive::actions(it, study.source, study.scene()));
    html + &fold("The actions", study.sheet.grammar.actions.len(), &actions)
}

pub fn machine(study: &Study, data: &mut Data) -> String {
    let (scene, machine) = (study.scene(), &study.machines().table);
    let graph = data.graph("machine", || Graph::of_machine(scene.grammar, machine));
    let cards = machine.states.pairs().map(|(id, state)| {
        let terms = machine.spelt_terms(scene.grammar, state).into_iter().map(|(_, words)| words);
        let line = Line { name: Word::new(WordKind::State, &state.name), terms: terms.collect() };
        let content = match ActionTable::new(scene, machine, state) {
            _ if state.is_accepting() => "<p>The input is accepted.</p>".to_owned(),
            None => equations(&Listing(vec![line]), None),
            Some(table) => {
                let grid = data.grid(&format!("machine-{id}"), |pool| {
                    tables::machine(scene, state, &table, pool)
                });
                equations(&Listing(vec![line]), None) + &grid
            }
        };
        (
            state.name.as_str(),
            format!("<div class=card><h4>{}</h4>{content}</div>", escape(&state.name)),
        )
    });
    let cards = pages(cards, STATES_ON_A_PAGE, |cards| cards);
    let symbols = fold(
        "Stack symbols",
        machine.symbols.len(),
        &part(|it| derive::symbols(it, scene, machine)),
    );
    format!("{graph}{symbols}<h3>States</h3>{ABOUT_MACHINE}<div class=states>{cards}</div>")
}

//! `report`: one web page that needs nothing else.

mod lexer;
mod model;
mod railroads;

use std::fmt::Write;

use regex_grammar_generator::derive::{Derivation, Machines};
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics};

use crate::class;
use crate::command::tolerated_automaton;
use crate::derive::{self, Stage};
use crate::document::Document;
use crate::document::html::{equations, escape, prose};
use crate::input::Subject;
use crate::lr::Tables;
use crate::source::Source;
use model::Model;

/// Anything with more lines than this starts folded.
const MAX_OPEN: usize = 40;

pub fn page(
    source: &Source,
    subject: &Subject,
    tables: &Tables,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let derivation = &subject.derivation;
    let Some(grid) = tables.grid() else {
        let grammar = &derivation.grammar;
        let error = Diagnostic::error(
            grammar.equations[grammar.entries[0].equation].site,
            "the LR table has too many cells for a page",
        );
        diagnostics.push(
            error
                .note(format!("The limit is {} cells.", crate::document::MAX_GRID))
                .help("`lr` and `derive` print tables of any size"),
        );
        return None;
    };
    let automaton = tolerated_automaton(subject, diagnostics)?;
    let (scene, machines) = (derivation.scene(&automaton), derivation.machines(&automaton));
    let mut model = Model::default();
    let machine = model.machine(scene, &machines.table);
    let lr_table = model.lr(tables, &grid);

    let mut mistakes = Diagnostics::default();
    let verdict = class::check(subject, &mut mistakes)?.html();
    let mistakes: String = mistakes
        .iter()
        .map(|it| format!("<pre>{}</pre>", escape(&source.render(it, false))))
        .collect();
    let part = |write: &dyn Fn(&mut Document)| {
        let mut document = Document::default();
        write(&mut document);
        document.html()
    };
    let (rules, states) = (derivation.grammar.rules.len(), tables.automaton.states.len());
    let lr = [
        fold(
            "Rules, FIRST and FOLLOW",
            rules,
            &(part(&|it| tables.rules(it)) + &part(&|it| tables.sets(it))),
        ),
        fold("The subset construction", states, &part(&|it| tables.states(it))),
        fold("ACTION and GOTO", states, &format!("<p>{}</p>{lr_table}", prose(tables.legend()))),
        fold("Precedence and conflicts", states, &part(&|it| tables.conflicts(it))),
        fold(
            "From LR states back to stack symbols",
            states,
            &part(&|it| tables.way_back(it, &derivation.machine(&tables.automaton))),
        ),
    ];
    let actions = part(&|it| derive::actions(it, source, scene));
    let title =
        std::path::Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
    Some(format!(
        include_str!("report/page.html"),
        title = escape(&title),
        style = include_str!("report/page.css"),
        script = concat!(include_str!("report/scan.js"), include_str!("report/page.js")),
        kind = tables.kind.title(),
        verdict = verdict + &mistakes,
        railroads = railroads::all(subject),
        stages = stages(derivation, &machines)
            + &fold("The actions", derivation.grammar.actions.len(), &actions),
        machine = fold(
            "Stack symbols",
            machines.table.symbols.len(),
            &part(&|it| derive::symbols(it, scene, &machines.table))
        ) + &machine,
        lr = lr.concat(),
        graphs = model.graphs.clone(),
        // No `<` in a script means that no token can end it.
        model = model.finish(subject, &scene.sample()).to_string().replace('<', "\\u003c"),
    ))
}

fn fold(title: &str, lines: usize, content: &str) -> String {
    let open = if lines <= MAX_OPEN { " open" } else { "" };
    if content.is_empty() {
        String::new()
    } else {
        format!("<details{open}><summary>{}</summary>{content}</details>", escape(title))
    }
}

fn stages(derivation: &Derivation, machines: &Machines) -> String {
    let (mut html, mut before) = (String::new(), None);
    for stage in Stage::ALL {
        let listing = stage.listing(derivation, machines);
        // Everything about the linear stage is new, so marks would say nothing.
        let shown = equations(&listing, before.as_ref().filter(|_| stage != Stage::Linear));
        let _ = write!(
            html,
            "{}",
            fold(&stage.name(), listing.0.len(), &format!("<p>{}</p>{shown}", prose(stage.rule())))
        );
        before = Some(listing);
    }
    html
}

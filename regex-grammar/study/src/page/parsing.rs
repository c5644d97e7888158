//! The three parsers, as data for `script/parsers.js`.

use regex_grammar_generator::derive::machine::{State, StateId, Step, Term};
use regex_grammar_generator::explain::listing::{Line, Listing, Word, WordKind};
use regex_grammar_generator::grammar::Symbol;
use regex_grammar_generator::grammar::token_set::TokenSet;
use regex_grammar_generator::index::Id;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::data::{Data, number};
use super::study::Study;
use super::{lexer, tables};
use crate::cells::{self, ActionTable};
use crate::document::html::equations;
use crate::graph::Graph;
use crate::scanner::Scanner;
use crate::trace::IDLE_STEPS_PER_TOKEN;

pub fn add(study: &Study, data: &mut Data) {
    let (sheet, grammar, lr) = (&study.sheet, study.sheet.grammar, study.tables());
    let machine = &study.machines().table;
    data.grid("ll", |pool| tables::ll(study.predictions(), pool));
    data.grid("lr", |pool| tables::lr(lr, pool));
    data.graph("lr", || Graph::of_lr_in_full(lr));
    data.graph("machine", || Graph::of_machine(grammar, machine));

    let tokens: Vec<_> = sheet.tokens().into_iter().map(Id::index).collect();
    let of_equation = |id| number(grammar, Symbol::Equation(id));
    let equations: Vec<_> = sheet.equations().into_iter().map(of_equation).collect();
    let entered_by = lr.listed().map(|(_, state)| {
        study.derivation().items[state.kernel[0]].parent.map(|(_, symbol)| number(grammar, symbol))
    });
    let contexts =
        machine.symbols.iter().map(|symbol| cells::pushed_at(study.scene(), symbol.origin));
    let states: Value =
        machine.states.pairs().map(|(id, state)| machine_state(study, id, state, data)).collect();
    let scanner = Scanner::new(study.subject);
    data.parsing = Some(json!({
        "tokens": grammar.tokens.ids().map(|id| grammar.written(Symbol::Token(id))).collect::<Value>(),
        "entries": grammar.entries.iter().map(|it| of_equation(it.equation)).collect::<Value>(),
        "ll": { "columns": tokens, "rows": equations },
        "lr": {
            "title": lr.kind.title(),
            "columns": ([tokens, equations].concat()),
            "symbols": entered_by.collect::<Value>(),
        },
        "machine": {
            "states": states,
            "symbols": contexts.collect::<Value>(),
            "starts": machine.starts.iter().map(|start| start.index()).collect::<Value>(),
        },
        "lexer": scanner.as_ref().ok().map(lexer::data),
        "lexerError": scanner.as_ref().err(),
        "sample": scanner.as_ref().ok().and_then(|it| it.spell(&study.scene().sample())),
        "idleSteps": IDLE_STEPS_PER_TOKEN,
    }));
}

fn machine_state(study: &Study, id: StateId, state: &State, data: &mut Data) -> Value {
    let (scene, machine) = (study.scene(), &study.machines().table);
    let (terms, words): (Vec<_>, Vec<_>) =
        machine.spelt_terms(scene.grammar, state).into_iter().unzip();
    let places: FxHashMap<&Term, usize> = terms.iter().copied().zip(0..).collect();
    let mut set =
        |tokens: &TokenSet| data.pool.column_sets.number(tokens.iter().map(Id::index).collect());
    let rows = state.rows.iter().map(|row| {
        let chosen = row.moves.choices.iter().map(|it| (&it.on, Some(places[&it.term])));
        let on = chosen
            .chain([(&row.moves.refused, None)])
            .map(|(tokens, term)| json!([set(tokens), term]));
        json!({
            "tops": row.tops.iter().map(|top| top.index()).collect::<Value>(),
            "on": on.collect::<Value>(),
            "otherwise": row.moves.default.as_ref().map(|term| places[term]),
        })
    });
    let rows: Value = rows.collect();
    let effects = terms.iter().map(|term| {
        let steps = term.steps.iter().map(|&step| match step {
            Step::Shift(_) => json!({ "read": true }),
            Step::Push(symbol) => json!({ "push": symbol.index() }),
            Step::Reduce { rule, pops } => json!({ "pops": pops, "rule": rule.index() }),
        });
        json!({ "steps": steps.collect::<Value>(), "next": term.next.index() })
    });
    let columns = ActionTable::new(scene, machine, state).map(|table| {
        data.grid(&format!("machine-{id}"), |pool| tables::machine(scene, state, &table, pool));
        table.columns.iter().map(|it| it.map(Id::index)).collect::<Value>()
    });
    let line = Line { name: Word::new(WordKind::State, &state.name), terms: words };
    json!({
        "rows": rows,
        "terms": effects.collect::<Value>(),
        "columns": columns,
        "equation": equations(&Listing(vec![line]), None),
        "accepts": state.is_accepting(),
    })
}

//! The JSON forms. `docs/json.md` describes them; fields may be added but never change.

use regex_grammar_generator::derive::machine::{Machine, State, Step, Term};
use regex_grammar_generator::explain::conflict::Scene;
use regex_grammar_generator::grammar::token_set::TokenSet;
use regex_grammar_generator::grammar::{Grammar, Symbol};
use regex_grammar_generator::index::Id;
use serde_json::{Value, json};

use crate::cells::{self, ActionTable};
use crate::derive::is_counted;

pub fn machine(scene: Scene, machine: &Machine) -> Value {
    let grammar = scene.grammar;
    let entries = machine.starts.iter().map(|&start| {
        let state = &machine.states[start];
        json!({ "name": state.name, "term": state.terms().first().map(|it| term(grammar, machine, it)) })
    });
    let states =
        machine.states.iter().filter(|state| is_counted(state)).map(|it| state(scene, machine, it));
    let symbols = machine.symbols.pairs().map(|(id, symbol)| json!({ "number": id.index(), "context": cells::pushed_at(scene, symbol.origin) }));
    json!({
        "entries": entries.collect::<Value>(),
        "states": states.collect::<Value>(),
        "stack_symbols": symbols.collect::<Value>(),
    })
}

fn state(scene: Scene, machine: &Machine, state: &State) -> Value {
    let grammar = scene.grammar;
    let rows = state.rows.iter().map(|row| {
        let choices = row.moves.choices.iter().map(
            |it| json!({ "on": tokens(grammar, &it.on), "term": term(grammar, machine, &it.term) }),
        );
        json!({
            "tops": row.tops.iter().map(|top| top.index()).collect::<Value>(),
            "choices": choices.collect::<Value>(),
            "refused": tokens(grammar, &row.moves.refused),
            "default": row.moves.default.as_ref().map(|it| term(grammar, machine, it)),
        })
    });
    let table = ActionTable::new(scene, machine, state).map(|table| {
        let columns = table.columns.iter().map(|column| column.map(|token| grammar.written(Symbol::Token(token))));
        let cells = table.cells.iter().map(|cells| {
            let cells = cells.iter().map(|it| json!({ "action": it.action, "context": it.why.context, "reason": it.why.reason }));
            cells.collect::<Value>()
        });
        json!({ "columns": columns.collect::<Value>(), "cells": cells.collect::<Value>() })
    });
    json!({ "name": state.name, "rows": rows.collect::<Value>(), "table": table })
}

fn term(grammar: &Grammar, machine: &Machine, term: &Term) -> Value {
    let steps = term.steps.iter().map(|&step| match step {
        Step::Shift(token) => json!({ "shift": grammar.written(Symbol::Token(token)) }),
        Step::Push(symbol) => json!({ "push": symbol.index() }),
        Step::Reduce { rule, pops } => json!({
            "reduce": grammar.show_rule(rule, None),
            "pops": pops,
            "action": grammar.rules[rule].action.map(|action| format!("y{action}")),
        }),
    });
    let next = &machine.states[term.next];
    let next = (!next.is_accepting()).then_some(&next.name);
    json!({ "steps": steps.collect::<Value>(), "next": next })
}

fn tokens(grammar: &Grammar, set: &TokenSet) -> Value {
    set.iter().map(|token| grammar.written(Symbol::Token(token))).collect()
}

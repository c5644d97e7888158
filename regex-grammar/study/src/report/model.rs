//! The two parsers, as tables for the reader and as data for the page's script.

use std::fmt::Write;

use regex_grammar_generator::derive::machine::{Machine, Step};
use regex_grammar_generator::derive::precedence::Verdict;
use regex_grammar_generator::explain::conflict::Scene;
use regex_grammar_generator::explain::listing::{Line, Listing, Word, WordKind};
use regex_grammar_generator::grammar::{Symbol, TokenId};
use regex_grammar_generator::index::Id;
use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

use super::lexer;
use crate::cells::{self, ActionTable};
use crate::document::Table;
use crate::document::html::{equations, escape};
use crate::graph::Graph;
use crate::input::Subject;
use crate::lr::{Move, Tables};
use crate::scanner::Scanner;
use crate::trace::IDLE_STEPS_PER_TOKEN;

#[derive(Default)]
pub struct Model {
    data: Map<String, Value>,
    /// The context and the sentence that explain a cell, numbered.
    reasons: FxHashMap<(String, String), usize>,
    /// The pictures of the graphs that are small enough to have one.
    pub graphs: String,
}

impl Model {
    /// The attributes of a cell.
    fn explain(&mut self, context: String, sentence: String, is_contested: bool) -> String {
        let class = match (sentence.contains(": a conflict"), is_contested) {
            (true, _) => " class=conflict",
            (false, true) => " class=settled",
            (false, false) if sentence.starts_with("error") => " class=error",
            (false, false) => "",
        };
        let next = self.reasons.len();
        format!(" data-why={}{class}", self.reasons.entry((context, sentence)).or_insert(next))
    }

    fn graph(&mut self, name: &str, graph: &Graph) -> Value {
        let _ = write!(
            self.graphs,
            "<div id=graph-{name} hidden>{}</div>",
            graph.svg().unwrap_or_default()
        );
        graph
            .nodes
            .iter()
            .map(|node| json!({ "name": node.name, "details": node.details, "edges": node.edges }))
            .collect()
    }

    /// Gives each state's equation and table.
    pub fn machine(&mut self, scene: Scene, machine: &Machine) -> String {
        let (grammar, mut html, mut states) = (scene.grammar, String::new(), Vec::new());
        for (id, state) in machine.states.pairs() {
            let (terms, words): (Vec<_>, Vec<_>) =
                machine.spelt_terms(grammar, state).into_iter().unzip();
            let place = |term| terms.iter().position(|it| *it == term);
            let rows = state.rows.iter().map(|row| {
                let chosen = row.moves.choices.iter().flat_map(|it| it.on.iter().map(|token| (token, place(&it.term))));
                let on = chosen.chain(row.moves.refused.iter().map(|token| (token, None)));
                let on: Map<_, _> = on.map(|(token, term)| (token.to_string(), json!(term))).collect();
                let tops: Vec<_> = row.tops.iter().map(|top| top.index()).collect();
                json!({ "tops": tops, "on": on, "otherwise": row.moves.default.as_ref().and_then(place) })
            });
            let effects = terms.iter().map(|term| {
                let steps = term.steps.iter().map(|&step| match step {
                    Step::Shift(_) => json!({ "read": true }),
                    Step::Push(symbol) => json!({ "push": symbol.index() }),
                    Step::Reduce { rule, pops } => json!({ "pops": pops, "rule": rule.index() }),
                });
                json!({ "steps": steps.collect::<Value>(), "next": term.next.index() })
            });
            let (table, accepts) = (ActionTable::new(scene, machine, state), state.is_accepting());
            let columns = table
                .as_ref()
                .map(|table| table.columns.iter().map(|it| it.map(Id::index)).collect::<Vec<_>>());
            states.push(json!({ "rows": rows.collect::<Value>(), "terms": effects.collect::<Value>(), "columns": columns, "accepts": accepts }));
            if accepts {
                continue;
            }
            let equation = equations(
                &Listing(vec![Line {
                    name: Word::new(WordKind::State, &state.name),
                    terms: words,
                }]),
                None,
            );
            let grid = table.map(|table| {
                table.grid(grammar, state).html(|row, column| {
                    let (cell, origin) = (
                        &table.cells[row][column],
                        &scene.automaton.states[state.rows[row].origin],
                    );
                    let is_contested = table.columns[column]
                        .is_some_and(|it| origin.contested(grammar).contains(it));
                    self.explain(cell.why.context.clone(), cell.sentence(), is_contested)
                })
            });
            let open = if machine.states.len() <= 12 { " open" } else { "" };
            let (name, grid) = (escape(&state.name), grid.unwrap_or_default());
            let _ = write!(
                html,
                "<details{open}><summary>{name}</summary><div id=machine-{id}>{equation}{grid}</div></details>"
            );
        }
        let symbols: Value =
            machine.symbols.iter().map(|symbol| cells::pushed_at(scene, symbol.origin)).collect();
        let starts: Value = machine.starts.iter().map(|start| start.index()).collect();
        let graph = self.graph("machine", &Graph::of_machine(grammar, machine));
        self.data.insert(
            "machine".to_owned(),
            json!({ "states": states, "symbols": symbols, "starts": starts, "graph": graph }),
        );
        html
    }

    /// Gives ACTION and GOTO.
    pub fn lr(&mut self, tables: &Tables, grid: &Table) -> String {
        let (grammar, tokens, equations) = (tables.grammar(), tables.tokens(), tables.equations());
        let html = grid.html(|row, column| {
            let (id, cell) = (Id::new(row), &grid.rows[row][column + 1]);
            let state = &tables.automaton.states[id];
            let Some(&token) = tokens.get(column) else {
                let name = &tables.names.equations[equations[column - tokens.len()]];
                let sentence =
                    format!("go to state {cell} when a term of `{name}` that began here has ended");
                return if cell.is_empty() {
                    String::new()
                } else {
                    self.explain(format!(". {name}"), sentence, false)
                };
            };
            let moves = tables.moves(id, token).map(|it| match it {
                Move::Shift(next) => format!("shift to state {next}"),
                Move::Reduce(rule) => format!("reduce by rule {rule}"),
                Move::Accept => "accept".to_owned(),
            });
            let action = moves
                .reduce(|one, other| format!("{one} or {other}"))
                .unwrap_or_else(|| "error".to_owned());
            match cells::why(tables.scene(), id, token) {
                _ if cell == "acc" => self.explain(
                    "$end .".to_owned(),
                    "accept, since the end marker has been read".to_owned(),
                    false,
                ),
                Some(why)
                    if !cell.is_empty() || state.verdict(grammar, token) == Verdict::Error =>
                {
                    let sentence = why.sentence(&action);
                    self.explain(why.context, sentence, state.contested(grammar).contains(token))
                }
                _ => String::new(),
            }
        });
        let columns = |symbols: Vec<usize>, from: usize| {
            symbols
                .into_iter()
                .zip(from..)
                .map(|(id, column)| (id.to_string(), json!(column)))
                .collect::<Map<_, _>>()
        };
        let symbols = tables.automaton.states.iter().map(|state| {
            tables.derivation.items[state.kernel[0]]
                .parent
                .map(|(_, symbol)| tables.names[symbol].clone())
        });
        let rules = grammar.rules.pairs().map(|(id, rule)| {
            json!({ "text": tables.rule(id, None), "length": rule.symbols.len(), "equation": rule.equation.index() })
        });
        let lr = json!({
            "tokenColumns": columns(tokens.iter().map(|it| it.index()).collect(), 0),
            "equationColumns": columns(equations.iter().map(|it| it.index()).collect(), tokens.len()),
            "symbols": symbols.collect::<Value>(),
            "graph": self.graph("lr", &Graph::of_lr(tables)),
        });
        self.data.extend([("lr".to_owned(), lr), ("rules".to_owned(), rules.collect())]);
        format!("<div id=lr-table>{html}</div>")
    }

    /// The data for the script, with a sentence to start the reader off.
    pub fn finish(mut self, subject: &Subject, sample: &[TokenId]) -> Value {
        let grammar = &subject.derivation.grammar;
        let mut reasons = vec![Value::Null; self.reasons.len()];
        self.reasons.into_iter().for_each(|(reason, number)| reasons[number] = json!(reason));
        let scanner = Scanner::new(subject);
        let more = json!({
            "reasons": reasons,
            "lexer": scanner.as_ref().ok().map(lexer::data),
            "lexerError": scanner.as_ref().err(),
            "tokens": grammar.tokens.ids().map(|id| grammar.written(Symbol::Token(id))).collect::<Value>(),
            "entries": grammar.entries.iter().map(|it| grammar.equations[it.equation].name.as_str()).collect::<Value>(),
            "sample": scanner.as_ref().ok().and_then(|it| it.spell(sample)),
            "idleSteps": IDLE_STEPS_PER_TOKEN,
        });
        self.data.extend(more.as_object().cloned().unwrap_or_default());
        self.data.into()
    }
}

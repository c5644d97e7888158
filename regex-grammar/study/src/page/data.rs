//! What the script needs beside a view's HTML. `script/data.js` has the same types.

use std::collections::BTreeMap;

use regex_grammar_generator::grammar::{Grammar, Symbol, TokenId};
use regex_grammar_generator::index::Id;
use serde::Serialize;

use super::grid::{Grid, Pool};
use super::study::Study;
use crate::graph::{Graph, Node};

const MAX_RULES_TO_COPY: usize = 200;

#[derive(Serialize)]
pub struct Data {
    textbook: bool,
    names: Vec<String>,
    end: String,
    empty: &'static str,
    rules: Vec<Rule>,
    grids: BTreeMap<String, Grid>,
    #[serde(flatten)]
    pub pool: Pool,
    graphs: BTreeMap<&'static str, Drawing>,
    pub parsing: Option<serde_json::Value>,
    /// Whether the HTML is to hold copies for a reader with no script.
    #[serde(skip)]
    has_copies: bool,
}

#[derive(Serialize)]
struct Rule {
    text: String,
    equation: usize,
    symbols: Vec<usize>,
}

#[derive(Serialize)]
struct Drawing {
    nodes: Vec<Node>,
    picture: Option<String>,
}

/// The tokens come first.
pub fn number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Token(token) => token.index(),
        Symbol::Equation(equation) => grammar.tokens.len() + equation.index(),
    }
}

impl Data {
    pub fn new(Study { sheet, choices, .. }: &Study) -> Self {
        let rules = sheet.grammar.rules.pairs().map(|(id, rule)| Rule {
            text: sheet.rule(id, None),
            equation: number(sheet.grammar, Symbol::Equation(rule.equation)),
            symbols: rule.symbols.iter().map(|&it| number(sheet.grammar, it)).collect(),
        });
        Self {
            textbook: sheet.is_textbook(),
            names: sheet.names.tokens.iter().chain(sheet.names.equations.iter()).cloned().collect(),
            end: sheet.names.tokens[TokenId::END].clone(),
            empty: sheet.empty(),
            rules: rules.collect(),
            grids: BTreeMap::new(),
            pool: Pool::default(),
            graphs: BTreeMap::new(),
            parsing: None,
            has_copies: choices.is_report && sheet.grammar.rules.len() <= MAX_RULES_TO_COPY,
        }
    }

    /// Adds a grid unless another view has, and gives the element for the script to draw it in.
    pub fn grid(&mut self, name: &str, make: impl FnOnce(&mut Pool) -> Grid) -> String {
        let grid = self.grids.entry(name.to_owned()).or_insert_with(|| make(&mut self.pool));
        let plain = self.has_copies.then(|| grid.table(&self.pool)).flatten();
        let plain = plain.map(|table| format!("<noscript>{}</noscript>", table.html()));
        format!(r#"<div data-grid="{name}">{}</div>"#, plain.unwrap_or_default())
    }

    /// The same for a graph.
    pub fn graph(&mut self, name: &'static str, make: impl FnOnce() -> Graph) -> String {
        let drawing = self.graphs.entry(name).or_insert_with(|| {
            let graph = make();
            Drawing { picture: graph.svg(), nodes: graph.nodes }
        });
        let plain = drawing.picture.as_deref().filter(|_| self.has_copies).unwrap_or_default();
        format!(r#"<div class="scroll" data-graph="{name}">{plain}</div>"#)
    }
}

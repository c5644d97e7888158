//! State graphs.

mod layout;
mod svg;

use std::fmt::Write;

use regex_grammar_generator::derive::lr::Counts;
use regex_grammar_generator::derive::machine::Machine;
use regex_grammar_generator::explain::listing::{Listing, WordKind, product};
use regex_grammar_generator::grammar::Grammar;
use regex_grammar_generator::index::Id;
use rustc_hash::FxHashMap;

use crate::lr::Tables;
use crate::options::Kind;

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
}

#[derive(serde::Serialize)]
pub struct Node {
    pub name: String,
    /// Lines that say what it stands for.
    pub details: Vec<String>,
    /// Each node that it leads to, with the labels of all the ways there.
    pub edges: Vec<(usize, Vec<String>)>,
    #[serde(skip)]
    pub has_conflict: bool,
}

impl Node {
    fn new(
        name: String,
        details: Vec<String>,
        edges: impl IntoIterator<Item = (usize, String)>,
    ) -> Self {
        let (mut places, mut joined) = (FxHashMap::default(), Vec::new());
        for (next, label) in edges {
            let place = *places.entry(next).or_insert_with(|| {
                joined.push((next, Vec::new()));
                joined.len() - 1
            });
            joined[place].1.push(label);
        }
        Self { name, details, edges: joined, has_conflict: false }
    }
}

impl Graph {
    /// The nodes are numbered as the machine's states.
    pub fn of_machine(grammar: &Grammar, machine: &Machine) -> Self {
        let nodes = machine.states.iter().map(|state| {
            let edges = machine.spelt_terms(grammar, state).into_iter().map(|(term, mut words)| {
                words.pop_if(|_| !machine.states[term.next].is_accepting());
                (term.next.index(), product(&words))
            });
            Node::new(state.name.clone(), Vec::new(), edges)
        });
        Self { nodes: nodes.collect() }
    }

    /// A term leads to the state that it ends in, or else to acceptance.
    pub fn of_listing(listing: &Listing) -> Self {
        let places: FxHashMap<_, _> = listing.0.iter().map(|line| &line.name).zip(0..).collect();
        let nodes = listing.0.iter().map(|line| {
            let edges = line.terms.iter().map(|words| match words.split_last() {
                Some((last, before)) if last.kind == WordKind::State => {
                    (places[last], product(before))
                }
                _ => (listing.0.len(), product(words)),
            });
            Node::new(line.name.text.clone(), Vec::new(), edges)
        });
        Self { nodes: nodes.chain([Node::new("end".to_owned(), Vec::new(), [])]).collect() }
    }

    /// The nodes are numbered as the LR states.
    pub fn of_lr(tables: &Tables) -> Self {
        let items = &tables.derivation.items;
        let nodes = tables.listed().map(|(id, state)| {
            let kernel = state.kernel.iter().flat_map(|&q| {
                items.rules(q).into_iter().map(move |it| tables.rule(it, Some(items[q].dot)))
            });
            let kept = state.edges.iter().filter(|(symbol, next)| {
                next.index() < tables.rows
                    && symbol.token().is_none_or(|it| tables.settled[id].shifts.contains(it))
            });
            Node::new(
                id.to_string(),
                kernel.collect(),
                kept.map(|&(symbol, next)| (next.index(), tables.names[symbol].clone())),
            )
        });
        Self { nodes: nodes.collect() }
    }

    /// The same as a course draws it: with its conflicts, and with lookaheads if they are short.
    pub fn of_lr_in_full(tables: &Tables) -> Self {
        const MAX_TOKENS: usize = 16;

        let (mut graph, grammar, items) =
            (Self::of_lr(tables), tables.grammar(), &tables.derivation.items);
        let has_lookaheads =
            matches!(tables.kind, Kind::Lalr | Kind::Lr1) && tables.tokens().len() <= MAX_TOKENS;
        let lookaheads = has_lookaheads.then(|| tables.automaton.lookaheads(grammar, items));
        for (node, (id, state)) in graph.nodes.iter_mut().zip(tables.listed()) {
            node.has_conflict = state.count_conflicts(grammar) != Counts::default();
            let Some(lookaheads) = &lookaheads else { continue };
            let sets = state.kernel.iter().zip(&lookaheads[id]);
            let sets = sets.flat_map(|(&q, set)| std::iter::repeat_n(set, items.rules(q).len()));
            for (line, set) in node.details.iter_mut().zip(sets).filter(|(_, set)| !set.is_empty())
            {
                let _ = write!(line, "  [{}]", tables.spell(set));
            }
        }
        graph
    }

    pub fn dot(&self) -> String {
        // Graphviz reads escapes and entities even inside quotes.
        let lines = |lines: &[String]| -> String {
            lines
                .iter()
                .map(|line| {
                    line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;") + "\\l"
                })
                .collect()
        };
        let mut dot = "digraph states {\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];\n".to_owned();
        for (index, node) in self.nodes.iter().enumerate() {
            let _ = writeln!(
                dot,
                "  n{index} [label=\"{}{}\"];",
                lines(std::slice::from_ref(&node.name)),
                lines(&node.details)
            );
            for (next, labels) in &node.edges {
                let _ = writeln!(dot, "  n{index} -> n{next} [label=\"{}\"];", lines(labels));
            }
        }
        dot + "}\n"
    }
}

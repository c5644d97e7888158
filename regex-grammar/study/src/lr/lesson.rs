//! The construction, step by step.

use regex_grammar_generator::derive::lr::{Counts, LrId};
use regex_grammar_generator::derive::machine::Machine;
use regex_grammar_generator::grammar::token_set::TokenSet;
use regex_grammar_generator::grammar::{Symbol, TokenId};

use super::Tables;
use crate::document::{Block, Document, Table, count};
use crate::options::Kind;
use crate::{cells, derive};

/// With more rules than this, a state names the equations that it predicts and not their rules.
const MAX_RULES_IN_FULL: usize = 60;
/// With more cells than this, ACTION and GOTO are lists and not grids.
pub const MAX_GRID: usize = 200_000;

impl Tables<'_> {
    pub fn document(&self) -> Document {
        let mut document = Document::default();
        self.rules(&mut document);
        self.sets(&mut document);
        self.states(&mut document);
        document.add(Block::Heading("ACTION and GOTO".to_owned()));
        document.say(self.legend());
        match self.grid() {
            Some(grid) => document.add(Block::Table(grid)),
            None => document.list(
                ["state", "moves"],
                self.automaton.states.ids().map(|id| [id.to_string(), self.row_as_list(id)]),
            ),
        }
        self.conflicts(&mut document);
        self.way_back(&mut document, &self.derivation.machine(&self.automaton));
        document
    }

    pub fn legend(&self) -> &'static str {
        "`sN` reads the token and goes to state N, and `rN` ends rule N. Then the column of its equation, in the state that is uncovered, says where to go."
    }

    fn spell(&self, tokens: &TokenSet) -> String {
        let declared = tokens.iter().filter(|&token| token != TokenId::END);
        let words = declared.chain(tokens.contains(TokenId::END).then_some(TokenId::END));
        words.map(|token| self.names.tokens[token].as_str()).collect::<Vec<_>>().join(" ")
    }

    pub fn rules(&self, document: &mut Document) {
        document.add(Block::Heading("Rules".to_owned()));
        let useful =
            self.grammar().rules.ids().filter(|&rule| self.derivation.analysis.useful[rule]);
        document.list(["", "rule"], useful.map(|rule| [rule.to_string(), self.rule(rule, None)]));
    }

    pub fn sets(&self, document: &mut Document) {
        let analysis = &self.derivation.analysis;
        let follow = analysis.follow(self.grammar());
        document.add(Block::Heading("Nullable, FIRST and FOLLOW".to_owned()));
        document.say("An equation is nullable if it derives the empty word. FIRST holds the tokens that it can begin with, and FOLLOW those that can come after it anywhere.");
        let rows = self.equations().into_iter().map(|id| {
            let nullable = if analysis.is_nullable(Symbol::Equation(id)) { "yes" } else { "no" };
            [
                self.names.equations[id].clone(),
                nullable.to_owned(),
                self.spell(&analysis.first[id]),
                self.spell(&follow[id]),
            ]
        });
        document.list(["", "nullable", "FIRST", "FOLLOW"], rows);
    }

    pub fn states(&self, document: &mut Document) {
        let (grammar, items) = (self.grammar(), &self.derivation.items);
        document.add(Block::Heading(format!("{} states", self.kind.title())));
        document.say("Each Q state is an item: the rules that share a prefix, with a dot after it. A state is the set of Q states that one input can reach. Those marked `+` are added because a dot stands before their equation.");
        document.say(match self.kind {
            Kind::Lr0 => "LR(0) has no lookaheads: a finished rule ends whatever comes next.",
            Kind::Slr => "In SLR, a finished rule ends if the next token is in its equation's FOLLOW.",
            Kind::Lalr => "A lookahead is a token that can follow an item's equation there. LALR joins them over all the ways into a state.",
            Kind::Lr1 => "A lookahead is a token that can follow an item's equation there. Canonical LR(1) repeats a state for each set of them.",
        });
        let lookaheads = matches!(self.kind, Kind::Lalr | Kind::Lr1)
            .then(|| self.automaton.lookaheads(grammar, items));
        let is_small = grammar.rules.len() <= MAX_RULES_IN_FULL;
        for (id, state) in self.automaton.states.pairs() {
            document.add(Block::Subheading(format!("State {id}")));
            let mut rows = Vec::new();
            for (place, q) in state.closure(items).enumerate() {
                let (item, is_kernel) = (&items[q], place < state.kernel.len());
                let name = format!("{}Q{}", if is_kernel { "" } else { "+ " }, item.number);
                if !is_small && !is_kernel && item.finishes.is_empty() {
                    rows.push([
                        name,
                        format!("{} = . ...", self.names.equations[item.equation]),
                        String::new(),
                        String::new(),
                    ]);
                    continue;
                }
                let rules =
                    if is_small || is_kernel { items.rules(q) } else { item.finishes.clone() };
                for (index, rule) in rules.into_iter().enumerate() {
                    let next = grammar.rules[rule]
                        .symbols
                        .get(item.dot)
                        .and_then(|&symbol| state.after(symbol));
                    let ending = state.reductions.iter().find(|it| it.item == q && it.rule == rule);
                    let tokens = match (&lookaheads, ending) {
                        (Some(all), _) if is_small && index == 0 || ending.is_some() => {
                            self.spell(&all[id][place])
                        }
                        (None, Some(ending)) if self.kind == Kind::Slr => self.spell(&ending.on),
                        _ => String::new(),
                    };
                    let then = next.map_or_else(
                        || {
                            if self.accepts(id) {
                                "accept".to_owned()
                            } else {
                                format!("reduce {rule}")
                            }
                        },
                        |it| format!("to {it}"),
                    );
                    rows.push([
                        if index == 0 { name.clone() } else { String::new() },
                        self.rule(rule, Some(item.dot)),
                        then,
                        tokens,
                    ]);
                }
            }
            document.list(
                ["", "item", "then", if self.kind == Kind::Lr0 { "" } else { "lookaheads" }],
                rows,
            );
        }
    }

    fn cell(&self, id: LrId, token: TokenId) -> String {
        self.moves(id, token).map(|it| it.to_string()).collect::<Vec<_>>().join("/")
    }

    /// ACTION, then GOTO; `None` if that would be too large to read.
    pub fn grid(&self) -> Option<Table> {
        let (tokens, equations) = (self.tokens(), self.equations());
        if self.automaton.states.len() * (tokens.len() + equations.len()) > MAX_GRID {
            return None;
        }
        let symbols = tokens
            .iter()
            .map(|&it| Symbol::Token(it))
            .chain(equations.iter().map(|&it| Symbol::Equation(it)));
        let header = ["state".to_owned()]
            .into_iter()
            .chain(symbols.clone().map(|symbol| self.names[symbol].clone()))
            .collect();
        let rows = self.automaton.states.pairs().map(|(id, state)| {
            let cells = symbols.clone().map(|symbol| match symbol {
                Symbol::Token(token) => self.cell(id, token),
                Symbol::Equation(_) => {
                    state.after(symbol).map(|next| next.to_string()).unwrap_or_default()
                }
            });
            [id.to_string()].into_iter().chain(cells).collect()
        });
        Some(Table { header, rows: rows.collect(), is_grid: true })
    }

    fn row_as_list(&self, id: LrId) -> String {
        use std::fmt::Write;

        let (state, settled, mut row) =
            (&self.automaton.states[id], &self.settled[id], String::new());
        for &(symbol, next) in &state.edges {
            match symbol {
                Symbol::Token(token) if !settled.shifts.contains(token) => {}
                Symbol::Token(_) => _ = write!(row, "{} s{next}, ", self.names[symbol]),
                Symbol::Equation(_) => _ = write!(row, "{} {next}, ", self.names[symbol]),
            }
        }
        for (reduction, on) in
            state.reductions.iter().zip(&settled.reductions).filter(|(_, on)| !on.is_empty())
        {
            let _ = write!(row, "{} r{}, ", self.spell(on), reduction.rule);
        }
        if self.accepts(id) {
            "acc".to_owned()
        } else {
            row.trim_end_matches([',', ' ']).to_owned()
        }
    }

    pub fn conflicts(&self, document: &mut Document) {
        let Counts { shift_reduce, reduce_reduce } = self.count_conflicts();
        document.add(Block::Heading("Conflicts".to_owned()));
        document.say(format!("Precedence leaves {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts."));
        let mut rows = Vec::new();
        for (id, state) in self.automaton.states.pairs() {
            for token in state.contested(self.grammar()).iter() {
                let Some(why) = cells::why(self.scene(), id, token) else { continue };
                let cell = Some(self.cell(id, token)).filter(|cell| !cell.is_empty());
                let sentence = why.sentence(cell.as_deref().unwrap_or("error"));
                rows.push([
                    id.to_string(),
                    self.names.tokens[token].clone(),
                    why.context,
                    sentence,
                ]);
            }
        }
        document.list(["state", "next", "context", "action"], rows);
    }

    pub fn way_back(&self, document: &mut Document, machine: &Machine) {
        document.add(Block::Heading("The way back".to_owned()));
        document.say("An LR parser pushes every state, but a reduction only ever comes back to one where a term began. Those states are the Q machine's stack symbols, and the states after their equations are the rows of its tables.");
        let mut rows = machine.symbols.map(|_| Vec::new());
        for (id, symbol) in machine.symbols.pairs() {
            let gotos = self.automaton.states[symbol.origin]
                .edges
                .iter()
                .filter(|(symbol, _)| symbol.equation().is_some());
            rows[id] = gotos.map(|(_, next)| next.to_string()).collect();
        }
        let rows = machine.symbols.pairs().map(|(id, symbol)| {
            [
                id.to_string(),
                symbol.origin.to_string(),
                cells::context(self.scene(), symbol.origin),
                rows[id].join(" "),
            ]
        });
        document.list(["symbol", "LR state", "pushed at", "its rows are LR states"], rows);

        let entries: usize = self
            .automaton
            .states
            .iter()
            .zip(self.settled.iter())
            .map(|(state, settled)| {
                state.predicted.len()
                    + settled.shifts.len()
                    + settled.reductions.iter().map(TokenSet::len).sum::<usize>()
            })
            .sum();
        let running = machine.states.iter().filter(|state| !state.is_accepting());
        let terms: usize = running.map(|state| state.terms().len()).sum();
        document.say(format!(
            "The {} table has {} and {entries} entries. The Q machine has {}, and {} in all.",
            self.kind.title(),
            count(self.automaton.states.len(), "state"),
            derive::size(machine),
            count(terms, "term"),
        ));
    }
}

//! The construction, step by step.

use regex_grammar_generator::derive::lr::{Counts, LrId};
use regex_grammar_generator::derive::machine::Machine;
use regex_grammar_generator::grammar::token_set::TokenSet;
use regex_grammar_generator::grammar::{EquationKind, Symbol, TokenId};

use super::Tables;
use super::textbook::{Dotted, dotted_rules};
use crate::ambiguity::{self, Ambiguity};
use crate::document::{Block, Document, MAX_GRID, Table, count};
use crate::options::Kind;
use crate::{cells, derive};

/// With more rules than this, a state names the equations that it predicts and not their rules.
const MAX_RULES_IN_FULL: usize = 60;
/// The bytes of items after which no more states are listed.
const MAX_LISTING: usize = 50_000_000;

impl Tables<'_> {
    pub fn document(&self, ambiguity: &Ambiguity) -> Document {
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
                self.listed().map(|(id, _)| [id.to_string(), self.row_as_list(id)]),
            ),
        }
        self.conflicts(&mut document);
        ambiguity::show(ambiguity, self, &mut document);
        self.way_back(&mut document, &self.derivation.machine(&self.automaton));
        document
    }

    pub fn legend(&self) -> &'static str {
        "`sN` reads the token and goes to state N, and `rN` ends rule N. Then the column of its equation, in the state that is uncovered, says where to go."
    }

    pub fn states(&self, document: &mut Document) {
        let (grammar, items) = (self.grammar(), &self.derivation.items);
        document.add(Block::Heading(format!("{} states", self.kind.title())));
        document.say(if self.is_textbook() {
            "A state is a set of items: rules with a dot after what has been read. Those marked `+` are added by the closure, because a dot stands before their nonterminal."
        } else {
            "Each Q state is an item: the rules that share a prefix, with a dot after it. A state is the set of Q states that one input can reach. Those marked `+` are added because a dot stands before their equation."
        });
        document.say(match self.kind {
            Kind::Lr0 => "LR(0) has no lookaheads: a finished rule ends whatever comes next.",
            Kind::Slr => "In SLR, a finished rule ends if the next token is in its equation's FOLLOW.",
            Kind::Lalr => "A lookahead is a token that can follow an item's equation there. LALR joins them over all the ways into a state.",
            Kind::Lr1 => "A lookahead is a token that can follow an item's equation there. Canonical LR(1) repeats a state for each set of them.",
        });
        let lookaheads = matches!(self.kind, Kind::Lalr | Kind::Lr1)
            .then(|| self.automaton.lookaheads(grammar, items));
        let mut size = 0;
        for (id, _) in self.listed() {
            if size > MAX_LISTING {
                document.say(format!(
                    "The listing has reached {} MB, and stops before state {id}. `--json` gives every state.",
                    MAX_LISTING / 1_000_000
                ));
                break;
            }
            let lookaheads = lookaheads.as_ref().map(|all| &all[id][..]);
            let (title, rows) = if self.is_textbook() {
                (format!("I{id}"), self.item_set(id, lookaheads))
            } else {
                (format!("State {id}"), self.q_states(id, lookaheads))
            };
            size += rows.iter().flatten().map(String::len).sum::<usize>();
            document.add(Block::Subheading(title));
            document.list(
                ["", "item", "then", if self.kind == Kind::Lr0 { "" } else { "lookaheads" }],
                rows,
            );
        }
    }

    /// A state as the Q states of its closure, with `lookaheads` for each.
    fn q_states(&self, id: LrId, lookaheads: Option<&[TokenSet]>) -> Vec<[String; 4]> {
        let (grammar, items) = (self.grammar(), &self.derivation.items);
        let state = &self.automaton.states[id];
        let is_small = grammar.rules.len() <= MAX_RULES_IN_FULL;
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
            let rules = if is_small || is_kernel { items.rules(q) } else { item.finishes.clone() };
            for (index, rule) in rules.into_iter().enumerate() {
                let next = grammar.rules[rule]
                    .symbols
                    .get(item.dot)
                    .and_then(|&symbol| state.after(symbol));
                let ending = state.reductions.iter().find(|it| it.item == q && it.rule == rule);
                let tokens = match (lookaheads, ending) {
                    (Some(all), _) if is_small && index == 0 || ending.is_some() => {
                        self.spell(&all[place])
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
        rows
    }

    /// A state as a textbook lists it, with `lookaheads` for each Q state of its closure.
    fn item_set(&self, id: LrId, lookaheads: Option<&[TokenSet]>) -> Vec<[String; 4]> {
        let (grammar, state) = (self.grammar(), &self.automaton.states[id]);
        let is_small = grammar.rules.len() <= MAX_RULES_IN_FULL;
        let mut named = None;
        let all = dotted_rules(grammar, &self.derivation.items, state);
        let rows = all.into_iter().filter_map(|Dotted { rule, dot, place }| {
            let mark = if place < state.kernel.len() { "" } else { "+" }.to_owned();
            let next = self.symbols(rule).get(dot).and_then(|&symbol| state.after(symbol));
            if !is_small && !mark.is_empty() && next.is_some() {
                let name = &self.names.equations[grammar.rules[rule].equation];
                let row = [mark, format!("{name} → · ..."), String::new(), String::new()];
                return (named.replace(place) != Some(place)).then_some(row);
            }
            let is_augmented = grammar.kind_of(rule) == EquationKind::Accept;
            let then = match next {
                Some(next) => format!("to {next}"),
                None if is_augmented => "accept".to_owned(),
                None => format!("reduce {rule}"),
            };
            let ending = state.reductions.iter().find(|it| it.rule == rule && next.is_none());
            let tokens = match (lookaheads, ending) {
                (Some(_), _) if is_augmented => self.names.tokens[TokenId::END].clone(),
                (Some(all), _) => self.spell(&all[place]),
                (None, Some(ending)) if self.kind == Kind::Slr => self.spell(&ending.on),
                _ => String::new(),
            };
            Some([mark, self.rule(rule, Some(dot)), then, tokens])
        });
        rows.collect()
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
        let rows = self.listed().map(|(id, state)| {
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
                Symbol::Token(token) => {
                    _ = write!(
                        row,
                        "{} {}, ",
                        self.names[symbol],
                        self.cell(id, token).split('/').next().unwrap_or_default()
                    )
                }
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
        let is_unranked = self.is_textbook() && self.grammar().levels.is_empty();
        let subject = if is_unranked { "The table has" } else { "Precedence leaves" };
        document.say(format!(
            "{subject} {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts."
        ));
        let mut rows = Vec::new();
        for (id, state) in self.automaton.states.pairs() {
            for token in state.contested(self.grammar()).iter() {
                let Some(why) = cells::why(self.scene(), id, token) else { continue };
                let cell = Some(self.cell(id, token)).filter(|cell| !cell.is_empty());
                let action = cell.as_deref().unwrap_or("error");
                let sentence =
                    if is_unranked { self.rivals(id, token) } else { why.sentence(action) };
                let context = if is_unranked { action.to_owned() } else { why.context };
                rows.push([id.to_string(), self.names.tokens[token].clone(), context, sentence]);
            }
        }
        let [third, fourth] = if is_unranked { ["cell", "items"] } else { ["context", "action"] };
        document.list(["state", "next", third, fourth], rows);
    }

    /// The items that have a move on `token`.
    pub fn rivals(&self, id: LrId, token: TokenId) -> String {
        let (grammar, state) = (self.grammar(), &self.automaton.states[id]);
        let all = dotted_rules(grammar, &self.derivation.items, state).into_iter();
        let reads =
            |it: &Dotted| grammar.rules[it.rule].symbols.get(it.dot) == Some(&Symbol::Token(token));
        let reading = all.filter(reads).take(1).map(|it| self.rule(it.rule, Some(it.dot)));
        let ended = |rule| self.rule(rule, Some(self.symbols(rule).len()));
        let ending = state.reductions_on(token).into_iter().map(ended);
        reading.chain(ending).collect::<Vec<_>>().join("   or   ")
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
                cells::pushed_at(self.scene(), symbol.origin),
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
            count(self.rows, "state"),
            derive::size(machine),
            count(terms, "term"),
        ));
    }
}

//! `derive`: each stage, with the rule that it applied.

mod compact;
mod focus;

use regex_grammar_generator::derive::machine::{Machine, Purpose, State};
use regex_grammar_generator::derive::{Derivation, Machines};
use regex_grammar_generator::explain::conflict::Scene;
use regex_grammar_generator::explain::listing::Listing;

use crate::cells::{self, ActionTable};
use crate::document::{Block, Document, count};
use crate::source::Source;
pub use focus::Focus;

/// A table of more cells than this is drawn compactly.
const MAX_IN_FULL: usize = 20;

/// A stage of the derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Stage {
    /// The equations, multiplied out
    Grammar,
    /// Equations that are linear in Q states
    Linear,
    /// Pushes and pops in place of recursion
    Stack,
    /// Left recursion without a stack symbol
    Left,
    /// Terms that begin alike, merged
    Merge,
    /// Steps that read nothing, folded away
    Lambda,
    /// The action tables
    Table,
}

impl Stage {
    pub(crate) const ALL: [Self; 7] = [
        Self::Grammar,
        Self::Linear,
        Self::Stack,
        Self::Left,
        Self::Merge,
        Self::Lambda,
        Self::Table,
    ];

    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub(crate) fn rule(self) -> &'static str {
        match self {
            Self::Grammar => {
                "Groups and options are multiplied out. A list is an equation of its own, and `yN` is an action."
            }
            Self::Linear => {
                "Each right side becomes equations that are linear in Q states. A state is what is left of a right side after some prefix, so terms with a common prefix share it."
            }
            Self::Stack => {
                "Each use of an equation becomes a push `pN`, and the equation's end a sum of pops `qN`. A pop can be taken only if its symbol is on top."
            }
            Self::Left => {
                "Left recursion loses its stack symbol: it could be pushed any number of times before a token is read, so it can always be popped."
            }
            Self::Merge => {
                "Q states that the same input reaches become one state, and pushes that could be made at the same point become one symbol. `[N]` looks at the top without popping it, and `q*` pops whatever is there."
            }
            Self::Lambda => {
                "A state that reads no input is folded into the terms that lead to it, and equal states merge."
            }
            Self::Table => {
                "Each state that must choose gets an action table: the top of the stack against the next token. Where a term could end and a token could be read, precedence decides."
            }
        }
    }

    /// The machine of this stage, if it has got that far.
    pub(crate) fn machine(self, machines: &Machines) -> Option<&Machine> {
        match self {
            Self::Merge => Some(&machines.merge),
            Self::Lambda => Some(&machines.lambda),
            Self::Table => Some(&machines.table),
            _ => None,
        }
    }

    pub(crate) fn listing(self, derivation: &Derivation, machines: &Machines) -> Listing {
        let grammar = &derivation.grammar;
        match self {
            Self::Grammar => Listing::of_grammar(grammar),
            Self::Linear => derivation.linear.listing(grammar),
            Self::Stack => derivation.stack.listing(grammar),
            Self::Left => derivation.left.listing(grammar),
            Self::Merge => machines.merge.listing(grammar),
            Self::Lambda => machines.lambda.listing(grammar),
            Self::Table => machines.table.listing(grammar),
        }
    }
}

/// The states that the paper would count: not the ways in and out.
pub fn is_counted(state: &State) -> bool {
    !matches!(state.purpose, Purpose::Start(_) | Purpose::Accept(_))
}

pub fn size(machine: &Machine) -> String {
    let states = machine.states.iter().filter(|state| is_counted(state)).count();
    format!("{} and {}", count(states, "state"), count(machine.symbols.len(), "stack symbol"))
}

/// A derivation, and how much of it to show.
pub struct View<'a> {
    pub source: &'a Source,
    pub derivation: &'a Derivation,
    pub scene: Scene<'a>,
    pub machines: &'a Machines,
    pub stage: Option<Stage>,
    pub focus: Option<Focus>,
}

impl View<'_> {
    pub fn document(&self) -> Document {
        let mut document = Document::default();
        if self.stage.is_none() {
            self.summary(&mut document);
        }
        for stage in Stage::ALL.into_iter().filter(|&it| self.stage.is_none_or(|only| only == it)) {
            // One equation's tables are to fit on a screen.
            if self.stage == Some(Stage::Table) && self.focus.is_some() {
                self.tables(&mut document);
                break;
            }
            document.add(Block::Heading(stage.name()));
            document.say(stage.rule());
            document.add(Block::Equations(self.listing(stage)));
            match stage {
                Stage::Grammar => {
                    let is_shown = |name: &String| {
                        self.focus.as_ref().is_none_or(|it| it.actions.contains(name))
                    };
                    document.list(
                        ["action", "code"],
                        codes(self.source, self.scene).filter(|it| is_shown(&it[0])),
                    );
                }
                Stage::Table => {
                    if self.focus.is_none() {
                        symbols(&mut document, self.scene, &self.machines.table);
                    }
                    self.tables(&mut document);
                }
                _ => {}
            }
        }
        document
    }

    fn listing(&self, stage: Stage) -> Listing {
        let mut listing = stage.listing(self.derivation, self.machines);
        self.focus.iter().for_each(|focus| focus.narrow(&mut listing));
        listing
    }

    fn action_tables(&self) -> impl Iterator<Item = (&State, ActionTable)> {
        let machine = &self.machines.table;
        let states = machine
            .states
            .iter()
            .filter(|&state| self.focus.as_ref().is_none_or(|it| it.has(state)));
        states.filter_map(|state| Some((state, ActionTable::new(self.scene, machine, state)?)))
    }

    fn summary(&self, document: &mut Document) {
        let tables: Vec<_> = self.action_tables().collect();
        let whose = if self.focus.is_some() { "The equation" } else { "It" };
        let mut summary = format!(
            "The machine has {}. {whose} has {}",
            size(&self.machines.table),
            count(tables.len(), "action table")
        );
        if let Some((state, table)) =
            tables.iter().max_by_key(|(_, it)| it.cells.len() * it.columns.len())
        {
            let which = if tables.len() > 1 { ", of which the largest is" } else { ":" };
            summary +=
                &format!("{which} {}, {} x {}", state.name, table.cells.len(), table.columns.len());
            if let Purpose::Return(equation) = state.purpose {
                let name = &self.scene.grammar.equations[equation].name;
                summary += &format!(", at the end of `{name}`");
            }
        }
        document.add(Block::Heading("summary".to_owned()));
        document.say(summary + ". `--stage` and `--equation` each show a part of what follows.");
        let sizes = Stage::ALL.map(|stage| {
            let lines = self.listing(stage).0;
            let terms: usize = lines.iter().map(|line| line.terms.len()).sum();
            [stage.name(), lines.len().to_string(), terms.to_string()]
        });
        document.list(["stage", "equations", "terms"], sizes);
    }

    fn tables(&self, document: &mut Document) {
        let is_brief = self.focus.is_some() && self.stage.is_some();
        let mut tables: Vec<_> = self.action_tables().collect();
        let total = tables.len();
        if is_brief && tables.iter().any(|(state, _)| state.rows.len() > 1) {
            tables.retain(|(state, _)| state.rows.len() > 1);
        }
        for (state, table) in &tables {
            let (height, width) = (table.cells.len(), table.columns.len());
            document.add(Block::Subheading(format!("{}: {height} x {width}", state.name)));
            let (grid, is_large) =
                (table.grid(self.scene.grammar, state), height * width > MAX_IN_FULL);
            let mut reasons = Vec::new();
            for (row, cells) in grid.rows.iter().zip(&table.cells) {
                for (cell, token) in cells.iter().zip(&grid.header[1..]) {
                    reasons.push([
                        row[0].clone(),
                        token.clone(),
                        cell.why.context.clone(),
                        cell.sentence(),
                    ]);
                }
            }
            if is_large {
                compact::show(self.scene, state, table, document);
            } else {
                document.add(Block::Table(grid));
            }
            if !is_large || self.focus.is_some() && !is_brief {
                document.list(["top", "next", "context", "action"], reasons);
            }
        }
        if total == 0 && is_brief {
            document.say("No state of this equation has a choice that needs a table.");
        } else if total > tables.len() {
            document.say(
                "Without `--stage` come the tables of one row too, and the reason for each cell.",
            );
        }
    }
}

pub fn actions(document: &mut Document, source: &Source, scene: Scene) {
    document.list(["action", "code"], codes(source, scene));
}

/// The code of each action, unless it is only its own name, as in the paper.
fn codes(source: &Source, scene: Scene) -> impl Iterator<Item = [String; 2]> {
    const MAX_LENGTH: usize = 80;

    scene.grammar.actions.pairs().filter_map(move |(id, &site)| {
        let (name, mut code) =
            (format!("y{id}"), source.at(site).split_whitespace().collect::<Vec<_>>().join(" "));
        if code.len() > MAX_LENGTH {
            code = format!("{} ...", &code[..code.floor_char_boundary(MAX_LENGTH)]);
        }
        (code.trim_matches(['{', '}', ' ']) != name).then_some([name, code])
    })
}

pub fn symbols(document: &mut Document, scene: Scene, machine: &Machine) {
    document.say(format!("The machine has {}.", size(machine)));
    let symbols = machine
        .symbols
        .pairs()
        .map(|(id, symbol)| [id.to_string(), cells::pushed_at(scene, symbol.origin)]);
    document.list(["symbol", "pushed at"], symbols);
}

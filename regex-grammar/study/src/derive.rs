//! `derive`: each stage, with the rule that it applied.

use regex_grammar_generator::derive::machine::{Machine, Purpose, State};
use regex_grammar_generator::derive::{Derivation, Machines};
use regex_grammar_generator::explain::conflict::Scene;
use regex_grammar_generator::explain::listing::Listing;

use crate::cells::{self, ActionTable};
use crate::document::{Block, Document, count};
use crate::source::Source;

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

pub fn document(
    source: &Source,
    derivation: &Derivation,
    scene: Scene,
    machines: &Machines,
    only: Option<Stage>,
) -> Document {
    let mut document = Document::default();
    for &stage in Stage::ALL.iter().filter(|&&stage| only.is_none_or(|only| only == stage)) {
        document.add(Block::Heading(stage.name()));
        document.say(stage.rule());
        document.add(Block::Equations(stage.listing(derivation, machines)));
        match stage {
            Stage::Grammar => actions(&mut document, source, scene),
            Stage::Table => tables(&mut document, scene, &machines.table),
            _ => {}
        }
    }
    document
}

/// The code of each action, unless it is only its own name, as in the paper.
pub fn actions(document: &mut Document, source: &Source, scene: Scene) {
    const MAX_LENGTH: usize = 80;

    let actions = scene.grammar.actions.pairs().filter_map(|(id, &site)| {
        let (name, mut code) =
            (format!("y{id}"), source.at(site).split_whitespace().collect::<Vec<_>>().join(" "));
        if code.len() > MAX_LENGTH {
            code = format!("{} ...", &code[..code.floor_char_boundary(MAX_LENGTH)]);
        }
        (code.trim_matches(['{', '}', ' ']) != name).then_some([name, code])
    });
    document.list(["action", "code"], actions);
}

fn tables(document: &mut Document, scene: Scene, machine: &Machine) {
    symbols(document, scene, machine);
    for state in machine.states.iter() {
        let Some(table) = ActionTable::new(scene, machine, state) else { continue };
        let grid = table.grid(scene.grammar, state);
        document.add(Block::Subheading(format!(
            "{}: {} x {}",
            state.name,
            grid.rows.len(),
            table.columns.len()
        )));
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
        document.add(Block::Table(grid));
        document.list(["top", "next", "context", "action"], reasons);
    }
}

pub fn symbols(document: &mut Document, scene: Scene, machine: &Machine) {
    document.say(format!("The machine has {}.", size(machine)));
    let symbols = machine
        .symbols
        .pairs()
        .map(|(id, symbol)| [id.to_string(), cells::pushed_at(scene, symbol.origin)]);
    document.list(["symbol", "pushed at"], symbols);
}

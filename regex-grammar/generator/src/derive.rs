//! The paper's steps, a file each, and their order.

pub mod lambda;
pub mod left;
pub mod linear;
pub mod lr;
pub mod machine;
pub mod merge;
pub mod precedence;
pub mod stack;
pub mod system;
pub mod table;

use crate::grammar::Grammar;
use crate::grammar::analysis::Analysis;
use lr::{Automaton, Items, Kind, TooManyStates};
use machine::Machine;
use system::System;
use {lambda::lambda, left::left, linear::linear, merge::merge, stack::stack, table::table};

/// A grammar, taken as far as its Q states. All else is derived from these on demand.
pub struct Derivation {
    pub grammar: Grammar,
    pub analysis: Analysis,
    pub linear: System,
    pub stack: System,
    pub left: System,
    pub items: Items,
}

/// The stages that follow the subset construction.
pub struct Machines {
    pub merge: Machine,
    pub lambda: Machine,
    pub table: Machine,
}

impl Derivation {
    /// Every entry point of `grammar` must derive something.
    pub fn new(grammar: Grammar, analysis: Analysis) -> Self {
        let linear = linear(&grammar, &analysis);
        let stack = stack(&grammar, &linear);
        let left = left(&stack);
        let items = Items::new(&grammar, &analysis, &left);
        Self { grammar, analysis, linear, stack, left, items }
    }

    pub fn automaton(&self, kind: Kind) -> Result<Automaton, TooManyStates> {
        Automaton::lr0(&self.grammar, &self.items)?.refine(
            &self.grammar,
            &self.analysis,
            &self.items,
            kind,
        )
    }

    /// The machine that is compiled.
    pub fn machine(&self, automaton: &Automaton) -> Machine {
        table(&self.grammar, automaton, lambda(merge(&self.grammar, &self.items, automaton)))
    }

    /// The same, with the stages on the way.
    pub fn machines(&self, automaton: &Automaton) -> Machines {
        let merge = merge(&self.grammar, &self.items, automaton);
        let lambda = lambda(merge.clone());
        let table = table(&self.grammar, automaton, lambda.clone());
        Machines { merge, lambda, table }
    }
}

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

use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Preference, cycles};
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

    /// The kind of automaton that parsers are made from.
    pub fn parser_kind(&self) -> Kind {
        if self.grammar.prefers(Preference::Lalr) { Kind::Lalr } else { Kind::Split }
    }

    /// The machine that is compiled.
    pub fn machine(&self, automaton: &Automaton) -> Machine {
        self.last_stage(automaton, lambda(merge(&self.grammar, &self.items, automaton)))
    }

    /// The same, with the stages on the way.
    pub fn machines(&self, automaton: &Automaton) -> Machines {
        let merge = merge(&self.grammar, &self.items, automaton);
        let lambda = lambda(merge.clone());
        let table = self.last_stage(automaton, lambda.clone());
        Machines { merge, lambda, table }
    }

    fn last_stage(&self, automaton: &Automaton, lambda: Machine) -> Machine {
        let mut machine = table(&self.grammar, automaton, lambda);
        // A machine with conflicts is only studied, and then its going round is worth seeing.
        if cycles::may_go_round(&self.grammar, &self.analysis)
            && !automaton.has_conflict(&self.grammar)
        {
            machine.cut_endless_runs(&self.grammar);
        }
        machine
    }
}

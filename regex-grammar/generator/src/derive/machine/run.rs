//! Runs a machine a term at a time, without values, to show or test what generated code does.

use super::{Machine, StackSymbolId, StateId, Step, Term};
use crate::grammar::TokenId;

#[derive(Clone)]
pub struct Run<'a> {
    machine: &'a Machine,
    pub state: StateId,
    pub stack: Vec<StackSymbolId>,
}

impl<'a> Run<'a> {
    pub fn new(machine: &'a Machine, entry: usize) -> Self {
        Self { machine, state: machine.starts[entry], stack: Vec::new() }
    }

    pub fn has_accepted(&self) -> bool {
        self.machine.states[self.state].is_accepting()
    }

    /// Takes the term for `token`, if there is one.
    pub fn step(&mut self, token: TokenId) -> Option<&'a Term> {
        let term =
            self.machine.states[self.state].row(self.stack.last().copied())?.moves.on(token)?;
        for &step in &term.steps {
            match step {
                Step::Shift(_) => {}
                Step::Push(symbol) => self.stack.push(symbol),
                Step::Reduce { pops, .. } => self.stack.truncate(self.stack.len() - pops),
            }
        }
        self.state = term.next;
        Some(term)
    }
}

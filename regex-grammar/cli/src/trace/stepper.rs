//! The Q machine and an LR table, each run a move at a time.

use regex_grammar_generator::derive::lr::LrId;
use regex_grammar_generator::derive::machine::{Machine, Run};
use regex_grammar_generator::explain::listing::product;
use regex_grammar_generator::grammar::{Grammar, Symbol, TokenId};

use crate::lr::{Move, Tables};

/// A parser that can be watched.
pub trait Stepper: Clone {
    fn state(&self) -> String;
    /// The top of the stack, topmost first.
    fn stack(&self) -> impl Iterator<Item = String>;
    /// Makes the move for `token`, and says what it was.
    fn step(&mut self, token: TokenId) -> Option<(String, Progress)>;
}

#[derive(PartialEq)]
pub enum Progress {
    Stayed,
    Read,
    Accepted,
}

#[derive(Clone)]
pub struct MachineStepper<'a> {
    pub grammar: &'a Grammar,
    pub machine: &'a Machine,
    pub run: Run<'a>,
}

impl Stepper for MachineStepper<'_> {
    fn state(&self) -> String {
        self.machine.states[self.run.state].name.clone()
    }

    fn stack(&self) -> impl Iterator<Item = String> {
        self.run.stack.iter().rev().map(ToString::to_string)
    }

    fn step(&mut self, token: TokenId) -> Option<(String, Progress)> {
        let top = self.run.stack.last().copied();
        let term = self.run.step(token)?;
        let words = product(&self.machine.words(
            self.grammar,
            term,
            top.filter(|_| self.machine.pops_first(term)).as_slice(),
        ));
        Some(match (self.run.has_accepted(), term.consumes()) {
            (true, _) => (format!("{words}, accept"), Progress::Accepted),
            (false, true) => (words, Progress::Read),
            (false, false) => (words, Progress::Stayed),
        })
    }
}

#[derive(Clone)]
pub struct TableStepper<'a> {
    pub tables: &'a Tables<'a>,
    pub stack: Vec<LrId>,
}

impl Stepper for TableStepper<'_> {
    fn state(&self) -> String {
        self.stack[self.stack.len() - 1].to_string()
    }

    fn stack(&self) -> impl Iterator<Item = String> {
        let Tables { automaton, derivation, names, .. } = self.tables;
        self.stack.iter().rev().map(move |&state| {
            match derivation.items[automaton.states[state].kernel[0]].parent {
                Some((_, symbol)) => format!("{} {state}", names[symbol]),
                None => state.to_string(),
            }
        })
    }

    fn step(&mut self, token: TokenId) -> Option<(String, Progress)> {
        let mut moves = self.tables.moves(*self.stack.last()?, token);
        let (first, remark) =
            (moves.next()?, if moves.next().is_some() { " (one of a conflict)" } else { "" });
        Some(match first {
            Move::Accept => ("accept".to_owned(), Progress::Accepted),
            Move::Shift(next) => {
                self.stack.push(next);
                (format!("shift {next}{remark}"), Progress::Read)
            }
            Move::Reduce(id) => {
                let rule = &self.tables.grammar().rules[id];
                self.stack.truncate(self.stack.len() - rule.symbols.len());
                let next = self.tables.automaton.states[*self.stack.last()?]
                    .after(Symbol::Equation(rule.equation))?;
                self.stack.push(next);
                (
                    format!("reduce {id}: {}, goto {next}{remark}", self.tables.rule(id, None)),
                    Progress::Stayed,
                )
            }
        })
    }
}

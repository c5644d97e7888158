//! The Q machine and an LR table, each run a move at a time.

use regex_grammar_generator::derive::lr::LrId;
use regex_grammar_generator::derive::machine::{Machine, StateId, Step};
use regex_grammar_generator::explain::listing::product;
use regex_grammar_generator::grammar::{Grammar, RuleId, Symbol, TokenId};
use regex_grammar_generator::index::Id;

use super::stack::Stack;
use crate::lr::{Move, Tables};

/// A parser that can be watched.
pub trait Stepper: Clone {
    /// Whether its stack is written with the top at the left.
    const HAS_TOP_FIRST: bool = false;

    fn state(&self) -> String;
    /// The same whenever the state and the stack are.
    fn key(&self) -> [usize; 2];
    /// The top of the stack, topmost first.
    fn stack(&self) -> impl Iterator<Item = String>;
    /// Makes the move for `token`, and says what it was. The rules that end are added to `ended`.
    fn step(&mut self, token: TokenId, ended: &mut Vec<RuleId>) -> Option<(String, Progress)>;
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
    pub state: StateId,
    pub stack: Stack<'a>,
}

impl Stepper for MachineStepper<'_> {
    fn state(&self) -> String {
        self.machine.states[self.state].name.clone()
    }

    fn key(&self) -> [usize; 2] {
        [self.state.index(), self.stack.number]
    }

    fn stack(&self) -> impl Iterator<Item = String> {
        self.stack.iter().map(|symbol| symbol.to_string())
    }

    fn step(&mut self, token: TokenId, ended: &mut Vec<RuleId>) -> Option<(String, Progress)> {
        let top = self.stack.top().map(Id::new);
        let term = self.machine.states[self.state].row(top)?.moves.on(token)?;
        for &step in &term.steps {
            match step {
                Step::Shift(_) => {}
                Step::Push(symbol) => self.stack.push(symbol.index()),
                Step::Reduce { rule, pops } => {
                    (0..pops).for_each(|_| _ = self.stack.pop());
                    ended.push(rule);
                }
            }
        }
        self.state = term.next;
        let words = product(&self.machine.words(
            self.grammar,
            term,
            top.filter(|_| self.machine.pops_first(term)).as_slice(),
        ));
        Some(match (self.machine.states[self.state].is_accepting(), term.consumes()) {
            (true, _) => (format!("{words}, accept"), Progress::Accepted),
            (false, true) => (words, Progress::Read),
            (false, false) => (words, Progress::Stayed),
        })
    }
}

#[derive(Clone)]
pub struct TableStepper<'a> {
    pub tables: &'a Tables<'a>,
    pub stack: Stack<'a>,
}

impl Stepper for TableStepper<'_> {
    fn state(&self) -> String {
        self.stack.top().unwrap_or_default().to_string()
    }

    fn key(&self) -> [usize; 2] {
        [0, self.stack.number]
    }

    fn stack(&self) -> impl Iterator<Item = String> {
        let Tables { automaton, derivation, sheet, .. } = self.tables;
        self.stack.iter().map(LrId::new).map(move |state| {
            match derivation.items[automaton.states[state].kernel[0]].parent {
                Some((_, symbol)) => format!("{} {state}", sheet.names[symbol]),
                None => state.to_string(),
            }
        })
    }

    fn step(&mut self, token: TokenId, ended: &mut Vec<RuleId>) -> Option<(String, Progress)> {
        let mut moves = self.tables.moves(LrId::new(self.stack.top()?), token);
        let (first, remark) =
            (moves.next()?, if moves.next().is_some() { " (one of a conflict)" } else { "" });
        Some(match first {
            Move::Accept => ("accept".to_owned(), Progress::Accepted),
            Move::Shift(next) => {
                self.stack.push(next.index());
                (format!("shift {next}{remark}"), Progress::Read)
            }
            Move::Reduce(id) => {
                let rule = &self.tables.grammar().rules[id];
                rule.symbols.iter().for_each(|_| _ = self.stack.pop());
                let next = self.tables.automaton.states[LrId::new(self.stack.top()?)]
                    .after(Symbol::Equation(rule.equation))?;
                self.stack.push(next.index());
                ended.push(id);
                (
                    format!("reduce {id}: {}, goto {next}{remark}", self.tables.rule(id, None)),
                    Progress::Stayed,
                )
            }
        })
    }
}

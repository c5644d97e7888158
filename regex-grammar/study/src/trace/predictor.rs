//! An LL(1) table, run a move at a time.

use regex_grammar_generator::grammar::{RuleId, Symbol, TokenId};
use regex_grammar_generator::index::Id;

use super::stack::Stack;
use super::stepper::{Progress, Stepper};
use crate::ll::Predictions;

/// The stack holds the rules that are under way: for each, its number and then its dot.
#[derive(Clone)]
pub struct Predictor<'a> {
    predictions: &'a Predictions<'a>,
    stack: Stack<'a>,
}

impl<'a> Predictor<'a> {
    pub fn new(predictions: &'a Predictions<'a>, entry: usize, stack: Stack<'a>) -> Self {
        let (grammar, mut this) = (predictions.sheet.grammar, Self { predictions, stack });
        this.open(grammar.equations[grammar.entries[entry].accept].rules[0], 0);
        this
    }

    fn open(&mut self, rule: RuleId, dot: usize) {
        self.stack.push(rule.index());
        self.stack.push(dot);
    }

    fn symbols(&self, rule: RuleId) -> &'a [Symbol] {
        &self.predictions.sheet.grammar.rules[rule].symbols
    }
}

fn close(stack: &mut Stack) -> Option<(RuleId, usize)> {
    let dot = stack.pop()?;
    Some((RuleId::new(stack.pop()?), dot))
}

impl Stepper for Predictor<'_> {
    const HAS_TOP_FIRST: bool = true;

    fn state(&self) -> String {
        String::new()
    }

    fn key(&self) -> [usize; 2] {
        [0, self.stack.number]
    }

    fn stack(&self) -> impl Iterator<Item = String> {
        let mut stack = self.stack;
        let rests = std::iter::from_fn(move || close(&mut stack));
        let symbols = rests.flat_map(|(rule, dot)| &self.symbols(rule)[dot..]);
        symbols.map(|&symbol| self.predictions.sheet.names[symbol].clone())
    }

    fn step(&mut self, token: TokenId, ended: &mut Vec<RuleId>) -> Option<(String, Progress)> {
        let sheet = &self.predictions.sheet;
        let (rule, dot) = close(&mut self.stack)?;
        self.open(rule, dot + 1);
        let step = match self.symbols(rule)[dot] {
            Symbol::Token(wanted) if wanted != token => return None,
            Symbol::Token(TokenId::END) => return Some(("accept".to_owned(), Progress::Accepted)),
            Symbol::Token(_) => (format!("match {}", sheet.names.tokens[token]), Progress::Read),
            Symbol::Equation(equation) => {
                let (first, others) = self.predictions.cell(equation, token).split_first()?;
                let remark = if others.is_empty() { "" } else { " (one of a conflict)" };
                self.open(first.rule, 0);
                (format!("{}{remark}", sheet.rule(first.rule, None)), Progress::Stayed)
            }
        };
        while let Some((rule, dot)) = close(&mut self.stack) {
            if dot < self.symbols(rule).len() {
                self.open(rule, dot);
                break;
            }
            ended.push(rule);
        }
        Some(step)
    }
}

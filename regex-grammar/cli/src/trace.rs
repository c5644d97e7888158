//! `trace`: a parse, step by step.

use regex_grammar_generator::derive::lr::{Automaton, LrId};
use regex_grammar_generator::derive::machine::{Machine, Run};
use regex_grammar_generator::explain::listing::product;
use regex_grammar_generator::grammar::{Grammar, Symbol, TokenId};
use regex_grammar_generator::index::Id;

use crate::command::{Output, render};
use crate::document::Document;
use crate::graph::Graph;
use crate::input::Subject;
use crate::lr::{Move, Tables};
use crate::options::Format;
use crate::scanner::Scanner;

/// How much of a long stack or input a line shows.
const SHOWN: usize = 12;
/// A grammar with conflicts can make a parser go round without reading. Each step that it may
/// rightly take ends a term, so this many for each token so far is ample.
pub const IDLE_STEPS_PER_TOKEN: usize = 1_000;

pub struct Request<'a> {
    pub input: &'a str,
    pub entry: Option<&'a str>,
    pub format: Format,
}

/// A parser that can be watched.
trait Stepper: Clone {
    fn state(&self) -> String;
    /// The top of the stack, topmost first.
    fn stack(&self) -> impl Iterator<Item = String>;
    /// Makes the move for `token`, and says what it was.
    fn step(&mut self, token: TokenId) -> Option<(String, Progress)>;
}

#[derive(PartialEq)]
enum Progress {
    Stayed,
    Read,
    Accepted,
}

impl Request<'_> {
    pub fn by_machine(&self, subject: &Subject, automaton: &Automaton) -> Output {
        let (grammar, machine) =
            (&subject.derivation.grammar, &subject.derivation.machine(automaton));
        let start = |entry| MachineStepper { grammar, machine, run: Run::new(machine, entry) };
        self.trace(subject, start, || Graph::of_machine(grammar, machine))
    }

    pub fn by_table(&self, subject: &Subject, tables: &Tables) -> Output {
        self.trace(
            subject,
            |entry| TableStepper { tables, stack: vec![LrId::new(entry)] },
            || Graph::of_lr(tables),
        )
    }

    fn trace<S: Stepper>(
        &self,
        subject: &Subject,
        start: impl FnOnce(usize) -> S,
        graph: impl FnOnce() -> Graph,
    ) -> Output {
        let grammar = &subject.derivation.grammar;
        let mut rows = Vec::new();
        let outcome = self
            .entry(grammar)
            .and_then(|entry| run(grammar, start(entry), &self.tokens(subject)?, &mut rows));
        let mut document = Document::default();
        document.list(["", "state", "stack", "input", "action"], rows);
        Output { text: render(self.format, || document, graph), complaint: outcome.err() }
    }

    fn entry(&self, grammar: &Grammar) -> Result<usize, String> {
        let Some(wanted) = self.entry else { return Ok(0) };
        let names: Vec<_> =
            grammar.entries.iter().map(|it| grammar.equations[it.equation].name.as_str()).collect();
        let unknown =
            || format!("`{wanted}` is not an entry point; the grammar has {}", names.join(", "));
        names.iter().position(|name| *name == wanted).ok_or_else(unknown)
    }

    fn tokens(&self, subject: &Subject) -> Result<Vec<(TokenId, String)>, String> {
        let tokens = Scanner::new(subject)?.scan(self.input).map_err(|offset| {
            let rest: String = self.input[offset..].chars().take(20).collect();
            format!(
                "no token matches the input at {}: {rest:?}",
                regex_grammar::Position::of(self.input, offset)
            )
        })?;
        let visible = |text: &str| {
            if text.contains(char::is_control) || text == " " {
                format!("{text:?}")
            } else {
                text.to_owned()
            }
        };
        Ok(tokens
            .into_iter()
            .map(|(token, text)| (token, visible(text)))
            .chain([(TokenId::END, "$end".to_owned())])
            .collect())
    }
}

fn run(
    grammar: &Grammar,
    mut parser: impl Stepper,
    tokens: &[(TokenId, String)],
    rows: &mut Vec<[String; 5]>,
) -> Result<(), String> {
    let (mut position, mut idle) = (0, 0);
    let mut before_token = (parser.clone(), 0);
    loop {
        let mut stack: Vec<_> = parser.stack().take(SHOWN + 1).collect();
        let mut input: Vec<_> =
            tokens[position..].iter().take(SHOWN + 1).map(|token| token.1.clone()).collect();
        [&mut stack, &mut input]
            .into_iter()
            .filter_map(|shown| shown.get_mut(SHOWN))
            .for_each(|last| *last = "...".to_owned());
        stack.reverse();
        let (state, token) =
            (parser.state(), tokens.get(position).map_or(TokenId::END, |token| token.0));
        let step = parser.step(token);
        let action = step.as_ref().map_or("error".to_owned(), |(action, _)| action.clone());
        rows.push([(rows.len() + 1).to_string(), state, stack.join(" "), input.join(" "), action]);
        idle += 1;
        match step.map(|(_, progress)| progress) {
            Some(Progress::Accepted) => return Ok(()),
            Some(Progress::Read) if position < tokens.len() => (position, idle) = (position + 1, 0),
            Some(_) if idle > IDLE_STEPS_PER_TOKEN + 10 * position => {
                return Err("the parser goes round without reading, as a grammar with conflicts can make it".to_owned());
            }
            Some(_) => {}
            None => {
                // Cloning at every token would take quadratic time, so catch up only now.
                while before_token.1 < position
                    && reads(&mut before_token.0, tokens[before_token.1].0)
                {
                    before_token.1 += 1;
                }
                let fits = grammar
                    .tokens
                    .ids()
                    .filter(|&it| it != TokenId::ERROR && reads(&mut before_token.0.clone(), it));
                let expected: Vec<_> =
                    fits.map(|token| grammar.written(Symbol::Token(token))).collect();
                let found = grammar.written(Symbol::Token(token));
                let instead = match expected.is_empty() {
                    true => "no token can come there".to_owned(),
                    false => format!("it could have been {}", expected.join(", ")),
                };
                return Err(format!("token {} of the input is {found}; {instead}", position + 1));
            }
        }
    }
}

fn reads(parser: &mut impl Stepper, token: TokenId) -> bool {
    let mut steps = std::iter::from_fn(|| parser.step(token)).take(100 * IDLE_STEPS_PER_TOKEN);
    steps.any(|(_, progress)| progress != Progress::Stayed)
}

#[derive(Clone)]
struct MachineStepper<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    run: Run<'a>,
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
struct TableStepper<'a> {
    tables: &'a Tables<'a>,
    stack: Vec<LrId>,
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

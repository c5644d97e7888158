//! `trace`: a parse, step by step.

mod probe;
mod stack;
mod stepper;

use regex_grammar::{Position, Span};
use regex_grammar_generator::derive::lr::Automaton;
use regex_grammar_generator::grammar::lexicon::{Input, Meaning};
use regex_grammar_generator::grammar::{Grammar, Symbol, TokenId};

use crate::command::{Output, render};
use crate::document::Document;
use crate::graph::Graph;
use crate::input::Subject;
use crate::lr::Tables;
use crate::options::Format;
use crate::scanner::{Reading, Scanner, Taker, escapes};
pub use probe::IDLE_STEPS_PER_TOKEN;
use probe::{Probe, patience};
use stack::Stacks;
use stepper::{MachineStepper, Progress, Stepper, TableStepper};

/// How much of a long stack or input a line shows.
const SHOWN: usize = 12;

pub struct Request<'a> {
    pub input: &'a str,
    pub entry: Option<&'a str>,
    pub lists_tokens: bool,
    pub format: Format,
}

/// An input that has been cut into tokens.
struct Trace<'a> {
    grammar: &'a Grammar,
    input: Input,
    bytes: Vec<u8>,
    reading: Reading,
}

/// Where a parse went wrong.
enum Failure {
    Refused(usize),
    GoesRound(usize),
}

impl Request<'_> {
    pub fn by_machine(&self, subject: &Subject, automaton: &Automaton) -> Output {
        let (grammar, machine) =
            (&subject.derivation.grammar, &subject.derivation.machine(automaton));
        let stacks = Stacks::default();
        let start = |entry: usize| MachineStepper {
            grammar,
            machine,
            state: machine.starts[entry],
            stack: stacks.empty(),
        };
        self.trace(subject, start, || Graph::of_machine(grammar, machine))
    }

    pub fn by_table(&self, subject: &Subject, tables: &Tables) -> Output {
        let stacks = Stacks::default();
        let start = |entry| {
            let mut stack = stacks.empty();
            stack.push(entry);
            TableStepper { tables, stack }
        };
        self.trace(subject, start, || Graph::of_lr(tables))
    }

    fn trace<S: Stepper>(
        &self,
        subject: &Subject,
        start: impl FnOnce(usize) -> S,
        graph: impl FnOnce() -> Graph,
    ) -> Output {
        let grammar = &subject.derivation.grammar;
        let (mut document, mut notes) = (Document::default(), Vec::new());
        let outcome = self.entry(grammar).map(start).and_then(|parser| {
            let scanner = Scanner::new(subject)?;
            let bytes = escapes::decode(self.input, scanner.input());
            let mut reading = scanner.read(&bytes, &Probe::new(parser.clone()));
            notes.append(&mut reading.caveats);
            notes.extend((bytes.len() < self.input.len()).then(|| escapes::CAVEAT.to_owned()));
            let trace = Trace { grammar, input: scanner.input(), bytes, reading };
            let (rows, failure) = trace.run(parser.clone());
            if self.lists_tokens {
                document.list(["span", "token", "text"], trace.tokens(failure.as_ref()));
            } else {
                document.list(["", "state", "stack", "input", "action"], rows);
            }
            failure.map_or(Ok(()), |failure| Err(trace.explain(failure, parser)))
        });
        Output { text: render(self.format, || document, graph), notes, complaint: outcome.err() }
    }

    fn entry(&self, grammar: &Grammar) -> Result<usize, String> {
        let Some(wanted) = self.entry else { return Ok(0) };
        let names: Vec<_> =
            grammar.entries.iter().map(|it| grammar.equations[it.equation].name.as_str()).collect();
        let unknown =
            || format!("`{wanted}` is not an entry point; the grammar has {}", names.join(", "));
        names.iter().position(|name| *name == wanted).ok_or_else(unknown)
    }
}

impl Trace<'_> {
    /// A table's parser looks at the end marker once more after reading it.
    fn token(&self, position: usize) -> Option<TokenId> {
        self.reading.tokens.get(position).map_or(Some(TokenId::END), |token| token.0)
    }

    fn run(&self, mut parser: impl Stepper) -> (Vec<[String; 5]>, Option<Failure>) {
        let shown = |&(token, span)| match token {
            Some(TokenId::END) => "$end".to_owned(),
            _ => self.visible(span),
        };
        let texts: Vec<_> = self.reading.tokens.iter().map(shown).collect();
        let (mut rows, mut position, mut idle) = (Vec::new(), 0, 0);
        loop {
            let mut stack: Vec<_> = parser.stack().take(SHOWN + 1).collect();
            let mut input: Vec<_> = texts[position..].iter().take(SHOWN + 1).cloned().collect();
            [&mut stack, &mut input]
                .into_iter()
                .filter_map(|shown| shown.get_mut(SHOWN))
                .for_each(|last| *last = "...".to_owned());
            stack.reverse();
            let state = parser.state();
            let (action, progress) = self.token(position).and_then(|it| parser.step(it)).unzip();
            let (number, action) = (rows.len() + 1, action.unwrap_or_else(|| "error".to_owned()));
            rows.push([number.to_string(), state, stack.join(" "), input.join(" "), action]);
            idle += 1;
            match progress {
                Some(Progress::Accepted) => return (rows, None),
                Some(Progress::Read) if position < texts.len() => {
                    (position, idle) = (position + 1, 0)
                }
                Some(_) if idle > patience(position) => {
                    return (rows, Some(Failure::GoesRound(position)));
                }
                Some(_) => {}
                None => return (rows, Some(Failure::Refused(position))),
            }
        }
    }

    /// Up to the one that is refused. Past it, nothing says where a soft token can come.
    fn tokens(&self, failure: Option<&Failure>) -> impl Iterator<Item = [String; 3]> {
        let count =
            failure.map_or(usize::MAX, |(Failure::Refused(at) | Failure::GoesRound(at))| at + 1);
        self.reading.tokens.iter().take(count).map(|&(token, span)| {
            let name = token.map_or("(none)".to_owned(), |token| self.name(token));
            [format!("{:?}", span.range()), name, self.visible(span)]
        })
    }

    fn explain(&self, failure: Failure, start: impl Stepper) -> String {
        let Failure::Refused(position) = failure else {
            return "the parser goes round without reading, as a grammar with conflicts can make it"
                .to_owned();
        };
        if let Some((inside, span)) = self.reading.open {
            let inside = match inside {
                Meaning::Token(token) => self.name(token),
                Meaning::Skip => "text that is skipped".to_owned(),
            };
            return format!("the input ends inside {inside}, which begins at {}", self.place(span));
        }
        let Some(found) = self.token(position) else {
            let span = self.reading.tokens[position].1;
            let rest = escapes::encode(&self.bytes[span.start..], self.input);
            let rest = self.quoted(&rest.chars().take(20).collect::<String>());
            return format!("no token matches the input at {}: {rest}", self.place(span));
        };
        let mut parser = Probe::new(start);
        (0..position).filter_map(|it| self.token(it)).for_each(|token| _ = parser.take(token));
        let fits =
            self.grammar.tokens.ids().filter(|&it| it != TokenId::ERROR && parser.can_take(it));
        let instead = match &fits.map(|token| self.name(token)).collect::<Vec<_>>()[..] {
            [] => "no token can come there".to_owned(),
            expected => format!("it could have been {}", expected.join(", ")),
        };
        format!("token {} of the input is {}; {instead}", position + 1, self.name(found))
    }

    fn name(&self, token: TokenId) -> String {
        self.grammar.written(Symbol::Token(token))
    }

    fn visible(&self, span: Span) -> String {
        let text = escapes::encode(&self.bytes[span.range()], self.input);
        if text.contains(char::is_control) || text == " " { self.quoted(&text) } else { text }
    }

    fn quoted(&self, text: &str) -> String {
        match self.input {
            Input::Text => format!("{text:?}"),
            Input::Bytes => format!("\"{text}\""),
        }
    }

    fn place(&self, span: Span) -> String {
        match self.input {
            Input::Text => {
                Position::of(&String::from_utf8_lossy(&self.bytes), span.start).to_string()
            }
            Input::Bytes => format!("offset {}", span.start),
        }
    }
}

//! `trace`: a parse, step by step.

mod predictor;
mod probe;
mod stack;
mod stepper;

use regex_grammar::{Position, Span};
use regex_grammar_generator::derive::lr::Automaton;
use regex_grammar_generator::derive::machine::Machine;
use regex_grammar_generator::explain::conflict::{Event, Scene};
use regex_grammar_generator::grammar::lexicon::{Input, Meaning};
use regex_grammar_generator::grammar::{EquationKind, Grammar, Symbol, TokenId};

use crate::document::{Block, Document};
use crate::input::Subject;
use crate::ll::Predictions;
use crate::lr::Tables;
use crate::parse::{MAX_NODES, Parse};
use crate::scanner::{Reading, Scanner, Taker, escapes};
use crate::sheet::Sheet;
use predictor::Predictor;
pub use probe::IDLE_STEPS_PER_TOKEN;
use probe::{Probe, patience};
use stack::Stacks;
use stepper::{MachineStepper, Progress, Stepper, TableStepper};

/// How much of a long stack or input a line shows.
const SHOWN: usize = 12;
/// Both sides of each conflict are followed only for so many tokens.
const MAX_BRANCHED: usize = 200;

pub struct Request<'a> {
    pub input: &'a str,
    pub entry: Option<&'a str>,
}

/// An input that has been cut into tokens.
struct Trace<'a> {
    grammar: &'a Grammar,
    input: Input,
    bytes: Vec<u8>,
    reading: Reading,
    /// What the end marker is called.
    end: String,
    /// Then a token that cannot come is not found at all.
    is_all_soft: bool,
}

/// Where a parse went wrong.
enum Failure {
    Refused(usize),
    GoesRound(usize),
}

/// A parse, as far as it got.
#[derive(Default)]
pub struct Traced {
    /// Each step's number, state, stack, input and action.
    pub steps: Vec<[String; 5]>,
    /// Each token's span, name and text, up to one that is refused.
    pub tokens: Vec<[String; 3]>,
    /// What the parser made of an input that it accepts.
    pub parse: Option<Parse>,
    /// A tree of the input that the parser missed, by taking one side of a conflict.
    pub other: Option<Parse>,
    pub is_top_down: bool,
    pub notes: Vec<String>,
    pub complaint: Option<String>,
}

impl Traced {
    pub fn document(&self, sheet: &Sheet) -> Document {
        let mut document = Document::default();
        if sheet.is_textbook() || self.is_top_down {
            let steps = self.steps.iter().cloned();
            let steps =
                steps.map(|[number, _, stack, input, action]| [number, stack, input, action]);
            document.list(["", "stack", "input", "action"], steps);
        } else {
            document.list(["", "state", "stack", "input", "action"], self.steps.iter().cloned());
        }
        let texts: Vec<_> = self.tokens.iter().map(|[.., text]| text.clone()).collect();
        if let Some(parse) = &self.parse {
            // A top-down parser's moves are the leftmost derivation.
            if parse.draw(sheet, &texts, &mut document) && !self.is_top_down {
                parse.derive(sheet, &mut document);
            }
        }
        match (&self.other, &self.parse) {
            (Some(other), Some(_)) => {
                document.add(Block::Heading("Another tree".to_owned()));
                document.say("The input is ambiguous. The other side of a conflict gives this.");
                document.add(Block::Tree(other.tree(sheet, &texts)));
            }
            (Some(other), None) => {
                document.say("The grammar does derive this input, but the parser took the wrong side of a conflict.");
                other.draw(sheet, &[], &mut document);
                other.derive(sheet, &mut document);
            }
            (None, _) => {}
        }
        document
    }

    pub fn token_list(&self) -> Document {
        let mut document = Document::default();
        document.list(["span", "token", "text"], self.tokens.iter().cloned());
        document
    }
}

impl Request<'_> {
    /// `machine` is that of `automaton`.
    pub fn by_machine(
        &self,
        subject: &Subject,
        automaton: &Automaton,
        machine: &Machine,
    ) -> Traced {
        let (grammar, stacks) = (&subject.derivation.grammar, Stacks::default());
        let start = |entry: usize| MachineStepper {
            grammar,
            machine,
            state: machine.starts[entry],
            stack: stacks.empty(),
        };
        self.trace(subject, Some(automaton), start).unwrap_or_else(refusal)
    }

    pub fn by_table(&self, subject: &Subject, tables: &Tables) -> Traced {
        let stacks = Stacks::default();
        let start = |entry| {
            let mut stack = stacks.empty();
            stack.push(entry);
            TableStepper { tables, stack }
        };
        self.trace(subject, Some(&tables.automaton), start).unwrap_or_else(refusal)
    }

    pub fn top_down(&self, subject: &Subject, predictions: &Predictions) -> Traced {
        let stacks = Stacks::default();
        let start = |entry| Predictor::new(predictions, entry, stacks.empty());
        Traced { is_top_down: true, ..self.trace(subject, None, start).unwrap_or_else(refusal) }
    }

    /// The other sides of the conflicts of `automaton` are tried too.
    fn trace<S: Stepper>(
        &self,
        subject: &Subject,
        automaton: Option<&Automaton>,
        start: impl FnOnce(usize) -> S,
    ) -> Result<Traced, String> {
        let grammar = &subject.derivation.grammar;
        let entry = self.entry(grammar)?;
        let (parser, scanner) = (start(entry), Scanner::new(subject)?);
        let bytes = escapes::decode(self.input, scanner.input());
        let mut reading = scanner.read(&bytes, &Probe::new(parser.clone()));
        let mut notes = std::mem::take(&mut reading.caveats);
        notes.extend((bytes.len() < self.input.len()).then(|| escapes::CAVEAT.to_owned()));
        let is_all_soft = !scanner.has_lexer && scanner.exact.lexicon.has_soft();
        let end = subject.sheet().names.tokens[TokenId::END].clone();
        let trace = Trace { grammar, input: scanner.input(), bytes, reading, end, is_all_soft };
        let (steps, outcome) = trace.run(parser.clone());
        let tokens = trace.tokens(outcome.as_ref().err()).collect();
        let scene = automaton.map(|it| subject.derivation.scene(it));
        let other = scene.and_then(|it| trace.other_parse(it, entry, outcome.as_ref().ok()));
        let (parse, complaint) = match outcome {
            Ok(parse) => (Some(parse), None),
            Err(failure) => (None, Some(trace.explain(failure, parser))),
        };
        Ok(Traced { steps, tokens, parse, other, is_top_down: false, notes, complaint })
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

fn refusal(complaint: String) -> Traced {
    Traced { complaint: Some(complaint), ..Traced::default() }
}

impl Trace<'_> {
    /// A table's parser looks at the end marker once more after reading it.
    fn token(&self, position: usize) -> Option<TokenId> {
        self.reading.tokens.get(position).map_or(Some(TokenId::END), |token| token.0)
    }

    fn run<S: Stepper>(&self, mut parser: S) -> (Vec<[String; 5]>, Result<Parse, Failure>) {
        let shown = |&(token, span)| match token {
            Some(TokenId::END) => self.end.clone(),
            _ => self.visible(span),
        };
        let texts: Vec<_> = self.reading.tokens.iter().map(shown).collect();
        let (mut rows, mut position, mut idle) = (Vec::new(), 0, 0);
        let (mut events, mut ended) = (Vec::new(), Vec::new());
        loop {
            let mut stack: Vec<_> = parser.stack().take(SHOWN + 1).collect();
            let mut input: Vec<_> = texts[position..].iter().take(SHOWN + 1).cloned().collect();
            [&mut stack, &mut input]
                .into_iter()
                .filter_map(|shown| shown.get_mut(SHOWN))
                .for_each(|last| *last = "...".to_owned());
            if !S::HAS_TOP_FIRST {
                stack.reverse();
            }
            let state = parser.state();
            let (action, progress) =
                self.token(position).and_then(|it| parser.step(it, &mut ended)).unzip();
            // A step reads before it does anything else.
            let read = self
                .token(position)
                .filter(|&it| it != TokenId::END && progress == Some(Progress::Read));
            events.extend(read.map(Event::Read));
            let written =
                ended.drain(..).filter(|&it| self.grammar.kind_of(it) != EquationKind::Accept);
            events.extend(written.map(Event::End));
            let (number, action) = (rows.len() + 1, action.unwrap_or_else(|| "error".to_owned()));
            rows.push([number.to_string(), state, stack.join(" "), input.join(" "), action]);
            idle += 1;
            match progress {
                Some(Progress::Accepted) => return (rows, Ok(Parse(events))),
                Some(Progress::Read) if position < texts.len() => {
                    (position, idle) = (position + 1, 0)
                }
                Some(_) if idle > patience(position) => {
                    return (rows, Err(Failure::GoesRound(position)));
                }
                Some(_) => {}
                None => return (rows, Err(Failure::Refused(position))),
            }
        }
    }

    fn other_parse(&self, scene: Scene, entry: usize, taken: Option<&Parse>) -> Option<Parse> {
        let (_, tokens) = self.reading.tokens.split_last().filter(|(last, _)| last.0.is_some())?;
        (tokens.len() <= MAX_BRANCHED && scene.automaton.has_conflict(self.grammar))
            .then_some(())?;
        let tokens: Vec<_> = tokens.iter().filter_map(|token| token.0).collect();
        let mut parses = scene.parses(entry, &tokens).into_iter().map(Parse);
        parses.find(|parse| Some(parse) != taken && parse.0.len() <= MAX_NODES)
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
            if self.is_all_soft {
                return format!(
                    "no token that can come at {} matches {rest}; {}",
                    self.place(span),
                    self.instead(position, start)
                );
            }
            return format!("no token matches the input at {}: {rest}", self.place(span));
        };
        format!(
            "token {} of the input is {}; {}",
            position + 1,
            self.name(found),
            self.instead(position, start)
        )
    }

    fn instead(&self, position: usize, start: impl Stepper) -> String {
        let mut parser = Probe::new(start);
        (0..position).filter_map(|it| self.token(it)).for_each(|token| _ = parser.take(token));
        let fits =
            self.grammar.tokens.ids().filter(|&it| it != TokenId::ERROR && parser.can_take(it));
        match &fits.map(|token| self.name(token)).collect::<Vec<_>>()[..] {
            [] => "no token can come there".to_owned(),
            expected => format!("it could have been {}", expected.join(", ")),
        }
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

//! A sample of the grammars goes through the compiler, as code and as tables. The program checks every
//! value and span that each action sees, and the place and expected tokens of each error.

use std::fmt::Write;

use fastrand::Rng;

use crate::draw::{Drawn, Style, join};
use crate::program::{self, BUDGETS};
use crate::textbook::{END, Textbook};
use crate::{Outcome, Subject, earley, seeds, sentence};

const SUPPORT: &str = r##"
#![allow(warnings)]
use std::fmt::Debug;
use regex_grammar::{ParseError, Span};

/// Neither `Copy` nor `Clone`, and on the heap.
struct Note(String);

impl Debug for Note {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { f.write_str(&self.0) }
}

#[derive(Default)]
struct Log(Vec<String>);

impl Log {
    fn note(&mut self, number: usize, values: &[&dyn Debug], spans: &[Span]) -> Note {
        let spans: Vec<_> = spans.iter().map(|span| (span.start != span.end).then_some(span)).collect();
        self.0.push(format!("{number} {values:?} {spans:?}"));
        Note(format!("#{}", self.0.len()))
    }
}

type Parse<'a> = fn(&mut Log, &'a str) -> Result<Note, ParseError>;

#[track_caller]
fn accepts<'a>(parsers: &[Parse<'a>], text: &'a str, notes: &[&str]) {
    for parse in parsers {
        let mut log = Log::default();
        assert_eq!(parse(&mut log, text).unwrap().0, format!("#{}", notes.len()));
        assert_eq!(log.0, notes);
    }
}

#[track_caller]
fn refuses<'a>(parsers: &[Parse<'a>], text: &'a str, at: usize, expected: &[&str]) {
    for parse in parsers {
        let error = parse(&mut Log::default(), text).unwrap_err();
        let mut found = error.expected().to_vec();
        found.sort();
        assert_eq!((error.span().start, &found[..]), (at, expected));
    }
}
"##;

#[test]
fn generated_code_gives_the_same_answers() {
    let (mut program, mut checks) = (SUPPORT.to_owned(), String::new());
    let styles = [Style::Regular, Style::Plain, Style::Regular, Style::Regular, Style::Crossed];
    let mut rng = Rng::with_seed(0);
    for index in seeds(25) {
        // Small machines are common, and show little.
        let is_rich =
            |drawn: &Drawn| Subject::new(drawn).is_ok_and(|it| it.machine.symbols.len() >= 4);
        let style = styles[index as usize % styles.len()];
        let drawn = std::iter::repeat_with(|| Drawn::new(style, &mut rng)).find(is_rich).unwrap();
        let mut parsers = Vec::new();
        for (way, budget) in BUDGETS.into_iter().enumerate() {
            let module = program::expand(&format!("mod g{index}_{way};\n{drawn}"), budget);
            writeln!(program, "{module}").unwrap();
            parsers.push(format!("g{index}_{way}::parse_n0"));
        }
        let parsers = format!("&[{} as Parse]", parsers.join(" as Parse, "));
        let textbook = Textbook::new(&drawn);
        for _ in 0..8 {
            let sentence = sentence::draw(&drawn, &mut rng);
            let (text, notes) = (join(&sentence.tokens, " "), sentence.notes);
            writeln!(checks, "accepts({parsers}, {text:?}, &{notes:?});").unwrap();

            let tokens = sentence::near_miss(&sentence.tokens, &mut rng);
            if let Outcome::Refused(position, expected) = earley::recognise(&textbook, &tokens) {
                let name = |token| {
                    if token == END { "end of input".to_owned() } else { format!("\"{token}\"") }
                };
                let mut expected: Vec<_> = expected.into_iter().map(name).collect();
                expected.sort();
                let text = join(&tokens, " ");
                let at = text.len().min(2 * position);
                writeln!(checks, "refuses({parsers}, {text:?}, {at}, &{expected:?});").unwrap();
            }
        }
    }
    program::run("random_grammars", &program, &checks);
}

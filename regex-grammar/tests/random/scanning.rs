//! Random patterns and texts. States that scan for themselves, the tables, `tokens()` and a parser
//! that is fed pieces must all cut as the plain scanner does, which is the one that `trace` uses.

use std::fmt::Write;

use fastrand::Rng;
use regex_grammar_generator::diagnostic::Diagnostics;
use regex_grammar_generator::read::notation::Notation;

use crate::program::{self, BUDGETS};
use crate::seeds;

const SUPPORT: &str = r##"
#![allow(warnings)]
use regex_grammar::__private::{Cut, Lexical, Scanner};
use regex_grammar::{ParseError, Span, Texts};

type Log = Vec<(u16, Span)>;

/// The tokens up to the first error, and its span.
fn plainly<K: Lexical<Text = str>>(text: &str) -> (Log, Option<Span>) {
    let (mut scanner, mut log, mut at) = (Scanner::default(), Log::new(), 0);
    loop {
        at = match K::cut(&mut scanner, (text, true), at, &mut |_| false) {
            Cut::Token { kind, span, .. } => { log.push((kind, span)); span.end }
            Cut::Skipped { span, .. } => span.end,
            Cut::Invalid(_, span) => return (log, Some(span)),
            _ => return (log, None),
        };
    }
}

macro_rules! check {
    ($module:ident, $texts:expr) => {
        for text in $texts {
            let about = (stringify!($module), text);
            let (tokens, flaw) = plainly::<$module::TokenKind>(text);
            let mut lexer = $module::tokens(text);
            let lexed = lexer.by_ref().take(tokens.len()).map(|(token, span)| (token.unwrap().kind as u16, span));
            assert_eq!(Log::from_iter(lexed), tokens, "{about:?}");
            assert_eq!(lexer.next().map(|(token, span)| (token.is_err(), span)), flaw.map(|it| (true, it)), "{about:?}");

            let mut log = Log::new();
            let whole = $module::parse_all(&mut log, text);
            assert_eq!(log, tokens, "{about:?}");
            match &whole {
                Err(error) if error.is_unfinished() => {
                    assert!(error.span().start <= flaw.unwrap().start && error.span().end == text.len(), "{about:?}");
                }
                _ => assert_eq!(whole.as_ref().err().map(ParseError::span), flaw, "{about:?}"),
            }

            for length in [1, 3, 11] {
                let (texts, mut log, characters) = (Texts::new(), Log::new(), Vec::from_iter(text.chars()));
                let mut parser = $module::Parser::all().for_text(&texts);
                let fed = characters.chunks(length).try_for_each(|it| parser.feed(&mut log, &String::from_iter(it)));
                assert_eq!((fed.and_then(|()| parser.finish(&mut log)), &log), (whole.clone(), &tokens), "{about:?}");
            }
        }
    };
}
"##;

/// Each part of a pattern, with texts that it matches.
const ATOMS: [(&str, &[&str]); 14] = [
    ("a", &["a"]),
    ("b", &["b"]),
    ("ab", &["ab"]),
    ("-", &["-"]),
    ("'", &["'"]),
    ("é", &["é"]),
    ("[ab]", &["a", "b"]),
    ("[0-9]", &["0", "7"]),
    ("[a-z_]", &["a", "b", "z", "_"]),
    ("[a-z0-9_]", &["a", "b", "0"]),
    ("[a-zé]", &["a", "é"]),
    ("[^']", &["a", " ", "é", "\n", "→"]),
    (r"[^'\n-]", &["b", " ", "→"]),
    (".", &["a", "-", "é"]),
];
const REPEATS: [(&str, usize, usize); 8] = [
    ("", 1, 1),
    ("", 1, 1),
    ("", 1, 1),
    ("?", 0, 1),
    ("*", 0, 12),
    ("+", 1, 40),
    ("*?", 0, 9),
    ("{2}", 2, 2),
];
const WORDS: [&str; 9] = ["a", "ab", "abba", "baobab_ab", "baobab_abb", "-", "--", "-a", "é"];
const SKIPS: [&str; 5] = [" ", r"[ \n]+", r"\s+", " +-", "--[^\\n]*"];

/// Alternatives, each a row of atoms and how they repeat, by their places in the tables above.
struct Pattern(Vec<Vec<(usize, usize)>>);

impl Pattern {
    fn new(rng: &mut Rng) -> Self {
        let row = |rng: &mut Rng| {
            let parts = (0..rng.usize(1..5))
                .map(|_| (rng.usize(..ATOMS.len()), rng.usize(..REPEATS.len())));
            parts.collect()
        };
        Self((0..rng.usize(1..3)).map(|_| row(rng)).collect())
    }

    /// `[a-z_][a-z0-9_]*`, so that keywords are looked up.
    fn name() -> Self {
        Self(vec![vec![(8, 0), (9, 4)]])
    }

    fn regex(&self) -> String {
        let part =
            |&(atom, repeat): &(usize, usize)| format!("({}){}", ATOMS[atom].0, REPEATS[repeat].0);
        Vec::from_iter(self.0.iter().map(|row| String::from_iter(row.iter().map(part)))).join("|")
    }

    fn sample(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for &(atom, repeat) in rng.choice(&self.0).unwrap() {
            let (_, least, most) = REPEATS[repeat];
            text.extend((0..rng.usize(least..=most)).map(|_| *rng.choice(ATOMS[atom].1).unwrap()));
        }
        text
    }
}

struct Drawn {
    patterns: Vec<Pattern>,
    words: Vec<&'static str>,
    grammar: String,
}

impl Drawn {
    fn new(rng: &mut Rng) -> Self {
        let mut patterns = Vec::from_iter((0..rng.usize(1..4)).map(|_| Pattern::new(rng)));
        patterns.extend(rng.bool().then(Pattern::name));
        let words = Vec::from_iter(WORDS.into_iter().filter(|_| rng.bool()));
        let mut grammar = "context log: Log;\n".to_owned();
        for skip in SKIPS.iter().filter(|_| rng.u8(..3) == 0) {
            writeln!(grammar, "skip {skip:?};").unwrap();
        }
        let mut losers = Vec::from_iter(grammar.contains("skip").then(|| "skip".to_owned()));
        let mut terms = String::new();
        for (index, pattern) in patterns.iter().enumerate() {
            let over = if losers.is_empty() {
                String::new()
            } else {
                format!("over {}", losers.join(" "))
            };
            writeln!(grammar, "token t{index} = {:?} {over};", pattern.regex()).unwrap();
            losers.push(format!("t{index}"));
        }
        let named = (0..patterns.len()).map(|index| format!("t{index}"));
        // Tokens are numbered as they first appear, after the end and `error`.
        for (kind, token) in (2..).zip(named.chain(words.iter().map(|word| format!("{word:?}")))) {
            writeln!(terms, "| All t:{token} {{ log.push(({kind}, span!(t))) }}").unwrap();
        }
        Self { patterns, words, grammar: format!("{grammar}pub All = 1 {terms};") }
    }

    fn is_right(&self) -> bool {
        let mut diagnostics = Diagnostics::default();
        let notation = Notation::parse(self.grammar.parse().unwrap(), &mut diagnostics);
        regex_grammar_generator::read(&notation, &mut diagnostics).is_some()
    }

    /// Mostly tokens, some of them cut short.
    fn text(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for _ in 0..rng.usize(..12) {
            match rng.u8(..20) {
                0 => _ = text.pop(),
                1 => text += rng.choice(["\u{a0}", "\n", " -", "#"]).unwrap(),
                2..5 if self.grammar.contains("skip") => text.push(' '),
                5..10 => text += rng.choice(&self.words).unwrap_or(&""),
                _ => text += &rng.choice(&self.patterns).unwrap().sample(rng),
            }
        }
        text
    }
}

#[test]
fn every_way_of_scanning_cuts_alike() {
    let (mut items, mut checks) = (SUPPORT.to_owned(), String::new());
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let drawn = std::iter::repeat_with(|| Drawn::new(rng)).find(Drawn::is_right).unwrap();
        let budget = BUDGETS[usize::from(seed % 4 == 3)];
        let module = program::expand(&format!("mod g{seed};\n{}", drawn.grammar), budget);
        writeln!(items, "// {:?}\n{module}", drawn.grammar).unwrap();
        let texts = Vec::from_iter((0..150).map(|_| drawn.text(rng)));
        writeln!(checks, "check!(g{seed}, {texts:?});").unwrap();
    }
    program::run("random_patterns", &items, &checks);
}

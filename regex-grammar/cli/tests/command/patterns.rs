//! Patterns have one meaning. Random ones cut random texts through `trace` and through the page, and
//! must give the tokens, spans and errors of an oracle that shares no code or library with them.

mod draw;
mod oracle;

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::browser::Browser;
use crate::{Scratch, run};
use draw::Lexer;
use oracle::Outcome;

/// `RANDOM_GRAMMARS=10` draws ten times as many.
fn lexers(count: u64) -> impl Iterator<Item = (Lexer, Vec<Vec<u8>>)> {
    let factor = std::env::var("RANDOM_GRAMMARS").map_or(1, |it| it.parse().unwrap());
    (0..count * factor).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let lexer = Lexer::draw(rng);
        let texts = (0..8).map(|_| lexer.draw_text(rng)).collect();
        (lexer, texts)
    })
}

/// `None` if the grammar is refused for a tie that the drawing does not avoid.
fn traced(file: &Scratch, typed: &str) -> Option<Outcome> {
    let output = run(&["trace", file.path(), "--tokens", typed]);
    if output.stderr.contains("the lexer cannot tell") {
        return None;
    }
    let token = |line: &str| {
        let (start, rest) = line.trim_start().split_once("..").unwrap();
        let (end, rest) = rest.split_once(' ').unwrap();
        let name = rest.split_whitespace().next().unwrap().to_owned();
        (name, start.parse().unwrap(), end.parse().unwrap())
    };
    let tokens: Vec<_> = output.stdout.lines().skip(1).map(token).collect();
    let is_accepted = tokens.last().expect(&output.stderr).0 == "$end";
    assert_eq!(output.status, i32::from(!is_accepted), "{}", output.stderr);
    Some(Outcome { tokens, is_unfinished: output.stderr.contains("the input ends inside") })
}

#[test]
fn trace_cuts_as_the_oracle_does() {
    let mut met = BTreeMap::new();
    for (lexer, texts) in lexers(80) {
        let file = Scratch::new(".rxg", lexer.to_string());
        for text in texts {
            let typed = lexer.typed(&text);
            let Some(outcome) = traced(&file, &typed) else { break };
            let expected = oracle::cut(&lexer, &text, &mut met);
            assert_eq!(outcome, expected, "{typed:?}\n{lexer}");
        }
    }
    println!("{met:?}");
    assert!(oracle::EVENTS.iter().all(|event| met.get(event) >= Some(&5)), "{met:?}");
}

/// Types each text into the page.
const READER: &str = r##"
await view("parse");
return TEXTS.map((value) => {
  set("#input", value);
  return {
    tokens: parse.tokens.map(({ kind, start, end }) => [data.parsing.tokens[kind] ?? "(none)", start, end]),
    outcome: text("#outcome"),
    notes: texts("#notes > *"),
  };
});"##;

fn typed_into_page(browser: &mut Browser, grammar: &str, texts: &[String]) -> Value {
    let page = run(&["report", Scratch::new(".rxg", grammar).path()]).stdout;
    let page = Scratch::new(".html", page);
    browser.open(&format!("file://{}", page.path()));
    browser.run(&READER.replace("TEXTS", &json!(texts).to_string()))
}

fn outcome_on_page(seen: &Value) -> Outcome {
    Outcome {
        tokens: serde_json::from_value(seen["tokens"].clone()).unwrap(),
        is_unfinished: seen["outcome"].as_str().unwrap().contains("the input ends inside"),
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_cuts_as_the_oracle_does() {
    let is_right = |lexer: &Lexer| traced(&Scratch::new(".rxg", lexer.to_string()), "").is_some();
    let (mut browser, mut met) = (Browser::new(), BTreeMap::new());
    for (lexer, texts) in lexers(40).filter(|it| is_right(&it.0)) {
        let typed: Vec<_> = texts.iter().map(|text| lexer.typed(text)).collect();
        let seen = typed_into_page(&mut browser, &lexer.to_string(), &typed);
        for (number, text) in texts.iter().enumerate() {
            let expected = oracle::cut(&lexer, text, &mut met);
            assert_eq!(outcome_on_page(&seen[number]), expected, "{:?}\n{lexer}", typed[number]);
        }
    }
    assert!(oracle::EVENTS.iter().all(|event| met.get(event) >= Some(&5)), "{met:?}");
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_is_lenient_as_trace_is() {
    let grammar = r#"token n; token w = "[a-z]+"; token long = r"\[=*\[" then f;
        pub S = (w "<" w ">" | n | long | w "!")*;"#;
    let texts = ["a<w>", "<w>!", "a !", "12", "[=[n", "a<w>?", "<n> ?", "[="].map(String::from);
    let seen = typed_into_page(&mut Browser::new(), grammar, &texts);
    let file = Scratch::new(".rxg", grammar);
    for (number, text) in texts.iter().enumerate() {
        assert_eq!(Some(outcome_on_page(&seen[number])), traced(&file, text), "{text}");
        let said = run(&["trace", file.path(), text]).stderr.replace('`', "");
        let notes = said.lines().filter_map(|line| line.strip_prefix("note: "));
        let notes: Value = notes.map(|note| format!("Note: {note}.")).collect();
        assert_eq!(seen[number]["notes"], notes, "{text}");
    }
}

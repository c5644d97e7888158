//! Random textbook grammars, faults and all, held against a count of the trees of every short word.

use std::collections::BTreeMap;

use fastrand::Rng;
use regex_grammar_study::{Command, Diagnostics, Format, Kind, Layout, Source};
use serde_json::Value;

const MAX_LENGTH: usize = 5;

/// A token is a small letter.
type Rules = Vec<(String, Vec<String>)>;
/// How many trees each word has, where 2 stands for more as well.
type Language = BTreeMap<String, u8>;

fn is_token(symbol: &str) -> bool {
    symbol.starts_with(char::is_lowercase)
}

fn draw(rng: &mut Rng) -> Rules {
    let names = &["S", "A", "B"][..rng.usize(1..=3)];
    let mut rules = Vec::new();
    for name in names {
        for _ in 0..rng.usize(1..=3) {
            let length = rng.usize(..4);
            let symbol = |_| {
                if rng.bool() {
                    ["a", "b"][rng.usize(..2)]
                } else {
                    names[rng.usize(..names.len())]
                }
            };
            rules.push((name.to_string(), (0..length).map(symbol).map(String::from).collect()));
        }
    }
    rules
}

fn language(rules: &Rules, start: &str) -> Language {
    let mut known = BTreeMap::<&str, Language>::new();
    loop {
        let mut next = BTreeMap::<&str, Language>::new();
        for (name, symbols) in rules {
            let mut words = Language::from([(String::new(), 1)]);
            for symbol in symbols {
                let token = Language::from_iter(is_token(symbol).then(|| (symbol.clone(), 1)));
                let mut longer = Language::new();
                for (word, count) in &words {
                    let endings = known.get(symbol.as_str()).unwrap_or(&token).iter();
                    for (ending, ways) in endings.filter(|it| word.len() + it.0.len() <= MAX_LENGTH)
                    {
                        add(&mut longer, format!("{word}{ending}"), count * ways);
                    }
                }
                words = longer;
            }
            words
                .into_iter()
                .for_each(|(word, count)| add(next.entry(name).or_default(), word, count));
        }
        if next == known {
            return known.remove(start).unwrap_or_default();
        }
        known = next;
    }
}

fn add(language: &mut Language, word: String, count: u8) {
    let total = language.entry(word).or_default();
    *total = (*total + count).min(2);
}

/// Each grammar that has a sentence, as text and with its language.
fn grammars(count: u64) -> impl Iterator<Item = (String, Language)> {
    let factor = std::env::var("RANDOM_GRAMMARS").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).filter_map(|seed| {
        let rules = draw(&mut Rng::with_seed(seed));
        let text = rules.iter().map(|(name, symbols)| format!("{name} -> {}\n", symbols.join(" ")));
        Some((text.collect(), language(&rules, "S"))).filter(|(_, words)| !words.is_empty())
    })
}

/// What is printed, and whether the command had no complaint.
fn ask(text: &str, command: Command) -> (String, bool) {
    let output = command.run(&Source::new("drawn", text), None, &mut Diagnostics::default());
    output.map(|it| (it.text, it.complaint.is_none())).expect(text)
}

fn rules_of(json: &Value) -> Rules {
    let name = |value: &Value| value.as_str().unwrap().to_owned();
    let rules = json["rules"].as_array().unwrap().iter();
    rules
        .map(|rule| {
            (
                name(&rule["equation"]),
                rule["symbols"].as_array().unwrap().iter().map(name).collect(),
            )
        })
        .collect()
}

fn is_left_recursive(rules: &Rules, name: &str) -> bool {
    let is_nullable = |symbol: &str| !is_token(symbol) && language(rules, symbol).contains_key("");
    let (mut begun, mut index) = (vec![name], 0);
    while let Some(&head) = begun.get(index) {
        for (_, symbols) in rules.iter().filter(|rule| rule.0 == head) {
            for symbol in symbols {
                if symbol == name {
                    return true;
                }
                if !begun.contains(&symbol.as_str()) {
                    begun.push(symbol);
                }
                if !is_nullable(symbol) {
                    break;
                }
            }
        }
        index += 1;
    }
    false
}

#[test]
fn a_rewritten_grammar_has_the_same_sentences_and_neither_fault() {
    let mut rewritten = 0;
    for (text, words) in grammars(300) {
        let ll = Command::Ll {
            input: None,
            layout: Some(Layout::Textbook),
            format: Format::Text,
            json: true,
        };
        let json: Value = serde_json::from_str(&ask(&text, ll).0).unwrap();
        assert!(json["conflicts"] != 0 || words.values().all(|&trees| trees == 1), "{text}");
        if json["rewritten"].is_null() {
            continue;
        }
        let rules = rules_of(&json["rewritten"]);
        assert!(language(&rules, &rules[0].0).keys().eq(words.keys()), "{text}{rules:?}");
        for (index, (name, symbols)) in rules.iter().enumerate() {
            let earlier = || rules[..index].iter().filter(|rule| rule.0 == *name);
            assert!(earlier().all(|rule| rule.1.first() != symbols.first()), "{text}{rules:?}");
            assert!(earlier().count() > 0 || !is_left_recursive(&rules, name), "{text}{rules:?}");
        }
        rewritten += 1;
    }
    assert!(rewritten > 80, "{rewritten}");
}

#[test]
fn what_is_said_of_ambiguity_is_so() {
    let mut tally = [0; 3];
    for (text, words) in grammars(300) {
        let lr = Command::Lr { kind: Kind::Lalr, layout: None, format: Format::Text, json: false };
        let said = ask(&text, lr).0.replace('\n', " ");
        let Some((_, rest)) = said.split_once("The grammar is ambiguous: ") else {
            assert!(words.values().all(|&trees| trees == 1), "{text}");
            tally[usize::from(said.contains("No sentence"))] += 1;
            continue;
        };
        let sentence = rest
            .split_once(" has two trees")
            .unwrap()
            .0
            .replace("the empty input", "")
            .replace(['`', ' '], "");
        assert!(
            sentence.len() > MAX_LENGTH || words.get(&sentence) == Some(&2),
            "{text}{sentence}"
        );
        tally[2] += 1;
    }
    assert!(tally.iter().all(|&count| count > 3), "{tally:?}");
}

#[test]
fn a_trace_derives_just_the_sentences() {
    let mut derived = 0;
    for (seed, (text, words)) in grammars(150).enumerate() {
        let rng = &mut Rng::with_seed(seed as u64);
        let other: String =
            (0..rng.usize(..=MAX_LENGTH)).map(|_| ['a', 'b'][rng.usize(..2)]).collect();
        for input in [words.keys().nth(rng.usize(..words.len())).unwrap(), &other] {
            let layout = Some([Layout::Textbook, Layout::Equations][rng.usize(..2)]);
            let trace = Command::Trace {
                input,
                kind: None,
                layout,
                entry: None,
                tokens: false,
                format: Format::Markdown,
            };
            let (said, is_accepted) = ask(&text, trace);
            let last = said.lines().rfind(|line| line.contains('⇒'));
            let form =
                last.map(|line| line.split('|').nth(2).unwrap().replace([' ', 'ε', '1'], ""));
            assert_eq!(form.as_ref(), words.contains_key(input).then_some(input), "{text}");
            assert!(
                !is_accepted || said.contains("Another tree") == (words[input] == 2),
                "{text}{input}"
            );
            derived += usize::from(form.is_some());
        }
    }
    assert!(derived > 100, "{derived}");
}

#[test]
fn an_ll_table_without_conflicts_accepts_just_the_sentences() {
    let mut tally = [0; 2];
    for (text, words) in grammars(600) {
        let ll = Command::Ll { input: None, layout: None, format: Format::Text, json: false };
        if !ask(&text, ll).0.contains("The grammar is LL(1)") {
            continue;
        }
        for input in words.keys().map(String::as_str).take(3).chain(["", "a", "ab", "ba", "bab"]) {
            let (said, is_accepted) = ask(
                &text,
                Command::Ll { input: Some(input), layout: None, format: Format::Text, json: false },
            );
            assert_eq!(
                [is_accepted, said.contains("Parse tree")],
                [words.contains_key(input); 2],
                "{text}{input}"
            );
            tally[usize::from(is_accepted)] += 1;
        }
    }
    assert!(tally.iter().all(|&count| count > 100), "{tally:?}");
}

//! Any grammar, however faulty, gives a page or an error, and its names stay text.

use fastrand::Rng;
use regex_grammar_study::{Command, Diagnostics, Kind, Layout, Source, page};
use serde_json::{Value, json};

const VIEWS: [&str; 8] =
    ["grammar", "sets", "ll", "states", "table", "parse", "derivation", "machine"];
const KINDS: [(Kind, &str); 4] =
    [(Kind::Lr0, "lr0"), (Kind::Slr, "slr"), (Kind::Lalr, "lalr"), (Kind::Lr1, "lr1")];
const TOKENS: [&str; 6] =
    [r#""a""#, r#""b""#, r#""<img>""#, r#""\"><img>""#, r#""`<img>""#, r#""$""#];

/// `RANDOM_GRAMMARS=10` draws ten times as many.
fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let factor = std::env::var("RANDOM_GRAMMARS").map_or(1, |it| it.parse().unwrap());
    (0..count * factor).map(Rng::with_seed)
}

fn draw(rng: &mut Rng) -> String {
    let names = &["S", "A", "B", "C"][..rng.usize(1..=4)];
    let mut text = String::new();
    if rng.u8(..4) == 0 {
        text += &format!(
            "{} {};\n",
            rng.choice(["left", "right", "nonassoc"]).unwrap(),
            TOKENS[rng.usize(..3)]
        );
    }
    for (index, name) in names.iter().enumerate() {
        let is_entry = index == 0 || rng.u8(..8) == 0;
        let terms = (0..rng.usize(1..=3)).map(|_| {
            let items = (0..rng.usize(..4)).map(|_| {
                let symbols = if rng.u8(..3) == 0 { names } else { &TOKENS };
                let suffix = ["*", "?", " {y}"].get(rng.usize(..24)).unwrap_or(&"");
                format!("{}{suffix}", symbols[rng.usize(..symbols.len())])
            });
            Some(items.collect::<Vec<_>>().join(" "))
                .filter(|it| !it.is_empty())
                .unwrap_or("1".to_owned())
        });
        let terms = terms.collect::<Vec<_>>().join(" | ");
        text += &format!("{}{name} = {terms};\n", if is_entry { "pub " } else { "" });
    }
    text
}

/// The same as a book would print it, with names that look like markup.
fn as_textbook(grammar: &str) -> String {
    let rules = grammar.lines().filter(|line| line.contains(" = ")).map(|line| {
        let plain =
            line.trim_start_matches("pub ").replace(['*', '?', ';'], "").replace(" {y}", "");
        plain.replace(" = ", " -> ").replace('1', "ε").replace('A', "<img a>") + "\n"
    });
    rules.collect()
}

fn answer(request: Value) -> Value {
    serde_json::from_str(&page::answer(&request.to_string()).unwrap()).unwrap()
}

#[test]
fn random_grammars_are_drawn() {
    let (mut drawn, mut refused) = (0, 0);
    for mut rng in seeds(300) {
        let (grammar, (kind, kind_name), is_book) =
            (draw(&mut rng), KINDS[rng.usize(..4)], rng.bool());
        let grammar = if rng.u8(..3) == 0 { as_textbook(&grammar) } else { grammar };
        println!("{kind_name} {is_book}\n{grammar}");
        let (layout, mut diagnostics) =
            (is_book.then_some(Layout::Textbook), Diagnostics::default());
        let source = Source::new("<img>", &grammar);
        let report = Command::Report { kind, layout }.run(&source, None, &mut diagnostics);
        assert_eq!(report.is_none(), diagnostics.has_errors());
        let Some(report) = report else {
            refused += 1;
            continue;
        };
        drawn += usize::from(report.text.matches(r#"<svg class="graph""#).count() == 2);
        assert!(!report.text.contains("<img"));

        // These are the parts of an answer that the script takes as HTML.
        let mut answer = answer(
            json!({ "grammar": grammar, "views": VIEWS, "kind": kind_name, "textbook": is_book }),
        );
        let states = answer["data"]["parsing"]["machine"]["states"].take();
        let equations = states.as_array().unwrap().iter().map(|it| &it["equation"]);
        let pictures = ["lr", "machine"].map(|it| &answer["data"]["graphs"][it]["picture"]);
        for html in
            VIEWS.map(|it| &answer["views"][it]).into_iter().chain(pictures).chain(equations)
        {
            assert!(!html.to_string().contains("<img"), "{html}");
        }
    }
    assert!(drawn > 2 * refused, "{drawn} were drawn and {refused} refused");
}

#[test]
fn every_stage_of_typing_an_example_is_answered() {
    let page = page::workbench(None, None);
    let start = page.split_once(r#"type="application/json">"#).unwrap().1;
    let start: Value = serde_json::from_str(start.split_once("</script>").unwrap().0).unwrap();
    for example in start["examples"].as_array().unwrap() {
        let whole = example["grammar"].as_str().unwrap();
        for (end, _) in whole.char_indices().chain([(whole.len(), ' ')]) {
            let grammar = &whole[..end];
            let answer = answer(json!({ "grammar": grammar, "views": VIEWS }));
            let problems = answer["problems"].as_array().unwrap();
            let has_error = problems.iter().any(|it| it["severity"] == "error");
            assert_eq!(answer["data"].is_null(), has_error, "{grammar}");
            assert!(!has_error || end < whole.len(), "{grammar}{problems:?}");
        }
    }
}

#[test]
fn places_are_counted_as_a_script_counts() {
    let answer = answer(json!({ "grammar": "pub S = \"é😀\" Typo;", "views": [] }));
    assert_eq!(answer["problems"][0]["place"], json!([14, 18]));
}

#[test]
fn any_notation_can_be_pasted_over_a_file() {
    for name in ["a.rs", "a.y", "a.rxg"] {
        for (grammar, form) in [("pub S = 1;", "rxg"), ("S -> a", "textbook"), ("%%\ns: ;", "yacc")]
        {
            let answer = answer(json!({ "name": name, "grammar": grammar, "views": [] }));
            assert_eq!(
                (&answer["form"], &answer["problems"]),
                (&json!(form), &json!([])),
                "{name}"
            );
        }
    }
}

//! Textbook rules, EBNF and the paper's equation.

use fastrand::Rng;
use regex_grammar_study::{Command, Diagnostics, Form, Format, Source};

use crate::{Scratch, clean, counts, root, run};

fn files(folder: &str) -> Vec<String> {
    let folder = format!("tests/toolkit/study/{folder}");
    let entries = std::fs::read_dir(root().join(&folder)).unwrap();
    let mut files: Vec<_> =
        entries.map(|it| format!("{folder}/{}", it.unwrap().file_name().display())).collect();
    files.sort();
    files
}

fn text(file: &str) -> String {
    std::fs::read_to_string(root().join(file)).unwrap()
}

#[test]
fn each_form_is_told_and_imported() {
    let said = files("forms").into_iter().map(|file| {
        let (output, form) = (run(&["import", &file]), Source::new(&file, &text(&file)).form());
        assert_eq!(output.status, 0, "{}", output.stderr);
        format!("==== {file}: {form:?}\n{}{}", output.stdout, output.stderr)
    });
    insta::assert_snapshot!("imported", said.collect::<String>());
}

#[test]
fn an_imported_grammar_has_the_same_tables() {
    for file in files("forms") {
        let imported = Scratch::new(".rxg", run(&["import", &file]).stdout);
        assert_eq!(counts(imported.path(), "lr1"), counts(&file, "lr1"), "{file}");
    }
}

#[test]
fn mistakes_get_their_place_and_the_form_that_was_assumed() {
    let said = files("wrong").into_iter().map(|file| run(&["check", &file]).stderr);
    insta::assert_snapshot!("wrong", said.collect::<String>());
}

#[test]
fn the_lessons_equation_derives_as_the_papers_grammar() {
    let lesson = text("docs/lesson.md");
    let equation = lesson.lines().find(|line| line.starts_with("  E = ")).unwrap();
    let file = Scratch::new(".txt", format!("%left b\n%right u\n%left p\n{equation}"));
    assert_eq!(
        clean(&["derive", file.path()]),
        clean(&["derive", "examples/grammars/hopkins.rxg"])
    );
}

#[test]
fn a_stated_form_wins_over_the_name_and_the_content() {
    let file = Scratch::new(".rxg", "list ::= ( item ) *");
    let accepts = |form, input| run(&["trace", file.path(), "--from", form, input]).status == 0;
    assert!(accepts("textbook", "( item ) *") && !accepts("textbook", "item item"));
    assert!(accepts("w3c", "item item") && !accepts("w3c", "( item ) *"));
}

#[test]
fn classes_of_characters_are_read_as_tokens_before_and_after_import() {
    let file = "tests/toolkit/study/forms/w3c.txt";
    let imported = Scratch::new(".rxg", run(&["import", file]).stdout);
    let inputs = [(r#"<a1 b="c d"/>\x<À/>"#, 0), (r"\a", 1), ("<1/>", 1), (r#"<a b="<"/>"#, 1)];
    for (input, status) in inputs {
        assert_eq!(
            [file, imported.path()].map(|it| run(&["trace", it, input]).status),
            [status; 2],
            "{input}"
        );
    }
}

#[test]
fn rules_read_the_same_however_they_were_pasted() {
    for file in files("forms") {
        let (text, expected) = (text(&file), run(&["lr", &file]).stdout);
        let suffix = &file[file.rfind('.').unwrap()..];
        let indented: String = text.lines().map(|line| format!("    {line}  \n\n")).collect();
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for variant in [indented, windows, format!("```\n{text}```"), text.trim_end().to_owned()] {
            assert_eq!(
                run(&["lr", Scratch::new(suffix, &variant).path()]).stdout,
                expected,
                "{variant}"
            );
        }
    }
}

#[test]
fn what_would_grow_without_end_is_refused() {
    let doubling: String = (0..40).map(|n| format!("A{n} ::= A{0} A{0} [a]\n", n + 1)).collect();
    let cases = [
        (format!("a = {}\"x\";", "(".repeat(100_000)), Some("nested too deep")),
        (format!("a = {}\"x\"{};", "99 * (".repeat(9), ")".repeat(9)), Some("too many times")),
        ("a = 999 * \"x\", b; b = 999 * \"y\";".into(), None),
        ("a = 9999 * \"x\";".into(), Some("too many times")),
        (format!("a ::= {}", "('x' | 'y') ".repeat(100_000)), Some("too large")),
        (format!("a ::= 'x'{}", "?".repeat(100_000)), None),
        (format!("a ::= 'x'* {}", "“a ".repeat(10_000)), Some("no meaning")),
        (format!("{doubling}A40 ::= [b]"), None),
    ];
    for (grammar, message) in cases {
        let output = run(&["import", Scratch::new(".ebnf", grammar).path()]);
        let first = output.stderr.lines().next().unwrap_or_default();
        assert!(
            output.status == i32::from(message.is_some()) && first.contains(message.unwrap_or("")),
            "{first}"
        );
    }
}

#[test]
fn damaged_rules_are_shown_or_refused_in_every_form() {
    let texts: Vec<Vec<char>> =
        files("forms").iter().map(|file| text(file).chars().collect()).collect();
    let (all, mut shown) = (texts.concat(), 0);
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = texts[rng.usize(..texts.len())].clone();
        for _ in 0..rng.usize(1..4) {
            let (at, from) = (rng.usize(..=text.len()), rng.usize(..all.len() - 4));
            text.splice(
                at..text.len().min(at + rng.usize(..4)),
                all[from..from + rng.usize(..4)].iter().copied(),
            );
        }
        let form =
            [None, None, Some(Form::Textbook), Some(Form::Iso), Some(Form::W3c), Some(Form::Paper)]
                [rng.usize(..6)];
        let source = Source::new("damaged", &String::from_iter(text)).in_form(form);
        let (layout, format) = (None, Format::Text);
        let trace =
            Command::Trace { input: "a", kind: None, layout, entry: None, tokens: false, format };
        let command =
            [Command::Import, Command::Ll { input: None, layout, format, json: false }, trace]
                [rng.usize(..3)];
        let mut diagnostics = Diagnostics::default();
        let output = command.run(&source, None, &mut diagnostics);
        assert_ne!(output.is_some(), diagnostics.has_errors(), "seed {seed}");
        diagnostics
            .iter()
            .for_each(|it| assert!(source.render(it, false).contains("damaged"), "seed {seed}"));
        shown += usize::from(output.is_some());
    }
    assert!((100..380).contains(&shown), "{shown}");
}

//! What a course asks for: the book's tables, LL(1), trees and ambiguity.

use crate::{Scratch, clean, json, root, run};

const EXPRESSIONS: &str = "examples/grammars/expressions.txt";

/// The rows under a heading's first table, with `.` for a blank cell.
fn grid(markdown: &str, heading: &str) -> Vec<String> {
    let lines = markdown.lines().skip_while(|line| *line != format!("## {heading}"));
    let rows =
        lines.skip_while(|line| !line.starts_with('|')).take_while(|line| line.starts_with('|'));
    let row = |line: &str| {
        let cells = line[1..line.len() - 1].split('|').map(|cell| cell.trim_matches([' ', '`']));
        Vec::from_iter(cells.map(|cell| if cell.is_empty() { "." } else { cell })).join(" ")
    };
    rows.filter(|line| !line.starts_with("|--")).map(row).collect()
}

#[test]
fn the_books_slr_table_cell_for_cell() {
    let output = clean(&["lr", EXPRESSIONS, "--kind", "slr", "--format", "markdown"]);
    let expected = [
        "state id + * ( ) $ E T F",
        "0 s5 . . s4 . . 1 2 3",
        "1 . s6 . . . acc . . .",
        "2 . r2 s7 . r2 r2 . . .",
        "3 . r4 r4 . r4 r4 . . .",
        "4 s5 . . s4 . . 8 2 3",
        "5 . r6 r6 . r6 r6 . . .",
        "6 s5 . . s4 . . . 9 3",
        "7 s5 . . s4 . . . . 10",
        "8 . s6 . . s11 . . . .",
        "9 . r1 s7 . r1 r1 . . .",
        "10 . r3 r3 . r3 r3 . . .",
        "11 . r5 r5 . r5 r5 . . .",
    ];
    assert_eq!(grid(&output, "ACTION and GOTO"), expected);
}

#[test]
fn the_books_canonical_table_cell_for_cell() {
    let file = Scratch::new(".txt", "S' -> S\nS -> C C\nC -> c C | d");
    let output = clean(&["lr", file.path(), "--kind", "lr1", "--format", "markdown"]);
    let expected = [
        "state c d $ S C",
        "0 s3 s4 . 1 2",
        "1 . . acc . .",
        "2 s6 s7 . . 5",
        "3 s3 s4 . . 8",
        "4 r3 r3 . . .",
        "5 . . r1 . .",
        "6 s6 s7 . . 9",
        "7 . . r3 . .",
        "8 r2 r2 . . .",
        "9 . . r2 . .",
    ];
    assert_eq!(grid(&output, "ACTION and GOTO"), expected);
}

#[test]
fn json_has_the_books_numbers_only_when_asked() {
    let states =
        |flags: &[&str]| json(&[&["lr", EXPRESSIONS, "--json"], flags].concat())["states"].clone();
    let (plain, book) = (states(&[]), states(&["--textbook"]));
    assert_eq!([&plain, &book].map(|it| it.as_array().unwrap().len()), [13, 12]);
    assert_eq!(
        (&book[1]["accept"], &book[1]["shift"]),
        (&true.into(), &serde_json::json!({ "+": 6 }))
    );
    assert!(clean(&["lr", EXPRESSIONS, "--no-textbook"]).contains("State 12"));
}

#[test]
fn whole_outputs() {
    let branches = "examples/grammars/if_then_else.txt";
    insta::assert_snapshot!("lr", run(&["lr", branches]).stdout);
    insta::assert_snapshot!("ll", clean(&["ll", EXPRESSIONS]));
    insta::assert_snapshot!("trace", run(&["trace", branches, "ibtibtaea"]).stdout);
    insta::assert_snapshot!(
        "top_down",
        run(&["ll", "examples/grammars/statements.txt", "ibtaea"]).stdout
    );
    assert!(run(&["ll", EXPRESSIONS, "id"]).stderr.contains("`E` is left-recursive"));
    insta::assert_snapshot!("latex", clean(&["trace", EXPRESSIONS, "x", "--format", "latex"]));
}

#[test]
fn faults_are_warnings_to_the_commands_that_only_show() {
    let cases = [
        (".txt", "S -> S S | a | ε", "can derive itself"),
        (".txt", "S -> S + S | a", "a + a"),
        (".txt", "S -> a | B\nB -> b B", "`B` derives nothing"),
        (".txt", "S -> a\nB -> b", "no entry point uses `B`"),
        (".rxg", r#"pub S = "a" | B; B = "b" B;"#, "`B` derives nothing"),
        (".rxg", r#"pub S = "a" ("b"?)*;"#, "repeats something that can be empty"),
    ];
    for (suffix, grammar, fault) in cases {
        let file = Scratch::new(suffix, grammar);
        for command in [&["lr"][..], &["ll"], &["trace", "a"], &["report"]] {
            let output = run(&[&[command[0], file.path()], &command[1..]].concat());
            let is_warned = output.stderr.starts_with("warning") && output.stderr.contains(fault);
            assert!(output.status == 0 && is_warned, "{command:?} {grammar}: {}", output.stderr);
        }
    }
}

#[test]
fn the_search_for_two_trees_says_how_it_ended() {
    let cases = [
        // The first conflict only needs a second token, and the ambiguity lies elsewhere.
        ("S -> A x y | B x z | c E\nA -> a\nB -> a\nE -> E E | e", "`c e e e` has two trees"),
        // No shortest ending of either reading is one of the other.
        (
            "S -> A X | B Y\nA -> a\nB -> a\nX -> c d | c f f g\nY -> c e | c F g\nF -> f | F f",
            "`a c f f g` has two trees",
        ),
        ("S -> A x y | B x z\nA -> a\nB -> a", "No sentence has two trees."),
        ("S -> a S a | b S b | ε", "No sentence with two trees was found, and none of up to"),
    ];
    for (grammar, expected) in cases {
        let said = run(&["check", Scratch::new(".txt", grammar).path()]).stdout.replace('\n', " ");
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn a_sentence_that_the_parser_misses_still_gets_its_tree() {
    let file = Scratch::new(".txt", "S -> a S a | b S b | ε");
    let [missed, wrong] = ["abba", "abab"].map(|input| run(&["trace", file.path(), input]));
    assert!(missed.status == 1 && missed.stdout.contains("⇒  a b S b a"));
    assert!(wrong.status == 1 && !wrong.stdout.contains("Parse tree"));
}

#[test]
fn a_wide_tree_is_an_outline_and_a_huge_one_is_left_out() {
    let trace = |terms| clean(&["trace", EXPRESSIONS, &vec!["x"; terms].join("+")]);
    assert!(trace(30).contains("└─ T ─ F ─ id ─ x"));
    assert!(trace(300).contains("is not drawn"));
}

/// Each script prints what is in the file beside it.
#[test]
#[ignore = "needs Python"]
fn scripts() {
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_regex-grammar")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    for name in ["faulty_grammars", "textbook", "top_down"] {
        let (script, folder) = (
            root().join(format!("tests/toolkit/study/cases/{name}.sh")),
            tempfile::tempdir().unwrap(),
        );
        let mut shell = std::process::Command::new("bash");
        let output = shell.arg(&script).env("PATH", &path).current_dir(&folder).output().unwrap();
        let expected = std::fs::read_to_string(script.with_extension("out")).unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{name}");
    }
}

use crate::{Scratch, clean, counts, root, run};

/// The same files go through the compiler in the tests of `regex-grammar`.
#[test]
fn wrong_grammars() {
    for entry in std::fs::read_dir(root().join("tests/toolkit/wrong")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".rs") else { continue };
        let output = run(&["check", &format!("tests/toolkit/wrong/{file}")]);
        assert_eq!(output.status, 1, "{name}");
        insta::assert_snapshot!(name, output.stderr);
    }
}

#[test]
fn warnings_do_not_fail_the_check() {
    let output = run(&["check", "tests/toolkit/wrong_for_rustc/warnings.rs"]);
    assert_eq!(output.status, 0);
    insta::assert_snapshot!("warnings", output.stderr);
}

#[test]
fn the_projects_own_grammars_are_clean() {
    for file in
        ["cbc/syntax/src/cbc/grammar.rs", "cbc/syntax/src/gnu/grammar.rs", "tests/toolkit/calc.rs"]
    {
        clean(&["check", file]);
    }
}

#[test]
fn limits_are_refused_with_their_cause() {
    let nested = |open: &str, close: &str, depth| {
        format!("pub A = {}\"a\"{};", open.repeat(depth), close.repeat(depth))
    };
    let doubling: String =
        (0..20).map(|n| format!("D{n} = \"a\" D{0} + \"b\" D{0};", n + 1)).collect();
    let cases = [
        (nested("(", ")", 65), "nested more than 64 deep"),
        (nested("(", ")", 100_000), "nested more than 200 deep"),
        (nested("", "?", 100_000), "nested more than 64 deep"),
        (nested("L<", ">", 100_000), "nested more than 200 deep"),
        (format!("pub A: {}u8 = 1;", "&".repeat(100_000)), "nested more than 200 deep"),
        ("pub A = L<\"a\">; L<X> = X + L<X X>;".to_owned(), "too many instances"),
        ("token t = r\"\\w{1000}\"; pub A = t;".to_owned(), "pattern is too large"),
        // Which of the last twenty tokens were "a" must all be remembered.
        (
            format!("pub S = \"a\" S + \"b\" S + \"a\" D0; {doubling} D20 = \"c\";"),
            "more than 50000 states",
        ),
    ];
    for (grammar, message) in cases {
        let output = run(&["check", Scratch::new(".rxg", grammar).path()]);
        assert!(
            output.status == 1 && output.stderr.contains(message),
            "{message}: {}",
            output.stderr
        );
    }
}

#[test]
fn the_weakest_class_is_named_with_the_reason() {
    let names = ["lr0", "slr_not_lr0", "lalr_not_slr", "lr1_not_lalr", "lr2_not_lr1", "nonassoc"];
    let said = names.map(|name| {
        format!("{name}:\n{}", run(&["check", &format!("tests/toolkit/yacc/{name}.y")]).stdout)
    });
    insta::assert_snapshot!("classes", said.join("\n"));
}

/// LALR has no conflict here, but precedence makes it reduce where only a shift is right.
#[test]
fn a_table_that_precedence_spoils_does_not_count() {
    let grammar = r#"left "a"; pub S = "a" A "a" | "b" A "b"; A = "a" | "a" "a";"#;
    let said = clean(&["check", Scratch::new(".rxg", grammar).path()]);
    insta::assert_snapshot!("spoilt", said);

    let merged = Scratch::new(".rxg", format!(r#"prefer lalr; skip " "; {grammar}"#));
    let said = clean(&["check", merged.path()]).replace('\n', " ");
    assert!(said.contains("merged states, and so loses sentences, such as `b a a b`"), "{said}");
    assert_eq!(run(&["trace", merged.path(), "b a a b"]).status, 1);
    assert_eq!(run(&["trace", Scratch::new(".rxg", grammar).path(), "baab"]).status, 0);
}

const BRANCHES: &str = r#"pub S = A | B | "if" S | "if" S "else" S; A = "go"; B = "go" | "here";"#;

#[test]
fn each_preference_settles_its_own_kind_and_is_listed() {
    let check =
        |lines: &str| run(&["check", Scratch::new(".rxg", [lines, BRANCHES].concat()).path()]);
    for (line, left) in [("prefer shift;", "or another could"), ("prefer first;", "could be read")]
    {
        let output = check(line);
        let errors: Vec<_> = output.stderr.lines().filter(|it| it.starts_with("error")).collect();
        assert!(
            output.status == 1 && matches!(errors[..], [only] if only.ends_with(left)),
            "{errors:?}"
        );
    }
    let output = check("prefer shift; prefer first;");
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    insta::assert_snapshot!("preferences", output.stdout);
}

#[test]
fn a_long_list_of_what_was_settled_is_cut_short() {
    let terms: String = (0..30).map(|number| format!(r#" | E "{number}" E"#)).collect();
    let said = clean(&[
        "check",
        Scratch::new(".rxg", format!(r#"prefer shift; pub E = "n"{terms};"#)).path(),
    ]);
    assert!(
        said.contains("900 cells") && said.contains("and 24 more") && said.contains("10 rows"),
        "{said}"
    );
}

#[test]
fn a_preference_that_settles_nothing_is_a_warning() {
    let grammar = r#"prefer shift; prefer first; prefer lalr; prefer shift; pub S = "a" S?;"#;
    let output = run(&["check", Scratch::new(".rxg", grammar).path()]);
    let warnings: Vec<_> =
        output.stderr.lines().filter_map(|it| it.strip_prefix("warning: ")).collect();
    let expected = [
        "`prefer shift` settles no conflict",
        "`prefer first` settles no conflict",
        "`prefer lalr` changes nothing that the parser does",
        "`prefer shift` is there already",
    ];
    assert_eq!((output.status, &warnings[..]), (0, &expected[..]));
}

/// The rules of a group are made before those of its term, and an instance's after all others.
#[test]
fn the_first_term_is_the_first_in_the_text() {
    let cases = [
        r#"Early<X> = X; pub S = Early<"x"> "!" "a" | Late "!" "b"; Late = "x";"#,
        r#"Early = "x"; pub S = ("x" {}) "!" "b" | Early "!" "a";"#,
    ];
    for grammar in cases {
        let file = Scratch::new(".rxg", format!("prefer first; {grammar}"));
        assert_eq!(["x!a", "x!b"].map(|input| run(&["trace", file.path(), input]).status), [0, 1]);
    }
}

/// Precedence drops the first rule, and lets the second beat the shift.
#[test]
fn check_and_lr_agree_on_a_cell_with_three_moves() {
    let rules = r#"pub S = A "x" "a" | B "x" "b" | "n" "x" "c";"#;
    let (low, high) = (r#"A = "n" @low;"#, r#"B = "n" @high;"#);
    for (first, second, conflicts) in [(low, high, 0), (high, low, 1)] {
        let text = format!(r#"left low; left "x"; left high; {rules} {first} {second}"#);
        let file = Scratch::new(".rxg", text);
        assert_eq!(counts(file.path(), "lalr")[1..], [0, conflicts]);
        assert_eq!(run(&["check", file.path()]).status as u64, conflicts);
    }
}

#[test]
fn a_parser_that_would_go_round_refuses_the_token() {
    let cases = [
        // The stack would grow for ever.
        r#"pub S = E S "y" | "x" | "z"; E = 1 @high; left "x"; left high; left "z";"#,
        // It would stay as it is.
        r#"prefer first; A = A | "x"; pub S = B | "z"; B = A;"#,
    ];
    for grammar in cases {
        let file = Scratch::new(".rxg", grammar);
        clean(&["trace", file.path(), "z"]);
        let output = run(&["trace", file.path(), "x"]);
        assert!(
            output.status == 1 && output.stderr.contains("of the input is"),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn a_grammar_in_rust_must_name_its_module() {
    let check = |suffix, text| run(&["check", Scratch::new(suffix, text).path()]);
    let output = check(".rs", r#"regex_grammar::grammar! { pub S = "a"; }"#);
    assert!(output.status == 1 && output.stderr.contains("does not name its module"));
    assert_eq!(check(".rxg", r#"pub S = "a";"#).status, 0);
}

/// Each remedy is tried on sentences, which here have countless parses, or are long.
#[test]
fn advice_on_a_very_ambiguous_grammar_comes_to_an_end() {
    let output = run(&["check", "tests/toolkit/study/very_ambiguous.txt"]);
    assert_eq!((output.status, output.stderr.matches("help: ").count()), (1, 9));

    let long = format!("E -> u E | E + E | a | E {}E", "x ".repeat(2000));
    let output = run(&["check", Scratch::new(".txt", long).path()]);
    assert!(output.status == 1 && output.stderr.contains("help: "), "{}", output.stderr);
}

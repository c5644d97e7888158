use crate::{Scratch, clean, root, run};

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
    assert!(said.starts_with("The grammar is LR(1)"), "{said}");
}

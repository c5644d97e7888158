use crate::{clean, root, run};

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
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("limit.rxg");
    for (grammar, message) in cases {
        std::fs::write(&file, grammar).unwrap();
        let output = run(&["check", file.to_str().unwrap()]);
        assert!(
            output.status == 1 && output.stderr.contains(message),
            "{message}: {}",
            output.stderr
        );
    }
}

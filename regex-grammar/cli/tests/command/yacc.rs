use crate::{Scratch, clean, counts, root, run};

const PROJECT: &str = "tests/toolkit/yacc/as_projects_write.y";

/// Each case, with Bison's counts for LALR and for canonical LR(1).
fn cases() -> Vec<(String, [u64; 3], [u64; 3])> {
    let table = std::fs::read_to_string(root().join("tests/toolkit/yacc/expected.tsv")).unwrap();
    let case = |line: &str| {
        let (name, numbers) = line.split_once('\t').unwrap();
        let numbers: Vec<u64> = numbers.split('\t').map(|it| it.parse().unwrap()).collect();
        (
            format!("tests/toolkit/yacc/{name}.y"),
            numbers[..3].try_into().unwrap(),
            numbers[3..].try_into().unwrap(),
        )
    };
    table.lines().skip(1).map(case).collect()
}

#[test]
fn counts_are_bisons() {
    for (file, lalr, lr1) in cases() {
        assert_eq!((counts(&file, "lalr"), counts(&file, "lr1")), (lalr, lr1), "{file}");
    }
}

#[test]
fn an_imported_grammar_has_the_same_tables() {
    for (file, lalr, lr1) in cases() {
        let imported = Scratch::new(".rxg", run(&["import", &file]).stdout);
        assert_eq!(
            (counts(imported.path(), "lalr"), counts(imported.path(), "lr1")),
            (lalr, lr1),
            "{file}"
        );
    }
    insta::assert_snapshot!("import", clean(&["import", PROJECT]));
}

#[test]
fn weaker_kinds_have_the_conflicts_that_their_names_say() {
    let conflicts = |name: &str, kind| {
        counts(&format!("tests/toolkit/yacc/{name}.y"), kind)[1..].iter().sum::<u64>()
    };
    assert_eq!([conflicts("lr0", "lr0"), conflicts("slr_not_lr0", "slr")], [0, 0]);
    assert_eq!([conflicts("slr_not_lr0", "lr0"), conflicts("lalr_not_slr", "slr")], [2, 1]);
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    for (file, suffix) in [
        (PROJECT, ".y"),
        ("examples/grammars/hopkins.rxg", ".rxg"),
        ("tests/toolkit/calc.rs", ".rs"),
    ] {
        let text = std::fs::read_to_string(root().join(file)).unwrap();
        let (marked, expected) =
            (format!("\u{feff}{}", text.replace('\n', "\r\n")), run(&["lr", file]).stdout);
        let variants = [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.trim_end().replace('\n', "\r").into_bytes(),
            [b"/* caf\xe9 */", text.as_bytes()].concat(),
        ];
        for variant in variants {
            assert_eq!(
                run(&["lr", Scratch::new(suffix, variant).path()]).stdout,
                expected,
                "{file}"
            );
        }
    }
}

#[test]
fn wrong_files_get_the_place_and_the_cause() {
    let cases = [
        ("%token A\n", "1:9", "there is no `%%`"),
        ("%%\n", "1:1", "no rules"),
        ("%%\ns: 'a' { if (x) { ;\n", "2:8", "action is never closed"),
        ("%{\nint x;\n%%\ns: ;", "1:1", "prologue is never closed"),
        ("%%\ns: /* a", "2:4", "comment is never closed"),
        ("%token NUM\n%%\ns: NUN;", "3:4", "did you mean `NUM`"),
        ("%token s\n%%\ns: ;", "3:1", "cannot have a rule"),
        ("%%\ns: 'a'; 'b'", "2:9", "in no rule"),
        ("%%\ns: s 'a';", "2:1", "derives nothing"),
        ("%left 'a'\n%right 'a'\n%%\ns: ;", "2:8", "already has a level"),
        ("%%\ns: @", "2:4", "no meaning"),
    ];
    for (text, place, cause) in cases {
        let output = run(&["lr", Scratch::new(".y", text).path()]);
        let is_told =
            output.stderr.contains(&format!(".y:{place}\n")) && output.stderr.contains(cause);
        assert!(output.status == 1 && is_told, "{text}: {}", output.stderr);
    }
}

/// Cutting a file short, or a piece out of it, gives a result or an error, for every subcommand.
#[test]
fn damaged_files_cause_no_panic() {
    let rng = &mut fastrand::Rng::with_seed(3);
    let files = [
        (PROJECT, ".y"),
        ("tests/toolkit/yacc/nullable_chain.y", ".y"),
        ("tests/toolkit/calc.rs", ".rs"),
    ];
    for round in 0..150 {
        let (file, suffix) = files[round % files.len()];
        let mut bytes = std::fs::read(root().join(file)).unwrap();
        let start = rng.usize(..bytes.len());
        bytes.drain(start..bytes.len().min(start + rng.usize(1..12)));
        let subcommand =
            rng.choice(["check", "derive", "lr", "import", "expand", "report"]).unwrap();
        let output = run(&[subcommand, Scratch::new(suffix, &bytes).path()]);
        assert!(
            output.status <= 1,
            "{subcommand}: {}\n{}",
            output.stderr,
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn advice_is_in_yaccs_own_notation() {
    let cases = [
        ("%%\ne: 'n' | e '+' e;", "`%left '+'`"),
        (
            "%token IF ELSE\n%%\ns: 'x' | IF s | IF s ELSE s;",
            "`%prec short`, and add `%precedence short; %precedence ELSE`",
        ),
    ];
    for (text, advice) in cases {
        let said = run(&["check", Scratch::new(".y", text).path()]).stderr;
        assert!(said.contains(advice), "{said}");
    }
}

const BRANCHES: &str = "%%\ns: a | b | 'i' s | 'i' s 'e' s; a: 'x'; b: 'x' | 'y';";

#[test]
fn conflicts_pass_only_in_the_numbers_that_are_expected() {
    let cases = [
        ("%expect 1 %expect-rr 2", None),
        ("%expect 1", Some("2 reduce/reduce conflicts found, 0 expected")),
        ("%expect-rr 2", Some("1 shift/reduce conflict found, 0 expected")),
        ("%expect 3 %expect-rr 2", Some("1 shift/reduce conflict found, 3 expected")),
        (
            "%define lr.type canonical-lr %expect 1 %expect-rr 2",
            Some("3 reduce/reduce conflicts found"),
        ),
        ("%define lr.type glr", Some("`lr.type` must be")),
        ("", Some("conflict before")),
    ];
    for (lines, error) in cases {
        let file = Scratch::new(".y", format!("{lines}\n{BRANCHES}"));
        for subcommand in ["check", "derive", "expand"] {
            let output = run(&[subcommand, file.path()]);
            let is_told = error.map_or(output.stderr.is_empty(), |it| output.stderr.contains(it));
            assert!(
                is_told && output.status == i32::from(error.is_some()),
                "{lines}: {}",
                output.stderr
            );
        }
    }
    let output = run(&["check", Scratch::new(".y", "%expect 1\n%%\ns: 'x';").path()]);
    assert!(
        output.status == 1 && output.stderr.contains("0 shift/reduce conflicts found, 1 expected")
    );
}

/// Imports `text`. What comes out must give Rust with no complaint, and take just the right inputs.
#[track_caller]
fn assert_imports(text: &str, accepted: &[&str], refused: &[&str]) -> String {
    let notation = clean(&["import", Scratch::new(".y", text).path()]);
    let file = Scratch::new(".rxg", &notation);
    clean(&["expand", file.path()]);
    for (inputs, status) in [(accepted, 0), (refused, 1)] {
        for input in inputs {
            assert_eq!(run(&["trace", file.path(), input]).status, status, "{input}\n{notation}");
        }
    }
    notation
}

#[test]
fn scattered_rules_keep_their_order() {
    let text = "%%\ns: a '!' 'a' | b '!' 'b'; a: 'x'; b: 'x' | 'y'; a: 'y';";
    assert_imports(text, &["x ! a", "y ! b"], &["x ! b", "y ! a"]);
}

#[test]
fn states_are_merged_only_if_bisons_are_and_it_matters() {
    let rules = "%%\ns: 'a' x 'a' | 'a' y 'b' | 'b' x 'b' | 'b' y 'a'; x: 'c'; y: 'c';";
    assert_imports(rules, &["a c a", "b c b"], &["a c b", "b c a"]);
    let split = assert_imports(&format!("%define lr.type ielr\n{rules}"), &["a c b", "b c a"], &[]);
    assert!(!split.contains("prefer"), "{split}");
    assert!(!assert_imports(BRANCHES, &["i i x e y"], &[]).contains("prefer lalr"));
}

#[test]
fn a_rule_with_no_level_is_given_none() {
    let text = "%no-default-prec\n%nonassoc '<'\n%%\ne: 'n' | e '<' e | '!' e %prec '<';";
    assert_imports(text, &["n < n < n"], &["! n < n"]);
}

#[test]
fn a_rule_may_derive_itself() {
    assert_imports("%%\nall: | all one; one: | 'x';", &["", "x x"], &[]);
}

#[test]
fn the_end_marker_is_left_out_where_nothing_follows_it() {
    let text = "%token END 0\n%%\nlines: 'x' ';' lines | 'x' END;";
    assert_imports(text, &["x", "x ; x"], &["x ;"]);
    let output = run(&["import", Scratch::new(".y", "%%\ns: e | s e; e: 'x' YYEOF | ';';").path()]);
    assert!(
        output.status == 0 && output.stderr.contains("reads the end marker"),
        "{}",
        output.stderr
    );
}

#[test]
fn names_that_would_clash_are_told_apart() {
    let text = "%token a self a.b a_b over\n%start fooBar foo_bar Self\n%%\n\
        fooBar: a 'a' self | a.b a_b | type; foo_bar: over; Self: 'x'; type: pub; pub: _; _: 'y';";
    assert_imports(text, &["<a> a self", "a.b a_b", "y"], &["a a self", "a_b a.b"]);
}

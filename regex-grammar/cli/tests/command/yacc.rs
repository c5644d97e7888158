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
            (format!("\u{feff}{}", text.replace('\n', "\r\n")), clean(&["lr", file]));
        let variants = [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.trim_end().replace('\n', "\r").into_bytes(),
            [b"/* caf\xe9 */", text.as_bytes()].concat(),
        ];
        for variant in variants {
            assert_eq!(clean(&["lr", Scratch::new(suffix, variant).path()]), expected, "{file}");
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

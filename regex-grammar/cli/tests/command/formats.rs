use crate::{Scratch, clean, run};

const HOSTILE: &str = "tests/toolkit/hostile.rxg";

#[test]
fn tokens_stay_text_in_each_format() {
    for format in ["markdown", "latex", "dot"] {
        insta::assert_snapshot!(
            format,
            clean(&["derive", HOSTILE, "--stage", "table", "--format", format])
        );
    }
}

#[test]
fn lr_shows_each_step() {
    for kind in ["lr0", "slr", "lalr", "lr1"] {
        insta::assert_snapshot!(
            kind,
            clean(&["lr", "examples/grammars/assignment.y", "--kind", kind])
        );
    }
    insta::assert_snapshot!("json", clean(&["lr", "examples/grammars/hopkins.rxg", "--json"]));
}

#[test]
fn a_canonical_construction_stops_at_the_limit() {
    // Each subset of the optional endings that are owed is a set of lookaheads.
    let layers: String =
        (0..18).map(|n| format!("e{n}: '[' e{0} | '(' e{0} o{n}; o{n}: | T{n};", n + 1)).collect();
    let tokens: String = (0..18).map(|n| format!(" T{n}")).collect();
    let file = Scratch::new(".y", format!("%token{tokens}\n%%\n{layers} e18: 'x';"));
    let output = run(&["lr", file.path(), "--kind", "lr1", "--json"]);
    assert!(
        output.status == 1 && output.stderr.contains("more than 50000 states"),
        "{}",
        output.stderr
    );
    assert_eq!(run(&["lr", file.path(), "--json"]).status, 0);
}

#[test]
fn expand_prints_a_module_for_every_kind_of_file() {
    let files = [
        ("tests/toolkit/calc.rs", "calc"),
        ("examples/grammars/alike.rxg", "parser"),
        ("tests/toolkit/yacc/json.y", "json"),
    ];
    for (file, name) in files {
        let rust = clean(&["expand", file]);
        let items = syn::parse_file(&rust).unwrap().items;
        assert!(matches!(&items[..], [syn::Item::Mod(module)] if module.ident == name), "{file}");
        assert!(rust.contains("fn run<") && !rust.contains("unsafe"), "{file}");
    }
}

#[test]
fn a_listing_that_would_fill_the_memory_stops() {
    let long = format!("\"{}\" ", "x".repeat(400));
    let output =
        run(&["lr", Scratch::new(".rxg", format!("pub S = {};", long.repeat(400))).path()]);
    let stop = "The listing has reached 50 MB, and stops before state 3";
    assert!(output.status == 0 && output.stdout.contains(stop), "{}", output.stderr);
}

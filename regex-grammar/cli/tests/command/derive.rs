use crate::{clean, json, run};

const HOPKINS: &str = "examples/grammars/hopkins.rxg";
const C_BC: &str = "cbc/syntax/src/cbc/grammar.rs";

#[test]
fn each_stage_of_the_papers_example() {
    let stages = ["grammar", "linear", "stack", "left", "merge", "lambda", "table"].map(|stage| {
        let output = clean(&["derive", HOPKINS, "--stage", stage]);
        insta::assert_snapshot!(stage, output);
        output
    });
    let whole = clean(&["derive", HOPKINS]);
    assert!(whole.starts_with("summary") && whole.ends_with(&stages.join("\n")));
}

#[test]
fn the_papers_example_has_the_papers_size() {
    let machine = json(&["derive", HOPKINS, "--json"]);
    let length = |value: &serde_json::Value| value.as_array().unwrap().len();
    assert_eq!((length(&machine["states"]), length(&machine["stack_symbols"])), (2, 4));
    let table = &machine["states"][1]["table"];
    assert_eq!((length(&table["cells"]), length(&table["columns"])), (4, 4));
    insta::assert_snapshot!("json", format!("{machine:#}"));
}

#[test]
fn terms_that_begin_alike_are_merged() {
    insta::assert_snapshot!("alike", clean(&["derive", "examples/grammars/alike.rxg"]));
}

#[test]
fn a_grammar_is_found_in_a_rust_file() {
    let machine = json(&["derive", "tests/toolkit/calc.rs", "--json"]);
    assert_eq!(machine["entries"][0]["name"], "Expr");
}

#[test]
fn c_bcs_expression_table_fits_on_a_screen() {
    let table = clean(&["derive", C_BC, "--equation", "Expression", "--stage", "table"]);
    assert!(table.lines().count() <= 30 && table.contains("_ + _"), "{table}");
}

#[test]
fn no_line_is_wider_than_a_hundred() {
    for more in [&[][..], &["--equation", "Expression"]] {
        let output = clean(&[&["derive", C_BC], more].concat());
        assert_eq!(output.lines().find(|line| line.chars().count() > 100), None);
    }
}

#[test]
fn one_equation_is_shown_with_its_lists_and_nothing_else() {
    let file = "examples/grammars/lists.ebnf";
    insta::assert_snapshot!("equation", clean(&["derive", file, "--equation", "list"]));
    let output = run(&["derive", file, "--equation", "lsit"]);
    assert!(output.status == 1 && output.stderr.contains("did you mean `list`?"));
}

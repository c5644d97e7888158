use crate::{clean, json};

const HOPKINS: &str = "examples/grammars/hopkins.rxg";

#[test]
fn each_stage_of_the_papers_example() {
    let stages = ["grammar", "linear", "stack", "left", "merge", "lambda", "table"].map(|stage| {
        let output = clean(&["derive", HOPKINS, "--stage", stage]);
        insta::assert_snapshot!(stage, output);
        output
    });
    assert_eq!(clean(&["derive", HOPKINS]), stages.join("\n"));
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

//! Compiles and runs a program that a test has written.

use std::path::Path;

use proc_macro2::TokenStream;
use regex_grammar_generator::codegen::{Budget, Options};

/// Ways to share a machine between code and tables: all code, all tables, and some of each.
pub const BUDGETS: [Budget; 3] = [
    Budget { hot: usize::MAX, scanners: usize::MAX },
    Budget { hot: 0, scanners: 0 },
    Budget { hot: 30, scanners: 1 },
];

/// What `grammar!` would make of `grammar`, had it this budget.
pub fn expand(grammar: &str, budget: Budget) -> TokenStream {
    let options = Options { budget, ..Options::default() };
    regex_grammar_generator::expand(grammar.parse().unwrap(), &options)
}

pub fn run(name: &str, items: &str, statements: &str) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("rs");
    std::fs::write(&path, format!("{items}\nfn main() {{\n{statements}}}\n")).unwrap();
    trybuild::TestCases::new().pass(path);
}

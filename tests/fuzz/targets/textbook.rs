//! Textbook rules, EBNF and the paper's equations, with their form guessed or stated.

#![no_main]

use regex_grammar_study::Form::{self, Iso, Paper, Textbook, W3c};

const FORMS: [Option<Form>; 9] =
    [None, None, None, None, None, Some(Textbook), Some(Iso), Some(W3c), Some(Paper)];

libfuzzer_sys::fuzz_target!(|text: &[u8]| fuzz::toolkit::study("case.txt", &FORMS, text));

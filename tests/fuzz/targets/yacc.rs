//! Yacc and Bison files.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| fuzz::toolkit::study("case.y", &[None], text));

//! The grammar! macro of regex-grammar.

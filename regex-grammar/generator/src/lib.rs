//! The derivation behind regex-grammar: from equations to a machine to Rust.

//! Tests of the `cbc` command, through the built binary.

mod gnu;
mod limits;
mod mutation;
mod options;
mod programs;
mod streams;
mod support;
#[cfg(unix)]
mod terminal;
mod transcripts;

//! Tests of the `cbc` command, through the built binary.

mod compiled;
mod dc;
mod gnu;
mod limits;
mod manual;
mod mutation;
mod options;
mod programs;
#[cfg(unix)]
mod scripts;
mod streams;
mod support;
#[cfg(unix)]
mod terminal;
mod transcripts;

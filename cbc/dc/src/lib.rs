//! The language of GNU dc 1.4: its grammar, and a machine with a stack and registers.
//!
//! A string is parsed when it first runs as a macro, and keeps its code. Calls never use Rust's
//! stack. The numbers, the output and the account of memory are those of the C-BC machine.
//!
//! This crate is a part of `c-bc`, and changes with it. It promises nothing to any other user.

#![allow(missing_docs, reason = "it has no outside users; what a name does not say is documented")]

mod arithmetic;
mod brackets;
mod calls;
mod code;
mod fault;
mod grammar;
mod literal;
mod machine;
mod printer;
mod registers;
mod script;
mod source;
mod stack;
mod state;
mod value;

use std::num::NonZeroUsize;

use c_bc_vm::{Conventions, Splitting};

pub use fault::{Fault, Report, World};
pub use machine::{End, Machine};
pub use script::Script;
pub use source::Place;

/// How dc differs from GNU bc in what the two share.
pub fn conventions() -> Conventions {
    Conventions {
        line_length: NonZeroUsize::new(69),
        splitting: Splitting::EachNumber,
        max_ibase: 16,
        ..Conventions::gnu()
    }
}

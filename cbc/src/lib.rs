//! C-BC, a typed bc with complex numbers, Galois fields and pointers.

#![allow(dead_code)]

mod bytecode;
mod diagnostic;
mod dialect;
mod host;
mod lower;
mod names;
mod source;
mod types;
mod vm;

pub use diagnostic::{Diagnostic, Level};
pub use host::{Host, Prompt, WriteMode};
pub use source::Site;

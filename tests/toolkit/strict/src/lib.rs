//! Generated parsers in the strictest of crates. Each module has grammars for one part of the
//! notation or the interface, and tests of what they do.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations, rust_2018_idioms, unreachable_pub)]
#![warn(clippy::pedantic)]

extern crate alloc;

pub mod actions;
pub mod failures;
pub mod generics;
pub mod names;
pub mod recovery;
pub mod scanning;
pub mod sizes;

//! The machine that links, lowers and runs the byte code of C-BC.
//!
//! Calls never use Rust's stack: they go on an explicit dump, and all that a program can change is
//! one state. `inner` is the tuned loop, and `outer` does whatever that one declines.
//!
//! This crate is a part of `c-bc`, and changes with it. It promises nothing to any other user.

#![allow(missing_docs, reason = "it has no outside users; what a name does not say is documented")]

mod account;
mod arithmetic;
mod arrays;
mod backtrace;
mod bindings;
mod builtins;
mod characters;
mod code;
mod conventions;
mod dump;
mod elements;
mod fault;
mod format;
mod general;
mod heap;
mod inner;
mod input;
mod instruction;
mod library;
mod linker;
mod lower;
mod machine;
mod outer;
mod output;
mod pieces;
mod place;
mod random;
mod routine;
mod scheduler;
mod settings;
mod signals;
mod slot;
mod state;
mod switch;
mod thread;
mod transfer;
mod turns;
mod value;
mod world;

pub use account::{Account, Counted};
pub use builtins::Builtin;
pub use conventions::{Conventions, MathDigits, Splitting, Vocabulary};
pub use fault::{Fault, MAX_DEPTH, MAX_MEMORY, Report};
pub use library::library_names;
pub use machine::{Flow, Machine};
pub use output::Output;
pub use world::{Lines, World, WriteMode};

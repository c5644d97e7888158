//! What the translator of C-BC writes and its machine reads: types, symbols and continuation strings.
//!
//! This crate is a part of `c-bc`, and changes with it. It promises nothing to any other user.

#![allow(missing_docs, reason = "it has no outside users; what a name does not say is documented")]

mod action;
mod body;
mod environment;
mod listing;
mod source;
mod symbols;
pub mod text;
mod types;

pub use action::{Action, Declaration, Namespace, Standing};
pub use body::{
    Body, Cases, Change, Continuation, Definition, Exit, Floor, Label, Local, LocalId, Meaning, Op,
    Test, Use,
};
pub use c_bc_syntax::{Arithmetic, Relation, Span, Step, Text};
pub use environment::{Argument, Environment};
pub use listing::Listing;
pub use source::{Excerpt, Quotation, Site};
pub use symbols::{FunctionId, Global, Heritage, Origin, Space, Symbols, Variable, VariableId};
pub use types::{Member, Record, Signature, Type, Types};

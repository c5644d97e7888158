//! The tokens and grammars of C-BC and its dialects.

mod alphabet;
mod span;

pub use alphabet::{Arithmetic, BaseType, Prefix, Relation, Step, Symbol, Text};
pub use span::Span;

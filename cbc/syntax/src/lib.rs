//! The tokens and grammars of C-BC and its dialects.

mod alphabet;
mod complaint;
mod output;
mod reader;
mod span;

pub use alphabet::{Arithmetic, BaseType, Prefix, Relation, Step, Symbol, Text};
pub use complaint::{Complaint, Severity};
pub use output::{Event, MAX_ERRORS, Output, Word};
pub use reader::Reader;
pub use span::Span;

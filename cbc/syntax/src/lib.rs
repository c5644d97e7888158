//! The tokens and grammars of C-BC and its dialects.
//!
//! There is no syntax tree. A grammar's actions emit [`Symbol`]s into an [`Output`], strictly left
//! to right, and every dialect emits the same ones. A [`Reader`] feeds a grammar a line at a time.
//!
//! ```
//! use c_bc_syntax::{Event, Output, Symbol, cbc};
//!
//! let mut out = Output::default();
//! cbc::reader().line(b"x = 0\n", 0, &mut out);
//! let Some(Event::Command(word)) = out.next_event() else { panic!() };
//! let symbols: Vec<_> = word.map(|(symbol, _)| symbol).collect();
//! assert_eq!(symbols, [Symbol::Variable("x".into()), Symbol::Zero, Symbol::Assign, Symbol::Statement]);
//! ```

mod advice;
mod alphabet;
pub mod cbc;
mod class;
mod complaint;
pub mod gnu;
mod lines;
mod output;
mod reader;
mod scan;
mod text;
mod wording;

pub use alphabet::{
    Arithmetic, BaseType, Jump, Key, Prefix, RecordKind, Relation, Step, Storage, Symbol, Text,
};
pub use class::Class;
pub use complaint::{Complaint, Severity};
pub use output::{Event, Extensions, MAX_ERRORS, Notice, Output, Word};
pub use reader::Reader;
pub use regex_grammar::{ParseError, Span};
pub use text::TextReader;

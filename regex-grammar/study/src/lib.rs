//! Reads a grammar and shows how it is parsed: the work of the `regex-grammar` command, with no
//! files and no terminal.
//!
//! ```
//! use regex_grammar_study::{Command, Diagnostics, Source};
//!
//! let source = Source::new("list.y", "%%\nlist: 'x' | list ',' 'x';");
//! let output = Command::Check.run(&source, None, &mut Diagnostics::default()).unwrap();
//! assert!(output.text.starts_with("The grammar is LR(0)."));
//! ```

mod ambiguity;
mod bnf;
mod cells;
mod class;
mod command;
mod derive;
mod document;
mod form;
mod graph;
mod import;
mod input;
mod json;
mod ll;
mod lr;
mod options;
pub mod page;
mod parse;
mod scanner;
mod sheet;
mod source;
mod trace;
mod yacc;

pub use command::Output;
pub use derive::Stage;
pub use form::Form;
pub use options::{Command, Format, Kind, Layout};
pub use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics};
pub use source::Source;

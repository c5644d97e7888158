//! The part of a parser that is the same for every grammar.
//!
//! A machine runs until it accepts, runs out of tokens, or meets one that it has no term for. Its
//! hot states are generated code, and [`interpret`] runs the others from [`Tables`]. Those tables
//! describe the whole machine, so all else is worked out on them, without values: expected tokens,
//! soft tokens, recovery, prefixes.

mod control;
mod driver;
mod interpreter;
mod machine;
mod outcome;
mod pieces;
mod progress;
mod recovery;
mod source;
mod tables;
mod text;
mod trial;
mod values;

pub use control::{Control, Fault, Faulty};
pub use driver::Driver;
pub use interpreter::{Leave, interpret};
pub use machine::{Lookahead, Machine, Read, Routine, Source, no_scan};
pub use outcome::{Candidates, Outcome, Returned, attempt};
pub use pieces::Pieces;
pub use source::{NotWithSoftTokens, Pull};
pub use tables::Tables;
pub use text::Text;
pub use values::{append, impossible, pop, span, top};

pub use crate::kind::{Kind, SKIPPED};

/// The number of a state.
pub type StateId = u32;
/// The number of a stack symbol.
pub type Symbol = u16;

//! C-BC, Mark Hopkins' typed bc with complex numbers, Galois fields and pointers.
//!
//! ```
//! let mut cbc = c_bc::Interpreter::new();
//! cbc.eval("define f(n) { return n ? n * f(n - 1) : 1 }")?;
//! assert_eq!(cbc.eval("f(25)")?, "15511210043330985984000000\n");
//!
//! let error = cbc.eval("1 / 0").unwrap_err();
//! assert_eq!(error.diagnostics()[0].site().unwrap().to_string(), "<text>:1:1");
//! # Ok::<(), c_bc::Error>(())
//! ```
//!
//! A program runs in a sandbox unless [`Capture::with_access`] or a [`Host`] of your own allows
//! more, and [`Interpreter::interrupt`] stops it from another thread.
//!
//! Text goes through these stages, one command at a time:
//!
//! ```text
//! text -> tokens -> generated parser -> translator -> continuation strings -> lowering -> machine
//! ```

#[cfg(feature = "command")]
pub mod command;
mod decode;
mod diagnostic;
mod dialect;
mod engine;
mod host;
mod interpreter;
mod session;

pub use c_bc_bytecode::Site;
pub use c_bc_number as number;
pub use c_bc_number::Interrupt;
pub use c_bc_syntax as syntax;
pub use c_bc_syntax::Extensions;
pub use c_bc_translator::{Echo, Functions};
pub use diagnostic::{Diagnostic, Level};
pub use dialect::Dialect;
pub use host::{Access, Capture, Host, Prompt, WriteMode};
pub use interpreter::{Error, Interpreter, eval};
pub use session::{Mode, Stop};

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
#[doc = include_str!("../../docs/new-dialect.md")]
struct Manual;

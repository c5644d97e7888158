//! A parser generator that derives fast LR(1) parsers from equations over regular expressions,
//! by Mark Hopkins' method.
//!
//! ```
//! regex_grammar::grammar! {
//!     mod calc;
//!
//!     skip r"\s+";
//!     token number = r"[0-9]+";
//!
//!     left "+";
//!     left "*";
//!
//!     pub Expr: u64
//!         = n:number { n.parse()? }
//!         | a:Expr "+" b:Expr { a + b }
//!         | a:Expr "*" b:Expr { a * b }
//!         | "(" Expr ")";
//! }
//!
//! fn main() {
//!     assert_eq!(calc::parse_expr("2 * (3 + 4)").unwrap(), 14);
//!     assert_eq!(
//!         calc::parse_expr("2 * * 3").unwrap_err().to_string(),
//!         r#"1:5: expected number or "(", found "*""#,
//!     );
//! }
//! ```
//!
//! [`grammar!`] does the work. The rest of this crate is what generated parsers take and return.
//! It needs `alloc` but not `std`.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

#[allow(missing_docs, reason = "only generated code uses it")]
mod engine;
mod error;
mod input;
mod kind;
#[cfg(feature = "lexer")]
mod lexer;
mod packed;
#[allow(missing_docs, reason = "only generated code uses it")]
mod scan;
mod span;
#[allow(missing_docs, reason = "only generated code uses its trait")]
mod text;

pub use error::{ErrorKind, ParseError, Recovered};
pub use input::{Kept, LexError, SpannedToken};
#[cfg(feature = "lexer")]
pub use lexer::{Lexeme, Lexer};
#[cfg(feature = "lexer")]
pub use logos;
pub use span::{Position, Span};
pub use text::Texts;

/// Derives a parser from equations and defines it as a module.
///
/// The crate's front page has an example, and the project's `docs/notation.md` the whole notation.
#[macro_export]
macro_rules! grammar {
    // Only a macro of this kind knows what its user calls this crate.
    ($($notation:tt)*) => {
        $crate::__private::grammar! { $crate $($notation)* }
    };
}

/// What generated code calls. It changes with the macro, so nothing else may rely on it.
#[doc(hidden)]
pub mod __private {
    pub use crate::engine::*;
    #[cfg(feature = "lexer")]
    pub use crate::lexer::{Lexeme, Lexer, Lexing, lex};
    pub use crate::scan::*;
    pub use crate::{ParseError, Recovered, Span, SpannedToken, Texts};
    pub use alloc::{boxed::Box, vec::Vec};
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};
    #[cfg(feature = "lexer")]
    pub use logos;
    pub use regex_grammar_macros::grammar;

    pub type AnyError = Box<dyn core::error::Error + Send + Sync>;
}

#[cfg(all(doctest, feature = "lexer"))]
mod manual {
    #[doc = include_str!("../../docs/notation.md")]
    struct Notation;
    #[doc = include_str!("../../docs/lexer.md")]
    struct Lexers;
    #[doc = include_str!("../../docs/parsers.md")]
    struct Parsers;
    #[doc = include_str!("../../docs/tutorial.md")]
    struct Tutorial;
    #[doc = include_str!("../../docs/yacc.md")]
    struct Yacc;
    #[doc = include_str!("../../README.md")]
    struct Readme;
}

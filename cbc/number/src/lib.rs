//! The numbers of C-BC: decimals, complex numbers, quaternions and Galois fields.
//!
//! A [`Decimal`] is an integer and a count of decimal places. Arithmetic follows bc's rules: a
//! result is exact, or is the exact value truncated to a number of places that depends on the
//! operands and on the [`Scale`] of a [`Context`].
//!
//! ```
//! use c_bc_number::{Context, Decimal, Scale};
//!
//! let mut context = Context::default();
//! context.set_scale(Scale::new(20)?);
//! let root = Decimal::from(2).sqrt(&context)?;
//! assert_eq!(root.to_string(), "1.41421356237309504880");
//! assert_eq!(root.mul(&root, &context)?.to_string(), "1.99999999999999999999");
//! # Ok::<(), c_bc_number::Error>(())
//! ```
//!
//! A [`Complex`] is a pair of them, and a [`Quaternion`] four. A [`Galois`] is an element of a
//! finite [`Field`]. [`math`] has the elementary functions, and [`integer`] those of whole numbers.
//!
//! A result of more than [`MAX_DIGITS`] digits is refused before it is computed, and a long
//! computation stops when its [`Interrupt`] is raised.

mod algebra;
mod complex;
mod context;
mod decimal;
mod error;
mod galois;
pub mod integer;
pub mod math;
mod natural;
mod quaternion;
mod text;
mod words;

pub use complex::Complex;
pub use context::{Context, Interrupt, MAX_DIGITS, Scale};
pub use decimal::{Decimal, Inline, RootScale, Triple, live_bytes};
pub use error::Error;
pub use galois::{Field, FieldError, Galois};
pub use quaternion::Quaternion;
pub use text::{
    Base, FaceValue, Format, FractionScale, LargeDigits, LastDigit, Letters, LiteralRules,
};

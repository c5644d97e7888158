//! From the notation to a grammar and its semantics.

pub(crate) mod flatten;
pub mod notation;
pub mod patterns;
pub(crate) mod resolve;
pub mod validate;

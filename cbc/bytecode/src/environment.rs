//! What the translator must ask of whatever runs its code.

use std::rc::Rc;

use c_bc_number::Decimal;

use crate::types::{Signature, Type, Types};

/// An argument of a call.
#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub ty: Type,
    /// Whether it stands for any number of arguments of that type: the elements of an array.
    pub is_spread: bool,
}

/// The library is the functions that are there unless a program has its own of the same name.
pub trait Environment {
    /// The type of a call of the library's function `name`, if it has one that takes `arguments`.
    fn fit(&self, name: &str, arguments: &[Argument], types: &Types) -> Option<Type>;

    /// The type of the library's function `name`, if it has one fixed type.
    fn signature(&self, name: &str) -> Option<Rc<Signature>>;

    /// The ways to call the library's function `name`, in words, if it has one.
    fn forms(&self, name: &str) -> Option<String>;

    /// The value that a numeric constant would have now, or why it has none.
    fn constant(&self, digits: &str) -> Result<Decimal, String>;

    /// Whether that is the value which it will have when the command runs.
    fn knows_ibase(&self) -> bool {
        true
    }
}

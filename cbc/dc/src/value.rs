//! What the stack and the registers hold.

use std::rc::Rc;

use c_bc_number::{Decimal, Inline};
use c_bc_vm::Counted;

use crate::code::Text;

#[derive(Clone)]
pub(crate) enum Value {
    Number(Decimal),
    String(Rc<Counted<Text>>),
}

impl Value {
    pub const ZERO: Self = Self::Number(Decimal::ZERO);

    /// The number, if it is one that holds no memory.
    #[inline(always)]
    pub fn inline(&self) -> Option<Inline> {
        match self {
            Self::Number(number) => number.inline(),
            Self::String(_) => None,
        }
    }

    pub fn count(count: impl TryInto<i64>) -> Self {
        Self::Number(count.try_into().unwrap_or(i64::MAX).into())
    }
}

//! Values other than numbers.

use std::cmp::Ordering;
use std::rc::Rc;

use super::dump::BindingId;
use super::heap::Handle;
use crate::names::VariableId;

/// A value in the second bank. Its type is known to the instruction that uses it.
#[derive(Clone, Debug, Default)]
pub(super) enum Value {
    /// The zero of any type: the empty string, the null pointer, a row not yet made.
    #[default]
    Zero,
    Array(Handle),
    Pointer(Pointer),
    /// Never empty. Escapes are kept as they were written.
    String(Rc<[u8]>),
}

/// A pointer that is not null. It owns nothing, and knows when its object is gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pointer {
    Element {
        array: Handle,
        index: u32,
    },
    /// A local, or without a binding the global.
    Variable {
        variable: VariableId,
        binding: Option<BindingId>,
    },
}

impl Value {
    pub fn string(text: Rc<[u8]>) -> Self {
        if text.is_empty() { Self::Zero } else { Self::String(text) }
    }

    /// The bytes of a string.
    pub fn text(&self) -> &[u8] {
        match self {
            Self::String(text) => text,
            _ => &[],
        }
    }

    /// The order of two values of one type, where they have one.
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Zero | Self::String(_), Self::Zero | Self::String(_)) => {
                Some(self.text().cmp(other.text()))
            }
            (Self::Pointer(left), Self::Pointer(right)) => Some(left.distance(*right)?.cmp(&0)),
            _ => None,
        }
    }
}

impl Pointer {
    pub fn global(variable: VariableId) -> Self {
        Self::Variable { variable, binding: None }
    }

    /// `self - other`, if both point into one object.
    pub fn distance(self, other: Self) -> Option<i64> {
        match (self, other) {
            (Self::Element { array, index }, Self::Element { array: second, index: origin }) => {
                (array == second).then(|| i64::from(index) - i64::from(origin))
            }
            _ => (self == other).then_some(0),
        }
    }
}

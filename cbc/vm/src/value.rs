//! Values other than numbers.

use std::cmp::Ordering;
use std::num::NonZeroU64;
use std::rc::Rc;

use c_bc_bytecode::VariableId;
use c_bc_number::{Complex, Galois};

use crate::account::Bytes;
use crate::fault::Fault;

/// A value in the second bank. Its type is known to the instruction that uses it.
#[derive(Clone, Debug, Default)]
pub(crate) enum Value {
    /// The zero of any type: the empty string, the null pointer, a row not yet made.
    #[default]
    Zero,
    Complex(Complex),
    Galois(Galois),
    Array(Handle),
    Pointer(Pointer),
    /// Never empty. Escapes are kept as they were written.
    String(Rc<Bytes>),
}

/// A pointer that is not null. It owns nothing, and knows when its object is gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pointer {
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

/// Names an array, and no other after that one is freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Handle {
    pub position: u32,
    pub serial: NonZeroU64,
}

/// Names a binding of a watched variable, and no other after its call has returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BindingId {
    pub position: u32,
    pub serial: u64,
}

impl Value {
    pub fn string(text: Vec<u8>) -> Self {
        if text.is_empty() { Self::Zero } else { Self::String(Rc::new(text.into())) }
    }

    #[inline(always)]
    pub fn complex(&self) -> &Complex {
        match self {
            Self::Complex(complex) => complex,
            _ => const { &Complex::ZERO },
        }
    }

    #[inline(always)]
    pub fn galois(&self) -> &Galois {
        match self {
            Self::Galois(galois) => galois,
            _ => &Galois::ZERO,
        }
    }

    pub fn array(&self) -> Result<Handle, Fault> {
        match self {
            Self::Array(array) => Ok(*array),
            _ => Err(Fault::Dangling),
        }
    }

    /// Becomes a copy of `source`, with the least work where both are of one scalar type.
    #[inline(never)]
    pub fn assign(&mut self, source: &Self) {
        match (self, source) {
            (Self::Galois(old), Self::Galois(new)) => *old = *new,
            (Self::Complex(old), Self::Complex(new)) => *old = new.clone(),
            (Self::String(old), Self::String(new)) => *old = Rc::clone(new),
            (old, new) => *old = new.clone(),
        }
    }

    /// The bytes of a string.
    pub fn text(&self) -> &[u8] {
        match self {
            Self::String(text) => text,
            _ => &[],
        }
    }

    /// The order of two values of one type, where they have one.
    #[inline(never)]
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Zero | Self::String(_), Self::Zero | Self::String(_)) => {
                Some(self.text().cmp(other.text()))
            }
            (Self::Complex(_), _) | (_, Self::Complex(_)) => {
                (self.complex() == other.complex()).then_some(Ordering::Equal)
            }
            (Self::Galois(_), _) | (_, Self::Galois(_)) => {
                (self.galois() == other.galois()).then_some(Ordering::Equal)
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

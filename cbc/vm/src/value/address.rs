//! What pointers hold. They own nothing, and know when their object is gone.

use std::num::NonZeroU64;

use c_bc_bytecode::{Type, VariableId};

/// A pointer that is not null.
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

/// A step from a record or an array to a part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step<Index = u32> {
    Member {
        place: u32,
        count: u32,
    },
    /// A member of a union.
    Alternative {
        place: u32,
        union: Type,
    },
    Element(Index),
}

/// A pointer to a part of a record.
#[derive(Debug)]
pub(crate) struct Inside {
    pub record: Pointer,
    pub steps: Box<[Step]>,
}

impl Inside {
    /// `self - other`, if both point into one object.
    pub fn distance(&self, other: &Self) -> Option<i64> {
        let ((last, steps), (origin, others)) =
            (self.steps.split_last()?, other.steps.split_last()?);
        match (last, origin) {
            _ if self.record != other.record || steps != others => None,
            (Step::Element(index), Step::Element(origin)) => {
                Some(i64::from(*index) - i64::from(*origin))
            }
            _ => (last == origin).then_some(0),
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

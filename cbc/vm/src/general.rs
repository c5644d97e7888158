//! The instructions that are rare, or whose work dwarfs the cost of leaving the inner loop.

use c_bc_bytecode::{Type, VariableId};

use crate::builtins::Callee;
use crate::instruction::{Declaration, Holdings, Manner, Scalar};
use crate::slot::{Home, NumberSlot, Slot, ValueSlot};
use crate::value::Value;

pub(crate) enum General {
    /// Ends the command.
    Finish,
    Halt,
    /// A call of the function of this name, which has no definition.
    Undefined(Box<str>),
    /// Any other call that cannot be made, and why.
    Refuse(Box<str>),

    /// Acts on an assignment to `ibase` or `obase`.
    Settle(VariableId),
    Builtin {
        callee: Callee,
        arguments: Box<[Slot]>,
        to: Home,
    },
    Write {
        from: Slot,
        scalar: Scalar,
        manner: Manner,
        remembered: bool,
    },
    Read {
        found: NumberSlot,
        pointer: ValueSlot,
        scalar: Scalar,
    },

    String {
        to: ValueSlot,
        text: Value,
    },

    /// The power of a complex or Galois value.
    Raise {
        scalar: Scalar,
        to: ValueSlot,
        base: ValueSlot,
        exponent: NumberSlot,
    },

    AddressOf {
        to: ValueSlot,
        variable: VariableId,
    },

    Distance {
        to: NumberSlot,
        left: ValueSlot,
        right: ValueSlot,
    },
    /// `to` is the pointer that `place` points to, once it has been given an array.
    New {
        to: ValueSlot,
        place: ValueSlot,
    },
    Free {
        to: ValueSlot,
        place: ValueSlot,
    },

    /// Binds a name in a way that pointers and type checks can follow.
    BindWatched {
        variable: VariableId,
        from: Slot,
        declaration: Declaration,
    },
    /// Makes an array that lasts as long as a call: an empty one, or a copy.
    LocalArray {
        to: ValueSlot,
        original: Option<ValueSlot>,
    },
    /// Checks that a name which the function does not declare has the type of its global.
    CheckType {
        variable: VariableId,
        ty: Type,
    },
    Leave(Holdings),
}

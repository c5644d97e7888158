//! The instructions that are rare, or whose work dwarfs the cost of leaving the inner loop.

use c_bc_bytecode::{FunctionId, Type, VariableId};

use crate::builtins::Callee;
use crate::dump::Marks;
use crate::instruction::{Binary, Declaration, Holdings, Item, Manner, Operation, Path};
use crate::library::{Passed, Row};
use crate::slot::{Home, NumberSlot, Slot, ValueSlot};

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
    Library {
        row: &'static Row,
        arguments: Box<[Passed]>,
        to: Home,
    },
    Write {
        from: Slot,
        ty: Type,
        manner: Manner,
    },
    Read {
        found: NumberSlot,
        pointer: ValueSlot,
        ty: Type,
    },

    /// The power of a complex number, a quaternion or a Galois element.
    Raise {
        ty: Type,
        to: ValueSlot,
        base: ValueSlot,
        exponent: NumberSlot,
    },
    Quaternion(Operation, Binary<ValueSlot>),
    /// Makes a quaternion of a number or a complex number.
    ToQuaternion {
        to: ValueSlot,
        from: Slot,
    },
    /// Gives 1 if two records are equal, and else 0.
    Equal(Binary<ValueSlot, NumberSlot>),

    Record {
        to: ValueSlot,
        items: Box<[Item]>,
        length: usize,
    },
    List {
        to: ValueSlot,
        items: Box<[Item]>,
    },
    Closure {
        to: ValueSlot,
        function: FunctionId,
        captures: Box<[Item]>,
    },
    /// Replaces the elements of an array by those of a list.
    Fill {
        array: ValueSlot,
        list: ValueSlot,
    },
    /// Makes an array a computed one, of so many subscripts.
    SetRule {
        array: ValueSlot,
        function: ValueSlot,
        subscripts: usize,
    },
    /// Checks that an array which is spread has `least` elements, and unless `has_room` no more.
    CheckSpread {
        array: ValueSlot,
        least: usize,
        has_room: bool,
    },

    Fetch {
        to: Slot,
        path: Path,
    },
    FetchRow {
        to: ValueSlot,
        path: Path,
    },
    Put {
        path: Path,
        from: Slot,
    },
    PutRow {
        path: Path,
        from: ValueSlot,
    },
    AddressOf {
        to: ValueSlot,
        path: Path,
    },
    /// A pointer to the global, even if it is hidden.
    Outermost {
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
    /// Makes an array that lasts as long as a call or a block: an empty one, or a copy.
    LocalArray {
        to: ValueSlot,
        original: Option<ValueSlot>,
    },
    /// Checks that a name which the function does not declare has the type that it expects.
    CheckType {
        variable: VariableId,
        ty: Type,
    },
    Leave(Holdings),

    /// Begins a visit. A jump to the subexpression follows, and then the code that it goes back to.
    /// It is given what the blocks and the operands around it have put on the dump.
    Visit(Marks),
    Back,
    /// Ends every visit of this call, and leaves on the dump what these blocks have put there.
    Escape(Marks),

    Spawn {
        function: FunctionId,
        arguments: Box<[Item]>,
    },
    /// Makes the signals of a value that is about to be read.
    Awaken {
        path: Path,
        ty: Type,
    },
    Pause(ValueSlot),
    Receive {
        to: Home,
        ty: Type,
    },
    Resume {
        signal: ValueSlot,
        message: Option<(Slot, Type)>,
    },
    Kill(ValueSlot),
}

impl General {
    /// Whether the inner loop has its usual case.
    pub fn is_common(&self) -> bool {
        matches!(
            self,
            Self::Fetch { .. }
                | Self::Put { .. }
                | Self::Record { .. }
                | Self::Pause(_)
                | Self::Receive { .. }
                | Self::Resume { .. }
        )
    }
}

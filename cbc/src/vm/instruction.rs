//! The instructions that run. Each names its operands, whose types were settled by lowering.

use std::rc::Rc;

use c_bc_syntax::{Arithmetic, Relation, Span, Text};

use super::slot::{Home, NumberSlot, Slot, ValueSlot};
use crate::names::{Builtin, FunctionId, VariableId};
use crate::types::Type;

/// The position of an instruction in the [`Code`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Address(pub u32);

impl Address {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `to = left op right`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binary {
    pub to: NumberSlot,
    pub left: NumberSlot,
    pub right: NumberSlot,
}

/// `if (left relation right) goto target`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub left: NumberSlot,
    pub right: NumberSlot,
    pub target: Address,
}

/// What the inner loop does by itself: numbers, their arrays, jumps and calls.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Copy {
        to: NumberSlot,
        from: NumberSlot,
    },
    Negate {
        to: NumberSlot,
        from: NumberSlot,
    },
    Add(Binary),
    Subtract(Binary),
    Multiply(Binary),
    Divide(Binary),
    Remainder(Binary),
    /// Gives 1 or 0.
    Compare(Relation, Binary),

    Jump(Address),
    JumpIfLess(Branch),
    JumpIfLessOrEqual(Branch),
    JumpIfEqual(Branch),
    JumpIfNotEqual(Branch),
    /// The end of a counting loop: adds the step to `left`, then branches. The same branch follows
    /// as an instruction of its own, and is skipped unless the numbers are not small integers.
    StepIfLess(NumberSlot, Branch),
    StepIfLessOrEqual(NumberSlot, Branch),

    Load {
        to: NumberSlot,
        array: ValueSlot,
        index: NumberSlot,
    },
    Store {
        array: ValueSlot,
        index: NumberSlot,
        from: NumberSlot,
    },
    /// Loads an element that is itself an array, and makes it if need be.
    Row {
        to: ValueSlot,
        array: ValueSlot,
        index: NumberSlot,
    },

    /// Puts `from` on the dump, to come back in `slot`.
    Save {
        slot: NumberSlot,
        from: NumberSlot,
    },
    /// Takes the last number off the dump.
    Restore,
    /// Puts `slot` on the dump, and gives it the value of `from`.
    Bind {
        slot: NumberSlot,
        from: NumberSlot,
    },
    Call(FunctionId),
    BindAndCall {
        slot: NumberSlot,
        from: NumberSlot,
        function: FunctionId,
    },
    /// Sets the result, takes `bound` numbers off the dump, and goes back to the caller.
    Return {
        from: NumberSlot,
        bound: u32,
    },

    /// An index into [`Code::general`].
    General(u32),
}

const _: () = assert!(size_of::<Instruction>() <= 20);

impl Instruction {
    /// The slot that it computes a number into, if it would as well use another.
    pub fn result_mut(&mut self) -> Option<&mut NumberSlot> {
        match self {
            Self::Copy { to, .. } | Self::Negate { to, .. } | Self::Load { to, .. } => Some(to),
            Self::Add(binary)
            | Self::Subtract(binary)
            | Self::Multiply(binary)
            | Self::Divide(binary)
            | Self::Remainder(binary)
            | Self::Compare(_, binary) => Some(&mut binary.to),
            _ => None,
        }
    }

    pub fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump(target) => Some(target),
            Self::JumpIfLess(branch)
            | Self::JumpIfLessOrEqual(branch)
            | Self::JumpIfEqual(branch)
            | Self::JumpIfNotEqual(branch)
            | Self::StepIfLess(_, branch)
            | Self::StepIfLessOrEqual(_, branch) => Some(&mut branch.target),
            _ => None,
        }
    }
}

/// The types that can be read and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Number,
    Complex,
    Galois,
    String,
}

impl Scalar {
    /// The scalar that values of `ty` are. The constant 0 counts as a number.
    pub fn of(ty: Type) -> Self {
        match ty {
            Type::COMPLEX => Self::Complex,
            Type::GALOIS => Self::Galois,
            Type::STRING => Self::String,
            _ => Self::Number,
        }
    }

    /// The variable that holds the last one written.
    pub fn last(self) -> VariableId {
        match self {
            Self::Number => VariableId::LAST,
            Self::Complex => VariableId::LAST_COMPLEX,
            Self::Galois => VariableId::LAST_GALOIS,
            Self::String => VariableId::LAST_STRING,
        }
    }
}

/// How an item is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Manner {
    /// As by `<- e`.
    Item,
    /// As by the statement `e`.
    Statement,
}

/// Where a local is declared, and as what.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration {
    pub function: FunctionId,
    pub span: Span,
    pub ty: Type,
}

/// What a function has put on the dump besides plain numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Holdings {
    pub values: u32,
    pub watched: u32,
    pub arrays: u32,
}

/// The instructions that are rare, or whose work dwarfs the cost of leaving the inner loop.
#[derive(Clone, Debug)]
pub(crate) enum General {
    /// Ends the command.
    Finish,
    Halt,
    /// A call that cannot be made, and why.
    Refuse(Box<str>),
    Power(Binary),
    /// Acts on an assignment to `ibase`, `obase` or `scale`.
    Settle(VariableId),
    Builtin {
        builtin: Builtin,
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

    Copy {
        to: ValueSlot,
        from: ValueSlot,
    },
    String {
        to: ValueSlot,
        text: Rc<[u8]>,
    },
    Galois {
        to: ValueSlot,
        digits: Text,
    },
    /// Makes a complex number of a real one.
    Promote {
        to: ValueSlot,
        from: NumberSlot,
    },
    Negate {
        to: ValueSlot,
        from: ValueSlot,
    },
    Arithmetic {
        scalar: Scalar,
        operator: Arithmetic,
        to: ValueSlot,
        left: ValueSlot,
        right: Slot,
    },
    Compare {
        relation: Relation,
        to: NumberSlot,
        left: ValueSlot,
        right: ValueSlot,
    },
    Load {
        to: ValueSlot,
        array: ValueSlot,
        index: NumberSlot,
    },
    Store {
        array: ValueSlot,
        index: NumberSlot,
        from: ValueSlot,
    },

    AddressOf {
        to: ValueSlot,
        variable: VariableId,
    },
    AddressIn {
        to: ValueSlot,
        array: ValueSlot,
        index: NumberSlot,
    },
    Fetch {
        to: Slot,
        pointer: ValueSlot,
    },
    FetchRow {
        to: ValueSlot,
        pointer: ValueSlot,
    },
    Put {
        pointer: ValueSlot,
        from: Slot,
    },
    Offset {
        to: ValueSlot,
        pointer: ValueSlot,
        by: NumberSlot,
        backwards: bool,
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

    Save {
        slot: ValueSlot,
        from: ValueSlot,
    },
    Restore,
    Bind {
        slot: ValueSlot,
        from: ValueSlot,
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

/// The instructions of every function, then those of the current command.
#[derive(Default)]
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    /// The source of each instruction.
    pub spans: Vec<Span>,
    pub general: Vec<General>,
}

/// How much [`Code`] there was at some moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    instructions: usize,
    general: usize,
}

impl Code {
    /// The address of the next instruction.
    pub fn end(&self) -> Address {
        Address(self.instructions.len() as u32)
    }

    pub fn push(&mut self, instruction: Instruction, span: Span) {
        self.instructions.push(instruction);
        self.spans.push(span);
    }

    pub fn push_general(&mut self, general: General, span: Span) {
        self.push(Instruction::General(self.general.len() as u32), span);
        self.general.push(general);
    }

    pub(super) fn extent(&self) -> Extent {
        Extent { instructions: self.instructions.len(), general: self.general.len() }
    }

    pub(super) fn truncate(&mut self, extent: Extent) {
        self.instructions.truncate(extent.instructions);
        self.spans.truncate(extent.instructions);
        self.general.truncate(extent.general);
    }
}

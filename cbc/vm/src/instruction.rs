//! The instructions that run. Each names its operands, whose types were settled by lowering.

use std::cmp::Ordering;

use c_bc_bytecode::{FunctionId, Relation, Span, Type, VariableId};

use crate::slot::{NumberSlot, Slot, ValueSlot};
use crate::value::Step;

/// The position of an instruction in the code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Address(pub u32);

impl Address {
    #[inline(always)]
    pub fn following(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `to = left op right`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binary<S = NumberSlot, To = S> {
    pub to: To,
    pub left: S,
    pub right: S,
}

/// `if (left relation right) goto target`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub left: NumberSlot,
    pub right: NumberSlot,
    pub target: Address,
}

/// Whether a relation holds when its left operand is less, equal and greater: a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Orders(u8);

const LESS: u8 = 1;
const EQUAL: u8 = 2;
const GREATER: u8 = 4;

const RELATIONS: [(Relation, u8); 6] = [
    (Relation::Less, LESS),
    (Relation::LessOrEqual, LESS | EQUAL),
    (Relation::Equal, EQUAL),
    (Relation::NotEqual, LESS | GREATER),
    (Relation::GreaterOrEqual, EQUAL | GREATER),
    (Relation::Greater, GREATER),
];

impl Orders {
    pub const EQUAL: Self = Self(EQUAL);

    pub fn opposite(self) -> Self {
        Self(self.0 ^ (LESS | EQUAL | GREATER))
    }

    /// The same relation with its operands exchanged.
    pub fn mirrored(self) -> Self {
        Self(self.0.reverse_bits() >> (u8::BITS - 3))
    }

    pub fn relation(self) -> Relation {
        let found = RELATIONS.iter().find(|(_, bits)| *bits == self.0);
        found.expect("no relation always holds, or never does").0
    }

    #[inline(always)]
    pub fn include(self, order: Ordering) -> bool {
        u32::from(self.0) >> (u32::from(order.is_ge()) + u32::from(order.is_gt())) & 1 != 0
    }

    /// Whether the relation holds between two things that are in `order`, or in none.
    pub fn admit(self, order: Option<Ordering>) -> bool {
        order.map_or(self.0 == LESS | GREATER, |order| self.include(order))
    }
}

impl From<Relation> for Orders {
    fn from(relation: Relation) -> Self {
        Self(RELATIONS.iter().find(|(it, _)| *it == relation).map_or(0, |(_, bits)| *bits))
    }
}

/// An element of an array, and the slot that it is loaded into or stored from. A pointer may
/// stand for the array, and the subscript then counts from where it points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Access<S = NumberSlot> {
    pub slot: S,
    pub array: ValueSlot,
    pub index: NumberSlot,
}

/// `to = from`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move<S = NumberSlot, To = S> {
    pub to: To,
    pub from: S,
}

/// A member of a structure that has few, and how many it has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub place: u8,
    pub count: u8,
}

impl Field {
    pub fn step(self) -> Step<NumberSlot> {
        Step::Member { place: self.place.into(), count: self.count.into() }
    }
}

/// Where a switch keeps its cases.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TableId(pub u32);

impl TableId {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a [`Path`] begins.
#[derive(Clone, Copy)]
pub(crate) enum Base {
    Slot(ValueSlot),
    /// A variable that a pointer is to lead into.
    Variable(VariableId),
    Element {
        array: ValueSlot,
        index: NumberSlot,
    },
}

/// The way to something that holds a value, or to a part of that value.
pub(crate) struct Path {
    pub base: Base,
    pub steps: Box<[Step<NumberSlot>]>,
}

/// A part of a value that is being made.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub slot: Slot,
    pub shape: Shape,
}

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Single,
    /// An array, which is copied.
    Array,
    /// An array that stands for its elements, from this one on.
    Spread {
        from: u32,
    },
}

/// The four operations of a field.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// The built-in functions of one number that every dialect has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Function {
    Root,
    Scale,
    Length,
}

/// One part of a complex number.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Part {
    Real,
    Imaginary,
}

/// A built-in function that has an instruction of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Primitive {
    Apply(Function),
    Compose,
    Extract(Part),
}

/// What the inner loop does by itself: arithmetic, arrays, jumps and calls.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Copy(Move),
    Negate(Move),
    Add(Binary),
    Subtract(Binary),
    Multiply(Binary),
    Divide(Binary),
    Remainder(Binary),
    Power(Binary),
    Apply(Function, Move),
    /// Acts on an assignment to `scale`, whose slot this is.
    Rescale(NumberSlot),
    /// Copies a number that must be a word.
    ToWord(Move),
    /// Gives 1 or 0.
    Compare(Orders, Binary),

    Jump(Address),
    JumpIf(Orders, Branch),
    // A `JumpIf` that is not the second of a pair becomes one of these, which decide sooner.
    JumpIfLess(Branch),
    JumpIfAtMost(Branch),
    JumpIfEqual(Branch),
    JumpIfUnequal(Branch),
    Switch(NumberSlot, TableId),
    SwitchValue(ValueSlot, TableId),
    /// Passes over so many instructions, unless the element is yet to be computed.
    SkipIfKnown {
        array: ValueSlot,
        index: NumberSlot,
        count: u32,
    },
    /// Likewise, having loaded it.
    LoadIfKnown(u8, Access),

    Load(Access),
    Store(Access),
    /// Loads an element that is itself an array, and makes it if need be.
    Row(Access<ValueSlot>),
    /// Gives a pointer to the element.
    Locate(Access<ValueSlot>),

    // A member of the structure in a slot, and one of an element.
    Member(Field, Move<ValueSlot, NumberSlot>),
    MemberValue(Field, Move<ValueSlot>),
    SetMember(Field, Move<NumberSlot, ValueSlot>),
    LoadMember(Field, Access),
    LoadMemberValue(Field, Access<ValueSlot>),
    StoreMember(Field, Access),

    CopyValue(Move<ValueSlot>),
    /// Gives a variable its signal, unless it has one.
    Awaken(ValueSlot),
    /// Joins two strings.
    Join(Binary<ValueSlot>),
    LoadValue(Access<ValueSlot>),
    StoreValue(Access<ValueSlot>),
    Complex(Operation, Binary<ValueSlot>),
    Galois(Operation, Binary<ValueSlot>),
    CompareValues(Orders, Binary<ValueSlot, NumberSlot>),
    /// Makes a complex number of its real and imaginary parts.
    Compose(Binary<NumberSlot, ValueSlot>),
    Extract(Part, Move<ValueSlot, NumberSlot>),

    /// Puts `from` on the dump, to come back in `to`.
    Save(Move),
    /// Takes the last number off the dump.
    Restore,
    RestoreSeveral(u32),
    /// Puts `to` on the dump, and gives it the value of `from`.
    Bind(Move),
    SaveValue(Move<ValueSlot>),
    BindValue(Move<ValueSlot>),
    /// Takes so many values off the dump.
    RestoreValues(u32),
    /// Becomes an owner of the row in this slot, which is about to be passed to a function.
    HoldRow(ValueSlot),
    /// Lets go of so many rows that were held.
    ReleaseRows(u32),
    /// Calls a function whose parameters have put `bound` numbers on the dump.
    Call {
        function: FunctionId,
        bound: u32,
    },
    // Each of these is followed by so many `Argument`s and a `Call`. It makes all those moves at once,
    // having put the targets of the first `saved` on the dump.
    PassOne {
        saved: u8,
    },
    PassTwo {
        saved: u8,
    },
    PassThree {
        saved: u8,
    },
    PassFour {
        saved: u8,
    },
    Argument(Move),
    /// Calls the function that computes an element.
    Compute {
        array: ValueSlot,
        index: NumberSlot,
    },
    /// Calls through the pointer in this slot, with the arguments in the temporaries from 1 on.
    CallPointer(ValueSlot),
    /// Sets the result, takes the call's numbers off the dump, and goes back to the caller.
    Return(NumberSlot),

    /// One of the code's general instructions, by its index.
    General(u32),
    /// Likewise, but one whose usual case the inner loop has.
    Common(u32),

    // Fused pairs. Each is its first instruction, with the promise that the next is its second and
    // takes its result as the left operand or subscript. If that is a small integer it is handed
    // on at once. Otherwise, or when a jump arrives there, the second runs by itself.
    AddAdd(Binary),
    AddRemainder(Binary),
    AddJumpIf(Binary),
    // Two kinds of `AddJumpIf`, for the usual `for` loop: an update in place, then `<` or `<=`.
    CountBelow(Binary),
    CountUpTo(Binary),
    AddLoad(Binary),
    SubtractJumpIf(Binary),
    SubtractLoad(Binary),
    MultiplyAdd(Binary),
    MultiplyRemainder(Binary),
    /// The second is an `AddRemainder`.
    MultiplyAddRemainder(Binary),
    DivideAdd(Binary),
    RemainderAdd(Binary),
    MultiplyJumpIf(Binary),
    RemainderJumpIf(Binary),
    LoadAdd(Access),
    LoadMultiply(Access),
    LoadJumpIf(Access),
    /// A `Row`, then a `Load` from that row.
    RowLoad(Access<ValueSlot>),
    // These only save a dispatch.
    BindBind(Move),
    AddReturn(Binary),
    // The second of these two is a `PassOne`.
    AddCall(Binary),
    SubtractCall(Binary),
}

const _: () = assert!(size_of::<Instruction>() == 16);

impl Instruction {
    /// The slot that it computes a number into, if it would as well use another.
    pub fn result_mut(&mut self) -> Option<&mut NumberSlot> {
        match self {
            Self::Copy(Move { to, .. }) | Self::Negate(Move { to, .. }) => Some(to),
            Self::Apply(_, Move { to, .. }) | Self::Extract(_, Move { to, .. }) => Some(to),
            Self::ToWord(Move { to, .. }) | Self::Member(_, Move { to, .. }) => Some(to),
            Self::Load(access) | Self::LoadMember(_, access) => Some(&mut access.slot),
            Self::Add(binary)
            | Self::Subtract(binary)
            | Self::Multiply(binary)
            | Self::Divide(binary)
            | Self::Remainder(binary)
            | Self::Power(binary)
            | Self::Compare(_, binary) => Some(&mut binary.to),
            _ => None,
        }
    }

    /// Likewise for a value of another type.
    pub fn value_result_mut(&mut self) -> Option<&mut ValueSlot> {
        match self {
            Self::LoadValue(access) | Self::Locate(access) | Self::LoadMemberValue(_, access) => {
                Some(&mut access.slot)
            }
            Self::Complex(_, binary) | Self::Galois(_, binary) => Some(&mut binary.to),
            Self::Join(binary) => Some(&mut binary.to),
            Self::MemberValue(_, Move { to, .. }) => Some(to),
            Self::Compose(binary) => Some(&mut binary.to),
            _ => None,
        }
    }

    pub fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump(target) => Some(target),
            Self::JumpIf(_, branch)
            | Self::JumpIfLess(branch)
            | Self::JumpIfAtMost(branch)
            | Self::JumpIfEqual(branch)
            | Self::JumpIfUnequal(branch) => Some(&mut branch.target),
            _ => None,
        }
    }

    /// How many `Argument`s follow it, if it passes any.
    pub(crate) fn argument_count(&self) -> Option<usize> {
        match self {
            Self::PassOne { .. } => Some(1),
            Self::PassTwo { .. } => Some(2),
            Self::PassThree { .. } => Some(3),
            Self::PassFour { .. } => Some(4),
            _ => None,
        }
    }

    /// Whether the inner loop never goes on from it to the following instruction.
    pub(crate) fn is_barrier(&self) -> bool {
        matches!(
            self,
            Self::Jump(_)
                | Self::Switch(..)
                | Self::SwitchValue(..)
                | Self::Return(_)
                | Self::General(_)
        )
    }

    /// Every number that the inner loop uses for it, some more than once.
    pub(crate) fn number_slots(&self) -> [NumberSlot; 3] {
        match *self {
            Self::Copy(Move { to, from })
            | Self::Negate(Move { to, from })
            | Self::Apply(_, Move { to, from })
            | Self::ToWord(Move { to, from })
            | Self::Save(Move { to, from })
            | Self::Bind(Move { to, from })
            | Self::BindBind(Move { to, from })
            | Self::Argument(Move { to, from }) => [to, from, from],
            Self::Add(binary)
            | Self::Subtract(binary)
            | Self::Multiply(binary)
            | Self::Divide(binary)
            | Self::Remainder(binary)
            | Self::Power(binary)
            | Self::Compare(_, binary)
            | Self::AddAdd(binary)
            | Self::AddRemainder(binary)
            | Self::AddJumpIf(binary)
            | Self::CountBelow(binary)
            | Self::CountUpTo(binary)
            | Self::AddLoad(binary)
            | Self::AddReturn(binary)
            | Self::AddCall(binary)
            | Self::SubtractCall(binary)
            | Self::SubtractJumpIf(binary)
            | Self::SubtractLoad(binary)
            | Self::MultiplyAdd(binary)
            | Self::MultiplyRemainder(binary)
            | Self::MultiplyAddRemainder(binary)
            | Self::DivideAdd(binary)
            | Self::RemainderAdd(binary)
            | Self::MultiplyJumpIf(binary)
            | Self::RemainderJumpIf(binary) => [binary.to, binary.left, binary.right],
            Self::JumpIf(_, branch)
            | Self::JumpIfLess(branch)
            | Self::JumpIfAtMost(branch)
            | Self::JumpIfEqual(branch)
            | Self::JumpIfUnequal(branch) => [branch.left, branch.right, branch.right],
            Self::Compose(Binary { left, right, to: _ }) => [left, right, right],
            Self::Rescale(slot)
            | Self::Switch(slot, _)
            | Self::SkipIfKnown { index: slot, .. }
            | Self::Compute { index: slot, .. }
            | Self::Member(_, Move { to: slot, from: _ })
            | Self::SetMember(_, Move { to: _, from: slot })
            | Self::CompareValues(_, Binary { to: slot, .. })
            | Self::Extract(_, Move { to: slot, from: _ }) => [slot; 3],
            Self::Load(access)
            | Self::LoadIfKnown(_, access)
            | Self::Store(access)
            | Self::LoadMember(_, access)
            | Self::StoreMember(_, access)
            | Self::LoadAdd(access)
            | Self::LoadMultiply(access)
            | Self::LoadJumpIf(access) => [access.slot, access.index, access.index],
            Self::Row(access)
            | Self::RowLoad(access)
            | Self::LoadMemberValue(_, access)
            | Self::Locate(access)
            | Self::LoadValue(access)
            | Self::StoreValue(access) => [access.index; 3],
            Self::Return(from) => [from, from, NumberSlot::RESULT],
            Self::CopyValue(_)
            | Self::Awaken(_)
            | Self::SaveValue(_)
            | Self::BindValue(_)
            | Self::RestoreValues(_)
            | Self::HoldRow(_)
            | Self::ReleaseRows(_)
            | Self::Complex(..)
            | Self::Galois(..)
            | Self::Jump(_)
            | Self::Restore
            | Self::RestoreSeveral(_)
            | Self::MemberValue(..)
            | Self::Join(_)
            | Self::SwitchValue(..)
            | Self::CallPointer(_)
            | Self::Call { .. }
            | Self::PassOne { .. }
            | Self::PassTwo { .. }
            | Self::PassThree { .. }
            | Self::PassFour { .. }
            | Self::Common(_)
            | Self::General(_) => [NumberSlot::ZERO; 3],
        }
    }
}

/// The variable that holds the last value of type `ty` to have been written.
pub(crate) fn last_of(ty: Type) -> Option<VariableId> {
    match ty {
        Type::NUMBER | Type::WORD => Some(VariableId::LAST),
        Type::COMPLEX => Some(VariableId::LAST_COMPLEX),
        Type::GALOIS => Some(VariableId::LAST_GALOIS),
        Type::STRING => Some(VariableId::LAST_STRING),
        _ => None,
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
    /// `None` for a command.
    pub function: Option<FunctionId>,
    pub span: Span,
    pub ty: Type,
}

/// What a function has put on the dump besides plain numbers and values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Holdings {
    pub watched: u32,
    pub arrays: u32,
}

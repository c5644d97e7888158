//! The byte code's stack at compile time: where each pending value is, and keeping it there.
//!
//! A value that is only borrowed from a variable must be copied before that variable changes, and
//! every pending value must go to the dump before a call. Each happens to an entry at most once, so
//! lowering takes linear time however deep the nesting.

use c_bc_bytecode::{Body, Exit, Floor, Op, Type, Use};

use super::Lowerer;
use crate::general::General;
use crate::instruction::{Binary, Instruction, Item, Move, Shape};
use crate::slot::{Home, NumberSlot, Slot, ValueSlot};
use crate::value::Step;

/// How long a slot goes on holding a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hold {
    /// Throughout the expression.
    Fixed,
    /// Until the variable or constant that it belongs to changes.
    Borrowed,
    /// Until the next call.
    Own,
}

#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub ty: Type,
    pub slot: Slot,
    pub hold: Hold,
    /// Its position on the stack, whose temporary is its own to use.
    pub depth: usize,
    /// Whether it is an array or a pointer that may have elements yet to be computed.
    pub may_compute: bool,
    /// Whether it is an array that stands for its elements.
    pub is_spread: bool,
}

impl Operand {
    /// Its slot as a number.
    pub fn number(self) -> NumberSlot {
        match self.slot {
            Slot::Number(slot) => slot,
            Slot::Value(_) => unreachable!("the translator has checked that this is a number"),
        }
    }

    /// Its slot as some other value. The only number that may stand for one is the constant 0.
    pub fn value(self) -> ValueSlot {
        match self.slot {
            Slot::Value(slot) => slot,
            Slot::Number(_) => ValueSlot::ZERO,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Entry {
    Operand(Operand),
    /// The address of a variable, which becomes a pointer only if it must.
    Variable(Use),
    /// Likewise the address of an element of this type. The array and the subscript lie below.
    Element(Type),
    /// Likewise that of a member. Below lies the record, or its address.
    Member(Step<NumberSlot>, Type),
    /// An array in a record, whose address lies below. It is not moved from there unless it must be.
    Within(Type),
}

pub(super) struct Stack {
    pub entries: Vec<Entry>,
    /// No entry below this depth is borrowed.
    copied: usize,
    /// The entries below this depth are in the dump, unless they are fixed.
    saved: usize,
    /// Whether the code makes any call, or runs statements inside an expression.
    calls: bool,
    /// The depth of each floor.
    pub floors: Vec<usize>,
    /// The depth that the jump which ends this string goes to, if it abandons anything.
    pub abandoned_to: Option<usize>,
}

impl Stack {
    pub fn new(body: &Body, loads_may_call: bool) -> Self {
        let calls = loads_may_call
            || body.ops.iter().any(|(op, _)| {
                matches!(op, Op::Call { .. } | Op::CallPointer { .. } | Op::Floor(_))
            })
            || body.strings.iter().any(|string| matches!(string.exit, Exit::Visit { .. }));
        Self {
            entries: Vec::new(),
            copied: 0,
            saved: 0,
            calls,
            floors: Vec::new(),
            abandoned_to: None,
        }
    }

    pub fn floor(&self, floor: Floor) -> usize {
        if floor == Floor::GROUND { 0 } else { self.floors[floor.index()] }
    }

    pub fn saved_entries(&self) -> &[Entry] {
        &self.entries[..self.saved]
    }

    pub fn truncate(&mut self, depth: usize) {
        self.entries.truncate(depth);
        self.copied = self.copied.min(depth);
        self.saved = self.saved.min(depth);
    }
}

/// The slot of `home` that holds values of `ty`.
pub(super) fn slot_for(ty: Type, home: Home) -> Slot {
    if ty.is_number() || ty == Type::VOID {
        Slot::Number(home.number)
    } else {
        Slot::Value(home.value)
    }
}

impl Lowerer<'_> {
    pub(super) fn depth(&self) -> usize {
        self.stack.entries.len()
    }

    pub(super) fn push(&mut self, ty: Type, slot: Slot, hold: Hold) {
        let depth = self.depth();
        let may_compute = self.linker.has_computed && self.symbols.types.target(ty).is_some();
        self.stack.entries.push(Entry::Operand(Operand {
            ty,
            slot,
            hold,
            depth,
            may_compute,
            is_spread: false,
        }));
    }

    /// Says of the array on top whether it may be a computed one.
    pub(super) fn note_computing(&mut self, may_compute: bool) {
        if let Some(Entry::Operand(array)) = self.stack.entries.last_mut() {
            array.may_compute = may_compute;
        }
    }

    /// Takes the top `count` values, in order.
    pub(super) fn pop_several(&mut self, count: u32) -> Vec<Operand> {
        let mut operands = Vec::from_iter((0..count).map(|_| self.pop()));
        operands.reverse();
        operands
    }

    pub(super) fn push_fixed(&mut self, ty: Type, slot: NumberSlot) {
        self.push(ty, Slot::Number(slot), Hold::Fixed);
    }

    /// Pushes a value that is about to be computed, and gives the temporary to compute it into.
    pub(super) fn push_result(&mut self, ty: Type) -> Home {
        let home = self.banks.temporary(self.depth());
        self.push(ty, slot_for(ty, home), Hold::Own);
        home
    }

    /// Pushes a copy of `operand`, in the temporary for the depth that it now has.
    pub(super) fn push_copy(&mut self, operand: Operand) {
        let to = self.push_result(operand.ty);
        self.copy(to, operand.slot);
    }

    /// Brings the entries from `depth` up back from the dump.
    pub(super) fn restore_from(&mut self, depth: usize) {
        while self.stack.saved > depth {
            self.stack.saved -= 1;
            match self.stack.entries[self.stack.saved] {
                Entry::Operand(Operand { hold: Hold::Own, slot: Slot::Number(_), .. }) => {
                    self.emit(Instruction::Restore);
                }
                Entry::Operand(Operand { hold: Hold::Own, .. }) => {
                    self.emit(Instruction::RestoreValues(1))
                }
                _ => {}
            }
        }
    }

    /// Removes the entries from `depth` up. Their slots stay good until something is pushed.
    pub(super) fn pop_to(&mut self, depth: usize) {
        self.restore_from(depth);
        self.stack.truncate(depth);
    }

    /// Takes the top value. An address becomes a pointer.
    pub(super) fn pop(&mut self) -> Operand {
        let top = self.depth() - 1;
        match self.stack.entries[top] {
            Entry::Operand(operand) => {
                self.pop_to(top);
                operand
            }
            Entry::Within(_) => {
                self.make_array();
                self.pop()
            }
            Entry::Variable(_) | Entry::Element(_) | Entry::Member(..) => {
                self.make_pointer(true);
                self.pop()
            }
        }
    }

    pub(super) fn copy(&mut self, to: Home, from: Slot) {
        match from {
            _ if to.holds(from) => {}
            Slot::Number(from) => self.emit(Instruction::Copy(Move { to: to.number, from })),
            Slot::Value(from) => self.emit(Instruction::CopyValue(Move { to: to.value, from })),
        }
    }

    /// `operand`, in its own temporary.
    pub(super) fn own(&mut self, operand: Operand) -> Operand {
        let home = self.banks.temporary(operand.depth);
        self.copy(home, operand.slot);
        Operand { slot: slot_for(operand.ty, home), hold: Hold::Own, ..operand }
    }

    /// `operand` as a value of type `ty`, which it is known to convert to.
    pub(super) fn convert(&mut self, operand: Operand, ty: Type) -> Operand {
        if operand.ty == ty
            || ty.is_number()
                && (operand.ty, ty) != (Type::NUMBER, Type::WORD)
                && operand.ty != Type::ZERO
        {
            return Operand { ty, ..operand };
        }
        let alternative = self.symbols.types.alternative(ty, operand.ty);
        if operand.ty == Type::ZERO && alternative.is_none() {
            return Operand { ty, slot: slot_for(ty, Home::ZERO), hold: Hold::Fixed, ..operand };
        }
        let home = self.banks.temporary(operand.depth);
        match (ty, alternative) {
            (_, Some(place)) => {
                let items = [Slot::Number(self.fixed(place)), operand.slot]
                    .map(|slot| Item { slot, shape: Shape::Single });
                self.emit_general(General::Record {
                    to: home.value,
                    items: items.into(),
                    length: 2,
                });
            }
            (Type::WORD, _) => {
                self.emit(Instruction::ToWord(Move { to: home.number, from: operand.number() }))
            }
            (Type::COMPLEX, _) => {
                let (left, right) = (operand.number(), NumberSlot::ZERO);
                self.emit(Instruction::Compose(Binary { to: home.value, left, right }));
            }
            (Type::QUATERNION, _) => {
                self.emit_general(General::ToQuaternion { to: home.value, from: operand.slot })
            }
            _ => return operand,
        }
        Operand { ty, slot: slot_for(ty, home), hold: Hold::Own, ..operand }
    }

    fn copy_borrowed(&mut self, threatened: impl Fn(Slot) -> bool) {
        for depth in self.stack.copied..self.depth() {
            if let Entry::Operand(operand) = self.stack.entries[depth]
                && operand.hold == Hold::Borrowed
                && threatened(operand.slot)
            {
                self.stack.entries[depth] = Entry::Operand(self.own(operand));
            }
        }
    }

    /// Prepares for a change to any variable or constant.
    pub(super) fn protect_all(&mut self) {
        self.copy_borrowed(|_| true);
        self.stack.copied = self.depth();
    }

    fn protect_some(&mut self, threatened: impl Fn(Slot) -> bool) {
        /// How many entries are worth searching, again and again, to spare a copy.
        const FEW: usize = 8;

        if self.depth() - self.stack.copied > FEW {
            self.protect_all();
        } else {
            self.copy_borrowed(threatened);
        }
    }

    /// Prepares for a change to the variable that lives in `home`.
    pub(super) fn protect(&mut self, home: Home) {
        self.protect_some(|slot| home.holds(slot));
    }

    /// Prepares for a change to anything but a number.
    pub(super) fn protect_values(&mut self) {
        self.protect_some(|slot| matches!(slot, Slot::Value(_)));
    }

    /// Prepares for a call, which may change any slot.
    pub(super) fn save_all(&mut self) {
        self.save_below(self.depth());
    }

    pub(super) fn save_below(&mut self, end: usize) {
        for depth in self.stack.saved..end {
            let Entry::Operand(operand) = self.stack.entries[depth] else { continue };
            let home = self.banks.temporary(depth);
            match operand.slot {
                _ if operand.hold == Hold::Fixed => continue,
                Slot::Number(from) => self.emit(Instruction::Save(Move { to: home.number, from })),
                Slot::Value(from) => {
                    self.emit(Instruction::SaveValue(Move { to: home.value, from }))
                }
            }
            let slot = slot_for(operand.ty, home);
            self.stack.entries[depth] =
                Entry::Operand(Operand { slot, hold: Hold::Own, ..operand });
        }
        (self.stack.copied, self.stack.saved) = (self.stack.copied.max(end), end);
    }

    /// Prepares for a branch, so that neither arm has to move a pending value and both agree.
    pub(super) fn freeze(&mut self) {
        if self.stack.calls { self.save_all() } else { self.protect_all() }
    }
}

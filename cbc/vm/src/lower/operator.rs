//! The operators on values. Here each gets the instruction for its types.

use c_bc_bytecode::{Arithmetic, Relation, Type};

use super::Lowerer;
use super::stack::Operand;
use crate::general::General;
use crate::instruction::{Access, Binary, Instruction, Manner, Move, Operation, Orders, Scalar};
use crate::slot::{NumberSlot, ValueSlot};

/// A relation between two numbers, not yet tested.
#[derive(Clone, Copy)]
pub(super) struct Condition {
    pub orders: Orders,
    pub left: NumberSlot,
    pub right: NumberSlot,
}

impl Condition {
    pub fn opposite(self) -> Self {
        Self { orders: self.orders.opposite(), ..self }
    }
}

impl Lowerer<'_> {
    pub(super) fn negate(&mut self) {
        let operand = self.pop();
        if operand.ty.is_number() {
            let to = self.push_result(Type::NUMBER).number;
            self.emit(Instruction::Negate(Move { to, from: operand.number() }));
        } else {
            self.in_field(operand.ty, Operation::Subtract, ValueSlot::ZERO, operand.value());
        }
    }

    pub(super) fn arithmetic(&mut self, operator: Arithmetic) {
        let (right, left) = (self.pop(), self.pop());
        let is_pointer = |operand: Operand| self.symbols.types.target(operand.ty).is_some();
        if left.ty.is_number() && right.ty.is_number() {
            self.on_numbers(operator, left.number(), right.number());
        } else if is_pointer(left) && is_pointer(right) {
            let to = self.push_result(Type::NUMBER).number;
            self.emit_general(General::Distance { to, left: left.value(), right: right.value() });
        } else if is_pointer(left) || is_pointer(right) {
            let (start, by) = if is_pointer(left) { (left, right) } else { (right, left) };
            let mut index = by.number();
            if operator == Arithmetic::Subtract {
                let (to, from) = (self.banks.temporary(by.depth).number, index);
                self.emit(Instruction::Negate(Move { to, from }));
                index = to;
            }
            let slot = self.push_result(start.ty).value;
            self.emit(Instruction::Locate(Access { slot, array: start.value(), index }));
        } else {
            let operation = match operator {
                Arithmetic::Add => Operation::Add,
                Arithmetic::Subtract => Operation::Subtract,
                Arithmetic::Multiply => Operation::Multiply,
                Arithmetic::Divide => Operation::Divide,
                Arithmetic::Remainder => unreachable!("only numbers have a remainder"),
                Arithmetic::Power => {
                    let (to, scalar) = (self.push_result(left.ty).value, Scalar::of(left.ty));
                    let (base, exponent) = (left.value(), right.number());
                    return self.emit_general(General::Raise { scalar, to, base, exponent });
                }
            };
            let (left, right) = self.unify(left, right);
            self.in_field(left.ty, operation, left.value(), right.value());
        }
    }

    fn in_field(&mut self, ty: Type, operation: Operation, left: ValueSlot, right: ValueSlot) {
        let binary = Binary { to: self.push_result(ty).value, left, right };
        self.emit(match ty {
            Type::GALOIS => Instruction::Galois(operation, binary),
            _ => Instruction::Complex(operation, binary),
        });
    }

    fn on_numbers(&mut self, operator: Arithmetic, left: NumberSlot, right: NumberSlot) {
        let binary = Binary { to: self.push_result(Type::NUMBER).number, left, right };
        self.emit(match operator {
            Arithmetic::Add => Instruction::Add(binary),
            Arithmetic::Subtract => Instruction::Subtract(binary),
            Arithmetic::Multiply => Instruction::Multiply(binary),
            Arithmetic::Divide => Instruction::Divide(binary),
            Arithmetic::Remainder => Instruction::Remainder(binary),
            Arithmetic::Power => Instruction::Power(binary),
        });
    }

    /// Both operands in the type that they have in common.
    fn unify(&mut self, left: Operand, right: Operand) -> (Operand, Operand) {
        let ty = left.ty.common(right.ty, &self.symbols.types).expect("the operands go together");
        (self.convert(left, ty), self.convert(right, ty))
    }

    /// Takes two operands, and gives the condition that `relation` holds between them.
    pub(super) fn pop_relation(&mut self, relation: Relation) -> Condition {
        let (right, left) = (self.pop(), self.pop());
        let ((left, right), orders) = (self.unify(left, right), relation.into());
        if left.ty.is_number() {
            return Condition { orders, left: left.number(), right: right.number() };
        }
        // Pointers are only partly ordered, so such a test cannot be turned round.
        let to = self.banks.temporary(left.depth).number;
        let (left, right) = (left.value(), right.value());
        self.emit(Instruction::CompareValues(orders, Binary { to, left, right }));
        Condition { orders: Relation::NotEqual.into(), left: to, right: NumberSlot::ZERO }
    }

    /// Takes an operand, and gives the condition that it is not zero.
    pub(super) fn pop_truth(&mut self) -> Condition {
        self.push_fixed(Type::ZERO, NumberSlot::ZERO);
        self.pop_relation(Relation::NotEqual)
    }

    fn push_condition(&mut self, Condition { orders, left, right }: Condition) {
        let to = self.push_result(Type::NUMBER).number;
        self.emit(Instruction::Compare(orders, Binary { to, left, right }));
    }

    pub(super) fn compare(&mut self, relation: Relation) {
        let condition = self.pop_relation(relation);
        self.push_condition(condition);
    }

    pub(super) fn not(&mut self) {
        let condition = self.pop_truth();
        self.push_condition(condition.opposite());
    }

    pub(super) fn write(&mut self, manner: Manner) {
        let item = self.pop();
        let (scalar, remembered) = (Scalar::of(item.ty), item.ty != Type::ZERO);
        self.protect(self.banks.home(scalar.last()));
        self.emit_general(General::Write { from: item.slot, scalar, manner, remembered });
    }
}

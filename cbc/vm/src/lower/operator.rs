//! The operators on values. Here each gets the instruction for its types.

use c_bc_bytecode::{Arithmetic, Relation, Type};

use super::Lowerer;
use super::stack::Operand;
use crate::general::General;
use crate::instruction::{Access, Binary, Instruction, Manner, Move, Operation, Orders, last_of};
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
            let ty = if operand.ty == Type::WORD { Type::WORD } else { Type::NUMBER };
            let to = self.push_result(ty).number;
            self.emit_in(ty, Instruction::Negate(Move { to, from: operand.number() }));
        } else {
            self.in_field(operand.ty, Operation::Subtract, ValueSlot::ZERO, operand.value());
        }
    }

    pub(super) fn arithmetic(&mut self, operator: Arithmetic) {
        let (right, left) = (self.pop(), self.pop());
        let is_pointer = |operand: Operand| self.symbols.types.target(operand.ty).is_some();
        if left.ty.is_number() && right.ty.is_number() {
            let ty = left.ty.common(right.ty, &self.symbols.types).unwrap_or(Type::NUMBER);
            self.on_numbers(operator, ty, left.number(), right.number());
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
                    let (to, ty) = (self.push_result(left.ty).value, left.ty);
                    let (base, exponent) = (left.value(), right.number());
                    return self.emit_general(General::Raise { ty, to, base, exponent });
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
            Type::STRING => Instruction::Join(binary),
            Type::QUATERNION => return self.emit_general(General::Quaternion(operation, binary)),
            _ => Instruction::Complex(operation, binary),
        });
    }

    /// Words and numbers share their instructions, which agree for as long as results are small.
    fn emit_in(&mut self, ty: Type, instruction: Instruction) {
        match ty {
            Type::WORD => self.code.push_on_words(instruction, self.span),
            _ => self.emit(instruction),
        }
    }

    fn on_numbers(&mut self, operator: Arithmetic, ty: Type, left: NumberSlot, right: NumberSlot) {
        let binary = Binary { to: self.push_result(ty).number, left, right };
        self.emit_in(
            ty,
            match operator {
                Arithmetic::Add => Instruction::Add(binary),
                Arithmetic::Subtract => Instruction::Subtract(binary),
                Arithmetic::Multiply => Instruction::Multiply(binary),
                Arithmetic::Divide => Instruction::Divide(binary),
                Arithmetic::Remainder => Instruction::Remainder(binary),
                Arithmetic::Power => Instruction::Power(binary),
            },
        );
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
        let (is_record, left, right) =
            (self.symbols.types.record(left.ty).is_some(), left.value(), right.value());
        if is_record {
            self.emit_general(General::Equal(Binary { to, left, right }));
            return Condition { orders, left: to, right: NumberSlot::ONE };
        }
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
        if let Some(last) = last_of(item.ty) {
            self.protect(self.banks.home(last));
        }
        self.emit_general(General::Write { from: item.slot, ty: item.ty, manner });
    }
}

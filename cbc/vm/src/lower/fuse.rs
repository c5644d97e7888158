//! Marks the common pairs of instructions, mostly those whose second uses the result of the first.
//!
//! Only the first is replaced, so nothing moves and a jump may still arrive at the second.

use std::mem;

use c_bc_bytecode::Relation;

use crate::instruction::Branch;
use crate::instruction::Instruction::{self, *};
use crate::slot::NumberSlot;

pub(super) fn fuse(instructions: &mut [Instruction]) {
    let mut at = 0;
    while let Some([first, second, rest @ ..]) = instructions.get_mut(at..) {
        let joined = first.result_mut().is_some_and(|&mut result| leads_with(second, result));
        if let (true, Multiply(product), Add(sum), [third @ Remainder(_), ..]) =
            (joined, *first, *second, rest)
            && leads_with(third, sum.to)
        {
            (*first, *second, at) = (MultiplyAddRemainder(product), AddRemainder(sum), at + 3);
            continue;
        }
        let fused = match (*first, *second) {
            (Bind(binding), Bind(_)) => Some(BindBind(binding)),
            (Add(binary), PassOne { .. }) => Some(AddCall(binary)),
            (Subtract(binary), PassOne { .. }) => Some(SubtractCall(binary)),
            (Row(row), Load(element)) if element.array == row.slot => Some(RowLoad(row)),
            (Add(binary), Return(_)) => Some(AddReturn(binary)),
            (first, second) => pair(first, second).filter(|_| joined),
        };
        match fused {
            Some(fused) => (*first, at) = (fused, at + 2),
            None => (*first, at) = (alone(*first), at + 1),
        }
    }
}

/// Whether `slot` is the left operand or the subscript, after any exchange that changes nothing.
fn leads_with(instruction: &mut Instruction, slot: NumberSlot) -> bool {
    match instruction {
        // An update in place is left as it is, since only a left operand lends its storage.
        Add(binary) | Multiply(binary) if binary.right == slot && binary.left != binary.to => {
            mem::swap(&mut binary.left, &mut binary.right);
            true
        }
        JumpIf(orders, branch) if branch.right == slot => {
            mem::swap(&mut branch.left, &mut branch.right);
            *orders = orders.mirrored();
            true
        }
        Add(binary) | Multiply(binary) | Remainder(binary) => binary.left == slot,
        JumpIf(_, branch) => branch.left == slot,
        Load(access) => access.index == slot,
        _ => false,
    }
}

/// The quickest form of an instruction that is in no pair.
fn alone(instruction: Instruction) -> Instruction {
    let JumpIf(orders, branch) = instruction else { return instruction };
    let mirrored = Branch { left: branch.right, right: branch.left, ..branch };
    match orders.relation() {
        Relation::Less => JumpIfLess(branch),
        Relation::LessOrEqual => JumpIfAtMost(branch),
        Relation::Equal => JumpIfEqual(branch),
        Relation::NotEqual => JumpIfUnequal(branch),
        Relation::GreaterOrEqual => JumpIfAtMost(mirrored),
        Relation::Greater => JumpIfLess(mirrored),
    }
}

fn pair(first: Instruction, second: Instruction) -> Option<Instruction> {
    Some(match (first, second) {
        (Add(binary), Add(_)) => AddAdd(binary),
        (Add(binary), Remainder(_)) => AddRemainder(binary),
        (Add(binary), JumpIf(orders, _)) => match orders.relation() {
            Relation::Less if binary.to == binary.left => CountBelow(binary),
            Relation::LessOrEqual if binary.to == binary.left => CountUpTo(binary),
            _ => AddJumpIf(binary),
        },
        (Add(binary), Load(_)) => AddLoad(binary),
        (Subtract(binary), JumpIf(..)) => SubtractJumpIf(binary),
        (Subtract(binary), Load(_)) => SubtractLoad(binary),
        (Multiply(binary), Add(_)) => MultiplyAdd(binary),
        (Multiply(binary), Remainder(_)) => MultiplyRemainder(binary),
        (Multiply(binary), JumpIf(..)) => MultiplyJumpIf(binary),
        (Divide(binary), Add(_)) => DivideAdd(binary),
        (Remainder(binary), Add(_)) => RemainderAdd(binary),
        (Remainder(binary), JumpIf(..)) => RemainderJumpIf(binary),
        (Load(access), Add(_)) => LoadAdd(access),
        (Load(access), Multiply(_)) => LoadMultiply(access),
        (Load(access), JumpIf(..)) => LoadJumpIf(access),
        _ => return None,
    })
}

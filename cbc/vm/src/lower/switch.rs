//! The table of a switch.

use c_bc_bytecode::{Label, Test, Text};

use super::Lowerer;
use super::stack::Operand;
use crate::instruction::{Address, Instruction};
use crate::slot::Slot;
use crate::switch::Table;

impl Lowerer<'_> {
    /// Each target is left as the number of its label.
    pub(super) fn emit_switch<'a>(
        &mut self,
        subject: Operand,
        cases: impl Iterator<Item = (&'a Test, Label)>,
        default: Label,
    ) {
        let mut table = Table::default();
        table.default = Address(default.0);
        for (test, Label(target)) in cases {
            let target = Address(target);
            match test {
                Test::Number(relation, digits) => {
                    let (constant, is_negative) = self.signed(digits, Self::number);
                    table.numbers.push((
                        (*relation).into(),
                        (constant.number(), is_negative),
                        target,
                    ));
                }
                Test::Galois(digits) => {
                    let (constant, is_negative) = self.signed(digits, Self::galois);
                    table.galois.push(((constant.value(), is_negative), target));
                }
                Test::String(text) => _ = table.strings.entry(text[..].into()).or_insert(target),
                Test::Member(place) => _ = table.members.entry(*place).or_insert(target),
            }
        }
        let id = self.tables.add(table);
        self.constants.tables.push(id);
        self.emit(match subject.slot {
            Slot::Number(subject) => Instruction::Switch(subject, id),
            Slot::Value(subject) => Instruction::SwitchValue(subject, id),
        });
    }

    fn signed(&mut self, digits: &str, push: fn(&mut Self, &Text)) -> (Operand, bool) {
        push(self, &digits.trim_start_matches('-').into());
        (self.pop(), digits.starts_with('-'))
    }
}

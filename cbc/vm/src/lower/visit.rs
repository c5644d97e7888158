//! Statements inside expressions, the jumps that abandon expressions, and visits.
//!
//! A jump leaves the stack as it is here, since the strings that come next still need it.

use std::ops::Add;

use c_bc_bytecode::{Floor, Label, LocalId};

use super::Lowerer;
use super::stack::{Entry, Hold, Operand, slot_for};
use crate::dump::Marks;
use crate::general::General;
use crate::instruction::{Address, Instruction};
use crate::routine::Site;
use crate::slot::{Home, Slot};

impl Lowerer<'_> {
    pub(super) fn lay_floor(&mut self, floor: Floor) {
        self.save_all();
        let depth = self.depth();
        self.stack.floors.truncate(floor.index());
        self.stack.floors.resize(floor.index() + 1, depth);
    }

    /// What the entries from `depth` up have on the dump.
    fn saved_from(&self, depth: usize) -> Marks {
        let mut marks = Marks::default();
        for entry in self.stack.saved_entries().get(depth..).unwrap_or_default() {
            match entry {
                Entry::Operand(Operand { hold: Hold::Own, slot: Slot::Number(_), .. }) => {
                    marks.numbers += 1
                }
                Entry::Operand(Operand { hold: Hold::Own, .. }) => marks.values += 1,
                _ => {}
            }
        }
        marks
    }

    pub(super) fn abandon(&mut self, floor: Floor, keeps: bool) {
        // The value may be a local's, which lies above the operands in the dump and so goes first.
        let kept = keeps.then(|| self.pop()).map(|it| self.own(it));
        let depth = self.stack.floor(floor);
        self.undo(self.saved_from(depth));
        self.stack.entries.extend(kept.map(Entry::Operand));
        self.stack.abandoned_to = Some(depth);
    }

    pub(super) fn escape(&mut self, to: Option<LocalId>, keeps: bool) {
        if keeps {
            // Any other slot may be about to get an older value back.
            let result = self.pop();
            self.copy(Home::RESULT, result.slot);
            self.push(result.ty, slot_for(result.ty, Home::RESULT), Hold::Own);
        }
        self.emit_general(General::Escape(self.bound_through(to)));
        self.stack.abandoned_to = Some(0);
    }

    /// Leaves the value where a call would.
    pub(super) fn visit(&mut self, string: Label, callee: Label, bound: Option<LocalId>) {
        self.save_all();
        let around = self.saved_from(0).combine(self.bound_through(bound), u32::add);
        self.note_site(Site::Visit(string.0));
        self.emit_general(General::Visit(around));
        self.emit(Instruction::Jump(Address(callee.0)));
    }

    pub(super) fn go_back(&mut self) {
        let result = self.pop();
        self.copy(Home::RESULT, result.slot);
        self.emit_general(General::Back);
    }
}

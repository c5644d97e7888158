//! The elements of computed arrays. A use of one may be a call, so the code for that is passed over
//! if the element is known.

use std::ops::Range;

use super::Lowerer;
use super::route::Route;
use super::stack::{Entry, Hold, slot_for};
use crate::instruction::{Access, Instruction, Move};
use crate::slot::{Home, NumberSlot, Slot};

impl Lowerer<'_> {
    /// Puts the entries at `depths` in their own temporaries, where a call would leave them.
    fn own_entries(&mut self, depths: Range<usize>) {
        for depth in depths {
            if let Entry::Operand(operand) = self.stack.entries[depth]
                && operand.hold != Hold::Fixed
            {
                self.stack.entries[depth] = Entry::Operand(self.own(operand));
            }
        }
    }

    /// Loads through the address on top, if that is of a number which may be yet to be computed.
    pub(super) fn load_computed(&mut self) -> bool {
        /// How many entries are worth saving only when there is a call, and so again for the next.
        const FEW: usize = 4;

        let place = self.linker.has_computed.then(|| self.find_place());
        let Some(place) = place.filter(|it| it.steps.is_empty() && it.ty.is_number()) else {
            return false;
        };
        let Route::Element { array, index, pointed: false, may_compute: true } = place.route else {
            return false;
        };
        self.restore_from(place.depth);
        if place.depth - self.stack.saved_entries().len() > FEW {
            self.save_below(place.depth);
        }
        let saved = self.stack.saved_entries().len();
        self.own_entries(saved..place.depth);

        let (test, access) = (
            self.code.end(),
            Access { slot: self.banks.temporary(place.depth).number, array, index },
        );
        self.emit(Instruction::LoadIfKnown(0, access));
        self.save_all();
        self.note_computation();
        self.emit(Instruction::Compute { array, index });
        self.restore_from(saved);
        let (array, index) =
            (self.operand_at(place.depth).value(), self.operand_at(place.depth + 1).number());
        self.emit(Instruction::Store(Access { slot: NumberSlot::RESULT, array, index }));
        self.emit(Instruction::Copy(Move { to: access.slot, from: NumberSlot::RESULT }));
        let count = self.code.end().0 - test.following().0;
        self.code.since(test)[0] = Instruction::LoadIfKnown(count as u8, access);
        self.last_join = self.code.end();
        self.pop_to(place.depth);
        self.push_result(place.ty);
        true
    }

    /// Computes the element that the address on top lies in, if that may be needed. `above` entries
    /// lie on that address.
    pub(super) fn compute_element(&mut self, above: usize) {
        if !self.linker.has_computed {
            return;
        }
        let upper = self.stack.entries.split_off(self.depth() - above);
        let first = self.find_place();
        self.stack.entries.extend(upper);
        let is_row = self.symbols.types.element(first.whole).is_some();
        let is_wanted = above == 0 || !first.steps.is_empty();
        let (Route::Element { may_compute: true, pointed, .. }, false, true) =
            (first.route, is_row, is_wanted)
        else {
            return;
        };

        // Whether the function is called or not, every entry must end in the same slot.
        self.restore_from(first.depth);
        self.save_below(first.depth);
        self.own_entries(first.depth..self.depth());
        let array = self.operand_at(first.depth).value();
        let index =
            if pointed { NumberSlot::ZERO } else { self.operand_at(first.depth + 1).number() };
        let test = self.code.end();
        self.emit(Instruction::SkipIfKnown { array, index, count: 0 });
        self.save_all();
        self.note_computation();
        self.emit(Instruction::Compute { array, index });
        self.restore_from(first.depth);
        self.emit(match slot_for(first.whole, Home::RESULT) {
            Slot::Number(slot) => Instruction::Store(Access { slot, array, index }),
            Slot::Value(slot) => Instruction::StoreValue(Access { slot, array, index }),
        });
        let count = self.code.end().0 - test.following().0;
        self.code.since(test)[0] = Instruction::SkipIfKnown { array, index, count };
    }
}

//! Visits of labelled subexpressions.

use std::ops::{Add, Sub};

use crate::dump::{Marks, Visit};
use crate::fault::Fault;
use crate::instruction::Address;
use crate::state::State;

impl State {
    pub(super) fn visit(&mut self, around: Marks, from: Address) -> Result<(), Fault> {
        let (room, dump) = (self.room(), &mut self.thread.dump);
        let base = dump.marks().combine(around, u32::sub);
        dump.push_visit(Visit { from, frames: dump.frames.len() as u32, base }, room)
    }

    pub(super) fn go_back(&mut self) -> Address {
        let visit = self.thread.dump.visits.pop().expect("only a visit goes back");
        self.expect_removals();
        visit.from.following().following()
    }

    pub(super) fn escape(&mut self, kept: Marks) {
        let dump = &mut self.thread.dump;
        let frames = dump.frames.len() as u32;
        if let Some(first) =
            std::iter::from_fn(|| dump.visits.pop_if(|it| it.frames == frames)).last()
        {
            let kept = first.base.combine(kept, u32::add);
            dump.unwind_to(kept, &mut self.bindings, &mut self.banks, &mut self.heap);
        }
        self.expect_removals();
    }
}

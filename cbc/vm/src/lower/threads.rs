//! The statements of threads, and the record of where a thread may wait.

use c_bc_bytecode::{FunctionId, VariableId};

use super::Lowerer;
use super::stack::Operand;
use crate::general::General;
use crate::instruction::{Address, Instruction};
use crate::routine::Site;
use crate::slot::ValueSlot;

impl Lowerer<'_> {
    pub(super) fn spawn(&mut self, function: FunctionId, count: u32) {
        let arguments = self.pop_several(count);
        self.save_all();
        let moved = self.pass_in_temporaries(arguments);
        let arguments = moved.into_iter().map(|it: Operand| self.item(it)).collect();
        self.emit_general(General::Spawn { function, arguments });
    }

    pub(super) fn pause(&mut self) {
        let signal = self.pop_signal();
        self.save_all();
        self.note_site(Site::Operator(self.position));
        self.emit_general(General::Pause(signal));
    }

    pub(super) fn resume(&mut self, sends: bool) {
        let message = sends.then(|| self.pop()).map(|it| (it.slot, it.ty));
        let signal = self.pop_signal();
        self.save_all();
        self.emit_general(General::Resume { signal, message });
    }

    /// The statements of threads give a variable its signal themselves.
    pub(super) fn pop_signal(&mut self) -> ValueSlot {
        let signal = self.pop().value();
        if matches!(self.code.since(self.last_join), [.., Instruction::Awaken(slot)] if *slot == signal)
        {
            self.code.pop();
        }
        signal
    }

    /// Whether this code's own bindings and uses of `variable` are those of a watched one.
    pub(super) fn watches(&mut self, variable: VariableId) -> bool {
        let was_plain = self.remnant.as_ref().is_some_and(|it| it.plain.contains(&variable));
        let is_watched = self.linker.is_watched(variable) && !was_plain;
        if let (Some(layout), false) = (&mut self.layout, is_watched) {
            layout.plain.insert(variable);
        }
        is_watched
    }

    /// Notes that the next instruction is that of `site`.
    pub(super) fn note_site(&mut self, site: Site) {
        self.layout.iter_mut().for_each(|layout| layout.sites.push((self.code.end(), site)));
    }

    pub(super) fn note_computation(&mut self) {
        let before = match self.layout.as_ref().and_then(|it| it.sites.last()) {
            Some(&(_, Site::Computation(position, before))) if position == self.position => {
                before + 1
            }
            _ => 0,
        };
        self.note_site(Site::Computation(self.position, before));
    }

    /// Appends a copy of an instruction.
    pub(super) fn repeat(&mut self, at: Address) {
        let site = self.layout.as_ref().and_then(|layout| layout.site(at));
        site.into_iter().for_each(|site| self.note_site(site));
        self.code.repeat(at);
    }

    pub(super) fn end_layout(&mut self) {
        let Some(layout) = &mut self.layout else { return };
        layout.lost = self.code.end();
        for _ in 0..3 {
            self.emit_general(General::Refuse(
                "a function has changed its type while this thread waited in it".into(),
            ));
        }
    }
}

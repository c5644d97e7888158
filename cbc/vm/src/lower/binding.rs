//! Binding parameters and locals, and undoing that.

use std::ops::{Add, Sub};

use c_bc_bytecode::{Definition, FunctionId, Local, LocalId, Type, VariableId};

use super::Lowerer;
use super::stack::{Entry, slot_for};
use crate::dump::Marks;
use crate::general::General;
use crate::instruction::{Declaration, Holdings, Instruction, Move};
use crate::slot::{Home, NumberSlot, Slot, ValueSlot};

impl Lowerer<'_> {
    /// What binding `local` puts on the dump. An array that is a parameter is its own only if copied.
    fn bound_by(&mut self, local: &Local, is_parameter: bool) -> Marks {
        let mut bound = Marks::default();
        let is_array = self.symbols.types.element(local.ty).is_some();
        bound.holdings.arrays = u32::from(if is_parameter { local.copied } else { is_array });
        match slot_for(local.ty, self.mention(local.variable)) {
            _ if self.watches(local.variable) => bound.holdings.watched = 1,
            Slot::Number(_) => bound.numbers = 1,
            Slot::Value(_) => bound.values = 1,
        }
        bound
    }

    /// Binds the parameters as a call through a pointer leaves them, and then the autos.
    pub(super) fn prologue(&mut self, definition: &Definition) {
        if definition.has_captures {
            let to = self.banks.home(VariableId::SELF).value;
            self.emit(Instruction::BindValue(Move { to, from: ValueSlot::CALLEE }));
            self.epilogue.values += 1;
        }
        for (depth, parameter) in (1..).zip(definition.parameters()) {
            (self.span, self.epilogue) =
                (parameter.span, self.epilogue.combine(self.bound_by(parameter, true), u32::add));
            let home = self.banks.temporary(depth);
            if parameter.copied {
                self.emit_general(General::LocalArray {
                    to: home.value,
                    original: Some(home.value),
                });
            }
            self.bind_own(parameter, slot_for(parameter.ty, home));
        }
        self.entry = self.code.end();
        for auto in definition.autos() {
            (self.span, self.epilogue) =
                (auto.span, self.epilogue.combine(self.bound_by(auto, false), u32::add));
            self.bind_new(auto, slot_for(auto.ty, Home::ZERO), 0);
        }
    }

    pub(super) fn count_block_locals(&mut self) {
        for local in &self.body.locals {
            let around = local.outer.map(|it| self.bound[it.index()]).unwrap_or_default();
            let bound = around.combine(self.bound_by(local, false), u32::add);
            self.bound.push(bound);
        }
    }

    /// Binds a local that is no parameter. An array is made in the temporary for `depth`.
    fn bind_new(&mut self, local: &Local, mut from: Slot, depth: usize) {
        if self.symbols.types.element(local.ty).is_some() {
            let original = if let Slot::Value(list) = from { Some(list) } else { None };
            let to = self.banks.temporary(depth).value;
            self.emit_general(General::LocalArray {
                to,
                original: original.filter(|&it| it != ValueSlot::ZERO),
            });
            from = Slot::Value(to);
        }
        self.bind_own(local, from);
    }

    fn bind_own(&mut self, local: &Local, from: Slot) {
        let is_watched = self.watches(local.variable);
        self.bind(self.definition.map(|it| it.function), local, from, is_watched);
    }

    pub(super) fn bind_in_block(&mut self, id: LocalId) {
        let (local, value) = (&self.body.locals[id.index()], self.pop());
        let value = self.pass(value, local.ty);
        self.bind_new(local, value.slot, value.depth);
    }

    pub(super) fn bind(
        &mut self,
        function: Option<FunctionId>,
        &Local { variable, ty, span, .. }: &Local,
        from: Slot,
        is_watched: bool,
    ) {
        let home = self.mention(variable);
        match from {
            _ if is_watched => {
                let declaration = Declaration { function, span, ty };
                self.emit_general(General::BindWatched { variable, from, declaration });
            }
            Slot::Number(from) => self.emit(Instruction::Bind(Move { to: home.number, from })),
            Slot::Value(from) => self.emit(Instruction::BindValue(Move { to: home.value, from })),
        }
    }

    /// What the blocks have put on the dump while `innermost` is their innermost local.
    pub(super) fn bound_through(&self, innermost: Option<LocalId>) -> Marks {
        innermost.map(|it| self.bound[it.index()]).unwrap_or_default()
    }

    pub(super) fn leave_blocks(&mut self, from: LocalId, to: Option<LocalId>, keeps: bool) {
        if keeps {
            let result = self.pop();
            let result = self.own(result);
            self.stack.entries.push(Entry::Operand(result));
        }
        self.undo(self.bound[from.index()].combine(self.bound_through(to), u32::sub));
    }

    /// Takes things off the dump.
    pub(super) fn undo(&mut self, bound: Marks) {
        match bound.numbers {
            0 => {}
            1 => self.emit(Instruction::Restore),
            count => self.emit(Instruction::RestoreSeveral(count)),
        }
        self.unbind_others(bound);
    }

    /// Undoes all of `bound` but its numbers.
    fn unbind_others(&mut self, Marks { values, holdings, .. }: Marks) {
        if values > 0 {
            self.emit(Instruction::RestoreValues(values));
        }
        if holdings != Holdings::default() {
            self.emit_general(General::Leave(holdings));
        }
    }

    pub(super) fn give_back(&mut self, returns: Type) {
        let result = self.pop();
        let from = match self.convert(result, returns).slot {
            Slot::Number(from) if self.epilogue.holdings == Holdings::default() => from,
            result => {
                self.copy(Home::RESULT, result);
                NumberSlot::RESULT
            }
        };
        self.unbind_others(self.epilogue);
        self.emit(Instruction::Return(from));
    }
}

//! Values that are made of parts: brace values, and functions with their captures.

use c_bc_bytecode::{FunctionId, Type, Use};

use super::Lowerer;
use super::stack::{Hold, Operand};
use crate::general::General;
use crate::instruction::{Item, Shape};
use crate::slot::{NumberSlot, Slot};

impl Lowerer<'_> {
    pub(super) fn item(&self, operand: Operand) -> Item {
        let shape = match self.symbols.types.element(operand.ty) {
            Some(_) if operand.is_spread => Shape::Spread { from: 0 },
            Some(_) => Shape::Array,
            None => Shape::Single,
        };
        Item { slot: operand.slot, shape }
    }

    pub(super) fn pack(&mut self, ty: Type, count: u32) {
        let operands = self.pop_several(count);
        let (element, record) = (self.symbols.types.element(ty), self.symbols.types.record(ty));
        let (is_union, members) =
            record.map_or_else(Default::default, |it| (it.is_union(), it.members.clone()));
        let tag =
            is_union.then_some(Item { slot: Slot::Number(NumberSlot::ZERO), shape: Shape::Single });
        let mut items = Vec::from_iter(tag);
        for (position, operand) in operands.into_iter().enumerate() {
            let operand = self.pass(operand, element.unwrap_or_else(|| members[position].ty));
            items.push(self.item(operand));
        }
        let (to, items) = (self.push_result(ty).value, items.into());
        self.emit_general(match element {
            Some(_) => General::List { to, items },
            None => General::Record { to, items, length: if is_union { 2 } else { members.len() } },
        });
    }

    /// Stores parts of the structure on top at the addresses below it, last first.
    pub(super) fn unpack(&mut self, parts: &[Box<[u32]>]) {
        let whole = self.pop();
        // None of the stores uses a temporary so high.
        let kept = self.banks.temporary(whole.depth + 1);
        self.copy(kept, whole.slot);
        for members in parts.iter().rev() {
            self.push(whole.ty, Slot::Value(kept.value), Hold::Fixed);
            members.iter().for_each(|&place| self.member(place));
            self.load();
            self.store_in_place(false);
            self.pop();
        }
        self.push_copy(Operand { slot: Slot::Value(kept.value), ..whole });
    }

    pub(super) fn fill(&mut self) {
        let (list, array) = (self.pop(), self.pop());
        self.emit_general(General::Fill { array: array.value(), list: list.value() });
        self.push_fixed(Type::ZERO, NumberSlot::ZERO);
    }

    pub(super) fn closure(&mut self, function: FunctionId, ty: Type, captures: u32) {
        let captures = self.pop_several(captures).into_iter().map(|it| self.item(it)).collect();
        let to = self.push_result(ty).value;
        self.emit_general(General::Closure { to, function, captures });
    }

    pub(super) fn set_rule(&mut self, array: Use) {
        let (function, array) = (self.pop(), self.mention(array.variable).value);
        let subscripts =
            self.symbols.types.signature(function.ty).map_or(1, |it| it.parameters.len());
        self.emit_general(General::SetRule { array, function: function.value(), subscripts });
    }
}

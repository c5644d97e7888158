//! From the entries of the stack that make up an address, to where it leads.

use c_bc_bytecode::{Type, VariableId};

use super::Lowerer;
use super::stack::{Entry, Operand};
use crate::instruction::{Base, Field, Path};
use crate::slot::{NumberSlot, ValueSlot};
use crate::value::Step;

#[derive(Clone, Copy)]
pub(super) enum Route {
    Variable(VariableId),
    /// An element, or with a subscript of zero what a pointer points to.
    Element {
        array: ValueSlot,
        index: NumberSlot,
        pointed: bool,
        may_compute: bool,
    },
    /// A record that no variable holds.
    Value(ValueSlot),
}

/// The address on top of the stack.
#[derive(Clone)]
pub(super) struct Place {
    pub route: Route,
    /// The way on from there, to a part of a record.
    pub steps: Vec<Step<NumberSlot>>,
    /// The type of what it holds, and of what the route leads to.
    pub ty: Type,
    pub whole: Type,
    /// Where its entries begin.
    pub depth: usize,
}

impl Place {
    /// The member that its one step leads to, if an instruction can name that.
    pub fn field(&self) -> Option<Field> {
        let [Step::Member { place, count }] = self.steps[..] else { return None };
        Some(Field { place: place.try_into().ok()?, count: count.try_into().ok()? })
    }
}

impl Lowerer<'_> {
    pub(super) fn operand_at(&self, depth: usize) -> Operand {
        match self.stack.entries[depth] {
            Entry::Operand(operand) => operand,
            _ => unreachable!("an array and its subscript are values"),
        }
    }

    /// The type of what the address that ends at `depth` leads to, or of the record there.
    pub(super) fn type_at(&self, depth: usize) -> Type {
        match self.stack.entries[depth] {
            Entry::Variable(used) => used.ty,
            Entry::Element(ty) | Entry::Member(_, ty) | Entry::Within(ty) => ty,
            Entry::Operand(operand) => self.symbols.types.target(operand.ty).unwrap_or(operand.ty),
        }
    }

    pub(super) fn find_place(&self) -> Place {
        let (mut top, mut steps) = (self.depth() - 1, Vec::new());
        let ty = self.type_at(top);
        let (route, depth) = loop {
            match self.stack.entries[top] {
                Entry::Variable(used) => break (Route::Variable(used.variable), top),
                Entry::Member(step, _) => {
                    steps.push(step);
                    top -= 1;
                }
                Entry::Within(_) => top -= 1,
                Entry::Element(_) if matches!(self.stack.entries[top - 2], Entry::Within(_)) => {
                    steps.push(Step::Element(self.operand_at(top - 1).number()));
                    top -= 2;
                }
                Entry::Element(_) => {
                    let (array, index) =
                        (self.operand_at(top - 2), self.operand_at(top - 1).number());
                    break (
                        Route::Element {
                            array: array.value(),
                            index,
                            pointed: false,
                            may_compute: array.may_compute,
                        },
                        top - 2,
                    );
                }
                Entry::Operand(record) if self.symbols.types.record(record.ty).is_some() => {
                    break (Route::Value(record.value()), top);
                }
                Entry::Operand(pointer) => {
                    let (array, index, may_compute) =
                        (pointer.value(), NumberSlot::ZERO, pointer.may_compute);
                    break (Route::Element { array, index, pointed: true, may_compute }, top);
                }
            }
        };
        steps.reverse();
        Place { route, steps, ty, whole: self.type_at(top), depth }
    }

    pub(super) fn peek_place(&mut self) -> Place {
        let place = self.find_place();
        self.restore_from(place.depth);
        place
    }

    pub(super) fn pop_place(&mut self) -> Place {
        let place = self.peek_place();
        self.pop_to(place.depth);
        place
    }

    pub(super) fn path(&self, place: &Place) -> Path {
        let base = match place.route {
            Route::Variable(variable) => Base::Slot(self.banks.home(variable).value),
            Route::Element { array, index, .. } => Base::Element { array, index },
            Route::Value(slot) => Base::Slot(slot),
        };
        Path { base, steps: place.steps[..].into() }
    }
}

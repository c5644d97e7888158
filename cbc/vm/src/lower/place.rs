//! Addresses, and the operators that load and store through them.

use c_bc_bytecode::{Arithmetic, Meaning, Step, Type, Use, VariableId};

use super::Lowerer;
use super::stack::{Entry, Hold, Operand, slot_for};
use crate::general::General;
use crate::instruction::{Access, Instruction, Scalar};
use crate::slot::{Home, NumberSlot, Slot, ValueSlot};

#[derive(Clone, Copy)]
enum Route {
    Variable(VariableId),
    /// An element, or with a subscript of zero what a pointer points to.
    Element {
        array: ValueSlot,
        index: NumberSlot,
        pointed: bool,
    },
}

/// The address on top of the stack.
#[derive(Clone, Copy)]
struct Place {
    route: Route,
    /// The type of what it holds.
    ty: Type,
    /// Where its entries begin.
    depth: usize,
}

impl Lowerer<'_> {
    /// Notes that this code depends on what is known of `variable`, and gives its slots.
    pub(super) fn mention(&mut self, variable: VariableId) -> Home {
        if let Some(definition) = self.definition {
            self.linker.add_user(variable, definition.function);
        }
        self.banks.home(variable)
    }

    fn resolve(&mut self, Use { variable, ty, meaning }: Use) -> Home {
        if meaning == Meaning::Free && self.linker.is_contested(variable) {
            self.emit_general(General::CheckType { variable, ty });
        }
        self.mention(variable)
    }

    pub(super) fn address(&mut self, used: Use) {
        self.resolve(used);
        self.stack.entries.push(Entry::Variable(used));
    }

    /// The name of an array cannot be assigned, and any call puts it back.
    pub(super) fn array(&mut self, used: Use) {
        let home = self.resolve(used);
        self.push(used.ty, Slot::Value(home.value), Hold::Fixed);
    }

    pub(super) fn index(&mut self) {
        let element = self.symbols.types.element(self.operand_at(self.depth() - 2).ty);
        self.stack.entries.push(Entry::Element(element.expect("only an array is indexed")));
    }

    fn operand_at(&self, depth: usize) -> Operand {
        match self.stack.entries[depth] {
            Entry::Operand(operand) => operand,
            _ => unreachable!("an array and its subscript are values"),
        }
    }

    fn peek_place(&mut self) -> Place {
        let top = self.depth() - 1;
        let (route, ty, depth) = match self.stack.entries[top] {
            Entry::Variable(used) => (Route::Variable(used.variable), used.ty, top),
            Entry::Element(ty) => {
                let (array, index) = (self.operand_at(top - 2), self.operand_at(top - 1));
                (
                    Route::Element { array: array.value(), index: index.number(), pointed: false },
                    ty,
                    top - 2,
                )
            }
            Entry::Operand(pointer) => {
                let ty = self.symbols.types.target(pointer.ty).expect("only a pointer is followed");
                (
                    Route::Element {
                        array: pointer.value(),
                        index: NumberSlot::ZERO,
                        pointed: true,
                    },
                    ty,
                    top,
                )
            }
        };
        self.restore_from(depth);
        Place { route, ty, depth }
    }

    fn pop_place(&mut self) -> Place {
        let place = self.peek_place();
        self.pop_to(place.depth);
        place
    }

    /// Turns the address on top into a value.
    pub(super) fn make_pointer(&mut self) {
        let place = self.pop_place();
        let ty = self.symbols.types.pointer_to(place.ty);
        let to = self.push_result(ty).value;
        match place.route {
            Route::Variable(variable) => self.emit_general(General::AddressOf { to, variable }),
            Route::Element { array, index, .. } => {
                self.emit(Instruction::Locate(Access { slot: to, array, index }))
            }
        }
    }

    pub(super) fn load(&mut self) {
        let place = self.pop_place();
        self.push_contents(place);
    }

    pub(super) fn duplicate(&mut self) {
        let place = self.peek_place();
        self.push_contents(place);
    }

    fn push_contents(&mut self, Place { route, ty, .. }: Place) {
        let is_row = self.symbols.types.element(ty).is_some();
        match route {
            Route::Variable(variable) => {
                self.push(ty, slot_for(ty, self.banks.home(variable)), Hold::Borrowed);
            }
            Route::Element { array, index, .. } => match slot_for(ty, self.push_result(ty)) {
                Slot::Number(to) => self.emit(Instruction::Load(Access { slot: to, array, index })),
                Slot::Value(to) if is_row => {
                    self.emit(Instruction::Row(Access { slot: to, array, index }))
                }
                Slot::Value(to) => {
                    self.emit(Instruction::LoadValue(Access { slot: to, array, index }))
                }
            },
        }
    }

    pub(super) fn store(&mut self, wanted: bool) {
        let value = self.pop();
        let Place { route, ty, .. } = self.pop_place();
        let mut value = self.convert(value, ty);
        // These stores may change the slot of the value, or that of a constant.
        let reaches_far = match route {
            Route::Variable(variable) => variable.is_setting(),
            Route::Element { pointed, .. } => pointed,
        };
        if reaches_far {
            self.protect_all();
            value = if wanted { self.own(value) } else { value };
        }
        match (route, value.slot) {
            (Route::Variable(variable), from) if reaches_far => {
                let home = self.banks.home(variable);
                self.copy(home, from);
                match variable {
                    VariableId::SCALE => self.emit(Instruction::Rescale(home.number)),
                    _ => self.emit_general(General::Settle(variable)),
                }
            }
            (Route::Variable(variable), _) => return self.assign(variable, value),
            (Route::Element { array, index, .. }, Slot::Number(from)) => {
                self.emit(Instruction::Store(Access { slot: from, array, index }));
            }
            (Route::Element { array, index, .. }, Slot::Value(from)) => {
                self.emit(Instruction::StoreValue(Access { slot: from, array, index }));
            }
        }
        if wanted && value.hold == Hold::Own {
            self.push_copy(value);
        } else {
            self.push(ty, value.slot, value.hold);
        }
    }

    /// Stores in a variable, by having the last instruction compute into it if that made the value.
    fn assign(&mut self, variable: VariableId, value: Operand) {
        let home = self.banks.home(variable);
        self.protect(home);
        let last =
            self.code.since(self.string_start).last_mut().filter(|_| value.hold == Hold::Own);
        let redirected = last.and_then(|last| match value.slot {
            Slot::Number(own) => {
                last.result_mut().filter(|to| **to == own).map(|to| *to = home.number)
            }
            Slot::Value(own) => {
                last.value_result_mut().filter(|to| **to == own).map(|to| *to = home.value)
            }
        });
        if redirected.is_none() {
            self.copy(home, value.slot);
        }
        self.push(value.ty, slot_for(value.ty, home), Hold::Borrowed);
    }

    /// Adding one is exact in every type, so the old value is the new one with the step undone.
    pub(super) fn step(&mut self, step: Step, wanted: bool) {
        let (forth, back) = match step {
            Step::PreIncrement | Step::PostIncrement => (Arithmetic::Add, Arithmetic::Subtract),
            Step::PreDecrement | Step::PostDecrement => (Arithmetic::Subtract, Arithmetic::Add),
        };
        let place = self.peek_place();
        self.push_contents(place);
        self.by_one(forth, place.ty);
        self.store(wanted);
        if wanted && matches!(step, Step::PostIncrement | Step::PostDecrement) {
            self.by_one(back, place.ty);
        } else if matches!(place.route, Route::Variable(variable) if variable.is_setting()) {
            // The result is the setting as it now stands, which may have been clamped.
            self.pop();
            self.push_contents(place);
        }
    }

    fn by_one(&mut self, operator: Arithmetic, ty: Type) {
        if ty == Type::GALOIS {
            self.push(ty, Slot::Value(ValueSlot::GALOIS_ONE), Hold::Fixed);
        } else {
            self.push_fixed(Type::NUMBER, NumberSlot::ONE);
        }
        self.arithmetic(operator);
    }

    /// Takes an address as a pointer that is about to be stored through, with the type it leads to.
    fn pop_target(&mut self) -> (ValueSlot, Type) {
        let ty = self.peek_place().ty;
        let pointer = self.pop().value();
        self.protect_all();
        (pointer, ty)
    }

    pub(super) fn allocation(&mut self, general: fn(ValueSlot, ValueSlot) -> General) {
        let (place, ty) = self.pop_target();
        let to = self.push_result(ty).value;
        self.emit_general(general(to, place));
    }

    pub(super) fn read(&mut self) {
        let (pointer, ty) = self.pop_target();
        let found = self.push_result(Type::NUMBER).number;
        self.emit_general(General::Read { found, pointer, scalar: Scalar::of(ty) });
    }
}

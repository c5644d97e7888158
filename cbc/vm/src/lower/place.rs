//! Addresses, and the operators that load and store through them.

use c_bc_bytecode::{Arithmetic, Meaning, Step, Type, Use, VariableId};

use super::Lowerer;
use super::route::{Place, Route};
use super::stack::{Entry, Hold, Operand, slot_for};
use crate::general::General;
use crate::instruction::{Access, Base, Instruction, Move, Path};
use crate::slot::{Home, NumberSlot, Slot, ValueSlot};
use crate::value;

impl Lowerer<'_> {
    /// Notes that this code depends on what is known of `variable`, and gives its slots.
    pub(super) fn mention(&mut self, variable: VariableId) -> Home {
        if let Some(user) = self.function {
            self.linker.add_user(variable, user);
        }
        self.banks.home(variable)
    }

    /// Prepares for a use of a variable. Gives its slots, or else pushes a pointer to it.
    fn resolve(&mut self, Use { variable, ty, meaning }: Use) -> Option<Home> {
        let home = self.mention(variable);
        match meaning {
            Meaning::Free | Meaning::Inherited if self.linker.is_contested(variable) => {
                self.emit_general(General::CheckType { variable, ty });
            }
            Meaning::Outermost if self.watches(variable) => {
                let pointer = self.symbols.types.pointer_to(ty);
                let to = self.push_result(pointer).value;
                self.emit_general(General::Outermost { to, variable });
                return None;
            }
            _ => {}
        }
        Some(home)
    }

    pub(super) fn address(&mut self, used: Use) {
        if self.resolve(used).is_some() {
            self.stack.entries.push(Entry::Variable(used));
        }
    }

    /// The name of an array cannot be assigned, and any call puts it back.
    pub(super) fn array(&mut self, used: Use) {
        match self.resolve(used) {
            Some(home) => self.push(used.ty, Slot::Value(home.value), Hold::Fixed),
            None => self.load(),
        }
        self.note_computing(self.linker.may_be_computed(used.variable));
    }

    /// The captures of the running function are the elements of an array that it stands for.
    pub(super) fn capture(&mut self, index: u32, ty: Type) {
        let (array, index) = (self.banks.home(VariableId::SELF).value, self.fixed(index));
        self.push(Type::NUMBER_ARRAY, Slot::Value(array), Hold::Fixed);
        self.push_fixed(Type::NUMBER, index);
        self.stack.entries.push(Entry::Element(ty));
    }

    pub(super) fn index(&mut self) {
        let element = self.symbols.types.element(self.type_at(self.depth() - 2));
        self.stack.entries.push(Entry::Element(element.expect("only an array is indexed")));
    }

    pub(super) fn member(&mut self, place: u32) {
        let whole = self.type_at(self.depth() - 1);
        let record = self.symbols.types.record(whole).expect("only a record has members");
        let step = match record.is_union() {
            true => value::Step::Alternative { place, union: whole },
            false => value::Step::Member { place, count: record.members.len() as u32 },
        };
        self.stack.entries.push(Entry::Member(step, record.members[place as usize].ty));
    }

    /// The path of a pointer to `place`. If it `is_kept`, it must notice when a local ends.
    fn pointer_path(&mut self, place: &Place, is_kept: bool) -> Path {
        let Route::Variable(variable) = place.route else { return self.path(place) };
        if is_kept {
            self.linker.expose(variable);
        }
        Path { base: Base::Variable(variable), ..self.path(place) }
    }

    /// Turns the address on top into a value.
    pub(super) fn make_pointer(&mut self, is_kept: bool) {
        self.compute_whole();
        let place = self.pop_place();
        let ty = self.symbols.types.pointer_to(place.ty);
        let to = self.push_result(ty).value;
        match place.route {
            Route::Element { array, index, .. } if place.steps.is_empty() => {
                self.emit(Instruction::Locate(Access { slot: to, array, index }));
            }
            _ => {
                let path = self.pointer_path(&place, is_kept);
                self.emit_general(General::AddressOf { to, path });
            }
        }
    }

    /// Computes the record that the address on top leads into, if it leads into one.
    fn compute_whole(&mut self) {
        if self.linker.has_computed && !self.peek_place().steps.is_empty() {
            self.compute_element(0);
        }
    }

    /// Turns the array in a record that is on top into a value.
    pub(super) fn make_array(&mut self) {
        self.compute_whole();
        let place = self.pop_place();
        let (to, path) = (self.push_result(place.ty).value, self.pointer_path(&place, true));
        self.emit_general(General::FetchRow { to, path });
    }

    pub(super) fn load(&mut self) {
        let top = self.depth() - 1;
        let lies_in_record = match self.stack.entries[top] {
            Entry::Element(_) => matches!(self.stack.entries[top - 2], Entry::Within(_)),
            entry => matches!(entry, Entry::Member(..)),
        };
        let ty = self.type_at(top);
        if lies_in_record && self.symbols.types.element(ty).is_some() {
            return self.stack.entries.push(Entry::Within(ty));
        }
        if !self.load_computed() {
            self.compute_element(0);
            let place = self.pop_place();
            self.push_contents(&place);
        }
    }

    pub(super) fn duplicate(&mut self) {
        self.compute_element(0);
        let place = self.peek_place();
        self.push_contents(&place);
    }

    fn push_contents(&mut self, place: &Place) {
        let (ty, is_whole) = (place.ty, place.steps.is_empty());
        if self.symbols.types.holds_signal(ty) {
            match self.path(place) {
                Path { base: Base::Slot(slot), .. } if is_whole && ty == Type::SIGNAL => {
                    self.emit(Instruction::Awaken(slot))
                }
                path => self.emit_general(General::Awaken { path, ty }),
            }
        }
        if let (Route::Variable(variable), true) = (place.route, is_whole) {
            return self.push(ty, slot_for(ty, self.banks.home(variable)), Hold::Borrowed);
        }
        let (to, path) = (slot_for(ty, self.push_result(ty)), self.path(place));
        let instruction = match (path.base, place.field(), to) {
            (Base::Element { array, index }, _, Slot::Number(slot)) if is_whole => {
                Instruction::Load(Access { slot, array, index })
            }
            (Base::Element { array, index }, _, Slot::Value(slot))
                if is_whole && self.symbols.types.element(ty).is_some() =>
            {
                self.note_computing(matches!(
                    place.route,
                    Route::Element { may_compute: true, .. }
                ));
                Instruction::Row(Access { slot, array, index })
            }
            (Base::Element { array, index }, _, Slot::Value(slot)) if is_whole => {
                Instruction::LoadValue(Access { slot, array, index })
            }
            (Base::Element { array, index }, Some(field), Slot::Number(slot)) => {
                Instruction::LoadMember(field, Access { slot, array, index })
            }
            (Base::Element { array, index }, Some(field), Slot::Value(slot)) => {
                Instruction::LoadMemberValue(field, Access { slot, array, index })
            }
            (Base::Slot(from), Some(field), Slot::Number(to)) => {
                Instruction::Member(field, Move { to, from })
            }
            (Base::Slot(from), Some(field), Slot::Value(to)) => {
                Instruction::MemberValue(field, Move { to, from })
            }
            _ => return self.emit_general(General::Fetch { to, path }),
        };
        self.emit(instruction);
    }

    pub(super) fn store(&mut self, wanted: bool) {
        if self.linker.has_computed {
            let value = self.pop();
            self.stack.entries.push(Entry::Operand(value));
            self.compute_element(1);
        }
        self.store_in_place(wanted);
    }

    /// Stores with no call, so a record that is yet to be computed starts as zero.
    pub(super) fn store_in_place(&mut self, wanted: bool) {
        let value = self.pop();
        let place = self.pop_place();
        let mut value = self.convert(value, place.ty);
        // These stores may change the slot of the value, or that of a constant.
        let reaches_far = match place.route {
            Route::Variable(variable) if place.steps.is_empty() => variable.is_setting(),
            Route::Variable(variable) => {
                self.protect(self.banks.home(variable));
                false
            }
            Route::Element { pointed, .. } => pointed,
            Route::Value(_) => false,
        };
        if reaches_far {
            self.protect_all();
        }
        if wanted && value.hold == Hold::Borrowed && (reaches_far || !place.steps.is_empty()) {
            value = self.own(value);
        }
        match place.route {
            Route::Variable(variable) if reaches_far => self.set(variable, value.slot),
            Route::Variable(variable) if place.steps.is_empty() => {
                return self.assign(variable, value);
            }
            _ => self.put(&place, value.slot),
        }
        if wanted && value.hold == Hold::Own {
            self.push_copy(value);
        } else {
            self.push(place.ty, value.slot, value.hold);
        }
    }

    /// Stores in `ibase`, `obase` or `scale`.
    fn set(&mut self, setting: VariableId, from: Slot) {
        let home = self.banks.home(setting);
        self.copy(home, from);
        match (setting, from) {
            // A local of that name may have any type.
            (_, Slot::Value(_)) => {}
            (VariableId::SCALE, _) => self.emit(Instruction::Rescale(home.number)),
            _ => self.emit_general(General::Settle(setting)),
        }
    }

    fn put(&mut self, place: &Place, from: Slot) {
        let (path, is_whole) = (self.path(place), place.steps.is_empty());
        let instruction = match (path.base, place.field(), from) {
            (_, _, Slot::Value(from)) if self.symbols.types.element(place.ty).is_some() => {
                return self.emit_general(General::PutRow { path, from });
            }
            (Base::Element { array, index }, _, Slot::Number(slot)) if is_whole => {
                Instruction::Store(Access { slot, array, index })
            }
            (Base::Element { array, index }, _, Slot::Value(slot)) if is_whole => {
                Instruction::StoreValue(Access { slot, array, index })
            }
            (Base::Element { array, index }, Some(field), Slot::Number(slot)) => {
                Instruction::StoreMember(field, Access { slot, array, index })
            }
            (Base::Slot(to), Some(field), Slot::Number(from)) => {
                Instruction::SetMember(field, Move { to, from })
            }
            _ => return self.emit_general(General::Put { path, from }),
        };
        self.emit(instruction);
    }

    /// Stores in a variable, by having the last instruction compute into it if that made the value.
    fn assign(&mut self, variable: VariableId, value: Operand) {
        let home = self.banks.home(variable);
        self.protect(home);
        let last = self.code.since(self.last_join).last_mut().filter(|_| value.hold == Hold::Own);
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
        self.compute_element(0);
        let place = self.peek_place();
        self.push_contents(&place);
        self.by_one(forth, place.ty);
        self.store(wanted);
        if wanted && matches!(step, Step::PostIncrement | Step::PostDecrement) {
            self.by_one(back, place.ty);
        } else if matches!(place.route, Route::Variable(variable) if variable.is_setting() && place.steps.is_empty())
        {
            // The result is the setting as it now stands, which may have been clamped.
            self.pop();
            self.push_contents(&place);
        }
    }

    fn by_one(&mut self, operator: Arithmetic, ty: Type) {
        if ty == Type::GALOIS {
            self.push(ty, Slot::Value(ValueSlot::GALOIS_ONE), Hold::Fixed);
        } else {
            self.push_fixed(if ty == Type::WORD { ty } else { Type::NUMBER }, NumberSlot::ONE);
        }
        self.arithmetic(operator);
    }

    /// Takes an address as a pointer that is about to be stored through, with the type it leads to.
    fn pop_target(&mut self) -> (ValueSlot, Type) {
        let ty = self.peek_place().ty;
        if !matches!(self.stack.entries.last(), Some(Entry::Operand(_))) {
            self.make_pointer(false);
        }
        let pointer = self.pop().value();
        self.protect_all();
        (pointer, ty)
    }

    pub(super) fn allocation(&mut self, general: fn(ValueSlot, ValueSlot) -> General) {
        self.compute_element(0);
        let (place, ty) = self.pop_target();
        let to = self.push_result(ty).value;
        self.emit_general(general(to, place));
    }

    pub(super) fn read(&mut self) {
        let (pointer, ty) = self.pop_target();
        let found = self.push_result(Type::NUMBER).number;
        self.emit_general(General::Read { found, pointer, ty });
    }
}

//! One instruction in full: those that the inner loop has declined, and the general ones.

mod general;
mod visits;

use c_bc_bytecode::{FunctionId, Symbols, VariableId};
use c_bc_number::Decimal;

use crate::code::Code;
use crate::conventions::{ExponentWarning, IbaseScope};
use crate::dump::{self, Frame};
use crate::fault::Fault;
use crate::heap::Rule;
use crate::inner::copy_value;
use crate::instruction::{Access, Address, Base, Binary, Field, Instruction, Move};
use crate::linker::Linker;
use crate::routine::Routine;
use crate::slot::{NumberSlot, Slot, ValueSlot};
use crate::state::State;
use crate::turns::Turn;
use crate::value::{Pointer, Value};
use crate::world::World;

/// What an instruction may need besides the machine's state.
pub(crate) struct Surroundings<'a> {
    pub symbols: &'a Symbols,
    pub linker: &'a Linker,
    pub world: &'a mut dyn World,
}

/// Where to go on.
pub(crate) enum Next {
    Following,
    At(Address),
    /// Another thread may now run.
    Turn(Turn),
    Halt,
}

impl State {
    /// For an instruction that is not a general one.
    #[inline(never)]
    pub(crate) fn run_outer(
        &mut self,
        code: &Code,
        at: Address,
        surroundings: Surroundings<'_>,
    ) -> Result<Next, Fault> {
        match code.get(at) {
            Instruction::Load(Access { slot, array, index })
            | Instruction::LoadAdd(Access { slot, array, index })
            | Instruction::LoadMultiply(Access { slot, array, index })
            | Instruction::LoadJumpIf(Access { slot, array, index }) => {
                self.fetch(Slot::Number(slot), &self.element(array, index)?)?;
            }
            Instruction::Store(Access { slot: from, array, index }) => {
                self.put(&self.element(array, index)?, self.banks.get(Slot::Number(from)))?;
            }
            Instruction::LoadValue(Access { slot, array, index }) => {
                self.fetch(Slot::Value(slot), &self.element(array, index)?)?;
            }
            Instruction::StoreValue(Access { slot, array, index }) => {
                self.put(&self.element(array, index)?, self.banks.get(Slot::Value(slot)))?;
            }
            Instruction::Row(Access { slot, array, index })
            | Instruction::RowLoad(Access { slot, array, index }) => {
                self.banks.values[slot] = self.fetch_row(&self.element(array, index)?)?;
            }
            Instruction::Locate(Access { slot, array, index }) => {
                self.banks.values[slot] = self.element(array, index)?.to_pointer()?;
                self.check_memory()?;
            }
            Instruction::LoadMember(field, Access { slot, array, index }) => {
                self.fetch_member(Slot::Number(slot), Base::Element { array, index }, field)?;
            }
            Instruction::LoadMemberValue(field, Access { slot, array, index }) => {
                self.fetch_member(Slot::Value(slot), Base::Element { array, index }, field)?;
            }
            Instruction::SetMember(field, Move { to, from }) => {
                self.put_member(Base::Slot(to), field, from)?
            }
            Instruction::StoreMember(field, Access { slot, array, index }) => {
                self.put_member(Base::Element { array, index }, field, slot)?;
            }
            Instruction::SkipIfKnown { array, index, count } => {
                if self.uncomputed(array, index)?.is_none() {
                    return Ok(Next::At(Address(at.following().0 + count)));
                }
            }
            Instruction::LoadIfKnown(count, Access { slot, array, index }) => {
                if self.uncomputed(array, index)?.is_none() {
                    self.fetch(Slot::Number(slot), &self.element(array, index)?)?;
                    return Ok(Next::At(Address(at.following().0 + u32::from(count))));
                }
            }
            Instruction::Join(binary) => self.join(binary)?,
            Instruction::ToWord(Move { to, from }) => {
                self.banks.numbers[to] = self.to_word(&self.banks.numbers[from])?
            }
            Instruction::Awaken(slot) => _ = self.signal(slot),
            Instruction::HoldRow(slot) => self.hold(slot)?,
            Instruction::Save(_)
            | Instruction::Bind(_)
            | Instruction::BindBind(_)
            | Instruction::PassOne { .. }
            | Instruction::PassTwo { .. }
            | Instruction::PassThree { .. }
            | Instruction::PassFour { .. } => {
                let room = self.room();
                return dump::grow(&mut self.thread.dump.numbers, room).map(|()| Next::At(at));
            }
            Instruction::SaveValue(_) | Instruction::BindValue(_) => {
                let room = self.room();
                return dump::reserve(&mut self.thread.dump.values, room).map(|()| Next::At(at));
            }
            Instruction::Power(binary) => self.power(binary)?,
            Instruction::Rescale(_) => self.settle_by_name(VariableId::SCALE)?,
            Instruction::Call { function, bound } => {
                return self.call(function, bound, at, |it| it.entry);
            }
            Instruction::Compute { array, index } => return self.compute(array, index, at),
            Instruction::CallPointer(slot) => return self.call_pointer(slot, at, &surroundings),
            Instruction::Return(from) => return self.give_back(from),
            ref other => unreachable!("the inner loop never declines {other:?}"),
        }
        Ok(Next::Following)
    }

    fn fetch_member(&mut self, to: Slot, base: Base, field: Field) -> Result<(), Fault> {
        self.along(base, &[field.step()], |state, place| state.fetch(to, place))
    }

    fn put_member(&mut self, base: Base, field: Field, from: NumberSlot) -> Result<(), Fault> {
        let datum = self.banks.get(Slot::Number(from));
        self.along(base, &[field.step()], |state, place| state.put(place, datum))
    }

    /// The rule for an element and its subscript, unless the element is known.
    fn uncomputed(
        &self,
        array: ValueSlot,
        index: NumberSlot,
    ) -> Result<Option<(&Rule, u32)>, Fault> {
        let Some(Pointer::Element { array, index }) = self.element(array, index)?.plain() else {
            return Ok(None);
        };
        let rule = self.heap.get(array).and_then(|it| it.rule.as_deref());
        Ok(rule.filter(|rule| !rule.knows(index as usize)).map(|rule| (rule, index)))
    }

    fn join(&mut self, Binary { to, left, right }: Binary<ValueSlot>) -> Result<(), Fault> {
        let room = self.room();
        self.banks.values[to] = match (&self.banks.values[left], &self.banks.values[right]) {
            (Value::String(left), Value::String(right)) => Value::String(left.joined(right, room)?),
            (Value::Zero, only) | (only, _) => only.clone(),
        };
        Ok(())
    }

    fn call_pointer(
        &mut self,
        slot: ValueSlot,
        at: Address,
        surroundings: &Surroundings<'_>,
    ) -> Result<Next, Fault> {
        let Value::Function(closure) = &self.banks.values[slot] else {
            return Err(Fault::NullPointer);
        };
        let function = closure.function;
        if surroundings.linker.definition(function).is_none() {
            return Err(Fault::Undefined(surroundings.symbols[function].as_str().into()));
        }
        copy_value(&mut self.banks.values, Move { to: ValueSlot::CALLEE, from: slot });
        self.call(function, 0, at, |it| it.open_entry)
    }

    fn call(
        &mut self,
        function: FunctionId,
        bound: u32,
        at: Address,
        entry: fn(&Routine) -> Address,
    ) -> Result<Next, Fault> {
        let room = self.room();
        let routine = &mut self.functions[function.index()];
        let rereads = routine.base.is_some_and(|base| base != self.settings.ibase);
        let (rules, context) = (self.conventions.literals, &self.settings.context);
        routine.read_constants(
            self.settings.ibase,
            rules,
            context,
            &mut self.banks.numbers,
            &mut self.tables,
        )?;
        let height = self.thread.dump.numbers.len() as u32 - bound;
        let frame = Frame { function, call: at, ibase: self.settings.ibase, height };
        self.thread.dump.push_frame(frame, room)?;
        if rereads {
            self.thread.dump.disturbed = self.thread.dump.frames.len();
        }
        Ok(Next::At(entry(routine)))
    }

    fn give_back(&mut self, from: NumberSlot) -> Result<Next, Fault> {
        if self.thread.dump.frames.len() == 1 && !self.thread.is_current_command() {
            return Ok(Next::Turn(self.exit()));
        }
        let frame = self.thread.dump.frames.pop().expect("only a function returns");
        self.banks.numbers[NumberSlot::RESULT] = self.banks.numbers[from].clone();
        let bound = self.thread.dump.numbers.len() - frame.height as usize;
        dump::restore(&mut self.thread.dump.numbers, bound, &mut self.banks.numbers);
        self.thread.dump.disturbed = self.thread.dump.frames.len();
        self.expect_removals();
        if self.conventions.ibase_scope == IbaseScope::UntilReturn {
            self.set_ibase(frame.ibase);
        }
        // The frame is put back so that a failure is reported in the function that it names.
        self.refresh_constants().inspect_err(|_| self.thread.dump.frames.push(frame))?;
        Ok(Next::At(frame.call.following()))
    }

    /// Checks that there is memory for a number that has just been made.
    pub(crate) fn count(&mut self, number: &Decimal) -> Result<(), Fault> {
        if number.is_inline() { Ok(()) } else { self.check_memory() }
    }

    fn power(&mut self, Binary { to, left, right }: Binary) -> Result<(), Fault> {
        let power = self.banks.numbers[left].pow(&self.banks.numbers[right], self.context())?;
        self.count(&power)?;
        self.review_exponent(right);
        self.banks.numbers[to] = power;
        Ok(())
    }

    fn review_exponent(&mut self, exponent: NumberSlot) {
        let exponent = &self.banks.numbers[exponent];
        let warns = exponent.scale().get() > 0
            && match self.conventions.exponent_warning {
                ExponentWarning::AnyPlaces => true,
                ExponentWarning::FirstFraction => {
                    !self.knows_of_fractions && *exponent != exponent.trunc()
                }
            };
        self.knows_of_fractions |= warns;
        self.warning = warns.then_some(Fault::FractionalExponent);
    }
}

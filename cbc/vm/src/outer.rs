//! One instruction in full: the general ones, and those that the inner loop has declined.

use c_bc_bytecode::{FunctionId, Symbols, Type, VariableId};
use c_bc_number::Decimal;

use crate::code::Code;
use crate::conventions::ExponentWarning;
use crate::conventions::IbaseScope;
use crate::dump::{self, Frame};
use crate::fault::Fault;
use crate::general::General;
use crate::inner::copy_value;
use crate::instruction::{Access, Address, Binary, Instruction, Move, Scalar};
use crate::linker::Linker;
use crate::slot::{Datum, NumberSlot, Slot, ValueSlot};
use crate::state::State;
use crate::value::{Pointer, Value};
use crate::world::World;

/// What an instruction may need besides the machine's state.
pub(crate) struct Surroundings<'a> {
    pub symbols: &'a Symbols,
    pub linker: &'a Linker,
    pub world: &'a mut dyn World,
}

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Done,
    Halted,
}

/// Where to go on.
pub(crate) enum Next {
    Following,
    At(Address),
    End(Flow),
}

impl State {
    pub(crate) fn run_outer(
        &mut self,
        code: &Code,
        at: Address,
        surroundings: Surroundings<'_>,
    ) -> Result<Next, Fault> {
        match code.get(at) {
            Instruction::General(index) => {
                return self.run_general(code.general(index), surroundings);
            }
            Instruction::Load(access)
            | Instruction::LoadAdd(access)
            | Instruction::LoadMultiply(access)
            | Instruction::LoadJumpIf(access) => {
                let Access { slot, array, index } = access;
                self.fetch(Slot::Number(slot), self.element(array, index)?)?;
            }
            Instruction::Store(Access { slot: from, array, index }) => {
                self.put(self.element(array, index)?, self.banks.get(Slot::Number(from)))?;
            }
            Instruction::LoadValue(Access { slot, array, index }) => {
                self.fetch(Slot::Value(slot), self.element(array, index)?)?;
            }
            Instruction::StoreValue(Access { slot, array, index }) => {
                self.put(self.element(array, index)?, self.banks.get(Slot::Value(slot)))?;
            }
            Instruction::Row(Access { slot, array, index })
            | Instruction::RowLoad(Access { slot, array, index }) => {
                self.banks.values[slot] = self.fetch_row(self.element(array, index)?)?;
            }
            Instruction::Save(_)
            | Instruction::Bind(_)
            | Instruction::BindBind(_)
            | Instruction::BindCall(_) => {
                let room = self.room();
                return dump::reserve(&mut self.thread.dump.numbers, room).map(|()| Next::At(at));
            }
            Instruction::SaveValue(_) | Instruction::BindValue(_) => {
                let room = self.room();
                return dump::reserve(&mut self.thread.dump.values, room).map(|()| Next::At(at));
            }
            Instruction::HoldRow(slot) => {
                self.heap.get(self.banks.values[slot].array()?).ok_or(Fault::Dangling)?;
                let room = self.room();
                return dump::reserve(&mut self.thread.dump.arrays, room).map(|()| Next::At(at));
            }
            Instruction::Locate(Access { slot, array, index }) => {
                self.banks.values[slot] = Value::Pointer(self.element(array, index)?);
            }
            Instruction::Power(binary) => self.power(binary)?,
            Instruction::Rescale(_) => self.settle_by_name(VariableId::SCALE)?,
            Instruction::Call(function) => return self.call(function, at),
            Instruction::Return { from, bound } => return self.give_back(from, bound),
            ref other => unreachable!("the inner loop never declines {other:?}"),
        }
        Ok(Next::Following)
    }

    fn call(&mut self, function: FunctionId, at: Address) -> Result<Next, Fault> {
        let room = self.room();
        let routine = &mut self.functions[function.index()];
        let rereads = routine.base.is_some_and(|base| base != self.thread.ibase);
        let (rules, context) = (self.conventions.literals, &self.thread.context);
        routine.read_constants(self.thread.ibase, rules, context, &mut self.banks.numbers)?;
        let frame = Frame { function, call: at, ibase: self.thread.ibase };
        self.thread.dump.push_frame(frame, room)?;
        if rereads {
            self.thread.dump.disturbed = self.thread.dump.frames.len();
        }
        Ok(Next::At(routine.entry))
    }

    fn give_back(&mut self, from: NumberSlot, bound: u32) -> Result<Next, Fault> {
        let frame = self.thread.dump.frames.pop().expect("only a function returns");
        self.banks.numbers[NumberSlot::RESULT] = self.banks.numbers[from].clone();
        dump::restore(&mut self.thread.dump.numbers, bound as usize, &mut self.banks.numbers);
        self.thread.dump.disturbed = self.thread.dump.frames.len();
        if self.conventions.ibase_scope == IbaseScope::UntilReturn {
            self.set_ibase(frame.ibase);
        }
        // The frame is put back so that a failure is reported in the function that it names.
        self.refresh_constants().inspect_err(|_| self.thread.dump.frames.push(frame))?;
        Ok(Next::At(frame.call.following()))
    }

    fn fetch(&mut self, to: Slot, pointer: Pointer) -> Result<(), Fault> {
        match to {
            Slot::Number(to) => self.banks.numbers[to] = self.fetch_number(pointer)?,
            Slot::Value(to) => self.banks.values[to] = self.fetch_value(pointer)?,
        }
        Ok(())
    }

    fn run_general(
        &mut self,
        general: &General,
        Surroundings { symbols, linker, world }: Surroundings<'_>,
    ) -> Result<Next, Fault> {
        match *general {
            General::Finish => return Ok(Next::End(Flow::Done)),
            General::Halt => return Ok(Next::End(Flow::Halted)),
            General::Undefined(ref name) => return Err(Fault::Undefined(name.clone())),
            General::Refuse(ref why) => return Err(Fault::Described(why.clone())),

            General::Settle(variable) => self.settle_by_name(variable)?,
            General::Builtin { ref callee, ref arguments, to } => {
                let result = callee.call(arguments, self, world)?;
                if let Datum::Number(number) = &result {
                    self.count(number)?;
                }
                self.banks.put(to, result);
            }
            General::Write { from, scalar, manner, remembered } => {
                self.write(from, scalar, manner, world)?;
                if remembered {
                    self.remember(from, scalar)?;
                }
            }
            General::Read { found, pointer, scalar } => {
                let place = self.pointer(pointer)?;
                let datum = self.read(scalar, world)?;
                self.banks.numbers[found] = datum.is_some().into();
                datum.map_or(Ok(()), |datum| self.put(place, datum))?;
            }

            General::String { to, ref text } => self.banks.values[to] = text.clone(),
            General::Raise { scalar, to, base, exponent } => {
                self.review_exponent(exponent);
                let (base, exponent) = (&self.banks.values[base], &self.banks.numbers[exponent]);
                let (context, field) = (&self.thread.context, &self.field);
                self.banks.values[to] = match scalar {
                    Scalar::Galois => Value::Galois(field.pow(base.galois(), exponent, context)?),
                    _ => Value::Complex(base.complex().pow(exponent, context)?),
                };
                self.check_memory()?;
            }

            General::AddressOf { to, variable } => {
                self.banks.values[to] = Value::Pointer(self.address_of(variable));
            }
            General::Distance { to, left, right } => {
                self.banks.numbers[to] = self.distance(left, right)?.into();
            }
            General::New { to, place } => {
                self.banks.values[to] = self.allocate(self.pointer(place)?)?;
            }
            General::Free { to, place } => {
                self.free(self.pointer(place)?)?;
                self.banks.values[to] = Value::Zero;
            }

            General::BindWatched { variable, from, declaration } => {
                let (argument, room) = (self.banks.get(from), self.room());
                self.thread.dump.bind(variable, declaration, &mut self.banks, room)?;
                self.banks.put(self.banks.home(variable), argument);
            }
            General::LocalArray { to, original } => self.local_array(to, original)?,
            General::CheckType { variable, ty } => {
                self.check_type(variable, ty, symbols, linker)?
            }
            General::Leave(holdings) => {
                self.thread.dump.leave(holdings, &mut self.banks, &mut self.heap)
            }
        }
        Ok(Next::Following)
    }

    /// Makes `from` the last value of its type to have been written.
    fn remember(&mut self, from: Slot, scalar: Scalar) -> Result<(), Fault> {
        let last = scalar.last();
        if self.thread.dump.innermost(last).is_some() {
            return self.put(Pointer::global(last), self.banks.get(from));
        }
        let home = self.banks.home(last);
        match from {
            Slot::Number(from) => {
                self.banks.numbers[home.number] = self.banks.numbers[from].clone()
            }
            Slot::Value(from) => copy_value(&mut self.banks.values, Move { to: home.value, from }),
        }
        Ok(())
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

    fn local_array(&mut self, to: ValueSlot, original: Option<ValueSlot>) -> Result<(), Fault> {
        let room = self.room();
        dump::reserve(&mut self.thread.dump.arrays, room)?;
        let array = match original {
            Some(original) => self.heap.copy(self.banks.values[original].array()?, room)?,
            None => self.heap.allocate(room)?,
        };
        self.thread.dump.arrays.push(array);
        self.banks.values[to] = Value::Array(array);
        Ok(())
    }

    fn check_type(
        &self,
        variable: VariableId,
        ty: Type,
        symbols: &Symbols,
        linker: &Linker,
    ) -> Result<(), Fault> {
        let Some((_, local)) =
            self.thread.dump.innermost(variable).filter(|(_, local)| local.ty != ty)
        else {
            return Ok(());
        };
        let (name, owner) = (symbols[variable].spelling(), &symbols[local.function]);
        let global = match &symbols[variable].global {
            Some(global) => global.describe(&symbols.types),
            None => symbols.types.describe(ty),
        };
        let definition = linker.definition(local.function);
        let site = definition.map(|it| format!(" at {}", it.excerpt.site(local.span)));
        let (site, found) = (site.unwrap_or_default(), symbols.types.describe(local.ty));
        let words = format!(
            "`{name}` is {global}, but now means the local of `{owner}` declared {found}{site}"
        );
        Err(Fault::Described(words.into()))
    }
}

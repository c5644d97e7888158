//! The general instructions.

use c_bc_bytecode::{Symbols, Type, VariableId};
use c_bc_number::Quaternion;

use super::{Next, Surroundings};
use crate::code::Code;
use crate::fault::Fault;
use crate::general::General;
use crate::heap::Rule;
use crate::inner::copy_value;
use crate::instruction::{Address, Binary, Move, Operation, last_of};
use crate::library;
use crate::linker::Linker;
use crate::slot::{Datum, NumberSlot, Slot, ValueSlot};
use crate::state::State;
use crate::value::{Handle, Pointer, Value};

impl State {
    pub(crate) fn run_general(
        &mut self,
        general: &General,
        (at, code): (Address, &Code),
        Surroundings { symbols, linker, world }: Surroundings<'_>,
    ) -> Result<Next, Fault> {
        match *general {
            General::Finish => return Ok(Next::Turn(self.exit())),
            General::Halt => return Ok(Next::Halt),
            General::Undefined(ref name) => {
                return Err(library::undefined(self.conventions.vocabulary, name));
            }
            General::Refuse(ref why) => return Err(Fault::Described(why.clone())),

            General::Settle(variable) => self.settle_by_name(variable)?,
            General::Builtin { ref callee, ref arguments, to } => {
                let result = callee.call(arguments, self, world)?;
                if let Datum::Number(number) = &result {
                    self.count(number)?;
                }
                self.banks.put(to, result);
            }
            General::Library { row, ref arguments, to } => {
                let result = row.call(arguments, self, &symbols.types)?;
                self.banks.put(to, result);
            }
            General::Write { from, ty, manner } => {
                self.write(from, ty, manner, &symbols.types, world)?;
                if let Some(last) = last_of(ty) {
                    self.remember(from, last)?;
                }
            }
            General::Read { found, pointer, ty } => {
                let (place, datum) = (self.pointee(pointer)?, self.read(ty, world)?);
                self.banks.numbers[found] = datum.is_some().into();
                datum.map_or(Ok(()), |datum| self.put(&place, datum))?;
            }

            General::Raise { ty, to, base, exponent } => self.raise(ty, to, base, exponent)?,
            General::Quaternion(operation, binary) => self.on_quaternions(operation, binary)?,
            General::ToQuaternion { to, from } => {
                self.banks.values[to] = self.banks.get(from).into_cell().to_quaternion()
            }
            General::Equal(Binary { to, left, right }) => {
                let is_equal =
                    self.banks.values[left].equals(&self.banks.values[right], &self.interrupt)?;
                self.banks.numbers[to] = is_equal.into();
            }

            General::Record { to, ref items, length } => {
                self.banks.values[to] = self.record_of(items, length)?
            }
            General::List { to, ref items } => {
                self.banks.values[to] = Value::List(self.list_of(items)?)
            }
            General::Closure { to, function, ref captures } => {
                self.banks.values[to] = self.closure_of(function, captures)?;
            }
            General::Fill { array, list } => {
                let (array, list) =
                    (self.handle(array)?, self.listed(&self.banks.values[list].clone())?);
                self.heap.empty(array, None)?;
                self.fill(array, &list)?;
            }
            General::SetRule { array, function, subscripts } => {
                let Value::Function(closure) = &self.banks.values[function] else {
                    return Err(Fault::NullPointer);
                };
                self.heap.empty(
                    self.handle(array)?,
                    Some(Rule::new(closure.function, Vec::new(), subscripts - 1)),
                )?;
            }
            General::CheckSpread { array, least, has_room } => {
                self.check_spread(array, least, has_room)?
            }

            General::Fetch { to, ref path } => {
                self.at(path, |state, place| state.fetch(to, place))?
            }
            General::FetchRow { to, ref path } => {
                self.banks.values[to] = self.at(path, Self::fetch_row)?
            }
            General::Put { ref path, from } => {
                let datum = self.banks.get(from);
                self.at(path, |state, place| state.put(place, datum))?;
            }
            General::PutRow { ref path, from } => {
                let row = self.banks.values[from].clone();
                self.at(path, |state, place| state.put_row(place, &row))?;
            }
            General::AddressOf { to, ref path } => {
                self.banks.values[to] = self.at(path, |_, place| place.to_pointer())?
            }
            General::Outermost { to, variable } => {
                self.banks.values[to] = Value::Pointer(Pointer::global(variable))
            }
            General::Distance { to, left, right } => {
                let distance = self.banks.values[left].distance(&self.banks.values[right]);
                self.banks.numbers[to] = distance.ok_or(Fault::UnrelatedPointers)?.into();
            }
            General::New { to, place } => {
                self.banks.values[to] = self.allocate(&self.pointee(place)?)?
            }
            General::Free { to, place } => {
                self.free(&self.pointee(place)?)?;
                self.banks.values[to] = Value::Zero;
            }

            General::BindWatched { variable, from, declaration } => {
                let argument = self.banks.get(from);
                self.check_memory()?;
                self.bindings.bind(
                    variable,
                    declaration,
                    &mut self.thread.dump.watched,
                    &mut self.banks,
                )?;
                self.banks.put(self.banks.home(variable), argument);
            }
            General::LocalArray { to, original } => self.local_array(to, original)?,
            General::CheckType { variable, ty } => {
                self.check_type(variable, ty, symbols, linker)?
            }
            General::Leave(holdings) => self.thread.dump.leave(
                holdings,
                &mut self.bindings,
                &mut self.banks,
                &mut self.heap,
            ),

            General::Visit(around) => self.visit(around, at)?,
            General::Back => return Ok(Next::At(self.go_back())),
            General::Escape(kept) => self.escape(kept),

            General::Spawn { function, ref arguments } => {
                return Ok(Next::Turn(Some(self.spawn(
                    function,
                    arguments,
                    (at, code.span(at)),
                )?)));
            }
            General::Awaken { ref path, ty } => {
                self.at(path, |state, place| state.awaken(place, ty, &symbols.types))?
            }
            General::Pause(slot) => {
                let signal = self.signal(slot);
                let turn = self.pause(&signal, at);
                if self.scheduler.interrupt.is_some() {
                    world.catch_interrupt(self.awaits_interrupt());
                }
                return Ok(Next::Turn(turn));
            }
            General::Receive { to, ty } => self.receive(to, ty, &symbols.types)?,
            General::Resume { signal, message } => {
                let signal = self.signal(signal);
                return Ok(Next::Turn(Some(self.resume(&signal, message, at)?)));
            }
            General::Kill(slot) => {
                let signal = self.signal(slot);
                self.kill(&signal);
            }
        }
        Ok(Next::Following)
    }

    /// The array that a global holds.
    fn handle(&self, slot: ValueSlot) -> Result<Handle, Fault> {
        if let Value::Array(array) = self.banks.values[slot] {
            Ok(array)
        } else {
            Err(Fault::Dangling)
        }
    }

    /// Makes `from` the last value of its type to have been written.
    fn remember(&mut self, from: Slot, last: VariableId) -> Result<(), Fault> {
        if self.bindings.innermost(last).is_some() {
            return self.put(&Pointer::global(last).into(), self.banks.get(from));
        }
        let home = self.banks.home(last);
        match from {
            Slot::Number(from) => match self.banks.numbers[from].inline() {
                Some(value) => self.banks.numbers[home.number].set_inline(value),
                None => self.banks.numbers[home.number] = self.banks.numbers[from].clone(),
            },
            Slot::Value(from) => copy_value(&mut self.banks.values, Move { to: home.value, from }),
        }
        Ok(())
    }

    fn raise(
        &mut self,
        ty: Type,
        to: ValueSlot,
        base: ValueSlot,
        exponent: NumberSlot,
    ) -> Result<(), Fault> {
        self.review_exponent(exponent);
        let (base, exponent) = (&self.banks.values[base], &self.banks.numbers[exponent]);
        let context = &self.settings.context;
        self.banks.values[to] = match ty {
            Type::GALOIS => Value::Galois(self.field.pow(base.galois(), exponent, context)?),
            Type::QUATERNION => Value::of_quaternion(base.quaternion().pow(exponent, context)?),
            _ => Value::Complex(base.complex().pow(exponent, context)?),
        };
        self.check_memory()
    }

    fn on_quaternions(
        &mut self,
        operation: Operation,
        Binary { to, left, right }: Binary<ValueSlot>,
    ) -> Result<(), Fault> {
        let operation = match operation {
            Operation::Add => Quaternion::add,
            Operation::Subtract => Quaternion::sub,
            Operation::Multiply => Quaternion::mul,
            Operation::Divide => Quaternion::div,
        };
        let values = &self.banks.values;
        let result =
            operation(values[left].quaternion(), values[right].quaternion(), self.context())?;
        self.banks.values[to] = Value::of_quaternion(result);
        self.check_memory()
    }

    pub(super) fn compute(
        &mut self,
        array: ValueSlot,
        index: NumberSlot,
        at: Address,
    ) -> Result<Next, Fault> {
        let (rule, index) = self.uncomputed(array, index)?.ok_or(Fault::Dangling)?;
        let (function, outer) = (rule.function, rule.subscripts.clone());
        for (depth, subscript) in (1..).zip(outer.into_iter().chain([index])) {
            let slot = self.banks.temporary(depth).number;
            self.banks.numbers[slot].set_i64(subscript.into());
        }
        self.call(function, 0, at, |it| it.open_entry)
    }

    fn check_spread(
        &mut self,
        array: ValueSlot,
        least: usize,
        has_room: bool,
    ) -> Result<(), Fault> {
        match self.count_of(&self.banks.values[array].clone())? {
            count if count == least || count > least && has_room => Ok(()),
            count => {
                let wanted = format!("{}{least}", if has_room { "at least " } else { "" });
                Err(Fault::Described(
                    format!("the array that is spread must have {wanted} elements, not {count}")
                        .into(),
                ))
            }
        }
    }

    fn check_type(
        &self,
        variable: VariableId,
        ty: Type,
        symbols: &Symbols,
        linker: &Linker,
    ) -> Result<(), Fault> {
        let global = symbols[variable].global.as_ref();
        let local = self.bindings.innermost(variable).map(|(_, local)| local);
        if local.map(|it| it.ty).or(global.map(|it| it.ty)) == Some(ty) {
            return Ok(());
        }
        let (name, types) = (symbols[variable].spelling(), &symbols.types);
        let expected = match global.filter(|it| it.ty == ty) {
            Some(global) => global.describe(types),
            None => format!("declared `extern auto` {}", types.describe(ty)),
        };
        let found = match (local, global) {
            (Some(local), _) => {
                let definition = local.function.and_then(|it| linker.definition(it));
                let site = definition
                    .map(|it| format!(" at {}", it.excerpt.site(local.span)))
                    .unwrap_or_default();
                let owner =
                    local.function.map_or("a block".into(), |it| format!("`{}`", symbols[it]));
                format!(
                    "now means the local of {owner} declared {}{site}",
                    types.describe(local.ty)
                )
            }
            (None, Some(global)) => {
                format!("now means the global, which is {}", global.describe(types))
            }
            (None, None) => "no caller has declared it".into(),
        };
        Err(Fault::Described(format!("`{name}` is {expected}, but {found}").into()))
    }
}

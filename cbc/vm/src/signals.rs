//! Signals as values: how a variable comes by its signal, and how a message is received.

use c_bc_bytecode::{Type, Types};
use c_bc_number::{Complex, Decimal, Error};

use crate::fault::Fault;
use crate::place::Place;
use crate::slot::{Datum, Home};
use crate::state::State;
use crate::value::{Message, Record, Signal, Value};

impl State {
    /// A signal is made when it is first read, so that every copy is the same signal. This makes
    /// those of the value at `place`.
    pub(crate) fn awaken(&mut self, place: &Place, ty: Type, types: &Types) -> Result<(), Fault> {
        let mut whole = self.cell(place.root, &place.steps)?.clone();
        if !self.has_dormant(&whole, ty, types)? {
            return Ok(());
        }
        let mut waiting = vec![(&mut whole, ty)];
        while let Some((value, ty)) = waiting.pop() {
            self.check_memory()?;
            let Some(record) = types.record(ty) else {
                if matches!(value, Value::Zero) {
                    *value = Value::Signal(Signal::new());
                }
                continue;
            };
            let members = signal_members(value, ty, types);
            if matches!(value, Value::Zero) {
                let length = if record.is_union() { 2 } else { record.members.len() };
                *value = Value::Record(Record::zeros(length));
            }
            if let Value::Record(record) = value {
                let cells = record.cells_mut().iter_mut().zip(members);
                waiting.extend(cells.filter_map(|(cell, ty)| Some((cell, ty?))));
            }
        }
        self.put(place, Datum::Value(whole))
    }

    fn has_dormant(&self, whole: &Value, ty: Type, types: &Types) -> Result<bool, Fault> {
        if ty == Type::SIGNAL {
            return Ok(matches!(whole, Value::Zero));
        }
        let mut waiting = vec![(whole, ty)];
        while let Some((value, ty)) = waiting.pop() {
            // Shared parts can make a small value stand for a vast one.
            if self.interrupt.is_raised() {
                return Err(Error::Interrupted.into());
            }
            if ty == Type::SIGNAL && matches!(value, Value::Zero) {
                return Ok(true);
            }
            let cells = (0..).zip(signal_members(value, ty, types));
            waiting.extend(cells.filter_map(|(place, ty)| Some((value.cell(place), ty?))));
        }
        Ok(false)
    }

    /// Puts what came with the last signal into `to`, as a value of the type `wanted`.
    pub(crate) fn receive(&mut self, to: Home, wanted: Type, types: &Types) -> Result<(), Fault> {
        let Message { ty, value } = std::mem::take(&mut self.thread.mail);
        let value = if ty == Some(wanted) {
            value
        } else {
            self.convert_mail(ty.map(|ty| (value, ty)), wanted, types)?
        };
        match value {
            Value::Number(number) => self.banks.numbers[to.number] = number,
            _ if wanted.is_number() => self.banks.numbers[to.number] = Decimal::ZERO,
            other => self.banks.values[to.value] = other,
        }
        Ok(())
    }

    fn convert_mail(
        &self,
        mail: Option<(Value, Type)>,
        wanted: Type,
        types: &Types,
    ) -> Result<Value, Fault> {
        let Some((value, ty)) = mail.as_ref().filter(|(_, ty)| ty.converts_to(wanted, types))
        else {
            let found = mail.map_or("no value".into(), |(_, ty)| types.describe(ty));
            let wanted = types.describe(wanted);
            return Err(Fault::Described(
                format!("this takes {wanted}, but the signal came with {found}").into(),
            ));
        };
        let number = || value.number().clone();
        Ok(match (wanted, types.alternative(wanted, *ty)) {
            (_, Some(place)) => Value::Record(Record::new(
                [Value::Number(i64::from(place).into()), value.clone()].into_iter(),
            )),
            _ if *ty == Type::ZERO => Value::Zero,
            (Type::WORD, _) => Value::Number(self.to_word(value.number())?),
            (Type::COMPLEX, _) => Value::Complex(Complex::new(number(), Decimal::ZERO)),
            (Type::QUATERNION, _) => value.to_quaternion(),
            _ => value.clone(),
        })
    }
}

/// For each cell of a record, its type if that holds a signal.
fn signal_members(value: &Value, ty: Type, types: &Types) -> Vec<Option<Type>> {
    let Some(record) = types.record(ty) else { return Vec::new() };
    let of = |place: usize| {
        record.members.get(place).map(|it| it.ty).filter(|&it| types.holds_signal(it))
    };
    match record.is_union() {
        true => vec![None, of(value.alternative() as usize)],
        false => (0..record.members.len()).map(of).collect(),
    }
}

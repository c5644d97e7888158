//! All that a program can change, and the commands that touch nothing else.

use std::rc::Rc;

use c_bc_number::{Base, Context, Decimal, Error, Interrupt, Scale};
use c_bc_vm::{self as vm, Conventions};

use crate::arithmetic;
use crate::code::{Name, Setting, Text};
use crate::fault::Fault;
use crate::registers::Registers;
use crate::source::Place;
use crate::stack::Stack;
use crate::value::Value;

pub(crate) struct State {
    pub stack: Stack,
    pub registers: Registers,
    pub context: Context,
    pub ibase: Base,
    pub obase: Base,
    pub conventions: Conventions,
    /// What messages call the text of a string that `a` has made.
    character_source: Rc<str>,
}

impl State {
    pub fn new(conventions: Conventions, interrupt: Interrupt) -> Self {
        let (stack, registers, ibase, obase) = Default::default();
        let (context, character_source) = (Context::new(interrupt), "<character>".into());
        Self { stack, registers, context, ibase, obase, conventions, character_source }
    }

    /// Replaces the top two numbers by what `operate` makes of the lower, and tells whether that
    /// takes memory.
    #[inline(always)]
    pub fn binary(
        &mut self,
        operate: impl FnOnce(&mut Decimal, &Decimal, &Context) -> Result<(), Error>,
    ) -> Result<bool, Fault> {
        let (a, b) = self.stack.two_numbers()?;
        operate(a, b, &self.context)?;
        let is_large = !a.is_inline();
        self.stack.discard(1);
        Ok(is_large)
    }

    pub fn divide_with_remainder(&mut self) -> Result<(), Fault> {
        let (a, b) = self.stack.two_numbers()?;
        (*a, *b) = arithmetic::quotient_and_remainder(a, b, &self.context)?;
        Ok(())
    }

    /// Unlike the other operators, it leaves a result where GNU dc finds none.
    pub fn power(&mut self) -> Result<(), Fault> {
        let (base, exponent) = self.stack.two_numbers()?;
        let outcome;
        (*base, outcome) = match arithmetic::countable(exponent) {
            None => (Decimal::ONE, Err(Fault::ExponentTooLarge)),
            Some(..0) if base.is_zero() => (Decimal::ZERO, Err(Error::DivisionByZero.into())),
            Some(_) => (base.pow(exponent, &self.context)?, check_exponent(exponent)),
        };
        self.stack.discard(1);
        outcome
    }

    pub fn modular_power(&mut self) -> Result<(), Fault> {
        let operands @ [base, exponent, modulus] = self.stack.three_numbers()?;
        let power = arithmetic::modular_power(operands, &self.context)?;
        let outcome = match base.scale().max(modulus.scale()) {
            Scale::ZERO => check_exponent(exponent),
            _ => Err(Fault::FractionalOperand),
        };
        self.stack.discard(3);
        self.stack.push(Value::Number(power));
        outcome
    }

    pub fn root(&mut self) -> Result<(), Fault> {
        let root = self.pop_number()?.sqrt_with(self.conventions.root_scale, &self.context)?;
        self.stack.push(Value::Number(root));
        Ok(())
    }

    pub fn rotate(&mut self) -> Result<(), Fault> {
        let count = arithmetic::count(&self.pop_number()?);
        self.stack.rotate(count);
        Ok(())
    }

    pub fn length(&mut self) -> Result<(), Fault> {
        let length = match self.stack.pop()? {
            Value::Number(number) => Value::count(arithmetic::length(&number, &self.context)?),
            Value::String(text) => Value::count(text.place.bytes().len()),
        };
        self.stack.push(length);
        Ok(())
    }

    pub fn places(&mut self) -> Result<(), Fault> {
        let places = match self.stack.pop()? {
            Value::Number(number) => Value::count(number.scale().get()),
            Value::String(_) => Value::ZERO,
        };
        self.stack.push(places);
        Ok(())
    }

    pub fn character(&mut self) -> Result<(), Fault> {
        let byte = match self.stack.pop()? {
            Value::Number(number) => arithmetic::count(&number).to_le_bytes()[0],
            Value::String(text) => text.place.bytes().first().copied().unwrap_or(0),
        };
        let place = Place::new(self.character_source.clone(), 0, [byte].into());
        self.stack.push(Value::String(Text::shared(place)));
        Ok(())
    }

    pub fn get(&mut self, setting: Setting) {
        self.stack.push(Value::count(match setting {
            Setting::Scale => self.context.scale().get(),
            Setting::InputBase => self.ibase.get(),
            Setting::OutputBase => self.obase.get(),
        }));
    }

    pub fn set(&mut self, setting: Setting) -> Result<(), Fault> {
        let (least, most) = match setting {
            Setting::Scale => (0, Scale::MAX.get()),
            Setting::InputBase => (2, self.conventions.max_ibase),
            Setting::OutputBase => (2, self.conventions.max_obase),
        };
        let value = self.pop_natural()?.filter(|value| (least..=most).contains(value));
        match (setting, value, value.and_then(Base::new)) {
            (Setting::Scale, Some(places), _) => self.context.set_scale(Scale::new(places.into())?),
            (Setting::InputBase, _, Some(base)) => self.ibase = base,
            (Setting::OutputBase, _, Some(base)) => self.obase = base,
            _ => return Err(Fault::OutOfRange { setting, least, most }),
        }
        Ok(())
    }

    pub fn store_element(&mut self, name: Name) -> Result<(), Fault> {
        let (index, value) = (self.pop_natural()?, self.stack.pop()?);
        let Some(index) = index else { return Err(Fault::Index) };
        self.registers.store_element(name, index, value);
        Ok(())
    }

    pub fn load_element(&mut self, name: Name) -> Result<(), Fault> {
        let Some(index) = self.pop_natural()? else { return Err(Fault::Index) };
        self.stack.push(self.registers.load_element(name, index));
        Ok(())
    }

    /// Takes any value, and gives it if it is a count that is not negative.
    #[inline]
    pub fn pop_natural(&mut self) -> Result<Option<u32>, Fault> {
        Ok(match self.stack.pop()? {
            Value::Number(number) => arithmetic::count(&number).try_into().ok(),
            Value::String(_) => None,
        })
    }

    fn pop_number(&mut self) -> Result<Decimal, Fault> {
        match self.stack.pop()? {
            Value::Number(number) => Ok(number),
            Value::String(_) => Err(Fault::NotANumber),
        }
    }
}

fn check_exponent(exponent: &Decimal) -> Result<(), Fault> {
    if exponent.scale() == Scale::ZERO || exponent.trunc() == *exponent {
        return Ok(());
    }
    Err(vm::Fault::FractionalExponent.into())
}

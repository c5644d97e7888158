//! Reading and writing a value of each type.

use c_bc_bytecode::{Type, Types};
use c_bc_number::{Complex, Decimal, Error, Quaternion};

use crate::conventions::Escapes;
use crate::fault::Fault;
use crate::instruction::Manner;
use crate::output::expand;
use crate::pieces::{Piece, Pieces};
use crate::slot::{Datum, Slot};
use crate::state::State;
use crate::value::Value;
use crate::world::World;

/// What stands before each part of a complex number or a quaternion.
const UNITS: [&[u8]; 4] = [b"", b" + i* ", b" + j* ", b" + k* "];

impl State {
    /// The next value of the input, if it has the type `ty`.
    pub(crate) fn read(&mut self, ty: Type, world: &mut dyn World) -> Result<Option<Datum>, Fault> {
        let value = match ty {
            Type::STRING => self.input.reader(world).string()?,
            Type::COMPLEX => {
                self.read_parts(world)?.map(|[re, im]| Value::Complex(Complex::new(re, im)))
            }
            Type::QUATERNION => {
                self.read_parts(world)?.map(Quaternion::new).map(Value::of_quaternion)
            }
            Type::GALOIS => {
                let digits = self.input.reader(world).galois_digits()?;
                digits.map(|digits| self.field.parse(&digits)).transpose()?.map(Value::Galois)
            }
            Type::WORD => {
                return self
                    .read_number(world)?
                    .map(|it| self.to_word(&it).map(Datum::Number))
                    .transpose();
            }
            _ => return Ok(self.read_number(world)?.map(Datum::Number)),
        };
        self.check_memory().map(|()| value.map(Datum::Value))
    }

    /// So many numbers, if there is a first. Those that are missing are zero.
    fn read_parts<const N: usize>(
        &mut self,
        world: &mut dyn World,
    ) -> Result<Option<[Decimal; N]>, Fault> {
        let mut parts = [Decimal::ZERO; N];
        for (position, part) in parts.iter_mut().enumerate() {
            match self.read_number(world)? {
                Some(number) => *part = number,
                None if position == 0 => return Ok(None),
                None => break,
            }
        }
        Ok(Some(parts))
    }

    pub(crate) fn to_word(&self, number: &Decimal) -> Result<Decimal, Fault> {
        number.to_i64().map(Decimal::from).filter(|whole| whole == number).ok_or(Fault::NotAWord)
    }

    pub(crate) fn read_number(&mut self, world: &mut dyn World) -> Result<Option<Decimal>, Fault> {
        let radix = self.conventions.max_ibase.max(16);
        let signed = self.settings.least_digit < 0;
        let Some((negative, digits)) = self.input.reader(world).numeral(radix, signed)? else {
            return Ok(None);
        };
        let number = self.read_constant(&digits)?;
        self.count(&number)?;
        Ok(Some(if negative { -&number } else { number }))
    }

    pub(crate) fn read_constant(&self, text: &[u8]) -> Result<Decimal, Error> {
        Decimal::parse_constant(
            text,
            self.settings.ibase,
            self.conventions.literals,
            self.context(),
        )
    }

    fn write_number(&self, number: &Decimal, text: &mut Vec<u8>) -> Result<(), Error> {
        let (base, format) = (self.settings.obase, self.conventions.format);
        number.write_signed(text, base, self.settings.least_digit, format, self.context())
    }

    /// Appends a scalar. The escapes of a string stay as they are.
    fn write_scalar(&self, value: &Value, ty: Type, text: &mut Vec<u8>) -> Result<(), Error> {
        let mut write_parts = |parts: &[&Decimal]| {
            UNITS.iter().zip(parts).try_for_each(|(unit, part)| {
                text.extend_from_slice(unit);
                self.write_number(part, text)
            })
        };
        match ty {
            Type::COMPLEX => write_parts(&[value.complex().re(), value.complex().im()])?,
            Type::QUATERNION => write_parts(&value.quaternion().parts().each_ref())?,
            Type::GALOIS => {
                text.push(b'$');
                self.field.write(value.galois(), text);
            }
            Type::STRING => text.extend_from_slice(&value.text()),
            _ => self.write_number(value.number(), text)?,
        }
        Ok(())
    }

    /// The string that `<-` would write as it writes `value`.
    pub(crate) fn spell(
        &mut self,
        value: Value,
        ty: Type,
        types: &Types,
    ) -> Result<Vec<u8>, Fault> {
        let (mut text, room) = (Vec::new(), self.room());
        for piece in Pieces::new(value, ty, types) {
            match piece {
                _ if self.interrupt.is_raised() => return Err(Error::Interrupted.into()),
                _ if text.len() > room / 2 => return Err(Fault::OutOfMemory),
                Piece::Text(words) => text.extend_from_slice(words.as_bytes()),
                Piece::Scalar(value, ty) => self.write_scalar(&value, ty, &mut text)?,
            }
        }
        Ok(text)
    }

    pub(crate) fn write(
        &mut self,
        from: Slot,
        ty: Type,
        manner: Manner,
        types: &Types,
        world: &mut dyn World,
    ) -> Result<(), Fault> {
        if !ty.is_scalar() {
            return self.write_record(self.banks.get(from).into_cell(), ty, manner, types, world);
        }
        let mut text = std::mem::take(&mut self.output.text);
        match from {
            Slot::Number(from) => self.write_number(&self.banks.numbers[from], &mut text)?,
            Slot::Value(from) => {
                self.write_item(&self.banks.values[from], ty, manner, &mut text)?
            }
        }
        let verbatim = ty == Type::STRING && self.conventions.escapes == Escapes::Gnu;
        text.extend((manner == Manner::Statement && !verbatim).then_some(b'\n'));
        self.output.text = text;
        self.output.send(ty == Type::STRING, &self.conventions, world)
    }

    fn write_item(
        &self,
        value: &Value,
        ty: Type,
        manner: Manner,
        text: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if ty != Type::STRING {
            return self.write_scalar(value, ty, text);
        }
        expand(&value.text(), self.conventions.escapes, manner, text);
        Ok(())
    }

    fn write_record(
        &mut self,
        record: Value,
        ty: Type,
        manner: Manner,
        types: &Types,
        world: &mut dyn World,
    ) -> Result<(), Fault> {
        let end = (manner == Manner::Statement).then_some(Piece::Text("\n"));
        for piece in Pieces::new(record, ty, types).chain(end) {
            let mut text = std::mem::take(&mut self.output.text);
            match &piece {
                _ if self.interrupt.is_raised() => return Err(Error::Interrupted.into()),
                Piece::Text(words) => text.extend_from_slice(words.as_bytes()),
                Piece::Scalar(value, ty) => self.write_item(value, *ty, manner, &mut text)?,
            }
            self.output.text = text;
            self.output.send(
                matches!(piece, Piece::Scalar(_, Type::STRING)),
                &self.conventions,
                world,
            )?;
        }
        Ok(())
    }
}

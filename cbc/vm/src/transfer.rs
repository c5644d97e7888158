//! Reading and writing a value of each type.

use c_bc_number::{Complex, Decimal};

use crate::conventions::Escapes;
use crate::fault::Fault;
use crate::instruction::{Manner, Scalar};
use crate::output::expand;
use crate::slot::{Datum, Slot};
use crate::state::State;
use crate::value::Value;
use crate::world::World;

impl State {
    /// The next value of the input, if it is a `scalar`.
    pub(crate) fn read(
        &mut self,
        scalar: Scalar,
        world: &mut dyn World,
    ) -> Result<Option<Datum>, Fault> {
        Ok(match scalar {
            Scalar::Number => self.read_number(world)?.map(Datum::Number),
            Scalar::String => {
                let string = self.input.reader(world).string()?;
                self.check_memory()?;
                string.map(Datum::Value)
            }
            Scalar::Complex => {
                let Some(re) = self.read_number(world)? else { return Ok(None) };
                let im = self.read_number(world)?.unwrap_or_default();
                Some(Datum::Value(Value::Complex(Complex::new(re, im))))
            }
            Scalar::Galois => {
                let Some(digits) = self.input.reader(world).galois_digits()? else {
                    return Ok(None);
                };
                Some(Datum::Value(Value::Galois(self.field.parse(&digits)?)))
            }
        })
    }

    pub(crate) fn read_number(&mut self, world: &mut dyn World) -> Result<Option<Decimal>, Fault> {
        let radix = self.conventions.max_ibase.max(16);
        let Some((negative, digits)) = self.input.reader(world).numeral(radix)? else {
            return Ok(None);
        };
        let number =
            Decimal::parse(&digits, self.thread.ibase, self.conventions.literals, self.context())?;
        self.count(&number)?;
        Ok(Some(if negative { -&number } else { number }))
    }

    pub(crate) fn write(
        &mut self,
        from: Slot,
        scalar: Scalar,
        manner: Manner,
        world: &mut dyn World,
    ) -> Result<(), Fault> {
        let Self { output, banks, conventions, field, thread, .. } = self;
        let text = &mut output.text;
        text.clear();
        let write_number = |number: &Decimal, text: &mut Vec<u8>| {
            number.write(text, thread.obase, conventions.format, &thread.context)
        };
        match (from, scalar) {
            (Slot::Number(from), _) => write_number(&banks.numbers[from], text)?,
            (Slot::Value(from), Scalar::Complex) => {
                let complex = banks.values[from].complex();
                write_number(complex.re(), text)?;
                text.extend_from_slice(b" + i* ");
                write_number(complex.im(), text)?;
            }
            (Slot::Value(from), Scalar::Galois) => {
                text.push(b'$');
                field.write(banks.values[from].galois(), text);
            }
            (Slot::Value(from), _) => {
                expand(banks.values[from].text(), conventions.escapes, manner, text);
            }
        }
        let verbatim = scalar == Scalar::String && conventions.escapes == Escapes::Gnu;
        if manner == Manner::Statement && !verbatim {
            text.push(b'\n');
        }
        output.send(scalar, conventions, world)
    }
}

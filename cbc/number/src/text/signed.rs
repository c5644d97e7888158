//! Writing a decimal with digits that may be negative.
//!
//! Adding `m` to each of `n` digits adds `m (base^n - 1) / (base - 1)` to the number. So the digits
//! from `-m` up are the ordinary digits of that sum, each less `m`, and no carry is handled here.

use dashu_int::{UBig, Word};

use super::digits::Grouping;
use super::write::{DigitWriter, Side, to_places_in};
use super::{Base, Format};
use crate::{Context, Decimal, Error, Interrupt, natural};

impl Decimal {
    /// Like [`write`](Self::write), with the digits from `least` to `least + base - 1`. A negative
    /// digit is followed by `'`. There is a minus sign only if no digit has the sign of the value.
    ///
    /// Fails with [`Error::DigitsWithoutZero`] unless `least` is from `1 - base` to 0.
    #[inline]
    pub fn write_signed(
        &self,
        out: &mut Vec<u8>,
        base: Base,
        least: i64,
        format: Format,
        context: &Context,
    ) -> Result<(), Error> {
        if least > 0 || least.unsigned_abs() >= base.get().into() {
            return Err(Error::DigitsWithoutZero);
        }
        if least == 0 || self.is_zero() {
            return self.write(out, base, format, context);
        }
        let (start, offset) = (out.len(), least.unsigned_abs() as Word);
        let written = write(self, DigitWriter { out, base, format }, offset, context.interrupt());
        written.inspect_err(|_| out.truncate(start))
    }
}

#[inline(never)]
fn write(
    value: &Decimal,
    mut writer: DigitWriter<'_>,
    offset: Word,
    interrupt: &Interrupt,
) -> Result<(), Error> {
    let (value, base, format) = (value.parts(), writer.base, writer.format);
    let radix = Word::from(base.get());
    let (size, places) = to_places_in(base, &value.magnitude, value.scale, format, interrupt)?;
    // One digit for a carry, and one for the error of the estimate.
    let count = ((natural::log2(&size) / libm::log2(radix as f64)) as usize + 3).max(places + 1);
    let ones = (natural::pow(&UBig::from(radix), count, interrupt)? - 1u8) / (radix - 1);
    let needs_sign = !value.negative && offset == radix - 1;
    if needs_sign {
        writer.out.push(b'-');
    }
    let sum =
        if value.negative || needs_sign { ones * offset - size } else { ones * offset + size };

    let grouping = Grouping::of(base);
    let groups = grouping.split(&sum, interrupt)?;
    let mut start = writer.out.len();
    for position in (0..count).rev() {
        interrupt.check()?;
        let group = groups.iter().nth_back(position / grouping.digits).unwrap_or(&0);
        let digit = group / radix.pow((position % grouping.digits) as u32) % radix;
        let side = if position < places { Side::Fraction } else { Side::Whole };
        if position + 1 == places {
            writer.out.push(b'.');
            start = writer.out.len();
        }
        let first = writer.out.len() == start;
        let may_be_left_out = position >= places + usize::from(format.leading_zero);
        if first && digit == offset && may_be_left_out {
            continue;
        }
        writer.push(digit.abs_diff(offset), side, first);
        if digit < offset {
            writer.out.push(b'\'');
        }
    }
    Ok(())
}

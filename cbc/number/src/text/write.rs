//! Writing a decimal.

use std::fmt;

use dashu_int::{UBig, Word};

use super::Base;
use super::digits::Grouping;
use crate::natural::{self, tens};
use crate::{Context, Decimal, Error, Interrupt};

/// The largest base whose digits are single characters.
const MAX_LETTERED_BASE: u32 = 16;

/// How a number is written, where versions of bc disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// The case of the digits above nine.
    pub letters: Letters,
    /// Whether a value below one is `0.5` rather than `.5`.
    pub leading_zero: bool,
    /// How a fraction ends in a base that cannot hold it exactly.
    pub last_digit: LastDigit,
    /// How digits are written in a base above 16.
    pub large_digits: LargeDigits,
}

/// The case of the digits above nine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Letters {
    /// `ff`.
    Lower,
    /// `FF`.
    Upper,
}

/// How a fraction ends in a base that cannot hold it exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LastDigit {
    /// `0.1` is `0.2` in hexadecimal.
    RoundHalfUp,
    /// `0.1` is `0.1` in hexadecimal.
    Truncate,
}

/// How digits are written in a base above 16: each is a decimal number as wide as `base - 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LargeDigits {
    /// The first digit is bare, and the others follow a space and are padded with spaces.
    /// In base 100, 102.03 is `"1  2.  3"`.
    SpacePadded,
    /// Digits are padded with zeros and follow a space, except straight after the point.
    /// In base 100, 102.03 is `" 01 02.03"`.
    ZeroPadded,
}

impl Decimal {
    /// Appends the value in ASCII, on one line. An error appends nothing.
    ///
    /// Zero is `0` at any scale. Otherwise a fraction of scale `s` gets the fewest `k` digits with
    /// `base^k >= 10^s`.
    #[inline]
    pub fn write(
        &self,
        out: &mut Vec<u8>,
        base: Base,
        format: Format,
        context: &Context,
    ) -> Result<(), Error> {
        if let (Some(integer), Base::TEN) = (self.as_i64(), base) {
            out.extend_from_slice(itoa::Buffer::new().format(integer).as_bytes());
            return Ok(());
        }
        let start = out.len();
        write(self, out, base, format, context.interrupt()).inspect_err(|_| out.truncate(start))
    }
}

/// Plain decimal notation, such as `-0.50`. Zero is `0` at any scale.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        tens::uninterrupted(|interrupt| write_decimal(self, &mut text, true, interrupt));
        let digits = str::from_utf8(&text).expect("digits are ASCII");
        f.pad_integral(!self.is_negative(), "", digits)
    }
}

/// Like `Display`, but a zero shows its scale.
impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.scale().get() {
            places @ 1.. if self.is_zero() => write!(f, "0.{}", "0".repeat(places as usize)),
            _ => fmt::Display::fmt(self, f),
        }
    }
}

#[inline(never)]
fn write(
    value: &Decimal,
    out: &mut Vec<u8>,
    base: Base,
    format: Format,
    interrupt: &Interrupt,
) -> Result<(), Error> {
    if value.is_negative() {
        out.push(b'-');
    }
    if base == Base::TEN || value.is_zero() {
        return write_decimal(value, out, format.leading_zero, interrupt);
    }
    let value = value.parts();
    let mut writer = DigitWriter { out, base, format };
    let least = usize::from(format.leading_zero);
    if value.scale == 0 {
        return writer.write(&value.magnitude, least, Side::Whole, interrupt);
    }
    let one = tens::power(value.scale, interrupt)?;
    let (whole, fraction) = natural::div_rem(value.magnitude, &one, interrupt)?;
    writer.write(&whole, least, Side::Whole, interrupt)?;
    let (digits, count) = to_places_in(base, &fraction, value.scale, format, interrupt)?;
    writer.out.push(b'.');
    writer.write(&digits, count, Side::Fraction, interrupt)
}

/// `mantissa / 10^scale` as `digits / base^count`.
pub(super) fn to_places_in(
    base: Base,
    mantissa: &UBig,
    scale: u32,
    format: Format,
    interrupt: &Interrupt,
) -> Result<(UBig, usize), Error> {
    let one = tens::power(scale, interrupt)?;
    let (count, unit) = least_power_reaching(&one, base, interrupt)?;
    let mut scaled = natural::mul(mantissa, &unit, interrupt)?;
    if format.last_digit == LastDigit::RoundHalfUp {
        // Since `unit >= one`, this never carries into the integer part.
        scaled += one >> 1;
    }
    Ok((tens::lower(scaled, scale, interrupt)?, count))
}

/// The least `k` with `base^k >= target`, and that power.
fn least_power_reaching(
    target: &UBig,
    base: Base,
    interrupt: &Interrupt,
) -> Result<(usize, UBig), Error> {
    let estimate = natural::log2(target) / libm::log2(f64::from(base.get()));
    let mut count = (estimate as usize).saturating_sub(1);
    let mut power = natural::pow(&base.get().into(), count, interrupt)?;
    while power < *target {
        power *= base.get();
        count += 1;
    }
    Ok((count, power))
}

/// Appends the magnitude in base ten, where the point only has to be put among the digits.
fn write_decimal(
    value: &Decimal,
    out: &mut Vec<u8>,
    leading_zero: bool,
    interrupt: &Interrupt,
) -> Result<(), Error> {
    if value.is_zero() {
        out.push(b'0');
        return Ok(());
    }
    let places = value.scale().get() as usize;
    let least = places + usize::from(leading_zero);
    let mut buffer = itoa::Buffer::new();
    if let Some(small) = value.small_magnitude() {
        let digits = match u64::try_from(small) {
            Ok(word) => buffer.format(word),
            Err(_) => buffer.format(small),
        };
        push_padded(out, digits, least);
    } else {
        let groups = Grouping::of(Base::TEN).split(&value.parts().magnitude, interrupt)?;
        let groups = &groups[groups.iter().take_while(|&&group| group == 0).count()..];
        let mut width = least.saturating_sub((groups.len() - 1) * DECIMAL_GROUP);
        for &group in groups {
            push_padded(out, buffer.format(group), width);
            width = DECIMAL_GROUP;
        }
    }
    if places > 0 {
        out.insert(out.len() - places, b'.');
    }
    Ok(())
}

const DECIMAL_GROUP: usize = Word::MAX.ilog10() as usize;

/// Appends `digits`, after enough zeros to make `least` of them.
#[inline]
fn push_padded(out: &mut Vec<u8>, digits: &str, least: usize) {
    out.resize(out.len() + least.saturating_sub(digits.len()), b'0');
    out.extend_from_slice(digits.as_bytes());
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Whole,
    Fraction,
}

pub(super) struct DigitWriter<'a> {
    pub(super) out: &'a mut Vec<u8>,
    pub(super) base: Base,
    pub(super) format: Format,
}

impl DigitWriter<'_> {
    /// Appends the digits of `value`, after enough zeros to make `least` of them.
    fn write(
        &mut self,
        value: &UBig,
        least: usize,
        side: Side,
        interrupt: &Interrupt,
    ) -> Result<(), Error> {
        let (grouping, radix) = (Grouping::of(self.base), Word::from(self.base.get()));
        let groups = grouping.split(value, interrupt)?;
        let groups = &groups[groups.iter().take_while(|&&group| group == 0).count()..];
        let mut width = groups.first().map_or(0, |top| top.ilog(radix) as usize + 1);
        let count = width + groups.len().saturating_sub(1) * grouping.digits;
        let start = self.out.len();
        for _ in count..least {
            self.push(0, side, self.out.len() == start);
        }
        let mut digits = [0; Word::BITS as usize];
        for &(mut group) in groups {
            interrupt.check()?;
            for digit in digits[..width].iter_mut().rev() {
                (group, *digit) = if radix.is_power_of_two() {
                    (group >> radix.trailing_zeros(), group & (radix - 1))
                } else {
                    (group / radix, group % radix)
                };
            }
            for &digit in &digits[..width] {
                self.push(digit, side, self.out.len() == start);
            }
            width = grouping.digits;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn push(&mut self, digit: Word, side: Side, first: bool) {
        if self.base.get() > MAX_LETTERED_BASE {
            return self.push_large(digit, side, first);
        }
        let alphabet = match self.format.letters {
            Letters::Lower => b"0123456789abcdef",
            Letters::Upper => b"0123456789ABCDEF",
        };
        self.out.push(alphabet[digit as usize]);
    }

    fn push_large(&mut self, digit: Word, side: Side, first: bool) {
        let full = (self.base.get() - 1).ilog10() as usize + 1;
        let own = digit.max(1).ilog10() as usize + 1;
        let (spaces, width) = match (self.format.large_digits, side) {
            (LargeDigits::SpacePadded, Side::Whole) if first => (0, own),
            (LargeDigits::SpacePadded, _) => (1 + full - own, own),
            (LargeDigits::ZeroPadded, Side::Fraction) if first => (0, full),
            (LargeDigits::ZeroPadded, _) => (1, full),
        };
        self.out.extend(std::iter::repeat_n(b' ', spaces));
        push_padded(self.out, itoa::Buffer::new().format(digit), width);
    }
}

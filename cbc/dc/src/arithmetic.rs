//! What dc does with numbers that bc does not.

use c_bc_number::{
    Base, Context, Decimal, Error, Format, LargeDigits, LastDigit, Letters, Scale, integer,
};

/// GNU dc stops reading digits when one more might not fit 31 bits, so two numbers too many pass.
const LARGEST_COUNT: u64 = i32::MAX as u64 / 10 * 10 + 9;

/// The integer part, if GNU dc can count that far.
#[inline]
pub(crate) fn countable(number: &Decimal) -> Option<i64> {
    number.to_i64().filter(|whole| whole.unsigned_abs() <= LARGEST_COUNT)
}

/// A number as a setting, an index or a count. One that is too large counts as -1, and so does a
/// fraction with no integer part.
#[inline]
pub(crate) fn count(number: &Decimal) -> i32 {
    countable(number).filter(|&whole| whole != 0 || number.is_zero()).map_or(-1, |it| it as i32)
}

/// The digits from the first that is not zero, and at least one.
pub(crate) fn length(number: &Decimal, context: &Context) -> Result<u64, Error> {
    Ok(match number.scale().get() {
        0 => number.length(),
        places => number.move_point(places.into(), context)?.length(),
    }
    .max(1))
}

pub(crate) fn quotient_and_remainder(
    dividend: &Decimal,
    divisor: &Decimal,
    context: &Context,
) -> Result<(Decimal, Decimal), Error> {
    let quotient = dividend.div(divisor, context)?;
    if dividend.is_inline() {
        return Ok((quotient, dividend.rem(divisor, context)?));
    }
    // A long product is cheaper than a second division.
    let mut exact = context.clone();
    exact.set_scale(Scale::MAX);
    let remainder = dividend.sub(&quotient.mul(divisor, &exact)?, context)?;
    Ok((quotient, remainder))
}

/// Powers and products are reduced by `%`, so the scale counts, and the sign is that of the power.
pub(crate) fn modular_power(
    [base, exponent, modulus]: [&Decimal; 3],
    context: &Context,
) -> Result<Decimal, Error> {
    if modulus.is_zero() {
        return Err(Error::DivisionByZero);
    } else if exponent.is_negative() {
        return Err(Error::NegativeExponent);
    }
    let exponent = exponent.trunc();
    if exponent.is_zero() {
        return Ok(Decimal::ONE);
    }
    if [context.scale(), base.scale(), modulus.scale()] == [Scale::ZERO; 3] {
        let power = integer::modexp(&base.abs(), &exponent, modulus, context)?;
        let is_negative = base.is_negative() && !exponent.rem(&2.into(), context)?.is_zero();
        return Ok(if is_negative { -&power } else { power });
    }
    let mut wide = context.clone();
    wide.set_scale(context.scale().max(base.scale()));
    let multiply = |a: &Decimal, b: &Decimal| a.mul(b, &wide)?.rem(modulus, context);
    let (mut power, mut square) = (Decimal::ONE, base.clone());
    for bit in digits(&exponent, 2, context)?.into_iter().rev() {
        context.interrupt().check()?;
        if bit == 1 {
            power = multiply(&power, &square)?;
        }
        square = multiply(&square, &square)?;
    }
    Ok(power)
}

/// Appends the magnitude of the integer part, in base 256.
pub(crate) fn write_bytes(
    number: &Decimal,
    out: &mut Vec<u8>,
    context: &Context,
) -> Result<(), Error> {
    if let Some(byte) = number.as_i64().and_then(|whole| u8::try_from(whole).ok()) {
        out.push(byte);
        return Ok(());
    }
    let halves = digits(&number.trunc().abs(), 16, context)?;
    out.extend(halves.rchunks(2).rev().map(|pair| pair.iter().fold(0, |sum, it| sum << 4 | it)));
    Ok(())
}

/// The digits of a natural number in a base up to 16, the highest first.
fn digits(natural: &Decimal, radix: u32, context: &Context) -> Result<Vec<u8>, Error> {
    const FORMAT: Format = Format {
        letters: Letters::Upper,
        leading_zero: true,
        last_digit: LastDigit::Truncate,
        large_digits: LargeDigits::ZeroPadded,
    };
    let mut text = Vec::new();
    natural.write(&mut text, Base::new(radix).ok_or(Error::Malformed)?, FORMAT, context)?;
    let values = text.into_iter().filter_map(|digit| char::from(digit).to_digit(radix));
    Ok(values.map(|value| value as u8).collect())
}

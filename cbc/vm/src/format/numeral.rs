//! The digits of a number for `%d`, `%f`, `%e` and the other bases.

use c_bc_number::{Base, Context, Decimal, Error, Format, LargeDigits, LastDigit, Letters};

use super::Field;
use super::directive::{Flags, Style};

/// The places of `%e`, unless it says otherwise.
const SCIENTIFIC_PLACES: usize = 6;

pub(super) fn field(
    value: &Decimal,
    style: Style,
    flags: Flags,
    precision: Option<usize>,
    context: &Context,
) -> Result<Field, Error> {
    let size = value.abs();
    let mut field = match style {
        Style::Whole { radix, letters } => whole(&size, radix, letters, precision, context)?,
        Style::Fixed => fixed(&size, precision.unwrap_or(scale(&size)), context)?,
        Style::Scientific => scientific(&size, precision.unwrap_or(SCIENTIFIC_PLACES), context)?,
    };
    // C has `-0.00` for a small fraction, but no integer `-0`.
    let vanished = style.is_whole() && matches!(field.body[..], [] | [b'0']);
    field.sign = if value.is_negative() && !vanished { "-" } else { flags.plus };
    if flags.thousands {
        field.body = with_commas(&field.body);
    }
    Ok(field)
}

fn scale(value: &Decimal) -> usize {
    value.scale().get() as usize
}

fn digits(
    size: &Decimal,
    radix: u32,
    letters: Letters,
    context: &Context,
) -> Result<Vec<u8>, Error> {
    let (last_digit, large_digits) = (LastDigit::Truncate, LargeDigits::ZeroPadded);
    let format = Format { letters, leading_zero: true, last_digit, large_digits };
    let mut out = Vec::new();
    size.write(&mut out, Base::new(radix).unwrap_or_default(), format, context)?;
    Ok(out)
}

fn whole(
    size: &Decimal,
    radix: u32,
    letters: Letters,
    least: Option<usize>,
    context: &Context,
) -> Result<Field, Error> {
    let mut body = digits(&size.round(0, context)?, radix, letters, context)?;
    if least == Some(0) && body == b"0" {
        body.clear();
    }
    Ok(Field {
        leading_zeros: least.unwrap_or(0).saturating_sub(body.len()),
        body,
        ..Field::default()
    })
}

fn fixed(size: &Decimal, places: usize, context: &Context) -> Result<Field, Error> {
    let rounded = size.round(places.min(scale(size)) as i64, context)?;
    let mut body = digits(&rounded, 10, Letters::Lower, context)?;
    let written = if rounded.is_zero() { 0 } else { scale(&rounded) };
    if written == 0 && places > 0 {
        body.push(b'.');
    }
    Ok(Field { body, trailing_zeros: places - written, ..Field::default() })
}

fn scientific(size: &Decimal, places: usize, context: &Context) -> Result<Field, Error> {
    let (mut exponent, mut mantissa) = (0, Decimal::ZERO);
    if !size.is_zero() {
        let own = scale(size) as i64;
        exponent = size.move_point(own, context)?.length() as i64 - 1 - own;
        mantissa = size.move_point(-exponent, context)?;
        mantissa = mantissa.round(places.min(scale(&mantissa)) as i64, context)?;
    }
    if mantissa == Decimal::from(10) {
        (exponent, mantissa) = (exponent + 1, Decimal::ONE);
    }
    Ok(Field { exponent: format!("e{exponent:+03}"), ..fixed(&mantissa, places, context)? })
}

fn with_commas(digits: &[u8]) -> Vec<u8> {
    let point = digits.iter().position(|&byte| byte == b'.').unwrap_or(digits.len());
    let (whole, fraction) = digits.split_at(point);
    let mut out = Vec::with_capacity(digits.len() + point / 3);
    for group in whole.rchunks(3).rev() {
        if !out.is_empty() {
            out.push(b',');
        }
        out.extend_from_slice(group);
    }
    out.extend_from_slice(fraction);
    out
}

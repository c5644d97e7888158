//! Reading a decimal.

use std::str::FromStr;

use dashu_int::{UBig, Word};

use super::Base;
use super::digits::Grouping;
use crate::decimal::check_digits;
use crate::natural::{self, tens};
use crate::{Context, Decimal, Error, Interrupt, Scale};

/// How a literal is read, where versions of bc disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LiteralRules {
    /// When a digit too large for the base keeps its value.
    pub face_value: FaceValue,
    /// How many decimal places a fraction gets.
    pub fraction_scale: FractionScale,
}

/// When a digit too large for the base keeps its value. Elsewhere it counts as `base - 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaceValue {
    /// When it is the whole literal: `A`, but not `0A` or `A.5`.
    LoneDigit,
    /// When it is the only significant digit of an integer: `A`, `0A` and `A.`. In a base other
    /// than ten a fraction may follow, as in `A.5`.
    LoneIntegerDigit,
}

/// The scale that a fraction of `k` digits is truncated to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FractionScale {
    /// The least `s` with `10^s >= base^k`: hexadecimal `.8` is `0.50`.
    Equivalent,
    /// `k`: hexadecimal `.8` is `0.5`.
    DigitCount,
}

impl Decimal {
    /// Reads digits with at most one point and no sign. Letters of either case count from 10 to 35.
    ///
    /// ```
    /// use c_bc_number::{Base, Context, Decimal, FaceValue, FractionScale, LiteralRules};
    ///
    /// let rules = LiteralRules {
    ///     face_value: FaceValue::LoneDigit,
    ///     fraction_scale: FractionScale::Equivalent,
    /// };
    /// let value = Decimal::parse(b"FF.8", Base::new(16).unwrap(), rules, &Context::default())?;
    /// assert_eq!(value.to_string(), "255.50");
    /// # Ok::<(), c_bc_number::Error>(())
    /// ```
    pub fn parse(
        text: &[u8],
        base: Base,
        rules: LiteralRules,
        context: &Context,
    ) -> Result<Self, Error> {
        read(text, base, rules, context.interrupt())
    }
}

/// Reads plain decimal notation with an optional sign, such as `-1.50`.
impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        if unsigned.bytes().any(|byte| byte.is_ascii_alphabetic()) {
            return Err(Error::Malformed);
        }
        let rules = LiteralRules {
            face_value: FaceValue::LoneDigit,
            fraction_scale: FractionScale::DigitCount,
        };
        let value = read(unsigned.as_bytes(), Base::TEN, rules, &Interrupt::default())?;
        Ok(if text.starts_with('-') { -&value } else { value })
    }
}

fn read(
    text: &[u8],
    base: Base,
    rules: LiteralRules,
    interrupt: &Interrupt,
) -> Result<Decimal, Error> {
    if base == Base::TEN
        && let Some(value) = read_short_decimal(text)
    {
        return Ok(value);
    }
    let (whole, fraction) = match text.iter().position(|&byte| byte == b'.') {
        Some(point) => (&text[..point], &text[point + 1..]),
        None => (text, &[][..]),
    };
    let all_digits = whole.iter().chain(fraction).all(u8::is_ascii_alphanumeric);
    if !all_digits || whole.len() + fraction.len() == 0 {
        return Err(Error::Malformed);
    }
    let whole = &whole[whole.iter().take_while(|&&digit| digit == b'0').count()..];
    let at_face_value = whole.len() == 1
        && match rules.face_value {
            FaceValue::LoneDigit => text.len() == 1,
            FaceValue::LoneIntegerDigit => fraction.is_empty() || base != Base::TEN,
        };
    let radix = f64::from(base.get());
    check_digits((whole.len() + fraction.len()).saturating_sub(1) as f64 * libm::log2(radix))?;
    let whole = if at_face_value {
        UBig::from(face_value(whole[0]))
    } else {
        read_natural(whole, base, interrupt)?
    };
    if fraction.is_empty() {
        return Ok(Decimal::from_parts(false, whole, 0));
    }
    let numerator = read_natural(fraction, base, interrupt)?;
    let (numerator, scale) = to_decimal_places(numerator, fraction.len(), base, rules, interrupt)?;
    let mantissa = tens::raise(&whole, scale, interrupt)? + numerator;
    Ok(Decimal::from_parts(false, mantissa, scale))
}

/// The mantissa and the scale of `numerator / base^places`.
pub(super) fn to_decimal_places(
    numerator: UBig,
    places: usize,
    base: Base,
    rules: LiteralRules,
    interrupt: &Interrupt,
) -> Result<(UBig, u32), Error> {
    let mut scale = Scale::new(places as u64)?.get();
    if base == Base::TEN {
        return Ok((numerator, scale));
    }
    let denominator = natural::pow(&base.get().into(), places, interrupt)?;
    if rules.fraction_scale == FractionScale::Equivalent {
        scale = Scale::new(tens::digit_count(&(&denominator - 1u8)).into())?.get();
    }
    let raised = tens::raise(&numerator, scale, interrupt)?;
    Ok((natural::div(raised, &denominator, interrupt)?, scale))
}

/// Most literals: a word's worth of ordinary digits, on which all rules agree.
fn read_short_decimal(text: &[u8]) -> Option<Decimal> {
    if text.len() > u64::MAX.ilog10() as usize || matches!(text, b"" | b".") {
        return None;
    }
    let (mut mantissa, mut places) = (0, None);
    for (position, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' => mantissa = 10 * mantissa + u64::from(byte - b'0'),
            b'.' if places.is_none() => places = Some(text.len() - position - 1),
            _ => return None,
        }
    }
    Decimal::from_small(false, mantissa.into(), Scale(places.unwrap_or(0) as u32))
}

fn face_value(digit: u8) -> u8 {
    match digit {
        b'0'..=b'9' => digit - b'0',
        _ => digit.to_ascii_uppercase() - b'A' + 10,
    }
}

pub(super) fn read_natural(
    digits: &[u8],
    base: Base,
    interrupt: &Interrupt,
) -> Result<UBig, Error> {
    let radix = Word::from(base.get());
    let read_group = |group: &[u8]| {
        let clamped = |&digit| Word::from(face_value(digit)).min(radix - 1);
        let append = |value, digit| value * radix + digit;
        group.iter().map(clamped).fold(0, append)
    };
    let grouping = Grouping::of(base);
    if digits.len() <= grouping.digits {
        return Ok(read_group(digits).into());
    }
    let groups = digits.rchunks(grouping.digits).rev().map(read_group);
    grouping.join(&groups.collect::<Vec<_>>(), interrupt)
}

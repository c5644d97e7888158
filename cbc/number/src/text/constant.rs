//! The constants of a program: plain digits, an exponent, `0x`, and negative digits.

use dashu_int::{IBig, Sign};

use super::read::{read_natural, to_decimal_places};
use super::{Base, LiteralRules};
use crate::decimal::check_digits;
use crate::{Context, Decimal, Error};

impl Decimal {
    /// Reads what [`parse`](Self::parse) does, and three more forms:
    ///
    /// - `0x1F` is hexadecimal, whatever `base` is.
    /// - `2.5e-3` has its point moved. The `e` is in lower case, and `base` must be ten, or else it
    ///   fails with [`Error::ExponentNeedsBaseTen`].
    /// - In `11'1'`, a digit that is followed by `'` is negative.
    pub fn parse_constant(
        text: &[u8],
        base: Base,
        rules: LiteralRules,
        context: &Context,
    ) -> Result<Self, Error> {
        if let Some(digits) = text.strip_prefix(b"0x") {
            if !digits.iter().all(u8::is_ascii_hexdigit) {
                return Err(Error::Malformed);
            }
            return Self::parse(digits, Base(16), rules, context);
        }
        match split_exponent(text) {
            None => read_signed(text, base, rules, context),
            Some(_) if base != Base::TEN => Err(Error::ExponentNeedsBaseTen),
            Some((digits, exponent)) => {
                read_signed(digits, base, rules, context)?.move_point(exponent, context)
            }
        }
    }
}

/// The text before an exponent, and its value, which stops growing far beyond any limit.
fn split_exponent(text: &[u8]) -> Option<(&[u8], i64)> {
    let mark = text.iter().rposition(|&byte| byte == b'e').filter(|&mark| mark > 0)?;
    let (sign, digits) = match &text[mark + 1..] {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let append = |value: i64, &digit: &u8| {
        let digit = char::from(digit).to_digit(10)?;
        Some(value.saturating_mul(10).saturating_add(digit.into()))
    };
    let size = digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())?;
    Some((&text[..mark], sign * size))
}

/// The positive digits less the negative ones. Only that difference is truncated.
fn read_signed(
    text: &[u8],
    base: Base,
    rules: LiteralRules,
    context: &Context,
) -> Result<Decimal, Error> {
    match text {
        [digit, b'\''] => return Ok(-&Decimal::parse(&[*digit], base, rules, context)?),
        _ if !text.contains(&b'\'') => return Decimal::parse(text, base, rules, context),
        _ => {}
    }
    let (mut positive, mut negative, mut point) = (Vec::new(), Vec::new(), None);
    let mut rest = text;
    while !rest.is_empty() {
        let (above, below);
        (above, below, rest) = match rest {
            [b'.', after @ ..] if point.is_none() => {
                (point, rest) = (Some(positive.len()), after);
                continue;
            }
            [digit, ..] if !digit.is_ascii_alphanumeric() => return Err(Error::Malformed),
            [digit, b'\'', after @ ..] => (b'0', *digit, after),
            _ => (rest[0], b'0', &rest[1..]),
        };
        positive.push(above);
        negative.push(below);
    }
    check_digits((positive.len() - 1) as f64 * libm::log2(base.get().into()))?;
    let interrupt = context.interrupt();
    let read = |digits| read_natural(digits, base, interrupt).map(IBig::from);
    let (sign, numerator) = (read(&positive)? - read(&negative)?).into_parts();
    let places = point.map_or(0, |point| positive.len() - point);
    let (mantissa, scale) = to_decimal_places(numerator, places, base, rules, interrupt)?;
    Ok(Decimal::from_parts(sign == Sign::Negative, mantissa, scale))
}

//! Logarithms to the bases two and ten, which are rational only at the powers of the base.

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;

use dashu_int::{IBig, UBig};

use super::fixed::Fixed;
use super::ziv::{Size, truncated, whole};
use super::{constants, elementary};
use crate::{Context, Decimal, Error, Interrupt, natural};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Radix {
    Two,
    Ten,
}

/// Next to a power, as `2^1000000 - 1` is, one comparison tells what a million bits of the
/// logarithm would.
pub(super) fn to(radix: Radix, x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if x.is_zero() || x.is_negative() {
        return Err(Error::NonPositiveLogarithm);
    }
    let estimate = if radix == Radix::Two { x.log2() } else { x.log2() / LOG2_10 };
    let nearest = estimate.round() as i64;
    let mut size = Size::Any;
    if (estimate - nearest as f64).abs() < 1e-6 {
        size = match (compare_with_power(x, radix, nearest, context.interrupt())?, nearest) {
            (Ordering::Equal, _) => return whole(nearest, context),
            (Ordering::Less, 1..) | (Ordering::Greater, ..0) => Size::Below(nearest.unsigned_abs()),
            _ => Size::Above(nearest.unsigned_abs()),
        };
    }
    truncated(size, context, |fixed| approximate(radix, x, fixed))
}

pub(super) fn approximate(radix: Radix, x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    // The error of the divisor is multiplied by the result, which is below `2^30`.
    let wide = fixed.with(fixed.bits + 32);
    let unit = if radix == Radix::Two { constants::ln_2(wide)? } else { constants::ln_10(wide)? };
    fixed.div(elementary::ln(x, wide)?, &unit)
}

fn compare_with_power(
    x: &Decimal,
    radix: Radix,
    exponent: i64,
    interrupt: &Interrupt,
) -> Result<Ordering, Error> {
    let x = x.parts();
    // The mantissa of the power, at the scale of `x`, is `2^twos 5^fives`.
    let twos = i64::from(x.scale) + exponent;
    let fives = if radix == Radix::Two { x.scale.into() } else { twos };
    let (Ok(twos), Ok(fives)) = (usize::try_from(twos), usize::try_from(fives)) else {
        // Only a tiny power of two has more places than `x`, so `x` goes to its scale instead.
        let power = natural::pow(&UBig::from(5u8), x.scale as usize, interrupt)?;
        return Ok((x.magnitude << twos.unsigned_abs() as usize).cmp(&power));
    };
    Ok(x.magnitude.cmp(&(natural::pow(&UBig::from(5u8), fives, interrupt)? << twos)))
}

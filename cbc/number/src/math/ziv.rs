//! From approximations to the digits that they make certain.

use std::f64::consts::LOG2_10;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::fixed::{Fixed, NOISE_BITS};
use crate::natural::tens;
use crate::{Context, Decimal, Error};

/// What is known of a magnitude. It settles a value like `cos(10^-1000000)` at once.
#[derive(Clone, Copy)]
pub(super) enum Size {
    Below(u64),
    /// Or equal.
    Above(u64),
    Any,
}

pub(super) fn whole(value: i64, context: &Context) -> Result<Decimal, Error> {
    Decimal::from(value).at_scale(context)
}

/// The digits of a value, from approximations that are within `2^NOISE_BITS` units of it.
pub(super) fn truncated(
    size: Size,
    context: &Context,
    approximate: impl Fn(Fixed<'_>) -> Result<IBig, Error>,
) -> Result<Decimal, Error> {
    refine(context, |fixed| certain(approximate(fixed)?, size, fixed, context))
}

/// Makes attempts, each more precise than the last, until one has a result.
pub(super) fn refine(
    context: &Context,
    mut attempt: impl FnMut(Fixed<'_>) -> Result<Option<Decimal>, Error>,
) -> Result<Decimal, Error> {
    /// About one result in `2^SPARE_BITS` needs a second attempt.
    const SPARE_BITS: usize = 16;
    let wanted = (f64::from(context.scale().get()) * LOG2_10) as usize;
    let mut bits = (wanted + NOISE_BITS + SPARE_BITS).max(64);
    loop {
        if let Some(result) = attempt(Fixed::new(bits, context.interrupt())?)? {
            return Ok(result);
        }
        bits += bits / 2;
    }
}

/// The digits, if all that is within the noise of `value` has the same.
pub(super) fn certain(
    value: IBig,
    size: Size,
    fixed: Fixed<'_>,
    context: &Context,
) -> Result<Option<Decimal>, Error> {
    let (scale, interrupt) = (context.scale().get(), context.interrupt());
    let negative = value < IBig::ZERO;
    let one = tens::power(scale, interrupt)?;
    let middle = tens::raise(&value.unsigned_abs(), scale, interrupt)?;
    let noise = &one << NOISE_BITS;
    let high = (&middle + &noise) >> fixed.bits;
    let low = if middle > noise { (middle - noise) >> fixed.bits } else { UBig::ZERO };
    let (low, high) = match size {
        Size::Below(bound) => (low, high.min(one * bound - 1u8)),
        Size::Above(bound) => (low.max(one * bound), high),
        Size::Any => (low, high),
    };
    Ok((low == high).then(|| Decimal::from_parts(negative, low, scale)))
}

//! What complex numbers and quaternions share: the modulus, and integer powers.

use std::convert::Infallible;
use std::f64::consts::LOG2_10;

use crate::decimal::check_digits;
use crate::{Context, Decimal, Error};

/// Numbers of two or four parts, where the modulus of a product is the product of the moduli.
pub(crate) trait Algebra: Clone + PartialEq + From<Decimal> {
    fn parts(&self) -> impl Iterator<Item = &Decimal>;

    fn try_map<E>(&self, f: impl Fn(&Decimal) -> Result<Decimal, E>) -> Result<Self, E>;

    /// With each product of two parts truncated.
    fn product(&self, other: &Self, context: &Context) -> Result<Self, Error>;

    /// The true value, truncated.
    fn inverse(&self, context: &Context) -> Result<Self, Error>;
}

/// The square of the modulus, exactly.
pub(crate) fn norm(value: &impl Algebra, context: &Context) -> Result<Decimal, Error> {
    let add_square =
        |sum: Decimal, part: &Decimal| sum.add(&part.mul_exactly(part, context)?, context);
    value.parts().try_fold(Decimal::ZERO, add_square)
}

pub(crate) fn abs(value: &impl Algebra, context: &Context) -> Result<Decimal, Error> {
    let kept = context.at(places(value).max(context.scale().get().into()))?;
    norm(value, context)?.sqrt(&kept)?.at_scale(&kept)
}

pub(crate) fn pow<T: Algebra>(base: &T, exponent: &Decimal, context: &Context) -> Result<T, Error> {
    match exponent.to_i64().ok_or(Error::ExponentTooLarge)? {
        0 => Ok(Decimal::ONE.into()),
        -1 => base.inverse(context),
        count @ 1.. => power(base, count.unsigned_abs(), None, context),
        count => inverse_power(base, count.unsigned_abs(), context),
    }
}

/// The power for a `count` of at least 1, or an earlier one on the way that has passed `2^enough`.
fn power<T: Algebra>(
    base: &T,
    count: u64,
    enough: Option<f64>,
    context: &Context,
) -> Result<T, Error> {
    let mut power = base.clone();
    for bit in (0..count.ilog2()).rev() {
        context.interrupt().check()?;
        // Only from this size on does truncation no longer affect how the powers grow.
        let size = Some(log2(&power)).filter(|&size| size >= 32.0).unwrap_or(0.0);
        match enough {
            Some(bits) if size > bits => break,
            Some(_) => {}
            // What the remaining steps will make of it: an excess is seen while it is cheap.
            None => check_digits(size * count as f64 / (count >> (bit + 1)) as f64)?,
        }
        power = power.product(&power, context)?;
        if count >> bit & 1 == 1 {
            power = base.product(&power, context)?;
        }
    }
    Ok(power)
}

/// One over a power. The exact power may be far too long, so it is made to more and more places
/// until those that are dropped cannot matter.
///
/// At `w` places, a power `p` is off by less than `24 count 10^-w max(1, |p|)`, and so its inverse
/// by less than `48 count 10^-w / min(1, |p|)^2`.
fn inverse_power<T: Algebra>(base: &T, count: u64, context: &Context) -> Result<T, Error> {
    if base.parts().all(Decimal::is_zero) {
        return Err(Error::DivisionByZero);
    }
    // The powers of `1.0` lie on a boundary between results, where only exact work settles them.
    let Ok(whole) = base.try_map(|part| Ok::<_, Infallible>(part.trunc()));
    let base = if whole == *base { &whole } else { base };
    check_digits(-(norm(base, context)?.log2() / 2.0 + 1e-6) * count as f64)?;

    let scale = u64::from(context.scale().get());
    let exact = count.saturating_mul(places(base));
    // One over anything larger truncates to zero.
    let enough = Some(scale as f64 * LOG2_10 + 2.0);
    let (mut guard, mut zeros) = (4, 0);
    loop {
        let places = exact.min(scale + guard + 2 * zeros + u64::from(count.ilog10()) + 3);
        let working = context.at(places).map_err(|_| Error::TooManyDigits)?;
        let power = power(base, count, enough, &working)?;
        if places == exact {
            return power.inverse(context);
        }
        let size = log2(&power);
        let found = if size.is_finite() { (1.0 - size / LOG2_10) as u64 } else { places };
        if found > zeros {
            zeros = found;
            continue;
        }
        // Each part of this is within two units of its last place.
        let near = power.inverse(&context.at(scale + guard)?)?;
        let error = Decimal::from_parts(false, 2u8.into(), (scale + guard) as u32);
        let low = near.try_map(|part| part.sub(&error, context)?.at_scale(context))?;
        let high = near.try_map(|part| part.add(&error, context)?.at_scale(context))?;
        if low == high {
            return Ok(low);
        }
        guard *= 2;
    }
}

/// The most decimal places that a part has.
fn places(value: &impl Algebra) -> u64 {
    value.parts().map(|part| part.scale().get().into()).fold(0, u64::max)
}

/// The binary logarithm of the largest part; minus infinity for zero.
fn log2(value: &impl Algebra) -> f64 {
    value.parts().map(Decimal::log2).fold(f64::NEG_INFINITY, f64::max)
}

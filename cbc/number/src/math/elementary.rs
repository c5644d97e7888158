//! The elementary functions at any precision: each brings its argument into the range of a curve.

use std::cmp::Ordering;
use std::f64::consts::LOG2_E;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::constants;
use super::curve::{Curve, Point};
use super::fixed::{Fixed, shifted};
use crate::{Decimal, Error, natural};

/// The cosine and sine of `x`.
pub(super) fn turn(x: &Decimal, fixed: Fixed<'_>) -> Result<Point, Error> {
    let Point { cos, sin } = turn_by_magnitude(x, fixed)?;
    Ok(Point { cos, sin: with_sign_of(x, sin) })
}

/// The cosine and sine of `|x|`.
pub(super) fn turn_by_magnitude(x: &Decimal, fixed: Fixed<'_>) -> Result<Point, Error> {
    // The error of a right angle is multiplied by the number of them.
    let wide = fixed.extended(x.log2().max(0.0))?;
    let angle = wide.magnitude(x, 0)?;
    if angle <= wide.one() {
        return Curve::Circle.point(&fixed.convert(angle, wide), fixed);
    }
    let right = constants::pi(wide)? >> 1;
    let half = &right >> 1;
    let (angle, right) = ((angle + &half).unsigned_abs(), right.unsigned_abs());
    let (quarters, rest) = natural::div_rem(angle, &right, fixed.interrupt)?;
    let rest = fixed.convert(rest - half, wide);
    Ok(Curve::Circle.point(&rest, fixed)?.turned(quarters % 4u8))
}

/// An error in the sine or the cosine is divided by the square of the cosine.
pub(super) fn tan(x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let mut extra = 16;
    loop {
        let wide = fixed.extended(extra as f64)?;
        let Point { cos, sin } = turn(x, wide)?;
        let needed = 2 * (wide.bits + 2).saturating_sub(cos.bit_len());
        if needed <= extra {
            return fixed.div(sin * cos.sign(), &cos.unsigned_abs().into());
        }
        extra = needed + 16;
    }
}

pub(super) fn atan(x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    Ok(with_sign_of(x, direction(fixed.one(), fixed.magnitude(x, 0)?, fixed)?))
}

/// For a point other than the origin.
pub(super) fn atan2(y: &Decimal, x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let exponent = 2 - x.log2().max(y.log2()) as isize;
    let angle = direction(fixed.magnitude(x, exponent)?, fixed.magnitude(y, exponent)?, fixed)?;
    Ok(with_sign_of(y, if x.is_negative() { constants::pi(fixed)? - angle } else { angle }))
}

/// For an `x` from -1 to 1.
pub(super) fn asin(x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    // Next to 1, the root keeps only half of the bits that are right.
    let wide = fixed.with(2 * fixed.bits);
    let sin = wide.magnitude(x, 0)?;
    let cos = fixed.root(wide.one() - wide.mul(&sin, &sin)?)?;
    Ok(with_sign_of(x, direction(cos, fixed.convert(sin, wide), fixed)?))
}

/// The angle of a point in the first quadrant that is not near the origin.
fn direction(x: IBig, y: IBig, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let exponent = (fixed.bits + 1) as isize - x.bit_len().max(y.bit_len()) as isize;
    let (x, y) = (shifted(x, exponent), shifted(y, exponent));
    match y.cmp(&x) {
        Ordering::Less => Curve::Circle.angle(&x, &y, fixed),
        Ordering::Equal => Ok(constants::pi(fixed)? >> 2),
        Ordering::Greater => Ok((constants::pi(fixed)? >> 1) - Curve::Circle.angle(&y, &x, fixed)?),
    }
}

/// `ln(m 2^k) = 2 atanh((m - 1) / (m + 1)) + k ln 2`, for a positive `x`.
pub(super) fn ln(x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let twos = x.log2().round() as isize;
    let (m, one) = (fixed.magnitude(x, -twos)?, fixed.one());
    let near_one = Curve::Hyperbola.angle(&(&m + &one), &(m - one), fixed)? << 1;
    if twos == 0 {
        return Ok(near_one);
    }
    let wide = fixed.with(fixed.bits + 32);
    Ok(near_one + fixed.convert(constants::ln_2(wide)? * twos, wide))
}

/// The hyperbolic cosine and sine.
pub(super) fn hyperbolic(x: &Decimal, fixed: Fixed<'_>) -> Result<Point, Error> {
    let large = exp(&x.abs(), fixed)?;
    let small = fixed.div(fixed.one(), &large)?;
    Ok(Point { cos: (&large + &small) >> 1, sin: with_sign_of(x, (large - small) >> 1) })
}

/// By way of `exp(-2 |x|)`, which is short however large `x` is.
pub(super) fn tanh(x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let small = exp_of(true, x.log2() + 1.0, fixed, |work, twos| work.magnitude(x, twos + 1))?;
    Ok(with_sign_of(x, fixed.div(fixed.one() - &small, &(fixed.one() + small))?))
}

pub(super) fn exp(x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    exp_of(x.is_negative(), x.log2(), fixed, |work, twos| work.magnitude(x, twos))
}

/// `exp(x) = exp(x / 2^h)^(2^h)`, with the point left floating while it is squared.
///
/// `log2` is that of `|x|`, to within `1e-6`, and `magnitude` gives `|x|` times a power of two.
pub(super) fn exp_of(
    negative: bool,
    log2: f64,
    fixed: Fixed<'_>,
    magnitude: impl FnOnce(Fixed<'_>, isize) -> Result<IBig, Error>,
) -> Result<IBig, Error> {
    // In bits, and never too low.
    let growth =
        if negative { -libm::exp2(log2 - 1e-6) * LOG2_E } else { libm::exp2(log2 + 1e-6) * LOG2_E };
    if growth < -(fixed.bits as f64) {
        return Ok(IBig::ZERO);
    }
    let halvings = log2.ceil().max(0.0);
    let work = fixed.extended(growth + halvings + 16.0)?;
    let angle = magnitude(work, -halvings as isize)? * Sign::from(negative);
    let Point { cos, sin } = Curve::Hyperbola.point(&angle, work)?;
    let (mut power, mut exponent) = (cos + sin, -(work.bits as isize));
    for _ in 0..halvings as usize {
        let square = work.times(&power, &power)?;
        let excess = square.bit_len().saturating_sub(work.bits);
        (power, exponent) = (square >> excess, 2 * exponent + excess as isize);
    }
    Ok(shifted(power, exponent + fixed.bits as isize))
}

fn with_sign_of(x: &Decimal, magnitude: IBig) -> IBig {
    if x.is_negative() { -magnitude } else { magnitude }
}

//! The elementary functions at any precision: each brings its argument into the range of a curve.

use std::cmp::Ordering;
use std::f64::consts::LOG2_E;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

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

pub(super) fn atan(x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let (one, slope) = (fixed.one(), fixed.magnitude(x, 0)?);
    let angle = match slope.cmp(&one) {
        Ordering::Less => Curve::Circle.angle(&one, &slope, fixed)?,
        Ordering::Equal => constants::pi(fixed)? >> 2,
        Ordering::Greater => {
            let excess = slope.bit_len() - one.bit_len();
            let rest = Curve::Circle.angle(&(slope >> excess), &(one >> excess), fixed)?;
            (constants::pi(fixed)? >> 1) - rest
        }
    };
    Ok(with_sign_of(x, angle))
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

/// `exp(x) = exp(x / 2^h)^(2^h)`, with the point left floating while it is squared.
pub(super) fn exp(x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let log2 = x.log2();
    let growth = libm::exp2(log2) * if x.is_negative() { -LOG2_E } else { LOG2_E };
    if growth < -(fixed.bits as f64) {
        return Ok(IBig::ZERO);
    }
    let halvings = log2.ceil().max(0.0);
    // The last part covers the error of `growth` itself.
    let work = fixed.extended(growth + halvings + 16.0)?;
    let angle = with_sign_of(x, work.magnitude(x, -halvings as isize)?);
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

//! The functions in two machine words, which settle results of up to about 33 digits.
//!
//! Each gives `None` if the argument or the result is too long, or the digits are in doubt. Values
//! are in binary fixed point with 127 bits after the point, unless they say otherwise.

use std::f64::consts::{FRAC_2_PI, LOG2_E, SQRT_2};

use crate::decimal::wide::{U256, power_of_ten};
use crate::{Decimal, Scale};

const POINT: u32 = 127;
const ONE: u128 = 1 << POINT;
const HALF_PI: u128 = 0xc90f_daa2_2168_c234_c4c6_628b_80dc_1cd1;
const LN_2: u128 = 0x58b9_0bfb_e8e7_bcd5_e4f1_d9cc_01f9_7b58;

/// The most units that a series and the steps around it are off by.
const SLACK: u128 = 16;

/// `1 / (first + step k)!` by `k`.
const fn inverse_factorials<const N: usize>(first: u128, step: u128) -> [u128; N] {
    let (mut table, mut inverse, mut index, mut reached) = ([0; N], ONE, 0, 0);
    while index < N {
        while reached < first + step * index as u128 {
            reached += 1;
            inverse /= reached;
        }
        table[index] = inverse;
        index += 1;
    }
    table
}

// Each series has the terms that its widest argument needs: `ln(2) / 2`, `pi / 4`, `sqrt(2) - 1`
// and the square of that.
const EXP: [u128; 26] = inverse_factorials(0, 1);
const COS: [u128; 16] = inverse_factorials(0, 2);
const SIN: [u128; 16] = inverse_factorials(1, 2);
const ATAN: [u128; 48] = {
    let (mut table, mut k) = ([0; 48], 0);
    while k < table.len() {
        table[k] = ONE / (2 * k as u128 + 1);
        k += 1;
    }
    table
};
const ATANH_TERMS: usize = 24;

pub(super) fn sin(x: &Decimal, scale: Scale) -> Option<Decimal> {
    sine_after(x, if x.is_negative() { 2 } else { 0 }, scale)
}

pub(super) fn cos(x: &Decimal, scale: Scale) -> Option<Decimal> {
    sine_after(x, 1, scale)
}

/// The sine of `|x|` plus some quarter turns.
fn sine_after(x: &Decimal, quarters: u32, scale: Scale) -> Option<Decimal> {
    let Reduced { steps, negative, rest } = Reduced::new(x, HALF_PI, FRAC_2_PI)?;
    let (quarters, square) = (quarters + steps, times(rest, rest));
    let (negative, magnitude) = match quarters % 2 {
        0 => (negative, times(alternating(&SIN, square), rest)),
        _ => (false, alternating(&COS, square)),
    };
    let negative = negative != (quarters % 4 >= 2);
    settle(negative, magnitude, POINT, SLACK + u128::from(steps), scale)
}

pub(super) fn exp(x: &Decimal, scale: Scale) -> Option<Decimal> {
    let Reduced { steps, negative, rest } = Reduced::new(x, LN_2, LOG2_E)?;
    let point = if x.is_negative() { POINT + steps } else { POINT.checked_sub(steps)? };
    let magnitude =
        if negative == x.is_negative() { positive(&EXP, rest) } else { alternating(&EXP, rest) };
    settle(false, magnitude, point, SLACK + u128::from(steps), scale)
}

pub(super) fn atan(x: &Decimal, scale: Scale) -> Option<Decimal> {
    let (above, below) = fraction(x)?;
    let (small, large) = (above.min(below), above.max(below));
    let series = |z| times(alternating(&ATAN, times(z, z)), z);
    let angle = if (small as f64) < large as f64 * (SQRT_2 - 1.0) {
        series(quotient(small, large)?)
    } else {
        HALF_PI / 2 - series(quotient(large - small, large + small)?)
    };
    let angle = if above > below { HALF_PI - angle } else { angle };
    settle(x.is_negative(), angle, POINT, SLACK, scale)
}

/// `ln(2^k a / b) = k ln 2 + 2 atanh((a - b) / (a + b))`, for a positive `x`.
pub(super) fn ln(x: &Decimal, scale: Scale) -> Option<Decimal> {
    /// Room for a logarithm of up to 128, and a sign.
    const WHOLE_BITS: u32 = 7;
    let (above, below) = fraction(x)?;
    let twos = libm::log2(above as f64 / below as f64).round() as i32;
    let (a, b) = (above << (-twos).max(0), below << twos.max(0));
    let z = quotient(a.abs_diff(b), a + b)?;
    let half = times(positive(&ATAN[..ATANH_TERMS], times(z, z)), z);
    let near_one = (half >> (WHOLE_BITS - 1)) as i128;
    let log = i128::from(twos) * (LN_2 >> WHOLE_BITS) as i128;
    let log = if a < b { log - near_one } else { log + near_one };
    let slack = SLACK + u128::from(twos.unsigned_abs());
    settle(log < 0, log.unsigned_abs(), POINT - WHOLE_BITS, slack, scale)
}

/// `J_n(|x|)`, negated if asked, by Horner's rule on its power series.
///
/// No partial result exceeds one, but the terms, which weigh their errors, add up to `exp(x)`.
pub(super) fn bessel(order: u8, x: &Decimal, negate: bool, scale: Scale) -> Option<Decimal> {
    /// Leaves room for `x^2 / 4`, and a sign.
    const POINT: u32 = 118;
    const LIMIT: f64 = 32.0;
    let (above, below) = fraction(x)?;
    let size = Some(above as f64 / below as f64).filter(|&size| size < LIMIT)?;
    let (half, _) = U256::product(above, 1 << (POINT - 1)).div_rem(below)?;
    let square = U256::product(half, half).drop_bits(POINT)?;
    let scaled = |value: i128, above: u128, below: u32| {
        let product = U256::product(value.unsigned_abs(), above).drop_bits(POINT)?;
        Some((product / u128::from(below)) as i128 * value.signum())
    };
    let divisor = |k: u32| k * (k + u32::from(order));
    let mut term = (1u128 << POINT) as f64;
    let terms = (1..).find(|&k| {
        term *= size * size / f64::from(4 * divisor(k));
        term < 1.0
    })?;
    let step = |sum, k| Some((1 << POINT) - scaled(sum, square, divisor(k))?);
    let sum = (1..=terms).try_rfold(0, step)?;
    let value = (1..=order.into()).try_rfold(sum, |value, k| scaled(value, half, k))?;
    let slack = (libm::exp(size) * (size + SLACK as f64)) as u128;
    settle((value < 0) != negate, value.unsigned_abs(), POINT, slack, scale)
}

/// `|x|` as a number of steps and a signed rest, which is off by up to a unit for each two steps.
struct Reduced {
    steps: u32,
    negative: bool,
    /// With 128 bits after the point.
    rest: u128,
}

impl Reduced {
    fn new(x: &Decimal, step: u128, inverse: f64) -> Option<Self> {
        let (above, below) = fraction(x)?;
        let steps = (above as f64 / below as f64 * inverse + 0.5) as u64;
        let steps = u32::try_from(steps).ok().filter(|&steps| steps < 1 << 30)?;
        // The rest is below one, so it is enough to work modulo two.
        let whole = above / below;
        let x = whole << POINT | quotient(above - whole * below, below)? >> 1;
        let rest = x.wrapping_sub(step.wrapping_mul(steps.into())) as i128;
        Some(Self { steps, negative: rest < 0, rest: rest.unsigned_abs() << 1 })
    }
}

/// `|x|` as a fraction of two numbers below `2^124`.
fn fraction(x: &Decimal) -> Option<(u128, u128)> {
    let below = power_of_ten(x.scale().get()).filter(|below| below >> 124 == 0)?;
    Some((x.small_magnitude()?, below))
}

/// A quotient below one, with 128 bits after the point.
fn quotient(above: u128, below: u128) -> Option<u128> {
    Some(U256::from_high(above).div_rem(below)?.0)
}

/// The product with a `z` that has 128 bits after the point.
#[inline(always)]
fn times(value: u128, z: u128) -> u128 {
    value.carrying_mul(z, 0).1
}

fn positive(coefficients: &[u128], z: u128) -> u128 {
    coefficients.iter().rfold(0, |sum, coefficient| coefficient + times(sum, z))
}

fn alternating(coefficients: &[u128], z: u128) -> u128 {
    coefficients.iter().rfold(0, |sum, coefficient| coefficient - times(sum, z))
}

/// The digits of `magnitude / 2^point`, if an error of `slack` units would not change them.
fn settle(
    negative: bool,
    magnitude: u128,
    point: u32,
    slack: u128,
    scale: Scale,
) -> Option<Decimal> {
    let unit = power_of_ten(scale.get())?;
    let digits = |bound| U256::product(bound, unit).drop_bits(point);
    let (low, high) = (digits(magnitude.saturating_sub(slack))?, digits(magnitude + slack)?);
    if low == high { Decimal::from_small(negative, low, scale) } else { None }
}

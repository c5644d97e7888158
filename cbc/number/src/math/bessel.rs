//! Bessel functions of the first kind: `J_n(|x|)` for `n >= 0` and `x != 0`.

use std::f64::consts::LOG2_E;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::curve::Point;
use super::fixed::Fixed;
use super::{MAX_BESSEL_ORDER, constants, elementary, series, splitting};
use crate::{Decimal, Error, natural};

/// Extra bits for the errors of up to `2^30` terms.
const GUARD: f64 = 32.0;

/// More than the error of a difference between two logarithms.
const LOG_ERROR: f64 = 1e-6;

pub(super) fn first_kind(order: &UBig, x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let (order_log2, x_log2, bits) = (natural::log2(order), x.log2(), fixed.bits as f64);
    let decay = |error: f64| kapteyn_decay(order_log2, x_log2 + error);
    // The first test is Landau's bound, `|J_n(x)| < x^(-1/3)`.
    if x_log2 / 3.0 > bits || decay(LOG_ERROR) > bits {
        return Ok(IBig::ZERO);
    }
    let is_far = |extra: f64| libm::exp2(x_log2) > 2.0 * (bits + extra);

    // Hankel's terms grow by at most `exp(n^2 / 2x)`, and what is left out is at most
    // `2 exp(n^2 / x)` times the first of it (DLMF 10.17.14).
    let growth = libm::exp2(2.0 * order_log2 - x_log2) * LOG2_E;
    let extra = 1.5 * growth + GUARD;
    if growth < bits && is_far(extra) {
        let work = fixed.extended(extra)?;
        return Ok(fixed.convert(Hankel::new(x, work)?.at_order(order)?, work));
    }

    let order = u32::try_from(order).ok().filter(|&order| order <= MAX_BESSEL_ORDER);
    let order = order.ok_or(Error::OrderTooLarge)?;
    // An error in the recurrence grows as the function of the second kind does: by as much as
    // this one decays, and by a few powers of `x`.
    let extra = decay(-LOG_ERROR) + 3.0 * x_log2.max(order_log2) + GUARD;
    if order > 0 && x_log2 > 0.0 && is_far(extra) {
        let work = fixed.extended(extra)?;
        return Ok(fixed.convert(by_recurrence(order, x, work)?, work));
    }

    // Terms as large as `exp(x)` cancel.
    let work = fixed.extended(libm::exp2(x_log2) * LOG2_E + GUARD)?;
    Ok(fixed.convert(by_power_series(order.into(), x, work)?, work))
}

/// How many bits below one `|J_n(x)|` is at least, by Kapteyn's inequality (DLMF 10.14.5).
fn kapteyn_decay(order_log2: f64, x_log2: f64) -> f64 {
    let ratio_log2 = x_log2 - order_log2;
    if ratio_log2 >= 0.0 {
        return 0.0;
    }
    let root = (1.0 - libm::exp2(2.0 * ratio_log2)).sqrt();
    libm::exp2(order_log2) * ((libm::log1p(root) - root) * LOG2_E - ratio_log2)
}

/// `(x/2)^n / n!` times the sum of `(-x^2/4)^k / (k! (n+1)...(n+k))`.
fn by_power_series(order: u64, x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let half = fixed.magnitude(x, -1)?;
    let sum = series::sum(-fixed.mul(&half, &half)?, |k| k * (k + order), fixed)?;
    let Some(squarings) = order.checked_ilog2() else {
        return Ok(sum);
    };
    let mut power = half.clone();
    for bit in (0..squarings).rev() {
        power = fixed.mul(&power, &power)?;
        if order >> bit & 1 == 1 {
            power = fixed.mul(&power, &half)?;
        }
    }
    fixed.ratio(fixed.mul(&power, &sum)?, &splitting::product(1..order + 1, fixed)?, 0)
}

/// `J_(k+1) = (2k / x) J_k - J_(k-1)`, from the first two.
fn by_recurrence(order: u32, x: &Decimal, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let hankel = Hankel::new(x, fixed)?;
    let (mut previous, mut current) = (hankel.at_order(&UBig::ZERO)?, hankel.at_order(&UBig::ONE)?);
    for k in 1..order {
        let next = hankel.over_x(&current * (2 * k))? - previous;
        (previous, current) = (current, next);
    }
    Ok(current)
}

/// Hankel's expansion (DLMF 10.17.3). It diverges in the end, but its terms first fall below a
/// unit if `x` is twice the number of bits.
struct Hankel<'a> {
    fixed: Fixed<'a>,
    /// `x` is `odd / 2^point`, which for an integer is short.
    odd: IBig,
    point: isize,
    /// The point at the angle `x - pi/4`, times `sqrt(2 / (pi x))`.
    wave: Point,
}

impl<'a> Hankel<'a> {
    fn new(x: &Decimal, fixed: Fixed<'a>) -> Result<Self, Error> {
        let Point { cos, sin } = elementary::turn_by_magnitude(x, fixed)?;
        let x = fixed.magnitude(x, 0)?;
        let root = fixed.root(fixed.times(&constants::pi(fixed)?, &x)?)?;
        let wave = Point { cos: fixed.div(&cos + &sin, &root)?, sin: fixed.div(sin - cos, &root)? };
        let zeros = x.trailing_zeros().unwrap_or(0);
        Ok(Self { fixed, odd: x >> zeros, point: fixed.bits as isize - zeros as isize, wave })
    }

    fn over_x(&self, value: IBig) -> Result<IBig, Error> {
        self.fixed.ratio(value, &self.odd, self.point)
    }

    fn at_order(&self, order: &UBig) -> Result<IBig, Error> {
        let fixed = self.fixed;
        let mu = IBig::from(order.sqr() << 2);
        // The series with term `k` multiplied by `i^k`.
        let (mut real, mut imaginary) = (IBig::ZERO, IBig::ZERO);
        let (mut term, mut k) = (fixed.one(), 0u64);
        while term.bit_len() > 1 {
            match k % 4 {
                0 => real += &term,
                1 => imaginary += &term,
                2 => real -= &term,
                _ => imaginary -= &term,
            }
            k += 1;
            term = self.over_x(fixed.times(&term, &(&mu - (2 * k - 1).pow(2)))?)? / (8 * k);
        }
        let sum = Point { cos: real, sin: imaginary }.turned(4 - order % 4u8);
        Ok(fixed.mul(&sum.cos, &self.wave.cos)? - fixed.mul(&sum.sin, &self.wave.sin)?)
    }
}

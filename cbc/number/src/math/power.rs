//! Powers with any exponent.
//!
//! With `y = p / q` in lowest terms, `x^y` is rational only if `x` has a rational root of degree
//! `q`, and then it is an integer power of that root. Every other value is `exp(y ln x)`, which
//! approximations settle.

use std::f64::consts::{LN_2, LOG2_E};

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::elementary;
use super::fixed::{Fixed, shifted};
use super::ziv::{Size, certain, refine, truncated, whole};
use crate::natural::{self, tens};
use crate::{Context, Decimal, Error};

pub(super) fn pow(x: &Decimal, y: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let count = y.at_scale(&context.at(0)?)?;
    if count == *y {
        return integer_power(x, &count, context);
    }
    if x.is_negative() {
        return Err(Error::NegativeBase);
    }
    if x.is_zero() || *x == Decimal::ONE {
        return integer_power(x, &if y.is_negative() { -1 } else { 1 }.into(), context);
    }
    let power = Power::new(x, y, context)?;
    let mut root = Root::for_power(x, y, context)?;
    if root.as_ref().is_some_and(|root| root.degree == 2 && root.count == Decimal::ONE) {
        return x.sqrt(context)?.at_scale(context);
    }
    refine(context, |fixed| {
        // The root is looked for once it is no longer than the approximation would be.
        let bits = fixed.bits as f64 + power.growth();
        if let Some(root) = root.take_if(|root| root.bits <= bits)
            && let Some(base) = root.of(x, fixed)?
        {
            return integer_power(&base, &root.count, context).map(Some);
        }
        certain(power.near(fixed)?, power.size(), fixed, context)
    })
}

fn integer_power(x: &Decimal, count: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if count.as_i64().is_some() {
        return x.pow(count, context)?.at_scale(context);
    }
    // With such an exponent, only the powers of 0 and 1 have few enough digits to be exact.
    let size = match x.abs() {
        base if base.is_zero() && count.is_negative() => return Err(Error::DivisionByZero),
        base if base.is_zero() => whole(0, context)?,
        base if base == Decimal::ONE => whole(1, context)?,
        base => {
            let power = Power::new(&base, count, context)?;
            truncated(power.size(), context, |fixed| power.near(fixed))?
        }
    };
    Ok(if x.is_negative() && count.parts().magnitude.bit(0) { -&size } else { size })
}

/// `exp(y ln x)`, for a positive `x`.
pub(super) struct Power<'a> {
    x: &'a Decimal,
    y: &'a Decimal,
    /// The sign of `y ln x`, and the binary logarithm of its magnitude.
    negative: bool,
    log2: f64,
}

impl<'a> Power<'a> {
    pub(super) fn new(x: &'a Decimal, y: &'a Decimal, context: &Context) -> Result<Self, Error> {
        let (below_one, log2) = if x.log2().abs() > 0.5 {
            (x.log2() < 0.0, libm::log2(x.log2().abs() * LN_2))
        } else {
            // Next to 1 the logarithm is nearly the distance, which may be too small for an `f64`.
            let distance = x.sub(&Decimal::ONE, context)?;
            let sign = if distance.is_negative() { -1.0 } else { 1.0 };
            let near = sign * libm::exp2(distance.log2().max(-100.0));
            (distance.is_negative(), distance.log2() + libm::log2(libm::log1p(near) / near))
        };
        Ok(Self { x, y, negative: below_one != y.is_negative(), log2: log2 + y.log2() })
    }

    /// About how many bits come before the point.
    fn growth(&self) -> f64 {
        if self.negative { 0.0 } else { libm::exp2(self.log2) * LOG2_E }
    }

    fn size(&self) -> Size {
        if self.negative { Size::Below(1) } else { Size::Above(1) }
    }

    pub(super) fn near(&self, fixed: Fixed<'_>) -> Result<IBig, Error> {
        elementary::exp_of(self.negative, self.log2, fixed, |work, twos| {
            // Each factor multiplies the error of the other, and a logarithm is below `2^28`.
            let wide = work.extended(self.y.log2().max(0.0) + 32.0)?;
            let product = wide.mul(&elementary::ln(self.x, wide)?, &wide.magnitude(self.y, 0)?)?;
            Ok(shifted(work.convert(product.unsigned_abs().into(), wide), twos))
        })
    }
}

/// An exponent `count / degree` in lowest terms, and the length that such a root would have.
struct Root {
    count: Decimal,
    degree: u32,
    bits: f64,
}

impl Root {
    /// `None` if `x`, which is neither 0 nor 1, is too short to have a root of that degree.
    fn for_power(x: &Decimal, y: &Decimal, context: &Context) -> Result<Option<Self>, Error> {
        /// An exponent that needs more places has a denominator above any length in bits.
        const PLACES: u32 = 30;
        let short = y.at_scale(&context.at(y.scale().get().min(PLACES).into())?)?;
        if short != *y {
            return Ok(None);
        }
        let (exponent, x) = (short.parts(), x.parts());
        let unit = 10u128.pow(exponent.scale);
        let degree = unit / unit.gcd(exponent.magnitude % unit);
        let most = x.magnitude.bit_len().max(x.scale as usize);
        let Some(degree) = u32::try_from(degree).ok().filter(|&degree| degree as usize <= most)
        else {
            return Ok(None);
        };
        let count = short.mul(&i64::from(degree).into(), context)?.trunc();
        Ok(Some(Self { count, degree, bits: x.magnitude.bit_len() as f64 / f64::from(degree) }))
    }

    /// The root, if it is rational. One with `t` places has a power with `degree * t`.
    fn of(&self, x: &Decimal, fixed: Fixed<'_>) -> Result<Option<Decimal>, Error> {
        let (x, interrupt) = (x.parts(), fixed.interrupt);
        let spare = tens::power(x.scale % self.degree, interrupt)?;
        let (power, rest) = natural::div_rem(x.magnitude, &spare, interrupt)?;
        if !rest.is_zero() {
            return Ok(None);
        }
        let root = self.nearest(&power, fixed.with(64))?;
        let exact = natural::pow(&root, self.degree as usize, interrupt)? == power;
        Ok(exact.then(|| Decimal::from_parts(false, root, x.scale / self.degree)))
    }

    /// An integer that is the root of `power` if any is.
    fn nearest(&self, power: &UBig, fixed: Fixed<'_>) -> Result<UBig, Error> {
        let log2 = natural::log2(power) / f64::from(self.degree);
        if log2 < 40.0 {
            return Ok((libm::exp2(log2).round() as u64).into());
        }
        if self.degree.is_power_of_two() {
            let halve = |value, _| natural::sqrt(value, fixed.interrupt);
            return (0..self.degree.ilog2()).try_fold(power.clone(), halve);
        }
        let power = Decimal::from_parts(false, power.clone(), 0);
        let root = elementary::exp_of(false, libm::log2(log2 * LN_2), fixed, |work, twos| {
            Ok(shifted(elementary::ln(&power, work)? / self.degree, twos))
        })?;
        Ok((root + (fixed.one() >> 1)).unsigned_abs() >> fixed.bits)
    }
}

//! Complex numbers: pairs of decimals, each with a scale of its own.

use std::f64::consts::LOG2_10;
use std::ops::Neg;

use crate::decimal::check_digits;
use crate::{Context, Decimal, Error};

/// A complex number. Each operation is a fixed formula in [`Decimal`] arithmetic, and takes its
/// scales and its errors from there.
///
/// ```
/// use c_bc_number::{Complex, Context};
///
/// let z = Complex::new(3.into(), 4.into());
/// assert_eq!(z.mul(&z, &Context::default())?, Complex::new((-7).into(), 24.into()));
/// # Ok::<(), c_bc_number::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Complex {
    re: Decimal,
    im: Decimal,
}

impl Complex {
    /// Zero, with no decimal places.
    pub const ZERO: Self = Self::new(Decimal::ZERO, Decimal::ZERO);
    /// One, with no decimal places.
    pub const ONE: Self = Self::new(Decimal::ONE, Decimal::ZERO);

    /// `re + i im`.
    #[inline]
    pub const fn new(re: Decimal, im: Decimal) -> Self {
        Self { re, im }
    }

    /// The real part.
    #[inline]
    pub fn re(&self) -> &Decimal {
        &self.re
    }

    /// The imaginary part.
    #[inline]
    pub fn im(&self) -> &Decimal {
        &self.im
    }

    /// Whether both parts are zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The exact sum.
    #[inline]
    pub fn add(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        Ok(Self::new(self.re.add(&other.re, context)?, self.im.add(&other.im, context)?))
    }

    /// The exact difference.
    #[inline]
    pub fn sub(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        Ok(Self::new(self.re.sub(&other.re, context)?, self.im.sub(&other.im, context)?))
    }

    /// `(a + ib)(c + id) = (ac - bd) + i(ad + bc)`, with each of the four products truncated.
    pub fn mul(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let (Self { re: a, im: b }, Self { re: c, im: d }) = (self, other);
        let re = a.mul(c, context)?.sub(&b.mul(d, context)?, context)?;
        let im = a.mul(d, context)?.add(&b.mul(c, context)?, context)?;
        Ok(Self::new(re, im))
    }

    /// `(a + ib) / (c + id) = ((ac + bd) + i(bc - ad)) / (cc + dd)`, with each product truncated.
    ///
    /// Fails with [`Error::DivisionByZero`] if `cc + dd` comes to zero, as it may for a divisor
    /// that is small for its scale.
    pub fn div(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let (Self { re: a, im: b }, Self { re: c, im: d }) = (self, other);
        let norm = c.mul(c, context)?.add(&d.mul(d, context)?, context)?;
        let re = a.mul(c, context)?.add(&b.mul(d, context)?, context)?;
        let im = b.mul(c, context)?.sub(&a.mul(d, context)?, context)?;
        Ok(Self::new(re.div(&norm, context)?, im.div(&norm, context)?))
    }

    /// The power for the integer part of `exponent`, by `z^2n = z^n z^n` and
    /// `z^(2n+1) = z z^2n`. A negative power is one over the positive one, and `0^0` is 1.
    ///
    /// Fails with [`Error::ExponentTooLarge`], or as [`div`](Self::div) does.
    pub fn pow(&self, exponent: &Decimal, context: &Context) -> Result<Self, Error> {
        let exponent = exponent.to_i64().ok_or(Error::ExponentTooLarge)?;
        let count = exponent.unsigned_abs();
        let Some(squarings) = count.checked_ilog2() else {
            return Ok(Self::ONE);
        };
        let places = context.scale().get();
        let mut power = self.clone();
        for bit in (0..squarings).rev() {
            context.interrupt().check()?;
            // What the remaining steps will make of it: an excess is seen while it is still cheap.
            let final_bits = power.large_log2() * count as f64 / (count >> (bit + 1)) as f64;
            if exponent < 0 && final_bits > 2.0 * (f64::from(places) * LOG2_10 + 1.0) {
                return Self::ZERO.div(&Self::ONE, context);
            }
            check_digits(final_bits)?;
            power = power.mul(&power, context)?;
            if count >> bit & 1 == 1 {
                power = self.mul(&power, context)?;
            }
        }
        if exponent < 0 { Self::ONE.div(&power, context) } else { Ok(power) }
    }

    /// The binary logarithm of the larger part, once it is so large that truncation no longer
    /// affects how its powers grow, and until then zero.
    fn large_log2(&self) -> f64 {
        let log2 = self.re.log2().max(self.im.log2());
        if log2 < 32.0 { 0.0 } else { log2 }
    }
}

impl From<Decimal> for Complex {
    #[inline]
    fn from(re: Decimal) -> Self {
        Self::new(re, Decimal::ZERO)
    }
}

impl Neg for &Complex {
    type Output = Complex;

    #[inline]
    fn neg(self) -> Complex {
        Complex::new(-&self.re, -&self.im)
    }
}

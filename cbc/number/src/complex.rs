//! Complex numbers: pairs of decimals, each with a scale of its own.

use std::f64::consts::LOG2_10;
use std::ops::Neg;

use crate::decimal::check_digits;
use crate::{Context, Decimal, Error};

/// A complex number. Its operations are formulas in [`Decimal`] arithmetic, and take their scales
/// and their errors from there.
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

    /// `(a + ib) / (c + id) = ((ac + bd) + i(bc - ad)) / (cc + dd)`. The products are exact, so each
    /// part is the true value, truncated.
    ///
    /// Fails with [`Error::DivisionByZero`], or [`Error::ScaleTooLarge`] if a product is too long.
    pub fn div(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let (Self { re: a, im: b }, Self { re: c, im: d }) = (self, other);
        if d.is_zero() {
            return Ok(Self::new(a.div(c, context)?, b.div(c, context)?));
        }
        let mul = |x: &Decimal, y| x.mul_exactly(y, context);
        let norm = other.norm(context)?;
        let re = mul(a, c)?.add(&mul(b, d)?, context)?;
        let im = mul(b, c)?.sub(&mul(a, d)?, context)?;
        Ok(Self::new(re.div(&norm, context)?, im.div(&norm, context)?))
    }

    /// The power for the integer part of `exponent`. A positive one is made by `z^2n = z^n z^n` and
    /// `z^(2n+1) = z z^2n`. A negative one is a quotient, and so the true value, truncated. `0^0`
    /// is 1.
    ///
    /// Fails with [`Error::ExponentTooLarge`], or as [`div`](Self::div) does.
    pub fn pow(&self, exponent: &Decimal, context: &Context) -> Result<Self, Error> {
        match exponent.to_i64().ok_or(Error::ExponentTooLarge)? {
            0 => Ok(Self::ONE),
            -1 => Self::ONE.div(self, context),
            count @ 1.. => self.power(count.unsigned_abs(), None, context),
            count => self.inverse_power(count.unsigned_abs(), context),
        }
    }

    /// The square of the modulus, exactly.
    fn norm(&self, context: &Context) -> Result<Decimal, Error> {
        let Self { re, im } = self;
        re.mul_exactly(re, context)?.add(&im.mul_exactly(im, context)?, context)
    }

    /// The power for a `count` of at least 1, or an earlier one on the way that has passed
    /// `2^enough`.
    fn power(&self, count: u64, enough: Option<f64>, context: &Context) -> Result<Self, Error> {
        let mut power = self.clone();
        for bit in (0..count.ilog2()).rev() {
            context.interrupt().check()?;
            match enough {
                Some(bits) if power.large_log2() > bits => break,
                Some(_) => {}
                // What the remaining steps will make of it: an excess is seen while it is cheap.
                None => {
                    check_digits(power.large_log2() * count as f64 / (count >> (bit + 1)) as f64)?
                }
            }
            power = power.mul(&power, context)?;
            if count >> bit & 1 == 1 {
                power = self.mul(&power, context)?;
            }
        }
        Ok(power)
    }

    /// One over a power. The exact power may be far too long, so it is made to more and more places
    /// until those that are dropped cannot matter.
    ///
    /// At `w` places, a power `p` is off by less than `8 count 10^-w max(1, |p|)`, and so its
    /// inverse by less than `16 count 10^-w / min(1, |p|)^2`.
    fn inverse_power(&self, count: u64, context: &Context) -> Result<Self, Error> {
        if self.is_zero() {
            return Err(Error::DivisionByZero);
        }
        // The powers of `1.0` lie on a boundary between results, where only exact work settles them.
        let whole = Self::new(self.re.trunc(), self.im.trunc());
        let base = if whole == *self { &whole } else { self };
        check_digits(-(base.norm(context)?.log2() / 2.0 + 1e-6) * count as f64)?;

        let scale = u64::from(context.scale().get());
        let exact = count.saturating_mul(base.re.scale().max(base.im.scale()).get().into());
        // One over anything larger truncates to zero.
        let enough = Some(scale as f64 * LOG2_10 + 2.0);
        let (mut guard, mut zeros) = (4, 0);
        loop {
            let places = exact.min(scale + guard + 2 * zeros + u64::from(count.ilog10()) + 3);
            let working = context.at(places).map_err(|_| Error::TooManyDigits)?;
            let power = base.power(count, enough, &working)?;
            if places == exact {
                return Self::ONE.div(&power, context);
            }
            let log2 = power.re.log2().max(power.im.log2());
            let found = if power.is_zero() { places } else { (1.0 - log2 / LOG2_10) as u64 };
            if found > zeros {
                zeros = found;
                continue;
            }
            let finer = context.at(scale + guard)?;
            let Self { re, im } = Self::ONE.div(&power, &finer)?;
            if let (Some(re), Some(im)) = (settled(&re, context)?, settled(&im, context)?) {
                return Ok(Self::new(re, im));
            }
            guard *= 2;
        }
    }

    /// The binary logarithm of the larger part, once it is so large that truncation no longer
    /// affects how its powers grow, and until then zero.
    fn large_log2(&self) -> f64 {
        let log2 = self.re.log2().max(self.im.log2());
        if log2 < 32.0 { 0.0 } else { log2 }
    }
}

/// The truncation of a value that is within two units of the last place of `near`, if that is sure.
fn settled(near: &Decimal, context: &Context) -> Result<Option<Decimal>, Error> {
    let error = Decimal::from_parts(false, 2u8.into(), near.scale().get());
    let low = near.sub(&error, context)?.div(&Decimal::ONE, context)?;
    let high = near.add(&error, context)?.div(&Decimal::ONE, context)?;
    Ok((low == high).then_some(low))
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

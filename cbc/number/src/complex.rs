//! Complex numbers: pairs of decimals, each with a scale of its own.

use std::ops::Neg;

use crate::algebra::{self, Algebra};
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
        let norm = algebra::norm(other, context)?;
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
        algebra::pow(self, exponent, context)
    }

    /// The conjugate, `re - i im`.
    pub fn conj(&self) -> Self {
        Self::new(self.re.clone(), -&self.im)
    }

    /// The true modulus, truncated to the largest of `scale` and the scales of the parts.
    pub fn abs(&self, context: &Context) -> Result<Decimal, Error> {
        algebra::abs(self, context)
    }
}

impl Algebra for Complex {
    fn parts(&self) -> impl Iterator<Item = &Decimal> {
        [&self.re, &self.im].into_iter()
    }

    fn try_map<E>(&self, f: impl Fn(&Decimal) -> Result<Decimal, E>) -> Result<Self, E> {
        Ok(Self::new(f(&self.re)?, f(&self.im)?))
    }

    fn product(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        self.mul(other, context)
    }

    fn inverse(&self, context: &Context) -> Result<Self, Error> {
        Self::ONE.div(self, context)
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

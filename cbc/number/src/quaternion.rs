//! Quaternions: four decimals, each with a scale of its own.

use std::ops::Neg;

use crate::algebra::{self, Algebra};
use crate::{Complex, Context, Decimal, Error};

/// A quaternion. Its operations take their scales and their errors from [`Decimal`] arithmetic, as
/// those of a [`Complex`] do.
///
/// ```
/// use c_bc_number::{Context, Decimal, Quaternion};
///
/// let quaternion = |parts: [i32; 4]| Quaternion::new(parts.map(Decimal::from));
/// let (i, j) = (quaternion([0, 1, 0, 0]), quaternion([0, 0, 1, 0]));
/// assert_eq!(j.mul(&i, &Context::default())?, quaternion([0, 0, 0, -1]));
/// # Ok::<(), c_bc_number::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Quaternion([Decimal; 4]);

impl Quaternion {
    /// Zero, with no decimal places.
    pub const ZERO: Self = Self([Decimal::ZERO; 4]);

    /// `a + i b + j c + k d`, from `[a, b, c, d]`.
    #[inline]
    pub const fn new(parts: [Decimal; 4]) -> Self {
        Self(parts)
    }

    /// The real part, and those of `i`, `j` and `k`.
    #[inline]
    pub fn parts(&self) -> &[Decimal; 4] {
        &self.0
    }

    /// Whether all parts are zero.
    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Decimal::is_zero)
    }

    /// The exact sum.
    pub fn add(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        Self::build(|part| self.0[part].add(&other.0[part], context))
    }

    /// The exact difference.
    pub fn sub(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        Self::build(|part| self.0[part].sub(&other.0[part], context))
    }

    /// Hamilton's product, with each of the sixteen products of parts truncated.
    pub fn mul(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        self.hamilton(other, Decimal::mul, context)
    }

    /// `self` times the inverse of `other`. Each part is the true value, truncated.
    ///
    /// Fails with [`Error::DivisionByZero`], or [`Error::ScaleTooLarge`] if a product is too long.
    pub fn div(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let [real, imaginary @ ..] = &other.0;
        if imaginary.iter().all(Decimal::is_zero) {
            return self.try_map(|part| part.div(real, context));
        }
        let norm = algebra::norm(other, context)?;
        let product = self.hamilton(&other.conj(), Decimal::mul_exactly, context)?;
        product.try_map(|part| part.div(&norm, context))
    }

    /// The power for the integer part of `exponent`, made as [`Complex::pow`] makes it.
    pub fn pow(&self, exponent: &Decimal, context: &Context) -> Result<Self, Error> {
        algebra::pow(self, exponent, context)
    }

    /// The conjugate, in which all but the real part change sign.
    pub fn conj(&self) -> Self {
        let [a, b, c, d] = &self.0;
        Self([a.clone(), -b, -c, -d])
    }

    /// The true modulus, truncated to the largest of `scale` and the scales of the parts.
    pub fn abs(&self, context: &Context) -> Result<Decimal, Error> {
        algebra::abs(self, context)
    }

    fn build<E>(part: impl Fn(usize) -> Result<Decimal, E>) -> Result<Self, E> {
        Ok(Self([part(0)?, part(1)?, part(2)?, part(3)?]))
    }

    fn hamilton(
        &self,
        other: &Self,
        mul: impl Fn(&Decimal, &Decimal, &Context) -> Result<Decimal, Error>,
        context: &Context,
    ) -> Result<Self, Error> {
        /// With `1, i, j, k` numbered from 0, units `m` and `n` make unit `m ^ n`, with this sign.
        const SIGNS: [[i8; 4]; 4] = [[1, 1, 1, 1], [1, -1, 1, -1], [1, -1, -1, 1], [1, 1, -1, -1]];
        Self::build(|unit| {
            (0..4).try_fold(Decimal::ZERO, |sum, m| {
                let n = m ^ unit;
                let term = mul(&self.0[m], &other.0[n], context)?;
                if SIGNS[m][n] < 0 { sum.sub(&term, context) } else { sum.add(&term, context) }
            })
        })
    }
}

impl Algebra for Quaternion {
    fn parts(&self) -> impl Iterator<Item = &Decimal> {
        self.0.iter()
    }

    fn try_map<E>(&self, f: impl Fn(&Decimal) -> Result<Decimal, E>) -> Result<Self, E> {
        Self::build(|part| f(&self.0[part]))
    }

    fn product(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        self.mul(other, context)
    }

    fn inverse(&self, context: &Context) -> Result<Self, Error> {
        Self::from(Decimal::ONE).div(self, context)
    }
}

impl From<Decimal> for Quaternion {
    fn from(real: Decimal) -> Self {
        Self([real, Decimal::ZERO, Decimal::ZERO, Decimal::ZERO])
    }
}

impl From<&Complex> for Quaternion {
    fn from(z: &Complex) -> Self {
        Self([z.re().clone(), z.im().clone(), Decimal::ZERO, Decimal::ZERO])
    }
}

impl Neg for &Quaternion {
    type Output = Quaternion;

    fn neg(self) -> Quaternion {
        Quaternion(self.0.each_ref().map(Neg::neg))
    }
}

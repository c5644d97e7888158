//! Between a small angle and its point on the unit circle or the unit hyperbola.
//!
//! The circle has the cosine, sine and arctangent. The hyperbola has their hyperbolic namesakes,
//! and so the exponential and the logarithm. The formulas differ in one sign.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::fixed::Fixed;
use super::series::{self, term_sizes};
use super::splitting::{Series, Term};
use crate::Error;

/// From this precision on, an angle is taken in pieces.
const PIECEWISE_BITS: usize = 400_000;

/// The length of the first piece. An angle that has no more is summed at once from `SHORT_FROM`.
const FIRST_PIECE_BITS: usize = 32;
const SHORT_FROM: usize = 4_000;

#[derive(Clone, Copy)]
pub(super) enum Curve {
    Circle,
    Hyperbola,
}

pub(super) struct Point {
    pub(super) cos: IBig,
    pub(super) sin: IBig,
}

impl Point {
    /// The point on the circle after a number of quarter turns.
    pub(super) fn turned(self, quarters: u8) -> Self {
        (0..quarters % 4).fold(self, |Self { cos, sin }, _| Self { cos: -sin, sin: cos })
    }
}

impl Curve {
    fn signed(self, value: IBig) -> IBig {
        match self {
            Self::Circle => -value,
            Self::Hyperbola => value,
        }
    }

    /// The point at an angle between -1 and 1.
    pub(super) fn point(self, angle: &IBig, fixed: Fixed<'_>) -> Result<Point, Error> {
        let Some(zeros) = angle.trailing_zeros() else {
            return Ok(Point { cos: fixed.one(), sin: IBig::ZERO });
        };
        let is_short = zeros + FIRST_PIECE_BITS >= fixed.bits;
        let size = angle.unsigned_abs().into();
        let Point { cos, sin } = match fixed.bits {
            PIECEWISE_BITS.. => self.by_pieces(size, fixed)?,
            SHORT_FROM.. if is_short => self.by_pieces(size, fixed)?,
            _ => self.by_halving(&size, fixed)?,
        };
        Ok(Point { cos, sin: sin * angle.sign() })
    }

    /// Sums the series of `v = |cos - 1|` at a fraction of the angle, where it is short, and
    /// doubles the angle by `v' = 4v ± 2v^2`. That keeps the *relative* error of `v`.
    fn by_halving(self, angle: &IBig, fixed: Fixed<'_>) -> Result<Point, Error> {
        let zeros = fixed.bits.saturating_sub(angle.bit_len());
        let halvings = (((fixed.bits as f64).cbrt() * 0.6) as usize).saturating_sub(zeros);
        // `v` is held at `bits + 2 * (zeros + halvings)`, so its length stays the same throughout.
        let normal = angle << zeros;
        let square = fixed.mul(&normal, &normal)?;
        let z = self.signed(&square >> (2 * (zeros + halvings)));
        let series = series::sum(z, |k| (2 * k + 1) * (2 * k + 2), fixed)?;
        let mut v = fixed.mul(&square, &series)? >> 1;
        let grown = |v: IBig, halvings: usize| {
            let square = fixed.with(fixed.bits + 2 * (zeros + halvings) + 1).mul(&v, &v)?;
            Ok::<_, Error>(v + self.signed(square))
        };
        for left in (1..=halvings).rev() {
            v = grown(v, left)?;
        }
        let cos = fixed.one() + self.signed(&v >> (2 * zeros));
        // `sin^2 = 2v ± v^2`.
        let sin = fixed.root(grown(v, 0)? << (fixed.bits + 1))? >> zeros;
        Ok(Point { cos, sin })
    }

    /// Brent's "bit burst". The bits of the angle are cut into pieces, each twice as long as the
    /// one before but so much smaller that its series has half the terms.
    fn by_pieces(self, mut angle: IBig, fixed: Fixed<'_>) -> Result<Point, Error> {
        let mut point = Point { cos: fixed.one(), sin: IBig::ZERO };
        let mut end = FIRST_PIECE_BITS;
        while !angle.is_zero() {
            let below = fixed.bits.saturating_sub(end);
            let piece = &angle >> below;
            angle -= &piece << below;
            if let Some(zeros) = piece.trailing_zeros() {
                let step =
                    self.at_fraction(&(piece >> zeros), fixed.bits - below - zeros, fixed)?;
                point = if point.sin.is_zero() { step } else { self.add(&point, &step, fixed)? };
            }
            end *= 2;
        }
        Ok(point)
    }

    /// The point at the angle `numerator / 2^shift`.
    fn at_fraction(self, numerator: &IBig, shift: usize, fixed: Fixed<'_>) -> Result<Point, Error> {
        let log2 = fixed.with(shift).log2(numerator);
        let below = |k: u64| 2 * k * (2 * k + 1);
        let terms =
            term_sizes(fixed.bits, |k| 2.0 * log2 - libm::log2(below(k) as f64)).count() - 1;
        let above = self.signed(fixed.times(numerator, numerator)?);
        let term = |k| Term { above: above.clone(), below: below(k).into(), weight: 1 };
        let series = Series { terms: terms as u64, shift: 2 * shift, term }.one_plus(fixed)?;
        let sin = fixed.times(&series, numerator)? >> shift;
        let cos = fixed.root((fixed.one() + self.signed(fixed.mul(&sin, &sin)?)) << fixed.bits)?;
        Ok(Point { cos, sin })
    }

    /// The point at the sum of two angles, in three products.
    fn add(self, a: &Point, b: &Point, fixed: Fixed<'_>) -> Result<Point, Error> {
        let (cosines, sines) = (fixed.mul(&a.cos, &b.cos)?, fixed.mul(&a.sin, &b.sin)?);
        let sin = fixed.mul(&(&a.cos + &a.sin), &(&b.cos + &b.sin))? - &cosines - &sines;
        Ok(Point { cos: cosines + self.signed(sines), sin })
    }

    /// The angle of the direction `(x, y)`, where `x` is from 1 to 4 and `|y|` is at most `x`, or
    /// on the hyperbola at most half of it.
    ///
    /// Turning back by an estimate leaves an angle so small that its series has a few terms.
    pub(super) fn angle(self, x: &IBig, y: &IBig, fixed: Fixed<'_>) -> Result<IBig, Error> {
        if y.is_zero() {
            return Ok(IBig::ZERO);
        }
        let mut angle = self.estimate(x, y, fixed)?;
        let Point { cos, sin } = self.point(&angle, fixed)?;
        let turned_x = fixed.mul(x, &cos)? - self.signed(fixed.mul(y, &sin)?);
        let turned_y = fixed.mul(y, &cos)? - fixed.mul(x, &sin)?;
        let mut power = fixed.div(turned_y, &turned_x)?;
        let square = self.signed(fixed.mul(&power, &power)?);
        let mut divisor = 1u32;
        while power.bit_len() > 1 {
            angle += &power / divisor;
            power = fixed.mul(&power, &square)?;
            divisor += 2;
        }
        Ok(angle)
    }

    /// The leading bits of [`angle`](Self::angle). How many are right affects only the speed.
    fn estimate(self, x: &IBig, y: &IBig, fixed: Fixed<'_>) -> Result<IBig, Error> {
        /// The share of the precision that an estimate has.
        const SHARE: usize = 12;
        const FLOAT_BITS: usize = 56;
        let rough = fixed.with((fixed.bits / SHARE).max(FLOAT_BITS));
        let cut = |value: &IBig| value >> (fixed.bits - rough.bits);
        let angle = if rough.bits > 2 * FLOAT_BITS {
            self.angle(&cut(x), &cut(y), rough)?
        } else {
            let slope = cut(y).to_f64().value() / cut(x).to_f64().value();
            let angle = match self {
                Self::Circle => libm::atan(slope),
                Self::Hyperbola => libm::atanh(slope),
            };
            IBig::from((angle * libm::exp2(rough.bits as f64)) as i128)
        };
        Ok(fixed.convert(angle, rough))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Interrupt;

    /// In use, pieces begin at a precision that is too slow for a test.
    #[test]
    fn pieces_and_halving_reach_the_same_point() {
        let interrupt = Interrupt::default();
        for bits in [64, 65, 1000, 9000] {
            let fixed = Fixed::new(bits, &interrupt).unwrap();
            let angles = [1u64, 3, 1 << 40, u64::MAX].map(|divisor| fixed.one() / divisor);
            for angle in angles.into_iter().chain([fixed.one() - 1]) {
                for curve in [Curve::Circle, Curve::Hyperbola] {
                    let a = curve.by_halving(&angle, fixed).unwrap();
                    let b = curve.by_pieces(angle.clone(), fixed).unwrap();
                    assert!((a.cos - b.cos).bit_len() < 8 && (a.sin - b.sin).bit_len() < 8);
                }
            }
        }
    }
}

//! Decimals in two machine words.

use std::cmp::Ordering;
use std::num::NonZeroU64;

use super::product_scale;
use super::wide::{self, U256, raise};
use crate::Scale;

/// A [`Decimal`](crate::Decimal) that holds no heap memory, for an interpreter's fast paths.
///
/// It has a 120-bit mantissa and a 7-bit scale, and travels in registers. Each operation gives the
/// result of its namesake on `Decimal`, or `None` if it cannot, whether from overflow or an error.
#[derive(Clone, Copy, Debug)]
pub struct Inline {
    /// From the top, 56 bits of `high`, the scale and a set bit, which leaves zero free to mark a
    /// large value. The mantissa is `high * 2^64 + low` with *both* parts signed, so every integer
    /// that fits an `i64` has the same head.
    head: NonZeroU64,
    low: i64,
}

const INTEGER_HEAD: NonZeroU64 = NonZeroU64::MIN;
const MAX_SCALE: u32 = 127;
const HIGH_SHIFT: u32 = 8;

impl Inline {
    #[inline(always)]
    pub(super) const fn from_i64(low: i64) -> Self {
        Self { head: INTEGER_HEAD, low }
    }

    #[inline(always)]
    fn short(low: i64, scale: u32) -> Option<Self> {
        (scale <= MAX_SCALE).then(|| Self { head: INTEGER_HEAD | u64::from(scale) << 1, low })
    }

    /// Whether both mantissas are just their low words.
    #[inline(always)]
    fn is_short_with(self, other: Self) -> bool {
        (self.head.get() | other.head.get()) >> HIGH_SHIFT == 0
    }

    #[inline(always)]
    fn new(mantissa: i128, scale: u32) -> Option<Self> {
        let low = mantissa as i64;
        let high = ((mantissa >> 64) as i64).wrapping_sub(low >> 63);
        let shifted = high << HIGH_SHIFT;
        (shifted >> HIGH_SHIFT == high && scale <= MAX_SCALE)
            .then(|| Self { head: INTEGER_HEAD | (shifted as u64 | u64::from(scale) << 1), low })
    }

    #[inline(always)]
    pub(super) fn with_sign(negative: bool, magnitude: u128, scale: u32) -> Option<Self> {
        let magnitude = i128::try_from(magnitude).ok()?;
        Self::new(if negative { -magnitude } else { magnitude }, scale)
    }

    #[inline(always)]
    pub(super) fn head(self) -> u64 {
        self.head.get()
    }

    #[inline(always)]
    pub(super) fn as_i64(self) -> Option<i64> {
        (self.head == INTEGER_HEAD).then_some(self.low)
    }

    #[inline(always)]
    pub(super) fn mantissa(self) -> i128 {
        (i128::from(self.head.get() as i64 >> HIGH_SHIFT) << 64) + i128::from(self.low)
    }

    #[inline(always)]
    pub(super) fn scale(self) -> u32 {
        u32::from(self.head.get() as u8 >> 1)
    }

    #[inline(always)]
    pub(super) fn is_zero(self) -> bool {
        self.low == 0 && self.head.get() >> HIGH_SHIFT == 0
    }

    #[inline(always)]
    fn magnitude(self) -> u128 {
        self.mantissa().unsigned_abs()
    }

    #[inline(always)]
    fn differs_in_sign(self, other: Self) -> bool {
        (self.mantissa() ^ other.mantissa()) < 0
    }

    #[inline(always)]
    fn has_scale_of(self, other: Self) -> bool {
        self.head.get() as u8 == other.head.get() as u8
    }

    /// The sum or difference at one scale, worked on the two words as they are packed.
    #[inline(always)]
    fn combine(
        self,
        other: Self,
        low: impl Fn(i64, i64) -> (i64, bool),
        head: impl Fn(i64, i64) -> Option<i64>,
    ) -> Option<Self> {
        let (low, wrapped) = low(self.low, other.low);
        // A low word that wraps has the wrong sign, and the opposite one is carried.
        let carry = (-i64::from(wrapped) & (!low >> 63 | 1)) << HIGH_SHIFT;
        let high = other.head.get() as i64 >> HIGH_SHIFT << HIGH_SHIFT;
        let head = head(self.head.get() as i64, high)?.checked_add(carry)?;
        Some(Self { head: INTEGER_HEAD | head as u64, low })
    }

    /// Both mantissas at the larger scale, and that scale.
    #[inline(always)]
    fn align(self, other: Self) -> Option<(i128, i128, u32)> {
        let (left, right) = (self.mantissa(), other.mantissa());
        let (a, b) = (self.scale(), other.scale());
        Some(if a < b { (raise(left, b - a)?, right, b) } else { (left, raise(right, a - b)?, a) })
    }

    /// Out of line, so that sums at one scale need few registers.
    #[inline(never)]
    fn add_unaligned<const SIGN: i128>(self, other: Self) -> Option<Self> {
        let (left, right, scale) = self.align(other)?;
        Self::new(left + SIGN * right, scale)
    }

    #[inline]
    pub(super) fn neg(self) -> Option<Self> {
        Self::new(-self.mantissa(), self.scale())
    }

    /// The sum.
    #[inline]
    pub fn checked_add(self, other: Self) -> Option<Self> {
        if self.has_scale_of(other) {
            return self.combine(other, i64::overflowing_add, i64::checked_add);
        }
        self.add_unaligned::<1>(other)
    }

    /// The difference.
    #[inline]
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        if self.has_scale_of(other) {
            return self.combine(other, i64::overflowing_sub, i64::checked_sub);
        }
        self.add_unaligned::<-1>(other)
    }

    #[inline]
    pub(super) fn compare(self, other: Self) -> Option<Ordering> {
        if self.has_scale_of(other) {
            let words = |value: Self| (value.head.get() as i64, value.low);
            return Some(words(self).cmp(&words(other)));
        }
        let (left, right, _) = self.align(other)?;
        Some(left.cmp(&right))
    }

    /// The product, under bc's `scale`.
    #[inline]
    pub fn checked_mul(self, other: Self, scale: Scale) -> Option<Self> {
        let (a, b) = (self.scale(), other.scale());
        let scale = product_scale(a, b, scale.get());
        if self.is_short_with(other) {
            if scale == a + b {
                return Self::new(i128::from(self.low) * i128::from(other.low), scale);
            }
            if let Some(product) = self.low.checked_mul(other.low)
                && let Some(unit) = wide::short_power_of_ten(a + b - scale)
            {
                return Self::short(product / unit, scale);
            }
        }
        let product = U256::product(self.magnitude(), other.magnitude());
        let magnitude = product.drop_digits(a + b - scale)?;
        Self::with_sign(self.differs_in_sign(other), magnitude, scale)
    }

    /// A dividend and a divisor whose integer quotient is the mantissa at `scale`.
    #[inline(always)]
    fn as_fraction(self, other: Self, scale: u32) -> Option<(U256, u128)> {
        if other.is_zero() {
            return None;
        }
        let (have, need) = (self.scale(), scale + other.scale());
        if need >= have {
            let dividend = U256::scaled(self.magnitude(), need - have)?;
            Some((dividend, other.magnitude()))
        } else {
            let factor = wide::power_of_ten(have - need)?;
            let divisor = other.magnitude().checked_mul(factor)?;
            Some((self.magnitude().into(), divisor))
        }
    }

    /// The quotient, under bc's `scale`.
    #[inline]
    pub fn checked_div(self, other: Self, Scale(scale): Scale) -> Option<Self> {
        if self.is_short_with(other)
            && let Some(places) = (scale + other.scale()).checked_sub(self.scale())
            && let Some(unit) = wide::short_power_of_ten(places)
            && let Some(dividend) = self.low.checked_mul(unit)
        {
            return Self::short(dividend.checked_div(other.low)?, scale);
        }
        let (dividend, divisor) = self.as_fraction(other, scale)?;
        let (quotient, _) = dividend.div_rem(divisor)?;
        Self::with_sign(self.differs_in_sign(other), quotient, scale)
    }

    /// The remainder, under bc's `scale`.
    #[inline]
    pub fn checked_rem(self, other: Self, Scale(scale): Scale) -> Option<Self> {
        let (dividend, divisor) = self.as_fraction(other, scale)?;
        let (_, remainder) = dividend.div_rem(divisor)?;
        let scale = self.scale().max(scale + other.scale());
        Self::with_sign(self.mantissa() < 0, remainder, scale)
    }

    /// The root of a value that is not negative.
    pub(super) fn sqrt(self, scale: u32) -> Option<Self> {
        let scale = scale.max(self.scale());
        let radicand = U256::scaled(self.magnitude(), 2 * scale - self.scale())?;
        Self::with_sign(false, radicand.sqrt()?, scale)
    }

    /// The power at `scale`, if the exact power fits in 256 bits.
    pub(super) fn pow(self, exponent: u32, scale: u32) -> Option<Self> {
        let half = self.magnitude().checked_pow(exponent / 2)?;
        let odd = exponent % 2 == 1;
        let rest = half.checked_mul(if odd { self.magnitude() } else { 1 })?;
        let excess = self.scale().checked_mul(exponent)? - scale;
        let magnitude = U256::product(half, rest).drop_digits(excess)?;
        Self::with_sign(odd && self.mantissa() < 0, magnitude, scale)
    }

    pub(super) fn trunc(self) -> Self {
        // Too many digits to drop leave nothing: the mantissa has at most 36.
        let whole = U256::from(self.magnitude()).drop_digits(self.scale());
        Self::with_sign(self.mantissa() < 0, whole.unwrap_or(0), 0)
            .expect("dropping digits cannot overflow")
    }
}

//! Sums and products of up to 57 digits, in three words that stay in registers.
//!
//! Thirty to fifty places are too many to be inline, but so few that loops over vectors would cost
//! several times the arithmetic.

use std::array;

use super::large::Shared;
use super::{Decimal, Inline, Repr, product_scale};
use crate::Scale;
use crate::words::{join, split};

const WORDS: usize = 3;
const BITS: u32 = WORDS as u32 * u64::BITS;

/// The field order makes the derived ordering numeric.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct U192 {
    high: u64,
    low: u128,
}

impl U192 {
    const ZERO: Self = Self { high: 0, low: 0 };
    const ONE: Self = Self { high: 0, low: 1 };

    #[inline(always)]
    fn from_words([w0, w1, high]: [u64; WORDS]) -> Self {
        Self { high, low: join(w1, w0) }
    }

    #[inline(always)]
    fn words(self) -> [u64; WORDS] {
        let (w1, w0) = split(self.low);
        [w0, w1, self.high]
    }

    #[inline(always)]
    const fn has_top_bit(self) -> bool {
        self.high >> 63 == 1
    }

    #[inline(always)]
    const fn wrapping_add(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        Self { high: self.high.wrapping_add(other.high).wrapping_add(carry as u64), low }
    }

    #[inline(always)]
    const fn wrapping_sub(self, other: Self) -> Self {
        let (low, borrow) = self.low.overflowing_sub(other.low);
        Self { high: self.high.wrapping_sub(other.high).wrapping_sub(borrow as u64), low }
    }

    const fn doubled(self) -> Self {
        self.wrapping_add(self)
    }

    /// The low and high halves of the product.
    #[inline(always)]
    fn product(self, other: Self) -> [[u64; WORDS]; 2] {
        let mut halves = [[0; WORDS]; 2];
        let product = halves.as_flattened_mut();
        for (row, factor) in other.words().into_iter().enumerate() {
            let mut carry = 0;
            for (column, word) in self.words().into_iter().enumerate() {
                let sum = &mut product[row + column];
                (*sum, carry) = word.carrying_mul_add(factor, *sum, carry);
            }
            product[row + WORDS] = carry;
        }
        halves
    }

    /// The same, if its top bit is clear, so that two such numbers can be added.
    #[inline(always)]
    fn with_room(self) -> Option<Self> {
        (!self.has_top_bit()).then_some(self)
    }

    /// `self * 10^places`.
    #[inline(always)]
    fn raise(self, places: u32) -> Option<Self> {
        let Some(index) = places.checked_sub(1) else { return Some(self) };
        low_half(self.product(TENTHS.get(index as usize)?.power))
    }
}

#[inline(always)]
fn low_half([low, high]: [[u64; WORDS]; 2]) -> Option<U192> {
    (U192::from_words(high) == U192::ZERO).then(|| U192::from_words(low))
}

/// A power of ten prepared for Barrett's division, as in `wide`.
#[derive(Clone, Copy)]
struct Tenth {
    power: U192,
    /// `2^shift` is from a quarter to a half of the power.
    shift: u32,
    /// `2^(192 + shift) / power`.
    inverse: U192,
}

impl Tenth {
    /// For a power below `2^190`, by long division in binary.
    const fn new(power: U192) -> Self {
        let shift = if power.high == 0 { power.low.ilog2() } else { 128 + power.high.ilog2() } - 1;
        let (mut inverse, mut rest, mut bit) = (U192::ZERO, U192::ONE, 0);
        while bit < BITS + shift {
            (inverse, rest) = (inverse.doubled(), rest.doubled());
            if !rest.wrapping_sub(power).has_top_bit() {
                (inverse, rest) = (inverse.wrapping_add(U192::ONE), rest.wrapping_sub(power));
            }
            bit += 1;
        }
        Self { power, shift, inverse }
    }

    #[inline(always)]
    fn divide(&self, product: [[u64; WORDS]; 2]) -> Option<U192> {
        let [[w0, w1, w2], [w3, w4, w5]] = product;
        let (kept, beyond) = match self.shift / u64::BITS {
            0 => ([w0, w1, w2, w3], w4 | w5),
            1 => ([w1, w2, w3, w4], w5),
            _ => ([w2, w3, w4, w5], 0),
        };
        let bits = self.shift % u64::BITS;
        if beyond | kept[WORDS] >> bits != 0 {
            return None;
        }
        let funnel = |index: usize| (join(kept[index + 1], kept[index]) >> bits) as u64;
        let top = U192::from_words(array::from_fn(funnel)).with_room()?;
        // The estimate is right or one too low.
        let estimate = U192::from_words(top.product(self.inverse)[1]);
        let taken = U192::from_words(estimate.product(self.power)[0]);
        let rest = U192::from_words(product[0]).wrapping_sub(taken);
        let is_low = !rest.wrapping_sub(self.power).has_top_bit();
        Some(estimate.wrapping_add(U192 { high: 0, low: is_low.into() }))
    }
}

/// From `10^1` on.
static TENTHS: [Tenth; 57] = {
    let mut tenths = [Tenth::new(U192 { high: 0, low: 10 }); 57];
    let mut index = 1;
    while index < tenths.len() {
        let twice = tenths[index - 1].power.doubled();
        tenths[index] = Tenth::new(twice.doubled().doubled().wrapping_add(twice));
        index += 1;
    }
    tenths
};

/// A copy of a [`Decimal`] of up to 57 digits, for an interpreter's fast paths.
///
/// Each operation gives the result of its namesake on `Decimal`, or `None` if that may be too long.
#[derive(Clone, Copy, Debug)]
pub struct Triple {
    negative: bool,
    scale: u32,
    magnitude: U192,
}

impl Triple {
    /// The sum.
    #[inline(always)]
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let scale = self.scale.max(other.scale);
        let a = self.magnitude.raise(scale - self.scale)?.with_room()?;
        let b = other.magnitude.raise(scale - other.scale)?.with_room()?;
        let (negative, magnitude) = if self.negative == other.negative {
            (self.negative, a.wrapping_add(b))
        } else if a >= b {
            (self.negative, a.wrapping_sub(b))
        } else {
            (other.negative, b.wrapping_sub(a))
        };
        Some(Self { negative, scale, magnitude })
    }

    /// The difference.
    #[inline(always)]
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.checked_add(Self { negative: !other.negative, ..other })
    }

    /// The product, under bc's `scale`.
    #[inline(always)]
    pub fn checked_mul(self, other: Self, scale: Scale) -> Option<Self> {
        let scale = product_scale(self.scale, other.scale, scale.get());
        let (a, b) = (self.magnitude, other.magnitude);
        let magnitude = match (self.scale + other.scale - scale).checked_sub(1) {
            None if a.high != 0 && b.high != 0 => return None,
            None => low_half(a.product(b))?,
            Some(index) => TENTHS.get(index as usize)?.divide(a.product(b))?,
        };
        Some(Self { negative: self.negative != other.negative, scale, magnitude })
    }

    #[inline(always)]
    fn inline(self) -> Option<Inline> {
        let U192 { high: 0, low } = self.magnitude else { return None };
        Inline::with_sign(self.negative, low, self.scale)
    }
}

impl Decimal {
    /// The value, if it is short enough.
    #[inline(always)]
    pub fn triple(&self) -> Option<Triple> {
        Some(match &self.0 {
            Repr::Inline(value) => Triple {
                negative: value.mantissa() < 0,
                scale: value.scale(),
                magnitude: U192 { high: 0, low: value.mantissa().unsigned_abs() },
            },
            Repr::Large(value) => {
                let magnitude = U192::from_words(match value.words[..] {
                    [w0, w1, w2] => [w0, w1, w2],
                    [w0, w1] => [w0, w1, 0],
                    _ => return None,
                });
                Triple { negative: value.negative, scale: value.scale, magnitude }
            }
        })
    }

    /// Replaces the value, in the same storage if that is as long and nothing shares it.
    #[inline(always)]
    pub fn set_triple(&mut self, value: Triple) {
        if let Some(value) = value.inline() {
            return self.set_inline(value);
        }
        let [w0, w1, w2] = value.magnitude.words();
        if let Some(large) = Shared::unique(self) {
            match &mut large.words[..] {
                [low, middle, high] if w2 != 0 => (*low, *middle, *high) = (w0, w1, w2),
                [low, high] if w2 == 0 && w1 != 0 => (*low, *high) = (w0, w1),
                _ => return *self = value.into(),
            }
            (large.negative, large.scale) = (value.negative, value.scale);
        } else {
            *self = value.into();
        }
    }
}

impl From<Triple> for Decimal {
    #[inline(never)]
    fn from(value: Triple) -> Self {
        if let Some(value) = value.inline() {
            return value.into();
        }
        let Triple { negative, scale, magnitude } = value;
        Shared::build(negative, scale, |large| large.words.extend(magnitude.words()))
    }
}

pub(super) fn add(left: &Decimal, right: &Decimal, subtract: bool) -> Option<Decimal> {
    let (left, mut right) = (left.triple()?, right.triple()?);
    right.negative ^= subtract;
    left.checked_add(right).map(Decimal::from)
}

pub(super) fn mul(left: &Decimal, right: &Decimal, scale: Scale) -> Option<Decimal> {
    left.triple()?.checked_mul(right.triple()?, scale).map(Decimal::from)
}

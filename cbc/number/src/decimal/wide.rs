//! The 256-bit intermediates of inline arithmetic.

use crate::words::{join, split};

const POWERS_OF_TEN: [u128; 39] = {
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// A power of ten prepared for Barrett's division by multiplication.
#[derive(Clone, Copy)]
struct Tenth {
    power: u128,
    /// `2^shift` is from a quarter to a half of the power.
    shift: u32,
    /// `2^(128 + shift) / power`.
    inverse: u128,
}

/// From `10^1` on.
static TENTHS: [Tenth; POWERS_OF_TEN.len() - 1] = {
    let mut tenths = [Tenth { power: 0, shift: 0, inverse: 0 }; POWERS_OF_TEN.len() - 1];
    let mut index = 0;
    while index < tenths.len() {
        let power = POWERS_OF_TEN[index + 1];
        let shift = power.ilog2() - 1;
        let (mut inverse, mut rest, mut bit) = (0, 1 << shift, 0);
        while bit < u128::BITS {
            (inverse, rest) = (2 * inverse + 2 * rest / power, 2 * rest % power);
            bit += 1;
        }
        tenths[index] = Tenth { power, shift, inverse };
        index += 1;
    }
    tenths
};

/// The largest magnitudes that stay below `2^126` when multiplied by each power of ten.
static RAISABLE: [u128; POWERS_OF_TEN.len()] = {
    let mut limits = POWERS_OF_TEN;
    let mut exponent = 0;
    while exponent < limits.len() {
        limits[exponent] = ((1 << 126) - 1) / limits[exponent];
        exponent += 1;
    }
    limits
};

/// `value * 10^places`, if that leaves room to add two such numbers.
#[inline(always)]
pub(super) fn raise(value: i128, places: u32) -> Option<i128> {
    let fits = value.unsigned_abs() <= *RAISABLE.get(places as usize)?;
    fits.then(|| value * POWERS_OF_TEN[places as usize] as i128)
}

/// `10^exponent`, if it fits in a signed word.
#[inline(always)]
pub(super) fn short_power_of_ten(exponent: u32) -> Option<i64> {
    POWERS_OF_TEN[..=i64::MAX.ilog10() as usize].get(exponent as usize).map(|&power| power as i64)
}

#[inline]
pub(crate) fn power_of_ten(exponent: u32) -> Option<u128> {
    POWERS_OF_TEN.get(exponent as usize).copied()
}

/// An unsigned integer of four words. The field order makes the derived ordering numeric.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct U256 {
    high: u128,
    low: u128,
}

impl From<u128> for U256 {
    #[inline(always)]
    fn from(low: u128) -> Self {
        Self { high: 0, low }
    }
}

impl U256 {
    #[inline(always)]
    pub(super) fn from_words(words: &[u64]) -> Option<Self> {
        let word = |index: usize| words.get(index).copied().unwrap_or(0);
        (words.len() <= 4)
            .then(|| Self { high: join(word(3), word(2)), low: join(word(1), word(0)) })
    }

    /// `high * 2^128`.
    #[inline(always)]
    pub(crate) fn from_high(high: u128) -> Self {
        Self { high, low: 0 }
    }

    #[inline(always)]
    pub(crate) fn product(left: u128, right: u128) -> Self {
        let (low, high) = left.carrying_mul(right, 0);
        Self { high, low }
    }

    /// `value * 10^places`, or `None` if that may not fit.
    #[inline(always)]
    pub(super) fn scaled(value: u128, places: u32) -> Option<Self> {
        const MOST: u32 = POWERS_OF_TEN.len() as u32 - 1;
        if places <= MOST {
            return Some(Self::product(value, power_of_ten(places)?));
        }
        let partly = value.checked_mul(power_of_ten(places - MOST)?)?;
        Some(Self::product(partly, power_of_ten(MOST)?))
    }

    /// Shifts left by fewer than 128 bits, losing any that leave.
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self { high: self.high << bits | self.low >> 1 >> (127 - bits), low: self.low << bits }
    }

    /// `self / 2^bits`, if that fits in two words.
    #[inline(always)]
    pub(crate) fn drop_bits(self, bits: u32) -> Option<u128> {
        let ((w3, w2), (w1, w0)) = (split(self.high), split(self.low));
        let funnel = |high, low| (join(high, low) >> (bits % 64)) as u64;
        match bits {
            ..64 => (w3 | w2 >> bits == 0).then(|| join(funnel(w2, w1), funnel(w1, w0))),
            64..128 => (w3 >> (bits - 64) == 0).then(|| join(funnel(w3, w2), funnel(w2, w1))),
            _ => Some(self.high.unbounded_shr(bits - 128)),
        }
    }

    /// `self / 10^places`, or `None` if that may be `2^125` or more, or the divisor is too long.
    #[inline(always)]
    pub(super) fn drop_digits(self, places: u32) -> Option<u128> {
        let Some(index) = places.checked_sub(1) else {
            return (self.high == 0).then_some(self.low);
        };
        let Tenth { power, shift, inverse } = *TENTHS.get(index as usize)?;
        let top = self.drop_bits(shift).filter(|top| top >> 127 == 0)?;
        // The bits dropped from `self` and from `inverse` are each worth under a half, so the
        // estimate is right or one too low, and what it leaves over fits in two words.
        let estimate = top.carrying_mul(inverse, 0).1;
        let rest = self.low.wrapping_sub(estimate.wrapping_mul(power));
        Some(estimate + u128::from(rest >= power))
    }

    /// The quotient and remainder by a divisor that is not zero, if the quotient fits in two words.
    #[inline(always)]
    pub(crate) fn div_rem(self, divisor: u128) -> Option<(u128, u128)> {
        if self.high == 0 {
            let quotient = self.low / divisor;
            return Some((quotient, self.low - quotient * divisor));
        }
        if self.high >= divisor {
            return None;
        }
        let shift = divisor.leading_zeros();
        let (dividend, divisor) = (self.shl(shift), divisor << shift);
        let (w1, w0) = split(dividend.low);
        let (q1, rest) = divide_step(dividend.high, w1, divisor);
        let (q0, rest) = divide_step(rest, w0, divisor);
        Some((join(q1, q0), rest >> shift))
    }

    /// The square root rounded down, if it is below `2^120`.
    pub(super) fn sqrt(self) -> Option<u128> {
        // Below `2^52` a float is exact, and its root cannot round up to an integer.
        if self < Self::from(1 << 52) {
            return Some(((self.low as i64 as f64).sqrt() as u32).into());
        }
        if self.high == 0 {
            return Some(self.low.isqrt());
        }
        if self.high >> 112 != 0 {
            return None;
        }
        // An estimate of 50 bits from above; Newton's steps then descend to the root.
        let estimate = ((self.high as f64) * 2f64.powi(128) + self.low as f64).sqrt();
        let mut root = (estimate * (1.0 + 4.0 * f64::EPSILON)) as u128;
        while Self::product(root, root) > self {
            root = root.midpoint(self.div_rem(root)?.0);
        }
        Some(root)
    }
}

/// One step of long division: three words by two. The divisor's top bit is set and it exceeds
/// `high`.
#[inline(always)]
fn divide_step(high: u128, next: u64, divisor: u128) -> (u64, u128) {
    let (d1, d0) = split(divisor);
    let mut quotient = u64::try_from(high / u128::from(d1)).unwrap_or(u64::MAX);
    let mut partial = high - u128::from(quotient) * u128::from(d1);
    // The estimate from the top words is at most two too large.
    while let Ok(top) = u64::try_from(partial)
        && u128::from(quotient) * u128::from(d0) > join(top, next)
    {
        quotient -= 1;
        partial += u128::from(d1);
    }
    let remainder = join(partial as u64, next).wrapping_sub(u128::from(quotient) * u128::from(d0));
    (quotient, remainder)
}

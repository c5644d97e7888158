//! The 256-bit intermediates of inline arithmetic.

use super::reciprocal::{Reciprocal, join, split};

const POWERS_OF_TEN: [u128; 39] = {
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// The largest power of five that fits in a word.
const MAX_FIVES: u32 = 27;

const FIFTHS: [Reciprocal; MAX_FIVES as usize + 1] = {
    let mut fifths = [Reciprocal::new(1); MAX_FIVES as usize + 1];
    let mut exponent = 1;
    while exponent <= MAX_FIVES {
        fifths[exponent as usize] = Reciprocal::new(5u64.pow(exponent));
        exponent += 1;
    }
    fifths
};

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

    /// Shifts right by fewer than 64 bits.
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        let bits = bits % 64;
        let ((w3, w2), (w1, w0)) = (split(self.high), split(self.low));
        let funnel = |high, low| (join(high, low) >> bits) as u64;
        Self { high: join(w3 >> bits, funnel(w3, w2)), low: join(funnel(w2, w1), funnel(w1, w0)) }
    }

    /// `self / 2^bits`, if that fits in two words.
    #[inline(always)]
    pub(crate) fn drop_bits(self, bits: u32) -> Option<u128> {
        match bits {
            ..128 => {
                (self.high >> bits == 0).then(|| self.high << 1 << (127 - bits) | self.low >> bits)
            }
            _ => Some(self.high.unbounded_shr(bits - 128)),
        }
    }

    /// `self / 10^places`, or `None` if that may not fit in two words.
    ///
    /// The twos of the divisor are shifted out, which leaves a power of five of one word, or of
    /// two factors of one word.
    #[inline(always)]
    pub(super) fn drop_digits(self, places: u32) -> Option<u128> {
        if places == 0 {
            return (self.high == 0).then_some(self.low);
        }
        if places > 2 * MAX_FIVES {
            return None;
        }
        let halved = self.shr(places);
        if places <= MAX_FIVES {
            return halved.div_fives(places);
        }
        // 5^27 has 63 bits, and at least 28 have just been shifted out.
        let fifth = FIFTHS[MAX_FIVES as usize];
        let normal = halved.shl(fifth.shift);
        let ((w3, w2), (w1, w0)) = (split(normal.high), split(normal.low));
        let (q2, rest) = fifth.div_rem(w3, w2);
        let (q1, rest) = fifth.div_rem(rest, w1);
        let (q0, _) = fifth.div_rem(rest, w0);
        let partly = Self { high: q2.into(), low: join(q1, q0) };
        partly.div_fives(places - MAX_FIVES)
    }

    /// `self / 5^fives`, if that fits in two words.
    #[inline(always)]
    fn div_fives(self, fives: u32) -> Option<u128> {
        let fifth = FIFTHS[fives as usize];
        let shift = fifth.shift % 64;
        if self.high >= u128::from(fifth.normal >> shift) {
            return None;
        }
        let (w2, (w1, w0)) = (self.high as u64, split(self.low));
        let funnel = |high, low| split(join(high, low) << shift).0;
        let (q1, rest) = fifth.div_rem(funnel(w2, w1), funnel(w1, w0));
        let (q0, _) = fifth.div_rem(rest, w0 << shift);
        Some(join(q1, q0))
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

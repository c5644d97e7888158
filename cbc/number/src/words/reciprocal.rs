//! Dividing two words by one without a division instruction.

#[inline(always)]
pub(crate) const fn join(high: u64, low: u64) -> u128 {
    (high as u128) << 64 | low as u128
}

#[inline(always)]
pub(crate) const fn split(value: u128) -> (u64, u64) {
    ((value >> 64) as u64, value as u64)
}

/// A one-word divisor prepared for Möller and Granlund's division by multiplication.
#[derive(Clone, Copy)]
pub(crate) struct Reciprocal {
    /// The divisor shifted left until its top bit is set.
    pub(crate) normal: u64,
    pub(crate) shift: u32,
    /// `(2^128 - 1) / normal - 2^64`.
    inverse: u64,
}

impl Reciprocal {
    #[inline]
    pub(crate) const fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let normal = divisor << shift;
        Self { normal, shift, inverse: (join(!normal, u64::MAX) / normal as u128) as u64 }
    }

    /// Divides two words by `normal`, which must exceed `high`.
    #[inline(always)]
    pub(crate) fn div_rem(self, high: u64, low: u64) -> (u64, u64) {
        let estimate = (u128::from(self.inverse) * u128::from(high)).wrapping_add(join(high, low));
        let (quotient, fraction) = split(estimate);
        let quotient = quotient.wrapping_add(1);
        let remainder = low.wrapping_sub(quotient.wrapping_mul(self.normal));
        let (quotient, remainder) = std::hint::select_unpredictable(
            remainder > fraction,
            (quotient.wrapping_sub(1), remainder.wrapping_add(self.normal)),
            (quotient, remainder),
        );
        if remainder >= self.normal {
            std::hint::cold_path();
            return (quotient + 1, remainder - self.normal);
        }
        (quotient, remainder)
    }
}

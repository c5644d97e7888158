//! Between an element and its coefficients, which are its digits in base `p`.

use super::Galois;

/// A field has fewer than `2^ORDER_BITS` elements.
pub(super) const ORDER_BITS: usize = 256;
pub(super) const MAX_DEGREE: usize = ORDER_BITS - 1;

#[derive(Clone, Copy)]
pub(super) struct Radix {
    pub(super) base: u16,
    pub(super) degree: usize,
    /// The largest power of the base that fits in a word, and its exponent.
    group: u64,
    group_digits: usize,
    /// `2^64 / base`, rounded down.
    reciprocal: u64,
}

impl Radix {
    pub(super) fn new(base: u16, degree: usize) -> Self {
        let group_digits = u64::MAX.ilog(base.into());
        Self {
            base,
            degree,
            group: u64::from(base).pow(group_digits),
            group_digits: group_digits as usize,
            reciprocal: ((1 << 64) / u128::from(base)) as u64,
        }
    }

    /// The quotient and remainder by the base, by Barrett's multiplication.
    #[inline]
    fn div_rem(&self, value: u64) -> (u64, u16) {
        let base = u64::from(self.base);
        let (_, estimate) = value.carrying_mul(self.reciprocal, 0);
        let quotient = estimate + u64::from(value - estimate * base >= base);
        (quotient, (value - quotient * base) as u16)
    }

    #[inline]
    pub(super) fn reduce(&self, value: u64) -> u16 {
        self.div_rem(value).1
    }

    /// The element with these digits, lowest first, of which there are at most `degree`.
    #[inline]
    pub(super) fn pack(&self, digits: &[u16]) -> Galois {
        let append = |sum: u64, &digit: &u16| sum * u64::from(self.base) + u64::from(digit);
        let mut words = [0u64; 4];
        for group in digits.chunks(self.group_digits).rev() {
            let mut carry = group.iter().rfold(0, append);
            for word in &mut words {
                (*word, carry) = word.carrying_mul(self.group, carry);
            }
        }
        Galois(words)
    }

    /// The lowest `degree` digits, and then zeros.
    #[inline]
    pub(super) fn unpack<const N: usize>(&self, value: &Galois) -> [u16; N] {
        let mut digits = [0; N];
        let mut words = value.0;
        for group in digits[..self.degree].chunks_mut(self.group_digits) {
            let mut rest = self.take_group(&mut words);
            for digit in group {
                (rest, *digit) = self.div_rem(rest);
            }
        }
        digits
    }

    /// Divides by `group`, and returns the remainder.
    #[inline]
    fn take_group(&self, words: &mut [u64; 4]) -> u64 {
        let mut rest = 0;
        for word in words.iter_mut().rev() {
            if rest == 0 && *word < self.group {
                rest = std::mem::take(word);
            } else {
                let dividend = u128::from(rest) << 64 | u128::from(*word);
                let quotient = (dividend / u128::from(self.group)) as u64;
                (*word, rest) = (quotient, word.wrapping_sub(quotient.wrapping_mul(self.group)));
            }
        }
        rest
    }
}

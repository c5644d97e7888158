//! A number times one word: the inner loop of products and quotients, chosen for the processor.

use super::portable;
use super::processor::Adx;

/// The quickest loop there is, found once for many rows.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    adx: Option<Adx>,
}

impl Rows {
    #[inline]
    pub(super) fn detect() -> Self {
        Self { adx: Adx::detect() }
    }

    /// `sum += words * factor`, in as many words as `words` has. Returns the word carried out.
    #[inline(always)]
    pub(super) fn add_mul(self, sum: &mut [u64], words: &[u64], factor: u64) -> u64 {
        if let Some(adx) = self.adx {
            return adx.add_mul(sum, words, factor);
        }
        portable::add_mul(sum, words, factor)
    }

    /// Doubles `sum`, and adds the square of each word to the pair of words at its place.
    #[inline]
    pub(super) fn double_and_add_squares(self, sum: &mut [u64], words: &[u64]) {
        if let Some(adx) = self.adx {
            return adx.double_and_add_squares(sum, words);
        }
        portable::double_and_add_squares(sum, words);
    }
}

/// `words *= factor`. Returns the word carried out.
#[inline]
pub(super) fn mul(words: &mut [u64], factor: u64) -> u64 {
    if words.len() >= 8
        && let Some(adx) = Adx::detect()
    {
        return adx.mul(words, factor);
    }
    portable::mul(words, factor)
}

#[cfg(test)]
mod tests {
    use super::super::samples::number;
    use super::*;

    #[test]
    fn the_chosen_rows_agree_with_the_portable_ones() {
        let rng = &mut fastrand::Rng::with_seed(1993);
        for length in (0..=70).cycle().take(10_000) {
            // The word past the end must stay as it is.
            let (mut sum, words) = (number(rng, length + 1), &number(rng, length + 1)[..length]);
            let (mut expected, factor) = (sum.clone(), number(rng, 2)[0]);
            let carry = portable::add_mul(&mut expected, words, factor);
            assert_eq!((Rows::detect().add_mul(&mut sum, words, factor), &sum), (carry, &expected));
            let carry = portable::mul(&mut expected[..length], factor);
            assert_eq!((mul(&mut sum[..length], factor), &sum), (carry, &expected));
            let mut square = number(rng, 2 * length + 1);
            let mut expected = square.clone();
            portable::double_and_add_squares(&mut expected, words);
            Rows::detect().double_and_add_squares(&mut square, words);
            assert_eq!(square, expected);
        }
    }
}

//! Arithmetic modulo a prime `p` just under `2^49`, on four doubles at a time.
//!
//! Every value is an integer and every result exact: a fused multiply-add recovers what a product
//! loses in rounding. Residues have either sign, and are reduced only as far as the next step needs.

use std::arch::x86_64::*;

pub(super) type Lanes = __m256d;

/// Doubles from here to twice this are a unit apart.
const UNITS: f64 = (1u64 << 52) as f64;

#[derive(Clone, Copy)]
pub(super) struct Field {
    prime: Lanes,
    inverse: Lanes,
}

impl Field {
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn new(prime: u64) -> Self {
        Self { prime: splat(prime as f64), inverse: splat(1.0 / prime as f64) }
    }

    /// At most a hair over `p / 2` in size, for a value below `2^64`.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn reduce(self, value: Lanes) -> Lanes {
        // Adding this rounds a quotient of less than `2^51` in size to an integer.
        let rounder = splat(1.5 * UNITS);
        let quotient = sub(_mm256_fmadd_pd(value, self.inverse, rounder), rounder);
        _mm256_fnmadd_pd(quotient, self.prime, value)
    }

    /// If the product is `k p^2` in size, `k` must be under 4, and the result is within
    /// `(1/2 + k/8) p`. The `k/8` is from rounding the product and the inverse.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn mul(self, left: Lanes, right: Lanes) -> Lanes {
        let rounded = _mm256_mul_pd(left, right);
        add(self.reduce(rounded), _mm256_fmsub_pd(left, right, rounded))
    }

    /// From zero up, for a value under `p` in size.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn least(self, value: Lanes) -> Lanes {
        let is_negative = _mm256_cmp_pd::<_CMP_LT_OQ>(value, splat(0.0));
        add(value, _mm256_and_pd(is_negative, self.prime))
    }

    /// Within `p / 2 + 2^33`.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn residues(self, words: [u64; 4]) -> Lanes {
        let [a, b, c, d] = words;
        let words = _mm256_setr_epi64x(a as i64, b as i64, c as i64, d as i64);
        // Half a word, put in the last places of a double, counts in that double's steps.
        let in_steps_of = |base: f64, half| {
            sub(_mm256_or_pd(_mm256_castsi256_pd(half), splat(base)), splat(base))
        };
        let high = in_steps_of(UNITS * (1u64 << 32) as f64, _mm256_srli_epi64::<32>(words));
        let low = in_steps_of(UNITS, _mm256_and_si256(words, _mm256_set1_epi64x(u32::MAX.into())));
        add(self.reduce(high), low)
    }
}

/// For values from zero to `2^52`.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn to_words(value: Lanes) -> [u64; 4] {
    let words = _mm256_castpd_si256(_mm256_xor_pd(add(value, splat(UNITS)), splat(UNITS)));
    [
        _mm256_extract_epi64::<0>(words) as u64,
        _mm256_extract_epi64::<1>(words) as u64,
        _mm256_extract_epi64::<2>(words) as u64,
        _mm256_extract_epi64::<3>(words) as u64,
    ]
}

#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn splat(value: f64) -> Lanes {
    _mm256_set1_pd(value)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn add(left: Lanes, right: Lanes) -> Lanes {
    _mm256_add_pd(left, right)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn sub(left: Lanes, right: Lanes) -> Lanes {
    _mm256_sub_pd(left, right)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn lanes([a, b, c, d]: [f64; 4]) -> Lanes {
    _mm256_setr_pd(a, b, c, d)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn transpose([a, b, c, d]: [Lanes; 4]) -> [Lanes; 4] {
    let (ab_even, ab_odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
    let (cd_even, cd_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
    [
        _mm256_permute2f128_pd::<0x20>(ab_even, cd_even),
        _mm256_permute2f128_pd::<0x20>(ab_odd, cd_odd),
        _mm256_permute2f128_pd::<0x31>(ab_even, cd_even),
        _mm256_permute2f128_pd::<0x31>(ab_odd, cd_odd),
    ]
}

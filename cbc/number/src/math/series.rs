//! Series in a long argument, by rectangular splitting (Paterson and Stockmeyer, Smith).
//!
//! With `z, z^2, ..., z^w` at hand, Horner's rule needs a full product only once in `w` terms; the
//! other steps are a sum and a division by a word. `n` terms take about `2 sqrt(n)` products.

use dashu_int::IBig;

use super::fixed::{Fixed, WORTH_DROPPING};
use crate::Error;

/// The most bits that the table of powers may take.
const TABLE_BITS: usize = 1 << 30;

/// The binary logarithms of the terms of a series, starting with the term 1 and ending before the
/// first that is negligible. `ratio(k)` is that of term `k` over the one before.
///
/// Ratios must never grow, so that what is left out is about the size of its first term.
pub(super) fn term_sizes(bits: usize, ratio: impl Fn(u64) -> f64) -> impl Iterator<Item = f64> {
    let later = (1..).scan(0.0, move |size, k| {
        *size += ratio(k);
        (*size > -(bits as f64)).then_some(*size)
    });
    std::iter::once(0.0).chain(later)
}

/// `1 + z/q(1) + z^2/(q(1) q(2)) + ...`, to within a few times the largest term, in units, for
/// each term.
pub(super) fn sum(z: IBig, q: impl Fn(u64) -> u64, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let z_log2 = fixed.log2(&z);
    let sizes: Vec<f64> = term_sizes(fixed.bits, |k| z_log2 - libm::log2(q(k) as f64)).collect();
    let width = (sizes.len() / 2).isqrt().min(TABLE_BITS / fixed.bits).max(1) + 1;
    let mut powers = Vec::with_capacity(width + 1);
    powers.extend([fixed.one(), z]);
    for exponent in 2..=width {
        powers.push(fixed.mul(&powers[exponent / 2], &powers[exponent.div_ceil(2)])?);
    }
    // A block whose first term is small needs that many fewer bits.
    let (mut sum, mut previous) = (IBig::ZERO, fixed);
    for (index, block) in sizes.chunks(width).enumerate().rev() {
        let idle = Some((-block[0]) as usize).filter(|&idle| idle >= WORTH_DROPPING).unwrap_or(0);
        let current = fixed.with(fixed.bits - idle);
        let shift = fixed.bits + previous.bits - current.bits;
        sum = fixed.with(shift).mul(&sum, &powers[width])?;
        // The divisions of several terms are made as one, while their product fits in a word.
        let mut owed = 1u64;
        for (offset, power) in powers[..block.len()].iter().enumerate().rev() {
            let divisor = q((index * width + offset + 1) as u64);
            owed = owed.checked_mul(divisor).unwrap_or_else(|| {
                sum /= owed;
                divisor
            });
            sum += if idle == 0 { power * owed } else { (power >> idle) * owed };
        }
        sum /= owed;
        previous = current;
    }
    Ok(sum)
}

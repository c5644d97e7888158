//! Natural numbers as slices of words, least significant first.
//!
//! Unlike `dashu`, these operations write into a vector that the caller supplies. Operands have no
//! zero on top; results may. Nothing here can be interrupted.

mod by_word;
mod convert;
mod linear;
mod portable;
// The assembly assumes wide pointers, and reads a table among its code, which OpenBSD forbids.
#[cfg_attr(
    all(target_arch = "x86_64", target_pointer_width = "64", not(target_os = "openbsd")),
    path = "words/x86/mod.rs"
)]
mod processor;
mod product;
mod quotient;
mod reciprocal;
mod rows;
#[cfg(test)]
pub(crate) mod samples;

use std::cmp::Ordering;

pub(crate) use self::by_word::rem_word;
pub(crate) use self::convert::{from_ubig, to_ubig};
pub(crate) use self::linear::{shift_left, shift_right};
pub(crate) use self::product::is_tuned;
use self::quotient::Wanted;
pub(crate) use self::reciprocal::{Reciprocal, join, split};

#[inline]
pub(crate) fn trimmed(mut words: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = words {
        words = rest;
    }
    words
}

#[inline]
pub(crate) fn compare(left: &[u64], right: &[u64]) -> Ordering {
    let by_words = || left.iter().rev().cmp(right.iter().rev());
    left.len().cmp(&right.len()).then_with(by_words)
}

/// `sum += term`.
#[inline]
pub(crate) fn add(sum: &mut Vec<u64>, term: &[u64]) {
    if sum.len() < term.len() {
        sum.resize(term.len(), 0);
    }
    if linear::add(sum, term) {
        sum.push(1);
    }
}

/// `target = |target - other|`. Returns whether `other` was the larger.
#[inline]
pub(crate) fn distance(target: &mut Vec<u64>, other: &[u64]) -> bool {
    if target.len() < other.len() {
        target.resize(other.len(), 0);
    }
    linear::distance(target, other)
}

/// `product *= factor`.
#[inline]
pub(crate) fn mul_word(product: &mut Vec<u64>, factor: u64) {
    let carry = rows::mul(product, factor);
    if carry != 0 {
        product.push(carry);
    }
}

/// Writes `left * right` into the empty `product`.
#[inline(always)]
pub(crate) fn mul(product: &mut Vec<u64>, left: &[u64], right: &[u64]) {
    /// Up to this many products of words, plain loops end before quicker ones have started.
    const FEW: usize = 16;
    let (long, short) = if left.len() >= right.len() { (left, right) } else { (right, left) };
    let Some((&lowest, higher)) = short.split_first() else {
        return;
    };
    // One more, for a division that follows.
    product.reserve(long.len() + short.len() + 1);
    if long.len().saturating_mul(short.len()) > FEW {
        return mul_many(product, long, short);
    }
    let mut carry = 0;
    product.extend(long.iter().map(|word| {
        let low;
        (low, carry) = word.carrying_mul(lowest, carry);
        low
    }));
    product.push(carry);
    for (row, &factor) in higher.iter().enumerate() {
        let carry = portable::add_mul(&mut product[row + 1..], long, factor);
        product.push(carry);
    }
}

#[inline(never)]
fn mul_many(product: &mut Vec<u64>, long: &[u64], short: &[u64]) {
    if let [word] = *short {
        product.extend_from_slice(long);
        mul_word(product, word);
    } else {
        product.resize(long.len() + short.len(), 0);
        product::mul(product, long, short);
    }
}

/// `dividend /= divisor`.
#[inline]
pub(crate) fn div(dividend: &mut Vec<u64>, divisor: &[u64]) {
    if dividend.len() < divisor.len() {
        dividend.clear();
    } else if let [word] = *divisor {
        by_word::div_rem_word(dividend, word);
    } else {
        quotient::divide(dividend, divisor, Wanted::Quotient);
        dividend.drain(..divisor.len());
    }
}

/// `dividend %= divisor`.
#[inline]
pub(crate) fn rem(dividend: &mut Vec<u64>, divisor: &[u64]) {
    if dividend.len() < divisor.len() {
        return;
    }
    if let [word] = *divisor {
        dividend[0] = rem_word(dividend, word);
    } else {
        quotient::divide(dividend, divisor, Wanted::Both);
    }
    dividend.truncate(divisor.len());
}

/// The quotient and the remainder, which take the place of the dividend.
pub(crate) fn div_rem<'a>(dividend: &'a mut Vec<u64>, divisor: &[u64]) -> (&'a [u64], &'a [u64]) {
    if dividend.len() < divisor.len() {
        return (&[], dividend);
    }
    if let [word] = *divisor {
        let remainder = by_word::div_rem_word(dividend, word);
        dividend.insert(0, remainder);
    } else {
        quotient::divide(dividend, divisor, Wanted::Both);
    }
    let (remainder, quotient) = dividend.split_at(divisor.len());
    (quotient, remainder)
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;
    use dashu_int::ops::DivRem;

    use super::samples::{length, number};
    use super::*;

    fn check_product(left: &[u64], right: &[u64]) {
        let mut product = Vec::new();
        mul(&mut product, left, right);
        assert!(to_ubig(&product) == to_ubig(left) * to_ubig(right), "{left:x?} * {right:x?}");
    }

    fn check_division(dividend: &UBig, divisor: &[u64]) {
        let expected = dividend.div_rem(to_ubig(divisor));
        let [mut quotient, mut rest, mut both] = [(); 3].map(|()| from_ubig(dividend).to_vec());
        div(&mut quotient, divisor);
        rem(&mut rest, divisor);
        for (quotient, rest) in [(&quotient[..], &rest[..]), div_rem(&mut both, divisor)] {
            assert!((to_ubig(quotient), to_ubig(rest)) == expected, "{dividend:x} / {divisor:x?}");
        }
    }

    #[test]
    fn products_of_every_shape_agree_with_dashu() {
        let rng = &mut fastrand::Rng::with_seed(1993);
        for _ in 0..600 {
            let long = length(rng, 3000);
            let short = rng.usize(1..=long);
            let (left, right) = (number(rng, long), number(rng, short));
            check_product(&left, &right);
            check_product(&right, &right);
        }
    }

    /// All ones give the longest carries, and the largest coefficients in a transform.
    #[test]
    fn products_agree_with_dashu_at_every_short_length() {
        let rng = &mut fastrand::Rng::with_seed(1993);
        for short in 1..=260 {
            for long in [short, (2 * short - 2).max(1), 2 * short - 1] {
                check_product(&number(rng, long), &number(rng, short));
                check_product(&vec![u64::MAX; long], &vec![u64::MAX; short]);
            }
        }
    }

    /// The longest transform, and a product that must be cut to fit one.
    #[test]
    fn the_longest_squares_of_all_ones_are_exact() {
        for length in [1 << 17, (1 << 17) + 1] {
            let (ones, mut square) = (vec![u64::MAX; length], Vec::new());
            mul(&mut square, &ones, &ones);
            let bits = 64 * length;
            assert!(to_ubig(&square) == (UBig::ones(bits) - 1u8) << bits | UBig::ONE);
        }
    }

    #[test]
    fn quotients_and_remainders_agree_with_dashu() {
        let rng = &mut fastrand::Rng::with_seed(1993);
        for _ in 0..1500 {
            let lengths = [length(rng, 400), length(rng, 400)];
            let [divisor, quotient] = lengths.map(|length| number(rng, length));
            let multiple = to_ubig(&divisor) * to_ubig(&quotient);
            // The largest that has a quotient of this length.
            let full = (to_ubig(&divisor) << (64 * quotient.len())) - 1u8;
            let any = to_ubig(&number(rng, lengths[0] + lengths[1] - 1));
            for dividend in [&multiple - 1u8, multiple, full, any, to_ubig(&quotient)] {
                check_division(&dividend, &divisor);
            }
        }
    }
}

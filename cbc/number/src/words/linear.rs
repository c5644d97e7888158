//! Sums, differences and shifts in place. The target is at least as long as the other operand.

use super::processor::sums;

/// `sum += term`. Returns the carry.
#[inline]
pub(super) fn add(sum: &mut [u64], term: &[u64]) -> bool {
    sums::add(sum, term) && increment(&mut sum[term.len()..])
}

/// `target -= other`. Returns the borrow.
#[inline]
pub(super) fn sub(target: &mut [u64], other: &[u64]) -> bool {
    sums::sub(target, other) && decrement(&mut target[other.len()..])
}

/// `target = other - target`, in as many words as `other` has. Returns the borrow.
#[inline]
pub(super) fn sub_from(target: &mut [u64], other: &[u64]) -> bool {
    sums::sub_from(target, other)
}

/// `target = |target - other|`. Returns whether `other` was the larger.
#[inline]
pub(super) fn distance(target: &mut [u64], other: &[u64]) -> bool {
    let (low, high) = target.split_at(other.len());
    let is_less =
        high.iter().rev().all(|&word| word == 0) && low.iter().rev().lt(other.iter().rev());
    if is_less {
        sub_from(target, other);
    } else {
        sub(target, other);
    }
    is_less
}

/// Adds one. Returns the carry.
#[inline]
fn increment(words: &mut [u64]) -> bool {
    words.iter_mut().all(|word| {
        *word = word.wrapping_add(1);
        *word == 0
    })
}

/// Subtracts one. Returns the borrow.
#[inline]
pub(super) fn decrement(words: &mut [u64]) -> bool {
    words.iter_mut().all(|word| {
        *word = word.wrapping_sub(1);
        *word == u64::MAX
    })
}

#[inline]
pub(super) fn complement(words: &mut [u64]) {
    words.iter_mut().for_each(|word| *word = !*word);
}

/// Shifts by less than a word and returns the bits that leave.
#[inline]
pub(crate) fn shift_left(words: &mut [u64], bits: u32) -> u64 {
    let mut spill = 0;
    for word in words {
        (*word, spill) = (*word << bits | spill, *word >> 1 >> (63 - bits));
    }
    spill
}

/// Shifts by less than a word.
#[inline]
pub(crate) fn shift_right(words: &mut [u64], bits: u32) {
    let mut spill = 0;
    for word in words.iter_mut().rev() {
        (*word, spill) = (*word >> bits | spill, *word << 1 << (63 - bits));
    }
}

#[cfg(test)]
mod tests {
    use super::super::{portable, samples::number};
    use super::sums;

    #[test]
    fn the_chosen_sums_agree_with_the_portable_ones() {
        type Chain = fn(&mut [u64], &[u64]) -> bool;
        let pairs: [(Chain, Chain); 3] = [
            (sums::add, portable::sums::add),
            (sums::sub, portable::sums::sub),
            (sums::sub_from, portable::sums::sub_from),
        ];
        let rng = &mut fastrand::Rng::with_seed(1993);
        for length in (0..=20).cycle().take(2000) {
            for (quick, portable) in pairs {
                // The word past the end must stay as it is.
                let (mut target, other) = (number(rng, length + 1), number(rng, length + 1));
                let mut expected = target.clone();
                let carry = portable(&mut expected, &other[..length]);
                assert_eq!((quick(&mut target, &other[..length]), target), (carry, expected));
            }
        }
    }
}

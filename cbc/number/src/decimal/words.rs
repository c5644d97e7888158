//! Schoolbook arithmetic on slices of words, least significant first.
//!
//! Unlike `dashu`, these write into a vector that the caller supplies. Operands have no zero on
//! top; results may.

use std::cmp::Ordering;

use super::reciprocal::{Reciprocal, join};

/// The longest divisor, and the longest smaller factor. Past it `dashu` has better algorithms.
pub(super) const SHORT: usize = 24;

const TABLE_POWERS: usize = 256;
const TABLE_WORDS: usize = 14;

static POWERS_OF_TEN: [[u64; TABLE_WORDS]; TABLE_POWERS] = {
    let mut powers = [[0; TABLE_WORDS]; TABLE_POWERS];
    powers[0][0] = 1;
    let mut exponent = 1;
    while exponent < TABLE_POWERS {
        let (mut index, mut carry) = (0, 0);
        while index < TABLE_WORDS {
            carry += powers[exponent - 1][index] as u128 * 10;
            powers[exponent][index] = carry as u64;
            carry >>= 64;
            index += 1;
        }
        assert!(carry == 0);
        exponent += 1;
    }
    powers
};

#[inline]
pub(super) fn power_of_ten(exponent: u32) -> Option<&'static [u64]> {
    let power = POWERS_OF_TEN.get(exponent as usize)?;
    // 3402 / 1024 is just over log2(10).
    Some(trimmed(&power[..=exponent as usize * 3402 / 1024 / 64]))
}

/// The largest power of five that fits in a word.
const MAX_FIVES: u32 = 27;

static FIFTHS: [Reciprocal; MAX_FIVES as usize + 1] = {
    let mut fifths = [Reciprocal::new(1); MAX_FIVES as usize + 1];
    let mut exponent = 1;
    while exponent <= MAX_FIVES {
        fifths[exponent as usize] = Reciprocal::new(5u64.pow(exponent));
        exponent += 1;
    }
    fifths
};

/// A division by a power of ten.
#[derive(Clone, Copy)]
pub(super) enum Truncation {
    None,
    /// By a shift and a few passes with one word, which need nothing prepared.
    Short {
        places: u32,
    },
    Long {
        power: &'static [u64],
    },
}

impl Truncation {
    #[inline]
    pub(super) fn of(places: u32) -> Option<Self> {
        const MOST_PASSES: u32 = 3;
        Some(match places {
            0 => Self::None,
            _ if places <= MOST_PASSES * MAX_FIVES => Self::Short { places },
            _ => Self::Long { power: power_of_ten(places)? },
        })
    }

    #[inline]
    pub(super) fn apply(self, words: &mut Vec<u64>) {
        match self {
            Self::None => {}
            Self::Short { places } => div_by_fives(words, places),
            Self::Long { power } => div(words, power),
        }
    }
}

/// `words /= 10^places`. One shift removes the twos and makes up for every divisor's own shift.
fn div_by_fives(words: &mut Vec<u64>, places: u32) {
    let full_passes = (places - 1) / MAX_FIVES;
    let full = FIFTHS[MAX_FIVES as usize];
    let last = FIFTHS[(places - full_passes * MAX_FIVES) as usize];
    let up = full_passes * full.shift + last.shift;
    if let Some(bits) = up.checked_sub(places) {
        let spill = shift_left(words, bits);
        words.push(spill);
    } else {
        let down = places - up;
        if down >= u64::BITS {
            words.drain(..words.len().min((down / u64::BITS) as usize));
        }
        shift_right(words, down % u64::BITS);
    }
    let mut pass = |divisor: Reciprocal| {
        while words.pop_if(|top| *top == 0).is_some() {}
        let mut remainder = words.pop_if(|top| *top < divisor.normal).unwrap_or(0);
        for word in words.iter_mut().rev() {
            (*word, remainder) = divisor.div_rem(remainder, *word);
        }
    };
    (0..full_passes).for_each(|_| pass(full));
    pass(last);
}

#[inline]
pub(super) fn trimmed(mut words: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = words {
        words = rest;
    }
    words
}

#[inline]
pub(super) fn compare(left: &[u64], right: &[u64]) -> Ordering {
    let by_words = || left.iter().rev().cmp(right.iter().rev());
    left.len().cmp(&right.len()).then_with(by_words)
}

/// Replaces each word of `target` with `step` of it and of the word of `other`, threading a carry.
/// Blocks of four let the carry stay in the processor's flag.
#[inline(always)]
fn chain(target: &mut [u64], other: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let (blocks, rest) = target[..other.len()].as_chunks_mut::<4>();
    let (other_blocks, other_rest) = other.as_chunks::<4>();
    let mut carry = false;
    for (block, other) in blocks.iter_mut().zip(other_blocks) {
        for index in 0..4 {
            (block[index], carry) = step(block[index], other[index], carry);
        }
    }
    for (word, &other) in rest.iter_mut().zip(other_rest) {
        (*word, carry) = step(*word, other, carry);
    }
    carry
}

/// `sum += term`.
#[inline]
pub(super) fn add(sum: &mut Vec<u64>, term: &[u64]) {
    if sum.len() < term.len() {
        sum.resize(term.len(), 0);
    }
    if chain(sum, term, u64::carrying_add) {
        for word in &mut sum[term.len()..] {
            *word = word.wrapping_add(1);
            if *word != 0 {
                return;
            }
        }
        sum.push(1);
    }
}

/// `target = |target - other|`. Returns whether `other` was the larger.
#[inline]
pub(super) fn distance(target: &mut Vec<u64>, other: &[u64]) -> bool {
    if compare(trimmed(target), other).is_lt() {
        target.resize(other.len(), 0);
        chain(target, other, |own, other, borrow| other.borrowing_sub(own, borrow));
        return true;
    }
    if chain(target, other, u64::borrowing_sub) {
        for word in &mut target[other.len()..] {
            *word = word.wrapping_sub(1);
            if *word != u64::MAX {
                break;
            }
        }
    }
    false
}

/// `product *= factor`.
#[inline]
pub(super) fn mul_word(product: &mut Vec<u64>, factor: u64) {
    let mut carry = 0;
    for word in product.iter_mut() {
        (*word, carry) = word.carrying_mul(factor, carry);
    }
    if carry != 0 {
        product.push(carry);
    }
}

/// Writes `left * right` into the empty `product`.
#[inline]
pub(super) fn mul(product: &mut Vec<u64>, left: &[u64], right: &[u64]) {
    let (long, short) = if left.len() >= right.len() { (left, right) } else { (right, left) };
    let Some((&lowest, higher)) = short.split_first() else {
        return;
    };
    // One more, for a division that follows.
    product.reserve(long.len() + short.len() + 1);
    let mut carry = 0;
    product.extend(long.iter().map(|word| {
        let low;
        (low, carry) = word.carrying_mul(lowest, carry);
        low
    }));
    product.push(carry);
    for (row, &factor) in higher.iter().enumerate() {
        let mut carry = 0;
        for (sum, word) in product[row + 1..].iter_mut().zip(long) {
            (*sum, carry) = word.carrying_mul_add(factor, *sum, carry);
        }
        product.push(carry);
    }
}

/// `dividend /= divisor`, for a divisor of 1 to [`SHORT`] words.
#[inline]
pub(super) fn div(dividend: &mut Vec<u64>, divisor: &[u64]) {
    if dividend.len() < divisor.len() {
        dividend.clear();
    } else if let [word] = *divisor {
        div_word(dividend, word);
    } else {
        long_division(dividend, divisor);
        dividend.drain(..divisor.len());
    }
}

/// `dividend %= divisor`, for a divisor of 1 to [`SHORT`] words.
#[inline]
pub(super) fn rem(dividend: &mut Vec<u64>, divisor: &[u64]) {
    if dividend.len() < divisor.len() {
        return;
    }
    if let [word] = *divisor {
        dividend[0] = div_word(dividend, word);
    } else {
        let shift = long_division(dividend, divisor);
        shift_right(&mut dividend[..divisor.len()], shift);
    }
    dividend.truncate(divisor.len());
}

/// Divides in place and returns the remainder.
fn div_word(words: &mut [u64], divisor: u64) -> u64 {
    if divisor.is_power_of_two() {
        let remainder = words[0] & (divisor - 1);
        shift_right(words, divisor.trailing_zeros());
        return remainder;
    }
    let reciprocal = Reciprocal::new(divisor);
    let mut remainder = shift_left(words, reciprocal.shift);
    for word in words.iter_mut().rev() {
        (*word, remainder) = reciprocal.div_rem(remainder, *word);
    }
    remainder >> reciprocal.shift
}

/// Knuth's algorithm D. Leaves the remainder, shifted left by the returned count, in the first
/// `divisor.len()` words, and the quotient above it.
fn long_division(words: &mut Vec<u64>, divisor: &[u64]) -> u32 {
    let length = divisor.len();
    let shift = divisor[length - 1].leading_zeros();
    let normal = &mut [0; SHORT][..length];
    normal.copy_from_slice(divisor);
    shift_left(normal, shift);
    let spill = shift_left(words, shift);
    // Without a spill, a top word below the divisor's already starts the division.
    if spill != 0 || words.last() >= normal.last() {
        words.push(spill);
    }
    let (top, second) = (normal[length - 1], normal[length - 2]);
    let reciprocal = Reciprocal::new(top);
    for position in (0..words.len() - length).rev() {
        let (window, head) = words[position..=position + length].split_at_mut(length);
        let (next, third) = (window[length - 1], window[length - 2]);
        let mut digit = u64::MAX;
        if head[0] < top {
            let rest;
            (digit, rest) = reciprocal.div_rem(head[0], next);
            digit -= u64::from(u128::from(digit) * u128::from(second) > join(rest, third));
        }
        let mut carry = 0;
        for (word, factor) in window.iter_mut().zip(&*normal) {
            let (low, high) = factor.carrying_mul(digit, carry);
            let borrow;
            (*word, borrow) = word.overflowing_sub(low);
            carry = high + u64::from(borrow);
        }
        // The digit was at most two too large, and rarely is at all.
        let mut overflow = head[0].wrapping_sub(carry);
        while overflow != 0 {
            digit -= 1;
            overflow = overflow.wrapping_add(chain(window, normal, u64::carrying_add).into());
        }
        head[0] = digit;
    }
    shift
}

/// Shifts by less than a word and returns the bits that leave.
#[inline]
fn shift_left(words: &mut [u64], bits: u32) -> u64 {
    let mut spill = 0;
    for word in words {
        (*word, spill) = (*word << bits | spill, *word >> 1 >> (63 - bits));
    }
    spill
}

/// Shifts by less than a word.
#[inline]
fn shift_right(words: &mut [u64], bits: u32) {
    let mut spill = 0;
    for word in words.iter_mut().rev() {
        (*word, spill) = (*word >> bits | spill, *word << 1 << (63 - bits));
    }
}

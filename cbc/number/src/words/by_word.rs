//! Division by one word.

use super::linear::{shift_left, shift_right};
use super::reciprocal::{Reciprocal, join, split};

/// How many words are folded into a remainder at a time.
const FOLD: usize = 8;

/// From this length, folding repays the powers that it needs.
const WORTH_FOLDING: usize = 24;

/// Divides in place and returns the remainder.
#[inline]
pub(super) fn div_rem_word(words: &mut [u64], divisor: u64) -> u64 {
    if divisor.is_power_of_two() {
        let remainder = words[0] & (divisor - 1);
        shift_right(words, divisor.trailing_zeros());
        return remainder;
    }
    let reciprocal = Reciprocal::new(divisor);
    let mut remainder = shift_left(words, reciprocal.shift);
    if words.len() < 4 * WORTH_FOLDING {
        for word in words.iter_mut().rev() {
            (*word, remainder) = reciprocal.div_rem(remainder, *word);
        }
        return remainder >> reciprocal.shift;
    }
    by_halves(remainder, words, reciprocal) >> reciprocal.shift
}

/// Each step of a division waits for the one before. Knowing what the upper half leaves, the two
/// halves run side by side.
fn by_halves(mut remainder: u64, words: &mut [u64], reciprocal: Reciprocal) -> u64 {
    if words.len() % 2 == 1 {
        let top = words.len() - 1;
        (words[top], remainder) = reciprocal.div_rem(remainder, words[top]);
    }
    let half = words.len() / 2;
    let (lower, upper) = words[..2 * half].split_at_mut(half);
    let mut upper_remainder = remainder;
    remainder = by_folding(remainder, upper, reciprocal);
    for (low, high) in lower.iter_mut().zip(upper).rev() {
        (*high, upper_remainder) = reciprocal.div_rem(upper_remainder, *high);
        (*low, remainder) = reciprocal.div_rem(remainder, *low);
    }
    remainder
}

pub(crate) fn rem_word(words: &[u64], divisor: u64) -> u64 {
    if divisor.is_power_of_two() {
        return words.first().map_or(0, |lowest| lowest & (divisor - 1));
    }
    // What a multiple of the divisor leaves has the same remainder.
    let multiple = Reciprocal::new(divisor);
    let rest = if words.len() < WORTH_FOLDING {
        by_steps(0, words, multiple)
    } else {
        by_folding(0, words, multiple)
    };
    rest % divisor
}

/// The remainder by `divisor.normal` of `words` with the smaller word `top` above them.
#[inline]
fn by_steps(top: u64, words: &[u64], divisor: Reciprocal) -> u64 {
    words.iter().rfold(top, |rest, &word| divisor.div_rem(rest, word).1)
}

/// The same. Each word is multiplied by the remainder of its place, and those products do not
/// wait for each other. Their sum has three words, which are the top of the next fold.
fn by_folding(top: u64, words: &[u64], divisor: Reciprocal) -> u64 {
    let mut places = [1; FOLD + 3];
    for index in 1..places.len() {
        places[index] = divisor.div_rem(places[index - 1], 0).1;
    }
    let (folds, highest) = words.as_chunks::<FOLD>();
    let mut rest = [by_steps(top, highest, divisor), 0, 0];
    for fold in folds.iter().rev() {
        let (mut sum, mut overflows) = (join(0, fold[0]), 0);
        let mut add = |word: u64, place: u64| {
            let overflow;
            (sum, overflow) = sum.overflowing_add(u128::from(word) * u128::from(place));
            overflows += u64::from(overflow);
        };
        (1..FOLD).for_each(|index| add(fold[index], places[index]));
        (0..3).for_each(|index| add(rest[index], places[FOLD + index]));
        let (high, low) = split(sum);
        rest = [low, high, overflows];
    }
    by_steps(0, &rest, divisor)
}

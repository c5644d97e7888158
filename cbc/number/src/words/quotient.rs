//! Division by two words or more: by rows, or by halves of the quotient.
//!
//! The work is done in a *window*: a part of the dividend that is longer than the divisor by as
//! many words as its quotient has. It ends with the remainder below and the quotient above.
//!
//! Until then a window holds its complement, so that taking a product away is adding it, which is
//! quicker. Nothing is shifted to bring the divisor's top bit up: only the few words that a digit
//! is estimated from are.

use super::reciprocal::{Reciprocal, join};
use super::rows::Rows;
use super::{linear, product};

/// The length of quotient and divisor from which halves are quicker than rows.
const HALVES: usize = 50;
/// The same, where the last products can be left out.
const QUOTIENT_HALVES: usize = 16;

/// The fewest words worth leaving out of a divisor.
const LEAST_CUT: usize = 8;

/// How much longer than the quotient a shortened divisor stays.
const GUARD: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Quotient,
    Both,
}

/// Leaves the remainder, if it is wanted, in the first `divisor.len()` words, and the quotient
/// above. The dividend is at least as long as the divisor.
pub(super) fn divide(words: &mut Vec<u64>, divisor: &[u64], wanted: Wanted) {
    if words.last() >= divisor.last() {
        words.push(0);
    }
    linear::complement(words);
    let prepared = Divisor::new(divisor);
    if divisor.len() <= LEAST_CUT {
        prepared.by_rows(words);
    } else {
        prepared.divide(words, wanted);
    }
    if wanted == Wanted::Both {
        linear::complement(&mut words[..divisor.len()]);
    }
}

/// What became of a window's remainder.
#[derive(PartialEq, Eq)]
enum Remainder {
    Exact,
    /// Not wanted, and too large for the words left out of the divisor to change the quotient.
    Ample,
}

#[derive(Clone, Copy)]
struct Divisor<'a> {
    words: &'a [u64],
    shift: u32,
    /// The two top words, once shifted.
    top: Reciprocal,
    second: u64,
}

/// The word of `high` and `low` that is on top after a shift to the left.
#[inline(always)]
fn funnel(high: u64, low: u64, shift: u32) -> u64 {
    (join(high, low) << (shift % 64) >> 64) as u64
}

impl<'a> Divisor<'a> {
    #[inline]
    fn new(words: &'a [u64]) -> Self {
        let [high, middle, low] = top_three(words, 0);
        let shift = high.leading_zeros();
        let top = Reciprocal::new(funnel(high, middle, shift));
        Self { words, shift, top, second: funnel(middle, low, shift) }
    }

    fn divide(&self, window: &mut [u64], wanted: Wanted) -> Remainder {
        let length = self.words.len();
        let digits = window.len() - length;
        let least = if wanted == Wanted::Both { HALVES } else { QUOTIENT_HALVES };
        let spare = length.saturating_sub(digits + GUARD);
        let least_by_top = if wanted == Wanted::Both { HALVES / 2 } else { 1 };
        if spare >= LEAST_CUT && digits >= least_by_top {
            return self.by_top(window, spare, wanted);
        }
        if digits.min(length) >= least {
            self.divide(&mut window[digits / 2..], Wanted::Both);
            return self.divide(&mut window[..length + digits / 2], wanted);
        }
        self.by_rows(window);
        // Restoring a cut takes at most one from the remainder's top two words, and there have been
        // fewer cuts than a length has bits.
        let is_ample = !join(window[length - 1], window[length - 2]) > u128::from(usize::BITS);
        if wanted == Wanted::Quotient && is_ample { Remainder::Ample } else { Remainder::Exact }
    }

    /// Divides without the lowest `cut` words, which makes the quotient at most one too large.
    fn by_top(&self, window: &mut [u64], cut: usize, wanted: Wanted) -> Remainder {
        let length = self.words.len();
        let digits = window.len() - length;
        let (low, high) = self.words.split_at(cut);
        if window[cut + digits..].iter().zip(high).rev().all(|(&own, &word)| !own == word) {
            // That quotient would overflow, so the true one is all ones.
            let (rest, quotient) = window.split_at_mut(length);
            quotient.fill(u64::MAX);
            linear::sub(rest, self.words);
            linear::add(&mut rest[digits..], &self.words[..length - digits]);
            return Remainder::Exact;
        }
        if (Self { words: high, ..*self }).divide(&mut window[cut..], wanted) == Remainder::Ample {
            return Remainder::Ample;
        }
        let (rest, quotient) = window.split_at_mut(length);
        if product::add_mul(rest, quotient, low) {
            linear::decrement(quotient);
            linear::sub(rest, self.words);
        }
        Remainder::Exact
    }

    /// Knuth's algorithm D.
    #[inline(always)]
    fn by_rows(&self, window: &mut [u64]) {
        let Self { words: divisor, shift, top, second } = *self;
        let (length, rows) = (divisor.len(), Rows::detect());
        for position in (0..window.len() - length).rev() {
            let (rest, head) = window[position..=position + length].split_at_mut(length);
            let [next, third, fourth] = top_three(rest, u64::MAX);
            let high = !funnel(head[0], next, shift);
            let mut digit = u64::MAX;
            if high < top.normal {
                let left;
                (digit, left) = top.div_rem(high, !funnel(next, third, shift));
                let left = join(left, !funnel(third, fourth, shift));
                digit -= u64::from(u128::from(digit) * u128::from(second) > left);
            }
            // The digit is at most two too large, and rarely is at all.
            let mut overflow = head[0].wrapping_add(rows.add_mul(rest, divisor, digit));
            while overflow != u64::MAX {
                digit -= 1;
                overflow = overflow.wrapping_sub(linear::sub(rest, divisor).into());
            }
            head[0] = digit;
        }
    }
}

/// From the top down, with `filler` after a number of only two.
#[inline(always)]
fn top_three(words: &[u64], filler: u64) -> [u64; 3] {
    match *words {
        [.., low, middle, high] => [high, middle, low],
        _ => [words[1], words[0], filler],
    }
}

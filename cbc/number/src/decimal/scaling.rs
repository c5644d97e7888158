//! Multiplying and dividing words by powers of ten.

use crate::natural::tens;
use crate::words::{self, Reciprocal, shift_left, shift_right, trimmed};

/// Whether moving the point of a number of `length` words ends too soon to be worth interrupting.
#[inline]
fn is_brief(places: u32, length: usize) -> bool {
    const MOST_PLACES: u32 = 100_000;
    const MOST_WORDS: usize = 1 << 15;
    (places as usize) < TABLE_POWERS || places <= MOST_PLACES && length <= MOST_WORDS
}

pub(super) const TABLE_POWERS: usize = 256;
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
fn power_of_ten(exponent: u32) -> Option<&'static [u64]> {
    let power = POWERS_OF_TEN.get(exponent as usize)?;
    // 3402 / 1024 is just over log2(10).
    Some(trimmed(&power[..=exponent as usize * 3402 / 1024 / 64]))
}

/// A product by a power of ten.
#[derive(Clone, Copy)]
pub(super) struct Padding {
    places: u32,
}

impl Padding {
    /// For a number of `length` words.
    #[inline]
    pub(super) fn of(places: u32, length: usize) -> Option<Self> {
        is_brief(places, length).then_some(Self { places })
    }

    /// Writes the product into the empty `target`.
    #[inline(always)]
    pub(super) fn copy(self, target: &mut Vec<u64>, value: &[u64]) {
        if self.places == 0 {
            target.reserve(value.len() + 1);
            target.extend_from_slice(value);
        } else if let Some(power) = power_of_ten(self.places) {
            words::mul(target, value, power);
        } else {
            mul_by_long_power(target, value, self.places);
        }
    }
}

#[inline(never)]
fn mul_by_long_power(target: &mut Vec<u64>, value: &[u64], places: u32) {
    if value.is_empty() {
        return;
    }
    let zeros = (places / u64::BITS) as usize;
    tens::with_fives(places, |fives| {
        target.reserve(value.len() + fives.len() + zeros + 2);
        words::mul(target, value, fives);
    });
    words::mul_word(target, 1 << (places % u64::BITS));
    target.splice(..0, std::iter::repeat_n(0, zeros));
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
        places: u32,
    },
}

impl Truncation {
    /// For a number of `length` words.
    #[inline]
    pub(super) fn of(places: u32, length: usize) -> Option<Self> {
        const MOST_PASSES: u32 = 3;
        Some(match places {
            0 => Self::None,
            _ if places <= MOST_PASSES * MAX_FIVES => Self::Short { places },
            _ if is_brief(places, length) => Self::Long { places },
            _ => return None,
        })
    }

    #[inline(always)]
    pub(super) fn apply(self, words: &mut Vec<u64>) {
        match self {
            Self::None => {}
            Self::Short { places } => div_by_fives(words, places),
            Self::Long { places } => div_by_long_power(words, places),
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
        drop_bits(words, places - up);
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

#[inline(never)]
fn div_by_long_power(words: &mut Vec<u64>, places: u32) {
    drop_bits(words, places);
    words.truncate(trimmed(words).len());
    if !words.is_empty() {
        tens::with_fives(places, |fives| words::div(words, fives));
    }
}

#[inline]
fn drop_bits(words: &mut Vec<u64>, bits: u32) {
    if bits >= u64::BITS {
        words.drain(..words.len().min((bits / u64::BITS) as usize));
    }
    shift_right(words, bits % u64::BITS);
}

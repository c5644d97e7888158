//! Arithmetic straight on the words of large decimals, for steps too brief to need interrupting.
//!
//! Every operation gives `None` when it cannot finish here, and the general path takes over.

use std::cmp::Ordering;

use super::large::{Large, Shared};
use super::scaling::{Padding, TABLE_POWERS, Truncation};
use super::wide::U256;
use super::{Decimal, Repr, product_scale};
use crate::{MAX_DIGITS, Scale, natural, words};

/// Longer operands may give a result past the limit, which the general path checks.
const MAX_WORDS: usize = MAX_DIGITS as usize / 20;

/// The longest exact power. Past it, the general path may find that most digits are not needed.
const POWER_WORDS: usize = 48;

#[derive(Clone, Copy)]
struct Operand<'a> {
    negative: bool,
    scale: u32,
    words: &'a [u64],
}

impl<'a> Operand<'a> {
    /// `room` holds the words of an inline value.
    #[inline(always)]
    fn of(value: &'a Decimal, room: &'a mut [u64; 2]) -> Option<Self> {
        match &value.0 {
            Repr::Inline(value) => {
                let magnitude = value.mantissa().unsigned_abs();
                *room = [magnitude as u64, (magnitude >> 64) as u64];
                Some(Self {
                    negative: value.mantissa() < 0,
                    scale: value.scale(),
                    words: words::trimmed(room),
                })
            }
            Repr::Large(value) => (value.words.len() < MAX_WORDS).then_some(Self {
                negative: value.negative,
                scale: value.scale,
                words: &value.words,
            }),
        }
    }

    /// The words, if they can divide a number of `length` words here.
    #[inline(always)]
    fn as_divisor_of(self, length: usize) -> Option<&'a [u64]> {
        (!self.words.is_empty() && is_brief(length, self.words.len())).then_some(self.words)
    }
}

#[inline(always)]
fn is_brief(left_words: usize, right_words: usize) -> bool {
    natural::is_brief(64 * left_words, 64 * right_words)
}

#[inline(always)]
fn with_operands<T>(
    left: &Decimal,
    right: &Decimal,
    operation: impl FnOnce(Operand, Operand) -> Option<T>,
) -> Option<T> {
    let (left_room, right_room) = (&mut [0; 2], &mut [0; 2]);
    operation(Operand::of(left, left_room)?, Operand::of(right, right_room)?)
}

#[inline(always)]
fn update(
    target: &mut Decimal,
    other: &Decimal,
    operation: impl FnOnce(&mut Large, Operand) -> Option<()>,
) -> Option<()> {
    let room = &mut [0; 2];
    let other = Operand::of(other, room)?;
    Shared::update(target, |large| {
        (large.words.len() < MAX_WORDS).then(|| operation(large, other))?
    })
}

/// Adds a term of the same scale.
#[inline(always)]
fn accumulate(sum: &mut Large, negative: bool, term: &[u64]) {
    if sum.negative == negative {
        words::add(&mut sum.words, term);
    } else {
        sum.negative ^= words::distance(&mut sum.words, term);
    }
}

pub(super) fn add(left: &Decimal, right: &Decimal, subtract: bool) -> Option<Decimal> {
    with_operands(left, right, |left, mut right| {
        right.negative ^= subtract;
        let (coarse, fine) = if left.scale <= right.scale { (left, right) } else { (right, left) };
        let padding = Padding::of(fine.scale - coarse.scale, coarse.words.len())?;
        Some(Shared::build(coarse.negative, fine.scale, |sum| {
            padding.copy(&mut sum.words, coarse.words);
            accumulate(sum, fine.negative, fine.words);
        }))
    })
}

pub(super) fn compare(left: &Decimal, right: &Decimal) -> Option<Ordering> {
    with_operands(left, right, |a, b| {
        let ordering = if a.negative != b.negative {
            Ordering::Greater
        } else if a.scale == b.scale || a.words.is_empty() || b.words.is_empty() {
            words::compare(a.words, b.words)
        } else if a.scale.abs_diff(b.scale) as usize >= TABLE_POWERS {
            // The lengths usually settle it, without a long power of ten.
            return None;
        } else {
            let difference = add(left, right, true)?;
            return Some(match (difference.is_negative(), difference.is_zero()) {
                (true, _) => Ordering::Less,
                (false, true) => Ordering::Equal,
                (false, false) => Ordering::Greater,
            });
        };
        Some(if a.negative { ordering.reverse() } else { ordering })
    })
}

pub(super) fn mul(left: &Decimal, right: &Decimal, scale: u32) -> Option<Decimal> {
    product(left, right, |a, b| product_scale(a, b, scale))
}

/// The product, at the scale that `choose` makes of the factors' scales: at most their sum.
#[inline(always)]
fn product(left: &Decimal, right: &Decimal, choose: impl Fn(u32, u32) -> u32) -> Option<Decimal> {
    with_operands(left, right, |left, right| {
        if !is_brief(left.words.len(), right.words.len()) {
            return None;
        }
        let scale = choose(left.scale, right.scale);
        let excess =
            Truncation::of(left.scale + right.scale - scale, left.words.len() + right.words.len())?;
        let negative = left.negative != right.negative;
        Some(Shared::build(negative, scale, |product| {
            words::mul(&mut product.words, left.words, right.words);
            excess.apply(&mut product.words);
        }))
    })
}

/// A power from the square up, at `scale`, if the exact power is short.
pub(super) fn pow(base: &Decimal, exponent: u32, scale: u32) -> Option<Decimal> {
    let room = &mut [0; 2];
    let Operand { words, scale: own, .. } = Operand::of(base, room)?;
    if exponent < 2 || words.len().max(1).saturating_mul(exponent as usize) > POWER_WORDS {
        return None;
    }
    Truncation::of(own.checked_mul(exponent)? - scale, POWER_WORDS)?;
    // Each step is exact, but for the last.
    let step = |left: &Decimal, right: &Decimal, is_last: bool| {
        product(left, right, |a, b| if is_last { scale } else { a + b })
    };
    let mut power = base.clone();
    for bit in (0..exponent.ilog2()).rev() {
        let is_odd = exponent >> bit & 1 == 1;
        power = step(&power, &power, bit == 0 && !is_odd)?;
        if is_odd {
            power = step(&power, base, bit == 0)?;
        }
    }
    Some(power)
}

pub(super) fn div(left: &Decimal, right: &Decimal, scale: u32) -> Option<Decimal> {
    with_operands(left, right, |left, right| {
        let (divisor, need) = (right.as_divisor_of(left.words.len())?, scale + right.scale);
        let padding = Padding::of(need.saturating_sub(left.scale), left.words.len())?;
        let excess = Truncation::of(left.scale.saturating_sub(need), left.words.len())?;
        let negative = left.negative != right.negative;
        Some(Shared::build(negative, scale, |quotient| {
            padding.copy(&mut quotient.words, left.words);
            words::div(&mut quotient.words, divisor);
            excess.apply(&mut quotient.words);
        }))
    })
}

pub(super) fn rem(left: &Decimal, right: &Decimal, scale: u32) -> Option<Decimal> {
    with_operands(left, right, |left, right| {
        let divisor = right.as_divisor_of(left.words.len())?;
        let scale = Scale::new((scale + right.scale).into()).ok()?.get();
        if scale == left.scale
            && let Some(rest) = short_rem(left.words, divisor)
            && let Some(rest) = Decimal::from_small(left.negative, rest, Scale(scale))
        {
            return Some(rest);
        }
        let padding = Padding::of(scale.checked_sub(left.scale)?, left.words.len())?;
        Some(Shared::build(left.negative, scale, |remainder| {
            padding.copy(&mut remainder.words, left.words);
            words::rem(&mut remainder.words, divisor);
        }))
    })
}

/// The remainder, if it can be found without a copy of the dividend.
#[inline(always)]
fn short_rem(dividend: &[u64], divisor: &[u64]) -> Option<u128> {
    match *divisor {
        [word] => Some(words::rem_word(dividend, word).into()),
        [low, high] => Some(U256::from_words(dividend)?.div_rem(words::join(high, low))?.1),
        _ => None,
    }
}

pub(super) fn add_assign(target: &mut Decimal, other: &Decimal, subtract: bool) -> Option<()> {
    update(target, other, |sum, term| {
        (sum.scale == term.scale).then(|| accumulate(sum, term.negative != subtract, term.words))
    })
}

pub(super) fn mul_assign(target: &mut Decimal, other: &Decimal) -> Option<()> {
    update(target, other, |product, factor| {
        let (&[word], 0) = (factor.words, factor.scale) else {
            return None;
        };
        words::mul_word(&mut product.words, word);
        product.negative ^= factor.negative;
        Some(())
    })
}

pub(super) fn div_assign(target: &mut Decimal, other: &Decimal, scale: u32) -> Option<()> {
    update(target, other, |quotient, divisor| {
        if quotient.scale != scale + divisor.scale {
            return None;
        }
        let words = divisor.as_divisor_of(quotient.words.len())?;
        words::div(&mut quotient.words, words);
        quotient.release_slack();
        quotient.negative ^= divisor.negative;
        quotient.scale = scale;
        Some(())
    })
}

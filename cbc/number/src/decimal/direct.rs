//! Arithmetic straight on the words of large decimals, for steps that are linear or short.
//!
//! Every operation gives `None` when it cannot finish here, and the general path takes over.

use std::cmp::Ordering;

use super::large::{Large, Shared};
use super::words::{self, SHORT, Truncation};
use super::{Decimal, Repr, product_scale};
use crate::{MAX_DIGITS, Scale};

/// Longer operands may give a result past the limit, which the general path checks.
const MAX_WORDS: usize = MAX_DIGITS as usize / 20;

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

    #[inline(always)]
    fn as_divisor(self) -> Option<&'a [u64]> {
        (1..=SHORT).contains(&self.words.len()).then_some(self.words)
    }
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

/// Writes `value * factor` into the empty `target`.
#[inline(always)]
fn copy_scaled(target: &mut Vec<u64>, value: &[u64], factor: &[u64]) {
    if factor == [1] {
        target.reserve(value.len() + 1);
        target.extend_from_slice(value);
    } else {
        words::mul(target, value, factor);
    }
}

pub(super) fn add(left: &Decimal, right: &Decimal, subtract: bool) -> Option<Decimal> {
    with_operands(left, right, |left, mut right| {
        right.negative ^= subtract;
        let (coarse, fine) = if left.scale <= right.scale { (left, right) } else { (right, left) };
        let factor = words::power_of_ten(fine.scale - coarse.scale)?;
        Some(Shared::build(coarse.negative, fine.scale, |sum| {
            copy_scaled(&mut sum.words, coarse.words, factor);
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
        if left.words.len().min(right.words.len()) > SHORT {
            return None;
        }
        let scale = choose(left.scale, right.scale);
        let excess = Truncation::of(left.scale + right.scale - scale)?;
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
    if exponent < 2 || words.len().max(1).saturating_mul(exponent as usize) > 2 * SHORT {
        return None;
    }
    Truncation::of(own.checked_mul(exponent)? - scale)?;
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
        let (divisor, need) = (right.as_divisor()?, scale + right.scale);
        let factor = words::power_of_ten(need.saturating_sub(left.scale))?;
        let excess = Truncation::of(left.scale.saturating_sub(need))?;
        let negative = left.negative != right.negative;
        Some(Shared::build(negative, scale, |quotient| {
            copy_scaled(&mut quotient.words, left.words, factor);
            words::div(&mut quotient.words, divisor);
            excess.apply(&mut quotient.words);
        }))
    })
}

pub(super) fn rem(left: &Decimal, right: &Decimal, scale: u32) -> Option<Decimal> {
    with_operands(left, right, |left, right| {
        let divisor = right.as_divisor()?;
        let scale = Scale::new((scale + right.scale).into()).ok()?.get();
        let factor = words::power_of_ten(scale.checked_sub(left.scale)?)?;
        Some(Shared::build(left.negative, scale, |remainder| {
            copy_scaled(&mut remainder.words, left.words, factor);
            words::rem(&mut remainder.words, divisor);
        }))
    })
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
        words::div(&mut quotient.words, divisor.as_divisor()?);
        quotient.negative ^= divisor.negative;
        quotient.scale = scale;
        Some(())
    })
}

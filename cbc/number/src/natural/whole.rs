//! Products and quotients in one step, by our words or by `dashu`, whichever is quicker.

use std::borrow::Cow;

use dashu_int::ops::{DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig, Word};

use crate::words::{self, from_ubig, to_ubig};

/// With a factor or a divisor of fewer words, copying the result costs more than our loops gain.
const FEW_WORDS: usize = 14;

#[inline]
fn is_for_dashu(words: &[Word]) -> bool {
    words.len() < FEW_WORDS || !words::is_tuned()
}

#[inline]
pub(super) fn mul(left: &UBig, right: &UBig) -> UBig {
    if is_for_dashu(left.as_words()) || is_for_dashu(right.as_words()) {
        return if std::ptr::eq(left, right) { left.sqr() } else { left * right };
    }
    let mut product = Vec::new();
    words::mul(&mut product, &from_ubig(left), &from_ubig(right));
    to_ubig(&product)
}

#[inline]
pub(super) fn mul_signed(left: &IBig, right: &IBig) -> IBig {
    if is_for_dashu(left.as_sign_words().1) || is_for_dashu(right.as_sign_words().1) {
        return if std::ptr::eq(left, right) { left.sqr().into() } else { left * right };
    }
    let [a, b] = [left, right].map(|factor| match factor.as_ubig() {
        Some(magnitude) => Cow::Borrowed(magnitude),
        None => Cow::Owned(factor.unsigned_abs()),
    });
    mul(&a, &b) * (left.sign() * right.sign())
}

pub(super) fn div(dividend: UBig, divisor: &UBig) -> UBig {
    if is_for_dashu(divisor.as_words()) {
        return dividend / divisor;
    }
    let mut quotient = with_room(&dividend);
    words::div(&mut quotient, &from_ubig(divisor));
    to_ubig(&quotient)
}

pub(super) fn rem(dividend: &UBig, divisor: &UBig) -> UBig {
    if is_for_dashu(divisor.as_words()) {
        return dividend % divisor;
    }
    let mut remainder = with_room(dividend);
    words::rem(&mut remainder, &from_ubig(divisor));
    to_ubig(&remainder)
}

pub(super) fn div_rem(dividend: UBig, divisor: &UBig) -> (UBig, UBig) {
    if is_for_dashu(divisor.as_words()) {
        return dividend.div_rem(divisor);
    }
    let mut both = with_room(&dividend);
    drop(dividend);
    let (quotient, remainder) = words::div_rem(&mut both, &from_ubig(divisor));
    (to_ubig(quotient), to_ubig(remainder))
}

/// A copy with room for the word that a division may add.
fn with_room(dividend: &UBig) -> Vec<u64> {
    let words = from_ubig(dividend);
    let mut copy = Vec::with_capacity(words.len() + 1);
    copy.extend_from_slice(&words);
    copy
}

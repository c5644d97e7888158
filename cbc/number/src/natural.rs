//! Large natural numbers: `dashu`'s operations, made interruptible.

mod gcd;
mod pieces;
pub(crate) mod tens;
mod worker;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem, SquareRoot};

pub(crate) use self::gcd::gcd;
use self::pieces::Pieces;
pub(crate) use self::worker::Cores;
use crate::{Error, Interrupt};

/// Operands of fewer bits than this take at most a few hundredths of a second.
const LONG_BITS: usize = 1 << 22;

/// A product or quotient by a number of fewer bits than this is about as quick as a copy.
const SHORT_BITS: usize = 1 << 10;

/// Whether work on operands of these sizes ends too soon to be worth interrupting.
#[inline]
pub(crate) fn is_brief(left_bits: usize, right_bits: usize) -> bool {
    left_bits.max(right_bits) < LONG_BITS || left_bits.min(right_bits) < SHORT_BITS
}

pub(crate) fn mul(left: &UBig, right: &UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    if std::ptr::eq(left, right) {
        return square(left, interrupt);
    }
    if is_brief(left.bit_len(), right.bit_len()) {
        return Ok(left * right);
    }
    Pieces::new(interrupt).mul(left.clone(), right.clone())
}

pub(crate) fn square(value: &UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    if value.bit_len() < LONG_BITS {
        return Ok(value.sqr());
    }
    Pieces::new(interrupt).mul(value.clone(), value.clone())
}

pub(crate) fn div(dividend: UBig, divisor: &UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    if is_brief(dividend.bit_len(), divisor.bit_len()) {
        return Ok(dividend / divisor);
    }
    Ok(div_rem(dividend, divisor, interrupt)?.0)
}

pub(crate) fn rem(dividend: &UBig, divisor: &UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    if is_brief(dividend.bit_len(), divisor.bit_len()) {
        return Ok(dividend % divisor);
    }
    Ok(div_rem(dividend.clone(), divisor, interrupt)?.1)
}

pub(crate) fn div_rem(
    dividend: UBig,
    divisor: &UBig,
    interrupt: &Interrupt,
) -> Result<(UBig, UBig), Error> {
    if is_brief(dividend.bit_len(), divisor.bit_len()) {
        return Ok(dividend.div_rem(divisor));
    }
    Pieces::new(interrupt).div_rem(dividend, divisor)
}

pub(crate) fn sqrt(value: UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    if value.bit_len() < LONG_BITS {
        return Ok(value.sqrt());
    }
    Ok(Pieces::new(interrupt).sqrt_rem(value)?.0)
}

/// `base^exponent`, whose size the caller has checked.
pub(crate) fn pow(base: &UBig, exponent: usize, interrupt: &Interrupt) -> Result<UBig, Error> {
    if exponent < 2 || base.bit_len().saturating_mul(exponent) < LONG_BITS {
        return Ok(base.pow(exponent));
    }
    if let Some(twos @ 1..) = base.trailing_zeros() {
        return Ok(pow(&(base >> twos), exponent, interrupt)? << (twos * exponent));
    }
    let even = square(&pow(base, exponent / 2, interrupt)?, interrupt)?;
    if exponent.is_multiple_of(2) { Ok(even) } else { mul(&even, base, interrupt) }
}

/// The binary logarithm, to the precision of an `f64`; minus infinity for zero.
pub(crate) fn log2(value: &UBig) -> f64 {
    let dropped = value.bit_len().saturating_sub(64);
    let top = u64::try_from(value >> dropped).expect("64 bits are left");
    libm::log2(top as f64) + dropped as f64
}

/// The number with these words, least significant first.
#[cfg(target_pointer_width = "64")]
pub(crate) fn from_words(words: &[u64]) -> UBig {
    UBig::from_words(words)
}

/// Appends the words of `value`, least significant first.
#[cfg(target_pointer_width = "64")]
pub(crate) fn append_words(value: &UBig, words: &mut Vec<u64>) {
    words.extend_from_slice(value.as_words());
}

// Elsewhere the words of `dashu` may be narrower than ours.

#[cfg(not(target_pointer_width = "64"))]
pub(crate) fn from_words(words: &[u64]) -> UBig {
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    UBig::from_le_bytes(&bytes)
}

#[cfg(not(target_pointer_width = "64"))]
pub(crate) fn append_words(value: &UBig, words: &mut Vec<u64>) {
    let prepend = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
    let bytes = value.to_le_bytes();
    words.extend(bytes.chunks(8).map(|chunk| chunk.iter().rfold(0, prepend)));
}

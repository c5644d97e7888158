//! Large natural numbers: operations that can be interrupted.

mod divisor;
mod gcd;
mod pieces;
pub(crate) mod tens;
mod whole;
mod worker;

use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

pub(crate) use self::divisor::Divisor;
pub(crate) use self::gcd::gcd;
use self::pieces::Pieces;
pub(crate) use self::worker::Cores;
use crate::{Error, Interrupt, words};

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
    if is_brief(left.bit_len(), right.bit_len()) {
        return Ok(whole::mul(left, right));
    }
    Pieces::new(interrupt).mul(left.clone(), right.clone())
}

/// The product of two integers.
#[inline]
pub(crate) fn mul_signed(left: &IBig, right: &IBig, interrupt: &Interrupt) -> Result<IBig, Error> {
    if is_brief(left.bit_len(), right.bit_len()) {
        return Ok(whole::mul_signed(left, right));
    }
    Ok(mul(&left.unsigned_abs(), &right.unsigned_abs(), interrupt)? * (left.sign() * right.sign()))
}

pub(crate) fn square(value: &UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    mul(value, value, interrupt)
}

pub(crate) fn div(dividend: UBig, divisor: &UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    if is_brief(dividend.bit_len(), divisor.bit_len()) {
        return Ok(whole::div(dividend, divisor));
    }
    Ok(div_rem(dividend, divisor, interrupt)?.0)
}

pub(crate) fn rem(dividend: &UBig, divisor: &UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    if is_brief(dividend.bit_len(), divisor.bit_len()) {
        return Ok(whole::rem(dividend, divisor));
    }
    Ok(div_rem(dividend.clone(), divisor, interrupt)?.1)
}

pub(crate) fn div_rem(
    dividend: UBig,
    divisor: &UBig,
    interrupt: &Interrupt,
) -> Result<(UBig, UBig), Error> {
    if is_brief(dividend.bit_len(), divisor.bit_len()) {
        return Ok(whole::div_rem(dividend, divisor));
    }
    Pieces::new(interrupt).div_rem(dividend, divisor)
}

pub(crate) fn sqrt(value: UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    let most = if words::is_tuned() { pieces::ROOT_BITS } else { LONG_BITS };
    if value.bit_len() <= most {
        return Ok(value.sqrt());
    }
    Ok(Pieces::new(interrupt).sqrt_rem(value)?.0)
}

/// `base^exponent`, whose size the caller has checked.
pub(crate) fn pow(base: &UBig, exponent: usize, interrupt: &Interrupt) -> Result<UBig, Error> {
    /// A power of fewer bits is quicker inside `dashu`, which allocates once.
    const SHORT_POWER_BITS: usize = 1 << 12;
    if exponent < 2 || base.bit_len().saturating_mul(exponent) < SHORT_POWER_BITS {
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

//! Binary fixed point: an integer `n` stands for `n / 2^bits`, and a *unit* is `1 / 2^bits`.

use std::borrow::Cow;
use std::f64::consts::LOG2_10;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::MAX_WORKING_DIGITS;
use crate::natural::{self, tens};
use crate::{Decimal, Error, Interrupt};

/// Every function is within `2^NOISE_BITS` units of the truth.
///
/// A step here is off by at most two units. A series adds a few for each term, and none has more
/// than 2^12 terms without bits of its own to spare. Whatever magnifies errors (reducing an angle,
/// squaring, a recurrence) works with that many more bits.
pub(super) const NOISE_BITS: usize = 20;

/// Dropping fewer bits than this from an operand saves less than the copy costs.
pub(super) const WORTH_DROPPING: usize = 256;

/// A precision to work at.
#[derive(Clone, Copy)]
pub(super) struct Fixed<'a> {
    pub(super) bits: usize,
    pub(super) interrupt: &'a Interrupt,
}

impl<'a> Fixed<'a> {
    pub(super) fn new(bits: usize, interrupt: &'a Interrupt) -> Result<Self, Error> {
        Self { bits, interrupt }.extended(0.0)
    }

    /// `extra` more bits, where that number depends on an argument and may be beyond reason.
    pub(super) fn extended(self, extra: f64) -> Result<Self, Error> {
        /// Guard bits do not count towards the limit.
        const GUARDS: f64 = 1024.0;
        let bits = self.bits as f64 + extra.ceil();
        if bits > f64::from(MAX_WORKING_DIGITS) * LOG2_10 + GUARDS {
            return Err(Error::TooMuchPrecision);
        }
        Ok(self.with(bits as usize))
    }

    pub(super) fn with(self, bits: usize) -> Self {
        Self { bits, ..self }
    }

    pub(super) fn one(self) -> IBig {
        IBig::ONE << self.bits
    }

    /// A value at the precision `from`, brought to this one.
    pub(super) fn convert(self, value: IBig, from: Self) -> IBig {
        shifted(value, self.bits as isize - from.bits as isize)
    }

    /// `|x| * 2^exponent`.
    pub(super) fn magnitude(self, x: &Decimal, exponent: isize) -> Result<IBig, Error> {
        let x = x.parts();
        let scaled = shifted(x.magnitude.into(), self.bits as isize + exponent).unsigned_abs();
        Ok(tens::lower(scaled, x.scale, self.interrupt)?.into())
    }

    /// The product of two integers, exactly.
    pub(super) fn times(self, left: &IBig, right: &IBig) -> Result<IBig, Error> {
        self.interrupt.check()?;
        natural::mul_signed(left, right, self.interrupt)
    }

    /// The product. The smaller one factor is, the fewer bits of the other are read.
    pub(super) fn mul(self, left: &IBig, right: &IBig) -> Result<IBig, Error> {
        let idle = |other: &IBig| self.bits.saturating_sub(other.bit_len() + 2);
        let (left_idle, right_idle) = (idle(right), idle(left));
        if left_idle + right_idle >= self.bits {
            return Ok(IBig::ZERO);
        }
        if std::ptr::eq(left, right) {
            let (factor, dropped) = cut(left, left_idle);
            return Ok(self.times(&factor, &factor)? >> (self.bits - 2 * dropped));
        }
        let ((left, left_cut), (right, right_cut)) = (cut(left, left_idle), cut(right, right_idle));
        Ok(self.times(&left, &right)? >> (self.bits - left_cut - right_cut))
    }

    pub(super) fn div(self, dividend: IBig, divisor: &IBig) -> Result<IBig, Error> {
        self.ratio(dividend, divisor, self.bits as isize)
    }

    /// The integer `dividend * 2^exponent / divisor`, for a positive divisor, of which only as
    /// much is read as can affect that.
    pub(super) fn ratio(
        self,
        dividend: IBig,
        divisor: &IBig,
        exponent: isize,
    ) -> Result<IBig, Error> {
        self.interrupt.check()?;
        let length = dividend.bit_len().saturating_add_signed(exponent);
        let needed = length.saturating_sub(divisor.bit_len()) + 8;
        let (divisor, dropped) = cut(divisor, divisor.bit_len().saturating_sub(needed));
        let (sign, dividend) = dividend.into_parts();
        let dividend = shifted(dividend.into(), exponent - dropped as isize).unsigned_abs();
        let divisor = divisor.as_ubig().expect("the divisor is positive");
        Ok(IBig::from_parts(sign, natural::div(dividend, divisor, self.interrupt)?))
    }

    /// The square root of an integer that is not negative.
    pub(super) fn root(self, value: IBig) -> Result<IBig, Error> {
        Ok(natural::sqrt(value.unsigned_abs(), self.interrupt)?.into())
    }

    /// The binary logarithm of the magnitude; minus infinity for zero.
    pub(super) fn log2(self, value: &IBig) -> f64 {
        let dropped = value.bit_len().saturating_sub(62);
        let top = i64::try_from(value >> dropped).expect("62 bits are left");
        libm::log2((top as f64).abs()) + dropped as f64 - self.bits as f64
    }
}

/// `value * 2^exponent`, rounded down.
pub(super) fn shifted(value: IBig, exponent: isize) -> IBig {
    match exponent {
        0.. => value << exponent.unsigned_abs(),
        _ => value >> exponent.unsigned_abs(),
    }
}

/// `value` without its lowest `idle` bits if that is worth it, and how many went.
fn cut(value: &IBig, idle: usize) -> (Cow<'_, IBig>, usize) {
    match idle {
        ..WORTH_DROPPING => (Cow::Borrowed(value), 0),
        _ => (Cow::Owned(value >> idle), idle),
    }
}

//! Arithmetic on decimals of any size, with its errors and limits.
//!
//! Each operation first offers the job to the quicker paths. What is left is long, so
//! copying the operands costs little.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::f64::consts::LOG2_10;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::large::Shared;
use super::{Decimal, Repr, direct, product_scale, triple};
use crate::natural::{self, tens};
use crate::{Context, Error, Interrupt, MAX_DIGITS, Scale};

/// A decimal as `magnitude / 10^scale` with a sign.
pub(crate) struct Parts {
    pub(crate) negative: bool,
    pub(crate) magnitude: UBig,
    pub(crate) scale: u32,
}

impl Parts {
    /// At least the binary logarithm of the mantissa at `scale`, and within one of it.
    fn bits_at(&self, scale: u32) -> f64 {
        if self.magnitude.is_zero() {
            return f64::NEG_INFINITY;
        }
        self.magnitude.bit_len() as f64 + (f64::from(scale) - f64::from(self.scale)) * LOG2_10
    }

    /// The mantissa at a scale that is at least its own.
    #[inline]
    fn raised_to(&self, scale: u32, interrupt: &Interrupt) -> Result<Cow<'_, UBig>, Error> {
        Ok(match scale - self.scale {
            0 => Cow::Borrowed(&self.magnitude),
            places => Cow::Owned(tens::raise(&self.magnitude, places, interrupt)?),
        })
    }
}

/// Refuses a mantissa of about `bits` bits, an estimate at most two too high, if it is too long.
#[inline]
pub(crate) fn check_digits(bits: f64) -> Result<(), Error> {
    if bits <= f64::from(MAX_DIGITS) * LOG2_10 + 2.0 { Ok(()) } else { Err(Error::TooManyDigits) }
}

pub(super) fn neg(value: &Decimal) -> Decimal {
    match &value.0 {
        Repr::Inline(_) => {
            let value = value.parts();
            Decimal::from_parts(!value.negative, value.magnitude, value.scale)
        }
        Repr::Large(value) => Shared::build(!value.negative, value.scale, |negated| {
            negated.words.extend_from_slice(&value.words);
        }),
    }
}

pub(super) fn compare(left: &Decimal, right: &Decimal) -> Ordering {
    if let Some(ordering) = direct::compare(left, right) {
        return ordering;
    }
    let (left, right) = (left.parts(), right.parts());
    match (left.negative, right.negative) {
        (false, false) => compare_magnitudes(&left, &right),
        (true, true) => compare_magnitudes(&right, &left),
        (false, true) => Ordering::Greater,
        (true, false) => Ordering::Less,
    }
}

fn compare_magnitudes(left: &Parts, right: &Parts) -> Ordering {
    if left.scale == right.scale || left.magnitude.is_zero() || right.magnitude.is_zero() {
        return left.magnitude.cmp(&right.magnitude);
    }
    let scale = left.scale.max(right.scale);
    let (left_bits, right_bits) = (left.bits_at(scale), right.bits_at(scale));
    if (left_bits - right_bits).abs() > 1.5 {
        return left_bits.total_cmp(&right_bits);
    }
    tens::uninterrupted(|interrupt| {
        let left = left.raised_to(scale, interrupt)?;
        Ok(left.cmp(&right.raised_to(scale, interrupt)?))
    })
}

pub(super) fn add(
    left: &Decimal,
    right: &Decimal,
    subtract: bool,
    context: &Context,
) -> Result<Decimal, Error> {
    if let Some(sum) =
        triple::add(left, right, subtract).or_else(|| direct::add(left, right, subtract))
    {
        return Ok(sum);
    }
    let (left, right) = (left.parts(), right.parts());
    let scale = left.scale.max(right.scale);
    check_digits(left.bits_at(scale).max(right.bits_at(scale)))?;
    let a = left.raised_to(scale, context.interrupt())?;
    let b = right.raised_to(scale, context.interrupt())?;
    let (negative, magnitude) = if left.negative == (right.negative != subtract) {
        (left.negative, &*a + &*b)
    } else if a >= b {
        (left.negative, &*a - &*b)
    } else {
        (!left.negative, &*b - &*a)
    };
    Ok(Decimal::from_parts(negative, magnitude, scale))
}

pub(super) fn mul(left: &Decimal, right: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let quick = triple::mul(left, right, context.scale());
    if let Some(product) = quick.or_else(|| direct::mul(left, right, context.scale().get())) {
        return Ok(product);
    }
    let (left, right) = (left.parts(), right.parts());
    let scale = product_scale(left.scale, right.scale, context.scale().get());
    check_digits(left.bits_at(scale) + right.bits_at(0))?;
    let exact = natural::mul(&left.magnitude, &right.magnitude, context.interrupt())?;
    let excess = left.scale + right.scale - scale;
    let magnitude = tens::lower(exact, excess, context.interrupt())?;
    let negative = left.negative != right.negative;
    Ok(Decimal::from_parts(negative, magnitude, scale))
}

pub(super) fn div(left: &Decimal, right: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if let Some(quotient) = direct::div(left, right, context.scale().get()) {
        return Ok(quotient);
    }
    if right.is_zero() {
        return Err(Error::DivisionByZero);
    }
    let (left, right) = (left.parts(), right.parts());
    let (scale, interrupt) = (context.scale().get(), context.interrupt());
    check_digits(left.bits_at(scale) - right.bits_at(0))?;
    let need = scale + right.scale;
    let dividend = match need.checked_sub(left.scale) {
        Some(places) => tens::raise(&left.magnitude, places, interrupt)?,
        None => tens::lower(left.magnitude, left.scale - need, interrupt)?,
    };
    let magnitude = natural::div(dividend, &right.magnitude, interrupt)?;
    let negative = left.negative != right.negative;
    Ok(Decimal::from_parts(negative, magnitude, scale))
}

pub(super) fn rem(left: &Decimal, right: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if let Some(remainder) = direct::rem(left, right, context.scale().get()) {
        return Ok(remainder);
    }
    if right.is_zero() {
        return Err(Error::DivisionByZero);
    }
    let (left, mut right) = (left.parts(), right.parts());
    // The quotient moves in steps of `10^-scale`, so this is a remainder by `right * 10^-scale`.
    right.scale += context.scale().get();
    let scale = Scale::new(left.scale.max(right.scale).into())?.get();
    if left.bits_at(scale) + 1.5 < right.bits_at(scale) {
        let whole = left.raised_to(scale, context.interrupt())?.into_owned();
        return Ok(Decimal::from_parts(left.negative, whole, scale));
    }
    let dividend = left.raised_to(scale, context.interrupt())?;
    let divisor = right.raised_to(scale, context.interrupt())?;
    let magnitude = natural::rem(&dividend, &divisor, context.interrupt())?;
    Ok(Decimal::from_parts(left.negative, magnitude, scale))
}

pub(super) fn sqrt(value: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let value = value.parts();
    let scale = value.scale.max(context.scale().get());
    check_digits(value.bits_at(2 * scale) / 2.0)?;
    let radicand = value.raised_to(2 * scale, context.interrupt())?;
    let root = natural::sqrt(radicand.into_owned(), context.interrupt())?;
    Ok(Decimal::from_parts(false, root, scale))
}

pub(super) fn add_assign(
    target: &mut Decimal,
    other: &Decimal,
    subtract: bool,
    context: &Context,
) -> Result<(), Error> {
    if direct::add_assign(target, other, subtract).is_none() {
        *target = add(target, other, subtract, context)?;
    }
    Ok(())
}

pub(super) fn mul_assign(
    target: &mut Decimal,
    other: &Decimal,
    context: &Context,
) -> Result<(), Error> {
    if direct::mul_assign(target, other).is_none() {
        *target = mul(target, other, context)?;
    }
    Ok(())
}

pub(super) fn div_assign(
    target: &mut Decimal,
    other: &Decimal,
    context: &Context,
) -> Result<(), Error> {
    if direct::div_assign(target, other, context.scale().get()).is_none() {
        *target = div(target, other, context)?;
    }
    Ok(())
}

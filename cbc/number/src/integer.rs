//! Functions of whole numbers. Results are exact and have no decimal places.
//!
//! ```
//! use c_bc_number::{Context, integer};
//!
//! let ways = integer::binomial(&52.into(), &5.into(), &Context::default())?;
//! assert_eq!(ways, 2_598_960.into());
//! # Ok::<(), c_bc_number::Error>(())
//! ```
//!
//! An argument may have decimal places if they are all zero; otherwise a function fails with
//! [`Error::NotWhole`]. It may also fail with [`Error::TooManyDigits`] or [`Error::Interrupted`].

mod factorial;
mod modular;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign};

use crate::decimal::check_digits;
use crate::natural::{self, tens};
use crate::{Context, Decimal, Error};

/// The greatest common divisor, which is never negative. That of 0 and 0 is 0.
pub fn gcd(a: &Decimal, b: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let (a, b) = (whole(a, context)?.unsigned_abs(), whole(b, context)?.unsigned_abs());
    Ok(decimal(natural::gcd(a, b, context.interrupt())?))
}

/// The least common multiple, which is never negative, and is 0 if `a` or `b` is.
pub fn lcm(a: &Decimal, b: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let (a, b) = (whole(a, context)?.unsigned_abs(), whole(b, context)?.unsigned_abs());
    if a.is_zero() || b.is_zero() {
        return Ok(Decimal::ZERO);
    }
    let interrupt = context.interrupt();
    let common = natural::gcd(a.clone(), b.clone(), interrupt)?;
    let rest = natural::div(a, &common, interrupt)?;
    check_digits((rest.bit_len() + b.bit_len()) as f64)?;
    Ok(decimal(natural::mul(&rest, &b, interrupt)?))
}

/// `n!`, or [`Error::NegativeFactorial`].
pub fn factorial(n: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let n = whole(n, context)?;
    let n = n.as_ubig().ok_or(Error::NegativeFactorial)?;
    let n = u32::try_from(n).map_err(|_| Error::TooManyDigits)?;
    Ok(decimal(factorial::factorial(n, context.interrupt())?))
}

/// `n (n - 1) ... (n - k + 1) / k!`, for an `n` of either sign. It is 0 if `k` is negative.
pub fn binomial(n: &Decimal, k: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let (n, k) = (whole(n, context)?, whole(k, context)?);
    // `C(-n, k) = (-1)^k C(n + k - 1, k)`.
    let (sign, n) =
        if n < IBig::ZERO { (k.bit(0).into(), &k - n - 1) } else { (Sign::Positive, n) };
    let k = (&n - &k).min(k);
    let Some(k) = k.as_ubig() else { return Ok(Decimal::ZERO) };
    let k = u32::try_from(k).map_err(|_| Error::TooManyDigits)?;
    Ok(decimal(factorial::binomial(&n.unsigned_abs(), k, context.interrupt())? * sign))
}

/// `base^exponent` modulo `modulus`, from 0 up to the magnitude of that.
///
/// Fails with [`Error::NegativeExponent`] or [`Error::DivisionByZero`].
pub fn modexp(
    base: &Decimal,
    exponent: &Decimal,
    modulus: &Decimal,
    context: &Context,
) -> Result<Decimal, Error> {
    let ((sign, base), exponent) = (whole(base, context)?.into_parts(), whole(exponent, context)?);
    let exponent = exponent.as_ubig().ok_or(Error::NegativeExponent)?;
    let modulus = whole(modulus, context)?.unsigned_abs();
    if modulus.is_zero() {
        return Err(Error::DivisionByZero);
    }
    let power = modular::pow(&base, exponent, &modulus, context.interrupt())?;
    let negative = sign == Sign::Negative && exponent.bit(0) && !power.is_zero();
    Ok(decimal(if negative { modulus - power } else { power }))
}

/// The bits that both have. A negative number is in two's complement, with endless ones before it.
pub fn and(a: &Decimal, b: &Decimal, context: &Context) -> Result<Decimal, Error> {
    Ok(decimal(whole(a, context)? & whole(b, context)?))
}

/// The bits that either has, with negative numbers as in [`and`].
pub fn or(a: &Decimal, b: &Decimal, context: &Context) -> Result<Decimal, Error> {
    Ok(decimal(whole(a, context)? | whole(b, context)?))
}

/// The bits that just one has, with negative numbers as in [`and`].
pub fn xor(a: &Decimal, b: &Decimal, context: &Context) -> Result<Decimal, Error> {
    Ok(decimal(whole(a, context)? ^ whole(b, context)?))
}

fn whole(value: &Decimal, context: &Context) -> Result<IBig, Error> {
    if let Some(small) = value.as_i64() {
        return Ok(small.into());
    }
    let (value, interrupt) = (value.parts(), context.interrupt());
    let whole = tens::lower(value.magnitude.clone(), value.scale, interrupt)?;
    if tens::raise(&whole, value.scale, interrupt)? != value.magnitude {
        return Err(Error::NotWhole);
    }
    Ok(IBig::from_parts(value.negative.into(), whole))
}

fn decimal(value: impl Into<IBig>) -> Decimal {
    let (sign, magnitude) = value.into().into_parts();
    Decimal::from_parts(sign == Sign::Negative, magnitude, 0)
}

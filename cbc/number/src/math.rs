//! The elementary functions. Each result is the true value, truncated to the scale of the [`Context`].
//! [`gnu`] has those of bc's library with the digits of GNU bc.
//!
//! ```
//! use c_bc_number::{Context, Decimal, Scale, math};
//!
//! let mut context = Context::default();
//! context.set_scale(Scale::new(20)?);
//! assert_eq!(math::exp(&Decimal::ONE, &context)?.to_string(), "2.71828182845904523536");
//! # Ok::<(), c_bc_number::Error>(())
//! ```
//!
//! Any function may fail with [`Error::Interrupted`], or with [`Error::TooMuchPrecision`] if it
//! would have to work with more than [`MAX_WORKING_DIGITS`] digits.
//!
//! # Method
//!
//! A value is approximated in binary with a bound on the error. If both ends of that interval
//! truncate to the same digits they are the result; if not, it is done again more precisely (Ziv's
//! strategy). That ends unless the value is rational, so `exp(0)`, `log2(8)`, `pow(9, .5)` and
//! their like are found exactly. The first attempt is in two machine words, where those can do.

mod bessel;
mod constants;
mod curve;
mod elementary;
mod fixed;
pub mod gnu;
mod logarithm;
mod power;
mod quick;
mod series;
mod splitting;
mod ziv;

use self::logarithm::Radix;
use self::ziv::{Size, truncated, whole};
use crate::{Context, Decimal, Error};

/// The most digits that a function works with: the scale, plus the integer digits of an angle or
/// of an exponential.
pub const MAX_WORKING_DIGITS: u32 = 20_000_000;

/// The highest order of a Bessel function that has to be reached one order at a time, which is
/// when the argument is neither far below the order nor near its square.
pub const MAX_BESSEL_ORDER: u32 = 100_000_000;

/// The ratio of a circle to its diameter.
pub fn pi(context: &Context) -> Result<Decimal, Error> {
    truncated(Size::Any, context, constants::pi)
}

/// The sine of `x` radians.
pub fn sin(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if x.is_zero() {
        return whole(0, context);
    }
    let slow = || truncated(Size::Below(1), context, |fixed| Ok(elementary::turn(x, fixed)?.sin));
    quick::sin(x, context.scale()).map_or_else(slow, Ok)
}

/// The cosine of `x` radians.
pub fn cos(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if x.is_zero() {
        return whole(1, context);
    }
    let slow = || truncated(Size::Below(1), context, |fixed| Ok(elementary::turn(x, fixed)?.cos));
    quick::cos(x, context.scale()).map_or_else(slow, Ok)
}

/// The tangent of `x` radians.
pub fn tan(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    truncated(Size::Any, context, |fixed| elementary::tan(x, fixed))
}

/// The arcsine, in radians, or [`Error::BeyondOne`].
pub fn asin(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    check_within_one(x)?;
    truncated(Size::Any, context, |fixed| elementary::asin(x, fixed))
}

/// The arccosine, in radians, or [`Error::BeyondOne`].
pub fn acos(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    check_within_one(x)?;
    truncated(Size::Any, context, |fixed| {
        Ok((constants::pi(fixed)? >> 1) - elementary::asin(x, fixed)?)
    })
}

fn check_within_one(x: &Decimal) -> Result<(), Error> {
    if x.abs() > Decimal::ONE { Err(Error::BeyondOne) } else { Ok(()) }
}

/// The angle of the point `(x, y)`, above `-pi` and at most `pi`. That of the origin is zero.
pub fn atan2(y: &Decimal, x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if y.is_zero() && !x.is_negative() {
        return whole(0, context);
    }
    truncated(Size::Any, context, |fixed| elementary::atan2(y, x, fixed))
}

/// The arctangent, in radians.
pub fn atan(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let slow = || truncated(Size::Any, context, |fixed| elementary::atan(x, fixed));
    quick::atan(x, context.scale()).map_or_else(slow, Ok)
}

/// The natural logarithm, or [`Error::NonPositiveLogarithm`].
pub fn ln(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if x.is_zero() || x.is_negative() {
        return Err(Error::NonPositiveLogarithm);
    }
    let slow = || truncated(Size::Any, context, |fixed| elementary::ln(x, fixed));
    quick::ln(x, context.scale()).map_or_else(slow, Ok)
}

/// The binary logarithm, or [`Error::NonPositiveLogarithm`].
pub fn log2(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    logarithm::to(Radix::Two, x, context)
}

/// The decimal logarithm, or [`Error::NonPositiveLogarithm`].
pub fn log10(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    logarithm::to(Radix::Ten, x, context)
}

/// `x^y`, where `y` may have a fraction. `0^0` is 1.
///
/// Fails with [`Error::NegativeBase`], [`Error::TooManyDigits`], or [`Error::DivisionByZero`] for a
/// negative power of zero.
pub fn pow(x: &Decimal, y: &Decimal, context: &Context) -> Result<Decimal, Error> {
    power::pow(x, y, context)
}

/// `e^x`.
pub fn exp(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if x.is_zero() {
        return whole(1, context);
    }
    let size = if x.is_negative() { Size::Below(1) } else { Size::Above(1) };
    let slow = || truncated(size, context, |fixed| elementary::exp(x, fixed));
    quick::exp(x, context.scale()).map_or_else(slow, Ok)
}

/// The hyperbolic sine.
pub fn sinh(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    truncated(Size::Any, context, |fixed| Ok(elementary::hyperbolic(x, fixed)?.sin))
}

/// The hyperbolic cosine.
pub fn cosh(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    truncated(Size::Above(1), context, |fixed| Ok(elementary::hyperbolic(x, fixed)?.cos))
}

/// The hyperbolic tangent.
pub fn tanh(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    truncated(Size::Below(1), context, |fixed| elementary::tanh(x, fixed))
}

/// The Bessel function of the first kind, `J_n(x)`, for the integer part `n` of `order`.
///
/// May fail with [`Error::OrderTooLarge`]: see [`MAX_BESSEL_ORDER`].
pub fn bessel(order: &Decimal, x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let order = order.trunc().parts();
    if x.is_zero() {
        return whole(order.magnitude.is_zero().into(), context);
    }
    let negate = order.negative != x.is_negative() && &order.magnitude % 2u8 == 1;
    let low_order = u8::try_from(&order.magnitude).ok();
    if let Some(value) = low_order.and_then(|n| quick::bessel(n, x, negate, context.scale())) {
        return Ok(value);
    }
    truncated(Size::Below(1), context, |fixed| {
        let value = bessel::first_kind(&order.magnitude, x, fixed)?;
        Ok(if negate { -value } else { value })
    })
}

#[cfg(test)]
mod tests {
    use dashu_int::ops::BitTest;
    use dashu_int::{IBig, UBig};

    use super::fixed::{Fixed, NOISE_BITS};
    use super::*;

    /// A bound that was too low would change too few results for their digits to show it.
    #[test]
    fn errors_stay_far_below_the_noise_allowed() {
        type Function = fn(&Decimal, &UBig, Fixed<'_>) -> Result<IBig, Error>;
        let functions: [Function; 13] = [
            |x, _, fixed| Ok(elementary::turn(x, fixed)?.sin),
            |x, _, fixed| Ok(elementary::turn(x, fixed)?.cos),
            |x, _, fixed| elementary::atan(x, fixed),
            |x, _, fixed| elementary::ln(x, fixed),
            |x, _, fixed| elementary::exp(x, fixed),
            |x, order, fixed| bessel::first_kind(order, x, fixed),
            |x, _, fixed| elementary::tan(x, fixed),
            |x, _, fixed| elementary::asin(x.min(&Decimal::ONE), fixed),
            |x, _, fixed| elementary::atan2(x, &"-0.7".parse()?, fixed),
            |x, _, fixed| Ok(elementary::hyperbolic(x, fixed)?.sin),
            |x, _, fixed| elementary::tanh(x, fixed),
            |x, _, fixed| logarithm::approximate(Radix::Ten, x, fixed),
            |x, _, fixed| power::Power::new(x, &"-7.3".parse()?, &Context::default())?.near(fixed),
        ];
        let (rng, context) = (&mut fastrand::Rng::with_seed(1993), Context::default());
        for _ in 0..500 {
            let (places, whole_bits) = (rng.u32(..18), rng.u32(..12));
            let most = 10u128.pow(rng.u32(..=places)) << whole_bits;
            let mantissa = rng.u128(1..=most);
            let x = Decimal::from_parts(false, mantissa.into(), places);
            let order = UBig::from(rng.u32(..3 << whole_bits));
            let bits = 64 + (rng.usize(..4096) >> rng.u32(..8));
            let fixed = Fixed::new(bits, context.interrupt()).unwrap();
            let finer = fixed.with(bits + 100);
            for (index, function) in functions.iter().enumerate() {
                let truth = fixed.convert(function(&x, &order, finer).unwrap(), finer);
                let error = function(&x, &order, fixed).unwrap() - truth;
                assert!(error.bit_len() <= NOISE_BITS / 2, "{index}: {x}, {order}, {bits} bits");
            }
        }
    }
}

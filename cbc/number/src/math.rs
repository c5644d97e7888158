//! bc's math library. Each result is the true value, truncated to the scale of the [`Context`].
//! [`gnu`] has the same functions with the digits of GNU bc.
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
//! strategy). That ends, because apart from `exp(0)` and the like no value of these functions at a
//! rational number is rational. The first attempt is in two machine words, where those can do.

mod bessel;
mod constants;
mod curve;
mod elementary;
mod fixed;
pub mod gnu;
mod quick;
mod series;
mod splitting;

use std::f64::consts::LOG2_10;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use self::fixed::{Fixed, NOISE_BITS};
use crate::natural::tens;
use crate::{Context, Decimal, Error};

/// The most digits that a function works with: the scale, plus the integer digits of an angle or
/// of an exponential.
pub const MAX_WORKING_DIGITS: u32 = 20_000_000;

/// The highest order of a Bessel function that has to be reached one order at a time, which is
/// when the argument is neither far below the order nor near its square.
pub const MAX_BESSEL_ORDER: u32 = 100_000_000;

/// The sine of `x` radians.
pub fn sin(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if x.is_zero() {
        return whole(0, context);
    }
    let slow = || truncated(Size::BelowOne, context, |fixed| Ok(elementary::turn(x, fixed)?.sin));
    quick::sin(x, context.scale()).map_or_else(slow, Ok)
}

/// The cosine of `x` radians.
pub fn cos(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if x.is_zero() {
        return whole(1, context);
    }
    let slow = || truncated(Size::BelowOne, context, |fixed| Ok(elementary::turn(x, fixed)?.cos));
    quick::cos(x, context.scale()).map_or_else(slow, Ok)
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

/// `e^x`.
pub fn exp(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if x.is_zero() {
        return whole(1, context);
    }
    let size = if x.is_negative() { Size::BelowOne } else { Size::AboveOne };
    let slow = || truncated(size, context, |fixed| elementary::exp(x, fixed));
    quick::exp(x, context.scale()).map_or_else(slow, Ok)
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
    truncated(Size::BelowOne, context, |fixed| {
        let value = bessel::first_kind(&order.magnitude, x, fixed)?;
        Ok(if negate { -value } else { value })
    })
}

fn whole(value: u8, context: &Context) -> Result<Decimal, Error> {
    let scale = context.scale().get();
    Ok(Decimal::from_parts(false, tens::raise(&value.into(), scale, context.interrupt())?, scale))
}

/// What is known of a magnitude. It settles a value like `cos(10^-1000000)` at once.
#[derive(Clone, Copy)]
enum Size {
    BelowOne,
    AboveOne,
    Any,
}

/// The digits of a value, from approximations that are within `2^NOISE_BITS` units of it.
fn truncated(
    size: Size,
    context: &Context,
    approximate: impl Fn(Fixed<'_>) -> Result<IBig, Error>,
) -> Result<Decimal, Error> {
    /// About one result in `2^SPARE_BITS` needs a second attempt.
    const SPARE_BITS: usize = 16;
    let (scale, interrupt) = (context.scale().get(), context.interrupt());
    let mut bits = ((f64::from(scale) * LOG2_10) as usize + NOISE_BITS + SPARE_BITS).max(64);
    loop {
        let value = approximate(Fixed::new(bits, interrupt)?)?;
        let negative = value < IBig::ZERO;
        let one = tens::power(scale, interrupt)?;
        let middle = tens::raise(&value.unsigned_abs(), scale, interrupt)?;
        let noise = &one << NOISE_BITS;
        let high = (&middle + &noise) >> bits;
        let low = if middle > noise { (middle - noise) >> bits } else { UBig::ZERO };
        let (low, high) = match size {
            Size::BelowOne => (low, high.min(one - 1u8)),
            Size::AboveOne => (low.max(one), high),
            Size::Any => (low, high),
        };
        if low == high {
            return Ok(Decimal::from_parts(negative, low, scale));
        }
        bits += bits / 2;
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::ops::BitTest;

    use super::*;

    /// A bound that was too low would change too few results for their digits to show it.
    #[test]
    fn errors_stay_far_below_the_noise_allowed() {
        type Function = fn(&Decimal, &UBig, Fixed<'_>) -> Result<IBig, Error>;
        let functions: [Function; 6] = [
            |x, _, fixed| Ok(elementary::turn(x, fixed)?.sin),
            |x, _, fixed| Ok(elementary::turn(x, fixed)?.cos),
            |x, _, fixed| elementary::atan(x, fixed),
            |x, _, fixed| elementary::ln(x, fixed),
            |x, _, fixed| elementary::exp(x, fixed),
            |x, order, fixed| bessel::first_kind(order, x, fixed),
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

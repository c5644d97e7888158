//! The math library with the digits of GNU bc 1.07, right or wrong.
//!
//! GNU bc reduces an argument and sums a power series, in bc's own truncating arithmetic with a few
//! spare places. Its last digits depend on every truncation, so each function here makes the same
//! ones, at the same scales. They are much slower than [the true functions](super).
//!
//! ```
//! use c_bc_number::{Context, Decimal, Scale, math};
//!
//! let mut context = Context::default();
//! context.set_scale(Scale::new(4)?);
//! assert_eq!(math::cos(&Decimal::ONE, &context)?.to_string(), "0.5403");
//! assert_eq!(math::gnu::cos(&Decimal::ONE, &context)?.to_string(), "0.5404");
//! # Ok::<(), c_bc_number::Error>(())
//! ```

use super::{MAX_BESSEL_ORDER, MAX_WORKING_DIGITS};
use crate::{Context, Decimal, Error};

const ONE: Decimal = Decimal::ONE;
const TWO: Decimal = Decimal::from_i64(2);
const FOUR: Decimal = Decimal::from_i64(4);

/// Up to this scale, GNU bc has the arctangents of 1 and 0.2 as constants, which are right.
const TABULATED_PLACES: u64 = 60;

/// The sine of `x` radians.
pub fn sin(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let scale = places(context);
    let eighth_turn = atan(&ONE, &working(scale + scale / 10 + 2, context)?)?;
    let (whole, size) = (&working(0, context)?, magnitude(x));
    let half_turns = size.div(&eighth_turn, whole)?.add(&TWO, whole)?.div(&FOUR, whole)?;
    let rest = size.sub(&half_turns.mul(&FOUR, whole)?.mul(&eighth_turn, whole)?, whole)?;

    let work = &working(scale + 2, context)?;
    let ratio = -&rest.mul(&rest, work)?;
    let mut term = rest.clone();
    let sum = series(rest, work, |k| {
        let factor = ratio.div(&(2 * k * (2 * k + 1)).into(), work)?;
        term.mul_assign(&factor, work)?;
        Ok(term.clone())
    })?;
    finish(&sum, x.is_negative() != is_odd(&half_turns, whole)?, context)
}

/// The cosine of `x` radians.
pub fn cos(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let work = &working(places(context) + places(context) / 5, context)?;
    let quarter_turn = atan(&ONE, work)?.mul(&TWO, work)?;
    finish(&sin(&x.add(&quarter_turn, work)?, work)?, false, context)
}

/// The arctangent, in radians.
pub fn atan(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let (scale, fifth, mut rest) = (places(context), tenths(2), magnitude(x));
    if scale <= TABULATED_PLACES && (rest == ONE || rest == fifth) {
        return super::atan(x, context);
    }
    // Each step turns the angle back by the arctangent of a fifth.
    let work = &working(scale + 3, context)?;
    let mut steps = 0;
    while rest > fifth {
        let divisor = rest.mul(&fifth, work)?.add(&ONE, work)?;
        rest = rest.sub(&fifth, work)?.div(&divisor, work)?;
        steps += 1;
    }
    let mut angle = odd_powers(&rest, &-&rest.mul(&rest, work)?, work)?;
    if steps > 0 {
        let step = atan(&fifth, &working(scale + 5, context)?)?;
        angle.add_assign(&step.mul(&steps.into(), work)?, work)?;
    }
    finish(&angle, x.is_negative(), context)
}

/// The natural logarithm, or [`Error::NonPositiveLogarithm`].
pub fn ln(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    if *x <= Decimal::ZERO {
        return Err(Error::NonPositiveLogarithm);
    }
    let work = &working(places(context) + 6, context)?;
    let (mut root, mut multiple) = (x.clone(), TWO);
    while root >= TWO || root <= tenths(5) {
        root = root.sqrt(work)?;
        multiple.mul_assign(&TWO, work)?;
    }
    let tanh = root.sub(&ONE, work)?.div(&root.add(&ONE, work)?, work)?;
    let half = odd_powers(&tanh, &tanh.mul(&tanh, work)?, work)?;
    finish(&half.mul(&multiple, work)?, false, context)
}

/// `e^x`.
pub fn exp(x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let mut rest = magnitude(x);
    // A little more than the digits before the point.
    let growth = rest.mul(&44.into(), context)?.to_i64().ok_or(Error::TooMuchPrecision)? / 100;
    let work = &working(places(context) + 6 + growth.unsigned_abs(), context)?;
    let mut halvings = 0;
    while rest > ONE {
        rest = rest.div(&TWO, &context.at(u64::from(rest.scale().get()) + 1)?)?;
        halvings += 1;
    }
    let (mut power, mut factorial) = (rest.clone(), ONE);
    let mut value = series(rest.add(&ONE, work)?, work, |k| {
        power.mul_assign(&rest, work)?;
        factorial.mul_assign(&(k + 1).into(), work)?;
        power.div(&factorial, work)
    })?;
    for _ in 0..halvings {
        value = value.mul(&value, work)?;
    }
    if x.is_negative() { ONE.div(&value, context) } else { finish(&value, false, context) }
}

/// The Bessel function of the first kind, `J_n(x)`, for the integer part `n` of `order`.
///
/// Fails with [`Error::OrderTooLarge`] past [`MAX_BESSEL_ORDER`].
pub fn bessel(order: &Decimal, x: &Decimal, context: &Context) -> Result<Decimal, Error> {
    let n = magnitude(order).to_i64().filter(|&n| n <= MAX_BESSEL_ORDER.into());
    let n = n.ok_or(Error::OrderTooLarge)?;
    let scale = places(context) + places(context) / 2;
    let work = &working(scale, context)?;
    let mut first = x.pow(&n.into(), work)?.div(&TWO.pow(&n.into(), work)?, work)?;
    // Truncated quotients by the factors in turn come to the one by their product.
    for factor in 2..=n {
        work.interrupt().check()?;
        first.div_assign(&factor.into(), work)?;
    }
    let ratio = -&x.mul(x, work)?.div(&FOUR, work)?;

    // The sum gets a further place for each digit that `first` has before its point.
    let work = &working(first.length().max(1), context)?;
    let mut term = ONE;
    let sum = series(ONE, work, |k| {
        term = term.mul(&ratio, work)?.div(&k.into(), work)?.div(&(n + k).into(), work)?;
        Ok(term.clone())
    })?;
    finish(&first.mul(&sum, context)?, order.is_negative() && n % 2 == 1, context)
}

/// `sum` plus the terms from 1 on, up to the first that truncates to zero.
fn series(
    mut sum: Decimal,
    work: &Context,
    mut term: impl FnMut(i64) -> Result<Decimal, Error>,
) -> Result<Decimal, Error> {
    for k in 1.. {
        work.interrupt().check()?;
        match term(k)? {
            term if term.is_zero() => break,
            term => sum.add_assign(&term, work)?,
        }
    }
    Ok(sum)
}

/// `x + x r / 3 + x r^2 / 5 + ...`
fn odd_powers(x: &Decimal, ratio: &Decimal, work: &Context) -> Result<Decimal, Error> {
    let mut power = x.clone();
    series(x.clone(), work, |k| {
        power.mul_assign(ratio, work)?;
        power.div(&(2 * k + 1).into(), work)
    })
}

fn places(context: &Context) -> u64 {
    context.scale().get().into()
}

fn working(places: u64, context: &Context) -> Result<Context, Error> {
    if places > MAX_WORKING_DIGITS.into() {
        Err(Error::TooMuchPrecision)
    } else {
        context.at(places)
    }
}

/// `value` or its negative, at the caller's scale.
fn finish(value: &Decimal, negate: bool, context: &Context) -> Result<Decimal, Error> {
    value.div(&if negate { -&ONE } else { ONE }, context)
}

fn magnitude(x: &Decimal) -> Decimal {
    if x.is_negative() { -x } else { x.clone() }
}

fn tenths(count: u8) -> Decimal {
    Decimal::from_parts(false, count.into(), 1)
}

fn is_odd(n: &Decimal, whole: &Context) -> Result<bool, Error> {
    Ok(!n.rem(&TWO, whole)?.is_zero())
}

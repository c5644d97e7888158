//! Why an operation has no result.

use std::fmt;

use crate::math::{MAX_BESSEL_ORDER, MAX_WORKING_DIGITS};
use crate::{MAX_DIGITS, Scale};

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A quotient or remainder by zero, or a negative power of zero.
    DivisionByZero,
    /// The square root of a negative number.
    NegativeRoot,
    /// The logarithm of zero or of a negative number.
    NonPositiveLogarithm,
    /// The arcsine or arccosine of a number beyond -1 or 1.
    BeyondOne,
    /// A fractional power of a negative number.
    NegativeBase,
    /// The factorial of a negative number.
    NegativeFactorial,
    /// A modular power with a negative exponent.
    NegativeExponent,
    /// A fraction, in a function of integers.
    NotWhole,
    /// The result would have more than [`MAX_DIGITS`] digits.
    TooManyDigits,
    /// More decimal places than [`Scale::MAX`].
    ScaleTooLarge,
    /// An exponent that does not fit in an `i64`.
    ExponentTooLarge,
    /// A function would have to work with more than [`MAX_WORKING_DIGITS`] digits.
    TooMuchPrecision,
    /// A Bessel function that would take more than [`MAX_BESSEL_ORDER`] steps.
    OrderTooLarge,
    /// Text that is not a number.
    Malformed,
    /// A constant with an exponent, in a base other than ten.
    ExponentNeedsBaseTen,
    /// A range of signed digits that does not include zero.
    DigitsWithoutZero,
    /// The [`Interrupt`](crate::Interrupt) was raised.
    Interrupted,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::NegativeRoot => f.write_str("square root of a negative number"),
            Self::NonPositiveLogarithm => f.write_str("logarithm of a number that is not positive"),
            Self::BeyondOne => f.write_str("arcsine or arccosine of a number beyond -1 or 1"),
            Self::NegativeBase => f.write_str("fractional power of a negative number"),
            Self::NegativeFactorial => f.write_str("factorial of a negative number"),
            Self::NegativeExponent => f.write_str("modular power with a negative exponent"),
            Self::NotWhole => f.write_str("a whole number is needed, and this has a fraction"),
            Self::TooManyDigits => {
                write!(f, "result too large: the limit is {MAX_DIGITS} digits")
            }
            Self::ScaleTooLarge => write!(f, "scale too large: the limit is {}", Scale::MAX.get()),
            Self::ExponentTooLarge => write!(f, "exponent too large: the limit is {}", i64::MAX),
            Self::TooMuchPrecision => {
                write!(f, "too many digits for the math library: the limit is {MAX_WORKING_DIGITS}")
            }
            Self::OrderTooLarge => {
                write!(f, "order of Bessel function too large: the limit is {MAX_BESSEL_ORDER}")
            }
            Self::Malformed => f.write_str("malformed number"),
            Self::ExponentNeedsBaseTen => {
                f.write_str("a constant with an exponent needs an ibase of ten")
            }
            Self::DigitsWithoutZero => {
                f.write_str("the least digit must be from 1 - obase to 0, so that zero is a digit")
            }
            Self::Interrupted => f.write_str("interrupted"),
        }
    }
}

impl std::error::Error for Error {}

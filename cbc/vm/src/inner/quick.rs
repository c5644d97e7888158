//! The operators, each at three sizes of number.

use c_bc_number::{Decimal, Error, Inline, Scale};

use super::core::Step;
use crate::arithmetic::{Arithmetic, Stop};
use crate::instruction::{Binary, Instruction};

/// The first two ways need no memory, and give `None` unless the result is as small as the operands.
pub(super) trait Operator {
    fn of_integers(left: i64, right: i64, scale: Scale) -> Option<i64>;

    /// For when `of_integers` has given nothing.
    fn of_words(left: i64, right: i64) -> Step<i64>;

    fn of_inline(left: Inline, right: Inline, scale: Scale) -> Option<Inline>;

    fn of_any(arithmetic: &Arithmetic<'_>, numbers: &mut [Decimal], binary: &Binary) -> Step;

    /// Those of `instruction`, if it is this operator alone.
    fn operands(instruction: &Instruction) -> Option<&Binary>;
}

#[inline(never)]
pub(super) fn power(base: i64, exponent: i64) -> Option<i64> {
    base.checked_pow(exponent.try_into().ok()?)
}

macro_rules! operator {
    ($name:ident, $instruction:ident, $of_integers:expr, $of_words:expr, $of_inline:expr, $of_any:ident) => {
        pub(super) struct $name;

        impl Operator for $name {
            #[inline(always)]
            fn of_integers(left: i64, right: i64, scale: Scale) -> Option<i64> {
                $of_integers(left, right, scale)
            }

            #[inline(always)]
            fn of_words(left: i64, right: i64) -> Step<i64> {
                $of_words(left, right)
            }

            #[inline(always)]
            fn of_inline(left: Inline, right: Inline, scale: Scale) -> Option<Inline> {
                $of_inline(left, right, scale)
            }

            #[inline(always)]
            fn of_any(
                arithmetic: &Arithmetic<'_>,
                numbers: &mut [Decimal],
                binary: &Binary,
            ) -> Step {
                arithmetic.$of_any(numbers, binary)
            }

            #[inline(always)]
            fn operands(instruction: &Instruction) -> Option<&Binary> {
                if let Instruction::$instruction(binary) = instruction {
                    Some(binary)
                } else {
                    None
                }
            }
        }
    };
}

operator!(
    Sum,
    Add,
    |a, b, _| i64::checked_add(a, b),
    overflow,
    |a, b, _| Inline::checked_add(a, b),
    add
);
operator!(
    Difference,
    Subtract,
    |a, b, _| i64::checked_sub(a, b),
    overflow,
    |a, b, _| Inline::checked_sub(a, b),
    subtract
);
operator!(
    Product,
    Multiply,
    |a, b, _| i64::checked_mul(a, b),
    overflow,
    Inline::checked_mul,
    multiply
);
operator!(
    Quotient,
    Divide,
    |a, b, scale| is_whole(b, scale).then(|| a / b),
    quotient,
    Inline::checked_div,
    divide
);
operator!(
    Residue,
    Remainder,
    |a, b, scale| is_whole(b, scale).then(|| a % b),
    residue,
    Inline::checked_rem,
    remainder
);

fn overflow(_: i64, _: i64) -> Step<i64> {
    Err(Stop::WordOverflow)
}

fn quotient(left: i64, right: i64) -> Step<i64> {
    left.checked_div(divisor(right)?).ok_or(Stop::WordOverflow)
}

fn residue(left: i64, right: i64) -> Step<i64> {
    Ok(left.wrapping_rem(divisor(right)?))
}

fn divisor(word: i64) -> Step<i64> {
    if word == 0 { Err(Stop::Failed(Error::DivisionByZero)) } else { Ok(word) }
}

/// For when [`power`] has given nothing.
#[inline(never)]
pub(super) fn power_of_word(base: i64, exponent: i64) -> Step<i64> {
    match base {
        0 if exponent < 0 => divisor(base),
        -1 if exponent % 2 == 0 => Ok(1),
        -1..=1 => Ok(base),
        _ if exponent < 0 => Ok(0),
        _ => Err(Stop::WordOverflow),
    }
}

/// Whether a division by `divisor` is that of the processor.
#[inline(always)]
fn is_whole(divisor: i64, scale: Scale) -> bool {
    scale == Scale::ZERO && divisor > 0
}

//! The operators, each at three sizes of number.

use c_bc_number::{Decimal, Inline, Scale};

use super::core::Step;
use crate::arithmetic::Arithmetic;
use crate::instruction::{Binary, Instruction};

/// The first two ways need no memory, and give `None` unless the result is as small as the operands.
pub(super) trait Operator {
    fn of_integers(left: i64, right: i64, scale: Scale) -> Option<i64>;

    /// It is a call, which keeps the loop small, with its operands in registers.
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
    ($name:ident, $instruction:ident, $of_integers:expr, $of_inline:expr, $of_any:ident) => {
        pub(super) struct $name;

        impl Operator for $name {
            #[inline(always)]
            fn of_integers(left: i64, right: i64, scale: Scale) -> Option<i64> {
                $of_integers(left, right, scale)
            }

            #[inline(never)]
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

operator!(Sum, Add, |a, b, _| i64::checked_add(a, b), |a, b, _| Inline::checked_add(a, b), add);
operator!(
    Difference,
    Subtract,
    |a, b, _| i64::checked_sub(a, b),
    |a, b, _| Inline::checked_sub(a, b),
    subtract
);
operator!(Product, Multiply, |a, b, _| i64::checked_mul(a, b), Inline::checked_mul, multiply);
operator!(
    Quotient,
    Divide,
    |a, b, scale| is_whole(b, scale).then(|| a / b),
    Inline::checked_div,
    divide
);
operator!(
    Residue,
    Remainder,
    |a, b, scale| is_whole(b, scale).then(|| a % b),
    Inline::checked_rem,
    remainder
);

/// Whether a division by `divisor` is that of the processor.
#[inline(always)]
fn is_whole(divisor: i64, scale: Scale) -> bool {
    scale == Scale::ZERO && divisor > 0
}

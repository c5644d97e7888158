//! Arithmetic that needs no memory. Each operation gives `None` unless its result is as small as
//! its operands.

/// On small integers.
pub(super) mod integer {
    use c_bc_number::Scale;

    #[inline(never)]
    pub fn power(base: i64, exponent: i64) -> Option<i64> {
        base.checked_pow(exponent.try_into().ok()?)
    }

    #[inline(always)]
    pub fn add(left: i64, right: i64, _: Scale) -> Option<i64> {
        left.checked_add(right)
    }

    #[inline(always)]
    pub fn subtract(left: i64, right: i64, _: Scale) -> Option<i64> {
        left.checked_sub(right)
    }

    #[inline(always)]
    pub fn multiply(left: i64, right: i64, _: Scale) -> Option<i64> {
        left.checked_mul(right)
    }

    #[inline(always)]
    pub fn divide(left: i64, right: i64, scale: Scale) -> Option<i64> {
        (scale == Scale::ZERO && right > 0).then(|| left / right)
    }

    #[inline(always)]
    pub fn remainder(left: i64, right: i64, scale: Scale) -> Option<i64> {
        (scale == Scale::ZERO && right > 0).then(|| left % right)
    }
}

/// On inline decimals. Each is a call, which keeps the loop small, with its operands in registers.
pub(super) mod inline {
    use c_bc_number::{Inline, Scale};

    #[inline(never)]
    pub fn add(left: Inline, right: Inline, _: Scale) -> Option<Inline> {
        left.checked_add(right)
    }

    #[inline(never)]
    pub fn subtract(left: Inline, right: Inline, _: Scale) -> Option<Inline> {
        left.checked_sub(right)
    }

    #[inline(never)]
    pub fn multiply(left: Inline, right: Inline, scale: Scale) -> Option<Inline> {
        left.checked_mul(right, scale)
    }

    #[inline(never)]
    pub fn divide(left: Inline, right: Inline, scale: Scale) -> Option<Inline> {
        left.checked_div(right, scale)
    }

    #[inline(never)]
    pub fn remainder(left: Inline, right: Inline, scale: Scale) -> Option<Inline> {
        left.checked_rem(right, scale)
    }
}

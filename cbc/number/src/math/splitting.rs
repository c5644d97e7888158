//! Series of short fractions, by binary splitting.
//!
//! Each half of a series is summed as one exact fraction, so that the long products are few and
//! between numbers of the same length.

use std::ops::Range;

use dashu_int::IBig;

use super::fixed::Fixed;
use crate::Error;
use crate::natural::Cores;

/// Term `k` of a series is `weight(k) r(1) r(2) ... r(k)`, where `r = above / (below 2^shift)`.
pub(super) struct Term {
    pub(super) above: IBig,
    pub(super) below: IBig,
    pub(super) weight: u64,
}

/// A run of terms, whose sum is `numerator / (denominator 2^shift)`.
pub(super) struct Run {
    pub(super) numerator: IBig,
    pub(super) denominator: IBig,
    shift: usize,
    /// The product of every `above`, if terms follow.
    above: IBig,
}

pub(super) struct Series<F> {
    /// How many terms there are, from `k = 1`.
    pub(super) terms: u64,
    pub(super) shift: usize,
    pub(super) term: F,
}

impl<F: Fn(u64) -> Term + Sync> Series<F> {
    /// One plus the sum.
    pub(super) fn one_plus(&self, fixed: Fixed<'_>) -> Result<IBig, Error> {
        let run = self.fraction(fixed)?;
        let exponent = fixed.bits as isize - run.shift as isize;
        Ok(fixed.ratio(run.numerator, &run.denominator, exponent)? + fixed.one())
    }

    pub(super) fn fraction(&self, fixed: Fixed<'_>) -> Result<Run, Error> {
        self.run(1..self.terms.max(1) + 1, Cores::for_bits(fixed.bits), fixed)
    }

    /// The recursion is as deep as the logarithm of the number of terms.
    fn run(&self, range: Range<u64>, cores: Cores, fixed: Fixed<'_>) -> Result<Run, Error> {
        if range.end - range.start == 1 {
            let Term { above, below, weight } = (self.term)(range.start);
            let numerator = &above * weight;
            return Ok(Run { numerator, denominator: below, shift: self.shift, above });
        }
        let middle = range.start.midpoint(range.end);
        let halves = [range.start..middle, middle..range.end];
        let [left, right] = cores.both(halves, |half, cores| self.run(half, cores, fixed))?;
        let is_last = range.end > self.terms;
        Ok(Run {
            numerator: (fixed.times(&left.numerator, &right.denominator)? << right.shift)
                + fixed.times(&left.above, &right.numerator)?,
            denominator: fixed.times(&left.denominator, &right.denominator)?,
            shift: left.shift + right.shift,
            above: if is_last { IBig::ZERO } else { fixed.times(&left.above, &right.above)? },
        })
    }
}

/// The product of a range of integers.
pub(super) fn product(range: Range<u64>, fixed: Fixed<'_>) -> Result<IBig, Error> {
    if range.end - range.start < 16 {
        return Ok(range.fold(IBig::ONE, |product, factor| product * factor));
    }
    let middle = range.start.midpoint(range.end);
    fixed.times(&product(range.start..middle, fixed)?, &product(middle..range.end, fixed)?)
}

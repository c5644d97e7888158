//! The longest operations, cut into steps of about a second.
//!
//! Nothing can stop a step, so its length is how long a core stays busy after an
//! interrupt. Numbers of up to ten million digits are never cut.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, SquareRootRem};

use super::{is_brief, whole, worker};
use crate::{Error, Interrupt};

/// The most bits of a dividend in one step. A product is quicker, and may have four
/// times as many.
const STEP_BITS: usize = 1 << 25;

/// The most bits of a radicand whose root `dashu` finds quicker than halving does.
pub(super) const ROOT_BITS: usize = 1 << 13;

/// How much longer than the quotient a shortened divisor stays.
const GUARD_BITS: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Pieces<'a> {
    step_bits: usize,
    interrupt: &'a Interrupt,
}

impl<'a> Pieces<'a> {
    pub fn new(interrupt: &'a Interrupt) -> Self {
        Self { step_bits: STEP_BITS, interrupt }
    }

    /// By Karatsuba's three products of halves.
    pub fn mul(self, a: UBig, b: UBig) -> Result<UBig, Error> {
        if a.bit_len() + b.bit_len() <= 4 * self.step_bits {
            let brief = is_brief(a.bit_len(), b.bit_len());
            return self.step(brief, move || whole::mul(&a, &b));
        }
        let (long, short) = if a >= b { (a, b) } else { (b, a) };
        let cut = long.bit_len().div_ceil(2);
        let (a0, a1) = long.split_bits(cut);
        if short.bit_len() <= cut {
            return Ok((self.mul(a1, short.clone())? << cut) + self.mul(a0, short)?);
        }
        let (b0, b1) = short.split_bits(cut);
        let sums = self.mul(&a0 + &a1, &b0 + &b1)?;
        let (low, high) = (self.mul(a0, b0)?, self.mul(a1, b1)?);
        let middle = sums - &low - &high;
        Ok((((high << cut) + middle) << cut) + low)
    }

    /// A long quotient is made in halves, and a short one from the top of the divisor.
    pub fn div_rem(self, a: UBig, b: &UBig) -> Result<(UBig, UBig), Error> {
        if a < *b {
            return Ok((UBig::ZERO, a));
        }
        if a.bit_len() <= self.step_bits {
            let (brief, b) = (is_brief(a.bit_len(), b.bit_len()), b.clone());
            return self.step(brief, move || whole::div_rem(a.clone(), &b));
        }
        let quotient_bits = a.bit_len() - b.bit_len();
        let Some(cut @ 1..) = b.bit_len().checked_sub(quotient_bits + GUARD_BITS) else {
            let cut = quotient_bits / 2;
            let (a0, a1) = a.split_bits(cut);
            let (high, rest) = self.div_rem(a1, b)?;
            let (low, rest) = self.div_rem((rest << cut) + a0, b)?;
            return Ok(((high << cut) + low, rest));
        };
        let ((a0, a1), (b0, b1)) = (a.split_bits(cut), b.clone().split_bits(cut));
        let (mut quotient, rest) = self.div_rem(a1, &b1)?;
        let (mut rest, owed) = ((rest << cut) + a0, self.mul(quotient.clone(), b0)?);
        while rest < owed {
            quotient -= 1u8;
            rest += b;
        }
        Ok((quotient, rest - owed))
    }

    /// The root of the upper half, and a step of Newton's method.
    pub fn sqrt_rem(self, value: UBig) -> Result<(UBig, UBig), Error> {
        if value.bit_len() <= self.step_bits.min(ROOT_BITS) {
            return Ok(value.sqrt_rem());
        }
        let cut = value.bit_len() / 4;
        let (lower, upper) = value.split_bits(2 * cut);
        let ((a0, a1), (high, rest)) = (lower.split_bits(cut), self.sqrt_rem(upper)?);
        let (low, rest) = self.div_rem((rest << cut) + a1, &(&high << 1))?;
        let owed = self.mul(low.clone(), low.clone())?;
        let (mut root, mut rest) = ((high << cut) + low, (rest << cut) + a0);
        while rest < owed {
            root -= 1u8;
            rest += (&root << 1) + 1u8;
        }
        Ok((root, rest - owed))
    }

    fn step<T: Send + 'static>(
        self,
        brief: bool,
        step: impl Fn() -> T + Send + Sync + 'static,
    ) -> Result<T, Error> {
        self.interrupt.check()?;
        if brief { Ok(step()) } else { worker::run(self.interrupt, step) }
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::ops::DivRem;

    use super::*;

    #[test]
    fn pieces_make_the_whole() {
        let (rng, interrupt) = (&mut fastrand::Rng::with_seed(1993), &Interrupt::default());
        let pieces = Pieces { step_bits: 256, interrupt };
        // Long runs of ones and zeros lead to the corrections.
        let mut number = || {
            let runs = (0..rng.usize(1..12)).flat_map(|_| {
                let byte = rng.u8(..);
                vec![rng.choice([0, 255, byte]).unwrap(); rng.usize(1..120)]
            });
            UBig::from_le_bytes(&runs.collect::<Vec<_>>()) + 1u8
        };
        for _ in 0..1000 {
            let (a, b) = (number(), number());
            assert_eq!(pieces.mul(a.clone(), b.clone()), Ok(&a * &b));
            assert_eq!(pieces.mul(a.clone(), a.clone()), Ok(a.sqr()));
            for value in [&a * &b - 1u8, &a * &b, a.sqr() - 1u8, a.sqr(), a] {
                assert_eq!(pieces.div_rem(value.clone(), &b), Ok((&value).div_rem(&b)));
                assert_eq!(pieces.sqrt_rem(value.clone()), Ok(value.sqrt_rem()));
            }
        }
    }
}

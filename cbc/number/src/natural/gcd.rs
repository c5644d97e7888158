//! The greatest common divisor, by halves.
//!
//! The first quotients of Euclid's algorithm depend only on the top bits, so they are found from
//! those alone, as one matrix. The last few may be wrong for the whole numbers. That costs a step
//! or two and no more, since any matrix of determinant ±1 keeps the divisor.

use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use crate::natural::{self, mul_signed};
use crate::{Error, Interrupt};

/// Below this length `dashu`'s quadratic method is quicker, and too brief to need interrupting.
const HALVING_BITS: usize = 1 << 18;

pub(crate) fn gcd(a: UBig, b: UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    gcd_halving_from(HALVING_BITS, a, b, interrupt)
}

fn gcd_halving_from(bits: usize, a: UBig, b: UBig, interrupt: &Interrupt) -> Result<UBig, Error> {
    let [mut a, mut b] = if a >= b { [a, b] } else { [b, a] };
    while !b.is_zero() {
        if a.bit_len() < bits {
            return Ok(a.gcd(b));
        }
        if let Some((pair, _)) = leap([&a, &b], a.bit_len() / 2, interrupt)? {
            [a, b] = pair;
        }
        if !b.is_zero() {
            let rest = natural::rem(&a, &b, interrupt)?;
            [a, b] = [b, rest];
        }
    }
    Ok(a)
}

/// Each row has the multiples of two numbers that add up to a later one.
type Matrix = [[IBig; 2]; 2];

/// The matrix that takes `a >= b` to about half their length.
fn halve(mut a: UBig, mut b: UBig, interrupt: &Interrupt) -> Result<Matrix, Error> {
    let half = a.bit_len() / 2 + 1;
    if let (Ok(a), Ok(b)) = (i128::try_from(&a), i128::try_from(&b)) {
        let (mut upper, mut lower) = ([a, 1, 0], [b, 0, 1]);
        while lower[0] >> half != 0 {
            let quotient = upper[0] / lower[0];
            (upper, lower) = (lower, [0, 1, 2].map(|at| upper[at] - quotient * lower[at]));
        }
        return Ok([upper, lower].map(|[_, u, v]| [u.into(), v.into()]));
    }
    interrupt.check()?;
    let mut matrix = [[IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE]];
    while b.bit_len() > half {
        let top = (2 * (a.bit_len() - half)).min(half);
        if let Some((pair, steps)) = leap([&a, &b], top, interrupt)? {
            let [[p, q], [r, s]] = &matrix;
            let row =
                |row| Ok::<_, Error>([dot(row, [p, r], interrupt)?, dot(row, [q, s], interrupt)?]);
            ([a, b], matrix) = (pair, [row(&steps[0])?, row(&steps[1])?]);
        }
        if b.bit_len() > half {
            let (quotient, rest) = natural::div_rem(a, &b, interrupt)?;
            let (quotient, [[p, q], [r, s]]) = (quotient.into(), matrix);
            let lower = [
                p - mul_signed(&quotient, &r, interrupt)?,
                q - mul_signed(&quotient, &s, interrupt)?,
            ];
            ([a, b], matrix) = ([b, rest], [[r, s], lower]);
        }
    }
    Ok(matrix)
}

/// The smaller pair that the `top` bits lead to, if they do, and the matrix for it.
fn leap(
    [a, b]: [&UBig; 2],
    top: usize,
    interrupt: &Interrupt,
) -> Result<Option<([UBig; 2], Matrix)>, Error> {
    let dropped = a.bit_len() - top;
    if b.bit_len() <= dropped + top / 2 + 1 {
        return Ok(None);
    }
    let [upper, lower] = halve(a >> dropped, b >> dropped, interrupt)?;
    let apply = |row: [IBig; 2]| {
        let (sign, value) = dot(&row, [a.as_ibig(), b.as_ibig()], interrupt)?.into_parts();
        Ok::<_, Error>((value, row.map(|factor| factor * sign)))
    };
    let (first, second) = (apply(upper)?, apply(lower)?);
    let (large, small) = if first.0 >= second.0 { (first, second) } else { (second, first) };
    Ok((large.0 < *a).then_some(([large.0, small.0], [large.1, small.1])))
}

fn dot([u, v]: &[IBig; 2], [a, b]: [&IBig; 2], interrupt: &Interrupt) -> Result<IBig, Error> {
    Ok(mul_signed(u, a, interrupt)? + mul_signed(v, b, interrupt)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In use, halving begins at a length that is too slow for many tests.
    #[test]
    fn halving_finds_what_lehmers_method_does() {
        let (rng, interrupt) = (&mut fastrand::Rng::with_seed(1993), &Interrupt::default());
        // Long runs of ones and zeros make large quotients.
        let mut number = |longest: usize| {
            let runs = (0..rng.usize(1..200)).flat_map(|_| {
                let byte = rng.u8(..);
                vec![rng.choice([0, 255, byte, byte]).unwrap(); rng.usize(1..=longest)]
            });
            UBig::from_le_bytes(&runs.collect::<Vec<_>>()) + 1u8
        };
        for longest in [1, 1, 3, 20].repeat(50) {
            let common = number(1);
            let (a, b) = (number(longest) * &common, number(longest) * &common);
            for (a, b) in [(&a + &common, a.clone()), (a.clone(), a.clone()), (a, b)] {
                let expected = (&a).gcd(&b);
                assert_eq!(gcd_halving_from(64, a, b, interrupt), Ok(expected));
            }
        }
    }
}

//! Polynomials modulo 2, a bit for each coefficient: a sum is an exclusive or, and a product with
//! `x` is a shift.

use std::mem::swap;
use std::ops::{BitXor, Shl, Shr};

use super::Galois;
use super::radix::ORDER_BITS;

/// A product takes this many coefficients of one factor at each step.
const WINDOW: usize = 4;

/// In a product, polynomials are *raised*: shifted until the place of `x^(m-1)` is the top bit.
/// What has to be reduced is then whatever a shift pushes out, for every `m`.
#[derive(Clone)]
pub(super) struct Binary {
    degree: usize,
    /// `x^m + residue`.
    modulus: Bits,
    raised_residue: Bits,
    /// What to add for each window of bits that is pushed out.
    overflow: [Bits; 1 << WINDOW],
}

impl Binary {
    pub(super) fn new(degree: usize, residue: &Galois) -> Self {
        let residue = Bits::from(residue);
        let mut binary = Self {
            degree,
            modulus: (Bits::ONE << degree) ^ residue,
            raised_residue: residue << (ORDER_BITS - degree),
            overflow: Default::default(),
        };
        binary.overflow = binary.multiples(binary.raised_residue);
        binary
    }

    /// The products of a raised value with every polynomial that fits in a window.
    #[inline]
    fn multiples(&self, mut value: Bits) -> [Bits; 1 << WINDOW] {
        let mut multiples = [Bits::ZERO; 1 << WINDOW];
        for power in 0..WINDOW {
            for lower in 0..1 << power {
                multiples[1 << power | lower] = multiples[lower] ^ value;
            }
            value = value << 1 ^ [Bits::ZERO, self.raised_residue][value.top(1)];
        }
        multiples
    }

    /// Horner's rule, a window at a time.
    pub(super) fn mul(&self, left: &Galois, right: &Galois) -> Galois {
        let raise = ORDER_BITS - self.degree;
        let multiples = self.multiples(Bits::from(left) << raise);
        let mut product = Bits::ZERO;
        for place in (0..self.degree.div_ceil(WINDOW)).rev().map(|window| window * WINDOW) {
            let window = (right.0[place / 64] >> (place % 64)) as usize % (1 << WINDOW);
            product = product << WINDOW ^ self.overflow[product.top(WINDOW)] ^ multiples[window];
        }
        (product >> raise).into()
    }

    /// Euclid's algorithm, which keeps `factor * value = rest` in both rows.
    pub(super) fn inverse(&self, value: &Galois) -> Option<Galois> {
        let raise = ORDER_BITS - self.degree;
        let (mut rest, mut factor) = (Bits::from(value) << raise >> raise, Bits::ONE);
        let (mut other_rest, mut other_factor) = (self.modulus, Bits::ZERO);
        while rest.len() > 1 {
            if rest.len() < other_rest.len() {
                swap(&mut rest, &mut other_rest);
                swap(&mut factor, &mut other_factor);
            }
            let shift = rest.len() - other_rest.len();
            rest = rest ^ other_rest << shift;
            factor = factor ^ other_factor << shift;
        }
        (rest.len() == 1).then(|| factor.into())
    }
}

#[derive(Clone, Copy, Default)]
struct Bits {
    high: u128,
    low: u128,
}

impl Bits {
    const ZERO: Self = Self { high: 0, low: 0 };
    const ONE: Self = Self { high: 0, low: 1 };

    /// One more than the degree.
    #[inline]
    fn len(self) -> usize {
        match self.high {
            0 => 128 - self.low.leading_zeros() as usize,
            high => 256 - high.leading_zeros() as usize,
        }
    }

    #[inline]
    fn top(self, count: usize) -> usize {
        (self.high >> (128 - count)) as usize
    }
}

impl From<&Galois> for Bits {
    #[inline]
    fn from(value: &Galois) -> Self {
        let [w0, w1, w2, w3] = value.0.map(u128::from);
        Self { high: w3 << 64 | w2, low: w1 << 64 | w0 }
    }
}

impl From<Bits> for Galois {
    #[inline]
    fn from(Bits { high, low }: Bits) -> Self {
        Self([low, low >> 64, high, high >> 64].map(|word| word as u64))
    }
}

impl BitXor for Bits {
    type Output = Self;

    #[inline]
    fn bitxor(self, other: Self) -> Self {
        Self { high: self.high ^ other.high, low: self.low ^ other.low }
    }
}

impl Shl<usize> for Bits {
    type Output = Self;

    #[inline]
    fn shl(self, count: usize) -> Self {
        let Self { high, low } = self;
        match count {
            ..128 => Self { high: high << count | low >> 1 >> (127 - count), low: low << count },
            _ => Self { high: low << (count - 128), low: 0 },
        }
    }
}

impl Shr<usize> for Bits {
    type Output = Self;

    #[inline]
    fn shr(self, count: usize) -> Self {
        let Self { high, low } = self;
        match count {
            ..128 => Self { high: high >> count, low: low >> count | high << 1 << (127 - count) },
            _ => Self { high: 0, low: high >> (count - 128) },
        }
    }
}

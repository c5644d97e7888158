//! Polynomials modulo an odd prime, worked coefficient by coefficient on the stack.

use std::mem::swap;

use super::Galois;
use super::radix::Radix;

/// Sizes of the arrays of coefficients, which must exceed the degree. `3^162` is past the limit on
/// fields, but clearing that much would be most of the work at a low degree.
const SHORT: usize = 12;
const LONG: usize = 162;

#[derive(Clone)]
pub(super) struct Odd {
    radix: Radix,
    /// Lowest first, without zeros on top.
    residue: Box<[u16]>,
}

impl Odd {
    pub(super) fn new(radix: Radix, residue: &[u16]) -> Self {
        Self { radix, residue: residue[..length(residue)].into() }
    }

    /// `left + factor * right`.
    pub(super) fn add_multiple(&self, left: &Galois, right: &Galois, factor: u16) -> Galois {
        match self.radix.degree {
            ..SHORT => self.add_multiple_in::<SHORT>(left, right, factor),
            _ => self.add_multiple_in::<LONG>(left, right, factor),
        }
    }

    pub(super) fn mul(&self, left: &Galois, right: &Galois) -> Galois {
        match self.radix.degree {
            ..SHORT => self.mul_in::<SHORT>(left, right),
            _ => self.mul_in::<LONG>(left, right),
        }
    }

    pub(super) fn inverse(&self, value: &Galois) -> Option<Galois> {
        match self.radix.degree {
            ..SHORT => self.inverse_in::<SHORT>(value),
            _ => self.inverse_in::<LONG>(value),
        }
    }

    fn add_multiple_in<const N: usize>(&self, left: &Galois, right: &Galois, by: u16) -> Galois {
        let sum = &mut self.radix.unpack::<N>(left)[..self.radix.degree];
        self.add_row(sum, &self.radix.unpack::<N>(right), by);
        self.radix.pack(sum)
    }

    /// Sums of products stay far below `2^64`, so each coefficient is reduced only once.
    fn mul_in<const N: usize>(&self, left: &Galois, right: &Galois) -> Galois {
        fn accumulate(sums: &mut [u64], row: &[u16], factor: u16) {
            for (sum, &digit) in sums.iter_mut().zip(row) {
                *sum += u64::from(u32::from(digit) * u32::from(factor));
            }
        }
        let degree = self.radix.degree;
        let (mut left, right) = (self.radix.unpack::<N>(left), self.radix.unpack::<N>(right));
        let mut sums = [[0; N]; 2];
        let sums = sums.as_flattened_mut();
        for (power, &factor) in right[..length(&right[..degree])].iter().enumerate() {
            accumulate(&mut sums[power..], &left[..degree], factor);
        }
        for excess in (0..degree - 1).rev() {
            let factor = self.radix.reduce(sums[degree + excess]);
            accumulate(&mut sums[excess..], &self.residue, factor);
        }
        let product = &mut left[..degree];
        for (digit, &sum) in product.iter_mut().zip(&*sums) {
            *digit = self.radix.reduce(sum);
        }
        self.radix.pack(product)
    }

    /// Euclid's algorithm, which keeps `factor * value = rest` in both rows.
    fn inverse_in<const N: usize>(&self, value: &Galois) -> Option<Galois> {
        let (p, degree) = (self.radix.base, self.radix.degree);
        let (mut rest, mut factor) = (&mut self.radix.unpack::<N>(value), &mut [0; N]);
        let (mut other_rest, mut other_factor) = (&mut [0; N], &mut [0; N]);
        factor[0] = 1;
        other_rest[degree] = 1;
        self.add_row(other_rest, &self.residue, p - 1);
        loop {
            let top = length(&rest[..degree]).checked_sub(1)?;
            let reciprocal = self.reciprocal(rest[top]);
            if top == 0 {
                let inverse = &mut [0; N][..degree];
                self.add_row(inverse, factor, reciprocal);
                return Some(self.radix.pack(inverse));
            }
            let used = length(&factor[..degree]);
            for shift in (0..length(&other_rest[..=degree]) - top).rev() {
                let cancel = u64::from(p - other_rest[top + shift]) * u64::from(reciprocal);
                let cancel = self.radix.reduce(cancel);
                self.add_row(&mut other_rest[shift..], &rest[..=top], cancel);
                self.add_row(&mut other_factor[shift..], &factor[..used], cancel);
            }
            swap(&mut rest, &mut other_rest);
            swap(&mut factor, &mut other_factor);
        }
    }

    /// `sums += factor * row`, as far as both go.
    #[inline]
    fn add_row(&self, sums: &mut [u16], row: &[u16], factor: u16) {
        for (sum, &digit) in sums.iter_mut().zip(row) {
            *sum = self.radix.reduce(u64::from(*sum) + u64::from(digit) * u64::from(factor));
        }
    }

    /// `digit^(p-2)`, which by Fermat's theorem is its inverse.
    fn reciprocal(&self, digit: u16) -> u16 {
        let mul = |a: u16, b: u16| self.radix.reduce(u64::from(a) * u64::from(b));
        let count = self.radix.base - 2;
        (0..count.ilog2()).rfold(digit, |power, bit| {
            let square = mul(power, power);
            if count >> bit & 1 == 1 { mul(square, digit) } else { square }
        })
    }
}

/// One more than the degree.
#[inline]
fn length(digits: &[u16]) -> usize {
    digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1)
}

//! Elements as text: coefficients in hexadecimal, highest first.

use super::radix::MAX_DEGREE;
use super::{Field, Galois};
use crate::Error;

/// Up to this base a coefficient is one digit. Above it, blanks separate them.
const LARGEST_DENSE_BASE: u16 = 16;

impl Field {
    /// Reads a polynomial of any degree, and reduces it and its coefficients.
    ///
    /// For `p < 16` each hexadecimal digit is a coefficient and blanks mean nothing; for a larger
    /// `p` they separate coefficients. Anything else, or no digit, is [`Error::Malformed`].
    pub fn parse(&self, text: &[u8]) -> Result<Galois, Error> {
        let radix = &self.ring.radix;
        let width = if self.base() <= LARGEST_DENSE_BASE { 1 } else { usize::MAX };
        let append = |sum: u16, &byte: &u8| {
            let digit = char::from(byte).to_digit(16).ok_or(Error::Malformed)?;
            Ok(radix.reduce(u64::from(sum) * 16 + u64::from(digit)))
        };
        let numerals = text.split(u8::is_ascii_whitespace).flat_map(|word| word.chunks(width));
        let mut left = numerals.clone().count();
        let mut value = None;
        // Horner's rule in `x^m`, on blocks of `m` coefficients.
        let block = &mut [0; MAX_DEGREE][..self.degree()];
        for numeral in numerals {
            left -= 1;
            let power = left % block.len();
            block[power] = numeral.iter().try_fold(0, append)?;
            if power == 0 {
                let lower = radix.pack(block);
                let extend = |higher| self.add(&self.mul(&higher, &self.residue()), &lower);
                value = Some(value.map_or(lower, extend));
            }
        }
        value.ok_or(Error::Malformed)
    }

    /// Appends all `m` coefficients in lower case, in the form that [`parse`](Self::parse) reads.
    pub fn write(&self, value: &Galois, text: &mut Vec<u8>) {
        for (index, coefficient) in self.coefficients(value).rev().enumerate() {
            if index > 0 && self.base() > LARGEST_DENSE_BASE {
                text.push(b' ');
            }
            let places = (0..=coefficient.checked_ilog(16).unwrap_or(0)).rev();
            let digits = places.map(|place| usize::from(coefficient >> (4 * place) & 15));
            text.extend(digits.map(|digit| b"0123456789abcdef"[digit]));
        }
    }
}

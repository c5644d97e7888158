//! Polynomials modulo `p` and `x^m - residue`, whether or not they form a field.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::Galois;
use super::binary::Binary;
use super::odd::Odd;
use super::radix::Radix;

#[derive(Clone)]
pub(super) struct Ring {
    pub(super) radix: Radix,
    pub(super) residue: Galois,
    method: Method,
}

#[derive(Clone)]
enum Method {
    Binary(Box<Binary>),
    Odd(Odd),
}

impl Ring {
    /// `residue` has all `m` coefficients, lowest first.
    pub(super) fn new(p: u16, residue: &[u16]) -> Self {
        let radix = Radix::new(p, residue.len());
        let packed = radix.pack(residue);
        let method = match p {
            2 => Method::Binary(Box::new(Binary::new(radix.degree, &packed))),
            _ => Method::Odd(Odd::new(radix, residue)),
        };
        Self { radix, residue: packed, method }
    }

    /// Ben-Or's test. `x^(p^d) - x` is the product of the irreducible polynomials whose degrees
    /// divide `d`, and a reducible modulus has a factor of at most half its degree.
    pub(super) fn is_field(&self) -> bool {
        let (x, p) = (Galois::small(self.radix.base.into()), UBig::from(self.radix.base));
        let mut power = x;
        (0..self.radix.degree / 2).all(|_| {
            power = self.pow(&power, &p);
            self.inverse(&self.sub(&power, &x)).is_some()
        })
    }

    pub(super) fn add(&self, left: &Galois, right: &Galois) -> Galois {
        match &self.method {
            Method::Binary(_) => left.xor(right),
            Method::Odd(odd) => odd.add_multiple(left, right, 1),
        }
    }

    pub(super) fn sub(&self, left: &Galois, right: &Galois) -> Galois {
        match &self.method {
            Method::Binary(_) => left.xor(right),
            Method::Odd(odd) => odd.add_multiple(left, right, self.radix.base - 1),
        }
    }

    pub(super) fn mul(&self, left: &Galois, right: &Galois) -> Galois {
        match &self.method {
            Method::Binary(binary) => binary.mul(left, right),
            Method::Odd(odd) => odd.mul(left, right),
        }
    }

    /// The inverse, if `value` shares no factor with the modulus.
    pub(super) fn inverse(&self, value: &Galois) -> Option<Galois> {
        match &self.method {
            Method::Binary(binary) => binary.inverse(value),
            Method::Odd(odd) => odd.inverse(value),
        }
    }

    /// `base^count`, for a count of at least one.
    pub(super) fn pow(&self, base: &Galois, count: &UBig) -> Galois {
        (0..count.bit_len() - 1).rfold(*base, |power, bit| {
            let square = self.mul(&power, &power);
            if count.bit(bit) { self.mul(&square, base) } else { square }
        })
    }
}

//! Finite fields: `GF(p^m)` as polynomials over the integers modulo `p`, with `x^m` replaced by a
//! residue of lower degree.
//!
//! `ring` does the arithmetic for any residue, which is what testing one for irreducibility needs.
//! A small field that is used enough moves on to `tables`.

mod binary;
mod odd;
mod radix;
mod ring;
mod tables;
mod text;

use std::cell::{Cell, OnceCell};
use std::fmt;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use self::radix::{MAX_DEGREE, ORDER_BITS};
use self::ring::Ring;
use self::tables::Tables;
use crate::{Context, Decimal, Error, natural};

/// An element of a finite field: its polynomial evaluated at `x = p`, which for `p = 2` is one bit
/// for each coefficient.
///
/// It does not know its [`Field`]. Zero and one are the same in all of them. Any other element,
/// given to a field that did not make it, leads to an unspecified element and never to a panic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Galois([u64; 4]);

impl Galois {
    /// The zero of every field.
    pub const ZERO: Self = Self::small(0);
    /// The one of every field.
    pub const ONE: Self = Self::small(1);

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    #[inline]
    const fn small(value: u64) -> Self {
        Self([value, 0, 0, 0])
    }

    #[inline]
    fn xor(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] ^ other.0[index]))
    }
}

/// Why there is no such field, in the order in which [`Field::new`] looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldError {
    /// `m < 1`.
    DegreeTooSmall,
    /// `p >= 65536`.
    BaseTooLarge,
    /// `p` is not a prime.
    NotPrime,
    /// `p^m >= 2^256`.
    OrderTooLarge,
    /// `x^m` less the residue has a proper factor.
    Reducible,
}

impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DegreeTooSmall => "the degree of a field must be at least 1",
            Self::BaseTooLarge => "the base of a field must be below 65536",
            Self::NotPrime => "the base of a field must be a prime",
            Self::OrderTooLarge => "a field must have fewer than 2^256 elements",
            Self::Reducible => "the polynomial of a field must be irreducible",
        })
    }
}

impl std::error::Error for FieldError {}

/// The field `GF(p^m)`, for a prime `p < 65536` and `p^m < 2^256`. The default is `GF(2)`, with
/// the residue 1.
///
/// ```
/// use c_bc_number::{Decimal, Field};
///
/// // The field of AES: x^8 = x^4 + x^3 + x + 1.
/// let field = Field::new(&2.into(), &8.into(), |power| Decimal::from(0x1b >> power & 1))?;
/// let product = field.mul(&field.parse(b"1010111")?, &field.parse(b"10000011")?);
/// let mut text = Vec::new();
/// field.write(&product, &mut text);
/// assert_eq!(text, b"11000001");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Field {
    ring: Ring,
    /// `p^m - 1`.
    units: UBig,
    tables: OnceCell<Tables>,
    /// How many more operations go without tables, in a field small enough for them. Waiting
    /// keeps a search through thousands of fields from paying for tables that it never uses.
    patience: Cell<Option<u16>>,
}

impl Field {
    /// The field in which `x^m = residue(0) + residue(1) x + ... + residue(m - 1) x^(m-1)`.
    ///
    /// Fractions are dropped, and coefficients are taken modulo `p`.
    pub fn new(
        p: &Decimal,
        m: &Decimal,
        residue: impl FnMut(usize) -> Decimal,
    ) -> Result<Self, FieldError> {
        if *m < Decimal::ONE {
            return Err(FieldError::DegreeTooSmall);
        }
        if *p >= Decimal::from(1 << u16::BITS) {
            return Err(FieldError::BaseTooLarge);
        }
        let p = p.to_i64().and_then(|p| u16::try_from(p).ok());
        let p = p.filter(|&p| is_prime(p)).ok_or(FieldError::NotPrime)?;
        let m = m.to_i64().and_then(|m| usize::try_from(m).ok());
        let m = m.filter(|&m| m <= MAX_DEGREE && UBig::from(p).pow(m).bit_len() <= ORDER_BITS);
        let m = m.ok_or(FieldError::OrderTooLarge)?;
        let residue: Vec<u16> = (0..m).map(residue).map(|value| reduce(&value, p)).collect();
        let ring = Ring::new(p, &residue);
        if ring.is_field() { Ok(Self::on(ring)) } else { Err(FieldError::Reducible) }
    }

    fn on(ring: Ring) -> Self {
        let units = UBig::from(ring.radix.base).pow(ring.radix.degree) - 1u8;
        let patience = Cell::new(u16::try_from(&units).ok().map(|units| units / 2));
        Self { ring, units, tables: OnceCell::new(), patience }
    }

    /// `p`.
    #[inline]
    pub fn base(&self) -> u16 {
        self.ring.radix.base
    }

    /// `m`.
    #[inline]
    pub fn degree(&self) -> usize {
        self.ring.radix.degree
    }

    /// `x^m`.
    pub fn residue(&self) -> Galois {
        self.ring.residue
    }

    /// The element with these coefficients, lowest first. At most `m` are read; fractions are
    /// dropped, and the rest is taken modulo `p`.
    pub fn element(&self, coefficients: impl IntoIterator<Item = Decimal>) -> Galois {
        let digits = &mut [0; MAX_DEGREE][..self.degree()];
        for (digit, value) in digits.iter_mut().zip(coefficients) {
            *digit = reduce(&value, self.base());
        }
        self.ring.radix.pack(digits)
    }

    /// The `m` coefficients of `value`, lowest first.
    pub fn coefficients(&self, value: &Galois) -> impl DoubleEndedIterator<Item = u16> + use<> {
        let digits = self.ring.radix.unpack::<MAX_DEGREE>(value);
        (0..self.degree()).map(move |power| digits[power])
    }

    /// The sum.
    #[inline]
    pub fn add(&self, left: &Galois, right: &Galois) -> Galois {
        if self.base() == 2 {
            return left.xor(right);
        }
        let quick = self.tables().and_then(|tables| tables.add(left, right));
        quick.unwrap_or_else(|| self.ring.add(left, right))
    }

    /// The difference.
    #[inline]
    pub fn sub(&self, left: &Galois, right: &Galois) -> Galois {
        if self.base() == 2 {
            return left.xor(right);
        }
        let quick = self.tables().and_then(|tables| tables.sub(left, right));
        quick.unwrap_or_else(|| self.ring.sub(left, right))
    }

    /// The negative.
    #[inline]
    pub fn neg(&self, value: &Galois) -> Galois {
        self.sub(&Galois::ZERO, value)
    }

    /// The product.
    #[inline]
    pub fn mul(&self, left: &Galois, right: &Galois) -> Galois {
        let quick = self.tables().and_then(|tables| tables.mul(left, right));
        quick.unwrap_or_else(|| self.ring.mul(left, right))
    }

    /// The quotient, or [`Error::DivisionByZero`].
    #[inline]
    pub fn div(&self, left: &Galois, right: &Galois) -> Result<Galois, Error> {
        let quick = self.tables().and_then(|tables| tables.div(left, right));
        let slow = || Some(self.ring.mul(left, &self.ring.inverse(right)?));
        quick.or_else(slow).ok_or(Error::DivisionByZero)
    }

    /// The power for the integer part of `exponent`, which may have any size. `0^0` is 1, and a
    /// negative power of zero is [`Error::DivisionByZero`].
    pub fn pow(
        &self,
        base: &Galois,
        exponent: &Decimal,
        context: &Context,
    ) -> Result<Galois, Error> {
        let quick = || self.tables()?.pow(base, exponent.to_i64()?);
        if let Some(power) = quick() {
            return Ok(power);
        }
        let exponent = exponent.trunc().parts();
        if exponent.magnitude.is_zero() {
            return Ok(Galois::ONE);
        }
        // Never reduced to zero, which would be wrong for a base of zero.
        let count = natural::rem(&(exponent.magnitude - 1u8), &self.units, context.interrupt())?;
        let power = self.ring.pow(base, &(count + 1u8));
        if exponent.negative { self.div(&Galois::ONE, &power) } else { Ok(power) }
    }

    #[inline]
    fn tables(&self) -> Option<&Tables> {
        self.tables.get().or_else(|| self.tables_when_due())
    }

    #[inline(never)]
    fn tables_when_due(&self) -> Option<&Tables> {
        if let Some(left) = self.patience.get()?.checked_sub(1) {
            self.patience.set(Some(left));
            return None;
        }
        let units = u16::try_from(&self.units).ok()?;
        Some(self.tables.get_or_init(|| Tables::new(&self.ring, units)))
    }
}

impl Default for Field {
    fn default() -> Self {
        Self::on(Ring::new(2, &[1]))
    }
}

impl PartialEq for Field {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let key = |field: &Self| (field.base(), field.degree(), field.residue());
        key(self) == key(other)
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let residue: Vec<u16> = self.coefficients(&self.residue()).collect();
        write!(f, "GF({}^{}) with residue {residue:?}", self.base(), self.degree())
    }
}

/// Trial division, which at this size is both certain and the quickest.
fn is_prime(number: u16) -> bool {
    number >= 2 && (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

/// The integer part of `value` modulo `p`, from 0 to `p - 1`.
fn reduce(value: &Decimal, p: u16) -> u16 {
    if let Some(small) = value.to_i64() {
        return small.rem_euclid(p.into()) as u16;
    }
    let value = value.trunc().parts();
    let rest = value.magnitude % p;
    if value.negative { (p - rest) % p } else { rest }
}

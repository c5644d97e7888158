//! Fields of up to 65536 elements, by tables of logarithms.
//!
//! Every element but zero is a power of a generator `g`, so a product is a sum of exponents. An
//! operation gives `None` for what it does not cover, and the ring takes over.

use std::iter::successors;

use super::ring::Ring;
use super::{Galois, is_prime};

#[derive(Clone)]
pub(super) struct Tables {
    /// The number of elements other than zero.
    units: u32,
    /// By element. Zero gets `2 * units`, which sends any product with it past the powers.
    logarithms: Box<[u32]>,
    /// Two periods of the powers of `g`.
    powers: Box<[u16]>,
    /// Zech's logarithms, `log(1 + g^n)` by `n`, for two periods. Empty when `p = 2`.
    increments: Box<[u32]>,
}

impl Tables {
    pub(super) fn new(ring: &Ring, units: u16) -> Self {
        let generator = generator(ring, units);
        let powers = successors(Some(Galois::ONE), |power| Some(ring.mul(power, &generator)));
        let powers: Vec<u16> = powers.take(units.into()).map(|power| power.0[0] as u16).collect();
        let mut logarithms = vec![2 * u32::from(units); usize::from(units) + 1];
        for (exponent, &power) in (0..).zip(&powers) {
            logarithms[usize::from(power)] = exponent;
        }
        let p = ring.radix.base;
        let increment = |&power: &u16| logarithms[usize::from(power / p * p + (power + 1) % p)];
        let increments = if p == 2 { Vec::new() } else { powers.iter().map(increment).collect() };
        Self {
            units: units.into(),
            logarithms: logarithms.into(),
            powers: powers.repeat(2).into(),
            increments: increments.repeat(2).into(),
        }
    }

    #[inline]
    fn log(&self, value: &Galois) -> Option<u32> {
        self.logarithms.get(value.0[0] as usize).copied()
    }

    #[inline]
    fn log_of_unit(&self, value: &Galois) -> Option<u32> {
        self.log(value).filter(|&log| log < self.units)
    }

    #[inline]
    fn power(&self, exponent: u32) -> Galois {
        Galois::small(self.powers.get(exponent as usize).map_or(0, |&power| power.into()))
    }

    /// `g^a + g^b = g^a (1 + g^(b-a))`.
    #[inline]
    fn sum(&self, a: u32, b: u32) -> Galois {
        if a.max(b) >= self.units {
            return self.power(a.min(b));
        }
        self.power(a + self.increments[(b + self.units - a) as usize])
    }

    /// The sum, for an odd `p`.
    #[inline]
    pub(super) fn add(&self, left: &Galois, right: &Galois) -> Option<Galois> {
        Some(self.sum(self.log(left)?, self.log(right)?))
    }

    /// The difference, for an odd `p`, where `-1` is half a period.
    #[inline]
    pub(super) fn sub(&self, left: &Galois, right: &Galois) -> Option<Galois> {
        self.add(left, &self.power(self.log(right)? + self.units / 2))
    }

    #[inline]
    pub(super) fn mul(&self, left: &Galois, right: &Galois) -> Option<Galois> {
        Some(self.power(self.log(left)? + self.log(right)?))
    }

    #[inline]
    pub(super) fn div(&self, left: &Galois, right: &Galois) -> Option<Galois> {
        Some(self.power(self.log(left)? + self.units - self.log_of_unit(right)?))
    }

    #[inline]
    pub(super) fn pow(&self, base: &Galois, exponent: i64) -> Option<Galois> {
        let log = exponent.checked_mul(self.log_of_unit(base)?.into())?;
        Some(self.power(log.rem_euclid(self.units.into()) as u32))
    }
}

/// The first element whose order is no proper divisor of `units`.
fn generator(ring: &Ring, units: u16) -> Galois {
    let primes = (2..=units).filter(|&factor| units.is_multiple_of(factor) && is_prime(factor));
    let orders: Vec<_> = primes.map(|prime| (units / prime).into()).collect();
    let generates = |g: &Galois| orders.iter().all(|order| ring.pow(g, order) != Galois::ONE);
    (1..=units.into()).map(Galois::small).find(generates).expect("the units of a field are cyclic")
}

//! Factorials and binomial coefficients, from the exponents of their prime factors.

use std::f64::consts::LOG2_E;
use std::ops::Range;

use dashu_int::UBig;

use crate::decimal::check_digits;
use crate::natural::{self, Cores};
use crate::{Error, Interrupt};

/// Up to this many factors, multiplying them all is quicker than finding primes.
const FEW: u32 = 64;

pub(super) fn factorial(n: u32, interrupt: &Interrupt) -> Result<UBig, Error> {
    if n <= FEW {
        return Ok((2..=n).fold(UBig::ONE, |product, factor| product * factor));
    }
    check_digits(log2_factorial(n.into()))?;
    from_primes(n, |prime| multiplicity(prime, n), interrupt)
}

/// For a `k` of at most `n / 2`.
pub(super) fn binomial(n: &UBig, k: u32, interrupt: &Interrupt) -> Result<UBig, Error> {
    /// Past this ratio of `n` to `k`, most of a sieve would be wasted.
    const SPARSE: u32 = 32;
    let count = f64::from(k);
    let bits = match u32::try_from(n).map(f64::from) {
        Ok(n) => log2_factorial(n) - log2_factorial(n - count) - log2_factorial(count),
        Err(_) => count * natural::log2(&(n - k / 2)) - log2_factorial(count),
    };
    check_digits(bits)?;
    if let Ok(n) = u32::try_from(n)
        && k > FEW
        && n / k <= SPARSE
    {
        let exponent = |p| multiplicity(p, n) - multiplicity(p, k) - multiplicity(p, n - k);
        return from_primes(n, exponent, interrupt);
    }
    let falling = product(0..k as usize, &|at| n - at, Cores::for_bits(bits as usize), interrupt)?;
    natural::div(falling, &factorial(k, interrupt)?, interrupt)
}

fn log2_factorial(n: f64) -> f64 {
    libm::lgamma(n + 1.0) * LOG2_E
}

/// The exponent of a prime in `n!`, by Legendre's formula.
fn multiplicity(prime: u32, n: u32) -> u32 {
    std::iter::successors(Some(n / prime), |&rest| (rest >= prime).then(|| rest / prime)).sum()
}

/// The product of the primes up to `limit`, each to its exponent. Those whose exponents share a
/// bit are multiplied together, so that most of the work is a few squarings.
fn from_primes(
    limit: u32,
    exponent: impl Fn(u32) -> u32,
    interrupt: &Interrupt,
) -> Result<UBig, Error> {
    let mut by_bit: [Vec<u64>; 32] = Default::default();
    each_odd_prime(limit, interrupt, |prime| {
        let mut bits = exponent(prime);
        while bits != 0 {
            let words = &mut by_bit[bits.trailing_zeros() as usize];
            match words.last_mut() {
                Some(word) if word.checked_mul(prime.into()).is_some() => *word *= u64::from(prime),
                _ => words.push(prime.into()),
            }
            bits &= bits - 1;
        }
    })?;
    let mut odd = UBig::ONE;
    for words in by_bit.iter().rev() {
        let cores = Cores::for_bits(64 * words.len());
        let primes = product(0..words.len(), &|at| words[at].into(), cores, interrupt)?;
        odd = natural::mul(&natural::square(&odd, interrupt)?, &primes, interrupt)?;
    }
    Ok(odd << exponent(2) as usize)
}

/// The sieve of Eratosthenes, a stretch at a time so that it stays in the cache.
fn each_odd_prime(
    limit: u32,
    interrupt: &Interrupt,
    mut visit: impl FnMut(u32),
) -> Result<(), Error> {
    const STRETCH: u64 = 1 << 16;
    // Position `i` stands for `2 i + 1`. Each small prime goes with its next multiple.
    let (end, mut small) = (u64::from(limit).div_ceil(2), Vec::<(u64, u64)>::new());
    for start in (1..end).step_by(STRETCH as usize) {
        interrupt.check()?;
        let stop = end.min(start + STRETCH);
        let mut composite = vec![false; (stop - start) as usize];
        let strike = |composite: &mut [bool], (prime, next): &mut (u64, u64)| {
            while *next < stop {
                composite[(*next - start) as usize] = true;
                *next += *prime;
            }
        };
        small.iter_mut().for_each(|known| strike(&mut composite, known));
        for position in start..stop {
            if !composite[(position - start) as usize] {
                let prime = 2 * position + 1;
                visit(prime as u32);
                let mut found = (prime, prime * prime / 2);
                if found.1 < end {
                    strike(&mut composite, &mut found);
                    small.push(found);
                }
            }
        }
    }
    Ok(())
}

/// The recursion is as deep as the logarithm of the number of factors.
fn product(
    range: Range<usize>,
    factor: &(impl Fn(usize) -> UBig + Sync),
    cores: Cores,
    interrupt: &Interrupt,
) -> Result<UBig, Error> {
    if range.len() <= 8 {
        return range.map(factor).try_fold(UBig::ONE, |a, b| natural::mul(&a, &b, interrupt));
    }
    interrupt.check()?;
    let middle = range.start.midpoint(range.end);
    let halves = [range.start..middle, middle..range.end];
    let [left, right] =
        cores.both(halves, |half, cores| product(half, factor, cores, interrupt))?;
    natural::mul(&left, &right, interrupt)
}

//! The three primes, and their roots of unity.

use std::arch::x86_64::_mm256_cvtsd_f64;
use std::iter::successors;
use std::sync::{Arc, Mutex, PoisonError};

use super::field::{Field, splat};

/// The most points of a transform. Each prime has a root of unity of this order.
pub(super) const MOST_POINTS: usize = 1 << 18;

/// The largest such primes under `2^49`. A coefficient of a product is a sum of at most `2^17`
/// products of words, so it is less than the product of these.
pub(super) const PRIMES: [u64; 3] = [562_949_950_537_729, 562_949_948_440_577, 562_949_948_178_433];
const ROOTS: [u64; 3] = [166_533_214_650_558, 479_860_684_170_552, 145_889_570_168_515];

pub(super) const fn mul_mod(left: u64, right: u64, prime: u64) -> u64 {
    (left as u128 * right as u128 % prime as u128) as u64
}

/// By Fermat's little theorem.
pub(super) const fn invert(mut value: u64, prime: u64) -> u64 {
    let (mut inverse, mut exponent) = (1, prime - 2);
    while exponent != 0 {
        if exponent % 2 == 1 {
            inverse = mul_mod(inverse, value, prime);
        }
        (value, exponent) = (mul_mod(value, value, prime), exponent / 2);
    }
    inverse
}

/// The residue nearest to zero.
pub(super) const fn balanced(value: u64, prime: u64) -> f64 {
    if value > prime / 2 { -((prime - value) as f64) } else { value as f64 }
}

/// Roots of unity in an order where those at `2 n` and `2 n + 1` square to the one at `n` and to
/// its negative. So the table for a long transform begins with that for a short one.
pub(super) struct Roots {
    pub(super) forward: Vec<f64>,
    pub(super) inverse: Vec<f64>,
}

/// The tables of each prime, for at least this many points. The longest so far are kept.
#[target_feature(enable = "avx2,fma")]
pub(super) fn roots(points: usize) -> Arc<[Roots; 3]> {
    static KEPT: Mutex<Option<Arc<[Roots; 3]>>> = Mutex::new(None);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.take_if(|roots| roots[0].forward.len() < points / 2);
    let of_prime = |index: usize| {
        let (root, prime) = (ROOTS[index], PRIMES[index]);
        let forward = table(root, prime, points / 2);
        Roots { forward, inverse: table(invert(root, prime), prime, points / 2) }
    };
    Arc::clone(kept.get_or_insert_with(|| Arc::new([0, 1, 2].map(of_prime))))
}

/// Each doubling multiplies the roots so far by one of twice the order.
#[target_feature(enable = "avx2,fma")]
fn table(root: u64, prime: u64, length: usize) -> Vec<f64> {
    let squares = successors(Some(root), |&root| Some(mul_mod(root, root, prime)));
    let mut finer: Vec<u64> = squares.take(MOST_POINTS.ilog2() as usize - 1).collect();
    let (field, mut table) = (Field::new(prime), Vec::with_capacity(length));
    table.push(1.0);
    while table.len() < length {
        let root = splat(balanced(finer.pop().expect("the points are limited"), prime));
        let known = table.len();
        table.extend_from_within(..);
        for entry in &mut table[known..] {
            *entry = _mm256_cvtsd_f64(field.reduce(field.mul(splat(*entry), root)));
        }
    }
    table
}

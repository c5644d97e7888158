//! Long products by a number-theoretic transform, on AVX2 and FMA.
//!
//! The words of each factor are the coefficients of a polynomial. The polynomials are multiplied
//! modulo three primes, by way of their values, and the three residues of a coefficient give it
//! exactly.

mod field;
mod passes;
mod primes;

use std::arch::is_x86_feature_detected;
use std::cell::Cell;
use std::ptr;
use std::sync::LazyLock;

use self::field::{Field, Lanes, splat, sub, to_words};
use self::passes::{LEAF, Passes};
use self::primes::{MOST_POINTS, PRIMES, balanced, invert};

/// Proof that the processor has the instructions.
#[derive(Clone, Copy)]
pub struct Transform(());

impl Transform {
    /// The most words of a product.
    pub const MOST_WORDS: usize = MOST_POINTS;

    #[inline]
    pub fn detect() -> Option<Self> {
        // Unoptimised, each instruction is a call, and `dashu` is many times quicker.
        let is_wanted = cfg!(any(test, not(debug_assertions)));
        static FOUND: LazyLock<bool> =
            LazyLock::new(|| is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"));
        (is_wanted && *FOUND).then_some(Self(()))
    }

    /// Writes `left * right` over `product`, which has as many words as both.
    pub fn mul(self, product: &mut [u64], left: &[u64], right: &[u64]) {
        assert!(product.len() <= Self::MOST_WORDS);
        // SAFETY: `self` proves the instructions, and the function is otherwise safe.
        unsafe { mul(product, left, right) }
    }
}

thread_local! {
    /// Kept between products, because the allocator is poor at reusing blocks of this alignment.
    static ROOM: Cell<Vec<Lanes>> = const { Cell::new(Vec::new()) };
}

#[target_feature(enable = "avx2,fma")]
fn mul(product: &mut [u64], left: &[u64], right: &[u64]) {
    let wanted = product.len().div_ceil(4).next_multiple_of(4 * LEAF);
    let length = wanted.next_power_of_two();
    let roots = primes::roots(4 * length);
    let is_square = ptr::eq(left, right);
    // Of each prime's residues only `wanted` lanes are kept, and the next prime's follow them.
    let mut room = ROOM.take();
    room.clear();
    room.reserve_exact(4 * length);
    for (prime, roots) in PRIMES.into_iter().zip(&*roots) {
        let (passes, start) = (Passes::new(prime, roots), room.len());
        append_values(&mut room, left, wanted, &passes);
        if is_square {
            room[start..].iter_mut().for_each(|value| *value = passes.field.mul(*value, *value));
        } else {
            append_values(&mut room, right, wanted, &passes);
            let (values, others) = room[start..].split_at_mut(wanted);
            for (value, other) in values.iter_mut().zip(others) {
                *value = passes.field.mul(*value, *other);
            }
            room.truncate(start + wanted);
        }
        room.resize(start + length, splat(0.0));
        passes.inverse(&mut room[start..], 0, wanted);
        room.truncate(start + wanted);
    }
    combine(product, &room, 4 * length as u64);
    ROOM.set(room);
}

/// Appends `wanted` lanes of values of the polynomial whose coefficients are `words`.
#[target_feature(enable = "avx2,fma")]
fn append_values(room: &mut Vec<Lanes>, words: &[u64], wanted: usize, passes: &Passes) {
    let (start, field) = (room.len(), passes.field);
    // While the upper half of a node is zero, both children are copies of the lower.
    let length = words.len().div_ceil(4).next_power_of_two().max(LEAF);
    room.resize(start + length, splat(0.0));
    let (fours, rest) = words.as_chunks();
    for (residues, &four) in room[start..].iter_mut().zip(fours) {
        *residues = field.residues(four);
    }
    if !rest.is_empty() {
        let mut four = [0; 4];
        four[..rest.len()].copy_from_slice(rest);
        room[start + fours.len()] = field.residues(four);
    }
    for _ in 1..wanted.div_ceil(length) {
        room.extend_from_within(start..start + length);
    }
    for (node, data) in room[start..].chunks_exact_mut(length).enumerate() {
        passes.forward(data, node, wanted - node * length);
    }
    room.truncate(start + wanted);
}

/// Garner's method: a coefficient is `d0 + p0 (d1 + p1 d2)`, and each residue gives one digit. The
/// residues come multiplied by the number of `points`.
#[target_feature(enable = "avx2,fma")]
fn combine(product: &mut [u64], residues: &[Lanes], points: u64) {
    const P0: u64 = PRIMES[0];
    const P1: u64 = PRIMES[1];
    const P2: u64 = PRIMES[2];
    let [f0, f1, f2] = [Field::new(P0), Field::new(P1), Field::new(P2)];
    // `points` divides `prime - 1`.
    let [s0, s1, s2] = PRIMES.map(|prime| splat(-(((prime - 1) / points) as f64)));
    let p0_in_f1 = splat(const { balanced(invert(P0, P1), P1) });
    let p0_in_f2 = splat(const { balanced(invert(P0, P2), P2) });
    let p1_in_f2 = splat(const { balanced(invert(P1, P2), P2) });
    let (r0, rest) = residues.split_at(residues.len() / 3);
    let (r1, r2) = rest.split_at(r0.len());
    let mut carry = 0u128;
    // In stretches, so that the digits of many coefficients are worked out side by side.
    const STRETCH: usize = 16;
    let mut digits = [[[0; 4]; 3]; STRETCH];
    for (index, words) in product.chunks_mut(4 * STRETCH).enumerate() {
        for (at, digits) in (index * STRETCH..).zip(&mut digits) {
            let d0 = f0.least(f0.mul(r0[at], s0));
            let d1 = f1.least(f1.mul(sub(f1.mul(r1[at], s1), d0), p0_in_f1));
            let upper = f2.mul(sub(f2.mul(r2[at], s2), d0), p0_in_f2);
            let d2 = f2.least(f2.mul(sub(upper, d1), p1_in_f2));
            *digits = [to_words(d0), to_words(d1), to_words(d2)];
        }
        for (words, [d0, d1, d2]) in words.chunks_mut(4).zip(&digits) {
            for (lane, word) in words.iter_mut().enumerate() {
                let (low, high) = d2[lane].carrying_mul(P1, d1[lane]);
                let sum = u128::from(low) * u128::from(P0) + u128::from(d0[lane]) + carry;
                *word = sum as u64;
                carry = (sum >> 64) + u128::from(high) * u128::from(P0);
            }
        }
    }
}

//! Between a polynomial's coefficients and its values at roots of unity, modulo one prime.
//!
//! The work is a tree. Node `n` holds a remainder by `x^(2h) - w^2`, where `w` is root `n` of the
//! table, and its children `2n` and `2n + 1` those by `x^h - w` and `x^h + w`. The leaves are the
//! values. Only as many are found as the product has coefficients (van der Hoeven's truncation),
//! so the time does not jump at each power of two.
//!
//! Residues stay under `1.9 p` in size on the way down, and `1.4 p` on the way up. On the way up,
//! a node holds its coefficients times their number.

use super::field::{Field, Lanes, add, lanes, splat, sub, transpose};
use super::primes::{Roots, balanced};

/// The smallest node, in lanes. Its last two levels are within lanes, and are done transposed.
pub(super) const LEAF: usize = 4;

/// A node of up to this many lanes fits the nearest cache, and is done a level at a time.
const CACHED: usize = 256;

pub(super) struct Passes<'a> {
    pub(super) field: Field,
    roots: &'a Roots,
    half: Lanes,
}

impl<'a> Passes<'a> {
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn new(prime: u64, roots: &'a Roots) -> Self {
        Self { field: Field::new(prime), roots, half: splat(balanced(prime.div_ceil(2), prime)) }
    }

    /// Finds the first `wanted` lanes of values, a multiple of [`LEAF`].
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn forward(&self, data: &mut [Lanes], node: usize, wanted: usize) {
        if wanted >= data.len() && is_power_of_four(data.len()) {
            return self.forward_by_fours(data, node);
        }
        let (field, root) = (self.field, splat(self.roots.forward[node]));
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (low, high) in low.iter_mut().zip(&mut *high) {
            let (kept, turned) = (field.reduce(*low), field.mul(*high, root));
            (*low, *high) = (add(kept, turned), sub(kept, turned));
        }
        self.forward(low, 2 * node, wanted);
        if wanted > low.len() {
            self.forward(high, 2 * node + 1, wanted - low.len());
        }
    }

    /// Turns the first `known` lanes from values into coefficients. The other lanes must hold their
    /// coefficients already, and are spoilt.
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn inverse(&self, data: &mut [Lanes], node: usize, known: usize) {
        if known == 0 {
            return;
        }
        if known == data.len() && is_power_of_four(known) {
            return self.inverse_by_fours(data, node);
        }
        let (field, root) = (self.field, splat(self.roots.forward[node]));
        let (low, high) = data.split_at_mut(data.len() / 2);
        if let Some(beyond) = known.checked_sub(low.len()) {
            self.inverse(low, 2 * node, low.len());
            for (low, high) in low[beyond..].iter_mut().zip(&mut high[beyond..]) {
                *high = field.reduce(sub(*low, field.mul(*high, root)));
                *low = field.reduce(add(*low, *high));
            }
            self.inverse(high, 2 * node + 1, beyond);
            let root = splat(self.roots.inverse[node]);
            for (low, high) in low[..beyond].iter_mut().zip(high) {
                (*low, *high) = (field.reduce(add(*low, *high)), field.mul(sub(*low, *high), root));
            }
        } else {
            for (low, high) in low[known..].iter_mut().zip(&high[known..]) {
                *low = field.mul(add(*low, field.mul(*high, root)), self.half);
            }
            self.inverse(low, 2 * node, known);
            for (low, high) in low[..known].iter_mut().zip(high) {
                *low = field.reduce(sub(add(*low, *low), field.mul(*high, root)));
            }
        }
    }

    #[target_feature(enable = "avx2,fma")]
    fn forward_by_fours(&self, data: &mut [Lanes], node: usize) {
        let (field, roots, length) = (self.field, &self.roots.forward[..], data.len());
        let split = |parts, roots| split_in_four(field, parts, roots);
        if length > CACHED {
            each_node(data, length, node, roots, split);
            for (index, quarter) in data.chunks_exact_mut(length / 4).enumerate() {
                self.forward_by_fours(quarter, 4 * node + index);
            }
            return;
        }
        for level in 0..length.ilog(4) {
            each_node(data, length >> (2 * level), node << (2 * level), roots, split);
        }
        each_leaf(data, node * length, roots, |parts, roots| split(transpose(parts), roots));
    }

    #[target_feature(enable = "avx2,fma")]
    fn inverse_by_fours(&self, data: &mut [Lanes], node: usize) {
        let (field, roots, length) = (self.field, &self.roots.inverse[..], data.len());
        let join = |parts, roots| join_four(field, parts, roots);
        if length > CACHED {
            for (index, quarter) in data.chunks_exact_mut(length / 4).enumerate() {
                self.inverse_by_fours(quarter, 4 * node + index);
            }
            return each_node(data, length, node, roots, join);
        }
        each_leaf(data, node * length, roots, |parts, roots| transpose(join(parts, roots)));
        for level in (0..length.ilog(4)).rev() {
            each_node(data, length >> (2 * level), node << (2 * level), roots, join);
        }
    }
}

fn is_power_of_four(power_of_two: usize) -> bool {
    power_of_two.trailing_zeros().is_multiple_of(2)
}

/// Applies `step` across the quarters of each node of `length` lanes, from node `first` on.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn each_node(
    data: &mut [Lanes],
    length: usize,
    first: usize,
    roots: &[f64],
    step: impl Fn([Lanes; 4], [Lanes; 3]) -> [Lanes; 4],
) {
    let roots = roots[first..].iter().zip(roots[2 * first..].as_chunks().0);
    if length == 4 {
        for (parts, (&own, &[left, right])) in data.as_chunks_mut().0.iter_mut().zip(roots) {
            *parts = step(*parts, [splat(own), splat(left), splat(right)]);
        }
        return;
    }
    for (node, (&own, &[left, right])) in data.chunks_exact_mut(length).zip(roots) {
        let roots = [splat(own), splat(left), splat(right)];
        let (low, high) = node.split_at_mut(length / 2);
        let ((a, b), (c, d)) = (low.split_at_mut(length / 4), high.split_at_mut(length / 4));
        for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
            [*a, *b, *c, *d] = step([*a, *b, *c, *d], roots);
        }
    }
}

/// Applies `step` to four nodes of one lane at a time, from node `first` on.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn each_leaf(
    data: &mut [Lanes],
    first: usize,
    roots: &[f64],
    step: impl Fn([Lanes; 4], [Lanes; 3]) -> [Lanes; 4],
) {
    let roots = roots[first..].as_chunks().0.iter().zip(roots[2 * first..].as_chunks().0);
    for (parts, (&own, children)) in data.as_chunks_mut().0.iter_mut().zip(roots) {
        let [l0, r0, l1, r1, l2, r2, l3, r3] = *children;
        *parts = step(*parts, [lanes(own), lanes([l0, l1, l2, l3]), lanes([r0, r1, r2, r3])]);
    }
}

/// Two levels down.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn split_in_four(field: Field, [a, b, c, d]: [Lanes; 4], roots: [Lanes; 3]) -> [Lanes; 4] {
    let [own, left, right] = roots;
    let (a, c, d) = (field.reduce(a), field.mul(c, own), field.mul(d, own));
    let (a, c) = (add(a, c), sub(a, c));
    let (b, d) = (field.mul(add(b, d), left), field.mul(sub(b, d), right));
    [add(a, b), sub(a, b), add(c, d), sub(c, d)]
}

/// Two levels up.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn join_four(field: Field, [a, b, c, d]: [Lanes; 4], roots: [Lanes; 3]) -> [Lanes; 4] {
    let [own, left, right] = roots;
    let (a, b) = (add(a, b), field.mul(sub(a, b), left));
    let (c, d) = (add(c, d), field.mul(sub(c, d), right));
    [field.reduce(add(a, c)), add(b, d), field.mul(sub(a, c), own), field.mul(sub(b, d), own)]
}

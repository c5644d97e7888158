//! Products: by rows, by Karatsuba's halves, or by a transform.
//!
//! A square is a product of a slice with itself, and each method keeps its parts so. Factors may
//! have zeros on top, and the product has as many words as both together.

use std::ptr;

use super::convert::{from_ubig, to_ubig};
use super::linear;
use super::processor::{Adx, Transform};
use super::rows::Rows;

/// The lengths of the shorter factor at which each method takes over.
const HALVES: usize = 33;
const SQUARE_HALVES: usize = 41;
/// Only where ours are not [tuned](is_tuned).
const DASHU: usize = 25;

/// Below this length, a square saves too few products to repay doubling the rest.
const SQUARE_ROWS: usize = 10;

/// Writes `left * right` over `product`, which must be zero.
pub(super) fn mul(product: &mut [u64], left: &[u64], right: &[u64]) {
    let (long, short) = by_length(left, right);
    let is_square = long[0] == short[0] && (ptr::eq(long, short) || long == short);
    let short = if is_square { long } else { short };
    if short.len() >= DASHU && !is_tuned() {
        by_dashu(product, long, short);
    } else if is_by_rows(long, short) {
        by_rows(product, long, short);
    } else if !by_transform(product, long, short) {
        // Halves take the length of the long factor, and their parts as much again, with
        // three words at each level for carries and rounding.
        let length = long.len().min(2 * short.len());
        let scratch = &mut vec![0; 2 * length + 3 * length.ilog2() as usize];
        mul_with(product, long, short, scratch);
    }
}

/// Whether this processor has the instructions that make our long products quicker than `dashu`'s.
#[inline]
pub(crate) fn is_tuned() -> bool {
    Adx::detect().is_some() && Transform::detect().is_some()
}

/// Declines factors that other methods do better, or that must be cut first.
fn by_transform(product: &mut [u64], long: &[u64], short: &[u64]) -> bool {
    const LEAST_FACTOR: usize = 100;
    const LEAST_PRODUCT: usize = 350;
    let suits = short.len() >= LEAST_FACTOR
        && (LEAST_PRODUCT..=Transform::MOST_WORDS).contains(&product.len());
    let transform = Transform::detect().filter(|_| suits);
    transform.map(|transform| transform.mul(product, long, short)).is_some()
}

/// For a `product` that is zero.
fn by_dashu(product: &mut [u64], long: &[u64], short: &[u64]) {
    let whole =
        if ptr::eq(long, short) { to_ubig(long).sqr() } else { to_ubig(long) * to_ubig(short) };
    let words = from_ubig(&whole);
    product[..words.len()].copy_from_slice(&words);
}

/// `sum += left * right`, for a sum at least as long as both together. Returns the carry.
pub(super) fn add_mul(sum: &mut [u64], left: &[u64], right: &[u64]) -> bool {
    let mut product = vec![0; left.len() + right.len()];
    mul(&mut product, left, right);
    linear::add(sum, &product)
}

fn by_length<'a>(left: &'a [u64], right: &'a [u64]) -> (&'a [u64], &'a [u64]) {
    if left.len() >= right.len() { (left, right) } else { (right, left) }
}

fn is_by_rows(long: &[u64], short: &[u64]) -> bool {
    short.len() < if ptr::eq(long, short) { SQUARE_HALVES } else { HALVES }
}

fn mul_with(product: &mut [u64], left: &[u64], right: &[u64], scratch: &mut [u64]) {
    let (long, short) = by_length(left, right);
    if is_by_rows(long, short) {
        product.fill(0);
        by_rows(product, long, short);
    } else if !by_transform(product, long, short) {
        let is_uneven = short.len() <= long.len().div_ceil(2);
        let method = if is_uneven { by_stretches } else { by_halves };
        method(product, long, short, scratch);
    }
}

/// For a `product` that is zero.
fn by_rows(product: &mut [u64], long: &[u64], short: &[u64]) {
    if ptr::eq(long, short) && long.len() >= SQUARE_ROWS {
        return square_by_rows(product, long);
    }
    let rows = Rows::detect();
    for (row, &factor) in short.iter().enumerate() {
        let (sum, top) = product[row..=row + long.len()].split_at_mut(long.len());
        top[0] = rows.add_mul(sum, long, factor);
    }
}

/// Each product of two different words is made once, and doubled.
fn square_by_rows(square: &mut [u64], words: &[u64]) {
    let rows = Rows::detect();
    for (row, &factor) in words.iter().enumerate() {
        let higher = &words[row + 1..];
        square[row + words.len()] = rows.add_mul(&mut square[2 * row + 1..], higher, factor);
    }
    rows.double_and_add_squares(square, words);
}

/// Cuts the long factor into stretches as long as the short one.
fn by_stretches(product: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
    let length = short.len();
    let (overlap, scratch) = scratch.split_at_mut(length);
    overlap.fill(0);
    for (index, stretch) in long.chunks(length).enumerate() {
        let part = &mut product[index * length..][..stretch.len() + length];
        mul_with(part, stretch, short, scratch);
        linear::add(part, overlap);
        overlap.copy_from_slice(&part[stretch.len()..]);
    }
}

/// The middle of `(a0 + a1 x) (b0 + b1 x)` is `a0 b0 + a1 b1 - (a0 - a1) (b0 - b1)`.
fn by_halves(product: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
    let half = long.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (long.split_at(half), short.split_at(half));
    let (middle, scratch) = scratch.split_at_mut(2 * half + 1);
    let (low, high) = product.split_at_mut(2 * half);
    let (a_gap, b_gap) = low.split_at_mut(half);
    a_gap.copy_from_slice(a0);
    let a_is_negative = linear::distance(a_gap, a1);
    let (b_gap, b_is_negative) = if ptr::eq(long, short) {
        (&*a_gap, a_is_negative)
    } else {
        b_gap.copy_from_slice(b0);
        let is_negative = linear::distance(b_gap, b1);
        (&*b_gap, is_negative)
    };
    mul_with(&mut middle[..2 * half], a_gap, b_gap, scratch);
    mul_with(low, a0, b0, scratch);
    mul_with(high, a1, b1, scratch);
    middle[2 * half] = 0;
    if a_is_negative != b_is_negative {
        linear::add(middle, low);
    } else if linear::sub_from(middle, low) {
        middle[2 * half] = u64::MAX;
    }
    linear::add(middle, high);
    // Words of the middle that lie past the end of the product can only be zero.
    let upper = &mut product[half..];
    linear::add(upper, &middle[..middle.len().min(upper.len())]);
}

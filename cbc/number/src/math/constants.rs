//! `pi`, `ln 2` and `ln 10`, to within four units. Each thread keeps its most precise.

use std::cell::RefCell;
use std::thread::LocalKey;

use dashu_int::IBig;

use super::fixed::Fixed;
use super::splitting::{Series, Term};
use crate::Error;

#[derive(Default)]
struct Known {
    bits: usize,
    value: IBig,
}

thread_local! {
    static PI: RefCell<Known> = RefCell::default();
    static LN_2: RefCell<Known> = RefCell::default();
    static LN_10: RefCell<Known> = RefCell::default();
}

pub(super) fn pi(fixed: Fixed<'_>) -> Result<IBig, Error> {
    remembered(&PI, chudnovsky, fixed)
}

pub(super) fn ln_2(fixed: Fixed<'_>) -> Result<IBig, Error> {
    let compute = |fixed: Fixed<'_>| {
        Ok(acoth(26, fixed)? * 18 - acoth(4801, fixed)? * 2 + acoth(8749, fixed)? * 8)
    };
    remembered(&LN_2, compute, fixed)
}

/// `ln 8 + ln(5 / 4)`.
pub(super) fn ln_10(fixed: Fixed<'_>) -> Result<IBig, Error> {
    remembered(&LN_10, |fixed| Ok(ln_2(fixed)? * 3 + acoth(9, fixed)? * 2), fixed)
}

fn remembered(
    known: &'static LocalKey<RefCell<Known>>,
    compute: impl Fn(Fixed<'_>) -> Result<IBig, Error>,
    fixed: Fixed<'_>,
) -> Result<IBig, Error> {
    /// Hides the errors of `compute`, and serves the next caller, who may want a little more.
    const AHEAD: usize = 128;
    known.with_borrow_mut(|known| {
        if known.bits < fixed.bits + 8 {
            let bits = fixed.bits + AHEAD;
            *known = Known { bits, value: compute(fixed.with(bits))? };
        }
        Ok(&known.value >> (known.bits - fixed.bits))
    })
}

/// `426880 sqrt(10005) / pi` is the sum over `k >= 0` of
/// `(6k)! (13591409 + 545140134 k) / ((3k)! k!^3 (-640320)^3k)`, which gains 47 bits a term.
fn chudnovsky(fixed: Fixed<'_>) -> Result<IBig, Error> {
    const FIRST: u64 = 13_591_409;
    // `640320^3 / 24` is `2^15` times an odd number.
    const TWOS: usize = 15;
    const ODD: u64 = (640_320u64.pow(3) / 24) >> TWOS;
    let terms = fixed.bits as u64 / 47 + 1;
    let term = |k: u64| Term {
        above: IBig::from(-i128::from(6 * k - 5) * i128::from((2 * k - 1) * (6 * k - 1))),
        below: IBig::from(u128::from(k).pow(3) * u128::from(ODD)),
        weight: FIRST + 545_140_134 * k,
    };
    let run = Series { terms, shift: TWOS, term }.fraction(fixed)?;
    let denominator = run.denominator << (TWOS * terms as usize);
    let sum = run.numerator + &denominator * FIRST;
    let root = fixed.root(IBig::from(10_005) << (2 * fixed.bits))?;
    fixed.mul(&fixed.div(denominator * 426_880, &sum)?, &root)
}

/// `atanh(1/n) = 1/n + 1/(3 n^3) + 1/(5 n^5) + ...`
fn acoth(n: u64, fixed: Fixed<'_>) -> Result<IBig, Error> {
    let terms = (fixed.bits as f64 / libm::log2((n * n) as f64)) as u64 + 1;
    let term =
        |k: u64| Term { above: (2 * k - 1).into(), below: ((2 * k + 1) * n * n).into(), weight: 1 };
    Ok(Series { terms, shift: 0, term }.one_plus(fixed)? / n)
}

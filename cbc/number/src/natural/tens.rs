//! Moving the decimal point of a large number.
//!
//! `10^k` is `5^k` shifted by `k` bits, so only powers of five, which are 30% shorter, are
//! multiplied, divided by and remembered.

use std::cell::RefCell;
use std::f64::consts::LOG2_10;
use std::rc::Rc;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use crate::{Error, Interrupt, natural, words};

/// Powers below this are all kept: together they take under 100 kB.
const DENSE: usize = 512;

/// How many larger powers are kept. A program works at few scales at a time.
const RECENT: usize = 8;

struct PowerOfFive {
    exponent: usize,
    value: UBig,
}

#[derive(Default)]
struct Cache {
    dense: Vec<Option<Rc<PowerOfFive>>>,
    /// The most recently used comes first.
    recent: Vec<Rc<PowerOfFive>>,
}

impl Cache {
    fn find(&mut self, exponent: usize) -> Option<Rc<PowerOfFive>> {
        if exponent < DENSE {
            return self.dense.get(exponent)?.clone();
        }
        let position = self.recent.iter().position(|p| p.exponent == exponent)?;
        self.recent[..=position].rotate_right(1);
        self.recent.first().cloned()
    }

    fn keep(&mut self, power: Rc<PowerOfFive>) {
        let exponent = power.exponent;
        if exponent < DENSE {
            self.dense.resize(DENSE, None);
            self.dense[exponent] = Some(power);
        } else {
            self.recent.truncate(RECENT - 1);
            self.recent.insert(0, power);
        }
    }
}

thread_local! {
    static CACHE: RefCell<Cache> = RefCell::default();
}

fn power_of_five(exponent: usize, interrupt: &Interrupt) -> Result<Rc<PowerOfFive>, Error> {
    if let Some(power) = CACHE.with_borrow_mut(|cache| cache.find(exponent)) {
        return Ok(power);
    }
    let power = Rc::new(PowerOfFive {
        exponent,
        value: natural::pow(&UBig::from(5u8), exponent, interrupt)?,
    });
    CACHE.with_borrow_mut(|cache| cache.keep(Rc::clone(&power)));
    Ok(power)
}

/// Lends the words of `5^exponent`, which must be brief to make.
pub(crate) fn with_fives(exponent: u32, borrower: impl FnOnce(&[u64])) {
    let power = uninterrupted(|interrupt| power_of_five(exponent as usize, interrupt));
    borrower(&words::from_ubig(&power.value));
}

/// `10^places`.
pub(crate) fn power(places: u32, interrupt: &Interrupt) -> Result<UBig, Error> {
    Ok(&power_of_five(places as usize, interrupt)?.value << places as usize)
}

/// `value * 10^places`.
pub(crate) fn raise(value: &UBig, places: u32, interrupt: &Interrupt) -> Result<UBig, Error> {
    if places == 0 || value.is_zero() {
        return Ok(value.clone());
    }
    if let Some(factor) = 10u64.checked_pow(places) {
        return Ok(value * factor);
    }
    let five = power_of_five(places as usize, interrupt)?;
    Ok(natural::mul(value, &five.value, interrupt)? << places as usize)
}

/// `value / 10^places`, rounded down.
pub(crate) fn lower(value: UBig, places: u32, interrupt: &Interrupt) -> Result<UBig, Error> {
    if places == 0 {
        return Ok(value);
    }
    if (value.bit_len() as f64) < f64::from(places) * LOG2_10 - 1.0 {
        return Ok(UBig::ZERO);
    }
    let five = power_of_five(places as usize, interrupt)?;
    natural::div(value >> places as usize, &five.value, interrupt)
}

/// The number of decimal digits, which is 0 for zero.
pub(crate) fn digit_count(value: &UBig) -> u32 {
    if let Ok(small) = u128::try_from(value) {
        return small.checked_ilog10().map_or(0, |log| log + 1);
    }
    let log = natural::log2(value) / LOG2_10;
    let nearest = log.round();
    // At the largest size the estimate is off by less than 1e-7.
    if (log - nearest).abs() > 1e-6 {
        return log as u32 + 1;
    }
    let boundary = uninterrupted(|interrupt| power(nearest as u32, interrupt));
    nearest as u32 + u32::from(*value >= boundary)
}

/// Runs a step that costs no more than making its operand did, and so need not be interruptible.
pub(crate) fn uninterrupted<T>(step: impl FnOnce(&Interrupt) -> Result<T, Error>) -> T {
    thread_local! {
        static NEVER: Interrupt = Interrupt::default();
    }
    NEVER.with(step).expect("the flag is never raised")
}

//! Modular powers.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::monty::MontgomeryRepr;
use dashu_int::ops::BitTest;

use crate::natural::{self, Divisor};
use crate::{Error, Interrupt};

/// About as many products of two words as take a tenth of a second.
const BRIEF_PRODUCTS: usize = 1 << 26;

/// How many bits of a long exponent are taken at a time.
const WINDOW: usize = 4;

/// For a modulus that is not zero.
pub(super) fn pow(
    base: &UBig,
    exponent: &UBig,
    modulus: &UBig,
    interrupt: &Interrupt,
) -> Result<UBig, Error> {
    if modulus.is_one() {
        return Ok(UBig::ZERO);
    }
    let base = natural::rem(base, modulus, interrupt)?;
    // A short product costs more than its words do.
    let words = modulus.as_words().len() + 2;
    if words.saturating_pow(2).saturating_mul(exponent.bit_len() + 1) > BRIEF_PRODUCTS {
        by_windows(base, exponent, modulus, interrupt)
    } else if modulus.bit(0) {
        Ok(MontgomeryRepr::new(modulus.clone()).reduce(base).pow(exponent).residue())
    } else {
        Ok(ConstDivisor::new(modulus.clone()).reduce(base).pow(exponent).residue())
    }
}

/// `dashu`'s own powers cannot be interrupted.
fn by_windows(
    base: UBig,
    exponent: &UBig,
    modulus: &UBig,
    interrupt: &Interrupt,
) -> Result<UBig, Error> {
    let mut divisor = Divisor::new(modulus.clone());
    divisor.prepare(2 * modulus.bit_len(), interrupt)?;
    let mul = |left: &UBig, right: &UBig| {
        interrupt.check()?;
        Ok(divisor.div_rem(natural::mul(left, right, interrupt)?, interrupt)?.1)
    };
    let (mut small_powers, mut power) = (vec![UBig::ONE, base], UBig::ONE);
    for window in (0..exponent.bit_len().div_ceil(WINDOW)).rev() {
        let mut digit = 0;
        for bit in (0..WINDOW).rev() {
            power = mul(&power, &power)?;
            digit = 2 * digit + usize::from(exponent.bit(window * WINDOW + bit));
        }
        for known in small_powers.len() - 1..digit {
            small_powers.push(mul(&small_powers[known], &small_powers[1])?);
        }
        power = mul(&power, &small_powers[digit])?;
    }
    Ok(power)
}

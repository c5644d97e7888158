//! Integer powers: the exact value, truncated.
//!
//! The exact `1.0000001^(10^9)` has seven billion decimal places, of which bc keeps seven. So when
//! most digits would be dropped, the power is bracketed between two short binary approximations,
//! and computed in full only if they never agree on the digits that are kept.

use std::f64::consts::{LN_2, LOG2_10};

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::{Decimal, Repr, check_digits, direct};
use crate::natural::{self, tens};
use crate::{Context, Error, Interrupt};

/// An exact power of fewer bits than this is quicker than approximations.
const ALWAYS_EXACT_BITS: f64 = 4096.0;

pub(super) fn pow(base: &Decimal, exponent: i64, context: &Context) -> Result<Decimal, Error> {
    let (own, wanted) = (base.scale().get(), context.scale().get());
    let count = exponent.unsigned_abs();
    let scale = if exponent < 0 {
        wanted
    } else {
        let exact = u64::from(own).saturating_mul(count);
        exact.min(own.max(wanted).into()) as u32
    };
    if let Ok(exponent) = u32::try_from(exponent) {
        if let Some(power) = base.inline().and_then(|base| base.pow(exponent, scale)) {
            return Ok(Decimal(Repr::Inline(power)));
        }
        if let Some(power) = direct::pow(base, exponent, scale) {
            return Ok(power);
        }
    }
    if exponent == 0 {
        return Ok(Decimal::ONE);
    }
    if base.is_zero() {
        return match exponent {
            ..0 => Err(Error::DivisionByZero),
            _ => Ok(Decimal::from_parts(false, UBig::ZERO, scale)),
        };
    }
    let base = base.parts();
    let power = Power {
        mantissa: &base.magnitude,
        places: base.scale,
        count,
        invert: exponent < 0,
        scale,
        interrupt: context.interrupt(),
    };
    let negative = base.negative && count % 2 == 1;
    Ok(Decimal::from_parts(negative, power.truncated()?, scale))
}

/// `(mantissa / 10^places)^count`, or its inverse, wanted to `scale` places.
struct Power<'a> {
    mantissa: &'a UBig,
    places: u32,
    count: u64,
    invert: bool,
    scale: u32,
    interrupt: &'a Interrupt,
}

impl Power<'_> {
    fn truncated(&self) -> Result<UBig, Error> {
        let count = self.count as f64;
        let growth = self.base_log2()? * if self.invert { -count } else { count };
        let result_bits = growth + f64::from(self.scale) * LOG2_10;
        check_digits(result_bits)?;
        if result_bits < -2.0 {
            return Ok(UBig::ZERO);
        }
        let exact_bits = count * natural::log2(self.mantissa);
        if exact_bits > ALWAYS_EXACT_BITS {
            let mut precision = result_bits.max(0.0) + libm::log2(count) + 64.0;
            if precision * 8.0 < exact_bits
                && let Some(shorter) = self.without_trailing_zeros()?
            {
                return Ok(shorter);
            }
            while precision * 8.0 < exact_bits {
                if let Some(digits) = self.bracketed(precision as usize)? {
                    return Ok(digits);
                }
                precision *= 2.0;
            }
        }
        self.exact()
    }

    /// The binary logarithm of the base, with a small *relative* error even next to one.
    fn base_log2(&self) -> Result<f64, Error> {
        let rough = natural::log2(self.mantissa) - f64::from(self.places) * LOG2_10;
        if rough.abs() > 0.5 || self.count < 1 << 16 {
            return Ok(rough);
        }
        let one = tens::power(self.places, self.interrupt)?;
        let (sign, distance) = if *self.mantissa >= one {
            (1.0, self.mantissa - &one)
        } else {
            (-1.0, &one - self.mantissa)
        };
        let relative = libm::exp2(natural::log2(&distance) - natural::log2(&one));
        Ok(libm::log1p(sign * relative) / LN_2)
    }

    /// The result by way of a shorter base, if there is one. The powers of `1.000` lie on a
    /// boundary between results, where approximations would never agree.
    fn without_trailing_zeros(&self) -> Result<Option<UBig>, Error> {
        let twos = self.mantissa.trailing_zeros().unwrap_or(0);
        let mut zeros = twos.min(self.places as usize) as u32;
        while zeros > 0 {
            let unit = tens::power(zeros, self.interrupt)?;
            let (mantissa, rest) = natural::div_rem(self.mantissa.clone(), &unit, self.interrupt)?;
            if rest.is_zero() {
                let shorter = Power { mantissa: &mantissa, places: self.places - zeros, ..*self };
                return shorter.truncated().map(Some);
            }
            zeros /= 2;
        }
        Ok(None)
    }

    fn exact(&self) -> Result<UBig, Error> {
        let numerator = if self.mantissa.is_one() {
            UBig::ONE
        } else {
            let count = usize::try_from(self.count).map_err(|_| Error::TooManyDigits)?;
            // Leaves room for the digits that are dropped, as a product has.
            check_digits(self.count as f64 * natural::log2(self.mantissa) / 3.0)?;
            natural::pow(self.mantissa, count, self.interrupt)?
        };
        let places = u64::from(self.places).saturating_mul(self.count);
        let places = i32::try_from(places).map_err(|_| Error::TooManyDigits)? as u32;
        if self.invert {
            let one = tens::power(places + self.scale, self.interrupt)?;
            natural::div(one, &numerator, self.interrupt)
        } else if places >= self.scale {
            tens::lower(numerator, places - self.scale, self.interrupt)
        } else {
            tens::raise(&numerator, self.scale - places, self.interrupt)
        }
    }

    /// The result, if working to `precision` bits settles it.
    fn bracketed(&self, precision: usize) -> Result<Option<UBig>, Error> {
        let one = tens::power(self.places, self.interrupt)?;
        let (above, below) =
            if self.invert { (&one, self.mantissa) } else { (self.mantissa, &one) };
        let shift = (precision + 1 + below.bit_len()).saturating_sub(above.bit_len());
        let ratio = natural::div(above << shift, below, self.interrupt)?;
        let base = Float::rounded_down(ratio, -(shift as i64), precision);
        let mut power = base.clone();
        for bit in (0..self.count.ilog2()).rev() {
            self.interrupt.check()?;
            power = power.mul(&power, precision, self.interrupt)?;
            if self.count >> bit & 1 == 1 {
                power = power.mul(&base, precision, self.interrupt)?;
            }
        }
        // Each rounding loses under `2^(1 - precision)` of the value, and counted with the powers
        // they are raised to there are fewer than `4 * count` of them.
        let low = tens::raise(&power.mantissa, self.scale, self.interrupt)?;
        let slack = (&low >> (precision - self.count.ilog2() as usize - 6)) + 1u8;
        let high = &low + slack;
        let Ok(fraction_bits) = usize::try_from(-power.exponent) else {
            return Ok(None);
        };
        let digits = low >> fraction_bits;
        Ok((digits == high >> fraction_bits).then_some(digits))
    }
}

/// `mantissa * 2^exponent`.
#[derive(Clone)]
struct Float {
    mantissa: UBig,
    exponent: i64,
}

impl Float {
    fn rounded_down(mantissa: UBig, exponent: i64, precision: usize) -> Self {
        let excess = mantissa.bit_len().saturating_sub(precision);
        Self { mantissa: mantissa >> excess, exponent: exponent + excess as i64 }
    }

    fn mul(&self, other: &Self, precision: usize, interrupt: &Interrupt) -> Result<Self, Error> {
        let product = natural::mul(&self.mantissa, &other.mantissa, interrupt)?;
        let exponent = self.exponent + other.exponent;
        Ok(Self::rounded_down(product, exponent, precision))
    }
}

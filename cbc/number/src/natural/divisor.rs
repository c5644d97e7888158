//! Dividing by the same number many times, through its reciprocal (Barrett's method).

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, DivRem};

use crate::{Error, Interrupt, natural, words};

/// From this length, two products are quicker than a division.
const RECIPROCAL_BITS: usize = 1 << 14;

pub(crate) struct Divisor {
    pub(crate) value: UBig,
    method: Method,
}

enum Method {
    Plain,
    /// `2^dividend_bits / value`.
    Reciprocal {
        reciprocal: UBig,
        dividend_bits: usize,
    },
    /// Where the long products are `dashu`'s, it can leave out parts of them.
    Dashu(ConstDivisor),
}

impl Divisor {
    pub(crate) fn new(value: UBig) -> Self {
        Self { value, method: Method::Plain }
    }

    /// Makes dividends of up to `dividend_bits` quicker, at the cost of about one division.
    pub(crate) fn prepare(
        &mut self,
        dividend_bits: usize,
        interrupt: &Interrupt,
    ) -> Result<(), Error> {
        let bits = self.value.bit_len();
        if !words::is_tuned() {
            if natural::is_brief(dividend_bits, bits) {
                self.method = Method::Dashu(ConstDivisor::new_with_reciprocal(self.value.clone()));
            }
        } else if bits >= RECIPROCAL_BITS {
            let reciprocal = natural::div(UBig::ONE << dividend_bits, &self.value, interrupt)?;
            self.method = Method::Reciprocal { reciprocal, dividend_bits };
        }
        Ok(())
    }

    pub(crate) fn div_rem(
        &self,
        dividend: UBig,
        interrupt: &Interrupt,
    ) -> Result<(UBig, UBig), Error> {
        match &self.method {
            Method::Reciprocal { reciprocal, dividend_bits }
                if dividend.bit_len() <= *dividend_bits =>
            {
                let dropped = self.value.bit_len() - 1;
                let estimate = natural::mul(&(&dividend >> dropped), reciprocal, interrupt)?;
                let mut quotient = estimate >> (dividend_bits - dropped);
                let mut rest = dividend - natural::mul(&quotient, &self.value, interrupt)?;
                // The estimate is at most two too small.
                while rest >= self.value {
                    rest -= &self.value;
                    quotient += 1u8;
                }
                Ok((quotient, rest))
            }
            Method::Dashu(divisor) => Ok(dividend.div_rem(divisor)),
            _ => natural::div_rem(dividend, &self.value, interrupt),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::words::samples::number;

    #[test]
    fn a_prepared_divisor_gives_what_a_plain_one_does() {
        let (rng, interrupt) = (&mut fastrand::Rng::with_seed(1993), &Interrupt::default());
        let length = RECIPROCAL_BITS / 64 + 1;
        for _ in 0..40 {
            let [value, quotient] = [(); 2].map(|()| words::to_ubig(&number(rng, length)));
            let (multiple, mut divisor) = (&value * &quotient, Divisor::new(value.clone()));
            divisor.prepare(multiple.bit_len(), interrupt).unwrap();
            let (largest, too_long) = (UBig::ones(multiple.bit_len()), &multiple << 70);
            for dividend in [&multiple - 1u8, multiple, largest, too_long, quotient] {
                let expected = (&dividend).div_rem(&value);
                assert!(divisor.div_rem(dividend, interrupt) == Ok(expected));
            }
        }
    }
}

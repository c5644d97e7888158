//! Moving the decimal point.

use std::f64::consts::LOG2_10;

use super::{Decimal, check_digits};
use crate::natural::{self, tens};
use crate::{Context, Error, Scale};

impl Decimal {
    /// The value times `10^places`, exactly, with the same digits: `1.50` moved by 1 is `15.0`.
    pub fn move_point(&self, places: i64, context: &Context) -> Result<Self, Error> {
        let value = self.parts();
        let scale = i64::from(value.scale).saturating_sub(places);
        if let Ok(scale) = u64::try_from(scale) {
            let scale = Scale::new(scale)?.get();
            return Ok(Self::from_parts(value.negative, value.magnitude, scale));
        }
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        let zeros = scale.unsigned_abs();
        check_digits(natural::log2(&value.magnitude) + zeros as f64 * LOG2_10)?;
        let whole = tens::raise(&value.magnitude, zeros as u32, context.interrupt())?;
        Ok(Self::from_parts(value.negative, whole, 0))
    }
}

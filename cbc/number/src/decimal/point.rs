//! Moving the decimal point, and rounding.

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

    /// The greatest integer that is not above the value.
    pub fn floor(&self, context: &Context) -> Result<Self, Error> {
        let whole = self.at_scale(&context.at(0)?)?;
        if self.is_negative() && whole != *self {
            whole.sub(&Self::ONE, context)
        } else {
            Ok(whole)
        }
    }

    /// The least integer that is not below the value.
    pub fn ceil(&self, context: &Context) -> Result<Self, Error> {
        Ok(-&(-self).floor(context)?)
    }

    /// The nearest multiple of `10^-places`, with that many decimal places if it is positive.
    /// A half goes away from zero.
    pub fn round(&self, places: i64, context: &Context) -> Result<Self, Error> {
        let kept = context.at(places.max(0).unsigned_abs())?;
        let value = self.parts();
        let dropped @ 1.. = i64::from(value.scale).saturating_sub(places) else {
            return self.at_scale(&kept);
        };
        let all_but_one = u32::try_from(dropped - 1).unwrap_or(u32::MAX);
        let digits = (tens::lower(value.magnitude, all_but_one, context.interrupt())? + 5u8) / 10u8;
        let rounded = Self::from_parts(value.negative, digits, kept.scale().get());
        if places < 0 { rounded.move_point(places.saturating_neg(), context) } else { Ok(rounded) }
    }

    /// The value truncated or extended to `scale`.
    pub(crate) fn at_scale(&self, context: &Context) -> Result<Self, Error> {
        self.div(&Self::ONE, context)
    }
}

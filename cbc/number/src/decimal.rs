//! Decimals: their representation, and the choice of a path for each operation.
//!
//! An operation tries `inline` (two words), then `triple` (three), then `direct` (brief work on any
//! number of words), then `general`, which alone can be interrupted and reports errors.

mod direct;
mod general;
mod inline;
mod large;
mod point;
mod power;
mod scaling;
mod triple;
pub(crate) mod wide;

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;
use std::ops::Neg;

use dashu_int::UBig;

pub(crate) use self::general::{Parts, check_digits};
pub use self::inline::Inline;
use self::large::Shared;
pub use self::large::live_bytes;
pub use self::triple::Triple;
use crate::natural::{self, tens};
use crate::{Context, Error, Scale, words};

/// An integer and a number of decimal places: `1.50` is 150 at scale 2.
///
/// A value takes 16 bytes. Up to 35 digits it lives in them and never allocates; a larger one is
/// shared, so cloning never copies digits. Comparison is by value, so `1.50 == 1.5`, and there is
/// no negative zero.
///
/// Below, `scale` is that of the [`Context`], and `a` and `b` are the scales of the operands.
/// Besides the errors it names, any operation may fail with [`Error::TooManyDigits`] or
/// [`Error::Interrupted`].
#[derive(Clone)]
pub struct Decimal(Repr);

/// A value that can be inline always is.
#[derive(Clone)]
enum Repr {
    Inline(Inline),
    Large(Shared),
}

const _: () = assert!(size_of::<Decimal>() == 16);

/// The scale of a square root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RootScale {
    /// Always `max(scale, a)`.
    Uniform,
    /// The same, except that the roots of zero and one have no decimal places.
    BareZeroAndOne,
}

impl Decimal {
    /// Zero, with no decimal places.
    pub const ZERO: Self = Self::from_i64(0);
    /// One, with no decimal places.
    pub const ONE: Self = Self::from_i64(1);

    /// An integer.
    #[inline(always)]
    pub const fn from_i64(value: i64) -> Self {
        Self(Repr::Inline(Inline::from_i64(value)))
    }

    /// The value, if it has scale zero and fits. This is one comparison: use it for fast paths.
    #[inline(always)]
    pub fn as_i64(&self) -> Option<i64> {
        // Choosing the head first, without a branch, is what lets the two tests become one.
        let head = match &self.0 {
            Repr::Inline(value) => value.head(),
            Repr::Large(_) => 0,
        };
        if head == Inline::from_i64(0).head() { self.inline()?.as_i64() } else { None }
    }

    /// Whether the value holds no heap memory.
    #[inline(always)]
    pub fn is_inline(&self) -> bool {
        self.inline().is_some()
    }

    /// Replaces the value with an integer.
    #[inline(always)]
    pub fn set_i64(&mut self, value: i64) {
        self.set_inline(Inline::from_i64(value));
    }

    /// The integer part, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.as_i64().or_else(|| self.trunc().as_i64())
    }

    /// The integer part.
    pub fn trunc(&self) -> Self {
        match &self.0 {
            Repr::Inline(value) => Self(Repr::Inline(value.trunc())),
            Repr::Large(value) if value.scale == 0 => self.clone(),
            Repr::Large(value) => {
                let whole = tens::uninterrupted(|interrupt| {
                    tens::lower(words::to_ubig(&value.words), value.scale, interrupt)
                });
                Self::from_parts(value.negative, whole, 0)
            }
        }
    }

    /// The magnitude, at the same scale.
    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// Whether the value is zero, at any scale.
    #[inline]
    pub fn is_zero(&self) -> bool {
        match &self.0 {
            Repr::Inline(value) => value.is_zero(),
            Repr::Large(value) => value.words.is_empty(),
        }
    }

    /// Whether the value is below zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Inline(value) => value.mantissa() < 0,
            Repr::Large(value) => value.negative,
        }
    }

    /// The number of decimal places.
    #[inline]
    pub fn scale(&self) -> Scale {
        Scale(match &self.0 {
            Repr::Inline(value) => value.scale(),
            Repr::Large(value) => value.scale,
        })
    }

    /// The digits of the integer part, of which a value below one has none, plus the scale.
    pub fn length(&self) -> u64 {
        let digits = match self.small_magnitude().and_then(|small| u64::try_from(small).ok()) {
            Some(word) => word.checked_ilog10().map_or(0, |log| log + 1),
            None => tens::digit_count(&self.parts().magnitude),
        };
        digits.max(self.scale().get()).into()
    }

    /// The exact sum, at scale `max(a, b)`.
    #[inline(always)]
    pub fn add(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let quick = self.both_inline(other).and_then(|(a, b)| a.checked_add(b));
        Self::inline_or(quick, || general::add(self, other, false, context))
    }

    /// The exact difference, at scale `max(a, b)`.
    #[inline(always)]
    pub fn sub(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let quick = self.both_inline(other).and_then(|(a, b)| a.checked_sub(b));
        Self::inline_or(quick, || general::add(self, other, true, context))
    }

    /// The product, truncated to scale `min(a + b, max(scale, a, b))`.
    #[inline(always)]
    pub fn mul(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let scale = context.scale();
        let quick = self.both_inline(other).and_then(|(a, b)| a.checked_mul(b, scale));
        Self::inline_or(quick, || general::mul(self, other, context))
    }

    /// The product at scale `a + b`, or [`Error::ScaleTooLarge`].
    #[inline]
    pub(crate) fn mul_exactly(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let places = u64::from(self.scale().get() + other.scale().get());
        let scale = Scale::new(places)?;
        let quick = self.both_inline(other).and_then(|(a, b)| a.checked_mul(b, scale));
        Self::inline_or(quick, || general::mul(self, other, &context.at(places)?))
    }

    /// The quotient, truncated to `scale`, or [`Error::DivisionByZero`].
    #[inline(always)]
    pub fn div(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let scale = context.scale();
        let quick = self.both_inline(other).and_then(|(a, b)| a.checked_div(b, scale));
        Self::inline_or(quick, || general::div(self, other, context))
    }

    /// What [`div`](Self::div) leaves over, at scale `max(a, scale + b)` and signed like `self`.
    #[inline(always)]
    pub fn rem(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let scale = context.scale();
        let quick = self.both_inline(other).and_then(|(a, b)| a.checked_rem(b, scale));
        Self::inline_or(quick, || general::rem(self, other, context))
    }

    /// The exact power for the integer part `n` of `exponent`, truncated to scale
    /// `min(a * n, max(scale, a))`, or to `scale` when `n` is negative. `0^0` is 1.
    ///
    /// Fails with [`Error::ExponentTooLarge`], or [`Error::DivisionByZero`] for a negative power
    /// of zero.
    pub fn pow(&self, exponent: &Self, context: &Context) -> Result<Self, Error> {
        let exponent = exponent.to_i64().ok_or(Error::ExponentTooLarge)?;
        if exponent == 2 { self.mul(self, context) } else { power::pow(self, exponent, context) }
    }

    /// The square root, truncated to scale `max(scale, a)`, or [`Error::NegativeRoot`].
    pub fn sqrt(&self, context: &Context) -> Result<Self, Error> {
        if self.is_negative() {
            return Err(Error::NegativeRoot);
        }
        match self.inline().and_then(|a| a.sqrt(context.scale().get())) {
            Some(root) => Ok(Self(Repr::Inline(root))),
            None => general::sqrt(self, context),
        }
    }

    /// [`sqrt`](Self::sqrt) with a choice of the result's scale.
    pub fn sqrt_with(&self, rule: RootScale, context: &Context) -> Result<Self, Error> {
        match rule {
            RootScale::BareZeroAndOne if self.is_zero() || *self == Self::ONE => Ok(self.trunc()),
            RootScale::BareZeroAndOne | RootScale::Uniform => self.sqrt(context),
        }
    }

    /// [`add`](Self::add) in place. An error leaves `self` as it was.
    #[inline]
    pub fn add_assign(&mut self, other: &Self, context: &Context) -> Result<(), Error> {
        match self.both_inline(other).and_then(|(a, b)| a.checked_add(b)) {
            Some(sum) => self.set_inline(sum),
            None => general::add_assign(self, other, false, context)?,
        }
        Ok(())
    }

    /// [`sub`](Self::sub) in place. An error leaves `self` as it was.
    #[inline]
    pub fn sub_assign(&mut self, other: &Self, context: &Context) -> Result<(), Error> {
        match self.both_inline(other).and_then(|(a, b)| a.checked_sub(b)) {
            Some(difference) => self.set_inline(difference),
            None => general::add_assign(self, other, true, context)?,
        }
        Ok(())
    }

    /// [`mul`](Self::mul) in place. An error leaves `self` as it was.
    #[inline]
    pub fn mul_assign(&mut self, other: &Self, context: &Context) -> Result<(), Error> {
        let scale = context.scale();
        match self.both_inline(other).and_then(|(a, b)| a.checked_mul(b, scale)) {
            Some(product) => self.set_inline(product),
            None => general::mul_assign(self, other, context)?,
        }
        Ok(())
    }

    /// [`div`](Self::div) in place. An error leaves `self` as it was.
    #[inline]
    pub fn div_assign(&mut self, other: &Self, context: &Context) -> Result<(), Error> {
        let scale = context.scale();
        match self.both_inline(other).and_then(|(a, b)| a.checked_div(b, scale)) {
            Some(quotient) => self.set_inline(quotient),
            None => general::div_assign(self, other, context)?,
        }
        Ok(())
    }

    /// The value, if it holds no heap memory.
    #[inline(always)]
    pub fn inline(&self) -> Option<Inline> {
        match self.0 {
            Repr::Inline(value) => Some(value),
            Repr::Large(_) => None,
        }
    }

    #[inline(always)]
    fn both_inline(&self, other: &Self) -> Option<(Inline, Inline)> {
        Some((self.inline()?, other.inline()?))
    }

    /// Unpacking and repacking the slow result keeps the quick one in registers. Sharing a slot
    /// with it would store two words and load them as one, which stalls the processor.
    #[inline(always)]
    fn inline_or(
        quick: Option<Inline>,
        slow: impl FnOnce() -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        Ok(Self(match quick {
            Some(value) => Repr::Inline(value),
            None => slow()?.0,
        }))
    }

    /// Replaces the value.
    #[inline(always)]
    pub fn set_inline(&mut self, value: Inline) {
        // Freeing out of line keeps the callers' hot loops small.
        #[cold]
        #[inline(never)]
        fn replace_large(target: &mut Decimal, value: Inline) {
            target.0 = Repr::Inline(value);
        }
        match &mut self.0 {
            Repr::Inline(old) => *old = value,
            Repr::Large(_) => replace_large(self, value),
        }
    }

    /// `magnitude / 10^scale` with a sign. The caller has checked the size.
    pub(crate) fn from_parts(negative: bool, magnitude: UBig, scale: u32) -> Self {
        let small = u128::try_from(&magnitude).ok();
        match small.and_then(|small| Inline::with_sign(negative, small, scale)) {
            Some(value) => Self(Repr::Inline(value)),
            None => Shared::build(negative, scale, |large| {
                large.words.extend_from_slice(&words::from_ubig(&magnitude));
            }),
        }
    }

    /// The same, if that is inline.
    #[inline]
    pub(crate) fn from_small(negative: bool, magnitude: u128, scale: Scale) -> Option<Self> {
        Inline::with_sign(negative, magnitude, scale.get()).map(|value| Self(Repr::Inline(value)))
    }

    /// The magnitude of the mantissa, if the value is inline, which keeps it below `2^120`.
    #[inline]
    pub(crate) fn small_magnitude(&self) -> Option<u128> {
        Some(self.inline()?.mantissa().unsigned_abs())
    }

    /// The binary logarithm of the magnitude, to within `1e-7`; minus infinity for zero.
    pub(crate) fn log2(&self) -> f64 {
        let mantissa = match &self.0 {
            Repr::Inline(value) => libm::log2(value.mantissa().unsigned_abs() as f64),
            Repr::Large(value) => {
                let dropped = value.words.len().saturating_sub(2);
                natural::log2(&words::to_ubig(&value.words[dropped..])) + 64.0 * dropped as f64
            }
        };
        mantissa - f64::from(self.scale().get()) * LOG2_10
    }

    /// The sign, a copy of the magnitude, and the scale.
    #[inline]
    pub(crate) fn parts(&self) -> Parts {
        match &self.0 {
            Repr::Inline(value) => Parts {
                negative: value.mantissa() < 0,
                magnitude: value.mantissa().unsigned_abs().into(),
                scale: value.scale(),
            },
            Repr::Large(value) => Parts {
                negative: value.negative,
                magnitude: words::to_ubig(&value.words),
                scale: value.scale,
            },
        }
    }
}

impl Default for Decimal {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Decimal {
    #[inline]
    fn from(value: i64) -> Self {
        Self::from_i64(value)
    }
}

impl From<Inline> for Decimal {
    #[inline]
    fn from(value: Inline) -> Self {
        Self(Repr::Inline(value))
    }
}

impl From<i32> for Decimal {
    #[inline]
    fn from(value: i32) -> Self {
        Self::from_i64(value.into())
    }
}

impl From<bool> for Decimal {
    #[inline]
    fn from(value: bool) -> Self {
        Self::from_i64(value.into())
    }
}

impl Neg for &Decimal {
    type Output = Decimal;

    #[inline]
    fn neg(self) -> Decimal {
        match self.inline().and_then(Inline::neg) {
            Some(negated) => Decimal(Repr::Inline(negated)),
            None => general::neg(self),
        }
    }
}

impl Ord for Decimal {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.both_inline(other).and_then(|(a, b)| a.compare(b)) {
            Some(ordering) => ordering,
            None => general::compare(self, other),
        }
    }
}

impl PartialOrd for Decimal {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

/// The scale of a product of factors with scales `left` and `right`.
#[inline]
fn product_scale(left: u32, right: u32, scale: u32) -> u32 {
    (left + right).min(scale.max(left).max(right))
}

//! Decimals as text, in any base.

mod constant;
mod digits;
mod read;
mod signed;
mod write;

pub use read::{FaceValue, FractionScale, LiteralRules};
pub use write::{Format, LargeDigits, LastDigit, Letters};

/// A radix from 2 to `2^31 - 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Base(u32);

impl Base {
    /// Decimal.
    pub const TEN: Self = Self(10);
    /// The largest base.
    pub const MAX: Self = Self(i32::MAX as u32);

    /// The base `radix`, if that is in range.
    pub const fn new(radix: u32) -> Option<Self> {
        if 2 <= radix && radix <= Self::MAX.0 { Some(Self(radix)) } else { None }
    }

    /// The radix.
    #[inline]
    pub const fn get(self) -> u32 {
        self.0
    }
}

impl Default for Base {
    fn default() -> Self {
        Self::TEN
    }
}

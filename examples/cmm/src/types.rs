//! The six types of C--.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Bits8,
    Bits16,
    Bits32,
    Bits64,
    Float32,
    Float64,
}

/// A type without its width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bits,
    Float,
}

impl Type {
    pub const ADDRESS: Self = Self::Bits64;
    const ALL: [Self; 6] =
        [Self::Bits8, Self::Bits16, Self::Bits32, Self::Bits64, Self::Float32, Self::Float64];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|ty| ty.to_string() == name)
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::Float32 | Self::Float64 => Kind::Float,
            _ => Kind::Bits,
        }
    }

    pub fn width(self) -> u32 {
        match self {
            Self::Bits8 => 8,
            Self::Bits16 => 16,
            Self::Bits32 | Self::Float32 => 32,
            Self::Bits64 | Self::Float64 => 64,
        }
    }

    pub fn bytes(self) -> usize {
        self.width() as usize / 8
    }

    /// The low bits of `value` that this type holds, as an unsigned number.
    pub fn unsigned(self, value: i128) -> i128 {
        value & ((1 << self.width()) - 1)
    }

    /// The low bits of `value` that this type holds, as a signed number.
    pub fn signed(self, value: i128) -> i128 {
        let spare = i128::BITS - self.width();
        value << spare >> spare
    }

    pub fn min_signed(self) -> i128 {
        -1 << (self.width() - 1)
    }

    /// Whether `value` fits as a signed number or as an unsigned one.
    pub fn holds(self, value: i128) -> bool {
        self.signed(value) == value || self.unsigned(value) == value
    }

    /// A float type's binary digits and greatest exponent, for a fraction in `[0.5, 1)`.
    pub fn precision_and_max_exponent(self) -> (u32, i32) {
        match self {
            Self::Float32 => (f32::MANTISSA_DIGITS, f32::MAX_EXP),
            _ => (f64::MANTISSA_DIGITS, f64::MAX_EXP),
        }
    }
}

impl Kind {
    pub fn widest(self) -> Type {
        match self {
            Self::Bits => Type::Bits64,
            Self::Float => Type::Float64,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.kind() == Kind::Bits { "bits" } else { "float" };
        write!(f, "{kind}{}", self.width())
    }
}

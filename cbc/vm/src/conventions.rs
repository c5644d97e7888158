//! How dialects differ at run time.

use std::num::NonZeroUsize;

use c_bc_number::{
    Base, FaceValue, Format, FractionScale, LargeDigits, LastDigit, Letters, LiteralRules,
    RootScale,
};

/// Everything that the machine needs to know of a dialect.
#[derive(Clone, Debug)]
pub struct Conventions {
    pub vocabulary: Vocabulary,
    pub literals: LiteralRules,
    pub format: Format,
    pub root_scale: RootScale,
    /// The least that `length` gives.
    pub least_length: u64,
    /// How many characters may stand before a backslash and a line break.
    pub line_length: Option<NonZeroUsize>,
    pub splitting: Splitting,
    pub escapes: Escapes,
    pub ibase_scope: IbaseScope,
    pub max_ibase: u32,
    pub max_obase: u32,
    /// The last subscript. One more than this is a multiple of eight, and at least `2^24`.
    pub max_index: u32,
    /// Whether a setting out of range, which is always clamped, only warns.
    pub clamping_warns: bool,
    pub exponent_warning: ExponentWarning,
    pub math_digits: MathDigits,
    /// Whether `l(x)` is `1 - 10^scale`, and no error, where `x` is not positive.
    pub logarithm_is_total: bool,
}

/// Which functions are built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vocabulary {
    /// `sqrt`, `length` and `scale()`.
    Posix,
    /// Those of GNU bc.
    Gnu,
    /// Those of C-BC, for all of its types and for files and the shell.
    Cbc,
}

/// Which exponents get a warning that their fraction is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExponentWarning {
    /// The first in a command that is not whole. A loop may well mean what it does.
    FirstFraction,
    /// Each that has decimal places, even `2.0`.
    AnyPlaces,
}

/// Which digits the math library gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MathDigits {
    True,
    Gnu,
}

/// What the length of a line counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Splitting {
    /// The characters of one number.
    EachNumber,
    /// Everything since the last newline.
    EachLine,
}

/// What a backslash in a string means when the string is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escapes {
    /// An item has C's escapes. A statement drops each backslash and ends the line.
    Cbc,
    /// An item has those of `print`. A statement is copied as it is.
    Gnu,
}

/// What an assignment to `ibase` within a function affects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IbaseScope {
    /// Every constant from then until the function returns.
    UntilReturn,
    /// Every constant from then on, except those of the calls in progress.
    LaterCalls,
}

impl Conventions {
    pub fn cbc() -> Self {
        Self {
            vocabulary: Vocabulary::Cbc,
            literals: LiteralRules {
                face_value: FaceValue::LoneDigit,
                fraction_scale: FractionScale::Equivalent,
            },
            format: Format {
                letters: Letters::Lower,
                leading_zero: true,
                last_digit: LastDigit::RoundHalfUp,
                large_digits: LargeDigits::SpacePadded,
            },
            root_scale: RootScale::Uniform,
            least_length: 0,
            line_length: NonZeroUsize::new(79),
            splitting: Splitting::EachNumber,
            escapes: Escapes::Cbc,
            ibase_scope: IbaseScope::UntilReturn,
            max_ibase: 16,
            max_obase: 999_999_999,
            max_index: 999_999_999,
            clamping_warns: false,
            exponent_warning: ExponentWarning::FirstFraction,
            math_digits: MathDigits::True,
            logarithm_is_total: false,
        }
    }

    pub fn gnu() -> Self {
        Self {
            vocabulary: Vocabulary::Gnu,
            literals: LiteralRules {
                face_value: FaceValue::LoneIntegerDigit,
                fraction_scale: FractionScale::DigitCount,
            },
            format: Format {
                letters: Letters::Upper,
                leading_zero: false,
                last_digit: LastDigit::Truncate,
                large_digits: LargeDigits::ZeroPadded,
            },
            root_scale: RootScale::BareZeroAndOne,
            least_length: 1,
            line_length: NonZeroUsize::new(68),
            splitting: Splitting::EachLine,
            escapes: Escapes::Gnu,
            ibase_scope: IbaseScope::LaterCalls,
            max_ibase: 36,
            max_obase: Base::MAX.get(),
            max_index: (1 << 24) - 1,
            clamping_warns: true,
            exponent_warning: ExponentWarning::AnyPlaces,
            math_digits: MathDigits::True,
            logarithm_is_total: true,
        }
    }
}

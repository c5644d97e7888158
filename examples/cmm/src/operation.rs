//! Operators, primitives and their flags: the words that every stage shares.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Bits(BitsPrimitive),
    Float(FloatPrimitive),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitsPrimitive {
    Abs,
    Neg,
    Sign,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatPrimitive {
    Abs,
    Exponent,
    Fraction,
    FractPart,
    IntPart,
    Neg,
    Pred,
    Round,
    Scale,
    Sign,
    Succ,
    Trunc,
    Ulp,
}

impl Primitive {
    /// The primitive that is written `name%`.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "abs" => Self::Bits(BitsPrimitive::Abs),
            "neg" => Self::Bits(BitsPrimitive::Neg),
            "sign" => Self::Bits(BitsPrimitive::Sign),
            "absf" => Self::Float(FloatPrimitive::Abs),
            "exponentf" => Self::Float(FloatPrimitive::Exponent),
            "fractionf" => Self::Float(FloatPrimitive::Fraction),
            "fractpartf" => Self::Float(FloatPrimitive::FractPart),
            "intpartf" => Self::Float(FloatPrimitive::IntPart),
            "negf" => Self::Float(FloatPrimitive::Neg),
            "predf" => Self::Float(FloatPrimitive::Pred),
            "roundf" => Self::Float(FloatPrimitive::Round),
            "scalef" => Self::Float(FloatPrimitive::Scale),
            "signf" => Self::Float(FloatPrimitive::Sign),
            "succf" => Self::Float(FloatPrimitive::Succ),
            "truncf" => Self::Float(FloatPrimitive::Trunc),
            "ulpf" => Self::Float(FloatPrimitive::Ulp),
            _ => return None,
        })
    }
}

/// What the letters after an operator, relation, primitive or cast ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags {
    /// `t`: record exceptions in `Sys.Indicators`.
    pub trap: bool,
    /// `u`
    pub unsigned: bool,
    /// `h`: the high half of a product.
    pub high: bool,
    /// `o`: a comparison with a NaN holds.
    pub unordered: bool,
    pub rounding: Rounding,
}

/// The numbers are those that `lower/runtime.cmm` expects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rounding {
    #[default]
    Nearest = 0,
    /// `z`
    Zero = 1,
    /// `p`
    Up = 2,
    /// `n`
    Down = 3,
}

/// A bit of `Sys.Indicators`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exception {
    IntegerOverflow = 1,
    FloatingOverflow = 2,
    Underflow = 4,
    Undefined = 8,
    Inexact = 16,
    DivideByZero = 32,
    Invalid = 64,
}

/// How a procedure is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    Native,
    /// `foreign C` or `foreign Pascal`, which 64-bit platforms do not tell apart.
    Foreign,
}

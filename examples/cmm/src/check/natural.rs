//! The type that an expression has by itself, before its context has a say.
//!
//! Constants take the width that their context needs, so types flow both ways: up from the leaves
//! here, without any report, and then down again in [`expression`](super::expression).

use std::fmt;

use super::Checker;
use super::flags::operand_kind;
use super::scope::Meaning;
use crate::operation::{FloatPrimitive, Primitive};
use crate::syntax::tree::{Expression, Form, Number};
use crate::types::{Kind, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Natural {
    /// Nothing is known, after an error.
    Unknown,
    /// Any width. The type, if there is one, is for when the context asks for none.
    Loose(Kind, Option<Type>),
    Exact(Type),
    /// Its parts disagree. The type is the best guess at what was meant.
    Conflict(Type),
}

impl Natural {
    pub const INTEGER: Self = Self::Loose(Kind::Bits, None);
    const FLOAT: Self = Self::Loose(Kind::Float, None);

    /// What two expressions that must have the same type say together.
    pub fn join(self, other: Self) -> Self {
        use Natural::*;
        match (self, other) {
            (Unknown, it) | (it, Unknown) | (it @ Conflict(_), _) | (_, it @ Conflict(_)) => it,
            (Exact(ty), it) | (it, Exact(ty)) => {
                if it.admits(ty) {
                    Exact(ty)
                } else {
                    Conflict(ty)
                }
            }
            (Loose(kind, left), Loose(other_kind, right)) if kind == other_kind => {
                Loose(kind, left.into_iter().chain(right).max_by_key(|ty| ty.width()))
            }
            _ => Conflict(self.or_default()),
        }
    }

    /// Whether the two disagree, and neither has an error of its own to explain it.
    pub fn contradicts(self, other: Self) -> bool {
        let is_conflict = |it| matches!(it, Self::Conflict(_));
        is_conflict(self.join(other)) && !is_conflict(self) && !is_conflict(other)
    }

    pub fn admits(self, ty: Type) -> bool {
        match self {
            Self::Unknown | Self::Conflict(_) => true,
            Self::Loose(kind, _) => kind == ty.kind(),
            Self::Exact(own) => own == ty,
        }
    }

    pub fn or_default(self) -> Type {
        match self {
            Self::Unknown => Type::Bits64,
            Self::Loose(kind, prefers) => prefers.unwrap_or(kind.widest()),
            Self::Exact(ty) | Self::Conflict(ty) => ty,
        }
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Loose(Kind::Bits, _) => f.write_str("an integer"),
            Self::Loose(Kind::Float, _) => f.write_str("a float"),
            _ => write!(f, "`{}`", self.or_default()),
        }
    }
}

impl Checker<'_, '_> {
    /// Looks no further down than it must, so that asking again below a cast keeps checking linear.
    pub fn natural(&self, expression: &Expression<'_>) -> Natural {
        match &expression.form {
            Form::Number(Number::Integer(_)) | Form::Character(_) => Natural::INTEGER,
            Form::Number(Number::Float(float)) => Natural::Loose(Kind::Float, float.prefers),
            Form::String(_) => Natural::Exact(Type::ADDRESS),
            Form::Name(name) => match self.meaning(name) {
                Some(Meaning::Register(it)) => {
                    self.type_of(it).map_or(Natural::INTEGER, Natural::Exact)
                }
                Some(Meaning::Symbol(_) | Meaning::Frame(_)) => Natural::Exact(Type::ADDRESS),
                Some(Meaning::Constant(constant)) => match constant.value {
                    Number::Integer(_) => Natural::Loose(Kind::Bits, constant.prefers),
                    Number::Float(_) => Natural::Loose(Kind::Float, constant.prefers),
                },
                None => Natural::Unknown,
            },
            Form::Load(memory) => Natural::Exact(memory.ty),
            Form::Cast(to, _) => Natural::Exact(to.base),
            Form::Negate(operand) => self.natural(operand),
            Form::Complement(operand) => self.natural(operand).join(Natural::INTEGER),
            Form::Binary(left, operator, right) => {
                let operands = self.natural(left).join(self.natural(right));
                operands.join(Natural::Loose(operand_kind(*operator), None))
            }
            Form::Primitive(primitive, arguments) => {
                let first = || arguments.first().map_or(Natural::Unknown, |it| self.natural(it));
                match primitive.base {
                    Primitive::Bits(_) => first().join(Natural::INTEGER),
                    Primitive::Float(FloatPrimitive::Sign | FloatPrimitive::Exponent) => {
                        Natural::INTEGER
                    }
                    Primitive::Float(_) => first().join(Natural::FLOAT),
                }
            }
            Form::Call(_) => Natural::Unknown,
        }
    }
}

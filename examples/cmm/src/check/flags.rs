//! Which operation takes which flags.

use super::Checker;
use crate::operation::{
    BitsPrimitive, Flags, FloatPrimitive, Operator, Primitive, Relation, Rounding,
};
use crate::syntax::tree::Flagged;
use crate::types::{Kind, Type};

pub trait TakesFlags: Copy {
    /// The letters allowed. `operands` says whether `f` was among those given.
    fn allowed(self, operands: Kind) -> &'static str;
}

impl TakesFlags for Operator {
    fn allowed(self, operands: Kind) -> &'static str {
        use Operator::*;
        match (self, operands) {
            (Add | Subtract | Multiply | Divide, Kind::Float) => "ftznp",
            (Add | Subtract | Divide | Modulo, _) => "tu",
            (Multiply, _) => "tuh",
            (ShiftLeft | ShiftRight, _) => "u",
            (And | Or | Xor, _) => "",
        }
    }
}

impl TakesFlags for Relation {
    fn allowed(self, operands: Kind) -> &'static str {
        if operands == Kind::Float { "fo" } else { "u" }
    }
}

impl TakesFlags for Primitive {
    fn allowed(self, _: Kind) -> &'static str {
        use FloatPrimitive::*;
        match self {
            Self::Bits(BitsPrimitive::Abs | BitsPrimitive::Neg) => "t",
            Self::Float(Exponent | Pred | Succ | Ulp) => "t",
            Self::Float(Round | Scale) => "tznp",
            _ => "",
        }
    }
}

/// A cast.
impl TakesFlags for Type {
    fn allowed(self, _: Kind) -> &'static str {
        if self.kind() == Kind::Bits { "u" } else { "t" }
    }
}

/// What an operator or relation works on.
pub fn operand_kind<T>(written: Flagged<'_, T>) -> Kind {
    if written.letters.contains('f') { Kind::Float } else { Kind::Bits }
}

impl Checker<'_, '_> {
    pub fn flags(&mut self, written: Flagged<'_, impl TakesFlags>) -> Option<Flags> {
        let letters = written.letters;
        let allowed = written.base.allowed(operand_kind(written));
        if let Some(wrong) = letters.chars().find(|letter| !allowed.contains(*letter)) {
            let whole = self.text(written.span);
            let base = &whole[..whole.len() - letters.len()];
            let (float, others) = allowed.split_at(usize::from(allowed.starts_with('f')));
            let error = self
                .diagnostics
                .error(written.span, format!("`{base}{float}` has no flag `{wrong}`"));
            if !others.is_empty() {
                let others: Vec<_> = others.chars().map(|it| format!("`{it}`")).collect();
                error.help(format!("it takes {}", others.join(", ")));
            }
            return None;
        }
        if let Some(twice) = allowed.chars().find(|letter| letters.matches(*letter).count() > 1) {
            self.diagnostics.error(written.span, format!("the flag `{twice}` is given twice"));
            return None;
        }
        let modes = [('z', Rounding::Zero), ('p', Rounding::Up), ('n', Rounding::Down)];
        let mut modes = modes.into_iter().filter(|(letter, _)| letters.contains(*letter));
        let rounding = modes.next().map_or(Rounding::Nearest, |(_, mode)| mode);
        if modes.next().is_some() {
            self.diagnostics.error(written.span, "an operation can round in only one direction");
            return None;
        }
        Some(Flags {
            trap: letters.contains('t'),
            unsigned: letters.contains('u'),
            high: letters.contains('h'),
            unordered: letters.contains('o'),
            rounding,
        })
    }
}

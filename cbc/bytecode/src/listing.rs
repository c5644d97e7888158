//! Byte code as text, in the paper's notation but with source names for numbers.

use std::fmt::{self, Display, Formatter};

use c_bc_syntax::{Relation, Step};

use crate::body::{Body, Definition, Exit, Local, Op};
use crate::symbols::Symbols;

/// Something that can be listed, with the names that it mentions.
pub struct Listing<'a, T>(pub &'a T, pub &'a Symbols);

impl Display for Listing<'_, Definition> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(definition, symbols) = *self;
        let list = |locals: &[Local]| {
            let spelled = locals.iter().map(|local| symbols[local.variable].spelling());
            spelled.collect::<Vec<_>>().join(", ")
        };
        write!(f, "define {}({})", symbols[definition.function], list(definition.parameters()))?;
        if !definition.autos().is_empty() {
            write!(f, " auto {}", list(definition.autos()))?;
        }
        write!(f, "\n{}", Listing(&definition.body, symbols))
    }
}

impl Display for Listing<'_, Body> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(body, symbols) = *self;
        for (label, string) in body.strings.iter().enumerate().skip(1) {
            write!(f, "({label}:")?;
            for (op, _) in &body.ops[string.ops.clone()] {
                if !matches!(op, Op::Nothing | Op::Expose(_)) {
                    write!(f, " {}", Listing(op, symbols))?;
                }
            }
            match string.exit {
                Exit::Jump(next) => writeln!(f, " :{0} {0})", next.0)?,
                Exit::Branch { then, otherwise } => writeln!(f, " :{} {})", then.0, otherwise.0)?,
                Exit::Halt => writeln!(f, " :- -)")?,
            }
        }
        Ok(())
    }
}

impl Display for Listing<'_, Op> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(op, symbols) = *self;
        f.write_str(match op {
            Op::Number(digits) => return write!(f, "[{digits}]"),
            Op::String(text) => return write!(f, "\"{}\"", String::from_utf8_lossy(text)),
            Op::Galois(digits) => return write!(f, "${digits}$"),
            Op::Address(used) => return write!(f, "&{}", symbols[used.variable].name),
            Op::Array(used) => return write!(f, ";{}", symbols[used.variable].name),
            Op::Call { function, .. } => return write!(f, "x{}", symbols[*function]),
            Op::Arithmetic(operator) => return write!(f, "{}", operator.sign()),
            Op::Zero | Op::Truth(false) => "0",
            Op::Truth(true) => "1",
            Op::Tested => "t",
            Op::Index => ":",
            Op::Decay => "0 :",
            Op::Nothing | Op::Expose(_) => "",
            Op::Load => "l",
            Op::Duplicate => "d",
            Op::Store => "s",
            Op::Drop => ",",
            Op::Negate => "n",
            Op::Not => "!",
            Op::Compare(Relation::Less) => "<",
            Op::Compare(Relation::LessOrEqual) => "{",
            Op::Compare(Relation::Greater) => ">",
            Op::Compare(Relation::GreaterOrEqual) => "}",
            Op::Compare(Relation::Equal) => "=",
            Op::Compare(Relation::NotEqual) => "#",
            Op::Step(Step::PreIncrement) => "A",
            Op::Step(Step::PreDecrement) => "M",
            Op::Step(Step::PostIncrement) => "a",
            Op::Step(Step::PostDecrement) => "m",
            Op::New => "N",
            Op::Free => "F",
            Op::Read => "r",
            Op::Write => "w",
            Op::Print => "P",
        })
    }
}

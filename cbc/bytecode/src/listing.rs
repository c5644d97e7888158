//! Byte code as text, in the paper's notation but with source names for numbers.

use std::fmt::{self, Display, Formatter};
use std::iter::successors;

use c_bc_syntax::{Relation, Step};

use crate::body::{Body, Cases, Definition, Exit, Local, LocalId, Op, Test};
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
                let name = |local: LocalId| symbols[body.locals[local.index()].variable].spelling();
                match *op {
                    Op::Nothing => {}
                    Op::Bind(local) => write!(f, " S{}", name(local))?,
                    Op::Leave { from, to, .. } => {
                        let outwards = successors(Some(from), |it| body.locals[it.index()].outer);
                        let mut left = outwards.take_while(|&it| Some(it) != to);
                        left.try_for_each(|local| write!(f, " L{}", name(local)))?;
                    }
                    _ => write!(f, " {}", Listing(op, symbols))?,
                }
            }
            match string.exit {
                Exit::Jump(next) => writeln!(f, " :{0} {0})", next.0)?,
                Exit::Branch { then, otherwise } => writeln!(f, " :{} {})", then.0, otherwise.0)?,
                Exit::Switch(index) => {
                    let Cases { cases, default } = &body.switches[index];
                    cases.iter().try_for_each(|(test, label)| write!(f, " @{test}:{}", label.0))?;
                    writeln!(f, " :{})", default.0)?;
                }
                Exit::Visit { callee, then, .. } => {
                    writeln!(f, " >{} :{1} {1})", callee.0, then.0)?
                }
                Exit::Back => writeln!(f, " <)")?,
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
            Op::Word(digits) => return write!(f, "[{digits}]w"),
            Op::Function { function, .. } => return write!(f, "&{}()", symbols[*function]),
            Op::Capture { index, .. } => return write!(f, "&({index})"),
            Op::Member(place) => return write!(f, ".{place}"),
            Op::Pack { count, .. } => return write!(f, "B{count}"),
            Op::Unpack(parts) => return write!(f, "U{}", parts.len()),
            Op::CallPointer { arguments } => return write!(f, "X{arguments}"),
            Op::Compare(relation) => sign(*relation),
            Op::Spread => "...",
            Op::Compute(used) => return write!(f, "K{}", symbols[used.variable].name),
            Op::Fill => "I",
            Op::Bind(_) => "S",
            Op::Leave { .. } => "L",
            Op::Floor(floor) => return write!(f, "_{}", floor.0),
            Op::Abandon { floor, .. } => return write!(f, "_{},", floor.0),
            Op::Escape { .. } => "E",
            Op::Spawn { function, .. } => return write!(f, "T{}", symbols[*function]),
            Op::Pause => "W",
            Op::Receive(_) => "V",
            Op::Resume { sends } => {
                if *sends {
                    "R1"
                } else {
                    "R"
                }
            }
            Op::Kill => "Q",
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
            Op::Nothing => "",
            Op::Load => "l",
            Op::Duplicate => "d",
            Op::Store => "s",
            Op::Drop => ",",
            Op::Negate => "n",
            Op::Not => "!",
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

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(relation, digits) => write!(f, "{}[{digits}]", sign(*relation)),
            Self::Galois(digits) => write!(f, "${digits}$"),
            Self::String(text) => write!(f, "\"{}\"", String::from_utf8_lossy(text)),
            Self::Member(place) => write!(f, ".{place}"),
        }
    }
}

fn sign(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::LessOrEqual => "{",
        Relation::Greater => ">",
        Relation::GreaterOrEqual => "}",
        Relation::Equal => "=",
        Relation::NotEqual => "#",
    }
}

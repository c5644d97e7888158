//! The values of constant expressions: initial values, lengths and cases.

use super::Checker;
use super::scope::Meaning;
use crate::operation::{BitsPrimitive, Flags, FloatPrimitive, Operator, Rounding};
use crate::program::{Address, Expression, Form, Symbol};
use crate::syntax::tree;
use crate::types::{Kind, Type};

#[derive(Clone, Copy)]
pub enum Constant {
    /// As a signed number of its type's width.
    Bits(i128),
    Float(f64),
    Address(Address),
}

/// Why an expression has no value yet.
type Obstacle = &'static str;

const VARIES: Obstacle = "this is not a constant: it depends on a register, memory or the stack";
const UNLINKED: Obstacle = "this is not a constant: it depends on an address that is not known yet";
const AT_RUN_TIME: Obstacle = "this float operation is only done at run time";

impl Checker<'_, '_> {
    pub fn constant(&mut self, expression: &tree::Expression<'_>, ty: Type) -> Option<Constant> {
        // The usual advice, to cast, would not help: no linker narrows an address.
        if ty != Type::ADDRESS && self.is_address(expression) {
            let message = format!("an address is `{}`, not `{ty}`", Type::ADDRESS);
            self.diagnostics.error(expression.span, message);
            return None;
        }
        let checked = self.expect(expression, ty)?;
        self.evaluate(&checked)
            .map_err(|obstacle| self.diagnostics.error(expression.span, obstacle))
            .ok()
    }

    fn is_address(&self, expression: &tree::Expression<'_>) -> bool {
        match expression.form {
            tree::Form::Name(name) => matches!(self.meaning(name), Some(Meaning::Symbol(_))),
            tree::Form::String(_) => true,
            _ => false,
        }
    }

    pub fn integer(&mut self, expression: &tree::Expression<'_>, ty: Type) -> Option<i128> {
        if let Constant::Bits(value) = self.constant(expression, ty)? {
            return Some(value);
        }
        self.diagnostics.error(expression.span, UNLINKED);
        None
    }

    fn evaluate(&self, expression: &Expression) -> Result<Constant, Obstacle> {
        use Constant::{Bits, Float};
        let ty = expression.ty;
        let value = match &expression.form {
            Form::Bits(value) => Bits((*value).into()),
            Form::Float(value) => Float(*value),
            Form::Symbol(symbol) => Constant::Address(Address { symbol: *symbol, offset: 0 }),
            Form::Register(_) | Form::Frame(_) | Form::Load(_) => return Err(VARIES),
            Form::Cast(flags, operand) => cast(self.evaluate(operand)?, operand.ty, ty, *flags)?,
            Form::Binary(operator, flags, operands) => {
                match (self.evaluate(&operands[0])?, self.evaluate(&operands[1])?) {
                    (Bits(left), Bits(right)) => Bits(on_bits(*operator, *flags, ty, left, right)?),
                    (Float(left), Float(right)) => {
                        Float(on_floats(*operator, *flags, left, right)?)
                    }
                    (left, right) => self.on_addresses(*operator, left, right).ok_or(UNLINKED)?,
                }
            }
            Form::BitsPrimitive(primitive, _, operand) => {
                let Bits(value) = self.evaluate(operand)? else { return Err(UNLINKED) };
                Bits(match primitive {
                    BitsPrimitive::Abs => value.abs(),
                    BitsPrimitive::Neg => -value,
                    BitsPrimitive::Sign => value.signum(),
                    BitsPrimitive::Complement => !value,
                })
            }
            Form::FloatPrimitive(primitive, _, operands) => {
                match (primitive, self.evaluate(&operands[0])?) {
                    (FloatPrimitive::Abs, Float(value)) => Float(value.abs()),
                    (FloatPrimitive::Neg, Float(value)) => Float(-value),
                    _ => return Err(AT_RUN_TIME),
                }
            }
        };
        Ok(match value {
            Bits(value) => Bits(ty.signed(value)),
            // A `float64` has over twice the digits, so for `+ - * /` rounding twice is harmless.
            Float(value) if ty == Type::Float32 => Float((value as f32).into()),
            other => other,
        })
    }

    /// An address plus or minus a number, or the distance between two labels of one directive.
    fn on_addresses(
        &self,
        operator: Operator,
        left: Constant,
        right: Constant,
    ) -> Option<Constant> {
        use Constant::Bits;
        // A linker adds no more than 32 bits' worth to a symbol.
        let moved = |address: Address, by: i128| {
            let offset = i32::try_from(i128::from(address.offset) + by).ok()?;
            Some(Constant::Address(Address { offset: offset.into(), ..address }))
        };
        let place = |address: Address| match address.symbol {
            Symbol::Label(id) if self.is_placed[id] => {
                let label = &self.program.labels[id];
                Some((label.block, label.offset as i128 + i128::from(address.offset)))
            }
            _ => None,
        };
        match (left, operator, right) {
            (Constant::Address(address), Operator::Add, Bits(by))
            | (Bits(by), Operator::Add, Constant::Address(address)) => moved(address, by),
            (Constant::Address(address), Operator::Subtract, Bits(by)) => moved(address, -by),
            (Constant::Address(end), Operator::Subtract, Constant::Address(start)) => {
                let (end, start) = (place(end)?, place(start)?);
                (end.0 == start.0).then_some(Bits(end.1 - start.1))
            }
            _ => None,
        }
    }
}

fn cast(value: Constant, from: Type, to: Type, flags: Flags) -> Result<Constant, Obstacle> {
    use Constant::{Bits, Float};
    Ok(match (value, to.kind()) {
        (Bits(value), Kind::Bits) if flags.unsigned => Bits(from.unsigned(value)),
        (Bits(value), Kind::Float) if to == Type::Float32 => Float((value as f32).into()),
        (Bits(value), Kind::Float) => Float(value as f64),
        (Float(value), Kind::Bits) if flags.unsigned => Bits((value as u64).into()),
        (Float(value), Kind::Bits) => Bits((value as i64).into()),
        (Constant::Address(_), _) if to != Type::ADDRESS => return Err(UNLINKED),
        _ => value,
    })
}

fn on_bits(
    operator: Operator,
    flags: Flags,
    ty: Type,
    left: i128,
    right: i128,
) -> Result<i128, Obstacle> {
    let (left, right) =
        if flags.unsigned { (ty.unsigned(left), ty.unsigned(right)) } else { (left, right) };
    let floor = || match right {
        0 => Err("this constant divides by zero"),
        1.. => Ok(left.div_euclid(right)),
        _ => Ok((-left).div_euclid(-right)),
    };
    let places = right.rem_euclid(ty.width().into());
    Ok(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply if flags.high => left.wrapping_mul(right) >> ty.width(),
        Operator::Multiply => left.wrapping_mul(right),
        Operator::Divide => floor()?,
        Operator::Modulo => left - floor()? * right,
        Operator::ShiftLeft => left << places,
        Operator::ShiftRight => left >> places,
        Operator::And => left & right,
        Operator::Or => left | right,
        Operator::Xor => left ^ right,
    })
}

fn on_floats(operator: Operator, flags: Flags, left: f64, right: f64) -> Result<f64, Obstacle> {
    match (operator, flags.rounding) {
        (Operator::Add, Rounding::Nearest) => Ok(left + right),
        (Operator::Subtract, Rounding::Nearest) => Ok(left - right),
        (Operator::Multiply, Rounding::Nearest) => Ok(left * right),
        (Operator::Divide, Rounding::Nearest) => Ok(left / right),
        _ => Err(AT_RUN_TIME),
    }
}

//! Operators and primitives on floats.
//!
//! Cranelift only rounds to nearest, and cannot read the processor's exceptions. Whatever needs
//! more is a call to `runtime.cmm`.

use anyhow::Result;
use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{self, InstBuilder, Value, types};

use super::convention::Callee;
use super::{Lowering, machine_type};
use crate::operation::{Flags, FloatPrimitive, Operator};
use crate::types::Type;

impl Lowering<'_> {
    pub fn float_operator(
        &mut self,
        operator: Operator,
        flags: Flags,
        ty: Type,
        left: Value,
        right: Value,
    ) -> Result<Value> {
        let is_plain = flags == Flags::default();
        let routine = match operator {
            Operator::Add if is_plain => return Ok(self.builder.ins().fadd(left, right)),
            Operator::Subtract if is_plain => return Ok(self.builder.ins().fsub(left, right)),
            Operator::Multiply if is_plain => return Ok(self.builder.ins().fmul(left, right)),
            Operator::Divide if is_plain => return Ok(self.builder.ins().fdiv(left, right)),
            Operator::Add => "add",
            Operator::Subtract => "subtract",
            Operator::Multiply => "multiply",
            Operator::Divide => "divide",
            _ => unreachable!("the checker allows `f` on no other operator"),
        };
        self.run(routine, flags, ty, &[left, right], machine_type(ty))
    }

    /// `ty` is that of the first operand.
    pub fn float_primitive(
        &mut self,
        primitive: FloatPrimitive,
        flags: Flags,
        ty: Type,
        operands: &[Value],
    ) -> Result<Value> {
        let routine = match primitive {
            FloatPrimitive::Abs => return Ok(self.builder.ins().fabs(operands[0])),
            FloatPrimitive::Neg => return Ok(self.builder.ins().fneg(operands[0])),
            FloatPrimitive::Sign => {
                let (value, zero) = (self.widen(operands[0]), self.zero(types::F64));
                let above = self.builder.ins().fcmp(FloatCC::GreaterThan, value, zero);
                let below = self.builder.ins().fcmp(FloatCC::LessThan, value, zero);
                return Ok(self.builder.ins().isub(above, below));
            }
            FloatPrimitive::Exponent => {
                return self.run("exponent", flags, ty, operands, types::I64);
            }
            FloatPrimitive::Fraction => "fraction",
            FloatPrimitive::FractPart => "fractpart",
            FloatPrimitive::IntPart => "intpart",
            FloatPrimitive::Pred => "pred",
            FloatPrimitive::Round => "round",
            FloatPrimitive::Scale => "scale",
            FloatPrimitive::Succ => "succ",
            FloatPrimitive::Trunc => "trunc",
            FloatPrimitive::Ulp => "ulp",
        };
        self.run(routine, flags, ty, operands, machine_type(ty))
    }

    pub fn float_cast(&mut self, value: Value, to: Type, flags: Flags) -> Result<Value> {
        if flags.trap {
            return self.run("convert", flags, to, &[value], machine_type(to));
        }
        Ok(self.resize(value, machine_type(to)))
    }

    /// Calls a routine in the way that the head of `runtime.cmm` describes.
    fn run(
        &mut self,
        routine: &str,
        flags: Flags,
        format: Type,
        operands: &[Value],
        result: ir::Type,
    ) -> Result<Value> {
        let (precision, max_exponent) = format.precision_and_max_exponent();
        let settings = [precision.into(), max_exponent.into(), flags.rounding as i64];
        let arguments = [operands, &settings.map(|it| self.integer(types::I64, it))].concat();
        let callee = Callee::Direct(self.support.routine(self.module, routine)?);
        let carrier = if result.is_float() { types::F64 } else { types::I64 };
        let results = self.call_native(callee, &arguments, &[carrier, types::I64])?;
        if flags.trap {
            self.record(results[1])?;
        }
        Ok(self.resize(results[0], result))
    }
}

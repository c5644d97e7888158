//! Operators and primitives on bits. None of them traps in the processor.

use anyhow::Result;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowering;
use crate::operation::{BitsPrimitive, Exception, Flags, Operator};

struct Division {
    quotient: Value,
    remainder: Value,
}

impl Lowering<'_> {
    /// `known` is the value of `right`, if that is a constant.
    pub fn integer_operator(
        &mut self,
        operator: Operator,
        flags: Flags,
        left: Value,
        right: Value,
        known: Option<i64>,
    ) -> Result<Value> {
        use Operator::*;
        let ins = self.builder.ins();
        let (value, overflowed) = match (operator, flags.unsigned) {
            (Divide | Modulo, _) => return self.divide(operator, flags, left, right, known),
            (Multiply, false) if flags.high => return Ok(ins.smulhi(left, right)),
            (Multiply, true) if flags.high => return Ok(ins.umulhi(left, right)),

            (Add, false) if flags.trap => ins.sadd_overflow(left, right),
            (Add, true) if flags.trap => ins.uadd_overflow(left, right),
            (Subtract, false) if flags.trap => ins.ssub_overflow(left, right),
            (Subtract, true) if flags.trap => ins.usub_overflow(left, right),
            (Multiply, false) if flags.trap => ins.smul_overflow(left, right),
            (Multiply, true) if flags.trap => ins.umul_overflow(left, right),

            (Add, _) => return Ok(ins.iadd(left, right)),
            (Subtract, _) => return Ok(ins.isub(left, right)),
            (Multiply, _) => return Ok(ins.imul(left, right)),
            (ShiftLeft, _) => return Ok(ins.ishl(left, right)),
            (ShiftRight, false) => return Ok(ins.sshr(left, right)),
            (ShiftRight, true) => return Ok(ins.ushr(left, right)),
            (And, _) => return Ok(ins.band(left, right)),
            (Or, _) => return Ok(ins.bor(left, right)),
            (Xor, _) => return Ok(ins.bxor(left, right)),
        };
        self.record_if(overflowed, Exception::IntegerOverflow)?;
        Ok(value)
    }

    pub fn integer_primitive(
        &mut self,
        primitive: BitsPrimitive,
        flags: Flags,
        value: Value,
    ) -> Result<Value> {
        if flags.trap {
            let is_least = self.is_least(value);
            self.record_if(is_least, Exception::IntegerOverflow)?;
        }
        Ok(match primitive {
            BitsPrimitive::Abs => self.builder.ins().iabs(value),
            BitsPrimitive::Neg => self.builder.ins().ineg(value),
            BitsPrimitive::Complement => self.builder.ins().bnot(value),
            BitsPrimitive::Sign => {
                let above = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, value, 0);
                let below = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, value, 0);
                let sign = self.builder.ins().isub(above, below);
                self.resize(sign, self.type_of(value))
            }
        })
    }

    fn equals(&mut self, value: Value, constant: i64) -> Value {
        let constant = self.integer(self.type_of(value), constant);
        self.builder.ins().icmp(IntCC::Equal, value, constant)
    }

    /// Whether `value` is the one number that has no negative.
    fn is_least(&mut self, value: Value) -> Value {
        self.equals(value, -1 << (self.type_of(value).bits() - 1))
    }

    /// All ones if `value` is negative, else zero.
    fn sign_mask(&mut self, value: Value) -> Value {
        let top = self.type_of(value).bits() - 1;
        self.builder.ins().sshr_imm_u(value, i64::from(top))
    }

    fn divide(
        &mut self,
        operator: Operator,
        flags: Flags,
        left: Value,
        right: Value,
        known: Option<i64>,
    ) -> Result<Value> {
        if flags.trap {
            let by_zero = self.equals(right, 0);
            self.record_if(by_zero, Exception::Undefined)?;
            if operator == Operator::Divide && !flags.unsigned {
                let (is_least, by_minus_one) = (self.is_least(left), self.equals(right, -1));
                let overflows = self.builder.ins().band(is_least, by_minus_one);
                self.record_if(overflows, Exception::IntegerOverflow)?;
            }
        }
        // Cranelift drops the half that is not asked for.
        let division = match known {
            _ if flags.unsigned => self.divide_unsigned(left, right),
            Some(divisor @ 1..) => self.divide_by_positive(left, right, divisor),
            _ => self.divide_signed(left, right),
        };
        Ok(if operator == Operator::Divide { division.quotient } else { division.remainder })
    }

    fn with_remainder(&mut self, left: Value, right: Value, quotient: Value) -> Division {
        let product = self.builder.ins().imul(quotient, right);
        Division { quotient, remainder: self.builder.ins().isub(left, product) }
    }

    /// A divisor of 0 counts as 1.
    fn divide_unsigned(&mut self, left: Value, right: Value) -> Division {
        let by_zero = self.equals(right, 0);
        let one = self.integer(self.type_of(right), 1);
        let divisor = self.builder.ins().select(by_zero, one, right);
        let quotient = self.builder.ins().udiv(left, divisor);
        self.with_remainder(left, divisor, quotient)
    }

    /// The floor of a negative `x` over `d` is `~(~x / d)`, which needs no signed division.
    fn divide_by_positive(&mut self, left: Value, right: Value, divisor: i64) -> Division {
        if divisor.count_ones() == 1 {
            let quotient = self.builder.ins().sshr_imm_u(left, i64::from(divisor.ilog2()));
            return Division {
                quotient,
                remainder: self.builder.ins().band_imm_u(left, divisor - 1),
            };
        }
        let mask = self.sign_mask(left);
        let magnitude = self.builder.ins().bxor(left, mask);
        let quotient = self.builder.ins().udiv(magnitude, right);
        let quotient = self.builder.ins().bxor(quotient, mask);
        self.with_remainder(left, right, quotient)
    }

    /// The processor traps on a divisor of 0, and may on -1, so it is given 1 for both.
    fn divide_signed(&mut self, left: Value, right: Value) -> Division {
        let ty = self.type_of(left);
        let (zero, one) = (self.integer(ty, 0), self.integer(ty, 1));
        let next = self.builder.ins().iadd(right, one);
        let is_awkward = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, next, one);
        let divisor = self.builder.ins().select(is_awkward, one, right);
        let truncated = self.builder.ins().sdiv(left, divisor);
        let remainder = self.with_remainder(left, divisor, truncated).remainder;

        // The floor is one less if the remainder's sign is not the divisor's.
        let signs = self.builder.ins().bxor(remainder, divisor);
        let differ = self.sign_mask(signs);
        let step = self.builder.ins().select(remainder, differ, zero);
        let floor = self.builder.ins().iadd(truncated, step);
        let correction = self.builder.ins().band(divisor, step);

        let (by_minus_one, negated) = (self.equals(right, -1), self.builder.ins().ineg(left));
        Division {
            quotient: self.builder.ins().select(by_minus_one, negated, floor),
            remainder: self.builder.ins().iadd(remainder, correction),
        }
    }
}

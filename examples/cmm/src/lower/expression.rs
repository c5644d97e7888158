//! Expressions, and the registers that they read.

use anyhow::Result;
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, Value, types};
use cranelift_module::DataId;

use super::symbols::Location;
use super::{Lowering, machine_type};
use crate::operation::{Exception, Flags};
use crate::program::{Expression, Form, Register};
use crate::types::{Kind, Type};

const INDICATORS: &str = "Sys.Indicators";

impl Lowering<'_> {
    pub fn expressions(&mut self, expressions: &[Expression]) -> Result<Vec<Value>> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    pub fn expression(&mut self, expression: &Expression) -> Result<Value> {
        let ty = expression.ty;
        Ok(match &expression.form {
            Form::Bits(value) => self.integer(machine_type(ty), *value),
            Form::Float(value) if ty == Type::Float32 => self.builder.ins().f32const(*value as f32),
            Form::Float(value) => self.builder.ins().f64const(*value),
            Form::Register(register) => self.read(*register, machine_type(ty))?,
            Form::Symbol(symbol) => match self.symbols.locate(self.program, *symbol) {
                Location::Code(function) => {
                    let reference = self.module.declare_func_in_func(function, self.builder.func);
                    self.builder.ins().func_addr(types::I64, reference)
                }
                Location::Data(data, offset) => {
                    let start = self.data_address(data);
                    self.builder.ins().iadd_imm_s(start, offset as i64)
                }
            },
            Form::Frame(offset) => self.frame_address(*offset),
            Form::Load(address) => {
                let address = self.expression(address)?;
                self.builder.ins().load(machine_type(ty), MemFlagsData::new(), address, 0)
            }
            Form::Cast(flags, operand) => {
                let value = self.expression(operand)?;
                self.cast(value, operand.ty, ty, *flags)?
            }
            Form::Binary(operator, flags, operands) => {
                let (left, right) =
                    (self.expression(&operands[0])?, self.expression(&operands[1])?);
                let known =
                    if let Form::Bits(value) = operands[1].form { Some(value) } else { None };
                match ty.kind() {
                    Kind::Float => self.float_operator(*operator, *flags, ty, left, right)?,
                    Kind::Bits => self.integer_operator(*operator, *flags, left, right, known)?,
                }
            }
            Form::BitsPrimitive(primitive, flags, operand) => {
                let value = self.expression(operand)?;
                self.integer_primitive(*primitive, *flags, value)?
            }
            Form::FloatPrimitive(primitive, flags, operands) => {
                let values = self.expressions(operands)?;
                let result = self.float_primitive(*primitive, *flags, operands[0].ty, &values)?;
                self.resize(result, machine_type(ty))
            }
        })
    }

    pub fn integer(&mut self, ty: ir::Type, value: i64) -> Value {
        // Cranelift wants the bits above the type's width clear.
        let bits = value as u64 & (u64::MAX >> (u64::BITS - ty.bits()));
        self.builder.ins().iconst(ty, bits as i64)
    }

    pub fn zero(&mut self, carrier: ir::Type) -> Value {
        if carrier.is_float() { self.builder.ins().f64const(0.0) } else { self.integer(carrier, 0) }
    }

    fn cast(&mut self, value: Value, from: Type, to: Type, flags: Flags) -> Result<Value> {
        let target = machine_type(to);
        Ok(match (from.kind(), to.kind()) {
            (Kind::Bits, Kind::Bits) if flags.unsigned && from.width() < to.width() => {
                self.builder.ins().uextend(target, value)
            }
            (Kind::Bits, Kind::Bits) => self.resize(value, target),
            // No integer is too large for a float, so `t` has nothing to record.
            (Kind::Bits, Kind::Float) => {
                let wide = self.widen(value);
                self.builder.ins().fcvt_from_sint(target, wide)
            }
            (Kind::Float, Kind::Bits) => {
                let wide = match flags.unsigned {
                    true => self.builder.ins().fcvt_to_uint_sat(types::I64, value),
                    false => self.builder.ins().fcvt_to_sint_sat(types::I64, value),
                };
                self.resize(wide, target)
            }
            (Kind::Float, Kind::Float) => self.float_cast(value, to, flags)?,
        })
    }

    fn data_address(&mut self, data: DataId) -> Value {
        let symbol = self.module.declare_data_in_func(data, self.builder.func);
        self.builder.ins().symbol_value(types::I64, symbol)
    }

    pub fn cell_address(&mut self, name: &str, size: usize) -> Result<Value> {
        let cell = self.support.cell(self.module, name, size)?;
        Ok(self.data_address(cell))
    }

    fn global_address(&mut self, name: &str) -> Result<Value> {
        self.cell_address(&format!("global${name}"), size_of::<u64>())
    }

    fn read(&mut self, register: Register, ty: ir::Type) -> Result<Value> {
        let address = match register {
            Register::Local(local) => return Ok(self.builder.use_var(self.body.locals[local])),
            Register::Global(global) => self.global_address(self.program.globals[global].name)?,
            // Its low bytes come first, so a narrow read finds the exceptions.
            Register::Indicators => self.global_address(INDICATORS)?,
        };
        Ok(self.builder.ins().load(ty, MemFlagsData::trusted(), address, 0))
    }

    pub fn assign(&mut self, register: Register, value: Value) -> Result<()> {
        let (name, value) = match register {
            Register::Local(local) => {
                self.builder.def_var(self.body.locals[local], value);
                return Ok(());
            }
            Register::Global(global) => (self.program.globals[global].name, value),
            Register::Indicators => (INDICATORS, self.widen(value)),
        };
        let address = self.global_address(name)?;
        self.builder.ins().store(MemFlagsData::trusted(), value, address, 0);
        Ok(())
    }

    /// Adds the bits of `raised` to `Sys.Indicators`.
    pub fn record(&mut self, raised: Value) -> Result<()> {
        let before = self.read(Register::Indicators, types::I64)?;
        let after = self.builder.ins().bor(before, raised);
        self.assign(Register::Indicators, after)
    }

    pub fn record_if(&mut self, condition: Value, exception: Exception) -> Result<()> {
        let one_or_zero = self.builder.ins().uextend(types::I64, condition);
        let raised = self.builder.ins().imul_imm_s(one_or_zero, exception as i64);
        self.record(raised)
    }
}

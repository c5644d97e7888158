//! How values cross a call.
//!
//! A call through an address cannot know its callee's types, and `return (1);` does not know its
//! caller's. So between procedures every integer travels as 64 bits and every float as a `float64`,
//! in Cranelift's `tail` convention, and each end converts to the width that it wants.
//!
//! Results never pass through the caller's frame: the first [`RESULT_REGISTERS`] are in registers,
//! and the others in one static buffer. So a procedure can `jump` without knowing what its target
//! returns, and a call can ignore results.

use std::cmp::Ordering;

use anyhow::Result;
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature, Value, types};
use cranelift_codegen::isa::CallConv;
use cranelift_module::FuncId;

use super::{Lowering, machine_type};
use crate::limits;
use crate::program::Procedure;
use crate::types::Type;

const RESULT_REGISTERS: usize = 8;

/// How many integer and float arguments System V passes in registers on x86-64.
const C_ARGUMENT_REGISTERS: (usize, usize) = (6, 8);

/// The type in which a value of `ty` travels.
pub fn carrier(ty: Type) -> ir::Type {
    machine_type(ty.kind().widest())
}

pub fn signature(convention: CallConv, parameters: &[ir::Type], results: &[ir::Type]) -> Signature {
    let list = |types: &[ir::Type]| types.iter().copied().map(AbiParam::new).collect();
    Signature { params: list(parameters), returns: list(results), call_conv: convention }
}

/// A procedure with no results returns a zero, in case it ends up answering for `main`.
pub fn result_carriers(procedure: &Procedure<'_>) -> Vec<ir::Type> {
    match procedure.results.as_deref() {
        None | Some([]) => vec![types::I64],
        Some(results) => results.iter().copied().map(carrier).collect(),
    }
}

pub fn in_registers<T>(results: &[T]) -> &[T] {
    &results[..results.len().min(RESULT_REGISTERS)]
}

#[derive(Clone, Copy)]
pub enum Callee {
    Direct(FuncId),
    Indirect(Value),
}

impl Lowering<'_> {
    pub fn type_of(&self, value: Value) -> ir::Type {
        self.builder.func.dfg.value_type(value)
    }

    fn types_of(&self, values: &[Value]) -> Vec<ir::Type> {
        values.iter().map(|value| self.type_of(*value)).collect()
    }

    /// The same number at another width. Integers are taken as signed.
    pub fn resize(&mut self, value: Value, to: ir::Type) -> Value {
        let from = self.type_of(value);
        match (from.is_float(), from.bits().cmp(&to.bits())) {
            (_, Ordering::Equal) => value,
            (false, Ordering::Less) => self.builder.ins().sextend(to, value),
            (false, Ordering::Greater) => self.builder.ins().ireduce(to, value),
            (true, Ordering::Less) => self.builder.ins().fpromote(to, value),
            (true, Ordering::Greater) => self.builder.ins().fdemote(to, value),
        }
    }

    /// In the form in which it travels.
    pub fn widen(&mut self, value: Value) -> Value {
        self.resize(value, if self.type_of(value).is_float() { types::F64 } else { types::I64 })
    }

    /// Gives the function its signature and first block, and returns its parameters.
    pub fn enter(&mut self, signature: Signature) -> Vec<Value> {
        self.builder.func.signature = signature;
        let entry = self.builder.create_block();
        self.builder.append_block_params_for_function_params(entry);
        self.builder.switch_to_block(entry);
        self.builder.block_params(entry).to_vec()
    }

    fn reference(&mut self, function: FuncId, signature: Signature) -> ir::FuncRef {
        let reference = self.module.declare_func_in_func(function, self.builder.func);
        let dfg = &mut self.builder.func.dfg;
        dfg.signatures[dfg.ext_funcs[reference].signature] = signature;
        reference
    }

    fn emit_call(
        &mut self,
        convention: CallConv,
        callee: Callee,
        arguments: &[Value],
        results: &[ir::Type],
    ) -> Vec<Value> {
        let signature = signature(convention, &self.types_of(arguments), results);
        let call = match callee {
            Callee::Direct(function) => {
                let function = self.reference(function, signature);
                self.builder.ins().call(function, arguments)
            }
            Callee::Indirect(address) => {
                let signature = self.builder.import_signature(signature);
                self.builder.ins().call_indirect(signature, address, arguments)
            }
        };
        self.builder.inst_results(call).to_vec()
    }

    pub fn call_native(
        &mut self,
        callee: Callee,
        arguments: &[Value],
        results: &[ir::Type],
    ) -> Result<Vec<Value>> {
        let arguments: Vec<_> = arguments.iter().map(|it| self.widen(*it)).collect();
        let mut values = self.emit_call(CallConv::Tail, callee, &arguments, in_registers(results));
        for (index, ty) in results.iter().enumerate().skip(RESULT_REGISTERS) {
            let buffer = self.result_buffer()?;
            values.push(self.builder.ins().load(
                *ty,
                MemFlagsData::trusted(),
                buffer,
                8 * index as i32,
            ));
        }
        Ok(values)
    }

    pub fn jump_native(&mut self, callee: Callee, arguments: &[Value]) {
        let arguments: Vec<_> = arguments.iter().map(|it| self.widen(*it)).collect();
        let mut signature = signature(CallConv::Tail, &self.types_of(&arguments), &[]);
        signature.returns.clone_from(&self.builder.func.signature.returns);
        match callee {
            Callee::Direct(function) => {
                let function = self.reference(function, signature);
                self.builder.ins().return_call(function, &arguments)
            }
            Callee::Indirect(address) => {
                let signature = self.builder.import_signature(signature);
                self.builder.ins().return_call_indirect(signature, address, &arguments)
            }
        };
    }

    /// Returns `results`, or zeros if there are none.
    pub fn return_native(&mut self, results: &[Value]) -> Result<()> {
        let results: Vec<_> = if results.is_empty() {
            let carriers = result_carriers(&self.program.procedures[self.procedure]);
            carriers.into_iter().map(|ty| self.zero(ty)).collect()
        } else {
            results.iter().map(|it| self.widen(*it)).collect()
        };
        for (index, value) in results.iter().enumerate().skip(RESULT_REGISTERS) {
            let buffer = self.result_buffer()?;
            self.builder.ins().store(MemFlagsData::trusted(), *value, buffer, 8 * index as i32);
        }
        self.builder.ins().return_(in_registers(&results));
        Ok(())
    }

    fn result_buffer(&mut self) -> Result<Value> {
        self.cell_address("results", 8 * limits::VALUES)
    }

    /// Any foreign function may be variadic, so on x86-64 each is reached through a trampoline.
    pub fn call_foreign(
        &mut self,
        address: Value,
        mut arguments: Vec<Value>,
        results: &[ir::Type],
    ) -> Result<Vec<Value>> {
        let convention = self.module.isa().default_call_conv();
        if !cfg!(target_arch = "x86_64") {
            return Ok(self.emit_call(convention, Callee::Indirect(address), &arguments, results));
        }
        let (integer_registers, float_registers) = C_ARGUMENT_REGISTERS;
        let floats = arguments.iter().filter(|it| self.type_of(**it).is_float()).count();
        let integers = arguments.len() - floats;
        let stacked =
            integers.saturating_sub(integer_registers) + floats.saturating_sub(float_registers);
        // Copies of the address fill the spare registers, so that the last one is on the stack.
        arguments
            .extend(std::iter::repeat_n(address, integer_registers.saturating_sub(integers) + 1));
        let trampoline = self.support.trampoline(self.module, stacked)?;
        Ok(self.emit_call(convention, Callee::Direct(trampoline), &arguments, results))
    }

    /// The function that C calls. It stays on the stack while the procedure jumps where it likes.
    pub fn foreign_entry(&mut self) -> Result<()> {
        let procedure = &self.program.procedures[self.procedure];
        let parameters: Vec<_> = procedure.parameters.iter().copied().map(machine_type).collect();
        let (carriers, results) = match procedure.results.as_deref() {
            Some([Type::Float32]) => (vec![types::F64], vec![types::F32]),
            Some(_) => (result_carriers(procedure), result_carriers(procedure)),
            // Whichever of the two registers holds the result, C finds it there.
            None => (vec![types::I64, types::F64], vec![types::I64, types::F64]),
        };
        let arguments =
            self.enter(signature(self.module.isa().default_call_conv(), &parameters, &results));
        let native = Callee::Direct(self.symbols.procedures[self.procedure].native);
        let values = self.call_native(native, &arguments, &carriers)?;
        let values: Vec<_> =
            values.into_iter().zip(results).map(|(it, ty)| self.resize(it, ty)).collect();
        self.builder.ins().return_(&values);
        Ok(())
    }
}

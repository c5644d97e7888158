//! Call and `jump` statements.

use anyhow::Result;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::convention::{Callee, carrier};
use super::{Lowering, machine_type};
use crate::operation::Convention;
use crate::program::{Call, Expression, Form, ProcedureId, Register, Symbol};
use crate::types::Type;

/// C passes a `float` to these as a `double`. To any other import, a `float32` is a `float`.
const PRINTF_FAMILY: [&str; 10] = [
    "printf", "fprintf", "sprintf", "snprintf", "dprintf", "asprintf", "wprintf", "fwprintf",
    "swprintf", "syslog",
];

impl Lowering<'_> {
    pub fn call(
        &mut self,
        convention: Convention,
        call: &Call,
        targets: &[(Register, Type)],
    ) -> Result<()> {
        let arguments = self.expressions(&call.arguments)?;
        let is_own = matches!(call.callee.form, Form::Symbol(Symbol::Procedure(_)));
        let results = if convention == Convention::Native || is_own {
            let callee = self.native_callee(&call.callee)?;
            let carriers: Vec<_> = targets.iter().map(|(_, ty)| carrier(*ty)).collect();
            self.call_native(callee, &arguments, &carriers)?
        } else {
            let address = self.expression(&call.callee)?;
            let promotes = matches!(call.callee.form, Form::Symbol(Symbol::Import(id))
                if PRINTF_FAMILY.contains(&self.program.imports[id].name));
            let passed =
                |it| if self.type_of(it).is_float() && !promotes { it } else { self.widen(it) };
            let arguments = arguments.into_iter().map(passed).collect();
            let types: Vec<_> = targets.iter().map(|(_, ty)| machine_type(*ty)).collect();
            self.call_foreign(address, arguments, &types)?
        };
        for ((register, ty), value) in targets.iter().zip(results) {
            let value = self.resize(value, machine_type(*ty));
            self.assign(*register, value)?;
        }
        Ok(())
    }

    pub fn jump(&mut self, call: &Call) -> Result<()> {
        let arguments = self.expressions(&call.arguments)?;
        if let Form::Symbol(Symbol::Procedure(target)) = call.callee.form {
            self.jump_to(target, &arguments);
        } else {
            let address = self.expression(&call.callee)?;
            self.jump_native(Callee::Indirect(address), &arguments);
        }
        Ok(())
    }

    /// A branch if `target` is in this function, and otherwise a tail call.
    pub fn jump_to(&mut self, target: ProcedureId, arguments: &[Value]) {
        let Some(&(_, start)) = self.starts.iter().find(|(id, _)| *id == target) else {
            let callee = Callee::Direct(self.symbols.procedures[target].native);
            return self.jump_native(callee, arguments);
        };
        let typed = arguments.iter().zip(&self.program.procedures[target].parameters);
        let arguments: Vec<_> =
            typed.map(|(it, ty)| self.resize(*it, machine_type(*ty)).into()).collect();
        self.builder.ins().jump(start, &arguments);
    }

    /// A procedure of this file is entered natively even if it is foreign.
    fn native_callee(&mut self, callee: &Expression) -> Result<Callee> {
        Ok(match callee.form {
            Form::Symbol(Symbol::Procedure(id)) => {
                Callee::Direct(self.symbols.procedures[id].native)
            }
            _ => Callee::Indirect(self.expression(callee)?),
        })
    }
}

//! Calls and returns. In the byte code a function binds its own parameters. Where the function is
//! known, that part of it is lowered into the call, which saves moving each argument twice.

use c_bc_bytecode::{Definition, FunctionId, Local, Signature, Type};

use super::Lowerer;
use super::stack::{Hold, Operand, slot_for};
use crate::builtins::Action;
use crate::general::General;
use crate::instruction::{Access, Binary, Declaration, Holdings, Instruction, Move, Primitive};
use crate::linker::Implementation;
use crate::slot::{Home, NumberSlot, Slot};

/// What a return from the function being lowered takes off the dump.
#[derive(Clone, Copy, Default)]
pub(super) struct Epilogue {
    numbers: u32,
    values: u32,
    holdings: Holdings,
}

impl Lowerer<'_> {
    pub(super) fn prologue(&mut self, definition: &Definition) {
        for local in &definition.body.locals {
            let slot = slot_for(local.ty, self.mention(local.variable));
            let Epilogue { numbers, values, holdings } = &mut self.epilogue;
            holdings.arrays += u32::from(local.copied);
            match slot {
                _ if self.linker.is_watched(local.variable) => holdings.watched += 1,
                Slot::Number(_) => *numbers += 1,
                Slot::Value(_) => *values += 1,
            }
        }
        for auto in definition.autos() {
            self.span = auto.span;
            let mut from = slot_for(auto.ty, Home::ZERO);
            if self.symbols.types.element(auto.ty).is_some() {
                let to = self.banks.temporary(0).value;
                self.emit_general(General::LocalArray { to, original: None });
                self.epilogue.holdings.arrays += 1;
                from = Slot::Value(to);
            }
            self.bind(definition.function, auto, from);
        }
    }

    fn bind(
        &mut self,
        function: FunctionId,
        &Local { variable, ty, span, .. }: &Local,
        from: Slot,
    ) {
        let home = self.mention(variable);
        match from {
            _ if self.linker.is_watched(variable) => {
                let declaration = Declaration { function, span, ty };
                self.emit_general(General::BindWatched { variable, from, declaration });
            }
            Slot::Number(from) => self.emit(Instruction::Bind(Move { to: home.number, from })),
            Slot::Value(from) => self.emit(Instruction::BindValue(Move { to: home.value, from })),
        }
    }

    pub(super) fn give_back(&mut self, returns: Type) {
        let result = self.pop();
        let result = self.convert(result, returns).slot;
        let Epilogue { numbers: bound, values, holdings } = self.epilogue;
        let holds_more = holdings != Holdings::default();
        let from = match result {
            Slot::Number(from) if !holds_more => from,
            _ => {
                self.copy(Home::RESULT, result);
                NumberSlot::RESULT
            }
        };
        if values > 0 {
            self.emit(Instruction::RestoreValues(values));
        }
        if holds_more {
            self.emit_general(General::Leave(holdings));
        }
        self.emit(Instruction::Return { from, bound });
    }

    /// `returns` is the type that the translator took the function to have.
    pub(super) fn call(&mut self, function: FunctionId, count: u32, returns: Type) {
        if let Some(definition) = self.definition {
            self.linker.add_caller(function, definition.function);
        }
        let mut arguments: Vec<_> = (0..count).map(|_| self.pop()).collect();
        arguments.reverse();
        let implementation = self.linker.implementation(function).clone();
        let signature = match &implementation {
            Implementation::Missing => {
                self.emit_general(General::Undefined(self.symbols[function].as_str().into()));
                self.push_result(returns);
                return;
            }
            Implementation::Builtin(builtin) => &builtin.signature,
            Implementation::Defined(definition) => &definition.signature,
        };
        let matched = self.match_up(function, signature, &mut arguments, returns);
        match (matched, implementation) {
            (Ok(()), Implementation::Builtin(builtin)) => match builtin.action {
                Action::Primitive(primitive) => self.primitive(primitive, &arguments, returns),
                Action::Call(callee) => {
                    let arguments = arguments.iter().map(|argument| argument.slot).collect();
                    // It may change the field, and so the constants.
                    self.protect_values();
                    let to = self.push_result(returns);
                    self.emit_general(General::Builtin { callee, arguments, to });
                }
            },
            (Ok(()), Implementation::Defined(definition)) => {
                self.enter(&definition, arguments);
                self.push(returns, slot_for(returns, Home::RESULT), Hold::Own);
            }
            (refusal, _) => {
                self.emit_general(General::Refuse(refusal.err().unwrap_or_default().into()));
                self.push_result(returns);
            }
        }
    }

    fn primitive(&mut self, primitive: Primitive, arguments: &[Operand], returns: Type) {
        let (to, first) = (self.push_result(returns), arguments[0]);
        self.emit(match primitive {
            Primitive::Apply(function) => {
                Instruction::Apply(function, Move { to: to.number, from: first.number() })
            }
            Primitive::Extract(part) => {
                Instruction::Extract(part, Move { to: to.number, from: first.value() })
            }
            Primitive::Compose => {
                let (left, right) = (first.number(), arguments[1].number());
                Instruction::Compose(Binary { to: to.value, left, right })
            }
        });
    }

    /// Converts the arguments to what the function now takes, which the translator may not have known.
    fn match_up(
        &mut self,
        function: FunctionId,
        signature: &Signature,
        arguments: &mut [Operand],
        returns: Type,
    ) -> Result<(), String> {
        let name = self.symbols[function].clone();
        signature.check_count(&name, arguments.len())?;
        // A void function that was not known to be one gives zero.
        if slot_for(returns, Home::RESULT) != slot_for(signature.returns, Home::RESULT) {
            let found = self.symbols.types.describe(signature.returns);
            return Err(format!(
                "`{name}` returns {found}, so it must be declared before this call"
            ));
        }
        for (number, (argument, &wanted)) in
            (1..).zip(arguments.iter_mut().zip(&signature.parameters))
        {
            let types = &self.symbols.types;
            if argument.ty.converts_to(wanted, types) {
                *argument = self.convert(*argument, wanted);
            } else if types.element(argument.ty).is_some_and(|ty| types.target(wanted) == Some(ty))
            {
                let (to, array) = (self.banks.temporary(argument.depth).value, argument.value());
                self.emit(Instruction::Locate(Access { slot: to, array, index: NumberSlot::ZERO }));
                *argument =
                    Operand { ty: wanted, slot: Slot::Value(to), hold: Hold::Own, ..*argument };
            } else {
                let (wanted, found) = (types.describe(wanted), types.describe(argument.ty));
                return Err(format!(
                    "argument {number} of `{name}` must have type {wanted}, not {found}"
                ));
            }
        }
        Ok(())
    }

    fn enter(&mut self, definition: &Definition, mut arguments: Vec<Operand>) {
        /// How many parameters are worth searching, for each argument, to spare a copy.
        const FEW: usize = 16;

        let (function, parameters) = (definition.function, definition.parameters());
        self.save_all();
        // An array that has no name is a row, which the array that it lies in may let go of.
        let mut rows = 0;
        for (argument, parameter) in arguments.iter().zip(parameters) {
            let is_array = self.symbols.types.element(argument.ty).is_some();
            if is_array && argument.hold != Hold::Fixed && !parameter.copied {
                self.emit(Instruction::HoldRow(argument.value()));
                rows += 1;
            }
        }
        for (position, (argument, parameter)) in arguments.iter_mut().zip(parameters).enumerate() {
            let hides = |earlier: &Local| self.banks.home(earlier.variable).holds(argument.slot);
            if parameter.copied {
                let to = self.banks.temporary(argument.depth).value;
                self.emit_general(General::LocalArray { to, original: Some(argument.value()) });
                argument.slot = Slot::Value(to);
            } else if position > FEW || parameters[..position].iter().any(hides) {
                *argument = self.own(*argument);
            }
        }
        for (argument, parameter) in arguments.iter().zip(parameters) {
            self.bind(function, parameter, argument.slot);
        }
        self.emit(Instruction::Call(function));
        if rows > 0 {
            self.emit(Instruction::ReleaseRows(rows));
        }
    }
}

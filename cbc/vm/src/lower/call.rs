//! Calls and returns. In the byte code a function binds its own parameters. Where the function is
//! known, that part of it is lowered into the call, which saves moving each argument twice.

use c_bc_bytecode::{Argument, Definition, FunctionId, Signature, Type, VariableId};

use super::Lowerer;
use super::stack::{Hold, Operand, slot_for};
use crate::builtins::Action;
use crate::general::General;
use crate::instruction::{Access, Binary, Instruction, Item, Move, Primitive, Shape};
use crate::library::{self, Parameter, Passed};
use crate::linker::Implementation;
use crate::routine::Site;
use crate::slot::{Home, NumberSlot, Slot};

impl Lowerer<'_> {
    /// `returns` is the type that the translator took the function to have.
    pub(super) fn call(
        &mut self,
        function: FunctionId,
        count: u32,
        returns: Type,
        in_library: bool,
    ) {
        if let Some(caller) = self.function {
            self.linker.add_caller(function, caller);
        }
        let (mut arguments, name) = (self.pop_several(count), self.symbols[function].clone());
        let implementation = self.linker.implementation(function).clone();
        let signature = match &implementation {
            Implementation::Defined(definition) => &definition.signature,
            _ if in_library => return self.call_library(&name, arguments, returns),
            Implementation::Builtin(builtin) => &builtin.signature,
            Implementation::Missing => {
                return self.refuse(General::Undefined(name.as_str().into()), returns);
            }
        };
        if let Err(why) = self.match_up(&format!("`{name}`"), signature, &mut arguments, returns) {
            return self.refuse(General::Refuse(why.into()), returns);
        }
        match implementation {
            Implementation::Builtin(builtin) => match builtin.action {
                Action::Primitive(primitive) => self.primitive(primitive, &arguments, returns),
                Action::Call(callee) => {
                    let arguments = arguments.iter().map(|argument| argument.slot).collect();
                    // It may change the field, and so the constants.
                    self.protect_values();
                    let to = self.push_result(returns);
                    self.emit_general(General::Builtin { callee, arguments, to });
                }
            },
            Implementation::Defined(definition) => self.enter(&definition, arguments, returns),
            Implementation::Missing => {}
        }
    }

    fn refuse(&mut self, refusal: General, returns: Type) {
        self.emit_general(refusal);
        self.push_result(returns);
    }

    fn call_library(&mut self, name: &str, mut operands: Vec<Operand>, returns: Type) {
        let argument = |lowerer: &Self, &Operand { ty, is_spread, .. }: &Operand| Argument {
            ty: lowerer.symbols.types.element(ty).filter(|_| is_spread).unwrap_or(ty),
            is_spread,
        };
        let arguments = Vec::from_iter(operands.iter().map(|it| argument(self, it)));
        let Some(row) = library::find(self.vocabulary, name, &arguments, &self.symbols.types)
        else {
            return self.refuse(General::Undefined(name.into()), returns);
        };
        for (position, operand) in operands.iter_mut().enumerate().filter(|(_, it)| !it.is_spread) {
            if let Some(Parameter::Of(wanted)) = row.parameter(position) {
                *operand = self.convert(*operand, wanted);
            }
        }
        let arguments = operands
            .iter()
            .map(|it| Passed { slot: it.slot, argument: argument(self, it) })
            .collect();
        // It may write to an array that lies in a record.
        self.protect_values();
        let to = self.push_result(returns);
        self.emit_general(General::Library { row, arguments, to });
    }

    pub(super) fn call_pointer(&mut self, count: u32) {
        let (mut arguments, mut callee) = (self.pop_several(count), self.pop());
        let signature =
            self.symbols.types.signature(callee.ty).expect("only a function is called").clone();
        if let Err(why) =
            self.match_up("this function", &signature, &mut arguments, signature.returns)
        {
            return self.refuse(General::Refuse(why.into()), signature.returns);
        }
        self.save_all();
        let rows = self.hold_rows(&signature, &arguments, |_| true);
        if callee.hold == Hold::Own {
            callee = self.own(Operand { depth: 0, ..callee });
        }
        self.pass_in_temporaries(arguments);
        self.finish_call(Instruction::CallPointer(callee.value()), rows, signature.returns);
    }

    /// Puts the arguments in the temporaries from 1 on. They all move the same way, so there is an
    /// order in which none overwrites another.
    pub(super) fn pass_in_temporaries(&mut self, mut arguments: Vec<Operand>) -> Vec<Operand> {
        let (count, moves_up) =
            (arguments.len(), arguments.first().is_some_and(|it| it.depth == 0));
        for position in (0..count).map(|it| if moves_up { count - 1 - it } else { it }) {
            arguments[position] = self.own(Operand { depth: position + 1, ..arguments[position] });
        }
        arguments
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
        callee: &str,
        signature: &Signature,
        arguments: &mut Vec<Operand>,
        returns: Type,
    ) -> Result<(), String> {
        // A void function that was not known to be one gives zero.
        let is_as_good = matches!(
            (returns, signature.returns),
            (Type::NUMBER, Type::WORD | Type::VOID) | (Type::VOID, Type::NUMBER)
        );
        if returns != signature.returns && !is_as_good {
            let found = self.symbols.types.describe(signature.returns);
            return Err(format!(
                "{callee} returns {found}, so it must be declared before this call"
            ));
        }
        let fixed = signature.fixed().len();
        let mut spread_from = 0;
        match arguments.iter().position(|it| it.is_spread) {
            Some(first)
                if first + 1 == arguments.len()
                    && (first < fixed || first == fixed && !signature.gathers) =>
            {
                spread_from = (fixed - first) as u32;
                self.spread_out(arguments, spread_from, signature.gathers);
            }
            Some(first) if first < fixed || !signature.gathers => {
                return Err(format!("{callee} cannot take a spread array here"));
            }
            _ => signature.check_count(callee, arguments.len())?,
        }
        for (position, argument) in arguments.iter_mut().enumerate() {
            let types = &self.symbols.types;
            let wanted = signature.wanted(position, types).unwrap_or(Type::ERROR);
            let element = types.element(argument.ty);
            let fits = match element.filter(|_| argument.is_spread) {
                Some(element) => {
                    element == wanted || (element, wanted) == (Type::WORD, Type::NUMBER)
                }
                None => {
                    argument.ty.converts_to(wanted, types)
                        || element.is_some() && element == types.target(wanted)
                }
            };
            if !fits {
                let (number, wanted, found) =
                    (position + 1, types.describe(wanted), types.describe(argument.ty));
                return Err(format!(
                    "argument {number} of {callee} must have type {wanted}, not {found}"
                ));
            }
            if !argument.is_spread {
                *argument = self.pass(*argument, wanted);
            }
        }
        if signature.gathers {
            let mut items = Vec::from_iter(arguments.drain(fixed..).map(|it| self.item(it)));
            if let Some(Item { shape: Shape::Spread { from }, .. }) = items.first_mut() {
                *from = spread_from;
            }
            let depth = arguments.last().map_or(self.depth() + 1, |last| last.depth + 1);
            let to = self.banks.temporary(depth).value;
            self.emit_general(General::List { to, items: items.into() });
            let (ty, slot) = (signature.parameters[fixed], Slot::Value(to));
            arguments.push(Operand {
                ty,
                slot,
                hold: Hold::Own,
                depth,
                may_compute: false,
                is_spread: false,
            });
        }
        Ok(())
    }

    /// Replaces the last argument, an array, by its first `count` elements; and if the function
    /// `gathers`, leaves it after them.
    fn spread_out(&mut self, arguments: &mut Vec<Operand>, count: u32, gathers: bool) {
        let Some(spread) = arguments.pop() else { return };
        let moved = self.own(Operand { depth: spread.depth + count as usize, ..spread });
        let (array, ty) =
            (moved.value(), self.symbols.types.element(spread.ty).unwrap_or(Type::ERROR));
        self.emit_general(General::CheckSpread { array, least: count as usize, has_room: gathers });
        for (depth, position) in (spread.depth..).zip(0..count) {
            let (slot, index) = (slot_for(ty, self.banks.temporary(depth)), self.fixed(position));
            self.emit(match slot {
                Slot::Number(slot) => Instruction::Load(Access { slot, array, index }),
                Slot::Value(slot) if self.symbols.types.element(ty).is_some() => {
                    Instruction::Row(Access { slot, array, index })
                }
                Slot::Value(slot) => Instruction::LoadValue(Access { slot, array, index }),
            });
            arguments.push(Operand { ty, slot, depth, is_spread: false, ..moved });
        }
        arguments.extend(gathers.then_some(moved));
    }

    /// `operand` as a value of type `wanted`. An array may become a pointer.
    pub(super) fn pass(&mut self, operand: Operand, wanted: Type) -> Operand {
        let types = &self.symbols.types;
        if types.element(operand.ty).is_none() || types.element(wanted).is_some() {
            return self.convert(operand, wanted);
        }
        let (to, array) = (self.banks.temporary(operand.depth).value, operand.value());
        self.emit(Instruction::Locate(Access { slot: to, array, index: NumberSlot::ZERO }));
        Operand { ty: wanted, slot: Slot::Value(to), hold: Hold::Own, ..operand }
    }

    /// An array that has no name must be kept for as long as the call lasts. Gives how many there are.
    fn hold_rows(
        &mut self,
        signature: &Signature,
        arguments: &[Operand],
        is_shared: impl Fn(usize) -> bool,
    ) -> u32 {
        let mut rows = 0;
        for (position, (argument, &ty)) in arguments.iter().zip(&signature.parameters).enumerate() {
            if self.symbols.types.element(ty).is_some()
                && argument.hold != Hold::Fixed
                && is_shared(position)
            {
                self.emit(Instruction::HoldRow(argument.value()));
                rows += 1;
            }
        }
        rows
    }

    fn enter(&mut self, definition: &Definition, mut arguments: Vec<Operand>, returns: Type) {
        /// How many parameters are worth searching, for each argument, to spare a copy.
        const FEW: usize = 16;
        /// How many numbers one instruction can pass.
        const AT_ONCE: usize = 4;

        let (function, parameters) = (definition.function, definition.parameters());
        self.save_all();
        let rows = self.hold_rows(&definition.signature, &arguments, |it| !parameters[it].copied);
        let is_plain = |&it: &usize| {
            parameters[it].ty.is_number() && !self.linker.is_watched(parameters[it].variable)
        };
        let (mut plain, mut singles): (Vec<_>, Vec<_>) = (0..parameters.len()).partition(is_plain);
        let together = plain.split_off(plain.len().saturating_sub(AT_ONCE));
        let bound = plain.len() as u32;
        singles.extend(plain);

        for (turn, &position) in singles.iter().chain(&together).enumerate() {
            let argument = &mut arguments[position];
            let hides = |&it: &usize| self.banks.home(parameters[it].variable).holds(argument.slot);
            if parameters[position].copied {
                let to = self.banks.temporary(argument.depth).value;
                self.emit_general(General::LocalArray { to, original: Some(argument.value()) });
                argument.slot = Slot::Value(to);
            } else if turn > FEW || singles.iter().take(turn).any(hides) {
                *argument = self.own(*argument);
            }
        }
        for position in singles {
            let parameter = &parameters[position];
            let is_watched = self.linker.is_watched(parameter.variable);
            self.bind(Some(function), parameter, arguments[position].slot, is_watched);
        }
        let together =
            together.into_iter().map(|it| (parameters[it].variable, arguments[it].number()));
        let bound = bound + self.pass_together(together);
        self.finish_call(Instruction::Call { function, bound }, rows, returns);
    }

    /// Gives some parameters their arguments. What a parameter hides need not be kept if it is a
    /// local of the caller's that is not used again. Gives how many are kept.
    fn pass_together(&mut self, parameters: impl Iterator<Item = (VariableId, NumberSlot)>) -> u32 {
        let (mut kept, mut spent) = (Vec::new(), Vec::new());
        for (variable, from) in parameters {
            let to = self.mention(variable).number;
            match self.is_spent(variable) {
                true => spent.extend((to != from).then_some(Move { to, from })),
                false => kept.push(Move { to, from }),
            }
        }
        let saved = kept.len() as u8;
        match kept.len() + spent.len() {
            0 => {}
            1 => self.emit(Instruction::PassOne { saved }),
            2 => self.emit(Instruction::PassTwo { saved }),
            3 => self.emit(Instruction::PassThree { saved }),
            _ => self.emit(Instruction::PassFour { saved }),
        }
        kept.into_iter().chain(spent).for_each(|it| self.emit(Instruction::Argument(it)));
        saved.into()
    }

    fn finish_call(&mut self, call: Instruction, rows: u32, returns: Type) {
        self.note_site(Site::Operator(self.position));
        self.emit(call);
        if rows > 0 {
            self.emit(Instruction::ReleaseRows(rows));
        }
        self.push(returns, slot_for(returns, Home::RESULT), Hold::Own);
    }
}

//! Calls: by name, of the library, and through pointers.

use c_bc_bytecode::{Argument, Exit, FunctionId, Op, Signature, Type};
use c_bc_syntax::{Complaint, Span, Text};

use super::Command;
use super::construct::Kind;
use super::operand::{Form, Operand};
use crate::rules::Functions;
use crate::scopes::{Status, Tenure};

const TYPEOF: &str = "typeof";

impl Command<'_> {
    pub(super) fn spread(&mut self) {
        let operand = self.pop();
        if self.symbols.types.element(operand.ty).is_none() {
            self.complain(format!(
                "`...` applies to an array, not to {}",
                self.describe(operand.ty)
            ));
        }
        let ty = self.unless_tainted(operand.ty);
        self.emit(Op::Spread);
        self.frame
            .operands
            .push(Operand { is_spread: true, ..Operand::new(ty, Form::Other, self.span) });
    }

    pub(super) fn call(&mut self, name: &Text, count: usize) {
        let arguments = self.pop_several(count, Self::pop_argument);
        let function = self.scopes.function(name, self.symbols);
        let known = self.scopes.known(function).clone();
        let may_guess = self.guesses.allows(self.place);
        if name == TYPEOF
            && matches!(
                self.frame.constructs.last().map(|it| &it.kind),
                Some(Kind::Unevaluated { .. })
            )
        {
            let subject =
                arguments.first().filter(|it| count == 1 && !it.is_spread && it.untyped.is_none());
            match subject.filter(|_| may_guess && known.signature.is_none()) {
                Some(subject) => return self.name_type(subject.ty, function),
                None => self.evaluate_after_all(),
            }
        }
        let is_open = known.signature.is_none() || known.status == Status::Builtin(Tenure::Fixed);
        let fit = (is_open && may_guess).then(|| self.fit(name, &arguments)).flatten();
        let signature = known.signature.filter(|_| may_guess || !self.guesses.is_revision);
        let returns = fit.or(signature.as_ref().map(|it| it.returns)).unwrap_or(Type::NUMBER);
        if self.guesses.is_revision || fit.is_some_and(|it| it != Type::NUMBER) {
            self.premises.insert(0, self.place);
            self.outline.rests_on.insert(function);
        }
        match &signature {
            _ if fit.is_some() => {}
            Some(signature) if self.rules.functions == Functions::Prototyped => {
                self.check_arguments(&format!("`{name}`"), signature, &arguments);
            }
            _ => {
                if signature.is_none() {
                    self.outline.blind_calls.push(self.place);
                    self.last_blind_call = Some((name.clone(), self.span));
                }
                for &argument in
                    arguments.iter().filter(|it| matches!(it.ty, Type::VOID | Type::BRACES))
                {
                    self.value(argument);
                }
            }
        }
        let call =
            Op::Call { function, arguments: count as u32, returns, in_library: fit.is_some() };
        self.produce(call, returns, Form::Value);
    }

    /// Adds to an error that it may be due to a call which was meant for the library.
    pub(super) fn with_misfit(&self, error: Complaint) -> Complaint {
        let Span { start, end, .. } = error.span();
        let call = self
            .last_blind_call
            .as_ref()
            .filter(|(_, call)| start <= call.start && call.end <= end);
        match call.and_then(|(name, _)| self.environment.forms(name)) {
            Some(forms) if error.help().is_none() => error.with_help(format!(
                "a call that does not fit the built-in {forms} is taken to give a number"
            )),
            _ => error,
        }
    }

    fn fit(&self, name: &str, arguments: &[Operand]) -> Option<Type> {
        let types = &self.symbols.types;
        let argument = |&Operand { ty, is_spread, .. }: &Operand| Argument {
            ty: types.element(ty).filter(|_| is_spread).unwrap_or(ty),
            is_spread,
        };
        self.environment.fit(name, &Vec::from_iter(arguments.iter().map(argument)), types)
    }

    pub(super) fn call_pointer(&mut self, count: usize) {
        let (arguments, callee) = (self.pop_several(count, Self::pop_argument), self.pop());
        let returns = match self.symbols.types.signature(callee.ty).cloned() {
            Some(signature) => {
                self.check_arguments("this function", &signature, &arguments);
                self.complete(signature.returns, self.span)
            }
            None => {
                let found = self.describe(callee.ty);
                self.complain_at(
                    callee.span,
                    format!("only a function or a pointer to one can be called, not {found}"),
                )
            }
        };
        self.produce(Op::CallPointer { arguments: count as u32 }, returns, Form::Value);
    }

    fn check_arguments(&mut self, callee: &str, signature: &Signature, arguments: &[Operand]) {
        let spread = arguments.iter().position(|it| it.is_spread);
        let fixed = signature.fixed().len();
        let too_many = arguments.len() > fixed + 1 && !signature.gathers;
        if let Err(message) = signature.check_count(callee, arguments.len())
            && (spread.is_none() || too_many)
        {
            self.complain(message);
        }
        for (position, &argument) in arguments.iter().enumerate() {
            let role = |position: usize| move || format!("argument {} of {callee}", position + 1);
            let Some(element) =
                self.symbols.types.element(argument.ty).filter(|_| argument.is_spread)
            else {
                let wanted = signature.wanted(position, &self.symbols.types).unwrap_or(Type::ERROR);
                self.require(argument, wanted, role(position));
                continue;
            };
            if position < fixed && position + 1 < arguments.len() {
                self.complain_at(
                    argument.span,
                    "an array that is spread over named parameters must come last",
                );
            }
            for position in position..=position.max(fixed) {
                let (types, is_gathered) = (&self.symbols.types, position >= fixed);
                let Some(wanted) = signature.wanted(position, types) else { break };
                let stays_as_it_is =
                    element == wanted || (element, wanted) == (Type::WORD, Type::NUMBER);
                if !if is_gathered { stays_as_it_is } else { element.converts_to(wanted, types) } {
                    let (wanted, found) = (self.describe(wanted), self.describe(element));
                    self.complain_at(
                        argument.span,
                        format!("{} must have type {wanted}, not {found}", role(position)()),
                    );
                }
            }
        }
    }

    /// `:y y) (x:`, where nothing reaches `x`.
    pub(super) fn begin_unevaluated(&mut self) {
        let after = (!self.guesses.evaluated.contains(&self.place)).then(|| {
            let (inside, after) = (self.frame.code.label(), self.frame.code.label());
            self.frame.code.cut(Exit::Jump(after), inside, self.span);
            after
        });
        self.open(Kind::Unevaluated { after });
    }

    /// `typeof` has turned out to be a function, so the next attempt must not skip its arguments.
    fn evaluate_after_all(&mut self) {
        let start = self.frame.constructs.last().map(|it| it.place);
        if let Some(Kind::Unevaluated { after: Some(_) }) = self.close() {
            self.outcome.evaluated.extend(start);
        }
    }

    /// `:- -) (y:`
    fn end_unevaluated(&mut self) {
        let Some(Kind::Unevaluated { after: Some(after) }) = self.close() else {
            return self.malformed();
        };
        self.frame.code.cut(Exit::Halt, after, self.span);
    }

    fn name_type(&mut self, ty: Type, function: FunctionId) {
        self.survive();
        self.end_unevaluated();
        self.outline.rests_on.insert(function);
        self.premises.insert(0, self.place);
        self.string(self.symbols.types.spell(ty).as_bytes());
    }

    pub(super) fn type_of(&mut self) {
        let subject = self.pop();
        let ty = self.typed(subject).ty;
        self.end_unevaluated();
        self.base = match ty {
            Type::ZERO => Type::NUMBER,
            Type::NEVER => Type::VOID,
            _ => ty,
        };
    }
}

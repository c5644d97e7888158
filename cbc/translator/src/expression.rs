//! Expressions without control flow: the type rule and the byte code of each operator.

use c_bc_bytecode::{Op, Space, Type};
use c_bc_syntax::{Arithmetic, Complaint, Prefix, Relation, Step, Text};

use crate::Command;
use crate::operand::{Form, Operand};
use crate::rules::{Echo, Functions};

impl Command<'_> {
    fn produce(&mut self, op: Op, ty: Type, form: Form) {
        self.emit(op);
        self.push(ty, form);
    }

    pub(crate) fn number(&mut self, digits: Text) {
        let is_digit = |byte: &u8| byte.is_ascii_digit() || byte.is_ascii_uppercase();
        let count = digits.bytes().filter(is_digit).count();
        if count == 0 || digits.len() != count + usize::from(digits.contains('.')) {
            self.complain("this is not a number");
        }
        self.produce(Op::Number(digits), Type::NUMBER, Form::Value);
    }

    pub(crate) fn zero(&mut self) {
        self.produce(Op::Zero, Type::ZERO, Form::Value);
    }

    pub(crate) fn string(&mut self, text: Box<[u8]>) {
        self.produce(Op::String(text.into()), Type::STRING, Form::Value);
    }

    pub(crate) fn galois(&mut self, digits: Text) {
        self.produce(Op::Galois(digits), Type::GALOIS, Form::Value);
    }

    pub(crate) fn variable(&mut self, name: &Text) {
        let used = self.resolve(Space::Variables, name);
        self.emit(Op::Address(used));
        self.push_lvalue(used.ty, Some(used.variable));
    }

    pub(crate) fn array(&mut self, name: &Text) {
        let used = self.resolve(Space::Arrays, name);
        self.produce(Op::Array(used), used.ty, Form::Value);
    }

    pub(crate) fn index(&mut self) {
        let (subscript, base) = (self.pop(), self.pop());
        self.require(subscript, Type::NUMBER, || "a subscript".into());
        let ty = if let Some(element) = self.symbols.types.element(base.ty) {
            self.emit(Op::Index);
            element
        } else if let Some(target) = self.symbols.types.target(base.ty) {
            self.emit(Op::Arithmetic(Arithmetic::Add));
            target
        } else {
            let found = self.describe(base.ty);
            self.complain_at(
                base.span,
                format!("only an array or a pointer takes a subscript, not {found}"),
            )
        };
        self.push_lvalue(ty, None);
    }

    pub(crate) fn call(&mut self, name: &Text, count: usize) {
        if count > self.available() {
            self.malformed();
        }
        let mut arguments: Vec<Operand> =
            (0..count.min(self.available())).map(|_| self.pop()).collect();
        arguments.reverse();
        let function = self.scopes.function(name, self.symbols);
        let signature = self.scopes.known(function).signature.clone();
        match &signature {
            Some(signature) if self.rules.functions == Functions::Prototyped => {
                if let Err(message) = signature.check_count(name, count) {
                    self.complain(message);
                }
                for (number, (&argument, &wanted)) in
                    (1..).zip(arguments.iter().zip(&signature.parameters))
                {
                    self.require(argument, wanted, || format!("argument {number} of `{name}`"));
                }
            }
            _ => {
                for argument in arguments.into_iter().filter(|argument| argument.ty == Type::VOID) {
                    self.value(argument);
                }
            }
        }
        let returns = signature.map_or(Type::NUMBER, |signature| signature.returns);
        self.produce(Op::Call { function, arguments: count as u32, returns }, returns, Form::Value);
    }

    pub(crate) fn group(&mut self) {
        let operand = self.pop();
        self.operands.push(Operand { only_assigns: false, span: self.span, ..operand });
    }

    /// `a, b` is `b` in all but being no l-value.
    pub(crate) fn sequence(&mut self) {
        let operand = self.pop();
        self.operands.push(Operand { load: None, variable: None, span: self.span, ..operand });
    }

    pub(crate) fn prefix(&mut self, operator: Prefix) {
        match operator {
            Prefix::Plus | Prefix::Minus => {
                let Operand { ty, only_assigns, .. } = self.pop_value();
                if !ty.is_arithmetic() {
                    self.complain(format!("a sign does not apply to {}", self.describe(ty)));
                }
                if operator == Prefix::Minus || ty == Type::ZERO {
                    self.emit(Op::Negate);
                }
                self.push(if ty == Type::ZERO { Type::NUMBER } else { ty }, Form::Value);
                self.note_assigning(only_assigns);
            }
            Prefix::Not => {
                let operand = self.pop_value();
                self.produce(Op::Not, Type::NUMBER, Form::Truth);
                self.note_assigning(operand.only_assigns);
            }
            Prefix::Dereference => {
                let star = self.span;
                let ty = self.pop_value().ty;
                let target = self.symbols.types.target(ty).unwrap_or_else(|| {
                    let message = format!("`*` applies to a pointer, not to {}", self.describe(ty));
                    // `x ** y` is read as `x * (*y)`.
                    if self.excerpt.quote(star).before.ends_with('*') {
                        self.advise(message, "for a power, write `x ^ y`")
                    } else {
                        self.complain(message)
                    }
                });
                self.push_lvalue(target, None);
            }
            Prefix::Address => {
                let place = self.pop_place(Op::Nothing, "take the address of");
                if let (Some(load), Some(variable)) = (place.load, place.variable) {
                    self.code.patch(load, Op::Expose(variable));
                }
                let pointer = self.symbols.types.pointer_to(place.ty);
                self.push(pointer, Form::Other);
            }
            Prefix::New => self.allocation(Op::New, "new"),
            Prefix::Free => self.allocation(Op::Free, "free"),
        }
    }

    fn allocation(&mut self, op: Op, word: &str) {
        let ty = self.pop_place(Op::Nothing, &format!("apply `{word}` to")).ty;
        if self.symbols.types.target(ty).is_none() {
            self.complain(format!("`{word}` applies to a pointer, not to {}", self.describe(ty)));
        }
        self.produce(op, ty, Form::Other);
    }

    pub(crate) fn step(&mut self, step: Step) {
        let ty = self.pop_place(Op::Nothing, "apply `++` or `--` to").ty;
        if !ty.is_arithmetic() && self.symbols.types.target(ty).is_none() {
            self.complain(format!("`++` and `--` do not apply to {}", self.describe(ty)));
        }
        self.produce(Op::Step(step), ty, Form::Other);
    }

    pub(crate) fn arithmetic(&mut self, operator: Arithmetic) {
        let (right, left) = (self.pop_value(), self.pop_value());
        let ty = self.arithmetic_type(operator, left.ty, right.ty);
        self.produce(Op::Arithmetic(operator), ty, Form::Value);
    }

    fn arithmetic_type(&mut self, operator: Arithmetic, left: Type, right: Type) -> Type {
        use Arithmetic::{Add, Power, Remainder, Subtract};
        let types = &self.symbols.types;
        let is_pointer = |ty| types.target(ty).is_some();
        let result = match operator {
            _ if left.is_number() && right.is_number() => Some(Type::NUMBER),
            Remainder => None,
            Power => (left.is_arithmetic() && right.is_number()).then_some(left),
            Add | Subtract if is_pointer(left) && right.is_number() => Some(left),
            Add if left.is_number() && is_pointer(right) => Some(right),
            Subtract if is_pointer(left) && left == right => Some(Type::NUMBER),
            _ => left.common(right, types).filter(|ty| ty.is_arithmetic()),
        };
        result.unwrap_or_else(|| {
            let (sign, left, right) = (operator.sign(), self.describe(left), self.describe(right));
            self.complain(format!("`{sign}` does not apply to {left} and {right}"))
        })
    }

    pub(crate) fn compare(&mut self, relation: Relation) {
        let (right, left) = (self.pop_value().ty, self.pop_value().ty);
        match left.common(right, &self.symbols.types) {
            None => {
                self.complain(format!(
                    "cannot compare {} with {}",
                    self.describe(left),
                    self.describe(right)
                ));
            }
            Some(ty @ (Type::COMPLEX | Type::GALOIS))
                if !matches!(relation, Relation::Equal | Relation::NotEqual) =>
            {
                self.complain(format!(
                    "{} values have no order: only `==` and `!=` apply",
                    self.describe(ty)
                ));
            }
            Some(_) => {}
        }
        self.produce(Op::Compare(relation), Type::NUMBER, Form::Comparison);
    }

    pub(crate) fn assign(&mut self) {
        let (value, place) = (self.pop(), self.pop_place(Op::Nothing, "assign to"));
        self.require(value, place.ty, || "the value assigned".into());
        self.store(place.ty);
    }

    pub(crate) fn update(&mut self, operator: Arithmetic) {
        let (value, place) = (self.pop_value(), self.pop_place(Op::Duplicate, "assign to"));
        let result = self.arithmetic_type(operator, place.ty, value.ty);
        if result != place.ty {
            let (wanted, found) = (self.describe(place.ty), self.describe(result));
            self.complain(format!("the value assigned must have type {wanted}, not {found}"));
        }
        self.emit(Op::Arithmetic(operator));
        self.store(place.ty);
    }

    fn store(&mut self, ty: Type) {
        self.produce(Op::Store, ty, Form::Other);
        self.note_assigning(true);
    }

    pub(crate) fn read(&mut self) {
        let ty = self.pop_place(Op::Nothing, "read into").ty;
        if !ty.is_scalar() {
            self.complain(format!("cannot read a value of type {}", self.describe(ty)));
        }
        self.produce(Op::Read, Type::NUMBER, Form::Truth);
    }

    /// `:x y) (x: 1`
    pub(crate) fn read_more(&mut self) {
        self.choose();
        self.produce(Op::Truth(true), Type::NUMBER, Form::Truth);
    }

    /// `+ :z z) (y: 0 :z z) (z:`
    pub(crate) fn end_read(&mut self) {
        self.arithmetic(Arithmetic::Add);
        self.otherwise();
        self.produce(Op::Truth(false), Type::NUMBER, Form::Truth);
        self.end_choice();
    }

    pub(crate) fn write(&mut self) {
        let operand = self.pop();
        if !self.value(operand).ty.is_scalar() {
            self.complain_at(
                operand.span,
                format!("cannot write a value of type {}", self.describe(operand.ty)),
            );
        }
        self.produce(Op::Write, Type::NUMBER, Form::Truth);
    }

    /// A write always gives 1, so the count is a plain sum and needs no branch.
    pub(crate) fn write_more(&mut self) {
        self.write();
        self.pop();
        let count = self.pop();
        self.require(count, Type::NUMBER, || "the count of items".into());
        self.produce(Op::Arithmetic(Arithmetic::Add), Type::NUMBER, Form::Other);
    }

    pub(crate) fn statement(&mut self) {
        let operand = self.pop();
        let prints = match self.rules.echo {
            Echo::Values => operand.form == Form::Value,
            Echo::AllButAssignments => !operand.only_assigns,
        };
        if !prints && operand.form == Form::Comparison {
            let warning =
                Complaint::warning(operand.span, "the value of this comparison is dropped");
            self.warnings.push(warning.with_help("to see it, put `<-` before it"));
        }
        self.emit(if prints && operand.ty.is_scalar() { Op::Print } else { Op::Drop });
    }

    pub(crate) fn discard(&mut self) {
        self.pop();
        self.emit(Op::Drop);
    }
}

//! Expressions without control flow: the type rule and the byte code of each operator.

use c_bc_bytecode::{Op, Space, Type, VariableId};
use c_bc_syntax::{Arithmetic, Complaint, Prefix, Relation, Step, Text};

use super::Command;
use super::locals::Reach;
use super::operand::{Form, Operand};
use crate::rules::Echo;

/// Whether `digits` has the form of a constant. Its value depends on `ibase`.
fn is_constant(digits: &str) -> bool {
    let (mantissa, exponent) = digits.split_once('e').unwrap_or((digits, "0"));
    let is_all =
        |text: &str, test: fn(&u8) -> bool| !text.is_empty() && text.as_bytes().iter().all(test);
    match digits.strip_prefix("0x") {
        Some(hexadecimal) => is_all(hexadecimal, u8::is_ascii_hexdigit),
        None => {
            let is_digit = |it: u8| it.is_ascii_digit() || it.is_ascii_uppercase();
            mantissa.bytes().any(is_digit)
                && mantissa.bytes().all(|it| is_digit(it) || b".'".contains(&it))
                && mantissa.bytes().filter(|&it| it == b'.').count() <= 1
                && is_all(exponent.strip_prefix(['+', '-']).unwrap_or(exponent), u8::is_ascii_digit)
        }
    }
}

impl Command<'_> {
    pub(super) fn number(&mut self, digits: &Text) {
        if !is_constant(digits) {
            self.complain("this is not a number");
        }
        let position = self.emit(Op::Number(digits.clone()));
        let is_whole = !digits.bytes().any(|it| it == b'.' || it == b'-');
        self.push(Type::NUMBER, Form::Value).constant = is_whole.then_some(position);
    }

    pub(super) fn zero(&mut self) {
        self.produce(Op::Zero, Type::ZERO, Form::Value);
    }

    pub(super) fn string(&mut self, text: &[u8]) {
        self.produce(Op::String(text.into()), Type::STRING, Form::Value);
    }

    pub(super) fn galois(&mut self, digits: &Text) {
        self.produce(Op::Galois(digits.clone()), Type::GALOIS, Form::Value);
    }

    pub(super) fn variable(&mut self, name: &Text) {
        let name = self.scopes.variable(Space::Variables, name, self.symbols);
        self.mention(name);
    }

    pub(super) fn array(&mut self, name: &Text) {
        let name = self.scopes.variable(Space::Arrays, name, self.symbols);
        self.mention(name);
    }

    /// Pushes whatever `name` means here.
    pub(super) fn mention(&mut self, name: VariableId) {
        let is_array = self.symbols[name].space == Space::Arrays;
        match self.resolve(name) {
            Reach::Variable(used) if is_array => {
                _ = self.produce(Op::Array(used), used.ty, Form::Value)
            }
            Reach::Variable(used) => {
                self.emit(Op::Address(used));
                self.push_lvalue(used.ty);
            }
            Reach::Capture { index, ty } => {
                self.emit(Op::Capture { index, ty });
                self.push_lvalue(ty).load.take_if(|_| is_array);
            }
        }
    }

    pub(super) fn index(&mut self) {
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
        let ty = self.complete(ty, self.span);
        self.push_part(ty, base.is_transient);
    }

    pub(super) fn group(&mut self) {
        let operand = self.pop();
        self.frame.operands.push(Operand { only_assigns: false, span: self.span, ..operand });
    }

    /// `a, b` is `b` in all but being no l-value.
    pub(super) fn sequence(&mut self) {
        let operand = self.pop();
        self.frame.operands.push(Operand {
            load: None,
            constant: None,
            span: self.span,
            ..operand
        });
    }

    pub(super) fn prefix(&mut self, operator: Prefix) {
        match operator {
            Prefix::Plus | Prefix::Minus => {
                let Operand { ty, only_assigns, constant, .. } = self.pop_value();
                if !ty.is_arithmetic() {
                    self.complain(format!("a sign does not apply to {}", self.describe(ty)));
                }
                if operator == Prefix::Minus || ty == Type::ZERO {
                    self.emit(Op::Negate);
                }
                let signed =
                    self.push(if ty == Type::ZERO { Type::NUMBER } else { ty }, Form::Value);
                (signed.only_assigns, signed.constant) = (only_assigns, constant);
            }
            Prefix::Not => {
                let operand = self.pop_condition();
                self.produce(Op::Not, Type::NUMBER, Form::Truth).only_assigns =
                    operand.only_assigns;
            }
            Prefix::Dereference => self.dereference("*"),
            Prefix::Address => {
                let place = self.pop_place(Op::Nothing, "take the address of");
                let pointer = self.symbols.types.pointer_to(place.ty);
                self.push(pointer, Form::Other);
            }
            Prefix::New => self.allocation(Op::New, "new"),
            Prefix::Free => self.allocation(Op::Free, "free"),
        }
    }

    /// `sign` is how it was written. A pointer to a function is as good as the function.
    pub(super) fn dereference(&mut self, sign: &str) {
        let (star, ty) = (self.span, self.pop_value().ty);
        match self.symbols.types.target(ty) {
            Some(target) => {
                let target = self.complete(target, self.span);
                self.push_lvalue(target);
            }
            None if sign == "*" && self.symbols.types.signature(ty).is_some() => {
                _ = self.push(ty, Form::Other)
            }
            None => {
                let message =
                    format!("`{sign}` applies to a pointer, not to {}", self.describe(ty));
                let error = Complaint::error(self.span, message);
                // `x ** y` is read as `x * (*y)`.
                let is_power = sign == "*" && self.excerpt.quote(star).before.ends_with('*');
                let ty = self.report(if is_power {
                    error.with_help("for a power, write `x ^ y`")
                } else {
                    error
                });
                self.push_lvalue(ty);
            }
        }
    }

    fn allocation(&mut self, op: Op, word: &str) {
        let ty = self.pop_place(Op::Nothing, &format!("apply `{word}` to")).ty;
        if self.symbols.types.target(ty).is_none() {
            self.complain(format!("`{word}` applies to a pointer, not to {}", self.describe(ty)));
        }
        self.produce(op, ty, Form::Other);
    }

    pub(super) fn step(&mut self, step: Step) {
        let ty = self.pop_place(Op::Nothing, "apply `++` or `--` to").ty;
        if !ty.is_arithmetic() && self.symbols.types.target(ty).is_none() {
            self.complain(format!("`++` and `--` do not apply to {}", self.describe(ty)));
        }
        self.produce(Op::Step(step), ty, Form::Other);
    }

    pub(super) fn arithmetic(&mut self, operator: Arithmetic) {
        let [left, right] = self.pop_pair();
        let ty = self.arithmetic_type(operator, left.ty, right.ty);
        self.produce(Op::Arithmetic(operator), ty, Form::Value);
    }

    fn arithmetic_type(&mut self, operator: Arithmetic, left: Type, right: Type) -> Type {
        self.symbols.types.of_arithmetic(operator, left, right).unwrap_or_else(|| {
            let (sign, left, right) = (operator.sign(), self.describe(left), self.describe(right));
            self.complain(format!("`{sign}` does not apply to {left} and {right}"))
        })
    }

    pub(super) fn compare(&mut self, relation: Relation) {
        let (right, left) = (self.pop(), self.pop());
        let mut pair = [left, right];
        self.match_braces(&mut pair);
        let mut pair = pair.map(|it| self.value(it));
        self.beside_words(&mut pair);
        let [left, right] = pair.map(|it| it.ty);
        let is_ordered = |ty: Type| {
            ty.is_number() || ty == Type::STRING || self.symbols.types.target(ty).is_some()
        };
        match left.common(right, &self.symbols.types) {
            None => {
                self.complain(format!(
                    "cannot compare {} with {}",
                    self.describe(left),
                    self.describe(right)
                ));
            }
            Some(ty)
                if !is_ordered(ty) && !matches!(relation, Relation::Equal | Relation::NotEqual) =>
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

    pub(super) fn assign(&mut self) {
        let (value, target) = (self.pop(), self.pop());
        if let Some(targets) = target.untyped {
            return self.take_apart(targets, value);
        }
        let place = self.place(target, Op::Nothing, "assign to");
        self.require(value, place.ty, || "the value assigned".into());
        self.store(place.ty);
    }

    pub(super) fn update(&mut self, operator: Arithmetic) {
        let (mut value, place) = (self.pop_value(), self.pop_place(Op::Duplicate, "assign to"));
        if place.ty == Type::WORD {
            self.as_word(&mut value);
        }
        let result = self.arithmetic_type(operator, place.ty, value.ty);
        if result != place.ty && !(result.is_number() && place.ty.is_number()) {
            let (wanted, found) = (self.describe(place.ty), self.describe(result));
            self.complain(format!("the value assigned must have type {wanted}, not {found}"));
        }
        self.emit(Op::Arithmetic(operator));
        self.store(place.ty);
    }

    fn store(&mut self, ty: Type) {
        self.produce(Op::Store, ty, Form::Other).only_assigns = true;
    }

    pub(super) fn read(&mut self) {
        let ty = self.pop_place(Op::Nothing, "read into").ty;
        if !ty.is_scalar() {
            self.complain(format!("cannot read a value of type {}", self.describe(ty)));
        }
        self.produce(Op::Read, Type::NUMBER, Form::Truth);
    }

    /// `:x y) (x: 1`
    pub(super) fn read_more(&mut self) {
        self.choose();
        self.produce(Op::Truth(true), Type::NUMBER, Form::Truth);
    }

    /// `+ :z z) (y: 0 :z z) (z:`
    pub(super) fn end_read(&mut self) {
        self.arithmetic(Arithmetic::Add);
        self.otherwise();
        self.produce(Op::Truth(false), Type::NUMBER, Form::Truth);
        self.end_choice();
    }

    pub(super) fn write(&mut self) {
        let operand = self.pop();
        let ty = self.value(operand).ty;
        if !self.symbols.types.is_writable(ty) {
            self.complain_at(
                operand.span,
                format!("cannot write a value of type {}", self.describe(operand.ty)),
            );
        }
        self.produce(Op::Write, Type::NUMBER, Form::Truth);
    }

    /// A write always gives 1, so the count is a plain sum and needs no branch.
    pub(super) fn write_more(&mut self) {
        self.write();
        self.pop();
        let count = self.pop();
        self.require(count, Type::NUMBER, || "the count of items".into());
        self.produce(Op::Arithmetic(Arithmetic::Add), Type::NUMBER, Form::Other);
    }

    pub(super) fn statement(&mut self) {
        let operand = self.pop();
        let operand = self.typed(operand);
        if operand.ty == Type::NEVER {
            return;
        }
        let prints = match self.rules.echo {
            Echo::Values => operand.form == Form::Value,
            Echo::AllButAssignments => !operand.only_assigns,
        };
        if !prints && operand.form == Form::Comparison && operand.ty != Type::ERROR {
            let warning =
                Complaint::warning(operand.span, "the value of this comparison is dropped");
            self.outcome.warnings.push(warning.with_help("to see it, put `<-` before it"));
        }
        self.emit(if prints && self.symbols.types.is_writable(operand.ty) {
            Op::Print
        } else {
            Op::Drop
        });
    }

    pub(super) fn discard(&mut self) {
        let operand = self.pop();
        self.typed(operand);
        self.emit(Op::Drop);
    }
}

//! Expressions, each checked against the type that its context gives it.

use regex_grammar::Span;

use super::flags::operand_kind;
use super::natural::Natural;
use super::scope::Meaning;
use super::{Checker, all};
use crate::diagnostic::counted;
use crate::operation::{BitsPrimitive, Flags, FloatPrimitive, Primitive};
use crate::program::{Expression, Form};
use crate::syntax::tree::{self, Flagged, Memory, Number, Quoted, Word};
use crate::types::{Kind, Type};

impl Checker<'_, '_> {
    /// Where the context needs `ty`.
    pub fn expect(&mut self, expression: &tree::Expression<'_>, ty: Type) -> Option<Expression> {
        let natural = self.natural(expression);
        if natural.admits(ty) {
            return self.descend(expression, ty);
        }
        self.descend(expression, natural.or_default())?;
        self.mismatch(expression.span, ty, natural)
    }

    /// Where the context needs any width of `kind`.
    pub fn expect_kind(
        &mut self,
        expression: &tree::Expression<'_>,
        kind: Kind,
    ) -> Option<Expression> {
        let checked = self.infer(expression)?;
        if checked.ty.kind() == kind {
            return Some(checked);
        }
        let message =
            format!("expected {}, found {}", Natural::Loose(kind, None), self.natural(expression));
        self.diagnostics.error(expression.span, message);
        None
    }

    /// Where the context needs nothing.
    pub fn infer(&mut self, expression: &tree::Expression<'_>) -> Option<Expression> {
        let ty = match (self.natural(expression), &expression.form) {
            // Alone, `Sys.bits8.MaxUnSigned` keeps its value: as a `bits8` it would widen to -1.
            (Natural::Loose(Kind::Bits, _), tree::Form::Name(_)) => Type::Bits64,
            (natural, _) => natural.or_default(),
        };
        self.descend(expression, ty)
    }

    pub fn address(&mut self, memory: &Memory<'_>) -> Option<Expression> {
        // Every access is lowered to one that needs no alignment, so the flag need only be valid.
        if let Some(alignment) = &memory.alignment {
            self.alignment(alignment);
        }
        self.expect(&memory.address, Type::ADDRESS)
    }

    fn mismatch<T>(&mut self, span: Span, expected: Type, found: Natural) -> Option<T> {
        let error = self.diagnostics.error(span, format!("expected `{expected}`, found {found}"));
        match found {
            Natural::Loose(Kind::Bits, _) => {
                error.help("a float constant has a point, as in `1.0`")
            }
            _ => {
                error.help(format!("nothing is converted without a cast, such as `{expected}(…)`"))
            }
        };
        None
    }

    /// Hands `ty` down to the leaves, and reports those that cannot have it.
    fn descend(&mut self, expression: &tree::Expression<'_>, ty: Type) -> Option<Expression> {
        let span = expression.span;
        let form = match &expression.form {
            tree::Form::Binary(left, operator, right) => {
                let flags = self.flags(*operator);
                let (left, right) = self.descend(left, ty).zip(self.descend(right, ty))?;
                if flags.is_some() && operand_kind(*operator) != ty.kind() {
                    return self.wrong_operands(*operator, ty);
                }
                Form::Binary(operator.base, flags?, Box::new([left, right]))
            }
            tree::Form::Negate(operand) => match (ty.kind(), self.descend(operand, ty)?) {
                (Kind::Bits, it) => {
                    Form::BitsPrimitive(BitsPrimitive::Neg, Flags::default(), Box::new(it))
                }
                (Kind::Float, it) => {
                    Form::FloatPrimitive(FloatPrimitive::Neg, Flags::default(), vec![it])
                }
            },
            tree::Form::Complement(operand) => {
                let operand = self.operand(operand, Kind::Bits, ty, span)?;
                Form::BitsPrimitive(BitsPrimitive::Complement, Flags::default(), Box::new(operand))
            }
            tree::Form::Primitive(primitive, arguments) => {
                self.primitive(*primitive, arguments, ty, span)?
            }
            tree::Form::Call(_) => {
                let error = self.diagnostics.error(span, "a call cannot be part of an expression");
                error.help("make it a statement, as in `x = f(…);`, and use `x` here");
                return None;
            }
            _ if !self.natural(expression).admits(ty) => {
                return self.mismatch(span, ty, self.natural(expression));
            }
            tree::Form::Number(number) => self.number(*number, ty, span)?,
            tree::Form::Character(quoted) => {
                let code = self.character(quoted)?;
                self.number(Number::Integer(code.into()), ty, span)?
            }
            tree::Form::String(quoted) => Form::Symbol(self.string(quoted)?),
            tree::Form::Name(text) => match self.resolve(Word { text, span })? {
                Meaning::Register(register) => Form::Register(register),
                Meaning::Symbol(symbol) => Form::Symbol(symbol),
                Meaning::Frame(offset) => Form::Frame(offset),
                Meaning::Constant(constant) => self.number(constant.value, ty, span)?,
            },
            tree::Form::Load(memory) => Form::Load(Box::new(self.address(memory)?)),
            tree::Form::Cast(to, operand) => {
                let from = match &operand.form {
                    tree::Form::Character(quoted) => quoted.element,
                    _ => self.natural(operand).or_default(),
                };
                let (flags, operand) = self.flags(*to).zip(self.descend(operand, from))?;
                Form::Cast(flags, Box::new(operand))
            }
        };
        Some(Expression { ty, form })
    }

    pub fn wrong_operands<T, U>(&mut self, written: Flagged<'_, T>, found: Type) -> Option<U> {
        let symbol = self.text(written.span);
        let base = symbol.trim_end_matches(char::is_alphabetic);
        let (takes, flag) =
            if found.kind() == Kind::Float { ("bits", "f") } else { ("floats", "") };
        let error = self
            .diagnostics
            .error(written.span, format!("`{symbol}` works on {takes}, not on `{found}`"));
        if !matches!(base, "%" | "&" | "|" | "^" | "<<" | ">>") {
            error.help(format!("write `{base}{flag}`"));
        }
        None
    }

    /// The operand of something that works on `kind`, and gives the operand's type, `ty`.
    fn operand(
        &mut self,
        operand: &tree::Expression<'_>,
        kind: Kind,
        ty: Type,
        whole: Span,
    ) -> Option<Expression> {
        if ty.kind() == kind {
            return self.descend(operand, ty);
        }
        let found = self.expect_kind(operand, kind)?.ty;
        self.mismatch(whole, ty, Natural::Exact(found))
    }

    fn primitive(
        &mut self,
        primitive: Flagged<'_, Primitive>,
        arguments: &[tree::Expression<'_>],
        ty: Type,
        span: Span,
    ) -> Option<Form> {
        use FloatPrimitive::*;
        let flags = self.flags(primitive);
        let wanted =
            if matches!(primitive.base, Primitive::Float(Round | Scale | Trunc)) { 2 } else { 1 };
        if arguments.len() != wanted {
            let (name, wanted) = (self.text(primitive.span), counted(wanted, "argument"));
            self.diagnostics
                .error(span, format!("`{name}` takes {wanted}, not {}", arguments.len()));
            return None;
        }
        match primitive.base {
            Primitive::Bits(which) => {
                let operand = self.operand(&arguments[0], Kind::Bits, ty, span)?;
                Some(Form::BitsPrimitive(which, flags?, Box::new(operand)))
            }
            Primitive::Float(which) => {
                let first = match which {
                    Sign | Exponent if ty.kind() == Kind::Bits => {
                        self.expect_kind(&arguments[0], Kind::Float)
                    }
                    Sign | Exponent => self.mismatch(span, ty, Natural::Exact(Type::Bits64)),
                    _ => self.operand(&arguments[0], Kind::Float, ty, span),
                };
                let second = arguments.get(1).map(|it| self.expect_kind(it, Kind::Bits));
                Some(Form::FloatPrimitive(which, flags?, all([first].into_iter().chain(second))?))
            }
        }
    }

    fn number(&mut self, number: Number, ty: Type, span: Span) -> Option<Form> {
        let form = match number {
            Number::Integer(value) => ty.holds(value).then(|| Form::Bits(ty.signed(value) as i64)),
            Number::Float(float) => {
                let value = if ty == Type::Float32 { float.single.into() } else { float.double };
                value.is_finite().then_some(Form::Float(value))
            }
        };
        if form.is_none() {
            self.diagnostics.error(span, format!("this constant does not fit in `{ty}`"));
        }
        form
    }

    fn character(&mut self, quoted: &Quoted) -> Option<u16> {
        if let [code] = self.elements(quoted)?[..] {
            return Some(code);
        }
        let message = format!("a character constant must be exactly one `{}`", quoted.element);
        let error = self.diagnostics.error(quoted.span, message);
        if quoted.element == Type::Bits8 && quoted.text.elements(Type::Bits16).len() == 1 {
            error.help("`unicode(…)` around it makes it a `bits16`");
        }
        None
    }

    pub fn elements(&mut self, quoted: &Quoted) -> Option<Vec<u16>> {
        if quoted.element == Type::Bits16 && quoted.text.has_unknown_characters() {
            self.diagnostics
                .error(quoted.span, "the file is not UTF-8, so these characters are not known")
                .help(r"save it as UTF-8, or write escapes such as `\u00e9`");
            return None;
        }
        let elements = quoted.text.elements(quoted.element);
        if elements.iter().all(|code| quoted.element.holds((*code).into())) {
            return Some(elements);
        }
        self.diagnostics.error(quoted.span, "an escape here needs more than 8 bits");
        None
    }
}

//! The stack of expressions that have been translated and not yet used.
//!
//! An l-value is loaded as soon as it is read. If an assignment or a `&` then claims it, the `l` is
//! struck out. An array is likewise followed by a blank that becomes `0 :` if a pointer is wanted.

use c_bc_bytecode::{Op, Type};
use c_bc_syntax::Span;

use super::Command;
use super::builder::Position;
use super::guess::Place;

/// An expression's outermost operator, as far as it decides what a statement prints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// A constant, variable, element, call or arithmetic operation.
    Value,
    Comparison,
    /// Anything else whose value is 0 or 1.
    Truth,
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub ty: Type,
    pub span: Span,
    pub form: Form,
    /// Whether it is an assignment outside parentheses, or only signs and logic applied to such.
    pub only_assigns: bool,
    /// The `l` that loads it, if it is an l-value.
    pub load: Option<Position>,
    /// The blank after it, if it is an array.
    pub blank: Option<Position>,
    /// Its `[digits]`, if it is a constant with no point, with or without a sign.
    pub constant: Option<Position>,
    /// What is to be given a type, if it is a brace value.
    pub untyped: Option<UntypedId>,
    /// Whether it is an array that stands for its elements.
    pub is_spread: bool,
    /// Whether it is a part of a record that no variable holds, and so is no l-value.
    pub is_transient: bool,
    /// The call of the library that its type rests on.
    pub premise: Option<Place>,
}

/// A place in the command's list of what has no type yet.
#[derive(Clone, Copy)]
pub(super) struct UntypedId(pub usize);

impl Operand {
    pub fn new(ty: Type, form: Form, span: Span) -> Self {
        let (only_assigns, is_spread, is_transient, load, blank, constant, untyped, premise) =
            Default::default();
        Self {
            ty,
            span,
            form,
            only_assigns,
            load,
            blank,
            constant,
            untyped,
            is_spread,
            is_transient,
            premise,
        }
    }
}

impl Command<'_> {
    pub(super) fn emit(&mut self, op: Op) -> Position {
        self.frame.code.emit(op, self.span)
    }

    /// Records that the code so far leaves a value of type `ty`.
    pub(super) fn push(&mut self, ty: Type, form: Form) -> &mut Operand {
        let ty = self.unless_tainted(ty);
        let blank = self.symbols.types.element(ty).map(|_| self.emit(Op::Nothing));
        let premise = self.premises.first().copied().filter(|_| ty != Type::NUMBER);
        self.frame.operands.push_mut(Operand {
            blank,
            premise,
            ..Operand::new(ty, form, self.span)
        })
    }

    /// An operator has no value if an operand has none, and no type if that has a fault.
    pub(super) fn unless_tainted(&self, ty: Type) -> Type {
        match (self.is_abandoned, self.tainted) {
            (true, _) => Type::NEVER,
            (false, true) => Type::ERROR,
            (false, false) => ty,
        }
    }

    /// For an operator that has a value even if the operand that it took last has jumped away.
    pub(super) fn survive(&mut self) {
        self.tainted &= !std::mem::take(&mut self.is_abandoned);
    }

    pub(super) fn produce(&mut self, op: Op, ty: Type, form: Form) -> &mut Operand {
        self.emit(op);
        self.push(ty, form)
    }

    /// Loads through the address that the code so far leaves.
    pub(super) fn push_lvalue(&mut self, ty: Type) -> &mut Operand {
        let load = self.emit(Op::Load);
        let operand = self.push(ty, Form::Value);
        operand.load = Some(load);
        operand
    }

    /// Loads an element or a member.
    pub(super) fn push_part(&mut self, ty: Type, is_transient: bool) -> &mut Operand {
        let part = self.push_lvalue(ty);
        part.load.take_if(|_| is_transient);
        part.is_transient = is_transient;
        part
    }

    /// How many operands belong to the innermost open construct.
    pub(super) fn available(&self) -> usize {
        self.frame
            .operands
            .len()
            .saturating_sub(self.frame.constructs.last().map_or(0, |open| open.floor))
    }

    /// Takes the last operand as it is.
    pub(super) fn pop(&mut self) -> Operand {
        let operand = self.pop_argument();
        if operand.is_spread {
            self.malformed();
        }
        operand
    }

    /// Takes the last operand, which may be spread.
    pub(super) fn pop_argument(&mut self) -> Operand {
        let taken = if self.available() > 0 { self.frame.operands.pop() } else { None };
        let operand = taken.unwrap_or_else(|| {
            self.malformed();
            Operand::new(Type::ERROR, Form::Other, self.span)
        });
        self.take_in(operand);
        operand
    }

    /// Makes `operand` a part of what the current symbol stands for.
    pub(super) fn take_in(&mut self, operand: Operand) {
        self.is_abandoned |= operand.ty == Type::NEVER;
        self.tainted |= operand.ty == Type::ERROR || self.is_abandoned;
        self.premises.extend(operand.premise);
        self.span = self.span.to(operand.span);
    }

    /// Takes the last `count` operands, in order.
    pub(super) fn pop_several(
        &mut self,
        count: usize,
        pop: fn(&mut Self) -> Operand,
    ) -> Vec<Operand> {
        if count > self.available() {
            self.malformed();
        }
        let mut operands = Vec::from_iter((0..count.min(self.available())).map(|_| pop(self)));
        operands.reverse();
        operands
    }

    /// Takes the last operand as something that is true or false.
    pub(super) fn pop_condition(&mut self) -> Operand {
        let operand = self.pop_value();
        self.check_condition(operand);
        operand
    }

    pub(super) fn check_condition(&mut self, operand: Operand) {
        if self.symbols.types.record(operand.ty).is_some() {
            self.complain_at(
                operand.span,
                format!("{} is neither true nor false", self.describe(operand.ty)),
            );
        }
    }

    /// Takes the last operand as anything but an array.
    pub(super) fn pop_value(&mut self) -> Operand {
        let operand = self.pop();
        self.value(operand)
    }

    pub(super) fn value(&mut self, mut operand: Operand) -> Operand {
        if let (Some(blank), Some(element)) =
            (operand.blank, self.symbols.types.element(operand.ty))
        {
            if operand.is_transient {
                self.complain_at(
                    operand.span,
                    "no pointer can lead into a structure that no variable holds",
                );
            }
            self.frame.code.patch(blank, Op::Decay);
            operand.ty = self.symbols.types.pointer_to(element);
        } else if operand.ty == Type::VOID {
            operand.ty = self.complain_at(operand.span, "a void function has no value to use");
        }
        self.typed(operand)
    }

    /// Refuses a brace value, where nothing gives it a type.
    pub(super) fn typed(&mut self, mut operand: Operand) -> Operand {
        if operand.ty == Type::BRACES {
            let message = "a brace value takes the type of where it goes, and this place has none";
            operand.ty = self.complain_at(operand.span, message);
        }
        operand
    }

    /// Makes a word of `operand` if it is a constant with no point.
    pub(super) fn as_word(&mut self, operand: &mut Operand) {
        if let Some(position) = operand.constant.take()
            && let Op::Number(digits) = self.frame.code.op(position)
        {
            self.frame.code.patch(position, Op::Word(digits.clone()));
            operand.ty = Type::WORD;
        }
    }

    /// Beside a word, a constant with no point is a word.
    pub(super) fn beside_words(&mut self, operands: &mut [Operand]) {
        if operands.iter().any(|it| it.ty == Type::WORD) {
            operands.iter_mut().for_each(|it| self.as_word(it));
        }
    }

    /// Takes the last two operands as values.
    pub(super) fn pop_pair(&mut self) -> [Operand; 2] {
        let (right, left) = (self.pop_value(), self.pop_value());
        let mut pair = [left, right];
        self.beside_words(&mut pair);
        pair
    }

    /// Takes the last operand as an l-value, with `op` in the place of its load.
    pub(super) fn pop_place(&mut self, op: Op, purpose: &str) -> Operand {
        let operand = self.pop();
        self.place(operand, op, purpose)
    }

    pub(super) fn place(&mut self, operand: Operand, op: Op, purpose: &str) -> Operand {
        if let Some(load) = operand.load {
            self.frame.code.patch(load, op);
        } else if operand.blank.is_some() {
            self.complain_at(operand.span, format!("cannot {purpose} a whole array"));
        } else {
            self.complain_at(
                operand.span,
                format!("can only {purpose} a variable, an element or `*p`"),
            );
        }
        operand
    }

    /// Checks that `operand` may stand where `wanted` is required; `role` says where that is.
    pub(super) fn require(
        &mut self,
        operand: Operand,
        wanted: Type,
        role: impl FnOnce() -> String,
    ) {
        match operand.untyped {
            Some(untyped) => self.give_type(untyped, wanted),
            None => self.require_typed(operand, wanted, role),
        }
    }

    pub(super) fn require_typed(
        &mut self,
        mut operand: Operand,
        wanted: Type,
        role: impl FnOnce() -> String,
    ) {
        /// A constant of so many digits fits a word in any base, whatever its sign.
        const SHORT: usize = 12;

        let is_short =
            |it| matches!(self.frame.code.op(it), Op::Number(digits) if digits.len() <= SHORT);
        if wanted == Type::WORD && operand.constant.is_some_and(is_short) {
            self.as_word(&mut operand);
        }
        if operand.ty == wanted || wanted == Type::ERROR {
            return;
        }
        if !self.value(operand).ty.converts_to(wanted, &self.symbols.types) {
            let (wanted, found) = (self.describe(wanted), self.describe(operand.ty));
            self.complain_at(
                operand.span,
                format!("{} must have type {wanted}, not {found}", role()),
            );
        }
    }
}

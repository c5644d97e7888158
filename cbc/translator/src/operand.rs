//! The stack of expressions that have been translated and not yet used.
//!
//! An l-value is loaded as soon as it is read. If an assignment or a `&` then claims it, the `l` is
//! struck out. An array is likewise followed by a blank that becomes `0 :` if a pointer is wanted.

use c_bc_bytecode::{Op, Type, VariableId};
use c_bc_syntax::Span;

use crate::Command;
use crate::builder::Position;

/// An expression's outermost operator, as far as it decides what a statement prints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// A constant, variable, element, call or arithmetic operation.
    Value,
    /// A comparison, which has no effect but its value.
    Comparison,
    /// Anything else whose value is 0 or 1.
    Truth,
    Other,
}

#[derive(Clone, Copy)]
pub(crate) struct Operand {
    pub ty: Type,
    pub span: Span,
    pub form: Form,
    /// Whether it is an assignment outside parentheses, or only signs and logic applied to such.
    pub only_assigns: bool,
    /// The `l` that loads it, if it is an l-value.
    pub load: Option<Position>,
    /// The blank after it, if it is an array.
    pub blank: Option<Position>,
    /// The variable that it is, if it is one.
    pub variable: Option<VariableId>,
}

impl Command<'_> {
    pub(crate) fn emit(&mut self, op: Op) -> Position {
        self.code.emit(op, self.span)
    }

    /// Records that the code so far leaves a value of type `ty`.
    pub(crate) fn push(&mut self, ty: Type, form: Form) {
        self.push_operand(ty, form, None, None);
    }

    /// Loads through the address that the code so far leaves.
    pub(crate) fn push_lvalue(&mut self, ty: Type, variable: Option<VariableId>) {
        let load = self.emit(Op::Load);
        self.push_operand(ty, Form::Value, Some(load), variable);
    }

    fn push_operand(
        &mut self,
        ty: Type,
        form: Form,
        load: Option<Position>,
        variable: Option<VariableId>,
    ) {
        let ty = if self.tainted { Type::ERROR } else { ty };
        let blank = self.symbols.types.element(ty).map(|_| self.emit(Op::Nothing));
        let span = self.span;
        self.operands.push(Operand { ty, span, form, only_assigns: false, load, blank, variable });
    }

    /// Sets [`Operand::only_assigns`] of the last operand.
    pub(crate) fn note_assigning(&mut self, only_assigns: bool) {
        if let Some(operand) = self.operands.last_mut() {
            operand.only_assigns = only_assigns;
        }
    }

    /// How many operands belong to the innermost open construct.
    pub(crate) fn available(&self) -> usize {
        self.operands.len().saturating_sub(self.constructs.last().map_or(0, |open| open.floor))
    }

    /// Takes the last operand as it is.
    pub(crate) fn pop(&mut self) -> Operand {
        let taken = if self.available() > 0 { self.operands.pop() } else { None };
        let operand = taken.unwrap_or_else(|| {
            self.malformed();
            let (ty, span, form) = (Type::ERROR, self.span, Form::Other);
            Operand { ty, span, form, only_assigns: false, load: None, blank: None, variable: None }
        });
        self.tainted |= operand.ty == Type::ERROR;
        self.span =
            Span::new(self.span.start.min(operand.span.start), self.span.end.max(operand.span.end));
        operand
    }

    /// Takes the last operand as a scalar or a pointer.
    pub(crate) fn pop_value(&mut self) -> Operand {
        let operand = self.pop();
        self.value(operand)
    }

    pub(crate) fn value(&mut self, mut operand: Operand) -> Operand {
        if let (Some(blank), Some(element)) =
            (operand.blank, self.symbols.types.element(operand.ty))
        {
            self.code.patch(blank, Op::Decay);
            operand.ty = self.symbols.types.pointer_to(element);
        } else if operand.ty == Type::VOID {
            operand.ty = self.complain_at(operand.span, "a void function has no value to use");
        }
        operand
    }

    /// Takes the last operand as an l-value, with `op` in the place of its load.
    pub(crate) fn pop_place(&mut self, op: Op, purpose: &str) -> Operand {
        let operand = self.pop();
        if let Some(load) = operand.load {
            self.code.patch(load, op);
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
    pub(crate) fn require(
        &mut self,
        operand: Operand,
        wanted: Type,
        role: impl FnOnce() -> String,
    ) {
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

//! Control flow, in expressions and in statements. Each method gives its piece of the translation.

use c_bc_bytecode::{Exit, Label, Op, Type};
use c_bc_syntax::{Span, Text};

use crate::Command;
use crate::operand::{Form, Operand};

/// A construct that has begun and not ended.
pub(crate) struct Construct {
    /// How many operands were waiting when it began.
    pub floor: usize,
    span: Span,
    kind: Kind,
}

enum Kind {
    /// `decided` is where a left operand that settles the result goes.
    And {
        decided: Label,
        tested: bool,
        only_assigns: bool,
    },
    Or {
        decided: Label,
        only_assigns: bool,
    },
    Choose {
        second: Label,
    },
    Otherwise {
        join: Label,
        first: Type,
    },
    If {
        skip: Label,
    },
    Else {
        after: Label,
    },
    Loop {
        test: Label,
    },
    Step {
        test: Label,
        branch: Label,
        step: Label,
        after: Label,
    },
    Body {
        next: Label,
        after: Label,
        step: Vec<Label>,
    },
    Do {
        top: Label,
    },
    DoTest {
        top: Label,
        after: Label,
    },
}

impl Command<'_> {
    fn open(&mut self, kind: Kind) {
        self.constructs.push(Construct { floor: self.operands.len(), span: self.span, kind });
    }

    /// Ends the innermost construct, which must have no operand left over.
    fn close(&mut self) -> Option<Kind> {
        if self.available() > 0 {
            self.malformed();
        }
        let construct = self.constructs.pop()?;
        self.span.start = self.span.start.min(construct.span.start);
        Some(construct.kind)
    }

    /// Checks that no expression is under way, as is so wherever a statement may jump or be jumped to.
    pub(crate) fn between_statements(&mut self) {
        let in_expression = self.constructs.last().is_some_and(|open| {
            matches!(
                open.kind,
                Kind::And { .. } | Kind::Or { .. } | Kind::Choose { .. } | Kind::Otherwise { .. }
            )
        });
        if in_expression || !self.operands.is_empty() {
            self.malformed();
        }
    }

    fn cut(&mut self, exit: Exit, next: Label) {
        self.code.cut(exit, next, self.span);
    }

    /// `e :x y) (x:`, giving `y`.
    fn branch(&mut self) -> Label {
        let (then, otherwise) = (self.code.label(), self.code.label());
        self.cut(Exit::Branch { then, otherwise }, then);
        otherwise
    }

    /// Whether an operand of `&&` is itself the result when it is zero.
    fn keeps_zero(&self, operand: Operand) -> bool {
        self.rules.false_and_keeps_scale
            && operand.ty == Type::NUMBER
            && !matches!(operand.form, Form::Comparison | Form::Truth)
    }

    /// `e :z y) (z:`
    pub(crate) fn and(&mut self) {
        let left = self.pop_value();
        let decided = self.branch();
        self.open(Kind::And {
            decided,
            tested: self.keeps_zero(left),
            only_assigns: left.only_assigns,
        });
    }

    /// `e :x z) (z:`
    pub(crate) fn or(&mut self) {
        let only_assigns = self.pop_value().only_assigns;
        let (decided, otherwise) = (self.code.label(), self.code.label());
        self.cut(Exit::Branch { then: decided, otherwise }, otherwise);
        self.open(Kind::Or { decided, only_assigns });
    }

    /// `e :x y) (x: 1 :w w) (y: 0 :w w) (w:`
    pub(crate) fn end_logic(&mut self) {
        let right = self.pop_value();
        let (right_tested, left) = (self.keeps_zero(right), self.close());
        let left_only_assigns = matches!(
            left,
            Some(Kind::And { only_assigns: true, .. } | Kind::Or { only_assigns: true, .. })
        );
        let (then, zeros) = match left {
            Some(Kind::Or { decided, .. }) => (decided, [Some((self.code.label(), false)), None]),
            Some(Kind::And { decided, tested, .. }) if tested || right_tested => (
                self.code.label(),
                [Some((self.code.label(), right_tested)), Some((decided, tested))],
            ),
            Some(Kind::And { decided, .. }) => (self.code.label(), [Some((decided, false)), None]),
            _ => return self.malformed(),
        };
        let join = self.code.label();
        if let Some((otherwise, _)) = zeros[0] {
            self.cut(Exit::Branch { then, otherwise }, then);
        }
        self.emit(Op::Truth(true));
        let mut form = Form::Truth;
        for (label, tested) in zeros.into_iter().flatten() {
            self.cut(Exit::Jump(join), label);
            self.emit(if tested { Op::Tested } else { Op::Truth(false) });
            form = if tested { Form::Other } else { form };
        }
        self.meet(join, Type::NUMBER, form);
        self.note_assigning(left_only_assigns && right.only_assigns);
    }

    fn meet(&mut self, join: Label, ty: Type, form: Form) {
        self.code.fall_into(join, self.span);
        self.code.receive(join, ty);
        self.push(ty, form);
    }

    /// `e :x y) (x:`
    pub(crate) fn choose(&mut self) {
        self.pop_value();
        let second = self.branch();
        self.open(Kind::Choose { second });
    }

    /// `e :z z) (y:`
    pub(crate) fn otherwise(&mut self) {
        let first = self.pop_value().ty;
        let Some(Kind::Choose { second }) = self.close() else { return self.malformed() };
        let join = self.code.label();
        self.cut(Exit::Jump(join), second);
        self.open(Kind::Otherwise { join, first });
    }

    /// `e :z z) (z:`
    pub(crate) fn end_choice(&mut self) {
        let second = self.pop_value().ty;
        let Some(Kind::Otherwise { join, first }) = self.close() else { return self.malformed() };
        self.tainted |= first == Type::ERROR;
        let ty = first.common(second, &self.symbols.types).unwrap_or_else(|| {
            let (first, second) = (self.describe(first), self.describe(second));
            self.complain(format!("the two arms must have one type, not {first} and {second}"))
        });
        self.meet(join, ty, Form::Other);
    }

    /// `e :x y) (x:`
    pub(crate) fn begin_if(&mut self) {
        self.pop_value();
        self.between_statements();
        let skip = self.branch();
        self.open(Kind::If { skip });
    }

    /// `:z z) (y:`
    pub(crate) fn begin_else(&mut self) {
        let Some(Kind::If { skip }) = self.close() else { return self.malformed() };
        let after = self.code.label();
        self.cut(Exit::Jump(after), skip);
        self.open(Kind::Else { after });
    }

    /// `:z z) (z:`
    pub(crate) fn end_if(&mut self) {
        match self.close() {
            Some(Kind::If { skip: after } | Kind::Else { after }) => {
                self.code.fall_into(after, self.span)
            }
            _ => self.malformed(),
        }
    }

    /// `:x x) (x:`
    pub(crate) fn begin_loop(&mut self) {
        self.between_statements();
        let test = self.code.label();
        self.code.fall_into(test, self.span);
        self.open(Kind::Loop { test });
    }

    /// `e :y b) (c:`, where `y` is not known until the step has been seen.
    pub(crate) fn loop_test(&mut self) {
        let conditional = self.available() > 0;
        if conditional {
            self.pop_value();
        }
        let Some(Kind::Loop { test }) = self.close() else { return self.malformed() };
        let (branch, step, after) = (self.code.current(), self.code.label(), self.code.label());
        self.cut(
            if conditional {
                Exit::Branch { then: step, otherwise: after }
            } else {
                Exit::Jump(step)
            },
            step,
        );
        self.open(Kind::Step { test, branch, step, after });
    }

    /// `:x x) (y:`, or nothing if there is no step: the string begun for it then holds the body.
    pub(crate) fn loop_body(&mut self) {
        let Some(Kind::Step { test, branch, step, after }) = self.close() else {
            return self.malformed();
        };
        let (next, step) = if self.code.is_at_start_of(step) {
            (test, Vec::new())
        } else {
            let body = self.code.label();
            self.code.redirect(branch, body);
            (step, self.code.set_aside(step, Exit::Jump(test), body, self.span))
        };
        self.loops.push((next, after));
        self.open(Kind::Body { next, after, step });
    }

    /// `:c c) (b:`
    pub(crate) fn end_loop(&mut self) {
        let Some(Kind::Body { next, after, step }) = self.close() else { return self.malformed() };
        self.loops.pop();
        self.code.put_back(step);
        self.cut(Exit::Jump(next), after);
    }

    /// `:x x) (x:`
    pub(crate) fn begin_do(&mut self) {
        self.between_statements();
        let (top, next, after) = (self.code.label(), self.code.label(), self.code.label());
        self.code.fall_into(top, self.span);
        self.loops.push((next, after));
        self.open(Kind::Do { top });
    }

    /// `:c c) (c:`
    pub(crate) fn do_test(&mut self) {
        let (Some(Kind::Do { top }), Some((next, after))) = (self.close(), self.loops.pop()) else {
            return self.malformed();
        };
        self.code.fall_into(next, self.span);
        self.open(Kind::DoTest { top, after });
    }

    /// `e :x b) (b:`
    pub(crate) fn end_do(&mut self) {
        self.pop_value();
        let Some(Kind::DoTest { top, after }) = self.close() else { return self.malformed() };
        self.cut(Exit::Branch { then: top, otherwise: after }, after);
    }

    /// `exit) (y:`, with a new label that nothing reaches.
    pub(crate) fn leave(&mut self, exit: Exit) {
        self.between_statements();
        let next = self.code.label();
        self.cut(exit, next);
    }

    pub(crate) fn leave_round(&mut self, word: &str, pick: fn((Label, Label)) -> Label) {
        match self.loops.last() {
            Some(&labels) => self.leave(Exit::Jump(pick(labels))),
            None => _ = self.complain(format!("`{word}` is not inside a loop")),
        }
    }

    /// `:L L) (L:`
    pub(crate) fn label(&mut self, name: &Text) {
        self.between_statements();
        match self.code.place(name, self.span) {
            Some(label) => self.code.fall_into(label, self.span),
            None => _ = self.complain(format!("the label `{name}` is already in use")),
        }
    }

    pub(crate) fn goto(&mut self, name: &Text) {
        let label = self.code.named(name, self.span);
        self.leave(Exit::Jump(label));
    }

    /// `e :0 0) (y:`
    pub(crate) fn give_back(&mut self) {
        let returns = self.header.as_ref().map(|header| header.signature.returns);
        match (returns, self.available() > 0) {
            (None, _) if !self.rules.returns_from_commands => {
                self.operands.clear();
                self.complain("`return` is not inside a function");
            }
            (None, false) => {}
            (None, true) => self.discard(),
            (Some(_), false) => _ = self.emit(Op::Zero),
            (Some(Type::VOID), true) => {
                self.pop();
                self.complain("a void function cannot return a value");
            }
            (Some(returns), true) => {
                let value = self.pop();
                self.require(value, returns, || "the value returned".into());
            }
        }
        self.leave(Exit::Jump(Label::END));
    }
}

//! Control flow, in expressions and in statements. Each method gives its piece of the translation.

use c_bc_bytecode::{Exit, Label, Op, Type};
use c_bc_syntax::Complaint;

use super::Command;
use super::braces::Untyped;
use super::construct::{Construct, Kind, Round};
use super::operand::{Form, Operand};

impl Command<'_> {
    pub(super) fn open(&mut self, kind: Kind) {
        let (floor, scope) = (self.frame.operands.len(), self.locals.scope);
        self.frame.constructs.push(Construct {
            floor,
            span: self.span,
            place: self.place,
            scope,
            kind,
        });
    }

    /// Ends the innermost construct, which must have no operand left over, and what it has declared.
    pub(super) fn close(&mut self) -> Option<Kind> {
        if self.available() > 0 {
            self.malformed();
        }
        let construct = self.frame.constructs.pop()?;
        self.close_scope(construct.scope);
        self.span.start = self.span.start.min(construct.span.start);
        Some(construct.kind)
    }

    fn open_loop(&mut self, next: Label, after: Label) {
        let (here, switch) = (self.footing(), self.frame.rounds.last().and_then(|it| it.switch));
        self.frame.rounds.push(Round { next: Some((next, here)), after: (after, here), switch });
    }

    pub(super) fn begin_block(&mut self) {
        self.between_statements();
        self.open(Kind::Block);
    }

    pub(super) fn end_block(&mut self) {
        if !matches!(self.close(), Some(Kind::Block)) {
            self.malformed();
        }
    }

    /// Checks that no expression is under way but those around parentheses, and lays a floor on them.
    pub(super) fn between_statements(&mut self) {
        let in_expression = self.frame.constructs.last().is_some_and(|open| {
            matches!(
                open.kind,
                Kind::And { .. }
                    | Kind::Or { .. }
                    | Kind::Choose { .. }
                    | Kind::Otherwise { .. }
                    | Kind::Select(_)
                    | Kind::Unevaluated { .. }
                    | Kind::Labelled(_)
            )
        });
        if in_expression || self.available() > 0 || self.is_initialising() {
            self.malformed();
        }
        self.lay_floor();
    }

    fn cut(&mut self, exit: Exit, next: Label) {
        self.frame.code.cut(exit, next, self.span);
    }

    /// `e :x y) (x:`, giving `y`.
    fn branch(&mut self) -> Label {
        let (then, otherwise) = (self.frame.code.label(), self.frame.code.label());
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
    pub(super) fn and(&mut self) {
        let left = self.pop_condition();
        let decided = self.branch();
        self.open(Kind::And {
            decided,
            tested: self.keeps_zero(left),
            only_assigns: left.only_assigns,
        });
    }

    /// `e :x z) (z:`
    pub(super) fn or(&mut self) {
        let only_assigns = self.pop_condition().only_assigns;
        let (decided, otherwise) = (self.frame.code.label(), self.frame.code.label());
        self.cut(Exit::Branch { then: decided, otherwise }, otherwise);
        self.open(Kind::Or { decided, only_assigns });
    }

    /// `e :x y) (x: 1 :w w) (y: 0 :w w) (w:`
    pub(super) fn end_logic(&mut self) {
        let right = self.pop_condition();
        self.survive();
        let (right_tested, left) = (self.keeps_zero(right), self.close());
        let left_only_assigns = matches!(
            left,
            Some(Kind::And { only_assigns: true, .. } | Kind::Or { only_assigns: true, .. })
        );
        let (then, zeros) = match left {
            Some(Kind::Or { decided, .. }) => {
                (decided, [Some((self.frame.code.label(), false)), None])
            }
            Some(Kind::And { decided, tested, .. }) if tested || right_tested => (
                self.frame.code.label(),
                [Some((self.frame.code.label(), right_tested)), Some((decided, tested))],
            ),
            Some(Kind::And { decided, .. }) => {
                (self.frame.code.label(), [Some((decided, false)), None])
            }
            _ => return self.malformed(),
        };
        let join = self.frame.code.label();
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
        self.meet(join, Type::NUMBER, form).only_assigns = left_only_assigns && right.only_assigns;
    }

    fn meet(&mut self, join: Label, ty: Type, form: Form) -> &mut Operand {
        self.frame.code.fall_into(join, self.span);
        self.frame.code.receive(join, ty);
        self.push(ty, form)
    }

    /// `e :x y) (x:`
    pub(super) fn choose(&mut self) {
        let (subject, string) = (self.pop_value(), self.frame.code.current());
        let second = self.branch();
        self.open(Kind::Choose { subject, string, first: self.frame.code.current(), second });
    }

    /// `e :z z) (y:`
    pub(super) fn otherwise(&mut self) {
        let first = self.pop_arm();
        let Some(Kind::Choose { subject, second, .. }) = self.close() else {
            return self.malformed();
        };
        self.take_in(subject);
        self.check_condition(subject);
        let join = self.frame.code.label();
        self.cut(Exit::Jump(join), second);
        self.open(Kind::Otherwise {
            join,
            first,
            assignment: subject.only_assigns.then_some(subject.span),
        });
    }

    /// `e :z z) (z:`
    pub(super) fn end_choice(&mut self) {
        let second = self.pop_arm();
        let Some(Kind::Otherwise { join, first, assignment }) = self.close() else {
            return self.malformed();
        };
        if let (Some(span), Form::Value, Form::Value) = (assignment, first.form, second.form) {
            let warning = Complaint::warning(
                span,
                "this assigns the condition, since `=` binds tighter than `?`",
            );
            self.outcome
                .warnings
                .push(warning.with_help("to assign the choice, write `x = (c ? a : b)`"));
        }
        self.join_arms(&[first, second], join);
    }

    pub(super) fn pop_arm(&mut self) -> Operand {
        let arm = self.pop();
        if arm.untyped.is_some() { arm } else { self.value(arm) }
    }

    /// Ends the last of `arms`, which all go on at `join`.
    pub(super) fn join_arms(&mut self, arms: &[Operand], join: Label) {
        self.survive();
        let arms = &mut Vec::from_iter(arms.iter().copied().filter(|it| it.ty != Type::NEVER))[..];
        if arms.is_empty() {
            self.frame.code.fall_into(join, self.span);
            self.push(Type::NEVER, Form::Other);
            return;
        }
        arms.iter().for_each(|&arm| self.take_in(arm));
        self.match_braces(arms);
        if arms.iter().any(|arm| arm.untyped.is_some()) {
            self.frame.code.fall_into(join, self.span);
            return self.push_untyped(Untyped::Arms { arms: arms.to_vec(), join });
        }
        self.beside_words(arms);
        let mut ty = Type::ZERO;
        for arm in arms.iter().filter(|arm| arm.ty != Type::ZERO) {
            ty = ty.common(arm.ty, &self.symbols.types).unwrap_or_else(|| {
                let (first, second) = (self.describe(ty), self.describe(arm.ty));
                let which = if arms.len() == 2 { "the two arms" } else { "the arms" };
                self.complain(format!("{which} must have one type, not {first} and {second}"))
            });
        }
        if arms.iter().any(|arm| !arm.ty.widens_to(ty, &self.symbols.types)) {
            ty = self.complain(format!("not every arm converts to {}", self.describe(ty)));
        }
        self.meet(join, if ty == Type::ZERO { Type::NUMBER } else { ty }, Form::Other);
    }

    /// `e :x y) (x:`
    pub(super) fn begin_if(&mut self) {
        self.pop_condition();
        self.between_statements();
        let skip = self.branch();
        self.open(Kind::If { skip });
    }

    /// `:z z) (y:`
    pub(super) fn begin_else(&mut self) {
        let Some(Kind::If { skip }) = self.close() else { return self.malformed() };
        let after = self.frame.code.label();
        self.cut(Exit::Jump(after), skip);
        self.open(Kind::Else { after });
    }

    /// `:z z) (z:`
    pub(super) fn end_if(&mut self) {
        match self.close() {
            Some(Kind::If { skip: after } | Kind::Else { after }) => {
                self.frame.code.fall_into(after, self.span)
            }
            _ => self.malformed(),
        }
    }

    /// `:x x) (x:`
    pub(super) fn begin_loop(&mut self) {
        self.between_statements();
        let test = self.frame.code.label();
        self.frame.code.fall_into(test, self.span);
        self.open(Kind::Loop { test });
    }

    /// `e :y b) (c:`, where `y` is not known until the step has been seen.
    pub(super) fn loop_test(&mut self) {
        let conditional = self.available() > 0;
        if conditional {
            self.pop_condition();
        }
        let Some(Kind::Loop { test }) = self.close() else { return self.malformed() };
        let (branch, step, after) =
            (self.frame.code.current(), self.frame.code.label(), self.frame.code.label());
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
    pub(super) fn loop_body(&mut self) {
        let Some(Kind::Step { test, branch, step, after }) = self.close() else {
            return self.malformed();
        };
        let (next, step) = if self.frame.code.is_at_start_of(step) {
            (test, Vec::new())
        } else {
            let body = self.frame.code.label();
            self.frame.code.redirect(branch, body);
            (step, self.frame.code.set_aside(step, Exit::Jump(test), body, self.span))
        };
        self.open_loop(next, after);
        self.open(Kind::Body { next, after, step });
    }

    /// `:c c) (b:`
    pub(super) fn end_loop(&mut self) {
        let Some(Kind::Body { next, after, step }) = self.close() else { return self.malformed() };
        self.frame.rounds.pop();
        self.frame.code.put_back(step);
        self.cut(Exit::Jump(next), after);
    }

    /// `:x x) (x:`
    pub(super) fn begin_do(&mut self) {
        self.between_statements();
        let (top, next, after) =
            (self.frame.code.label(), self.frame.code.label(), self.frame.code.label());
        self.frame.code.fall_into(top, self.span);
        self.open_loop(next, after);
        self.open(Kind::Do { top });
    }

    /// `:c c) (c:`
    pub(super) fn do_test(&mut self) {
        let (Some(Kind::Do { top }), Some(Round { next: Some((next, _)), after: (after, _), .. })) =
            (self.close(), self.frame.rounds.pop())
        else {
            return self.malformed();
        };
        self.frame.code.fall_into(next, self.span);
        self.open(Kind::DoTest { top, after });
    }

    /// `e :x b) (b:`
    pub(super) fn end_do(&mut self) {
        self.pop_condition();
        let Some(Kind::DoTest { top, after }) = self.close() else { return self.malformed() };
        self.cut(Exit::Branch { then: top, otherwise: after }, after);
    }
}

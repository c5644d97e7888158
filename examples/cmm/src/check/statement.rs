//! The statements of a procedure.

use std::collections::HashMap;

use regex_grammar::Span;

use super::Checker;
use super::flags::operand_kind;
use super::natural::Natural;
use super::scope::{Meaning, Scope};
use crate::operation::{Flags, Relation};
use crate::program::{Arm, Condition, Expression, Form, ProcedureId, Register, Statement, Symbol};
use crate::syntax::tree::{self, Action, Cases, Selector, Word};
use crate::types::{Kind, Type};

/// The values that a `switch` says it is given.
#[derive(Clone, Copy)]
struct Range {
    low: i128,
    high: i128,
    span: Span,
}

impl<'a> Checker<'_, 'a> {
    pub fn define_procedure(&mut self, id: ProcedureId, scope: Scope<'a>) {
        self.scope = scope;
        let body = self.block(id, &self.definitions[id].body);
        let results = self.result_types(id);
        let scope = std::mem::take(&mut self.scope);
        let procedure = &mut self.program.procedures[id];
        procedure.results = results;
        procedure.locals = scope.locals;
        procedure.frame = scope.frame;
        procedure.target_count = scope.target_count;
        procedure.body = body;
    }

    fn block(&mut self, within: ProcedureId, block: &tree::Block<'_>) -> Vec<Statement> {
        block.iter().filter_map(|statement| self.statement(within, statement)).collect()
    }

    /// Also `None` for what does nothing at run time.
    fn statement(
        &mut self,
        within: ProcedureId,
        statement: &tree::Statement<'_>,
    ) -> Option<Statement> {
        match &statement.action {
            Action::Declare(_)
            | Action::Stack(_)
            | Action::Data(_)
            | Action::Nothing
            | Action::Skipped => None,
            Action::Evaluate { language, targets, value } => {
                match (&value.form, language, &targets[..]) {
                    (tree::Form::Call(call), ..) => self.call(*language, targets, call),
                    (_, None, [target]) => self.assignment(*target, value),
                    _ => {
                        let after = if language.is_some() { "`foreign`" } else { "several names" };
                        self.diagnostics
                            .error(value.span, format!("expected a call after {after}"));
                        None
                    }
                }
            }
            Action::Store(place, value) => {
                let (address, value) = self.address(place).zip(self.expect(value, place.ty))?;
                Some(Statement::Store { address, value })
            }
            Action::If(condition, then, otherwise) => {
                let condition = condition.as_ref().and_then(|it| self.condition(it));
                let (then, otherwise) = (self.block(within, then), self.block(within, otherwise));
                Some(Statement::If(condition?, then, otherwise))
            }
            Action::Switch(selector, arms) => self.switch(within, selector.as_ref(), arms),
            Action::Label(name) => self.scope.targets.get(name.text).map(Statement::Target),
            Action::Goto(name) => self.goto(*name),
            Action::Jump(call) => self.jump(within, call),
            Action::Return(language, values) => {
                self.return_(within, *language, values, statement.span)
            }
        }
    }

    fn assignment(&mut self, name: Word<'_>, value: &tree::Expression<'_>) -> Option<Statement> {
        let target = self.target(name);
        let value = match target.map(|register| self.type_of(register)) {
            Some(Some(ty)) => self.expect(value, ty),
            Some(None) => self.expect_kind(value, Kind::Bits),
            None => self.infer(value),
        };
        Some(Statement::Assign(target?, value?))
    }

    /// A name on the left of `=`.
    pub fn target(&mut self, name: Word<'_>) -> Option<Register> {
        let meaning = self.resolve(name)?;
        if let Meaning::Register(register) = meaning {
            return Some(register);
        }
        let message = format!("`{}` is not a register, so it cannot be assigned", name.text);
        let error = self.diagnostics.error(name.span, message);
        if !matches!(meaning, Meaning::Constant(_)) {
            error.help(format!(
                "it is an address: write to memory as in `bits64[{}] = …`",
                name.text
            ));
        }
        None
    }

    fn goto(&mut self, name: Word<'_>) -> Option<Statement> {
        let target = self.scope.targets.get(name.text);
        if target.is_none() && !self.parsed.skipped_words.contains(name.text) {
            let is_procedure =
                matches!(self.meaning(name.text), Some(Meaning::Symbol(Symbol::Procedure(_))));
            let error = self
                .diagnostics
                .error(name.span, format!("this procedure has no label `{}`", name.text));
            if is_procedure {
                error.help(format!("to go to a procedure, write `jump {}(…);`", name.text));
            }
        }
        target.map(Statement::Goto)
    }

    fn condition(&mut self, condition: &tree::Condition<'_>) -> Option<Condition> {
        let Some((relation, right)) = &condition.comparison else {
            let left = self.expect_kind(&condition.left, Kind::Bits)?;
            let right = Expression { ty: left.ty, form: Form::Bits(0) };
            return Some(Condition {
                left,
                relation: Relation::NotEqual,
                flags: Flags::default(),
                right,
            });
        };
        let flags = self.flags(*relation);
        let ty = match self.natural(&condition.left).join(self.natural(right)) {
            Natural::Unknown => operand_kind(*relation).widest(),
            natural => natural.or_default(),
        };
        let (left, right) = self.expect(&condition.left, ty).zip(self.expect(right, ty))?;
        if flags.is_some() && operand_kind(*relation) != ty.kind() {
            return self.wrong_operands(*relation, ty);
        }
        Some(Condition { left, relation: relation.base, flags: flags?, right })
    }

    fn switch(
        &mut self,
        within: ProcedureId,
        selector: Option<&Selector<'_>>,
        arms: &[tree::Arm<'_>],
    ) -> Option<Statement> {
        let value = selector.and_then(|it| self.expect_kind(&it.value, Kind::Bits));
        let ty = value.as_ref().map(|it| it.ty);
        let range = selector.and_then(|it| self.range(it.range.as_ref()?, ty?));

        let mut seen = HashMap::new();
        let mut checked = Vec::new();
        let mut default: Option<(Span, _)> = None;
        for arm in arms {
            let body = self.block(within, &arm.body);
            match (&arm.cases, &default) {
                (Cases::Values(values), _) => {
                    let cases = values
                        .iter()
                        .filter_map(|it| self.case(it, ty?, range, &mut seen))
                        .collect();
                    checked.push(Arm { cases, body });
                }
                (Cases::Default(span), None) => default = Some((*span, body)),
                (Cases::Default(span), Some((first, _))) => {
                    self.diagnostics
                        .error(*span, "`default` is repeated")
                        .related(*first, "first given here");
                }
                (Cases::Skipped, _) => {}
            }
        }
        let default = default.map(|(_, body)| body).unwrap_or_default();
        Some(Statement::Switch { value: value?, arms: checked, default })
    }

    /// The bounds may be meant as signed or as unsigned: `[0..255]` suits a `bits8`.
    fn range(
        &mut self,
        bounds: &(tree::Expression<'_>, tree::Expression<'_>),
        ty: Type,
    ) -> Option<Range> {
        let (low, high) = self.integer(&bounds.0, ty).zip(self.integer(&bounds.1, ty))?;
        let span = bounds.0.span.to(bounds.1.span);
        if low > high && ty.unsigned(low) > ty.unsigned(high) {
            self.diagnostics.error(span, "this range is empty");
            return None;
        }
        Some(Range { low, high, span })
    }

    fn case(
        &mut self,
        case: &tree::Expression<'_>,
        ty: Type,
        range: Option<Range>,
        seen: &mut HashMap<i128, Span>,
    ) -> Option<u64> {
        let value = self.integer(case, ty)?;
        if let Some(Range { low, high, span }) = range
            && ty.unsigned(value - low) > ty.unsigned(high - low)
        {
            self.diagnostics
                .error(case.span, "this case is outside the range")
                .related(span, "the range");
        }
        let first = *seen.entry(value).or_insert(case.span);
        if first != case.span {
            self.diagnostics
                .error(case.span, "this case is repeated")
                .related(first, "first given here");
        }
        Some(ty.unsigned(value) as u64)
    }
}

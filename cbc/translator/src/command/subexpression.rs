//! Statements in parentheses, and subexpressions with labels.
//!
//! The type of a label that is visited is guessed, at first as that of no value. The command is
//! translated again for as long as a guess grows, which finds the least solution.

use std::mem;

use c_bc_bytecode::{Exit, Floor, Label, Op, Type};
use c_bc_syntax::Text;

use super::Command;
use super::construct::{Ground, Kind, Parenthesis, Subexpression};
use super::guess::Place;
use super::operand::Form;
use super::tails::Mention;

impl Command<'_> {
    /// How many operands wait, and variables for their first values.
    pub(super) fn waiting(&self) -> usize {
        self.frame.operands.len() + self.frame.declarators.len()
    }

    /// Leaves room for a floor, unless nothing waits above the last. Gives that one.
    fn plan_floor(&mut self) -> Floor {
        let (waiting, last, ground) = (self.waiting(), self.frame.code.floor, &self.frame.ground);
        if waiting > ground.floors.last().map_or(ground.waiting, |(waiting, _)| *waiting) {
            let blank = self.emit(Op::Nothing);
            self.frame.ground.floors.push((waiting, blank));
            self.frame.code.floor = Floor(last.0 + 1);
        }
        last
    }

    pub(super) fn lay_floor(&mut self) {
        if let Some(&(_, blank)) = self.frame.ground.floors.last() {
            self.frame.code.patch(blank, Op::Floor(self.frame.code.floor));
        }
    }

    fn return_to_floor(&mut self, floor: Floor) {
        self.frame.ground.floors.truncate(floor.index());
        self.frame.code.floor = floor;
    }

    pub(super) fn begin_parenthesis(&mut self) {
        let declarators = self.frame.declarators.len();
        let parenthesis = Parenthesis {
            floor: self.plan_floor(),
            outer: self.frame.parenthesis.replace(self.place),
            outer_declarators: mem::replace(&mut self.frame.outer_declarators, declarators),
            base: mem::replace(&mut self.base, Type::NUMBER),
            storage: self.storage.take(),
        };
        self.open(Kind::Parenthesis(parenthesis));
    }

    pub(super) fn end_parenthesis(&mut self) {
        let operand = self.pop();
        if let Some(scope) = self.frame.constructs.last().map(|it| it.scope) {
            self.unbind_to(scope, true);
            self.locals.forget_since(scope);
        }
        let Some(Kind::Parenthesis(open)) = self.close() else { return self.malformed() };
        if let Some(start) = mem::replace(&mut self.frame.parenthesis, open.outer) {
            self.frame.jumps.close_parenthesis(start, self.place);
        }
        self.return_to_floor(open.floor);
        self.frame.outer_declarators = open.outer_declarators;
        (self.base, self.storage) = (open.base, open.storage);
        self.frame.operands.push(operand);
        self.group();
    }

    pub(super) fn label(&mut self, name: &Text) {
        match self.tails.mentions.get(&self.place).copied() {
            None => self.label_statement(name),
            Some(mention) if self.tails.labels[&mention.label].is_visited => {
                self.begin_visited(name, mention)
            }
            Some(_) => self.begin_labelled_loop(name),
        }
    }

    /// `:L L) (L:`
    fn begin_labelled_loop(&mut self, name: &Text) {
        let floor = self.plan_floor();
        self.lay_floor();
        if let Some(label) = self.land(name, true) {
            self.frame.code.fall_into(label, self.span);
        }
        self.open(Kind::Labelled(Subexpression::Loop { floor }));
    }

    /// `>L :y y) (L:`
    fn begin_visited(&mut self, name: &Text, mention: Mention) {
        let (callee, after) = (self.named(name), self.frame.code.label());
        let exit = self.way_to(callee, after, mention);
        let ground = Ground {
            waiting: self.waiting(),
            visited: Some(self.place),
            scope: self.locals.scope,
            floors: Vec::new(),
        };
        let outer = Box::new(mem::replace(&mut self.frame.ground, ground));
        self.frame.code.floor = Floor::GROUND;
        let first = self.land(name, true).unwrap_or_else(|| self.frame.code.label());
        self.frame.code.cut(exit, first, self.span);
        self.frame.code.note_visited(first, self.locals.scope.bound);
        self.open(Kind::Labelled(Subexpression::Visited { first, after, outer }));
    }

    /// For one that is visited, `:z z) (z: <) (y:`
    pub(super) fn end_label(&mut self) {
        let (operand, start) = (self.pop(), self.frame.constructs.last().map(|it| it.place));
        let (Some(Kind::Labelled(open)), Some(start)) = (self.close(), start) else {
            return self.malformed();
        };
        let (first, after, outer) = match open {
            Subexpression::Loop { floor } => {
                self.return_to_floor(floor);
                self.frame.operands.push(operand);
                return self.sequence();
            }
            Subexpression::Visited { first, after, outer } => (first, after, outer),
        };
        let found = self.value(operand).ty;
        self.survive();
        let (ty, back) = (self.widen_label(start, found), self.frame.code.label());
        self.frame.code.fall_into(back, self.span);
        self.frame.code.receive(back, ty);
        self.frame.code.floor = Floor(outer.floors.len() as u32);
        self.frame.ground = *outer;
        self.frame.code.end_visit(first, after, self.span);
        self.arrive(after, ty, operand.form);
    }

    fn label_type(&self, label: Place) -> Type {
        self.outcome.label_types.get(&label).copied().unwrap_or(Type::NEVER)
    }

    /// Makes the guess for `label` take in the type that has been `found`, and gives it.
    fn widen_label(&mut self, label: Place, found: Type) -> Type {
        let guess = self.label_type(label);
        let ty = match (guess, found) {
            (_, Type::NEVER | Type::ERROR) => guess,
            (Type::NEVER, Type::ZERO) => Type::NUMBER,
            (Type::NEVER, _) => found,
            _ => guess.common(found, &self.symbols.types).unwrap_or_else(|| {
                let (first, second) = (self.describe(guess), self.describe(found));
                self.complain(format!(
                    "this subexpression would have both the types {first} and {second}"
                ));
                guess
            }),
        };
        if ty != guess {
            self.outcome.label_types.insert(label, ty);
            self.outcome.unsettled = Some(self.span);
        }
        ty
    }

    pub(super) fn goto_statement(&mut self, name: &Text) {
        self.between_statements();
        self.evaluate(name);
        self.statement();
    }

    /// `goto name`
    pub(super) fn evaluate(&mut self, name: &Text) {
        let is_visit = |it: &Mention| self.tails.labels[&it.label].is_visited;
        let Some(mention) = self.tails.mentions.get(&self.place).copied().filter(is_visit) else {
            self.goto(name);
            self.push(Type::NEVER, Form::Other);
            return;
        };
        let (callee, after) = (self.aim_at(name, false), self.frame.code.label());
        let exit = self.way_to(callee, after, mention);
        self.frame.code.cut(exit, after, self.span);
        self.arrive(after, self.label_type(mention.label), Form::Other);
    }

    /// How to go to a subexpression that is visited. It is a jump if nothing is left to do afterwards.
    fn way_to(&mut self, callee: Label, then: Label, Mention { label, tail_of }: Mention) -> Exit {
        let (scope, bound) = (self.frame.ground.scope, self.locals.scope.bound);
        let is_last = |&outer: &Place| {
            let may_need_locals = outer < label && label < self.tails.labels[&outer].extent.end;
            self.label_type(outer) == self.label_type(label)
                && (scope.bound == bound || !may_need_locals)
        };
        if tail_of.filter(|&it| Some(it) == self.frame.ground.visited).filter(is_last).is_none() {
            return Exit::Visit { callee, then, bound };
        }
        self.unbind_to(scope, false);
        Exit::Jump(callee)
    }

    /// Takes the value of a visit at `label`, the current string.
    fn arrive(&mut self, label: Label, ty: Type, form: Form) {
        match ty {
            Type::NEVER => self.leave(Exit::Halt),
            _ => self.frame.code.receive(label, ty),
        }
        self.push(ty, form);
    }
}

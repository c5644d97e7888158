//! From continuation strings to straight code with jumps.
//!
//! Three things make a loop cost one branch a round. A string that only leads on is bypassed, which
//! also turns `&&` and `||` into plain jumps. A comparison is part of the branch that tests it. And
//! a jump back to a short test repeats that test instead.

use std::ops::Range;

use c_bc_bytecode::{Body, Cases, Exit, Label, Op, Relation, Type};

use super::Lowerer;
use super::operator::Condition;
use super::stack::{Hold, slot_for};
use crate::general::General;
use crate::instruction::{Address, Branch, Instruction};
use crate::slot::{Home, NumberSlot, Slot};

/// The most instructions that are repeated to save a jump.
const SHORT_TEST: usize = 8;

/// A string that ends in a branch, as it was lowered.
#[derive(Clone)]
struct Test {
    /// The instructions before the branch.
    setup: Range<u32>,
    condition: Condition,
    then: Label,
    otherwise: Label,
}

/// What is known of one string.
#[derive(Clone)]
struct Node {
    /// The string that a jump to this one may as well go to.
    forward: Label,
    reached: bool,
    address: Address,
    /// How many entries of the stack wait while it runs, once a string that leads to it has said.
    depth: Option<usize>,
    /// The number that the branch into it tested.
    tested: NumberSlot,
    test: Option<Test>,
}

pub(super) struct Flow {
    nodes: Vec<Node>,
    current: Label,
    /// The string whose code comes next.
    next: Option<Label>,
}

impl Flow {
    pub fn new(body: &Body) -> Self {
        let node = |label| Node {
            forward: Label(label),
            reached: false,
            address: Address::default(),
            depth: None,
            tested: NumberSlot::ZERO,
            test: None,
        };
        let nodes = (0..body.strings.len() as u32).map(node).collect();
        let mut flow = Self { nodes, current: Label::START, next: None };
        // Going backwards settles each chain in one pass, and cannot go round a cycle.
        for &label in body.order.iter().rev() {
            if let Some(target) = flow.bypass(body, label) {
                flow.nodes[label.index()].forward = target;
            }
        }
        let mut waiting = vec![Label::START];
        while let Some(label) = waiting.pop() {
            if !std::mem::replace(&mut flow.nodes[label.index()].reached, true) {
                waiting.extend(body.successors(label).map(|next| flow.forward(next)));
            }
        }
        flow
    }

    fn forward(&self, label: Label) -> Label {
        self.nodes[label.index()].forward
    }

    /// Where the string `label` leads without any effect, if it has none.
    fn bypass(&self, body: &Body, label: Label) -> Option<Label> {
        let ops = |label: Label| &body.ops[body.strings[label.index()].ops.clone()];
        let string = &body.strings[label.index()];
        let (Exit::Jump(next), None) = (string.exit, string.receives) else { return None };
        let truth = match ops(label) {
            [] => return Some(self.forward(next)),
            [(Op::Truth(truth), _)] => *truth,
            [(Op::Tested, _)] => false,
            _ => return None,
        };
        let join = &body.strings[next.index()];
        let (Exit::Branch { then, otherwise }, Some(_)) = (join.exit, join.receives) else {
            return None;
        };
        let truth = match ops(next) {
            [] => truth,
            [(Op::Not, _)] => !truth,
            _ => return None,
        };
        let target = self.forward(if truth { then } else { otherwise });
        // Such a string must be entered by the one branch whose operand it gives.
        (!matches!(ops(target), [(Op::Tested, _)])).then_some(target)
    }
}

impl Lowerer<'_> {
    /// Lowers every string that can be reached.
    pub(super) fn strings(&mut self) {
        let reached = |label: &Label| self.flow.nodes[label.index()].reached;
        let order: Vec<_> =
            self.body.order.iter().copied().chain([Label::END]).filter(reached).collect();
        for (position, &label) in order.iter().enumerate() {
            (self.flow.current, self.flow.next) = (label, order.get(position + 1).copied());
            (self.string_start, self.last_join) = (self.code.end(), self.code.end());
            self.flow.nodes[label.index()].address = self.string_start;
            if label != Label::END {
                self.string(label);
            } else if self.definition.is_none() {
                self.emit_general(General::Finish);
            }
        }
        // Until now a target has held a label.
        for instruction in self.code.since(self.entry) {
            if let Some(target) = instruction.target_mut() {
                *target = self.flow.nodes[target.index()].address;
            }
        }
        for id in &self.constants.tables {
            for target in self.tables.all[id.index()].targets_mut() {
                *target = self.flow.nodes[target.index()].address;
            }
        }
    }

    fn string(&mut self, label: Label) {
        let string = &self.body.strings[label.index()];
        let ops = &self.body.ops[string.ops.clone()];
        let depth = self.flow.nodes[label.index()].depth;
        self.stack.truncate(depth.unwrap_or_else(|| self.stack.floor(string.floor)));
        self.position = string.ops.start;
        if let Some(ty) = string.receives {
            self.push_result(ty);
        }
        match string.exit {
            Exit::Branch { then, otherwise } => {
                let (mut then, mut otherwise) =
                    (self.flow.forward(then), self.flow.forward(otherwise));
                let mut ops = ops;
                while let [rest @ .., (Op::Not, _)] = ops {
                    (ops, then, otherwise) = (rest, otherwise, then);
                }
                let (ops, relation) = match ops {
                    [rest @ .., (Op::Compare(relation), _)] => (rest, Some(*relation)),
                    _ => (ops, None),
                };
                self.operators(ops);
                self.span = string.span;
                self.test(relation, then, otherwise);
            }
            Exit::Jump(next) => {
                self.operators(ops);
                self.span = string.span;
                self.go_on(self.flow.forward(next));
            }
            Exit::Switch(index) => {
                self.operators(ops);
                self.span = string.span;
                self.switch(&self.body.switches[index]);
            }
            Exit::Visit { callee, then, bound } => {
                self.operators(ops);
                self.span = string.span;
                self.visit(label, self.flow.forward(callee), bound);
                if let Some(ty) = self.body.strings[then.index()].receives {
                    self.push(ty, slot_for(ty, Home::RESULT), Hold::Own);
                }
                self.go_on(self.flow.forward(then));
            }
            Exit::Back => {
                self.operators(ops);
                self.go_back();
            }
            Exit::Halt => {
                self.operators(ops);
                self.emit_general(General::Halt);
            }
        }
    }

    fn switch(&mut self, Cases { cases, default }: &Cases) {
        let subject = self.pop();
        self.freeze();
        let cases =
            Vec::from_iter(cases.iter().map(|(test, label)| (test, self.flow.forward(*label))));
        let default = self.flow.forward(*default);
        for label in cases.iter().map(|(_, label)| *label).chain([default]) {
            self.flow.nodes[label.index()].depth = Some(self.depth());
        }
        self.emit_switch(subject, cases.into_iter(), default);
    }

    pub(super) fn push_tested(&mut self) {
        let tested = self.flow.nodes[self.flow.current.index()].tested;
        self.push(Type::NUMBER, Slot::Number(tested), Hold::Borrowed);
    }

    fn test(&mut self, relation: Option<Relation>, then: Label, otherwise: Label) {
        let condition = match relation {
            Some(relation) => self.pop_relation(relation),
            None => self.pop_truth(),
        };
        self.freeze();
        let depth = self.depth();
        for label in [then, otherwise] {
            self.flow.nodes[label.index()].depth = Some(depth);
        }
        if relation.is_none() {
            self.flow.nodes[otherwise.index()].tested = condition.left;
        }
        let setup = self.string_start.0..self.code.end().0;
        if setup.len() <= SHORT_TEST {
            let test = Test { setup, condition, then, otherwise };
            self.flow.nodes[self.flow.current.index()].test = Some(test);
        }
        self.branch(condition, then, otherwise);
    }

    fn go_on(&mut self, next: Label) {
        let abandoned_to = self.stack.abandoned_to.take();
        if let (Label::END, Some(definition)) = (next, self.definition) {
            return self.give_back(definition.signature.returns);
        }
        if let Some(ty) = self.body.strings[next.index()].receives {
            let value = self.pop();
            let value = self.convert(value, ty);
            let home = self.banks.temporary(value.depth);
            debug_assert_eq!(slot_for(ty, home), slot_for(value.ty, home));
            self.copy(home, value.slot);
        }
        self.flow.nodes[next.index()].depth = Some(abandoned_to.unwrap_or(self.depth()));
        let Some(test) = self.flow.nodes[next.index()].test.clone() else { return self.jump(next) };
        for at in test.setup.map(Address) {
            self.repeat(at);
        }
        self.span = self.body.strings[next.index()].span;
        self.branch(test.condition, test.then, test.otherwise);
    }

    fn jump(&mut self, target: Label) {
        if self.flow.next != Some(target) {
            self.emit(Instruction::Jump(Address(target.0)));
        }
    }

    fn branch(&mut self, condition: Condition, then: Label, otherwise: Label) {
        if self.flow.next == Some(then) {
            self.jump_if(condition.opposite(), otherwise);
        } else {
            self.jump_if(condition, then);
            self.jump(otherwise);
        }
    }

    fn jump_if(&mut self, Condition { orders, left, right }: Condition, target: Label) {
        self.emit(Instruction::JumpIf(orders, Branch { left, right, target: Address(target.0) }));
    }
}

//! Jumps, as statements and as operands, and what each must undo on its way.

use std::collections::BTreeMap;

use c_bc_bytecode::{Exit, Floor, Label, Op, Type};
use c_bc_syntax::{Complaint, Jump, Span, Text};
use foldhash::{HashMap, HashSet};

use super::Command;
use super::builder::Position;
use super::guess::Place;
use super::locals::Scope;
use super::operand::Form;

/// All that lies beneath some point in the code.
#[derive(Clone, Copy, Default)]
pub(super) struct Footing {
    pub scope: Scope,
    floor: Floor,
    /// Whether any operand waits.
    is_in_expression: bool,
    /// The innermost subexpression around it that is visited, as a function is called.
    visited: Option<Place>,
}

impl Footing {
    /// The operators that lead from here down to `to`, if any can.
    fn descent(self, to: Self, keeps: bool) -> Result<[Option<Op>; 2], &'static str> {
        if self.visited == to.visited {
            let abandon = self.is_in_expression.then_some(Op::Abandon { floor: to.floor, keeps });
            Ok([abandon, self.scope.leaving(to.scope, keeps)])
        } else if to.visited.is_none() && !to.is_in_expression {
            Ok([Some(Op::Escape { to: to.scope.bound, keeps }), None])
        } else {
            Err(
                "a jump out of a subexpression that a `goto` evaluates must leave the whole expression",
            )
        }
    }
}

/// Where a label stands.
#[derive(Clone, Copy)]
struct Landing {
    footing: Footing,
    /// The innermost parentheses around a statement's label.
    parenthesis: Option<Place>,
    is_subexpression: bool,
}

struct Named {
    label: Label,
    landing: Option<Landing>,
}

struct Goto {
    name: Text,
    span: Span,
    place: Place,
    footing: Footing,
    /// The blanks that become its descent.
    blanks: Option<[Position; 2]>,
}

/// The labels of one function or command.
#[derive(Default)]
pub(super) struct Jumps {
    labels: HashMap<Text, Named>,
    gotos: Vec<Goto>,
    /// Where the parentheses that hold labels end, by where they begin.
    ends: BTreeMap<Place, Place>,
}

impl Jumps {
    pub fn close_parenthesis(&mut self, start: Place, end: Place) {
        self.ends.get_mut(&start).into_iter().for_each(|known| *known = end);
    }
}

impl Command<'_> {
    pub(super) fn footing(&self) -> Footing {
        Footing {
            scope: self.locals.scope,
            floor: self.frame.code.floor,
            is_in_expression: self.waiting() > self.frame.ground.waiting,
            visited: self.frame.ground.visited,
        }
    }

    /// `exit) (y:`, with a new label that nothing reaches.
    pub(super) fn leave(&mut self, exit: Exit) {
        let next = self.frame.code.label();
        self.frame.code.cut(exit, next, self.span);
    }

    pub(super) fn halt(&mut self) {
        self.between_statements();
        self.leave(Exit::Halt);
    }

    pub(super) fn jump_statement(&mut self, jump: Jump) {
        self.jump(jump);
        self.between_statements();
    }

    pub(super) fn jump_operand(&mut self, jump: Jump) {
        self.jump(jump);
        self.push(Type::NEVER, Form::Other);
    }

    fn jump(&mut self, jump: Jump) {
        let round = self.frame.rounds.last();
        let to = match jump {
            Jump::Break => {
                round.map(|it| it.after).ok_or("`break` is not inside a loop or a switch")
            }
            Jump::Continue => round.and_then(|it| it.next).ok_or("`continue` is not inside a loop"),
            Jump::Return => return self.give_back(false),
            Jump::ReturnValue => return self.give_back(true),
            _ => return self.malformed(),
        };
        match to {
            Ok((label, footing)) => self.descend(label, footing, false),
            Err(why) => _ = self.complain(why),
        }
    }

    fn descend(&mut self, label: Label, to: Footing, keeps: bool) {
        match self.footing().descent(to, keeps) {
            Ok(ops) => ops.into_iter().flatten().for_each(|op| _ = self.emit(op)),
            Err(why) => _ = self.complain(why),
        }
        self.leave(Exit::Jump(label));
    }

    /// `e :0 0) (y:`
    fn give_back(&mut self, has_value: bool) {
        let returns = self.frame.header.as_ref().map(|header| header.signature.returns);
        match (returns, has_value) {
            (None, _) if !self.rules.returns_from_commands => {
                has_value.then(|| self.pop());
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
        self.descend(Label::END, Footing::default(), returns.is_some());
    }

    /// The string that `name` stands for.
    pub(super) fn named(&mut self, name: &Text) -> Label {
        let fresh = || Named { label: self.frame.code.label(), landing: None };
        self.frame.jumps.labels.entry(name.clone()).or_insert_with(fresh).label
    }

    /// Notes that the label `name` stands here, and gives its string unless it stands elsewhere too.
    pub(super) fn land(&mut self, name: &Text, is_subexpression: bool) -> Option<Label> {
        let (label, parenthesis) =
            (self.named(name), self.frame.parenthesis.filter(|_| !is_subexpression));
        let landing = Landing { footing: self.footing(), parenthesis, is_subexpression };
        let jumps = &mut self.frame.jumps;
        jumps.ends.extend(parenthesis.map(|start| (start, start)));
        if jumps.labels.get_mut(name)?.landing.replace(landing).is_some() {
            self.complain(format!("the label `{name}` is already in use"));
            return None;
        }
        Some(label)
    }

    /// `:L L) (L:`
    pub(super) fn label_statement(&mut self, name: &Text) {
        self.between_statements();
        if let Some(label) = self.land(name, false) {
            self.frame.code.fall_into(label, self.span);
        }
    }

    /// Notes a use of the label `name`, to be checked when every label is known.
    pub(super) fn aim_at(&mut self, name: &Text, descends: bool) -> Label {
        let (label, footing) = (self.named(name), self.footing());
        let has_depth =
            footing.scope.bound.is_some() || footing.is_in_expression || footing.visited.is_some();
        let blanks = (descends && has_depth).then(|| [(); 2].map(|()| self.emit(Op::Nothing)));
        let (span, place) = (self.span, self.place);
        self.frame.jumps.gotos.push(Goto { name: name.clone(), span, place, footing, blanks });
        label
    }

    pub(super) fn goto(&mut self, name: &Text) {
        let label = self.aim_at(name, true);
        self.leave(Exit::Jump(label));
    }

    /// Once every label is known, makes each `goto` undo what it leaves.
    pub(super) fn check_jumps(&mut self) {
        let Jumps { labels, gotos, ends } = std::mem::take(&mut self.frame.jumps);
        let mut missing = HashSet::default();
        for goto in gotos {
            let Goto { ref name, span, place, footing, blanks } = goto;
            let is_outside = |start| !(start..ends[&start]).contains(&place);
            let why = match labels[name].landing {
                None if missing.insert(name.clone()) => {
                    format!("there is no label `{name}` to go to")
                }
                None => continue,
                Some(to) if to.parenthesis.is_some_and(is_outside) => {
                    format!("the statement `{name}` is in parentheses, which no jump can enter")
                }
                Some(to)
                    if !self.check_entry("this jump", span, footing.scope, to.footing.scope) =>
                {
                    continue;
                }
                Some(to) => match (blanks, footing.descent(to.footing, false)) {
                    (Some(blanks), Ok(ops)) => {
                        let ops = blanks
                            .into_iter()
                            .zip(ops)
                            .filter_map(|(blank, op)| Some((blank, op?)));
                        ops.for_each(|(blank, op)| self.frame.code.patch(blank, op));
                        continue;
                    }
                    (Some(_), Err(why)) => why.into(),
                    (None, _) if to.is_subexpression => match self.clash(&goto, to.footing.scope) {
                        Some(why) => why,
                        None => continue,
                    },
                    (None, _) => continue,
                },
            };
            self.outcome.errors.push(Complaint::error(span, why));
        }
    }

    /// A subexpression that is visited sees the visitor's locals, as a callee does. Tells of one
    /// that it would take for a variable of another type.
    fn clash(&self, goto: &Goto, scope: Scope) -> Option<String> {
        self.locals.between(goto.footing.scope, scope).find_map(|(used, span, hidden)| {
            let variable = &self.symbols[used.variable];
            let other = hidden.map(|it| it.ty).or(variable.global.as_ref().map(|it| it.ty))?;
            (other != used.ty).then(|| {
                let (name, site) = (variable.spelling(), self.excerpt.site(span));
                format!("`{}` would see the `{name}` declared at {site}, which hides one of another type", goto.name)
            })
        })
    }
}

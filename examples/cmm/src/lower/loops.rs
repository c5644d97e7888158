//! Loops that are written as procedures which `jump` to each other.
//!
//! A tail call takes a frame down and builds another, which costs more than a small procedure's
//! work. So a procedure's function also gets a copy of the others in its loop, and branches to them.

use cranelift_codegen::entity::PrimaryMap;

use crate::program::{Form, ProcedureId, Program, Statement, Symbol};

/// What one function may copy, which bounds the growth of the code.
const MOST_PROCEDURES: usize = 16;
const MOST_STATEMENTS: usize = 200;

pub struct Loops(PrimaryMap<ProcedureId, Summary>);

#[derive(Default)]
struct Summary {
    statements: usize,
    /// The procedures that it jumps to by name.
    targets: Vec<ProcedureId>,
    /// A `jump` must free `stack` memory, and a branch would not.
    has_frame: bool,
}

impl Summary {
    fn add(&mut self, statements: &[Statement]) {
        self.statements += statements.len();
        for statement in statements {
            match statement {
                Statement::If(_, then, otherwise) => {
                    self.add(then);
                    self.add(otherwise);
                }
                Statement::Switch { arms, default, .. } => {
                    arms.iter().for_each(|arm| self.add(&arm.body));
                    self.add(default);
                }
                Statement::Jump(call)
                    if let Form::Symbol(Symbol::Procedure(target)) = call.callee.form =>
                {
                    self.targets.push(target);
                }
                _ => {}
            }
        }
    }
}

impl Loops {
    pub fn of(program: &Program<'_>) -> Self {
        let summaries = program.procedures.values().map(|procedure| {
            let mut summary = Summary { has_frame: procedure.frame.size > 0, ..Summary::default() };
            summary.add(&procedure.body);
            summary
        });
        Self(summaries.collect())
    }

    /// `head`, and then the procedures near it whose jumps lead back to it.
    pub fn through(&self, head: ProcedureId) -> Vec<ProcedureId> {
        let mut members = vec![head];
        if self.0[head].has_frame {
            return members;
        }
        let mut others = self.near(head);
        while let Some(index) =
            others.iter().position(|it| self.0[*it].targets.iter().any(|to| members.contains(to)))
        {
            members.push(others.remove(index));
        }
        members
    }

    /// As many of the procedures that jumps reach from `head` as may be copied, nearest first.
    fn near(&self, head: ProcedureId) -> Vec<ProcedureId> {
        let (mut found, mut room) = (vec![head], MOST_STATEMENTS);
        let mut next = 0;
        while let Some(&from) = found.get(next) {
            for &target in &self.0[from].targets {
                let Summary { statements, has_frame, .. } = self.0[target];
                let fits = statements <= room && found.len() < MOST_PROCEDURES;
                if fits && !has_frame && !found.contains(&target) {
                    found.push(target);
                    room -= statements;
                }
            }
            next += 1;
        }
        found.split_off(1)
    }
}

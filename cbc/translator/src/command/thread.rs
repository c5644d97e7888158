//! Threads and signals.

use c_bc_bytecode::{Global, Meaning, Op, Origin, Space, Type, Use};
use c_bc_syntax::{Span, Symbol, Text};
use foldhash::HashSet;

use super::Command;
use super::locals::{Name, Sense};

impl Command<'_> {
    /// A thread runs a function of its own, whose arguments are the locals that `rest` names before
    /// its `EndSpawn`.
    pub(super) fn begin_spawn(&mut self, rest: &[(Symbol, Span)]) {
        self.between_statements();
        let (mut depth, mut seen, mut locals) = (0_usize, HashSet::default(), Vec::new());
        for (symbol, _) in rest {
            let (space, name) = match symbol {
                Symbol::Variable(name) => (Space::Variables, name),
                Symbol::Array(name) => (Space::Arrays, name),
                Symbol::EndSpawn if depth == 0 => break,
                Symbol::EndSpawn => {
                    depth -= 1;
                    continue;
                }
                Symbol::Spawn => {
                    depth += 1;
                    continue;
                }
                _ => continue,
            };
            let name = self.scopes.variable(space, name, self.symbols);
            if let Some((Sense::Variable(used @ Use { meaning: Meaning::Local(_), .. }), _)) =
                self.locals.find(&Name::Variable(name))
                && seen.insert(name)
            {
                self.mention(name);
                self.frame.operands.pop();
                locals.push(used);
            }
        }
        self.define_thread(&locals);
    }

    /// A name that means no signal here means the global signal of that name.
    pub(super) fn signal_name(&mut self, name: &Text) {
        let variable = self.scopes.variable(Space::Variables, name, self.symbols);
        let ty = match self.locals.find(&Name::Variable(variable)) {
            Some((Sense::Variable(used), _)) => Some(used.ty),
            _ => self.symbols[self.scopes.in_file(variable).unwrap_or(variable)]
                .global
                .as_ref()
                .map(|it| it.ty),
        };
        if ty == Some(Type::SIGNAL) {
            return self.mention(variable);
        }
        let (variable, ty) =
            (self.scopes.variable(Space::Signals, name, self.symbols), Type::SIGNAL);
        if self.symbols[variable].global.is_none() {
            let origin = Origin::Used(self.excerpt.site(self.span));
            self.scopes.add_global(variable, Global { ty, origin }, self.symbols);
        }
        self.emit(Op::Address(Use { variable, ty, meaning: Meaning::Global }));
        self.push_lvalue(ty);
    }

    pub(super) fn signal(&mut self) {
        let operand = self.pop();
        if operand.ty != Type::SIGNAL {
            self.complain(format!("this must be a signal, not {}", self.describe(operand.ty)));
        }
        self.push(Type::SIGNAL, operand.form);
    }

    /// Ends a statement that acts on the last operand, a signal.
    pub(super) fn on_signal(&mut self, op: Op) {
        let signal = self.pop();
        self.require(signal, Type::SIGNAL, || "this".into());
        self.emit(op);
        self.between_statements();
    }

    pub(super) fn send(&mut self) {
        self.pop_value();
        self.on_signal(Op::Resume { sends: true });
    }

    pub(super) fn receive(&mut self) {
        let ty = self.pop_place(Op::Nothing, "receive into").ty;
        for op in [Op::Receive(ty), Op::Store, Op::Drop] {
            self.emit(op);
        }
    }
}

//! What each procedure returns.
//!
//! C-- does not declare it. It is gathered from a procedure's `return`s, and flows backwards along
//! every `jump` that names its target. Disagreements are reported later, with the statements.

use cranelift_codegen::entity::{PrimaryMap, SecondaryMap};
use regex_grammar::Span;

use super::Checker;
use super::natural::Natural;
use super::scope::{Meaning, Scope};
use crate::program::{ProcedureId, Symbol};
use crate::syntax::tree::{self, Action, Form};

/// In the order in which knowledge grows.
#[derive(Clone, Default)]
pub enum Results {
    /// No `return` can be reached.
    #[default]
    Absent,
    /// None can be seen, but there is a `jump` to somewhere unknown.
    Hidden,
    /// Each result's type with the expression that gave it, and the first `return`.
    Known { types: Vec<(Natural, Span)>, first: Span },
}

impl Results {
    /// Takes in what `other` adds and does not contradict. Says whether there was any.
    fn learn(&mut self, other: &Self) -> bool {
        match (&mut *self, other) {
            (Self::Known { types, .. }, Self::Known { types: others, .. }) => {
                let mut has_grown = false;
                for (own, (other, span)) in types.iter_mut().zip(others) {
                    let joined = own.0.join(*other);
                    if joined != own.0 && !matches!(joined, Natural::Conflict(_)) {
                        *own = (joined, *span);
                        has_grown = true;
                    }
                }
                has_grown
            }
            (Self::Absent, Self::Hidden) | (Self::Absent | Self::Hidden, Self::Known { .. }) => {
                *self = other.clone();
                true
            }
            _ => false,
        }
    }
}

impl<'a> Checker<'_, 'a> {
    pub fn infer_results(&mut self, scopes: &mut PrimaryMap<ProcedureId, Scope<'a>>) {
        let mut jumpers = SecondaryMap::<ProcedureId, Vec<ProcedureId>>::new();
        for (id, scope) in scopes.iter_mut() {
            std::mem::swap(&mut self.scope, scope);
            let mut results = Results::Absent;
            tree::walk(&self.definitions[id].body, &mut |statement| match &statement.action {
                Action::Return(_, values) => {
                    let types =
                        values.iter().map(|value| (self.natural(value), value.span)).collect();
                    results.learn(&Results::Known { types, first: statement.span });
                }
                Action::Jump(call) if let Some(target) = self.named_procedure(&call.callee) => {
                    jumpers[target].push(id);
                }
                Action::Jump(_) | Action::Skipped => _ = results.learn(&Results::Hidden),
                _ => {}
            });
            self.results[id] = results;
            std::mem::swap(&mut self.scope, scope);
        }

        let mut changed: Vec<_> = scopes.keys().collect();
        while let Some(target) = changed.pop() {
            let results = self.results[target].clone();
            changed.extend(
                jumpers[target].iter().filter(|jumper| self.results[**jumper].learn(&results)),
            );
        }
    }

    pub fn named_procedure(&self, callee: &tree::Expression<'_>) -> Option<ProcedureId> {
        let Form::Name(name) = callee.form else { return None };
        let Meaning::Symbol(Symbol::Procedure(id)) = self.meaning(name)? else { return None };
        Some(id)
    }
}

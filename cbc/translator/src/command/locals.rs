//! What names mean inside functions and blocks.

use c_bc_bytecode::{Global, LocalId, Meaning, Op, Origin, Space, Type, Use, VariableId};
use c_bc_syntax::{Complaint, Span, Text};
use foldhash::HashMap;

use super::Command;

/// A name that a function or a block may declare.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Name {
    Variable(VariableId),
    Tag(Text),
}

#[derive(Clone, Copy)]
pub(super) enum Sense {
    Variable(Use),
    Tag(Type),
}

struct Declaration {
    name: Name,
    sense: Sense,
    span: Span,
    /// How many functions it lies in.
    level: usize,
    outer: Scope,
    /// The declaration of the same name that it hides.
    hides: Option<usize>,
    /// The declarations before this one, from itself on, lie in its scope.
    end: usize,
}

/// The innermost declaration that is in force at some point, and the innermost that is to be undone.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Scope {
    declaration: Option<usize>,
    pub bound: Option<LocalId>,
}

impl Scope {
    /// What undoes the locals of this scope that `outer` does not have, if there are any.
    pub fn leaving(self, outer: Self, keeps: bool) -> Option<Op> {
        let from = self.bound.filter(|&it| Some(it) != outer.bound)?;
        Some(Op::Leave { from, to: outer.bound, keeps })
    }
}

#[derive(Default)]
pub(super) struct Locals {
    declarations: Vec<Declaration>,
    visible: HashMap<Name, usize>,
    pub scope: Scope,
    /// Those of the functions around this one.
    outer: Vec<Scope>,
}

impl Locals {
    pub fn find(&self, name: &Name) -> Option<(Sense, bool)> {
        let declaration = &self.declarations[*self.visible.get(name)?];
        Some((declaration.sense, declaration.level == self.outer.len()))
    }

    /// Whether `name` has been declared since `scope` was the innermost.
    pub fn is_declared_since(&self, name: &Name, scope: Scope) -> bool {
        self.visible.get(name).is_some_and(|&place| Some(place) > scope.declaration)
    }

    /// `bound` is the local, if leaving the scope must undo it.
    pub fn declare(&mut self, name: Name, sense: Sense, span: Span, bound: Option<LocalId>) {
        let (place, outer, level) = (self.declarations.len(), self.scope, self.outer.len());
        let hides = self.visible.insert(name.clone(), place);
        self.declarations.push(Declaration {
            name,
            sense,
            span,
            level,
            outer,
            hides,
            end: usize::MAX,
        });
        self.scope = Scope { declaration: Some(place), bound: bound.or(outer.bound) };
    }

    pub fn forget_since(&mut self, scope: Scope) {
        let end = self.declarations.len();
        while let Some(place) = self.scope.declaration.filter(|&it| Some(it) > scope.declaration) {
            let declaration = &mut self.declarations[place];
            match declaration.hides {
                Some(hidden) => _ = self.visible.insert(declaration.name.clone(), hidden),
                None => _ = self.visible.remove(&declaration.name),
            }
            (declaration.end, self.scope) = (end, declaration.outer);
        }
        self.scope = scope;
    }

    pub fn enter_function(&mut self) {
        self.outer.push(self.scope);
        self.scope.bound = None;
    }

    /// Where the current function began.
    pub fn function_scope(&self) -> Scope {
        Scope { bound: None, ..self.outer.last().copied().unwrap_or_default() }
    }

    pub fn leave_function(&mut self) {
        let scope = self.outer.pop().unwrap_or_default();
        self.forget_since(scope);
    }

    /// The variables that are declared at `from` and not at `to`: each as it is at `from`, with the
    /// declaration that it hides, if it hides one.
    pub fn between(
        &self,
        from: Scope,
        to: Scope,
    ) -> impl Iterator<Item = (Use, Span, Option<Use>)> {
        let used = |place: usize| match self.declarations[place].sense {
            Sense::Variable(used) => Some(used),
            Sense::Tag(_) => None,
        };
        let outwards =
            std::iter::successors(from.declaration, |&it| self.declarations[it].outer.declaration);
        outwards.take_while(move |&it| Some(it) != to.declaration).filter_map(move |place| {
            let declaration = &self.declarations[place];
            Some((used(place)?, declaration.span, declaration.hides.and_then(used)))
        })
    }

    /// A variable whose declaration a jump would pass, into its scope.
    fn passed(&self, from: Scope, to: Scope) -> Option<(VariableId, Span)> {
        let holds_origin = |&place: &usize| {
            from.declaration.is_some_and(|it| (place..self.declarations[place].end).contains(&it))
        };
        let outwards =
            std::iter::successors(to.declaration, |&it| self.declarations[it].outer.declaration);
        outwards.take_while(|it| !holds_origin(it)).find_map(|place| {
            match self.declarations[place] {
                Declaration { name: Name::Variable(name), span, .. } => Some((name, span)),
                _ => None,
            }
        })
    }
}

/// What a name stands for where it is used.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    Variable(Use),
    /// A copy that the function has of a local around it.
    Capture {
        index: u32,
        ty: Type,
    },
}

impl Command<'_> {
    /// What `name` means here. A name that was never declared becomes a global of numbers.
    pub(super) fn resolve(&mut self, name: VariableId) -> Reach {
        match (self.locals.find(&Name::Variable(name)), &mut self.frame.header) {
            (
                Some((Sense::Variable(Use { ty, meaning: Meaning::Local(_), .. }), false)),
                Some(header),
            ) => {
                return Reach::Capture { index: header.capture(name), ty };
            }
            (Some((Sense::Variable(used), _)), _) => return Reach::Variable(used),
            _ => {}
        }
        let own = self.scopes.in_file(name);
        let variable = own.unwrap_or(name);
        let ty =
            self.symbols[variable].global.as_ref().map(|global| global.ty).unwrap_or_else(|| {
                let is_array = self.symbols[variable].space == Space::Arrays;
                let ty = if is_array { Type::NUMBER_ARRAY } else { Type::NUMBER };
                let origin = Origin::Used(self.excerpt.site(self.span));
                self.scopes.add_global(variable, Global { ty, origin }, self.symbols);
                self.warn_of_product(variable);
                ty
            });
        let is_free = self.frame.header.is_some() && own.is_none();
        Reach::Variable(Use {
            variable,
            ty,
            meaning: if is_free { Meaning::Free } else { Meaning::Global },
        })
    }

    /// `word *p` multiplies, but seldom on purpose if that is the first use of `word`.
    fn warn_of_product(&mut self, variable: VariableId) {
        let name = &self.symbols[variable].name;
        let instead = match name.as_str() {
            "word" | "quaternion" | "signal" | "void" => {
                format!("`extern {name} *p`, or for a local `auto {name} *p`")
            }
            "static" | "extern" => format!("`{name} number *p`"),
            _ => return,
        };
        let is_first = self.frame.operands.is_empty() && self.frame.declarators.is_empty();
        let line = self.excerpt.quote(self.span);
        let begins_statement =
            line.before.trim_end().chars().last().is_none_or(|it| ";{}".contains(it));
        if self.rules.has_typed_lasts
            && is_first
            && begins_statement
            && line.after.trim_start().starts_with('*')
            && !line.after.trim_start().starts_with("*=")
        {
            let warning = Complaint::warning(
                self.span,
                format!("this is a product with the variable `{name}`"),
            );
            self.outcome
                .warnings
                .push(warning.with_help(format!("to declare a pointer, write {instead}")));
        }
    }

    /// Undoes the locals that have been declared since `scope` was the innermost. It `keeps` the
    /// value that has just been computed.
    pub(super) fn unbind_to(&mut self, scope: Scope, keeps: bool) {
        if let Some(op) = self.locals.scope.leaving(scope, keeps) {
            self.emit(op);
        }
    }

    pub(super) fn close_scope(&mut self, scope: Scope) {
        self.unbind_to(scope, false);
        self.locals.forget_since(scope);
    }

    /// Checks a jump from `from` to here or to another place, which `what` makes.
    pub(super) fn check_entry(&mut self, what: &str, span: Span, from: Scope, to: Scope) -> bool {
        let Some((name, declared)) = self.locals.passed(from, to) else { return true };
        let (name, site) = (self.symbols[name].spelling(), self.excerpt.site(declared));
        let message =
            format!("{what} passes the declaration of `{name}` at {site}, into its scope");
        let help = "declare it earlier, or in a block of its own";
        self.outcome.errors.push(Complaint::error(span, message).with_help(help));
        false
    }
}

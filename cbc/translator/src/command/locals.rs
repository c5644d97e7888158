//! What names mean inside functions and blocks, and the jumps that leave their scopes.

use c_bc_bytecode::{
    Exit, Global, Label, LocalId, Meaning, Op, Origin, Space, Type, Use, VariableId,
};
use c_bc_syntax::{Complaint, Span, Text};
use foldhash::{HashMap, HashSet};

use super::Command;
use super::builder::Position;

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

struct Named {
    label: Label,
    /// Where it stands, once that is known.
    scope: Option<Scope>,
}

struct Goto {
    name: Text,
    span: Span,
    scope: Scope,
    /// The blank that becomes an `L`.
    blank: Option<Position>,
}

#[derive(Default)]
struct Jumps {
    labels: HashMap<Text, Named>,
    gotos: Vec<Goto>,
}

#[derive(Default)]
pub(super) struct Locals {
    declarations: Vec<Declaration>,
    visible: HashMap<Name, usize>,
    pub scope: Scope,
    jumps: Jumps,
    /// Those of the functions around this one.
    outer: Vec<(Scope, Jumps)>,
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

    fn forget_since(&mut self, scope: Scope) {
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
        self.outer.push((self.scope, std::mem::take(&mut self.jumps)));
        self.scope.bound = None;
    }

    /// Where the current function began.
    pub fn function_scope(&self) -> Scope {
        Scope { bound: None, ..self.outer.last().map(|(scope, _)| *scope).unwrap_or_default() }
    }

    pub fn leave_function(&mut self) {
        let (scope, jumps) = self.outer.pop().unwrap_or_default();
        self.forget_since(scope);
        self.jumps = jumps;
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
            "word" | "quaternion" | "void" => {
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

    /// Undoes the locals that have been declared since `scope` was the innermost.
    pub(super) fn unbind_to(&mut self, scope: Scope) {
        if let Some(from) = self.locals.scope.bound.filter(|&it| Some(it) != scope.bound) {
            self.emit(Op::Leave { from, to: scope.bound });
        }
    }

    pub(super) fn close_scope(&mut self, scope: Scope) {
        self.unbind_to(scope);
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

    fn named(&mut self, name: &Text) -> &mut Named {
        let fresh = || Named { label: self.frame.code.label(), scope: None };
        self.locals.jumps.labels.entry(name.clone()).or_insert_with(fresh)
    }

    /// `:L L) (L:`
    pub(super) fn label(&mut self, name: &Text) {
        self.between_statements();
        let here = self.locals.scope;
        let named = self.named(name);
        match (named.label, named.scope) {
            (label, None) => {
                named.scope = Some(here);
                self.frame.code.fall_into(label, self.span);
            }
            (_, Some(_)) => _ = self.complain(format!("the label `{name}` is already in use")),
        }
    }

    pub(super) fn goto(&mut self, name: &Text) {
        let (label, scope) = (self.named(name).label, self.locals.scope);
        let blank = scope.bound.map(|_| self.emit(Op::Nothing));
        self.locals.jumps.gotos.push(Goto { name: name.clone(), span: self.span, scope, blank });
        self.leave(Exit::Jump(label));
    }

    /// Once every label is known, makes each `goto` undo the locals that it leaves.
    pub(super) fn check_jumps(&mut self) {
        let Jumps { labels, gotos } = std::mem::take(&mut self.locals.jumps);
        let mut missing = HashSet::default();
        for Goto { name, span, scope, blank } in gotos {
            let Some(to) = labels[&name].scope else {
                if missing.insert(name.clone()) {
                    self.outcome.errors.push(Complaint::error(
                        span,
                        format!("there is no label `{name}` to go to"),
                    ));
                }
                continue;
            };
            if self.check_entry("this jump", span, scope, to)
                && let (Some(blank), Some(from)) =
                    (blank, scope.bound.filter(|&it| Some(it) != to.bound))
            {
                self.frame.code.patch(blank, Op::Leave { from, to: to.bound });
            }
        }
    }
}

//! What lowered code takes for granted about other code, and which must be lowered again when that
//! changes. It learns all this from the byte code.

use std::collections::BTreeSet;
use std::mem;
use std::rc::Rc;

use c_bc_bytecode::{Body, Definition, FunctionId, Meaning, Op, Symbols, Type, Use, VariableId};

use crate::builtins::Builtin;

#[derive(Clone, Default)]
pub(crate) enum Implementation {
    #[default]
    Missing,
    Builtin(Builtin),
    Defined(Rc<Definition>),
}

#[derive(Default)]
struct Function {
    implementation: Implementation,
    /// The functions whose lowered code calls it.
    callers: BTreeSet<FunctionId>,
    remnant: Option<Remnant>,
}

/// A function that nothing calls, which holds the code of threads that were waiting when theirs was
/// lowered again. It must use the dump as that did.
#[derive(Clone)]
pub(crate) struct Remnant {
    pub plain: Rc<BTreeSet<VariableId>>,
    pub is_command: bool,
}

#[derive(Default)]
struct Variable {
    /// The type of its first local or free use, and whether another has a different one.
    ty: Option<Type>,
    has_several_types: bool,
    is_used_freely: bool,
    /// Whether a function expects a type of it that the global need not have.
    is_inherited: bool,
    /// Whether a pointer to it may be kept.
    is_exposed: bool,
    is_local: bool,
    is_parameter: bool,
    is_extern: bool,
    is_computed: bool,
    /// The functions whose lowered code mentions it.
    users: BTreeSet<FunctionId>,
}

impl Variable {
    fn is_contested(&self) -> bool {
        self.has_several_types && self.is_used_freely || self.is_inherited
    }

    fn is_watched(&self) -> bool {
        self.is_exposed || self.is_contested() || self.is_extern && self.is_local
    }

    fn may_be_computed(&self, any_is: bool) -> bool {
        self.is_computed || any_is && self.is_parameter
    }

    fn note_type(&mut self, ty: Type) {
        self.has_several_types |= *self.ty.get_or_insert(ty) != ty;
    }
}

#[derive(Default)]
pub(crate) struct Linker {
    variables: Vec<Variable>,
    functions: Vec<Function>,
    /// The functions whose lowered code is missing, or rests on something that has changed.
    pub(crate) stale: BTreeSet<FunctionId>,
    /// Whether what is known of any variable has changed since this was last cleared.
    pub(crate) has_news: bool,
    /// Whether any array is computed, so that a pointer or a parameter may lead to one.
    pub(crate) has_computed: bool,
    /// Whether any code spawns or waits.
    pub(crate) has_threads: bool,
}

impl Linker {
    /// Makes room for the symbols that are new.
    pub(crate) fn admit(&mut self, symbols: &Symbols) {
        self.variables.resize_with(symbols.variables().len(), Variable::default);
        self.functions.resize_with(symbols.functions().len(), Function::default);
    }

    pub fn implementation(&self, function: FunctionId) -> &Implementation {
        &self.functions[function.index()].implementation
    }

    pub fn definition(&self, function: FunctionId) -> Option<&Rc<Definition>> {
        match self.implementation(function) {
            Implementation::Defined(definition) => Some(definition),
            Implementation::Missing | Implementation::Builtin(_) => None,
        }
    }

    pub(crate) fn implement(&mut self, id: FunctionId, implementation: Implementation) {
        if let Implementation::Defined(definition) = &implementation {
            self.study(&definition.body);
            definition
                .parameters()
                .iter()
                .for_each(|local| self.note(local.variable, |it| it.is_parameter = true));
        }
        let old = mem::take(&mut self.functions[id.index()]);
        let has_code = |it: &Implementation| matches!(it, Implementation::Defined(_));
        self.stale
            .extend((has_code(&old.implementation) || has_code(&implementation)).then_some(id));
        self.stale.extend(old.callers);
        self.functions[id.index()].implementation = implementation;
    }

    pub(crate) fn doubt_all(&mut self) {
        self.stale.extend((0..self.functions.len() as u32).map(FunctionId));
    }

    pub(crate) fn remnant(&self, function: FunctionId) -> Option<&Remnant> {
        self.functions[function.index()].remnant.as_ref()
    }

    pub(crate) fn keep_remnant(
        &mut self,
        id: FunctionId,
        definition: Rc<Definition>,
        remnant: Remnant,
    ) {
        let implementation = Implementation::Defined(definition);
        self.functions[id.index()] =
            Function { implementation, remnant: Some(remnant), ..Function::default() };
        self.stale.insert(id);
    }

    pub(crate) fn drop_remnant(&mut self, id: FunctionId) {
        self.functions[id.index()] = Function::default();
    }

    /// Notes how `body` declares and uses its variables.
    pub(crate) fn study(&mut self, body: &Body) {
        for local in &body.locals {
            self.note(local.variable, |it| {
                it.note_type(local.ty);
                it.is_local = true;
            });
        }
        for (op, _) in &body.ops {
            match *op {
                Op::Address(used) | Op::Array(used) => self.note_use(used),
                Op::Compute(Use { variable, .. }) => {
                    self.note(variable, |it| it.is_computed = true);
                    if !mem::replace(&mut self.has_computed, true) {
                        self.doubt_all();
                    }
                }
                Op::Spawn { .. } | Op::Pause if !self.has_threads => {
                    self.has_threads = true;
                    self.doubt_all();
                }
                _ => {}
            }
        }
    }

    fn note_use(&mut self, Use { variable, ty, meaning }: Use) {
        match meaning {
            Meaning::Global | Meaning::Local(_) => {}
            Meaning::Inherited => self.note(variable, |it| it.is_inherited = true),
            Meaning::Outermost => self.note(variable, |it| it.is_extern = true),
            Meaning::Free => self.note(variable, |it| {
                it.note_type(ty);
                it.is_used_freely = true;
            }),
        }
    }

    /// Notes that a pointer to `variable` may be kept.
    pub fn expose(&mut self, variable: VariableId) {
        self.note(variable, |it| it.is_exposed = true);
    }

    fn note(&mut self, id: VariableId, change: impl FnOnce(&mut Variable)) {
        let variable = &mut self.variables[id.index()];
        let facts = |it: &Variable| {
            (
                it.is_watched(),
                it.is_contested(),
                it.is_used_freely && it.is_local,
                it.may_be_computed(self.has_computed),
            )
        };
        let before = facts(variable);
        change(variable);
        if facts(variable) != before {
            self.stale.extend(mem::take(&mut variable.users));
            self.has_news = true;
        }
    }

    /// Whether a function that uses `variable` without declaring it may meet one of the wrong type.
    pub fn is_contested(&self, variable: VariableId) -> bool {
        self.variables[variable.index()].is_contested()
    }

    /// Whether calls must record each binding of `variable`, for pointers or type checks to find.
    pub fn is_watched(&self, variable: VariableId) -> bool {
        variable.is_predefined() || self.variables[variable.index()].is_watched()
    }

    /// Whether any function uses `variable` without declaring it, and so may see a caller's.
    pub fn is_used_freely(&self, variable: VariableId) -> bool {
        self.variables[variable.index()].is_used_freely
    }

    pub fn may_be_computed(&self, variable: VariableId) -> bool {
        self.variables[variable.index()].may_be_computed(self.has_computed)
    }

    /// Notes that the code of `user` rests on what is known of `variable`.
    pub fn add_user(&mut self, variable: VariableId, user: FunctionId) {
        self.variables[variable.index()].users.insert(user);
    }

    pub fn add_caller(&mut self, function: FunctionId, caller: FunctionId) {
        self.functions[function.index()].callers.insert(caller);
    }
}

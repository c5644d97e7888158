//! Declarations: of globals, of locals, and of the types of functions.

use std::rc::Rc;

use c_bc_bytecode::{
    Exit, FunctionId, Global, Heritage, Local, LocalId, Meaning, Op, Origin, Signature, Space,
    Type, Use, VariableId,
};
use c_bc_syntax::{Span, Storage};

use super::Command;
use super::declarator::{Declared, Initialising};
use super::locals::{Name, Sense};
use crate::rules::Functions;
use crate::scopes::{Status, Tenure};

impl Command<'_> {
    /// Whether a declaration here is one of a function or of a block.
    pub(super) fn is_inside(&self) -> bool {
        self.frame.header.is_some() || !self.frame.constructs.is_empty()
    }

    pub(super) fn is_declared_here(&self, name: &Name) -> bool {
        let scope =
            self.frame.constructs.last().map_or(self.locals.function_scope(), |it| it.scope);
        self.locals.is_declared_since(name, scope)
    }

    /// Begins the code that gives a variable its first value: all but the value, and what stores it.
    pub(super) fn begin_initialiser(&mut self) {
        self.between_statements();
        let Some(mut declared) = self.unwind_in_place() else { return };
        declared.ty = self.variable_type(&declared, "a function has a body, not a first value");
        let mut once = None;
        match (self.is_inside(), declared.storage) {
            (false, _) => {
                let variable = self.declare_global(&declared);
                self.begin_store(variable, declared.ty);
            }
            (true, Some(Storage::Static | Storage::StaticAuto)) => {
                let (variable, has_value) =
                    (self.add_static(&declared), self.add_static_flag(&declared));
                let (first_time, after) = (self.frame.code.label(), self.frame.code.label());
                self.begin_store(has_value, Type::NUMBER);
                self.emit(Op::Load);
                self.frame.code.cut(
                    Exit::Branch { then: after, otherwise: first_time },
                    first_time,
                    self.span,
                );
                self.begin_store(variable, declared.ty);
                once = Some((variable, has_value, after));
            }
            (true, Some(Storage::Extern | Storage::ExternAuto)) => {
                self.complain(
                    "`extern` names a variable that is made elsewhere, and gives it no value",
                );
            }
            (true, _) => {}
        }
        if let Some(declarator) = self.frame.declarators.last_mut() {
            declarator.initialising = Some(Box::new(Initialising { declared, once }));
        }
    }

    fn begin_store(&mut self, variable: VariableId, ty: Type) {
        let used = Use { variable, ty, meaning: Meaning::Global };
        self.emit(if self.symbols.types.element(ty).is_some() {
            Op::Array(used)
        } else {
            Op::Address(used)
        });
    }

    fn end_store(&mut self, ty: Type) {
        self.emit(if self.symbols.types.element(ty).is_some() { Op::Fill } else { Op::Store });
        self.emit(Op::Drop);
    }

    pub(super) fn declare(&mut self) {
        match self.frame.declarators.last_mut().and_then(|it| it.initialising.take()) {
            Some(initialising) => self.initialise(*initialising),
            None => self.declare_bare(),
        }
    }

    fn initialise(&mut self, Initialising { declared, once }: Initialising) {
        let value = self.pop();
        if self.symbols.types.element(declared.ty).is_some() && value.untyped.is_none() {
            self.complain_at(value.span, "the first value of an array is a brace value");
        }
        self.require(value, declared.ty, || format!("the first value of `{}`", declared.name));
        self.end_in_list();
        self.between_statements();
        match once {
            _ if !self.is_inside() => self.end_store(declared.ty),
            Some((variable, has_value, after)) => {
                self.end_store(declared.ty);
                self.begin_store(has_value, Type::NUMBER);
                self.emit(Op::Truth(true));
                self.end_store(Type::NUMBER);
                self.frame.code.fall_into(after, self.span);
                self.alias(&declared, variable, Meaning::Global);
            }
            None => self.declare_local(&declared),
        }
    }

    fn declare_bare(&mut self) {
        self.between_statements();
        let Some(mut declared) = self.unwind_in_list() else { return };
        if let (Some(parameters), false) = (&declared.parameters, self.is_inside()) {
            if matches!(declared.storage, Some(Storage::Static)) {
                self.scopes.keep_function_in_file(&declared.name, self.symbols);
            }
            let signature = parameters.signature(declared.ty);
            self.declare_function(&declared, signature);
            return;
        }
        declared.ty =
            self.variable_type(&declared, "a function can only be declared outside all others");
        match declared.storage {
            _ if !self.is_inside() => _ = self.declare_global(&declared),
            Some(Storage::Static | Storage::StaticAuto) => {
                let variable = self.add_static(&declared);
                self.alias(&declared, variable, Meaning::Global);
            }
            Some(Storage::Extern) => {
                let variable = self.declare_global(&declared);
                self.alias(&declared, variable, Meaning::Outermost);
            }
            Some(Storage::ExternAuto) => {
                let variable = self.name_of(&declared);
                self.alias(&declared, variable, Meaning::Inherited);
            }
            _ if self.frame.header.is_some()
                && self.frame.constructs.is_empty()
                && self.frame.code.is_empty() =>
            {
                let local = self.local_of(&declared);
                self.add_local(local, false);
                self.frame.header.iter_mut().for_each(|header| header.auto_count += 1);
            }
            _ => {
                self.emit(Op::Zero);
                self.declare_local(&declared);
            }
        }
    }

    fn local_of(&mut self, declared: &Declared) -> Local {
        let (variable, outer) = (self.name_of(declared), self.locals.scope.bound);
        Local { variable, ty: declared.ty, span: declared.span, copied: false, outer }
    }

    /// Binds a local of a block to the value that the code so far leaves.
    fn declare_local(&mut self, declared: &Declared) {
        let local = self.local_of(declared);
        let id = self.add_local(local, true);
        self.emit(Op::Bind(id));
    }

    pub(super) fn add_local(&mut self, local: Local, is_of_block: bool) -> LocalId {
        let id = self.frame.code.declare(local);
        let used = Use { variable: local.variable, ty: local.ty, meaning: Meaning::Local(id) };
        self.name(local.variable, used, local.span, is_of_block.then_some(id));
        id
    }

    /// Makes the declared name mean a variable that is no local.
    fn alias(&mut self, declared: &Declared, variable: VariableId, meaning: Meaning) {
        let name = self.name_of(declared);
        self.name(name, Use { variable, ty: declared.ty, meaning }, declared.span, None);
    }

    fn name(&mut self, name: VariableId, used: Use, span: Span, bound: Option<LocalId>) {
        if self.is_declared_here(&Name::Variable(name)) {
            let (name, place) = (
                self.symbols[name].spelling(),
                if self.frame.constructs.is_empty() { "function" } else { "block" },
            );
            self.complain_at(span, format!("`{name}` is declared twice in this {place}"));
        }
        self.locals.declare(Name::Variable(name), Sense::Variable(used), span, bound);
    }

    fn add_static(&mut self, declared: &Declared) -> VariableId {
        let is_array = self.symbols.types.element(declared.ty).is_some();
        self.own_variable(
            if is_array { Space::Arrays } else { Space::Variables },
            declared,
            declared.ty,
        )
    }

    fn add_static_flag(&mut self, declared: &Declared) -> VariableId {
        self.own_variable(Space::Variables, declared, Type::NUMBER)
    }

    /// A global that no name means.
    fn own_variable(&mut self, space: Space, declared: &Declared, ty: Type) -> VariableId {
        let has_type = |&it: &VariableId| {
            self.symbols[it].global.as_ref().is_some_and(|global| global.ty == ty)
        };
        let variable = self.outline.earlier_statics.pop().filter(has_type).unwrap_or_else(|| {
            let variable = self.symbols.add_variable(space, &declared.name);
            let origin = Origin::Declared(self.excerpt.site(declared.span));
            self.symbols[variable].global = Some(Global { ty, origin });
            variable
        });
        if declared.storage == Some(Storage::StaticAuto) {
            self.scopes.keep_per_thread(variable, Heritage::Fresh, self.symbols);
        }
        self.outline.statics.push(variable);
        variable
    }

    pub(super) fn declare_global(&mut self, declared: &Declared) -> VariableId {
        let name = self.name_of(declared);
        let variable = match declared.storage {
            Some(Storage::Static | Storage::StaticAuto) => {
                self.scopes.keep_variable_in_file(name, self.symbols)
            }
            _ => self.scopes.in_file(name).unwrap_or(name),
        };
        if let Some(Storage::Auto | Storage::StaticAuto | Storage::ExternAuto) = declared.storage {
            self.scopes.keep_per_thread(variable, Heritage::Copied, self.symbols);
        }
        match &self.symbols[variable].global {
            None => {
                let origin = Origin::Declared(self.excerpt.site(declared.span));
                self.scopes.add_global(variable, Global { ty: declared.ty, origin }, self.symbols);
            }
            Some(earlier) if earlier.ty == declared.ty => {}
            Some(earlier) => {
                let (name, ty) = (self.symbols[variable].spelling(), self.describe(declared.ty));
                let earlier = earlier.describe(&self.symbols.types);
                self.complain_at(
                    declared.span,
                    format!("`{name}` cannot be declared {ty}: it is {earlier}"),
                );
            }
        }
        variable
    }

    pub(super) fn declare_function(
        &mut self,
        declared: &Declared,
        signature: Rc<Signature>,
    ) -> FunctionId {
        let name = &declared.name;
        let prototyped = self.rules.functions == Functions::Prototyped;
        let mut id = self.scopes.function(name, self.symbols);
        let earlier = self.scopes.known(id).clone();
        match (earlier.status, earlier.signature) {
            (Status::Builtin(Tenure::Fixed), _) => {
                let message = format!("`{name}` is built in and cannot be redefined");
                self.complain_at(declared.span, message);
            }
            (Status::Builtin(Tenure::Redefinable), _) if !prototyped => {
                id = self.scopes.supersede(id, self.symbols);
                self.scopes.retype(id, Some(signature));
            }
            (_, Some(earlier)) if earlier == signature => {}
            (Status::Missing | Status::Defined, Some(earlier)) if prototyped => {
                let [earlier, now] =
                    [earlier, signature].map(|it| it.describe(name, &self.symbols.types));
                let message = format!("`{now}` differs in type from the earlier `{earlier}`");
                self.complain_at(declared.span, message);
            }
            _ => self.scopes.retype(id, Some(signature)),
        }
        id
    }
}

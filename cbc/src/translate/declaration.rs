//! Declarators, declarations and definitions, and what a name means where it is used.

use std::rc::Rc;

use c_bc_syntax::{Span, Symbol, Text};

use super::Translator;
use super::builder::Builder;
use crate::bytecode::{Body, Definition, Local, Op, Use};
use crate::dialect::{Dialect, Functions};
use crate::names::{
    Builtin, FunctionId, Global, Implementation, Names, Origin, Signature, Space, VariableId,
};
use crate::types::Type;

/// A declarator as far as it has been read.
pub(super) struct Declarator {
    name: Text,
    span: Span,
    base: Type,
    /// What the name is, outermost first: `*a[]` is an array of pointers.
    layers: Vec<Layer>,
    /// The parameters of the list being read.
    pending: Vec<Local>,
}

enum Layer {
    Pointer,
    Array,
    Function(Vec<Local>),
}

/// A declarator, unwound.
struct Declared {
    name: Text,
    span: Span,
    /// The type of the variable, or of the function's result.
    ty: Type,
    parameters: Option<Vec<Local>>,
}

/// The function being defined.
pub(super) struct Header {
    function: FunctionId,
    parameters: Vec<Local>,
    autos: Vec<Local>,
    pub returns: Type,
    /// The code of the command that the definition stands in.
    outer: Builder,
}

/// How to take back one change to the names.
pub(super) enum Undo {
    Global(VariableId),
    Function(FunctionId, Option<Rc<Signature>>, Implementation),
    Meaning(FunctionId),
}

/// Leaves undefined the functions that a faulty command set out to define, if the dialect wants that.
pub(crate) fn cancel_definitions(
    word: impl Iterator<Item = (Symbol, Span)>,
    names: &mut Names,
    dialect: &Dialect,
) {
    let mut name = None;
    for (symbol, _) in word.filter(|_| dialect.functions == Functions::Unchecked) {
        match (symbol, &name) {
            (Symbol::Declarator(first), None) => name = Some(first),
            (Symbol::Define, Some(name)) => {
                let function = names.function(name);
                undefine(names, function);
            }
            (Symbol::EndDefine, _) => name = None,
            _ => {}
        }
    }
}

fn undefine(names: &mut Names, function: FunctionId) {
    match names[function].implementation {
        Implementation::Defined(_) => {
            names[function].implementation = Implementation::Missing;
            names[function].signature = None;
            names.stale.insert(function);
            names.relink(function);
        }
        // Earlier code keeps the library's function, as it does after a sound redefinition.
        Implementation::Builtin(Builtin { redefinable: true, .. }) => {
            names.fresh_function(&names[function].name.clone());
        }
        Implementation::Builtin(_) | Implementation::Missing => {}
    }
}

impl Translator<'_> {
    /// What `name` means here. A name that was never declared becomes a global of numbers.
    pub(super) fn resolve(&mut self, space: Space, name: &Text) -> Use {
        let variable = self.names.variable(space, name);
        if let Some(&ty) = self.locals.get(&variable) {
            return Use { variable, ty, free: false };
        }
        let ty =
            self.names[variable].global.as_ref().map(|global| global.ty).unwrap_or_else(|| {
                let ty = if space == Space::Arrays { Type::NUMBER_ARRAY } else { Type::NUMBER };
                self.add_global(
                    variable,
                    Global { ty, origin: Origin::Used(self.excerpt.site(self.span)) },
                );
                ty
            });
        Use { variable, ty, free: self.header.is_some() }
    }

    fn add_global(&mut self, variable: VariableId, global: Global) {
        self.names.set_global(variable, global);
        self.journal.push(Undo::Global(variable));
    }

    pub(super) fn begin_declarator(&mut self, name: Text) {
        let base = std::mem::replace(&mut self.base, Type::NUMBER);
        self.declarators.push(Declarator {
            name,
            span: self.span,
            base,
            layers: Vec::new(),
            pending: Vec::new(),
        });
    }

    fn add_layer(&mut self, layer: impl FnOnce(&mut Declarator) -> Layer) {
        let Some(declarator) = self.declarators.last_mut() else { return self.malformed() };
        let layer = layer(declarator);
        declarator.layers.push(layer);
    }

    pub(super) fn pointer_to(&mut self) {
        self.add_layer(|_| Layer::Pointer);
    }

    pub(super) fn array_of(&mut self) {
        self.add_layer(|_| Layer::Array);
    }

    pub(super) fn function_of(&mut self) {
        self.add_layer(|declarator| Layer::Function(std::mem::take(&mut declarator.pending)));
    }

    /// Ends a declarator by applying its layers to the base type, innermost first.
    fn unwind(&mut self) -> Option<Declared> {
        let Some(Declarator { name, span, base, layers, .. }) = self.declarators.pop() else {
            self.malformed();
            return None;
        };
        let (mut ty, mut parameters) = (base, None);
        for layer in layers.into_iter().rev() {
            if parameters.is_some() {
                self.complain_at(
                    span,
                    "a function cannot be returned, pointed to or held in an array",
                );
            } else if ty == Type::VOID && !matches!(layer, Layer::Function(_)) {
                self.complain_at(span, "only a function can be void");
            }
            match layer {
                Layer::Pointer => ty = self.names.types.pointer_to(ty),
                Layer::Array => ty = self.names.types.array_of(ty),
                Layer::Function(list) => parameters = Some(list),
            }
        }
        if parameters.is_some() && self.names.types.element(ty).is_some() {
            self.complain_at(span, "a function cannot return an array");
        } else if parameters.is_none() && ty == Type::VOID {
            self.complain_at(span, "only a function can be void");
        }
        Some(Declared { name, span, ty, parameters })
    }

    fn variable_of(&mut self, declared: &Declared) -> VariableId {
        let is_array = self.names.types.element(declared.ty).is_some();
        self.names.variable(if is_array { Space::Arrays } else { Space::Variables }, &declared.name)
    }

    fn local_of(&mut self, declared: &Declared, copied: bool) -> Local {
        if declared.parameters.is_some() {
            self.complain_at(declared.span, "a function can only be declared outside all others");
        }
        let copied = copied && self.names.types.element(declared.ty).is_some();
        Local { variable: self.variable_of(declared), ty: declared.ty, span: declared.span, copied }
    }

    pub(super) fn parameter(&mut self, copied: bool) {
        let Some(declared) = self.unwind() else { return };
        let local = self.local_of(&declared, copied);
        match self.declarators.last_mut() {
            Some(function) => function.pending.push(local),
            None => self.malformed(),
        }
    }

    pub(super) fn declare(&mut self) {
        // The next declarator of the list has the same base type.
        self.base = self.declarators.last().map_or(Type::NUMBER, |declarator| declarator.base);
        let Some(declared) = self.unwind() else { return };
        if self.header.is_some() {
            let local = self.local_of(&declared, false);
            self.bind(local);
            self.header.iter_mut().for_each(|header| header.autos.push(local));
        } else if declared.parameters.is_some() {
            self.declare_function(&declared);
        } else {
            self.declare_global(&declared);
        }
    }

    fn bind(&mut self, local: Local) {
        self.names.note_local(local.variable, local.ty);
        if self.locals.insert(local.variable, local.ty).is_some() {
            let name = self.names[local.variable].spelling();
            self.complain_at(local.span, format!("`{name}` is declared twice in this function"));
        }
    }

    fn declare_global(&mut self, declared: &Declared) {
        let variable = self.variable_of(declared);
        match &self.names[variable].global {
            None => {
                let origin = Origin::Declared(self.excerpt.site(declared.span));
                self.add_global(variable, Global { ty: declared.ty, origin });
            }
            Some(earlier) if earlier.ty == declared.ty => {}
            Some(earlier) => {
                let (name, ty) = (self.names[variable].spelling(), self.describe(declared.ty));
                let earlier = earlier.describe(&self.names.types);
                self.complain_at(
                    declared.span,
                    format!("`{name}` cannot be declared {ty}: it is {earlier}"),
                );
            }
        }
    }

    fn declare_function(&mut self, declared: &Declared) -> FunctionId {
        let parameters = declared.parameters.iter().flatten().map(|local| local.ty).collect();
        let signature = Signature { parameters, returns: declared.ty };
        let (name, prototyped) = (&declared.name, self.dialect.functions == Functions::Prototyped);
        let mut id = self.names.function(name);
        let Some(earlier) = self.names[id].signature.clone() else {
            self.set_signature(id, signature);
            return id;
        };
        match &self.names[id].implementation {
            Implementation::Builtin(builtin) if !builtin.redefinable => {
                self.complain_at(
                    declared.span,
                    format!("`{name}` is built in and cannot be redefined"),
                );
            }
            Implementation::Builtin(_) if !prototyped => {
                self.journal.push(Undo::Meaning(id));
                id = self.names.fresh_function(name);
                self.set_signature(id, signature);
            }
            _ if *earlier == signature => {}
            Implementation::Missing | Implementation::Defined(_) if prototyped => {
                let (earlier, now) = (
                    earlier.describe(name, &self.names.types),
                    signature.describe(name, &self.names.types),
                );
                self.complain_at(
                    declared.span,
                    format!("`{now}` differs in type from the earlier `{earlier}`"),
                );
            }
            _ => self.set_signature(id, signature),
        }
        id
    }

    fn set_signature(&mut self, id: FunctionId, signature: Signature) {
        let function = &mut self.names[id];
        let earlier = function.signature.replace(Rc::new(signature));
        self.journal.push(Undo::Function(
            id,
            earlier,
            std::mem::take(&mut function.implementation),
        ));
        self.names.relink(id);
    }

    pub(super) fn define(&mut self) {
        self.between_statements();
        let Some(mut declared) = self.unwind() else { return };
        if self.header.is_some() || !self.constructs.is_empty() {
            self.complain_at(declared.span, "a function can only be defined at command level");
        } else if declared.parameters.is_none() {
            self.complain_at(
                declared.span,
                "`define` needs a function, with its parameters in parentheses",
            );
        }
        let function = self.declare_function(&declared);
        let parameters = declared.parameters.take().unwrap_or_default();
        parameters.iter().for_each(|&local| self.bind(local));
        let outer = std::mem::replace(&mut self.code, Builder::reusing(Body::default()));
        self.header =
            Some(Header { function, parameters, autos: Vec::new(), returns: declared.ty, outer });
    }

    pub(super) fn end_define(&mut self) {
        let Some(Header { function, parameters, autos, returns, outer }) = self.header.take()
        else {
            return self.malformed();
        };
        self.emit(Op::Zero);
        let body = self.close_body(outer);
        self.locals.clear();
        self.base = Type::NUMBER;
        let excerpt = self.excerpt.part(self.extent.take().unwrap_or(self.span));
        self.definitions.push(Definition { function, parameters, autos, returns, body, excerpt });
    }

    /// Makes the command's definitions current.
    pub(super) fn install(&mut self) -> Vec<Rc<Definition>> {
        let definitions: Vec<_> = self.definitions.drain(..).map(Rc::new).collect();
        for definition in &definitions {
            let id = definition.function;
            self.names[id].implementation = Implementation::Defined(definition.clone());
            self.names.relink(id);
            self.names.stale.insert(id);
        }
        definitions
    }

    /// Takes back what the command declared.
    pub(super) fn roll_back(&mut self) {
        for undo in std::mem::take(&mut self.journal).into_iter().rev() {
            match undo {
                Undo::Global(variable) => self.names[variable].global = None,
                Undo::Function(id, signature, implementation) => {
                    self.names[id].signature = signature;
                    self.names[id].implementation = implementation;
                }
                Undo::Meaning(id) => self.names.rename(&self.names[id].name.clone(), id),
            }
        }
        if self.dialect.functions == Functions::Unchecked {
            for definition in &self.definitions {
                let current = self.names.function(&self.names[definition.function].name.clone());
                undefine(self.names, current);
            }
        }
    }
}

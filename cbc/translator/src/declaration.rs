//! Declarators, declarations and definitions, and what a name means where it is used.

use std::rc::Rc;

use c_bc_bytecode::{
    Body, Definition, FunctionId, Global, Local, Meaning, Op, Origin, Signature, Space, Type, Use,
    VariableId,
};
use c_bc_syntax::{Span, Text};

use crate::Command;
use crate::builder::Builder;
use crate::rules::Functions;
use crate::scopes::{Status, Tenure};

/// A declarator as far as it has been read.
pub(crate) struct Declarator {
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
pub(crate) struct Header {
    function: FunctionId,
    pub signature: Rc<Signature>,
    /// The code of the command that the definition stands in.
    outer: Builder,
}

impl Declared {
    fn signature(&self) -> Rc<Signature> {
        let parameters = self.parameters.iter().flatten().map(|local| local.ty).collect();
        Rc::new(Signature { parameters, returns: self.ty })
    }
}

impl Command<'_> {
    /// What `name` means here. A name that was never declared becomes a global of numbers.
    pub(crate) fn resolve(&mut self, space: Space, name: &Text) -> Use {
        let variable = self.scopes.variable(space, name, self.symbols);
        if let Some(&id) = self.locals.get(&variable) {
            return Use { variable, ty: self.code.local(id).ty, meaning: Meaning::Local(id) };
        }
        let ty =
            self.symbols[variable].global.as_ref().map(|global| global.ty).unwrap_or_else(|| {
                let ty = if space == Space::Arrays { Type::NUMBER_ARRAY } else { Type::NUMBER };
                let origin = Origin::Used(self.excerpt.site(self.span));
                self.scopes.add_global(variable, Global { ty, origin }, self.symbols);
                ty
            });
        let meaning = if self.header.is_some() { Meaning::Free } else { Meaning::Global };
        Use { variable, ty, meaning }
    }

    pub(crate) fn begin_declarator(&mut self, name: Text) {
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

    pub(crate) fn pointer_to(&mut self) {
        self.add_layer(|_| Layer::Pointer);
    }

    pub(crate) fn array_of(&mut self) {
        self.add_layer(|_| Layer::Array);
    }

    pub(crate) fn function_of(&mut self) {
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
                Layer::Pointer => ty = self.symbols.types.pointer_to(ty),
                Layer::Array => ty = self.symbols.types.array_of(ty),
                Layer::Function(list) => parameters = Some(list),
            }
        }
        if parameters.is_some() && self.symbols.types.element(ty).is_some() {
            self.complain_at(span, "a function cannot return an array");
        } else if parameters.is_none() && ty == Type::VOID {
            self.complain_at(span, "only a function can be void");
        }
        Some(Declared { name, span, ty, parameters })
    }

    fn variable_of(&mut self, declared: &Declared) -> VariableId {
        let is_array = self.symbols.types.element(declared.ty).is_some();
        let space = if is_array { Space::Arrays } else { Space::Variables };
        self.scopes.variable(space, &declared.name, self.symbols)
    }

    fn local_of(&mut self, declared: &Declared, copied: bool) -> Local {
        if declared.parameters.is_some() {
            self.complain_at(declared.span, "a function can only be declared outside all others");
        }
        let copied = copied && self.symbols.types.element(declared.ty).is_some();
        Local { variable: self.variable_of(declared), ty: declared.ty, span: declared.span, copied }
    }

    pub(crate) fn parameter(&mut self, copied: bool) {
        let Some(declared) = self.unwind() else { return };
        let local = self.local_of(&declared, copied);
        match self.declarators.last_mut() {
            Some(function) => function.pending.push(local),
            None => self.malformed(),
        }
    }

    pub(crate) fn declare(&mut self) {
        // The next declarator of the list has the same base type.
        self.base = self.declarators.last().map_or(Type::NUMBER, |declarator| declarator.base);
        let Some(declared) = self.unwind() else { return };
        if self.header.is_some() {
            let local = self.local_of(&declared, false);
            self.bind(local);
        } else if declared.parameters.is_some() {
            self.declare_function(&declared);
        } else {
            self.declare_global(&declared);
        }
    }

    fn bind(&mut self, local: Local) {
        if self.locals.insert(local.variable, self.code.declare(local)).is_some() {
            let name = self.symbols[local.variable].spelling();
            self.complain_at(local.span, format!("`{name}` is declared twice in this function"));
        }
    }

    fn declare_global(&mut self, declared: &Declared) {
        let variable = self.variable_of(declared);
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
    }

    fn declare_function(&mut self, declared: &Declared) -> FunctionId {
        let (name, signature) = (&declared.name, declared.signature());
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

    pub(crate) fn define(&mut self) {
        self.between_statements();
        let Some(declared) = self.unwind() else { return };
        if self.header.is_some() || !self.constructs.is_empty() {
            self.complain_at(declared.span, "a function can only be defined at command level");
            return self.malformed();
        } else if declared.parameters.is_none() {
            self.complain_at(
                declared.span,
                "`define` needs a function, with its parameters in parentheses",
            );
        }
        let function = self.declare_function(&declared);
        let outer = std::mem::replace(&mut self.code, Builder::reusing(Body::default()));
        self.locals.clear();
        declared.parameters.iter().flatten().for_each(|&local| self.bind(local));
        self.header = Some(Header { function, signature: declared.signature(), outer });
    }

    pub(crate) fn end_define(&mut self) {
        let Some(Header { function, signature, outer }) = self.header.take() else {
            return self.malformed();
        };
        self.emit(Op::Zero);
        let body = self.close_body(outer);
        self.locals.clear();
        self.base = Type::NUMBER;
        let excerpt = self.excerpt.part(self.extent.take().unwrap_or(self.span));
        self.scopes.define(Rc::new(Definition { function, signature, body, excerpt }));
        self.defined.push(function);
    }
}

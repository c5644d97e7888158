//! Declarators: from a name and the layers around it to a type.

use std::rc::Rc;

use c_bc_bytecode::{Label, Local, Signature, Space, Type, VariableId};
use c_bc_syntax::{Span, Storage, Text};

use super::Command;

/// A declarator as far as it has been read.
pub(super) struct Declarator {
    name: Text,
    span: Span,
    base: Type,
    storage: Option<Storage>,
    /// What the name is, outermost first: `*a[]` is an array of pointers.
    layers: Vec<Layer>,
    /// The parameters of the list being read.
    pending: Parameters,
    /// Set once it has been unwound, while its first value is being read.
    pub initialising: Option<Box<Initialising>>,
}

pub(super) struct Initialising {
    pub declared: Declared,
    /// For a `static` local: its variable, the one that says it has its first value, and where the
    /// code goes on if so.
    pub once: Option<(VariableId, VariableId, Label)>,
}

#[derive(Clone, Default)]
pub(super) struct Parameters {
    pub locals: Vec<Local>,
    pub gathers: bool,
}

enum Layer {
    Pointer,
    Array,
    Computed(Local),
    Function(Parameters),
}

/// A declarator, unwound.
#[derive(Clone)]
pub(super) struct Declared {
    pub name: Text,
    pub span: Span,
    pub storage: Option<Storage>,
    /// The type of the variable, or of the function's result.
    pub ty: Type,
    pub parameters: Option<Parameters>,
    /// Those of a computed array, outermost first.
    pub subscripts: Vec<Local>,
}

impl Parameters {
    pub fn signature(&self, returns: Type) -> Rc<Signature> {
        let parameters = self.locals.iter().map(|local| local.ty).collect();
        Rc::new(Signature { parameters, gathers: self.gathers, returns })
    }
}

impl Command<'_> {
    pub(super) fn begin_declarator(&mut self, name: &Text) {
        self.frame.declarators.push(Declarator {
            name: name.clone(),
            span: self.span,
            base: std::mem::replace(&mut self.base, Type::NUMBER),
            storage: self.storage.take(),
            layers: Vec::new(),
            pending: Parameters::default(),
            initialising: None,
        });
    }

    pub(super) fn is_initialising(&self) -> bool {
        let own = self.frame.declarators.get(self.frame.outer_declarators..);
        own.and_then(<[_]>::last).is_some_and(|it| it.initialising.is_some())
    }

    fn add_layer(&mut self, layer: impl FnOnce(&mut Declarator) -> Layer) {
        let Some(declarator) = self.frame.declarators.last_mut() else { return self.malformed() };
        let layer = layer(declarator);
        declarator.layers.push(layer);
    }

    pub(super) fn pointer_to(&mut self) {
        self.add_layer(|_| Layer::Pointer);
    }

    pub(super) fn array_of(&mut self) {
        self.add_layer(|_| Layer::Array);
    }

    pub(super) fn computed_by(&mut self, name: &Text) {
        let variable = self.scopes.variable(Space::Variables, name, self.symbols);
        let subscript =
            Local { variable, ty: Type::NUMBER, span: self.span, copied: false, outer: None };
        self.add_layer(|_| Layer::Computed(subscript));
    }

    pub(super) fn function_of(&mut self) {
        self.add_layer(|declarator| Layer::Function(std::mem::take(&mut declarator.pending)));
    }

    /// Ends a declarator. The next of its list has the same base type and storage.
    pub(super) fn unwind_in_list(&mut self) -> Option<Declared> {
        let declared = self.unwind_in_place();
        self.end_in_list();
        declared
    }

    pub(super) fn end_in_list(&mut self) {
        if let Some(declarator) = self.frame.declarators.pop() {
            (self.base, self.storage) = (declarator.base, declarator.storage);
        }
    }

    /// Ends a declarator.
    pub(super) fn unwind(&mut self) -> Option<Declared> {
        let declared = self.unwind_in_place();
        self.frame.declarators.pop();
        declared
    }

    /// Applies the layers of the last declarator to its base type, innermost first.
    pub(super) fn unwind_in_place(&mut self) -> Option<Declared> {
        let Some(declarator) =
            self.frame.declarators.last_mut().filter(|it| it.initialising.is_none())
        else {
            self.malformed();
            return None;
        };
        let (layers, span) = (std::mem::take(&mut declarator.layers), declarator.span);
        let (name, storage, mut ty) =
            (declarator.name.clone(), declarator.storage, declarator.base);
        let (mut parameters, mut subscripts) = (None::<Parameters>, Vec::new());
        self.tainted |= ty == Type::ERROR;
        for layer in layers.into_iter().rev() {
            let fault = match (&layer, &parameters) {
                (Layer::Computed(_), None) if ty != Type::VOID => None,
                _ if !subscripts.is_empty() => {
                    Some("the named subscripts of a computed array come first")
                }
                (Layer::Pointer, Some(_)) => None,
                (_, Some(_)) => Some(
                    "a function cannot be returned or held in an array, but a pointer to one can",
                ),
                (Layer::Function(_), _) if self.symbols.types.element(ty).is_some() => {
                    Some("a function cannot return an array")
                }
                (Layer::Function(_), _) => None,
                _ => (ty == Type::VOID).then_some("only a function can be void"),
            };
            fault.into_iter().for_each(|message| _ = self.complain_at(span, message));
            let types = &mut self.symbols.types;
            match (layer, parameters.take()) {
                (Layer::Pointer, Some(list)) => ty = types.function_of(list.signature(ty)),
                (Layer::Pointer, None) => ty = types.pointer_to(ty),
                (Layer::Array, _) => ty = types.array_of(ty),
                (Layer::Computed(subscript), _) => {
                    subscripts.push(subscript);
                    ty = types.array_of(ty);
                }
                (Layer::Function(list), _) => parameters = Some(list),
            }
        }
        if parameters.is_none() && ty == Type::VOID {
            self.complain_at(span, "only a function can be void");
        }
        subscripts.reverse();
        let ty = self.complete(ty, span);
        Some(Declared { name, span, storage, ty, parameters, subscripts })
    }

    /// The type of something that is to hold a value.
    pub(super) fn variable_type(&mut self, declared: &Declared, if_function: &str) -> Type {
        if declared.parameters.is_some() {
            return self.complain_at(declared.span, if_function);
        }
        if let Some(subscript) = declared.subscripts.first() {
            self.complain_at(subscript.span, "an array has no size: write `[]`");
        }
        declared.ty
    }

    /// The number of the name that is declared.
    pub(super) fn name_of(&mut self, declared: &Declared) -> VariableId {
        let is_array = self.symbols.types.element(declared.ty).is_some();
        let space = if is_array { Space::Arrays } else { Space::Variables };
        self.scopes.variable(space, &declared.name, self.symbols)
    }

    pub(super) fn parameter(&mut self, copied: bool) {
        self.add_parameter(copied, false);
    }

    pub(super) fn gathering_parameter(&mut self) {
        self.add_parameter(false, true);
    }

    fn add_parameter(&mut self, copied: bool, gathers: bool) {
        let Some(declared) = self.unwind() else { return };
        let ty = self.variable_type(
            &declared,
            "a parameter cannot be a function; write `(*f)()` for a pointer to one",
        );
        let element = self.symbols.types.element(ty);
        if gathers && element.is_none() {
            self.complain_at(
                declared.span,
                format!("`...` gathers into an array: write `...{}[]`", declared.name),
            );
        }
        let (variable, span, copied) =
            (self.name_of(&declared), declared.span, copied && element.is_some());
        let Some(function) = self.frame.declarators.last_mut() else { return self.malformed() };
        function.pending.locals.push(Local { variable, ty, span, copied, outer: None });
        if std::mem::replace(&mut function.pending.gathers, gathers) {
            self.complain_at(span, "no parameter can follow one with `...`");
        }
    }
}

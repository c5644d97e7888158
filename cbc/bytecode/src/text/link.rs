//! From the names of a compiled file to those of the program that loads it.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use c_bc_syntax::{Complaint, RecordKind, Span, Text};

use super::form::{Field, Layer, Name, Parameter, Prototype, TypeName};
use super::spelling::BASIC_TYPES;
use crate::action::{Action, Declaration, Namespace, Standing};
use crate::environment::Environment;
use crate::symbols::{FunctionId, Global, Space, Symbols, VariableId};
use crate::types::{Member, Signature, Type};

pub type Checked<T = ()> = Result<T, Complaint>;

pub fn refuse<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Complaint::error(span, message))
}

pub struct Linker<'a> {
    pub symbols: &'a mut Symbols,
    pub namespace: &'a mut dyn Namespace,
    pub environment: &'a dyn Environment,
    pub actions: Vec<Action>,
    /// The types of the captures of each function that has any.
    pub captures: BTreeMap<FunctionId, Rc<[Type]>>,
    /// The type of a pointer to each function, since to find it takes as long as its parameters are.
    pub pointers: BTreeMap<FunctionId, Type>,
    /// What the names that only this file sees mean. An array is apart from a variable.
    variables: BTreeMap<(Text, bool), VariableId>,
    functions: BTreeMap<Text, FunctionId>,
    tags: BTreeMap<Text, Type>,
    types: BTreeMap<Text, Type>,
}

impl<'a> Linker<'a> {
    pub fn new(
        symbols: &'a mut Symbols,
        namespace: &'a mut dyn Namespace,
        environment: &'a dyn Environment,
    ) -> Self {
        let (actions, captures, pointers, variables, functions, tags) = Default::default();
        let types = BASIC_TYPES.into_iter().map(|(name, ty)| (name.into(), ty)).collect();
        Self {
            symbols,
            namespace,
            environment,
            actions,
            captures,
            pointers,
            variables,
            functions,
            tags,
            types,
        }
    }

    pub fn declare(&mut self, declaration: Declaration) {
        self.namespace.declare(&declaration, self.symbols);
        self.actions.push(Action::Declare(declaration));
    }

    pub fn describe(&self, ty: Type) -> String {
        self.symbols.types.describe(ty)
    }

    pub fn is_array(&self, ty: Type) -> bool {
        self.symbols.types.element(ty).is_some()
    }

    pub fn variable(&mut self, space: Space, name: &Name) -> Checked<VariableId> {
        Ok(match name.private() {
            None => self.namespace.variable(space, &name.text, self.symbols),
            Some(_) if space == Space::Signals => {
                return refuse(
                    name.span,
                    "a signal of this file alone is a `global`, and takes `&`",
                );
            }
            Some(stem) => *self
                .variables
                .entry((name.text.clone(), space == Space::Arrays))
                .or_insert_with(|| self.symbols.add_variable(space, &stem)),
        })
    }

    /// The variable that `field` declares, and its type.
    pub fn field(&mut self, field: &Field) -> Checked<(VariableId, Type)> {
        let ty = self.type_of(field)?;
        let space = if self.is_array(ty) { Space::Arrays } else { Space::Variables };
        Ok((self.variable(space, &field.name)?, ty))
    }

    pub fn declare_global(&mut self, variable: VariableId, global: Global, span: Span) -> Checked {
        match &self.symbols[variable].global {
            None => self.declare(Declaration::Global(variable, global)),
            Some(earlier) if earlier.ty == global.ty => {}
            Some(earlier) => {
                let (name, ty) = (self.symbols[variable].spelling(), self.describe(global.ty));
                let earlier = earlier.describe(&self.symbols.types);
                return refuse(span, format!("`{name}` is {ty} in this file, but it is {earlier}"));
            }
        }
        Ok(())
    }

    /// The function that `name` is about to declare.
    pub fn new_function(&mut self, name: &Name) -> FunctionId {
        let Some(stem) = name.private() else {
            return self.namespace.function(&name.text, self.symbols);
        };
        let fresh = || self.namespace.private_function(&stem, self.symbols);
        *self.functions.entry(name.text.clone()).or_insert_with(fresh)
    }

    pub fn function(&mut self, name: &Name) -> Checked<FunctionId> {
        if name.private().is_some() && !self.functions.contains_key(&name.text) {
            return refuse(name.span, format!("`{}` has not been declared", name.text));
        }
        Ok(self.new_function(name))
    }

    /// The declaration of `name`, if it may have this type.
    pub fn function_declaration(
        &mut self,
        name: &Name,
        signature: Rc<Signature>,
    ) -> Checked<Declaration> {
        let (function, Name { text, span }) = (self.new_function(name), name);
        self.complete(signature.returns, *span)?;
        let why = match (self.namespace.standing(function), self.namespace.signature(function)) {
            (Standing::Fixed, _) => format!("`{text}` is built in and cannot be redefined"),
            _ if self.captures.contains_key(&function) => {
                format!("`{text}` has captures, so it is defined only once")
            }
            (Standing::Missing | Standing::Defined, Some(earlier)) if earlier != signature => {
                let [earlier, now] =
                    [earlier, signature].map(|it| it.describe(text, &self.symbols.types));
                format!("`{now}` differs in type from the earlier `{earlier}`")
            }
            _ => return Ok(Declaration::Function(function, signature)),
        };
        refuse(*span, why)
    }

    /// Any type, even `void` or a record whose members are not known.
    pub fn ty(&mut self, TypeName { layers, record, name }: &TypeName) -> Checked<Type> {
        let mut ty = match (record, self.types.get(&name.text)) {
            (Some(kind), _) => self.tagged(*kind, name)?,
            (None, Some(&ty)) => ty,
            (None, None) => return refuse(name.span, format!("there is no type `{}`", name.text)),
        };
        if ty == Type::VOID && !layers.is_empty() {
            return refuse(name.span, "only a function can be void");
        }
        for layer in layers.iter().rev() {
            ty = match layer {
                Layer::Pointer => self.symbols.types.pointer_to(ty),
                Layer::Array => self.symbols.types.array_of(ty),
            };
        }
        Ok(ty)
    }

    /// A type that a variable can have.
    pub fn value_type(&mut self, name: &TypeName) -> Checked<Type> {
        match self.ty(name)? {
            Type::VOID => refuse(name.name.span, "only a function can be void"),
            ty => self.complete(ty, name.name.span),
        }
    }

    fn type_of(&mut self, field: &Field) -> Checked<Type> {
        field.ty.as_ref().map_or(Ok(Type::NUMBER), |it| self.value_type(it))
    }

    pub fn result_type(&mut self, name: Option<&TypeName>) -> Checked<Type> {
        let Some(name) = name else { return Ok(Type::NUMBER) };
        match self.ty(name)? {
            ty if self.is_array(ty) => refuse(name.name.span, "a function cannot return an array"),
            ty => Ok(ty),
        }
    }

    /// `ty`, unless it is a record whose members are not known. So none can hold itself.
    pub fn complete(&self, ty: Type, span: Span) -> Checked<Type> {
        if self.symbols.types.record(ty).is_some_and(|it| it.members.is_empty()) {
            return refuse(
                span,
                format!("the members of `{}` are not known here", self.describe(ty)),
            );
        }
        Ok(ty)
    }

    pub fn prototype(&mut self, prototype: &Prototype) -> Checked<Rc<Signature>> {
        let types = prototype.parameters.iter().map(|it| self.value_type(&it.inner));
        let types = types.collect::<Checked<_>>()?;
        self.signature(&prototype.parameters, types, prototype.returns.as_ref())
    }

    pub fn signature<T>(
        &mut self,
        written: &[Parameter<T>],
        parameters: Vec<Type>,
        returns: Option<&TypeName>,
    ) -> Checked<Rc<Signature>> {
        let dots = written.iter().enumerate().find_map(|(at, it)| Some((at, it.gathers?)));
        if let Some((at, span)) = dots
            && (at + 1 < parameters.len() || !self.is_array(parameters[at]))
        {
            return refuse(span, "only the last parameter can gather, and it is an array");
        }
        let returns = self.result_type(returns)?;
        Ok(Rc::new(Signature { parameters, gathers: dots.is_some(), returns }))
    }

    pub fn name_type(&mut self, name: &Name, ty: Type) -> Checked {
        match self.types.insert(name.text.clone(), ty) {
            Some(_) => refuse(name.span, format!("there is already a type `{}`", name.text)),
            None => Ok(()),
        }
    }

    /// The record with this tag. If there is none, one whose members are yet to come.
    pub fn tagged(&mut self, kind: RecordKind, tag: &Name) -> Checked<Type> {
        let known = self.tags.get(&tag.text).copied().or_else(|| self.namespace.tag(&tag.text));
        let Some(ty) = known else {
            let stem = tag.private().unwrap_or_else(|| tag.text.clone());
            let ty = self.symbols.types.add_record(kind, Some(stem));
            match tag.private() {
                Some(_) => _ = self.tags.insert(tag.text.clone(), ty),
                None => self.declare(Declaration::Tag(ty)),
            }
            return Ok(ty);
        };
        if self.symbols.types.record(ty).is_some_and(|it| it.kind != kind) {
            let other = self.describe(ty);
            return refuse(tag.span, format!("`{}` is already the name of `{other}`", tag.text));
        }
        Ok(ty)
    }

    pub fn members(&mut self, fields: &[Field]) -> Checked<Rc<[Member]>> {
        let mut taken = BTreeSet::new();
        let member = |field: &Field| {
            let (ty, Name { text, span }) = (self.type_of(field)?, &field.name);
            if !taken.insert((text.clone(), self.is_array(ty))) {
                return refuse(*span, format!("there are two members called `{text}`"));
            }
            Ok(Member { name: text.clone(), ty })
        };
        fields.iter().map(member).collect()
    }

    pub fn set_members(&mut self, ty: Type, fields: &[Field], span: Span) -> Checked {
        let members = self.members(fields)?;
        match self.symbols.types.record(ty).map(|it| &it.members).filter(|it| !it.is_empty()) {
            None => self.declare(Declaration::Members(ty, members)),
            Some(earlier) if *earlier == members => {}
            Some(_) => {
                return refuse(span, format!("`{}` already has other members", self.describe(ty)));
            }
        }
        Ok(())
    }
}

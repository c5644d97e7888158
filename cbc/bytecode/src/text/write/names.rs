//! What a compiled file calls its variables, functions and types.
//!
//! Whatever no name means outside the file gets a prime and a number, in the order of first mention.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::Context;
use crate::symbols::{FunctionId, VariableId};
use crate::text::spelling::BASIC_TYPES;
use crate::types::{Record, Signature, Type, Types};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Private {
    Variable(VariableId),
    Function(FunctionId),
    Type(Type),
}

#[derive(Default)]
pub struct Names {
    numbers: BTreeMap<Private, usize>,
    /// The records and the types of functions, in the order of first mention.
    mentioned: Vec<Type>,
    known: BTreeSet<Type>,
}

impl Names {
    fn private(&mut self, stem: &str, key: Private) -> String {
        let next = self.numbers.len() + 1;
        format!("{stem}'{}", self.numbers.entry(key).or_insert(next))
    }

    pub fn variable(
        &mut self,
        id: VariableId,
        Context { symbols, namespace }: Context<'_>,
    ) -> String {
        match symbols[id].name.as_str() {
            // The translator's own parameters have names that no program can write.
            name if name.starts_with('#') => self.private("argument", Private::Variable(id)),
            name if namespace.is_public_variable(id, symbols) => name.into(),
            name => self.private(name, Private::Variable(id)),
        }
    }

    pub fn function(
        &mut self,
        id: FunctionId,
        Context { symbols, namespace }: Context<'_>,
    ) -> String {
        match namespace.is_public_function(id, symbols) {
            true => symbols[id].to_string(),
            false => self.private(&symbols[id], Private::Function(id)),
        }
    }

    pub fn ty(&mut self, ty: Type, context: Context<'_>) -> String {
        let (layers, base) = peel(ty, &context.symbols.types);
        if let Some((name, _)) = BASIC_TYPES.iter().find(|(_, it)| *it == base) {
            return layers + name;
        }
        self.mentioned.extend(self.known.insert(base).then_some(base));
        let name = match context.symbols.types.record(base) {
            Some(record @ Record { tag: Some(tag), .. }) => {
                let is_public = context.namespace.tag(tag) == Some(base);
                let tag = if is_public {
                    tag.to_string()
                } else {
                    self.private(tag, Private::Type(base))
                };
                format!("{} {tag}", keyword(record))
            }
            Some(_) => self.private("record", Private::Type(base)),
            None => self.private("function", Private::Type(base)),
        };
        layers + &name
    }

    fn annotation(&mut self, ty: Type, context: Context<'_>) -> String {
        if ty == Type::NUMBER { String::new() } else { format!(" as {}", self.ty(ty, context)) }
    }

    pub fn signature(&mut self, signature: &Signature, context: Context<'_>) -> String {
        let mut parameters =
            Vec::from_iter(signature.parameters.iter().map(|&it| self.ty(it, context)));
        parameters[signature.fixed().len()..].iter_mut().for_each(|it| it.insert_str(0, "..."));
        format!("({}){}", parameters.join(", "), self.annotation(signature.returns, context))
    }

    /// The items for all types that have been mentioned, each after those that it needs.
    pub fn types(&mut self, context: Context<'_>) -> String {
        let (mut text, mut begun, mut next) = (String::new(), BTreeSet::new(), 0);
        while let Some(&root) = self.mentioned.get(next) {
            next += 1;
            let mut path = vec![(root, false)];
            while let Some((ty, is_ready)) = path.pop() {
                if is_ready {
                    _ = writeln!(text, "{}", self.definition(ty, context));
                } else if begun.insert(ty) {
                    path.push((ty, true));
                    path.extend(needs(ty, &context.symbols.types).map(|it| (it, false)));
                }
            }
        }
        text
    }

    fn definition(&mut self, ty: Type, context: Context<'_>) -> String {
        let (name, types) = (self.ty(ty, context), &context.symbols.types);
        let Some(record) = types.record(ty) else {
            let signature = types.signature(ty).map(|it| self.signature(it, context));
            return format!("type {name} = {}", signature.unwrap_or_default());
        };
        let members =
            record.members.iter().map(|it| it.name.to_string() + &self.annotation(it.ty, context));
        match (&record.tag, Vec::from_iter(members).join(", ")) {
            (Some(_), members) if members.is_empty() => name,
            (Some(_), members) => format!("{name} {{ {members} }}"),
            (None, members) => format!("type {name} = {} {{ {members} }}", keyword(record)),
        }
    }
}

fn keyword(record: &Record) -> &'static str {
    if record.is_union() { "union" } else { "struct" }
}

/// The pointers and arrays around a type, and what is left.
fn peel(mut ty: Type, types: &Types) -> (String, Type) {
    let mut layers = String::new();
    while let Some((layer, inner)) =
        types.target(ty).map(|it| ("*", it)).or(types.element(ty).map(|it| ("[]", it)))
    {
        (layers, ty) = (layers + layer, inner);
    }
    (layers, ty)
}

/// The types that must be written before `ty`. A tag is enough, except for a member or a parameter.
fn needs(ty: Type, types: &Types) -> impl Iterator<Item = Type> {
    let members = types.record(ty).into_iter().flat_map(|it| it.members.iter().map(|it| it.ty));
    let signature = types.signature(ty);
    let held = members.chain(signature.into_iter().flat_map(|it| it.parameters.iter().copied()));
    let parts = held.map(|it| (it, true)).chain(signature.map(|it| (it.returns, false)));
    parts.filter_map(|(part, is_held)| {
        let (_, base) = peel(part, types);
        let is_needed = match types.record(base) {
            Some(record) => record.tag.is_none() || is_held && base == part,
            None => types.signature(base).is_some(),
        };
        is_needed.then_some(base)
    })
}

//! The scopes, as a compiled file is linked to them or written from them.

use std::rc::Rc;

use c_bc_bytecode::{
    Declaration, Definition, FunctionId, Namespace, Signature, Space, Standing, Symbols, Type,
    VariableId,
};
use c_bc_syntax::Text;

use super::{Scopes, Status, Tenure, Undo};

impl Scopes {
    /// What has been declared since the last commit, apart from the members of records.
    pub fn declarations(&self, symbols: &Symbols) -> Vec<Declaration> {
        let added = self.journal.iter().filter(|it| matches!(it, Undo::PerThread)).count();
        let per_thread = &symbols.per_thread[symbols.per_thread.len() - added..];
        let per_thread = per_thread.iter().map(|&(it, how)| Declaration::PerThread(it, how));
        let others = self.journal.iter().filter_map(|undo| match *undo {
            Undo::Global(it) => Some(Declaration::Global(it, symbols[it].global.clone()?)),
            Undo::Function(it, _) => Some(Declaration::Function(it, self.signature(it)?)),
            Undo::Tag(ref tag) => self.tag(tag).map(Declaration::Tag),
            _ => None,
        });
        per_thread.chain(others).collect()
    }
}

impl Namespace for Scopes {
    fn variable(&mut self, space: Space, name: &Text, symbols: &mut Symbols) -> VariableId {
        self.variable(space, name, symbols)
    }

    fn function(&mut self, name: &Text, symbols: &mut Symbols) -> FunctionId {
        self.function_ids.get(name).copied().unwrap_or_else(|| self.add_function(name, symbols))
    }

    fn private_function(&mut self, name: &Text, symbols: &mut Symbols) -> FunctionId {
        self.add_nameless_function(name, symbols)
    }

    fn tag(&self, tag: &Text) -> Option<Type> {
        self.tag(tag)
    }

    fn is_public_variable(&self, id: VariableId, symbols: &Symbols) -> bool {
        self.variables[symbols[id].space as usize].get(&symbols[id].name) == Some(&id)
    }

    fn is_public_function(&self, id: FunctionId, symbols: &Symbols) -> bool {
        self.function_ids.get(&symbols[id]) == Some(&id)
    }

    fn signature(&self, id: FunctionId) -> Option<Rc<Signature>> {
        self.known(id).signature.clone()
    }

    fn standing(&self, id: FunctionId) -> Standing {
        match self.known(id).status {
            Status::Missing => Standing::Missing,
            Status::Defined => Standing::Defined,
            Status::Builtin(Tenure::Redefinable) => Standing::Replaceable,
            Status::Builtin(Tenure::Fixed) => Standing::Fixed,
        }
    }

    fn declare(&mut self, declaration: &Declaration, symbols: &mut Symbols) {
        match *declaration {
            Declaration::Global(it, ref global) => self.add_global(it, global.clone(), symbols),
            Declaration::PerThread(it, heritage) => self.keep_per_thread(it, heritage, symbols),
            Declaration::Function(it, ref signature) => {
                if self.known(it).signature.as_ref() != Some(signature) {
                    self.retype(it, Some(signature.clone()));
                }
            }
            Declaration::Tag(ty) => {
                let tag = symbols.types.record(ty).and_then(|it| it.tag.as_ref());
                tag.into_iter().for_each(|tag| self.add_tag(tag, ty));
            }
            Declaration::Members(ty, ref members) => self.set_members(ty, members.clone(), symbols),
        }
    }

    fn define(&mut self, definition: Rc<Definition>) {
        self.define(definition);
    }
}

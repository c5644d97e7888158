//! The definitions that must be translated again if the program takes a name from the library.
//!
//! A program's own function wins even if it is defined after its callers. The linker sees to that,
//! unless the library's gives something other than a number: then the caller's types rest on it.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use c_bc_bytecode::{Change, Definition, FunctionId};
use c_bc_syntax::{Span, Symbol};

use crate::command::Outline;
use crate::scopes::FileScope;

pub(crate) struct Source {
    pub definition: Rc<Definition>,
    pub outline: Outline,
    /// The symbols of its body.
    pub word: Vec<(Symbol, Span)>,
    pub file: Rc<FileScope>,
}

#[derive(Default)]
pub(crate) struct Revisions {
    sources: BTreeMap<FunctionId, Rc<Source>>,
    /// For each name of the library, the functions that rest on it.
    dependents: BTreeMap<FunctionId, BTreeSet<FunctionId>>,
}

impl Revisions {
    /// Notes the definitions of a command, of which some have `outlines`.
    pub fn note(
        &mut self,
        changes: &[Change],
        outlines: Vec<(Rc<Definition>, Outline)>,
        word: &[(Symbol, Span)],
        file: &Rc<FileScope>,
    ) {
        let mut latest = BTreeMap::new();
        for change in changes {
            if let Change::Define(definition) = change {
                self.sources.remove(&definition.function);
                latest.insert(definition.function, definition);
            }
        }
        for (definition, outline) in outlines {
            let function = definition.function;
            if latest.get(&function).is_some_and(|it| Rc::ptr_eq(it, &definition)) {
                outline
                    .rests_on
                    .iter()
                    .for_each(|&it| _ = self.dependents.entry(it).or_default().insert(function));
                let word = word[outline.body.clone()].to_vec();
                self.sources.insert(
                    function,
                    Rc::new(Source { definition, outline, word, file: file.clone() }),
                );
            }
        }
    }

    pub fn resting_on(&self, declared: &[FunctionId]) -> Vec<Rc<Source>> {
        let dependents =
            BTreeSet::from_iter(declared.iter().filter_map(|it| self.dependents.get(it)).flatten());
        dependents.into_iter().filter_map(|it| self.sources.get(it).cloned()).collect()
    }
}

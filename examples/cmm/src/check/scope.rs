//! What names mean: those of the file, and those of a procedure.

mod system;

use std::collections::HashMap;

use cranelift_codegen::entity::PrimaryMap;
use regex_grammar::Span;

use super::Checker;
use crate::diagnostic::Diagnostics;
use crate::limits;
use crate::operation::Convention;
use crate::program::{Extent, LocalId, Register, Symbol, TargetId};
use crate::syntax::tree::Word;
use crate::types::Type;
use system::SystemConstant;

#[derive(Clone, Copy)]
pub enum Meaning {
    Register(Register),
    Symbol(Symbol),
    Frame(usize),
    Constant(SystemConstant),
}

pub struct Names<'a, T = Meaning>(HashMap<&'a str, (T, Span)>);

impl<T> Default for Names<'_, T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<'a, T: Copy> Names<'a, T> {
    pub fn get(&self, name: &str) -> Option<T> {
        self.0.get(name).map(|(meaning, _)| *meaning)
    }

    pub fn declare(&mut self, name: Word<'a>, meaning: T, diagnostics: &mut Diagnostics) {
        if let Some((_, first)) = self.0.get(name.text) {
            let message = format!("`{}` is declared twice", name.text);
            diagnostics.error(name.span, message).related(*first, "first declared here");
        } else if system::meaning(name.text).is_some() {
            diagnostics.error(name.span, format!("`{}` is predefined", name.text));
        } else {
            self.0.insert(name.text, (meaning, name.span));
        }
    }
}

#[derive(Default)]
pub struct Scope<'a> {
    pub names: Names<'a>,
    pub locals: PrimaryMap<LocalId, Type>,
    /// Labels for `goto`, which are not names of values.
    pub targets: Names<'a, TargetId>,
    pub target_count: usize,
    pub frame: Extent,
}

impl Checker<'_, '_> {
    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.scope
            .names
            .get(name)
            .or_else(|| self.names.get(name))
            .or_else(|| system::meaning(name))
    }

    pub fn resolve(&mut self, name: Word<'_>) -> Option<Meaning> {
        let meaning = self.meaning(name.text);
        if meaning.is_none() && !self.parsed.skipped_words.contains(name.text) {
            let error =
                self.diagnostics.error(name.span, format!("`{}` is not declared", name.text));
            if self.scope.targets.get(name.text).is_some() {
                error.help("a label among statements is only for `goto`");
            }
        }
        meaning
    }

    /// `None` for `Sys.Indicators`, which has the width that its context needs.
    pub fn type_of(&self, register: Register) -> Option<Type> {
        match register {
            Register::Local(local) => Some(self.scope.locals[local]),
            Register::Global(global) => Some(self.program.globals[global].ty),
            Register::Indicators => None,
        }
    }

    pub fn convention(&mut self, language: Option<Word<'_>>) -> Convention {
        let Some(language) = language else { return Convention::Native };
        if !matches!(language.text, "C" | "Pascal") {
            let message = format!("`{}` is not a calling convention", language.text);
            self.diagnostics
                .error(language.span, message)
                .help("write `foreign C` or `foreign Pascal`");
        }
        Convention::Foreign
    }

    pub fn limit_values(&mut self, count: usize, noun: &str, span: Span) {
        if count > limits::VALUES {
            self.diagnostics
                .error(span, format!("there are more than {} {noun} here", limits::VALUES));
        }
    }
}

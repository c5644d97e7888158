//! From a word of the output alphabet to byte code: names resolved, types checked, control flow
//! turned into continuation strings.
//!
//! The word is read left to right, with explicit stacks for operands and open constructs.
//!
//! This crate is a part of `c-bc`, and changes with it. It promises nothing to any other user.

#![allow(missing_docs, reason = "it has no outside users; what a name does not say is documented")]

mod command;
mod compiled;
mod revision;
mod rules;
mod scopes;

use std::rc::Rc;

use c_bc_bytecode::{
    Body, Change, Declaration, Definition, Environment, Excerpt, FunctionId, Signature, Symbols,
};
use c_bc_syntax::{Complaint, MAX_ERRORS, Span, Symbol, Text};

pub use self::command::Directive;
use self::command::{Command, Guesses, Outcome, Outline, Setting, Spare};
use self::revision::{Revisions, Source};
pub use self::rules::{Echo, Functions, Rules};
pub use self::scopes::Tenure;
use self::scopes::{FileScope, Function, Scopes, Status};

/// What a command came to. One that has errors has no code, and leaves no declaration behind.
#[derive(Default)]
pub struct Translation {
    /// Its warnings, and then its errors.
    pub complaints: Vec<Complaint>,
    /// What it declares, for a compiled file to record.
    pub declarations: Vec<Declaration>,
    /// What it does to functions, in order.
    pub changes: Vec<Change>,
    /// Earlier definitions that mean something else now, because the command has taken the name of
    /// one of the library's functions.
    pub revisions: Vec<Change>,
    /// Its statements, unless there were none.
    pub body: Option<Body>,
    pub directives: Vec<(Directive, Span)>,
}

/// The names of a file that is being read, while it includes another.
pub struct OuterFile(Rc<FileScope>);

/// What lasts from one command to the next.
pub struct Translator {
    rules: Rules,
    scopes: Scopes,
    revisions: Revisions,
    /// Storage that is handed on, so that a stream of commands allocates nothing.
    word: Vec<(Symbol, Span)>,
    spare: Spare,
}

impl Translator {
    pub fn new(rules: Rules, symbols: &Symbols) -> Self {
        let (revisions, word, spare) = Default::default();
        Self { rules, scopes: Scopes::new(rules, symbols), revisions, word, spare }
    }

    /// Makes `name` mean a function that is built in.
    pub fn provide(
        &mut self,
        name: &Text,
        signature: Rc<Signature>,
        tenure: Tenure,
        symbols: &mut Symbols,
    ) -> FunctionId {
        let id = self.scopes.function(name, symbols);
        self.scopes
            .set(id, Function { signature: Some(signature), status: Status::Builtin(tenure) });
        self.scopes.commit();
        id
    }

    /// The names that are predefined or that commands have used, in no order.
    pub fn names(&self) -> impl Iterator<Item = &Text> {
        self.scopes.names()
    }

    pub fn enter_file(&mut self) -> OuterFile {
        OuterFile(std::mem::take(&mut self.scopes.file))
    }

    pub fn leave_file(&mut self, outer: OuterFile) {
        self.scopes.file = outer.0;
    }

    /// Takes back the storage of a command that has run.
    pub fn recycle(&mut self, body: Body) {
        self.spare.body = body;
    }

    /// Translates one command.
    pub fn translate(
        &mut self,
        word: impl Iterator<Item = (Symbol, Span)>,
        excerpt: &Excerpt,
        symbols: &mut Symbols,
        environment: &dyn Environment,
    ) -> Translation {
        let mut buffer = std::mem::take(&mut self.word);
        buffer.extend(word);
        let outcome = self
            .attempt(Guesses::default(), excerpt, symbols, environment, |it| it.translate(&buffer));
        let mut translation =
            Translation { complaints: outcome.warnings, ..Translation::default() };
        if outcome.errors.is_empty() {
            self.commit(&mut translation, outcome.outlines, &buffer, symbols, environment);
            let is_idle = outcome.body.ops.is_empty() && outcome.body.order.len() == 1;
            translation.body = (!is_idle).then_some(outcome.body);
            translation.directives = outcome.directives;
        } else {
            for id in
                outcome.defined.into_iter().filter(|_| self.rules.functions == Functions::Unchecked)
            {
                self.scopes.undefine(&symbols[id].clone(), symbols);
            }
            translation.changes = self.scopes.commit();
            translation.complaints.extend(outcome.errors.into_iter().take(MAX_ERRORS));
        }
        buffer.clear();
        self.word = buffer;
        translation
    }

    /// Keeps what a command has declared, and revises the functions that this bears on.
    fn commit(
        &mut self,
        translation: &mut Translation,
        outlines: Vec<(Rc<Definition>, Outline)>,
        word: &[(Symbol, Span)],
        symbols: &mut Symbols,
        environment: &dyn Environment,
    ) {
        let declared = Vec::from_iter(self.scopes.declared());
        translation.declarations = self.scopes.declarations(symbols);
        translation.changes = self.scopes.commit();
        self.revisions.note(&translation.changes, outlines, word, &self.scopes.file);
        for source in self.revisions.resting_on(&declared) {
            translation.revisions.extend(self.revise(&source, symbols, environment));
        }
    }

    /// Translates, and then again for as long as the type of a label grows, a `typeof` proves to be
    /// a call, or an error may be due to a guess that a call means the library's function. If no
    /// attempt succeeds, the errors are those of the first.
    fn attempt(
        &mut self,
        mut guesses: Guesses,
        excerpt: &Excerpt,
        symbols: &mut Symbols,
        environment: &dyn Environment,
        read: impl Fn(&mut Command<'_>),
    ) -> Outcome {
        let mut first = None;
        loop {
            let setting = Setting { rules: self.rules, excerpt, environment, guesses: &guesses };
            let mut command =
                Command::new(setting, symbols, &mut self.scopes, std::mem::take(&mut self.spare));
            read(&mut command);
            let mut outcome = command.finish(&mut self.spare);
            if let Some(span) = outcome.unsettled {
                if guesses.widen(std::mem::take(&mut outcome.label_types)) {
                    self.scopes.roll_back(symbols);
                    continue;
                }
                let most = Guesses::MOST_WIDENINGS;
                let message =
                    format!("the type of this subexpression has not settled in {most} rounds");
                outcome.errors = vec![Complaint::error(span, message)];
            }
            if outcome.errors.is_empty() && outcome.evaluated.is_empty() {
                return outcome;
            }
            self.scopes.roll_back(symbols);
            if outcome.errors.is_empty() {
                guesses.evaluated.extend(outcome.evaluated);
                continue;
            }
            if !guesses.give_up(std::mem::take(&mut outcome.suspects)) {
                return first.unwrap_or(outcome);
            }
            first.get_or_insert(outcome);
        }
    }

    /// If the function makes no sense now, it stays as it was, and its calls are refused as they run.
    fn revise(
        &mut self,
        source: &Source,
        symbols: &mut Symbols,
        environment: &dyn Environment,
    ) -> Vec<Change> {
        if self.scopes.known(source.definition.function).status != Status::Defined {
            return Vec::new();
        }
        let file = std::mem::replace(&mut self.scopes.file, source.file.clone());
        let (guesses, excerpt) = (source.outline.guesses(), &source.definition.excerpt);
        let read = |it: &mut Command<'_>| {
            it.translate_again(&source.definition, &source.outline, &source.word)
        };
        self.attempt(guesses, excerpt, symbols, environment, read);
        self.scopes.file = file;
        self.scopes.commit()
    }

    /// Leaves undefined the functions that a command with a syntax error set out to define, if the
    /// dialect wants that.
    pub fn reject(
        &mut self,
        word: impl Iterator<Item = (Symbol, Span)>,
        symbols: &mut Symbols,
    ) -> Vec<Change> {
        let mut name = None;
        for (symbol, _) in word.filter(|_| self.rules.functions == Functions::Unchecked) {
            match (symbol, &name) {
                (Symbol::Declarator(first), None) => name = Some(first),
                (Symbol::Define, Some(name)) => self.scopes.undefine(name, symbols),
                (Symbol::EndDefine, _) => name = None,
                _ => {}
            }
        }
        self.scopes.commit()
    }
}

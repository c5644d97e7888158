//! Enters the names of the file, and then those of each procedure, before any is used.

use cranelift_codegen::entity::{EntityRef, PrimaryMap};
use regex_grammar::Span;

use super::Checker;
use super::data::Directive;
use super::scope::{Meaning, Scope};
use crate::program::{
    DataBlock, Extent, Global, Import, Label, Procedure, ProcedureId, Register, Symbol, TargetId,
};
use crate::syntax::tree::{self, Action, Datum, Item, Word};
use crate::types::{Kind, Type};

impl<'t, 'a> Checker<'t, 'a> {
    /// Declares every name of the file, and returns its `data` directives.
    pub fn declare_items(&mut self) -> Vec<Directive<'t, 'a>> {
        let mut directives = Vec::new();
        let mut exports = Vec::new();
        for item in &self.parsed.items {
            match item {
                Item::Import(names) => names.iter().for_each(|name| self.declare_import(*name)),
                Item::Export(names) => exports.extend(names),
                Item::Globals(declarations) => {
                    for declaration in declarations {
                        declaration
                            .names
                            .iter()
                            .for_each(|name| self.declare_global(declaration.ty, *name));
                    }
                }
                Item::Data(data) => directives.push(self.declare_labels(data)),
                Item::Procedure(definition) => {
                    self.declare_procedure(definition);
                    directives.extend(definition.data.iter().map(|data| self.declare_labels(data)));
                    tree::walk(&definition.body, &mut |statement| {
                        if let Action::Data(data) = &statement.action {
                            directives.push(self.declare_labels(data));
                        }
                    });
                }
                Item::Skipped => {}
            }
        }
        exports.into_iter().for_each(|name| self.export(name));
        directives
    }

    fn declare_import(&mut self, name: Word<'a>) {
        // As in C, saying the same thing twice is harmless.
        if !matches!(self.names.get(name.text), Some(Meaning::Symbol(Symbol::Import(_)))) {
            let id = self.program.imports.push(Import {
                name: name.text,
                span: name.span,
                native_call: None,
            });
            self.names.declare(name, Meaning::Symbol(Symbol::Import(id)), self.diagnostics);
        }
    }

    fn declare_global(&mut self, ty: Type, name: Word<'a>) {
        let id = self.program.globals.push(Global { name: name.text, ty });
        self.names.declare(name, Meaning::Register(Register::Global(id)), self.diagnostics);
    }

    fn declare_labels(&mut self, data: &'t [Datum<'a>]) -> Directive<'t, 'a> {
        let block = self.program.data.push(DataBlock::default());
        let mut labels = Vec::new();
        for datum in data {
            if let Datum::Label(name) = datum {
                let id = self.program.labels.push(Label { block, offset: 0, exported_as: None });
                self.names.declare(*name, Meaning::Symbol(Symbol::Label(id)), self.diagnostics);
                labels.push(id);
            }
        }
        Directive { block, labels, data }
    }

    fn declare_procedure(&mut self, definition: &'t tree::Procedure<'a>) {
        let procedure = Procedure {
            name: definition.name.text,
            convention: self.convention(definition.language),
            is_exported: false,
            parameters: definition.parameters.iter().map(|(ty, _)| *ty).collect(),
            results: None,
            locals: PrimaryMap::new(),
            frame: Extent::default(),
            target_count: 0,
            body: Vec::new(),
        };
        let parameters = &procedure.parameters;
        self.limit_values(parameters.len(), "parameters", definition.name.span);
        if procedure.is_main()
            && (parameters.len() > 3 || parameters.iter().any(|ty| ty.kind() != Kind::Bits))
        {
            let error =
                self.diagnostics.error(definition.name.span, "`main` is not given these arguments");
            error.help(
                "it may take `(bits32 argc, bits64 argv, bits64 envp)`, or the first of them",
            );
        }
        let id = self.program.procedures.push(procedure);
        self.definitions.push(definition);
        self.names.declare(
            definition.name,
            Meaning::Symbol(Symbol::Procedure(id)),
            self.diagnostics,
        );
    }

    fn export(&mut self, name: Word<'a>) {
        match self.resolve(name) {
            Some(Meaning::Symbol(Symbol::Procedure(id))) => {
                self.program.procedures[id].is_exported = true
            }
            Some(Meaning::Symbol(Symbol::Label(id))) => {
                self.program.labels[id].exported_as = Some(name.text)
            }
            Some(_) => {
                let error = self
                    .diagnostics
                    .error(name.span, format!("`{}` cannot be exported", name.text));
                error.help("only this file's procedures and data labels can");
            }
            None => {}
        }
    }

    pub fn declare_locals(&mut self, id: ProcedureId) -> Scope<'a> {
        let definition = self.definitions[id];
        for (ty, name) in &definition.parameters {
            self.declare_local(*ty, *name);
        }
        let mut first_statement = None;
        tree::walk(&definition.body, &mut |statement| {
            match &statement.action {
                Action::Declare(it) => {
                    it.names.iter().for_each(|name| self.declare_local(it.ty, *name))
                }
                Action::Stack(data) => self.declare_stack(data),
                Action::Data(_) | Action::Nothing | Action::Skipped => return,
                other => {
                    if let Action::Label(name) = other {
                        self.declare_target(*name);
                    }
                    first_statement.get_or_insert(statement.span.start);
                    return;
                }
            }
            if let Some(start) = first_statement {
                self.diagnostics
                    .error(statement.span, "declarations must come before a procedure's statements")
                    .related(Span::new(start, start), "the statements begin here");
            }
        });
        std::mem::take(&mut self.scope)
    }

    fn declare_local(&mut self, ty: Type, name: Word<'a>) {
        let local = Register::Local(self.scope.locals.push(ty));
        self.scope.names.declare(name, Meaning::Register(local), self.diagnostics);
    }

    fn declare_target(&mut self, name: Word<'a>) {
        self.scope.targets.declare(name, TargetId::new(self.scope.target_count), self.diagnostics);
        self.scope.target_count += 1;
    }
}

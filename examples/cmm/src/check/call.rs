//! Calls, jumps and returns, held against the procedure at the other end wherever it is named.

use regex_grammar::Span;

use super::natural::Natural;
use super::results::Results;
use super::{Checker, all};
use crate::diagnostic::counted;
use crate::operation::Convention;
use crate::program::{Call, Form, ProcedureId, Statement, Symbol};
use crate::syntax::tree::{self, Action, Word};
use crate::types::{Kind, Type};

impl Checker<'_, '_> {
    pub fn call(
        &mut self,
        language: Option<Word<'_>>,
        names: &[Word<'_>],
        call: &tree::Call<'_>,
    ) -> Option<Statement> {
        let convention = self.convention(language);
        let checked = self.callee_and_arguments(call);
        let registers = all(names.iter().map(|name| self.target(*name)))?;
        let types: Vec<_> = registers.iter().map(|register| self.type_of(*register)).collect();
        self.limit_values(names.len(), "results", call.span);

        if let Some(callee) = self.named_procedure(&call.callee) {
            self.match_convention(callee, convention, call.callee.span);
            self.match_targets(callee, names, &types);
        } else if let (Convention::Foreign, [_, extra, ..]) = (convention, names) {
            self.diagnostics.error(extra.span, "a foreign call has at most one result");
        }
        let checked = checked?;
        if convention == Convention::Native {
            self.note_native_use(&checked, call.callee.span);
        }
        let types = types.into_iter().map(|ty| ty.unwrap_or(Type::Bits64));
        Some(Statement::Call(convention, checked, registers.into_iter().zip(types).collect()))
    }

    pub fn jump(&mut self, from: ProcedureId, call: &tree::Call<'_>) -> Option<Statement> {
        if let Some(to) = self.named_procedure(&call.callee)
            && let Results::Known { types: ours, first } = &self.results[from]
            && let Results::Known { types: theirs, .. } = &self.results[to]
        {
            let name = self.program.procedures[to].name;
            let clash = ours.iter().zip(theirs).find(|(own, other)| own.0.contradicts(other.0));
            if ours.len() != theirs.len() {
                let (theirs, ours) =
                    (counted(theirs.len(), "result"), counted(ours.len(), "result"));
                self.diagnostics
                    .error(
                        call.span,
                        format!("`{name}` returns {theirs}, but this procedure returns {ours}"),
                    )
                    .related(*first, format!("this returns {ours}"));
            } else if let Some(((own, span), (other, _))) = clash {
                self.diagnostics
                    .error(
                        call.span,
                        format!("`{name}` returns {other} where this procedure returns {own}"),
                    )
                    .related(*span, format!("this is {own}"));
            }
        }
        let checked = self.callee_and_arguments(call)?;
        self.note_native_use(&checked, call.callee.span);
        Some(Statement::Jump(checked))
    }

    /// Whether an import is C is only known when it is linked.
    fn note_native_use(&mut self, call: &Call, span: Span) {
        if let Form::Symbol(Symbol::Import(id)) = call.callee.form {
            self.program.imports[id].native_call.get_or_insert(span);
        }
    }

    /// The convention of a `return` is not kept: how the procedure was entered decides it.
    pub fn return_(
        &mut self,
        from: ProcedureId,
        language: Option<Word<'_>>,
        values: &[tree::Expression<'_>],
        span: Span,
    ) -> Option<Statement> {
        self.limit_values(values.len(), "results", span);
        let is_in_native = self.program.procedures[from].convention == Convention::Native;
        if let (Convention::Foreign, [_, extra, ..], true) =
            (self.convention(language), values, is_in_native)
        {
            self.diagnostics.error(extra.span, "a foreign return has at most one result");
            return None;
        }
        let Results::Known { types, first } = self.results[from].clone() else {
            unreachable!("a procedure with a `return` has known results");
        };
        if values.len() != types.len() {
            let (here, there) = (counted(values.len(), "result"), counted(types.len(), "result"));
            self.diagnostics
                .error(span, format!("this returns {here}, but another `return` has {there}"))
                .related(first, format!("this returns {there}"));
            return None;
        }
        let checked = values.iter().zip(types).map(|(value, (expected, origin))| {
            let found = self.natural(value);
            match expected {
                _ if expected.contradicts(found) => {
                    self.diagnostics
                        .error(
                            value.span,
                            format!("this is {found}, but the procedure also returns {expected}"),
                        )
                        .related(origin, format!("this is {expected}"));
                    None
                }
                Natural::Exact(ty) => self.expect(value, ty),
                _ => self.infer(value),
            }
        });
        Some(Statement::Return(all(checked)?))
    }

    /// The results as lowering needs them. C takes no more than one, and from `main` an integer.
    pub fn result_types(&mut self, id: ProcedureId) -> Option<Vec<Type>> {
        let (types, first) = match &self.results[id] {
            Results::Absent => return Some(Vec::new()),
            Results::Hidden => return None,
            Results::Known { types, first } => (types, *first),
        };
        let types: Vec<_> = types.iter().map(|(natural, _)| natural.or_default()).collect();
        let procedure = &self.program.procedures[id];
        let fault = if procedure.is_main()
            && (types.len() > 1 || types.iter().any(|it| it.kind() != Kind::Bits))
        {
            "`main` can only return one integer, the exit status"
        } else if procedure.convention == Convention::Foreign && types.len() > 1 {
            "a foreign procedure has at most one result"
        } else {
            return Some(types);
        };
        self.diagnostics
            .error(self.definitions[id].name.span, fault)
            .related(first, "it returns here");
        Some(types)
    }

    fn callee_and_arguments(&mut self, call: &tree::Call<'_>) -> Option<Call> {
        self.limit_values(call.arguments.len(), "arguments", call.span);
        let mut parameters = Vec::new();
        if let Some(id) = self.named_procedure(&call.callee) {
            let procedure = &self.program.procedures[id];
            if procedure.parameters.len() == call.arguments.len() {
                parameters.clone_from(&procedure.parameters);
            } else {
                let wanted = counted(procedure.parameters.len(), "argument");
                self.diagnostics
                    .error(
                        call.span,
                        format!(
                            "`{}` takes {wanted}, not {}",
                            procedure.name,
                            call.arguments.len()
                        ),
                    )
                    .related(self.definitions[id].name.span, "defined here");
            }
        }
        let callee = self.expect(&call.callee, Type::ADDRESS);
        let arguments =
            all(call.arguments.iter().enumerate().map(|(index, it)| match parameters.get(index) {
                Some(ty) => self.expect(it, *ty),
                None => self.infer(it),
            }));
        let callee = callee?;
        if let Form::Symbol(Symbol::Label(_)) | Form::Frame(_) = callee.form {
            self.diagnostics
                .error(call.callee.span, "this is the address of data, not of a procedure");
        }
        Some(Call { callee, arguments: arguments? })
    }

    fn match_convention(&mut self, callee: ProcedureId, used: Convention, span: Span) {
        let (procedure, definition) = (&self.program.procedures[callee], self.definitions[callee]);
        let message = match (procedure.convention, used) {
            (Convention::Foreign, Convention::Native) => {
                "is foreign, so its calls must say `foreign` too"
            }
            (Convention::Native, Convention::Foreign) if !returns_foreign(definition) => {
                "is not foreign, so its calls must not say `foreign`"
            }
            _ => return,
        };
        let error = self.diagnostics.error(span, format!("`{}` {message}", procedure.name));
        error.related(definition.name.span, "defined here");
    }

    /// A call may drop all of the results, but not only some.
    fn match_targets(&mut self, callee: ProcedureId, names: &[Word<'_>], types: &[Option<Type>]) {
        let [first_name, ..] = names else { return };
        let name = self.program.procedures[callee].name;
        let (results, origin) = match &self.results[callee] {
            Results::Hidden => return,
            Results::Absent => {
                (&[][..], (self.definitions[callee].name.span, "this has no `return`"))
            }
            Results::Known { types, first } => (&types[..], (*first, "it returns here")),
        };
        if results.len() != names.len() {
            let span = names.iter().fold(first_name.span, |span, name| span.to(name.span));
            let message = format!(
                "`{name}` returns {}, not {}",
                counted(results.len(), "result"),
                names.len()
            );
            self.diagnostics.error(span, message).related(origin.0, origin.1);
            return;
        }
        for ((target, ty), (result, origin)) in names.iter().zip(types).zip(results) {
            let own = ty.map_or(Natural::INTEGER, Natural::Exact);
            if own.contradicts(*result) {
                self.diagnostics
                    .error(
                        target.span,
                        format!("`{}` is {own}, but `{name}` returns {result}", target.text),
                    )
                    .related(*origin, format!("this is {result}"));
            }
        }
    }
}

fn returns_foreign(definition: &tree::Procedure<'_>) -> bool {
    let mut does = false;
    tree::walk(&definition.body, &mut |it| does |= matches!(it.action, Action::Return(Some(_), _)));
    does
}

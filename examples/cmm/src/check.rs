//! From a syntax tree to a checked [`Program`].
//!
//! A function here that returns `None` has reported why. Its caller goes on with what it can, and
//! says no more about that part.

mod call;
mod constant;
mod data;
mod declare;
mod expression;
mod flags;
mod natural;
mod results;
mod scope;
mod statement;

use cranelift_codegen::entity::{PrimaryMap, SecondaryMap};

use crate::diagnostic::Diagnostics;
use crate::program::{LabelId, ProcedureId, Program};
use crate::syntax::Parsed;
use results::Results;
use scope::{Names, Scope};

struct Checker<'t, 'a> {
    parsed: &'t Parsed<'a>,
    diagnostics: &'t mut Diagnostics,
    program: Program<'a>,
    /// The names of the whole file.
    names: Names<'a>,
    /// The procedure being checked. Outside any, it is empty.
    scope: Scope<'a>,
    definitions: PrimaryMap<ProcedureId, &'t crate::syntax::tree::Procedure<'a>>,
    results: SecondaryMap<ProcedureId, Results>,
    /// Whether a label's offset is known yet.
    is_placed: SecondaryMap<LabelId, bool>,
    data_used: data::Used,
}

/// The program is only fit to be lowered if `diagnostics` is empty afterwards.
pub fn check<'a>(parsed: &Parsed<'a>, diagnostics: &mut Diagnostics) -> Program<'a> {
    let mut checker = Checker {
        parsed,
        diagnostics,
        program: Program::default(),
        names: Names::default(),
        scope: Scope::default(),
        definitions: PrimaryMap::new(),
        results: SecondaryMap::new(),
        is_placed: SecondaryMap::new(),
        data_used: data::Used::default(),
    };

    // Each pass needs the one before it to be done for the whole file.
    let directives = checker.declare_items();
    checker.define_data(&directives);
    let mut scopes: PrimaryMap<ProcedureId, _> =
        checker.definitions.keys().map(|id| checker.declare_locals(id)).collect();
    checker.infer_results(&mut scopes);
    for (id, scope) in scopes {
        checker.define_procedure(id, scope);
    }
    checker.program
}

impl<'a> Checker<'_, 'a> {
    fn text(&self, span: regex_grammar::Span) -> &'a str {
        &self.parsed.text[span.range()]
    }
}

/// Like collecting into an `Option`, but goes on after a `None`, so that every error is reported.
fn all<T>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    items.collect::<Vec<_>>().into_iter().collect()
}

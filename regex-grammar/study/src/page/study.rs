//! A grammar with what the views draw on, each part made when one first asks for it.

use std::cell::OnceCell;

use regex_grammar_generator::derive::lr::{Automaton, TooManyStates};
use regex_grammar_generator::derive::{Derivation, Machines};
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics};
use regex_grammar_generator::explain::conflict::Scene;

use crate::ambiguity;
use crate::input::Subject;
use crate::ll::Predictions;
use crate::lr::Tables;
use crate::options::Kind;
use crate::sheet::Sheet;
use crate::source::Source;

#[derive(Clone, Copy)]
pub struct Choices {
    pub kind: Kind,
    /// A report cannot ask for another grammar, or another kind of table.
    pub is_report: bool,
}

pub struct Study<'a> {
    pub source: &'a Source,
    pub subject: &'a Subject,
    pub choices: Choices,
    pub sheet: Sheet<'a>,
    /// All the warnings about the grammar.
    pub warnings: Vec<Diagnostic>,
    /// The one that parsers are made from.
    automaton: Automaton,
    tables: Option<Tables<'a>>,
    machines: OnceCell<Machines>,
    predictions: OnceCell<Predictions<'a>>,
}

impl<'a> Study<'a> {
    pub fn new(
        source: &'a Source,
        subject: &'a Subject,
        choices: Choices,
        needs_tables: bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let (derivation, sheet) = (&subject.derivation, subject.sheet());
        let mut give_up = |limit: TooManyStates| diagnostics.push(limit.diagnostic(sheet.grammar));
        let automaton =
            derivation.automaton(derivation.parser_kind()).map_err(&mut give_up).ok()?;
        let tables = needs_tables.then(|| Tables::new(subject, choices.kind));
        let tables = tables.transpose().map_err(give_up).ok()?;

        let (scene, mut faults) = (derivation.scene(&automaton), Diagnostics::default());
        scene.report(&mut faults);
        // Conflicts that the grammar settles are no fault, whatever their cause.
        if faults.has_errors() {
            diagnostics.extend(ambiguity::warning(&scene.ambiguity(), &sheet));
        }
        diagnostics.tolerate(faults);
        Some(Self {
            source,
            subject,
            choices,
            sheet,
            warnings: diagnostics.iter().cloned().collect(),
            automaton,
            tables,
            machines: OnceCell::new(),
            predictions: OnceCell::new(),
        })
    }

    pub fn derivation(&self) -> &'a Derivation {
        &self.subject.derivation
    }

    pub fn scene(&self) -> Scene<'_> {
        self.derivation().scene(&self.automaton)
    }

    pub fn tables(&self) -> &Tables<'a> {
        self.tables.as_ref().expect("a view says that it needs them")
    }

    pub fn machines(&self) -> &Machines {
        self.machines.get_or_init(|| self.derivation().machines(&self.automaton))
    }

    pub fn predictions(&self) -> &Predictions<'a> {
        self.predictions.get_or_init(|| Predictions::new(self.subject.sheet()))
    }
}

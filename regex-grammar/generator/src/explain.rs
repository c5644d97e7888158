//! What the derivation found, in words: conflicts with their examples, and each stage as equations.

pub mod conflict;
pub mod listing;

use crate::derive::Derivation;
use crate::derive::lr::Automaton;
use crate::diagnostic::Diagnostics;
use conflict::Scene;

impl Derivation {
    pub fn scene<'a>(&'a self, automaton: &'a Automaton) -> Scene<'a> {
        Scene { grammar: &self.grammar, analysis: &self.analysis, items: &self.items, automaton }
    }

    /// The automaton that parsers are made from, with its conflicts reported.
    pub fn checked_automaton(&self, diagnostics: &mut Diagnostics) -> Option<Automaton> {
        let automaton = self
            .automaton(self.parser_kind())
            .map_err(|limit| diagnostics.push(limit.diagnostic(&self.grammar)))
            .ok()?;
        self.scene(&automaton).report(diagnostics);
        Some(automaton)
    }
}

//! The parser that Bison would make: its kind, its conflicts, and how many the file expects.

use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::derive::lr::{Automaton, Counts, Kind, TooManyStates};
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics, Site};
use regex_grammar_generator::explain::conflict::left_by_precedence;
use regex_grammar_generator::grammar::Preference;

use crate::document::count;

/// What the directives of a file say about its parser.
#[derive(Clone, Copy)]
pub struct Settings {
    /// `%define lr.type`. Split states stand for IELR's: both make the canonical moves.
    pub kind: Kind,
    /// `%define lr.keep-unreachable-state`
    pub counts_unreachable: bool,
    /// `%glr-parser`
    pub glr: Option<Site>,
    /// `%expect`
    pub shift_reduce: Option<Expected>,
    /// `%expect-rr`
    pub reduce_reduce: Option<Expected>,
}

#[derive(Clone, Copy)]
pub struct Expected {
    pub count: usize,
    pub site: Site,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            kind: Kind::Lalr,
            counts_unreachable: false,
            glr: None,
            shift_reduce: None,
            reduce_reduce: None,
        }
    }
}

impl Settings {
    /// Takes in a `%define`, or says what its value should have been.
    pub(super) fn define(&mut self, variable: &str, value: &str) -> Result<(), &'static str> {
        let value = value.trim_matches(|it: char| it.is_whitespace() || "{}\"".contains(it));
        match (variable.replace('_', "-").as_str(), value) {
            ("lr.type", "lalr") => self.kind = Kind::Lalr,
            ("lr.type", "ielr") => self.kind = Kind::Split,
            ("lr.type", "canonical-lr") => self.kind = Kind::Canonical,
            ("lr.type", _) => return Err("`lr.type` must be `lalr`, `ielr` or `canonical-lr`"),
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", _) => {
                self.counts_unreachable = value != "false";
            }
            _ => {}
        }
        Ok(())
    }

    /// The fewest `prefer` lines that make our parser move as Bison's does.
    pub fn preferences(&self, derivation: &Derivation, lalr: &Automaton) -> Vec<Preference> {
        let Derivation { grammar, items, .. } = derivation;
        let is_merged = self.kind == Kind::Lalr && lalr.merging_matters(grammar, items);
        let split = (!is_merged).then(|| lalr.split(grammar, items).ok()?).flatten();
        let left = left_by_precedence(grammar, split.as_ref().unwrap_or(lalr));
        let is_needed = |preference: &Preference| match preference {
            Preference::Lalr => is_merged,
            _ => left.iter().any(|conflict| conflict.preference() == *preference),
        };
        Preference::ALL.into_iter().filter(is_needed).collect()
    }

    /// The conflicts that Bison reports.
    pub fn counts(&self, derivation: &Derivation) -> Result<Counts, TooManyStates> {
        let (grammar, automaton) = (&derivation.grammar, derivation.automaton(self.kind)?);
        let reachable = automaton.reachable(grammar);
        let counted =
            automaton.states.pairs().filter(|it| self.counts_unreachable || reachable[it.0]);
        Ok(counted.map(|(_, state)| state.count_conflicts(grammar)).sum())
    }

    /// If the file expects just the conflicts that it has, they are settled as Bison settles them.
    /// Other numbers are an error. Either directive alone expects none of the other's kind.
    pub fn meet_expectations(
        &self,
        derivation: &mut Derivation,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), TooManyStates> {
        let Some(stated) = self.shift_reduce.or(self.reduce_reduce) else { return Ok(()) };
        let found = self.counts(derivation)?;
        let kinds = [
            ("shift/reduce conflict", "%expect", found.shift_reduce, self.shift_reduce),
            ("reduce/reduce conflict", "%expect-rr", found.reduce_reduce, self.reduce_reduce),
        ];
        let mut is_met = true;
        for (noun, directive, found, expected) in kinds {
            let Expected { count: expected, site } =
                expected.unwrap_or(Expected { count: 0, ..stated });
            if found != expected {
                let message = format!("{} found, {expected} expected", count(found, noun));
                let help = format!("if that is as it should be, write `{directive} {found}`");
                diagnostics.push(Diagnostic::error(site, message).help(help));
                is_met = false;
            }
        }
        if is_met {
            let needed = self.preferences(derivation, &derivation.automaton(Kind::Lalr)?);
            // With no conflict to settle, the grammar is taken at its word, and loses no sentence.
            if needed != [Preference::Lalr] {
                derivation
                    .grammar
                    .preferences
                    .extend(needed.into_iter().map(|it| (it, stated.site)));
            }
        }
        Ok(())
    }
}

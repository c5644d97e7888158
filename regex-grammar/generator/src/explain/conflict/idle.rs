//! Precedence lines and `prefer` lines that settle nothing.

use super::{Scene, left_by_precedence};
use crate::derive::lr::Automaton;
use crate::derive::precedence::{Verdict, weigh};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, LevelId, Preference, Symbol};
use crate::index::IdVec;

/// Whether each level decides between some term and some token.
pub fn deciding_levels(grammar: &Grammar, automaton: &Automaton) -> IdVec<LevelId, bool> {
    let mut decides = grammar.levels.map(|_| false);
    for state in automaton.states.iter() {
        for token in state.contested(grammar).iter() {
            let is_read = state.after(Symbol::Token(token)).is_some();
            for rule in state.reductions_on(token).into_iter().filter(|_| is_read) {
                if weigh(grammar, rule, token) != Verdict::Conflict {
                    let levels = [grammar.rules[rule].level, grammar.tokens[token].level];
                    levels.into_iter().flatten().for_each(|level| decides[level] = true);
                }
            }
        }
    }
    decides
}

pub(super) fn warn(scene: Scene, diagnostics: &mut Diagnostics) {
    let Scene { grammar, items, automaton, .. } = scene;
    // A level that nothing has was reported with its names.
    let mut is_held = grammar.levels.map(|_| false);
    let held = grammar.rules.iter().map(|it| it.level);
    held.chain(grammar.tokens.iter().map(|it| it.level))
        .flatten()
        .for_each(|it| is_held[it] = true);
    let decides = deciding_levels(grammar, automaton);
    for (_, level) in grammar.levels.pairs().filter(|(id, _)| is_held[*id] && !decides[*id]) {
        diagnostics
            .push(Diagnostic::warning(level.site, "this precedence line settles no conflict"));
    }

    for (index, &(preference, site)) in grammar.preferences.iter().enumerate() {
        let is_repeat = grammar.preferences[..index].iter().any(|it| it.0 == preference);
        let complaint = match preference {
            _ if is_repeat => Some("is there already"),
            Preference::Shift | Preference::First => {
                let left = left_by_precedence(grammar, automaton);
                left.iter().all(|it| it.preference() != preference).then_some("settles no conflict")
            }
            Preference::Lalr => (!automaton.merging_matters(grammar, items))
                .then_some("changes nothing that the parser does"),
        };
        if let Some(complaint) = complaint {
            let message = format!("`prefer {}` {complaint}", preference.keyword());
            diagnostics.push(Diagnostic::warning(site, message));
        }
    }
}

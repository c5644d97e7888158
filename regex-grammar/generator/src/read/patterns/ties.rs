//! Finds patterns that can match the same text, where nothing says which wins.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Form, SKIP, TooLarge, Written, lexicon};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::grammar::lexicon::{Lexicon, Meaning, Presence};
use crate::index::Id;
use crate::read::notation::Notation;

pub(super) fn check(
    notation: &Notation,
    grammar: &Grammar,
    patterns: &[Written],
    built: &Lexicon,
    diagnostics: &mut Diagnostics,
) -> Result<(), TooLarge> {
    // Soft patterns run apart, so it takes another automaton to see them meet.
    let joined = built.has_soft().then(|| {
        let mut patterns = patterns.to_vec();
        patterns.iter_mut().for_each(|pattern| pattern.role.presence = Presence::Always);
        lexicon(&patterns, built.input)
    });
    let joined = joined.transpose()?;
    let joined = joined.as_ref().unwrap_or(built);

    let over: FxHashMap<_, _> =
        notation.declared(grammar).map(|(id, it)| (id, it.over())).collect();
    let name = |pattern: &Written| match pattern.role.meaning {
        Meaning::Token(token) => grammar.tokens[token].spelling.text(),
        Meaning::Skip => SKIP,
    };
    let beats = |winner: &Written, loser: &Written| {
        let Meaning::Token(token) = winner.role.meaning else {
            return loser.role.meaning == Meaning::Skip;
        };
        let wins_by_kind = matches!(winner.form, Form::Literal(_))
            || winner.role.presence != Presence::Always && loser.role.presence == Presence::Always;
        wins_by_kind && loser.role.meaning != Meaning::Skip
            || over.get(&token).is_some_and(|over| over.iter().any(|it| it == name(loser)))
    };

    let examples = LazyCell::new(|| joined.examples());
    let mut errors = BTreeMap::new();
    for (id, state) in joined.states.pairs() {
        for matches in state.all_matches() {
            let pairs =
                (0..matches.len()).flat_map(|late| (0..late).map(move |early| [early, late]));
            for [first, second] in pairs.map(|pair| pair.map(|it| &patterns[matches[it].index()])) {
                if !beats(first, second) && !beats(second, first) {
                    let text = String::from_utf8_lossy(&examples[id]);
                    let error = || tie(first, name(first), name(second), &text);
                    errors.entry(first.site.key()).or_insert_with(error);
                }
            }
        }
    }
    errors.into_values().for_each(|error| diagnostics.push(error));
    Ok(())
}

fn tie(blamed: &Written, name: &str, other: &str, text: &str) -> Diagnostic {
    let (message, help) = match blamed.form {
        Form::Literal(_) => (
            format!("the lexer cannot tell {text:?} from text that is skipped"),
            "leave it out of the `skip` pattern".to_owned(),
        ),
        Form::Regex(_) => (
            format!("the lexer cannot tell `{name}` from `{other}`: both match {text:?}"),
            format!("say which wins, as in `token {name} = … over {other};`"),
        ),
    };
    Diagnostic::error(blamed.site, message).help(help)
}

//! Earley's recogniser, with Aycock and Horspool's step over nullable names.

use std::collections::BTreeSet;

use crate::Outcome;
use crate::textbook::{END, Symbol, Textbook};

/// A production, the dot in it, and where it began.
type Item = (usize, usize, usize);

pub fn recognise(textbook: &Textbook, tokens: &[char]) -> Outcome {
    let next =
        |&(production, dot, _): &Item| textbook.productions[production].right.get(dot).copied();
    let past = |set: &BTreeSet<Item>, symbol| -> Vec<Item> {
        set.iter()
            .filter(|item| next(item) == Some(symbol))
            .map(|&(production, dot, from)| (production, dot + 1, from))
            .collect()
    };
    let mut sets: Vec<BTreeSet<Item>> = Vec::new();
    let mut pending = vec![(textbook.productions.len() - 1, 0, 0)];
    for (position, &token) in tokens.iter().chain([&END]).enumerate() {
        let mut set = BTreeSet::new();
        while let Some(item @ (production, dot, from)) = pending.pop() {
            match next(&item) {
                _ if !set.insert(item) => {}
                Some(symbol @ Symbol::Name(name)) => {
                    pending.extend(textbook.of(name).map(|predicted| (predicted, 0, position)));
                    pending.extend(textbook.is_nullable(symbol).then_some((
                        production,
                        dot + 1,
                        from,
                    )));
                }
                None if from < position => pending
                    .extend(past(&sets[from], Symbol::Name(textbook.productions[production].name))),
                _ => {}
            }
        }
        pending = past(&set, Symbol::Token(token));
        if pending.is_empty() {
            let expected = set.iter().filter_map(|item| match next(item)? {
                Symbol::Token(token) => Some(token),
                Symbol::Name(_) => None,
            });
            return Outcome::Refused(position, expected.collect());
        }
        sets.push(set);
    }
    Outcome::Accepted
}

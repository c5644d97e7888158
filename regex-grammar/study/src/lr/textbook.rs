//! LR states as the Dragon book numbers and lists them.

use regex_grammar_generator::derive::lr::{Automaton, Items, LrId, LrState};
use regex_grammar_generator::grammar::{EquationKind, Grammar, RuleId};
use regex_grammar_generator::index::{Id, IdVec};
use rustc_hash::FxHashSet;

/// A rule with a dot.
#[derive(Clone, Copy)]
pub struct Dotted {
    pub rule: RuleId,
    pub dot: usize,
    /// The place of its Q state in the state's closure.
    pub place: usize,
}

/// The kernel, with what was read furthest first, and then the rules in the order in which the
/// closure comes to them.
pub fn dotted_rules(grammar: &Grammar, items: &Items, state: &LrState) -> Vec<Dotted> {
    let rules_of = |place: usize, q| {
        items.rules(q).into_iter().map(move |rule| Dotted { rule, dot: items[q].dot, place })
    };
    let mut all: Vec<_> =
        state.kernel.iter().enumerate().flat_map(|(place, &q)| rules_of(place, q)).collect();
    all.sort_by_key(|it| (std::cmp::Reverse(it.dot), it.rule));
    let (mut predicted, mut index) = (FxHashSet::default(), 0);
    while let Some(&Dotted { rule, dot, .. }) = all.get(index) {
        if let Some(next) = grammar.rules[rule].symbols.get(dot).and_then(|it| it.equation())
            && predicted.insert(next)
            && let Ok(place) = state.predicted.binary_search(&next)
        {
            all.extend(rules_of(state.kernel.len() + place, items.start(next)));
        }
        index += 1;
    }
    all
}

pub fn is_past_the_end(grammar: &Grammar, state: &LrState) -> bool {
    state.reductions.iter().any(|it| grammar.kind_of(it.rule) == EquationKind::Accept)
}

/// Numbers the states as they are found, taking each one's items in order. Those past the end
/// marker go last, and the number of the others is given.
pub fn renumber(grammar: &Grammar, items: &Items, automaton: &mut Automaton) -> usize {
    let states = &automaton.states;
    let mut order: Vec<_> = states.ids().take(grammar.entries.len()).collect();
    let (mut found, mut index): (FxHashSet<_>, _) = (order.iter().copied().collect(), 0);
    while let Some(&id) = order.get(index) {
        for Dotted { rule, dot, .. } in dotted_rules(grammar, items, &states[id]) {
            let next = grammar.rules[rule].symbols.get(dot).and_then(|&it| states[id].after(it));
            order.extend(
                next.filter(|&it| !is_past_the_end(grammar, &states[it]) && found.insert(it)),
            );
        }
        index += 1;
    }
    let listed = order.len();
    order.extend(states.ids().filter(|id| !found.contains(id)));

    let mut numbers: IdVec<LrId, LrId> = states.ids().collect();
    order.iter().enumerate().for_each(|(number, &id)| numbers[id] = LrId::new(number));
    automaton.states = order.iter().map(|&id| states[id].clone()).collect();
    let edges = automaton.states.iter_mut().flat_map(|state| &mut state.edges);
    edges.for_each(|(_, next)| *next = numbers[*next]);
    listed
}

//! The two readings of the input that reaches a conflict.

use std::ops::Range;

use super::example::Stack;
use super::{Conflict, Scene};
use crate::derive::system::QId;
use crate::grammar::{RuleId, Symbol, TokenId};

pub(super) struct Readings {
    /// The input. It is a whole sentence if the grammar is ambiguous, and else ends at the token.
    pub words: Vec<Symbol>,
    /// How many words come before the token.
    point: usize,
    pub is_ambiguous: bool,
    /// The words of the term that could end, and of the other.
    extents: [Range<usize>; 2],
    pub second_rule: RuleId,
    /// How much of that rule comes before the token.
    second_dot: usize,
}

impl Readings {
    pub fn new(scene: &Scene, conflict: &Conflict) -> Self {
        let Scene { grammar, items, automaton, .. } = *scene;
        let token = Symbol::Token(conflict.token);
        let stack = scene.shortest_way_to(conflict);
        let symbols: Vec<_> = stack[1..].iter().map(|&state| scene.symbol_into(state)).collect();
        let mut words = scene.spell(&symbols);
        let point = words.len();
        let start_of_last = |count: usize| scene.spell(&symbols[..symbols.len() - count]).len();
        let rest_of = |&q: &QId| scene.rest_of(q);
        let after_reducing =
            |rule| scene.read(Vec::from_iter(scene.reduce(&stack, rule)), conflict.token);

        let first = after_reducing(conflict.reduction);
        let shifted = automaton.states[conflict.state]
            .after(token)
            .map(|next| [&stack[..], &[next]].concat());
        let second = conflict.rival.map_or_else(|| shifted.into_iter().collect(), after_reducing);

        // An ending of the second reading that the first has too makes a sentence with two parses.
        let endings = second.iter().take(8).map(|stack| scene.shortest_ending(stack));
        let endings: Vec<_> = endings
            .map(|items| (items.iter().flat_map(rest_of).collect::<Vec<_>>(), items))
            .collect();
        let mut tried = endings.iter().map(|(ending, _)| ending.clone());
        let common = tried.find(|ending| accepts(scene, first.clone(), ending)).or_else(|| {
            // Where both terms end before the token, an ending of the first does as well.
            let stacks = first.iter().take(8).filter(|_| conflict.rival.is_some());
            let mut tried = stacks
                .map(|it| scene.shortest_ending(it).iter().flat_map(rest_of).collect::<Vec<_>>());
            tried.find(|ending| accepts(scene, second.clone(), ending))
        });
        words.push(token);
        words.extend(common.iter().flatten());

        let ended = |rule: RuleId| start_of_last(grammar.rules[rule].symbols.len())..point;
        let (second_rule, second_dot, second_extent) = match conflict.rival {
            Some(rule) => (rule, grammar.rules[rule].symbols.len(), ended(rule)),
            None => {
                let reading = endings[0].1[0];
                let (dot, end) = (items[reading].dot - 1, point + 1 + rest_of(&reading).len());
                (items.shortest_rule(reading), dot, start_of_last(dot)..end)
            }
        };
        let extents = [ended(conflict.reduction), second_extent];
        Self { words, point, is_ambiguous: common.is_some(), extents, second_rule, second_dot }
    }

    pub fn show(&self, scene: &Scene, conflict: &Conflict) -> String {
        let grammar = scene.grammar;
        let heading = if self.is_ambiguous {
            "This input has two readings:"
        } else {
            "This input could go on in two ways:"
        };
        let input = self.bracket(scene, None);
        let readings = self.extents.clone().map(|extent| self.bracket(scene, Some(extent)));
        let width = readings.iter().map(|reading| reading.chars().count()).max().unwrap_or(0);
        let first_rule = grammar
            .show_rule(conflict.reduction, Some(grammar.rules[conflict.reduction].symbols.len()));
        let second_rule = grammar.show_rule(self.second_rule, Some(self.second_dot));
        let ([first, second], verb) =
            (readings, if conflict.rival.is_some() { "end: " } else { "read:" });
        format!(
            "{heading} {input}\n  end:  {first:width$}   by  {first_rule}\n  \
             {verb} {second:width$}   by  {second_rule}"
        )
    }

    /// The input with the term in brackets, or else with a dot at the conflict.
    fn bracket(&self, scene: &Scene, extent: Option<Range<usize>>) -> String {
        let mut words: Vec<_> = self.words.iter().map(|&symbol| scene.word(symbol)).collect();
        if !self.is_ambiguous && self.words.last() != Some(&Symbol::Token(TokenId::END)) {
            words.push("...".to_owned());
        }
        match extent {
            Some(extent) => {
                words.insert(extent.end.min(words.len()), "⟧".to_owned());
                words.insert(extent.start, "⟦".to_owned());
            }
            None => words.insert(self.point, "•".to_owned()),
        }
        words.retain(|word| !word.is_empty());
        words.join(" ")
    }
}

/// Whether any of `stacks` can read `ending`.
fn accepts(scene: &Scene, stacks: Vec<Stack>, ending: &[Symbol]) -> bool {
    const MAX_LENGTH: usize = 100;

    let step = |stacks, symbol: &Symbol| Some(scene.read(stacks, symbol.token()?));
    ending.len() <= MAX_LENGTH
        && ending.iter().try_fold(stacks, step).is_some_and(|stacks| !stacks.is_empty())
}

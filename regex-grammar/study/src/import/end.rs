//! Rules that read the end marker, which the notation has no name for.
//!
//! Bison's lexer gives the marker as often as it is asked. So where nothing can come after it, as
//! in `unit: items END`, the rule means the same without it.

use regex_grammar_generator::derive::lr::Automaton;
use regex_grammar_generator::grammar::{Grammar, RuleId, Symbol, TokenId};

const END: Symbol = Symbol::Token(TokenId::END);

/// One of `rules` that needs the marker, if leaving it out of them all would change the parser.
pub fn rule_that_needs_it(grammar: &Grammar, lalr: &Automaton, rules: &[RuleId]) -> Option<RuleId> {
    let readers: Vec<_> =
        rules.iter().copied().filter(|&rule| grammar.rules[rule].symbols.contains(&END)).collect();
    let &first = readers.first()?;

    let mut is_followed = grammar.equations.map(|_| false);
    let mut pending = Vec::new();
    for &rule in rules {
        let before_last = grammar.rules[rule].symbols.iter().rev().skip(1);
        pending.extend(before_last.filter_map(|symbol| symbol.equation()));
    }
    while let Some(equation) = pending.pop() {
        if !std::mem::replace(&mut is_followed[equation], true) {
            let ends = grammar.equations[equation].rules.iter();
            pending.extend(ends.filter_map(|&rule| grammar.rules[rule].symbols.last()?.equation()));
        }
    }
    let goes_on = |&rule: &RuleId| {
        let rule = &grammar.rules[rule];
        is_followed[rule.equation] || rule.symbols[..rule.symbols.len() - 1].contains(&END)
    };
    // Reading the marker wins conflicts that ending a term before it would not.
    let is_contested = lalr
        .states
        .iter()
        .any(|state| state.after(END).is_some() && !state.reductions_on(TokenId::END).is_empty());
    readers.into_iter().find(goes_on).or(is_contested.then_some(first))
}

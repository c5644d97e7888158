//! The order in which rules are written out.
//!
//! A Yacc file may scatter the rules of one name, and an equation holds them together. But where
//! two rules can end before the same token, it matters which is written first. A rule that would
//! overtake such a rival starts an equation of its own, which the first names as a term:
//!
//! ```text
//! a: 'y'; b: 'x'; a: 'x';        a = "y" | a_more;  b = "x";  a_more = "x";
//! ```

use regex_grammar_generator::derive::lr::Automaton;
use regex_grammar_generator::grammar::{EquationId, EquationKind, Grammar, RuleId};

/// Rules of one equation that are written together.
pub struct Block {
    pub equation: EquationId,
    pub rules: Vec<RuleId>,
}

pub fn blocks(grammar: &Grammar, lalr: &Automaton, rules: &[RuleId]) -> Vec<Block> {
    let mut earlier_rivals = grammar.rules.map(|_| Vec::new());
    let mut has_rival = grammar.rules.map(|_| false);
    for state in lalr.states.iter().filter(|state| state.reductions.len() > 1) {
        // A token that is read has beaten every rule, in whatever order.
        for (token, _) in state.contested_cells(grammar).into_iter().filter(|it| !it.1.shifts) {
            for &[earlier, later] in state.reductions_on(token).array_windows() {
                earlier_rivals[later].push(earlier);
                (has_rival[earlier], has_rival[later]) = (true, true);
            }
        }
    }
    let mut rules = rules.to_vec();
    let is_aside = |rule| grammar.kind_of(rule) == EquationKind::Marker && !has_rival[rule];
    rules.sort_by_cached_key(|&rule| (is_aside(rule), grammar.written_order(rule)));

    let mut blocks = Vec::new();
    let mut block_of = grammar.rules.map(|_| 0);
    let mut last_block = grammar.equations.map(|_| None);
    for rule in rules {
        let equation = grammar.rules[rule].equation;
        let keeps_order =
            |&block: &usize| earlier_rivals[rule].iter().all(|&it| block_of[it] <= block);
        let block = last_block[equation].filter(keeps_order).unwrap_or_else(|| {
            blocks.push(Block { equation, rules: Vec::new() });
            blocks.len() - 1
        });
        (block_of[rule], last_block[equation]) = (block, Some(block));
        blocks[block].rules.push(rule);
    }
    blocks
}

//! Stage 5: each conflicting state gets an action table, the top of the stack against the next
//! token, filled in from precedence.
//!
//! ```text
//! Q10 = b p3 Q0 + q3 y3 Q10       under 3 and before b:   E b E . b E
//! left b                          so that cell reduces:   q3 y3 Q10
//! ```
//!
//! A row's most common reduction then takes all the tokens that it has nothing else for. A wrong
//! token is still found before it is consumed, and the tables are much smaller.

use crate::derive::lambda::lambda;
use crate::derive::lr::{Automaton, LrState};
use crate::derive::machine::{Choice, Machine, Moves};
use crate::derive::precedence::{Cell, Verdict};
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, Symbol, TokenId};

/// A cell that precedence does not settle gets the move that Yacc would make. That is what `prefer`
/// asks for; without it, the grammar can be studied, but no code is generated.
pub fn table(grammar: &Grammar, automaton: &Automaton, mut machine: Machine) -> Machine {
    for row in machine.states.iter_mut().flat_map(|state| &mut state.rows) {
        // Where `error` may come, no term ends on a wrong token: recovery would lose its place.
        let takes_error =
            automaton.states[row.origin].after(Symbol::Token(TokenId::ERROR)).is_some();
        settle_row(grammar, &automaton.states[row.origin], &mut row.moves);
        join_equal_terms(&mut row.moves.choices);
        choose_default(grammar, &mut row.moves, takes_error);
    }
    lambda(machine)
}

fn settle_row(grammar: &Grammar, origin: &LrState, moves: &mut Moves) {
    let (mut seen, mut contested) = (TokenSet::empty(grammar), TokenSet::empty(grammar));
    for choice in &moves.choices {
        contested.add(&seen.and(&choice.on));
        seen.add(&choice.on);
    }
    for token in contested.iter() {
        let rivals: Vec<_> =
            moves.choices.iter_mut().filter(|choice| choice.on.contains(token)).collect();
        // The row after a push has only some of its LR state's moves.
        let mut reductions = origin.reductions_on(token);
        reductions.retain(|&rule| rivals.iter().any(|choice| choice.reduces == Some(rule)));
        let shifts = reductions.len() < rivals.len();
        let winner = match Cell::settle(grammar, token, shifts, reductions).yaccs_move() {
            Verdict::Shift => Some(None),
            Verdict::Reduce(rule) => Some(Some(rule)),
            Verdict::Error | Verdict::Conflict => {
                moves.refused.insert(token);
                None
            }
        };
        rivals
            .into_iter()
            .filter(|choice| Some(choice.reduces) != winner)
            .for_each(|loser| loser.on.remove(token));
    }
    moves.choices.retain(|choice| !choice.on.is_empty());
}

/// Only terms that begin with the same push can be equal.
fn join_equal_terms(choices: &mut Vec<Choice>) {
    let mut idle = Vec::new();
    for choice in std::mem::take(choices) {
        if choice.term.consumes() {
            choices.push(choice);
        } else if let Some(&same) =
            idle.iter().find(|&&it: &&usize| choices[it].term == choice.term)
        {
            choices[same].on.add(&choice.on);
        } else {
            idle.push(choices.len());
            choices.push(choice);
        }
    }
}

fn choose_default(grammar: &Grammar, moves: &mut Moves, takes_error: bool) {
    let reduces = |choice: &Choice| {
        matches!(choice.term.steps[0], crate::derive::machine::Step::Reduce { .. })
    };
    let candidates = moves
        .choices
        .iter()
        .enumerate()
        .filter(|(_, it)| !(it.term.consumes() || takes_error && reduces(it)));
    match candidates.max_by_key(|(_, choice)| (reduces(choice), choice.on.len())) {
        Some((index, _)) => moves.default = Some(moves.choices.remove(index).term),
        None => moves.refused = TokenSet::empty(grammar),
    }
}

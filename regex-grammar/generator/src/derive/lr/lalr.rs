//! Lookaheads by DeRemer and Pennello's method. It finds, for each edge on an equation, the tokens
//! that can follow that edge; a reduction gets those of every edge that it can lead back to.
//!
//! It works on any automaton of subsets, so on a canonical one it gives the LR(1) lookaheads.

use super::{Automaton, Items, LrId};
use crate::grammar::token_set::{TokenSet, close};
use crate::grammar::{BySymbol, Grammar, Symbol};
use crate::index::{Id, IdVec};

pub(super) fn set_lookaheads(grammar: &Grammar, items: &Items, automaton: &mut Automaton) {
    let states = &automaton.states;
    // The edges on equations are numbered through, state by state.
    let mut count = 0;
    let first_goto: IdVec<LrId, usize> = states.map(|state| {
        count += state.predicted.len();
        count - state.predicted.len()
    });
    let goto = |state: LrId, equation| {
        first_goto[state]
            + states[state].predicted.binary_search(&equation).expect("it is predicted here")
    };
    let after =
        |state: LrId, symbol| states[state].after(symbol).expect("an item's edge is its state's");

    // What can be read directly after an edge is what is left of the items that it leads to.
    let mut follow = Vec::with_capacity(count);
    let mut includes = vec![Vec::new(); count];
    let mut lookback = Vec::new();
    let mut walk = Vec::new();
    // Most steps of a walk are its first, so the edges of the state at hand are looked up directly.
    let mut successors = BySymbol::new(grammar, |_| LrId::new(0));
    for (id, state) in states.pairs().filter(|(_, state)| !state.predicted.is_empty()) {
        state.edges.iter().for_each(|&(symbol, next)| successors[symbol] = next);
        for &equation in &state.predicted {
            let mut read = TokenSet::empty(grammar);
            for &q in &states[successors.equations[equation]].kernel {
                read.add(&items[q].first);
            }
            let edge = follow.len();
            follow.push(read);

            walk.push((items.start(equation), id));
            while let Some((q, at)) = walk.pop() {
                for &rule in &items[q].finishes {
                    lookback.push((at, rule, edge as u32));
                }
                for &(symbol, next) in &items[q].edges {
                    if let Symbol::Equation(last) = symbol
                        && items[next].is_nullable()
                    {
                        includes[goto(at, last)].push(edge);
                    }
                    let is_first = items[q].dot == 0;
                    walk.push((
                        next,
                        if is_first { successors[symbol] } else { after(at, symbol) },
                    ));
                }
            }
        }
    }
    close(&mut follow, &includes);

    let reductions = automaton.states.iter_mut().flat_map(|state| &mut state.reductions);
    reductions.for_each(|reduction| reduction.on = TokenSet::empty(grammar));
    for (state, rule, edge) in lookback {
        let reductions = &mut automaton.states[state].reductions;
        let index = reductions.iter().position(|it| it.rule == rule).expect("the rule ends here");
        reductions[index].on.add(&follow[edge as usize]);
    }
}

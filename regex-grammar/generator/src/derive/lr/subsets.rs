//! The subset construction: all the Q states that the same input can reach become one state.
//!
//! ```text
//! Q1 = name Q2 + p1 Q5;   Q5 = name Q6       {Q1, Q5} = name {Q2, Q6}
//! ```

use rustc_hash::FxHashMap;

use super::{Automaton, Items, LrId, LrState, MAX_STATES, Reduction, TooManyStates};
use crate::derive::system::QId;
use crate::grammar::token_set::TokenSet;
use crate::grammar::{BySymbol, Grammar, Symbol, TokenId};
use crate::index::{Id, IdVec};

pub(super) fn subsets(grammar: &Grammar, items: &Items) -> Result<Automaton, TooManyStates> {
    let uses_error =
        grammar.rules.iter().any(|rule| rule.symbols.contains(&Symbol::Token(TokenId::ERROR)));
    let any_token = TokenSet::of(
        grammar,
        grammar.tokens.ids().filter(|&it| uses_error || it != TokenId::ERROR),
    );
    let mut kernels: Vec<Vec<QId>> =
        grammar.entries.iter().map(|entry| vec![items.start(entry.accept)]).collect();
    let mut known: FxHashMap<Vec<QId>, LrId> = FxHashMap::default();
    let mut successors = BySymbol::new(grammar, |_| Vec::new());
    let mut states = IdVec::default();
    while let Some(kernel) = kernels.get_mut(states.len()).map(std::mem::take) {
        let mut closure = kernel.clone();
        let (mut symbols, mut reductions) = (Vec::new(), Vec::new());
        while let Some(q) = closure.pop() {
            for &(symbol, next) in &items[q].edges {
                if successors[symbol].is_empty() {
                    symbols.push(symbol);
                    closure.extend(symbol.equation().map(|equation| items.start(equation)));
                }
                successors[symbol].push(next);
            }
            let finished = items[q].finishes.iter();
            reductions.extend(finished.map(|&rule| Reduction {
                rule,
                item: q,
                on: any_token.clone(),
            }));
        }
        symbols.sort_unstable();
        reductions.sort_by_cached_key(|reduction| grammar.written_order(reduction.rule));

        let mut edges = Vec::with_capacity(symbols.len());
        for &symbol in &symbols {
            let next_kernel = &mut successors[symbol];
            next_kernel.sort_unstable();
            let next = known.get(next_kernel).copied().unwrap_or_else(|| {
                let id = LrId::new(kernels.len());
                known.insert(next_kernel.clone(), id);
                kernels.push(next_kernel.clone());
                id
            });
            next_kernel.clear();
            edges.push((symbol, next));
        }
        if kernels.len() > MAX_STATES {
            return Err(TooManyStates);
        }
        let predicted = symbols.into_iter().filter_map(Symbol::equation).collect();
        states.push(LrState { kernel, predicted, edges, reductions });
    }
    Ok(Automaton { states })
}

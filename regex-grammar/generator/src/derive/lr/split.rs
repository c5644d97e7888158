//! LR(1) with few states.
//!
//! The canonical construction repeats a subset for each set of lookaheads that its kernel can
//! have. Most lookaheads decide nothing. One matters only if it can reach a cell where LALR's
//! merging could change the move: a reduction that meets another, or that beats a shift by
//! precedence; a shift that wins, wins in every copy. So a *mask* of the lookaheads that matter is carried back from those cells to each
//! kernel item, and the canonical construction is run on the masked lookaheads alone.
//!
//! In those cells the result has the canonical automaton's moves. In any other it may have one
//! more reduction, where that has an error, which only puts the error off. With no such cells, or
//! none whose lookaheads differ by context, it is the LALR automaton.

use rustc_hash::FxHashMap;

use super::flow::{Flow, Source};
use super::{Automaton, Items, LrId, LrState, MAX_STATES, TooManyStates};
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, Preference, Symbol, TokenId};
use crate::index::{Id, IdVec};

/// For each state, a set for each item of its kernel; or none, if all would be empty.
type Masks = IdVec<LrId, Vec<TokenSet>>;

pub(super) fn canonical(
    grammar: &Grammar,
    items: &Items,
    lr0: &Automaton,
) -> Result<Automaton, TooManyStates> {
    let all = TokenSet::of(grammar, grammar.tokens.ids());
    let masks = lr0.states.map(|state| vec![all.clone(); state.kernel.len()]);
    Splitter::new(grammar, items, lr0).split(&masks)
}

/// `None` if no state needs to be repeated.
pub(super) fn where_it_matters(
    grammar: &Grammar,
    items: &Items,
    lalr: &Automaton,
) -> Result<Option<Automaton>, TooManyStates> {
    let splitter = Splitter::new(grammar, items, lalr);
    let masks = splitter.masks();
    if masks.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    let split = splitter.split(&masks)?;
    Ok((split.states.len() > lalr.states.len()).then_some(split))
}

/// Whether `token` is read, or is a conflict that is real, whichever of its reductions a copy of
/// `state` has.
fn is_read_anyway(grammar: &Grammar, state: &LrState, token: TokenId) -> bool {
    let cell = state.cell(grammar, token);
    cell.shifts && (cell.reductions.len() <= 1 || grammar.prefers(Preference::Shift))
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    cores: &'a IdVec<LrId, LrState>,
    flows: IdVec<LrId, std::cell::OnceCell<Flow>>,
}

impl<'a> Splitter<'a> {
    fn new(grammar: &'a Grammar, items: &'a Items, automaton: &'a Automaton) -> Self {
        Self {
            grammar,
            items,
            cores: &automaton.states,
            flows: automaton.states.map(|_| std::cell::OnceCell::new()),
        }
    }

    fn flow(&self, core: LrId) -> &Flow {
        self.flows[core].get_or_init(|| Flow::new(self.grammar, self.items, &self.cores[core]))
    }

    fn masks(&self) -> Masks {
        let Self { grammar, items, cores, .. } = *self;
        let mut masks: Masks = cores.map(|_| Vec::new());
        // Marks the kernel items from which `source` could get any of `tokens`.
        let widen = |masks: &mut Masks, core: LrId, source: &Source, tokens: &TokenSet| {
            let wanted = tokens.without(&source.always);
            if wanted.is_empty() || source.kernel.is_empty() {
                return false;
            }
            masks[core].resize(cores[core].kernel.len(), TokenSet::empty(grammar));
            source.kernel.iter().fold(false, |grew, &place| masks[core][place].add(&wanted) | grew)
        };

        let mut predecessors = cores.map(|_| Vec::new());
        for (core, state) in cores.pairs() {
            state.edges.iter().for_each(|&(_, next)| predecessors[next].push(core));
            let mut sensitive = state.contested(grammar);
            for token in sensitive.clone().iter() {
                if is_read_anyway(grammar, state, token) {
                    sensitive.remove(token);
                }
            }
            for reduction in state.reductions.iter().filter(|_| !sensitive.is_empty()) {
                let source = self.flow(core).of(items, state, reduction.item);
                widen(&mut masks, core, source, &sensitive.and(&reduction.on));
            }
        }

        let mut is_pending = masks.map(|masks| !masks.is_empty());
        let mut pending: std::collections::VecDeque<_> =
            cores.ids().rev().filter(|&core| is_pending[core]).collect();
        while let Some(core) = pending.pop_front() {
            is_pending[core] = false;
            for (&q, mask) in cores[core].kernel.iter().zip(masks[core].clone()) {
                for &before in predecessors[core].iter().filter(|_| !mask.is_empty()) {
                    let source = self.flow(before).of_successor(items, &cores[before], q);
                    if widen(&mut masks, before, source, &mask)
                        && !std::mem::replace(&mut is_pending[before], true)
                    {
                        pending.push_back(before);
                    }
                }
            }
        }
        masks
    }

    fn split(&self, masks: &Masks) -> Result<Automaton, TooManyStates> {
        let Self { grammar, items, cores, .. } = *self;
        let no_lookaheads = |core: LrId| (core, vec![TokenSet::empty(grammar); masks[core].len()]);
        let mut found: Vec<_> =
            (0..grammar.entries.len()).map(LrId::new).map(no_lookaheads).collect();
        let mut copies: IdVec<LrId, FxHashMap<Vec<TokenSet>, LrId>> =
            cores.map(|_| FxHashMap::default());
        let mut all_edges: Vec<Vec<(Symbol, LrId)>> = Vec::new();
        while let Some((core, lookaheads)) = found.get(all_edges.len()).cloned() {
            let mut edges = cores[core].edges.clone();
            for (_, next) in &mut edges {
                let passed = cores[*next].kernel.iter().zip(&masks[*next]).map(|(&q, mask)| {
                    let source = self.flow(core).of_successor(items, &cores[core], q);
                    source.lookaheads(&lookaheads).and(mask)
                });
                let passed: Vec<_> = passed.collect();
                *next = *copies[*next].entry(passed).or_insert_with_key(|passed| {
                    found.push((*next, passed.clone()));
                    LrId::new(found.len() - 1)
                });
            }
            if found.len() > MAX_STATES {
                return Err(TooManyStates);
            }
            all_edges.push(edges);
        }
        let states = found.into_iter().zip(all_edges).map(|((core, _), edges)| {
            let LrState { kernel, predicted, reductions, .. } = &cores[core];
            LrState {
                kernel: kernel.clone(),
                predicted: predicted.clone(),
                edges,
                reductions: reductions.clone(),
            }
        });
        Ok(Automaton { states: states.collect() })
    }
}

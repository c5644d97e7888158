//! How control gets from one state to the next.
//!
//! Rust has no `goto`, but a `break` out of a labelled block is a direct jump forward, and carries
//! its values in registers. So states that lead to each other form a group of nested blocks, with
//! the code of each state after the end of its own block:
//!
//! ```text
//! let (a,) = 'q2: {
//!     let () = 'q1: { match state { Q1() => break 'q1 (), Q2(a) => break 'q2 (a,) } };
//!     loop { /* Q1, which may `break 'q2 (value,)` */ }
//! };
//! loop { /* Q2, which may `continue` */ }
//! ```
//!
//! Only a jump backward or out of the group goes through the `match`.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::Writer;
use crate::derive::machine::{Machine, StateId};
use crate::index::{Id, IdVec};

/// Bounds the nesting, for the compiler's stack and for anyone who reads the code.
const MOST_IN_GROUP: usize = 16;

pub(super) struct Flow {
    /// Every state but the accepting ones.
    groups: Vec<Vec<StateId>>,
    /// A state that stands for the group.
    group_of: IdVec<StateId, StateId>,
    /// The place of each state in reverse postorder, in which only loops jump backward.
    rank: IdVec<StateId, usize>,
}

impl Flow {
    pub fn new(machine: &Machine) -> Self {
        let successors: IdVec<StateId, Vec<_>> =
            machine.states.map(|state| state.terms().iter().map(|term| term.next).collect());
        let rank = ranks(machine, &successors);
        let is_running = |id: StateId| !machine.states[id].is_accepting();

        // Nothing tells which jumps are hot. Many terms that make one, or follow it, are a hint.
        let mut counts = BTreeMap::new();
        for (from, nexts) in successors.pairs() {
            for &to in nexts.iter().filter(|&&to| is_running(to) && rank[from] < rank[to]) {
                *counts.entry((from, to)).or_insert(0) += 1;
            }
        }
        let mut jumps = Vec::from_iter(counts);
        jumps.sort_by_key(|&((_, to), count)| Reverse(count * successors[to].len()));

        let mut group_of: IdVec<StateId, _> = machine.states.ids().collect();
        let mut members = group_of.map(|&id| Vec::from_iter(is_running(id).then_some(id)));
        for ((from, to), _) in jumps {
            let (kept, joined) = (group_of[from], group_of[to]);
            if kept != joined && members[kept].len() + members[joined].len() <= MOST_IN_GROUP {
                for id in std::mem::take(&mut members[joined]) {
                    group_of[id] = kept;
                    members[kept].push(id);
                }
            }
        }
        let mut groups: Vec<_> = members.iter().filter(|it| !it.is_empty()).cloned().collect();
        groups.iter_mut().for_each(|group| group.sort_by_key(|&id| rank[id]));
        Self { groups, group_of, rank }
    }
}

fn ranks(machine: &Machine, successors: &IdVec<StateId, Vec<StateId>>) -> IdVec<StateId, usize> {
    let mut rank = successors.map(|_| 0);
    let mut unvisited = successors.map(|nexts| nexts.iter());
    let (mut is_seen, mut unranked) = (successors.map(|_| false), successors.len());
    for root in machine.starts.iter().copied().chain(successors.ids()) {
        let mut is_new = |id: &StateId| !std::mem::replace(&mut is_seen[*id], true);
        let mut path = Vec::from_iter(Some(root).filter(&mut is_new));
        while let Some(&id) = path.last() {
            if let Some(next) = unvisited[id].by_ref().copied().find(&mut is_new) {
                path.push(next);
            } else {
                unranked -= 1;
                rank[id] = unranked;
                path.pop();
            }
        }
    }
    rank
}

fn label(id: StateId) -> Lifetime {
    Lifetime::new(&format!("'q{}", id.index()), Span::call_site())
}

impl Writer<'_> {
    /// The loop that runs from `state`, and gives the state that it stops in. `code` gives the
    /// names of a state's values and its body, which ends in a jump or a stop.
    pub(super) fn run_loop(
        &self,
        code: impl Fn(StateId) -> (Vec<Ident>, TokenStream),
    ) -> TokenStream {
        let groups = self.flow.groups.iter().map(|group| {
            let states: Vec<_> =
                group.iter().map(|&id| (self.variant(id), label(id), code(id))).collect();
            let names = states.iter().map(|(name, ..)| name);
            let entries = states.iter().map(|(name, label, (held, _))| {
                quote!(__State::#name(#(#held),*) => break #label (#(#held,)*),)
            });
            let entry = quote!(match { state } { #(#entries)* _ => __rt::impossible() });
            let blocks = states.iter().fold(entry, |inner, (_, label, (held, body))| {
                quote!(let (#(mut #held,)*) = #label: { #inner }; loop { #body })
            });
            quote!(#(__State::#names(..))|* => { #blocks })
        });
        quote! {
            'run: loop {
                state = 'next: { match state { #(#groups)* _ => break 'run state } };
            }
        }
    }

    /// Leaves the state `from`, whose values are named `old`, for `to` with the values `new`.
    pub(super) fn jump(
        &self,
        from: StateId,
        old: &[Ident],
        to: StateId,
        new: &[Ident],
    ) -> TokenStream {
        let Flow { group_of, rank, .. } = &self.flow;
        if from == to {
            quote!((#(#old,)*) = (#(#new,)*);)
        } else if group_of[from] == group_of[to] && rank[from] < rank[to] {
            let label = label(to);
            quote!(break #label (#(#new,)*))
        } else {
            let name = self.variant(to);
            quote!(break 'next __State::#name(#(#new),*))
        }
    }
}

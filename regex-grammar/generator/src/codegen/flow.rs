//! How control gets from one state that is code to the next.
//!
//! Rust has no `goto`, but a `break` out of a labelled block is a direct jump forward, and carries
//! its values in registers. So the states form nested blocks, with the code of each after the end of
//! its own block:
//!
//! ```text
//! let (a,) = 'q2: {
//!     let () = 'q1: { match state { 1 => break 'q1 (), 2 => break 'q2 (pop(),), _ => interpret() } };
//!     loop { /* Q1, which may `break 'q2 (value,)` */ }
//! };
//! loop { /* Q2, which may `continue` */ }
//! ```
//!
//! Only a jump backward or into the tables goes through the `match`, with every value on its stack.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::program::Program;
use super::values::{Loose, Reader, Values};
use super::{Writer, number};
use crate::derive::machine::{Machine, Purpose, StateId};
use crate::grammar::EquationKind;
use crate::index::{Id, IdVec};

pub(super) struct Flow {
    /// The states that are code, in reverse postorder, in which only loops jump backward.
    order: Vec<StateId>,
    places: IdVec<StateId, Option<usize>>,
}

impl Flow {
    /// `hot` are the states that are to be code, hottest first.
    pub fn new(machine: &Machine, program: &Program, hot: &[StateId]) -> Self {
        let mut unvisited = machine.states.map(|_| None);
        for &state in hot {
            let nexts = program.effects_in(state).into_iter().map(|it| program.effects[it].next);
            unvisited[state] = Some(Vec::from_iter(nexts).into_iter());
        }
        let mut order = Vec::new();
        for &root in machine.starts.iter().chain(hot) {
            let mut path = Vec::from_iter(unvisited[root].take().map(|nexts| (root, nexts)));
            while let Some((state, nexts)) = path.last_mut() {
                match nexts.find_map(|next| Some((next, unvisited[next].take()?))) {
                    Some(deeper) => path.push(deeper),
                    None => {
                        order.push(*state);
                        path.pop();
                    }
                }
            }
        }
        order.reverse();
        let mut places = machine.states.map(|_| None);
        order.iter().enumerate().for_each(|(place, &state)| places[state] = Some(place));
        Self { order, places }
    }

    pub fn is_code(&self, state: StateId) -> bool {
        self.places[state].is_some()
    }
}

fn label(id: StateId) -> Lifetime {
    Lifetime::new(&format!("'q{}", id.index()), Span::call_site())
}

impl Writer<'_> {
    /// The stacks of the values that the code of `state` has in variables.
    fn loose_stacks(&self, state: StateId) -> Vec<usize> {
        let state = &self.machine.states[state];
        match state.purpose {
            // A list is better left where it can grow.
            Purpose::Return(it) if self.grammar.equations[it].kind == EquationKind::List => {
                Vec::new()
            }
            _ => self.layout.stacks_of(&state.holds),
        }
    }

    /// The values as the code of `state` begins.
    pub(super) fn values_in(&self, state: StateId) -> Values<'_> {
        Values::new(self, Reader::State, self.loose(state))
    }

    fn loose(&self, state: StateId) -> Vec<Loose> {
        let stacks = self.loose_stacks(state).into_iter().enumerate();
        stacks.map(|(index, stack)| (stack, format_ident!("__held{index}"))).collect()
    }

    /// The loop that runs from `__state`, and gives the state that it stops in. `code` gives the body
    /// of a state, which jumps, or stops by `break`.
    pub(super) fn run_loop(&self, code: impl Fn(StateId) -> TokenStream) -> TokenStream {
        let entries = self.flow.order.iter().map(|&id| {
            let (pops, names) =
                Values::new(self, Reader::State, Vec::new()).finish(&self.loose_stacks(id));
            let (number, label) = (number(id), label(id));
            quote!(#number => { #pops break #label (#(#names,)*) })
        });
        let is_all_code =
            self.machine.states.pairs().all(|(id, it)| it.is_accepting() || self.flow.is_code(id));
        let rest = match is_all_code {
            true => quote!(break 'run __state),
            false => quote! {
                match __rt::interpret(self, __state, __control, &mut __ahead, __source, __context)? {
                    __rt::Leave::Jump(__next) => break 'next __next,
                    __rt::Leave::Stop(__last) => break 'run __last,
                }
            },
        };
        let entry = quote!(match __state { #(#entries)* _ => #rest });
        let blocks = self.flow.order.iter().fold(entry, |inner, &id| {
            let held = self.loose(id).into_iter().map(|(_, name)| name);
            let (label, body, number) = (label(id), code(id), number(id));
            let (put_away, _) = self.values_in(id).finish(&[]);
            quote!(let (#(mut #held,)*) = #label: { #inner }; loop { #body } #put_away break 'run #number)
        });
        quote!('run: loop { __state = 'next: { #blocks }; })
    }

    /// What is left to do with `values` on the way from the state `from` to `to`, and the jump.
    pub(super) fn jump(
        &self,
        values: Values,
        from: StateId,
        to: StateId,
    ) -> (TokenStream, TokenStream) {
        let is_forward = self.flow.places[from] <= self.flow.places[to];
        let (code, names) =
            values.finish(&if is_forward { self.loose_stacks(to) } else { Vec::new() });
        let (label, number) = (label(to), number(to));
        let old = self.loose(from).into_iter().map(|(_, name)| name);
        let jump = match is_forward {
            true if from == to => quote!((#(#old,)*) = (#(#names,)*);),
            true => quote!(break #label (#(#names,)*)),
            false => quote!(break 'next #number),
        };
        (code, jump)
    }
}

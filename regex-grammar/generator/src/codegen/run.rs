//! The states, and how each chooses its term.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

use super::layout::{Field, stack_name};
use super::steps::Steps;
use super::{Writer, number};
use crate::derive::machine::{Moves, Purpose, State, StateId, Term};
use crate::grammar::Symbol;
use crate::index::{Id, Interner};

impl Writer<'_> {
    pub(super) fn variant(&self, id: StateId) -> Ident {
        match self.machine.states[id].purpose {
            Purpose::Start(_) => format_ident!("Start{}", id.index()),
            Purpose::Accept(_) => format_ident!("Accept{}", id.index()),
            _ => format_ident!("{}", self.machine.states[id].name),
        }
    }

    fn fields<'a>(&'a self, symbols: &'a [Symbol]) -> impl DoubleEndedIterator<Item = &'a Field> {
        symbols.iter().flat_map(|&symbol| &self.layout.fields[symbol])
    }

    pub(super) fn definitions(&self) -> TokenStream {
        let (generics, arguments, bounds) = self.interface.generics.split_for_impl();
        let types = &self.layout.stacks;
        let stacks: Vec<_> = (0..types.len()).map(stack_name).collect();
        let marker = self.interface.marker();
        let variants = self.machine.states.pairs().map(|(id, state)| {
            let (name, types) =
                (self.variant(id), self.fields(&state.holds).map(|field| &types[field.stack]));
            quote!(#name(#(#types),*))
        });
        quote! {
            #[allow(dead_code, clippy::all, clippy::pedantic)]
            struct __Machine #generics #bounds {
                #(#stacks: __rt::Vec<#types>,)*
                marker: #marker,
            }

            #[automatically_derived]
            impl #generics ::core::default::Default for __Machine #arguments #bounds {
                fn default() -> Self {
                    Self { #(#stacks: __rt::Vec::new(),)* marker: ::core::marker::PhantomData }
                }
            }

            #[allow(dead_code, clippy::all, clippy::pedantic)]
            enum __State #generics #bounds {
                #(#variants,)*
                Never(::core::convert::Infallible, #marker),
            }
        }
    }

    /// A function that takes the value out of an accepting state.
    pub(super) fn take_value(&self, accepting: StateId) -> TokenStream {
        let name = self.variant(accepting);
        let value =
            self.fields(&self.machine.states[accepting].holds).next().map(|_| quote!(value));
        quote!(|state| match state { __State::#name(#value) => (#value), _ => __rt::impossible() })
    }

    pub(super) fn methods(&self) -> TokenStream {
        let machine = self.machine;
        let mut entered: Vec<_> =
            machine.symbols.iter().filter_map(|symbol| symbol.resume).collect();
        let can_recover = !entered.is_empty();
        entered.extend(&machine.starts);
        entered.sort_unstable();
        entered.dedup();
        let entered = entered.into_iter().map(|id| {
            let (number, name) = (number(id), self.variant(id));
            quote!(#number => __State::#name(),)
        });
        let running = machine.states.pairs().filter(|(_, state)| !state.is_accepting());
        let ids = running.map(|(id, _)| {
            let (number, name) = (number(id), self.variant(id));
            quote!(__State::#name(..) => #number,)
        });
        let discards =
            machine.symbols.pairs().filter(|_| can_recover).filter_map(|(id, symbol)| {
                let stacks: Vec<_> =
                    self.fields(&symbol.holds).rev().map(|field| stack_name(field.stack)).collect();
                let number = number(id);
                (!stacks.is_empty()).then(|| quote!(#number => { #(self.#stacks.pop();)* }))
            });
        let run_loop = self.run_loop(|id| self.state(id));
        quote! {
            fn enter(state: u16) -> Self::State {
                match state { #(#entered)* _ => __rt::impossible() }
            }

            fn id(state: &Self::State) -> ::core::option::Option<u16> {
                ::core::option::Option::Some(match state { #(#ids)* _ => return ::core::option::Option::None })
            }

            fn discard(&mut self, symbol: u16) {
                match symbol { #(#discards)* _ => {} }
            }

            fn run<__S: __rt::Source<Self::Token>>(
                &mut self,
                mut state: Self::State,
                control: &mut __rt::Control,
                lookahead: &mut __rt::Lookahead<Self::Token>,
                source: &mut __S,
                context: &mut Self::Context,
            ) -> ::core::result::Result<Self::State, __rt::Fault<Self::Error>> {
                use ::core::option::Option::{None, Some};
                let mut ahead = ::core::mem::take(lookahead);
                let stopped = #run_loop;
                *lookahead = ahead;
                ::core::result::Result::Ok(stopped)
            }
        }
    }

    fn state(&self, id: StateId) -> (Vec<Ident>, TokenStream) {
        let (state, steps) = (&self.machine.states[id], Steps::new(self, id));
        let (name, held, id) = (self.variant(id), steps.held(), number(id));
        let stop = quote!(break 'run __State::#name(#(#held),*));
        let peek = quote!(ahead.peek::<Self, __S>(source, control, #id));
        let body = match &state.rows[..] {
            [row] => match row.moves.unconditional() {
                Some(term) => steps.write(term),
                None => by_token(&row.moves, &peek, &stop, |term| steps.clone().write(term)),
            },
            _ => self.by_table(state, &peek, &stop, |term| steps.clone().write(term)),
        };
        (held, body)
    }

    /// Looks the term up by top and token, so that each is written once however many rows have it.
    fn by_table(
        &self,
        state: &State,
        peek: &TokenStream,
        stop: &TokenStream,
        write: impl Fn(&Term) -> TokenStream,
    ) -> TokenStream {
        let terms = state.terms();
        let numbers: FxHashMap<_, _> = terms.iter().copied().zip(0..).collect();
        let (error, width) = (terms.len(), self.grammar.tokens.len() + 1);
        // For each top: a term that needs no token, or else one past the terms and then its row.
        let mut by_top = vec![error; self.machine.symbols.len()];
        let mut rows = Interner::default();
        for row in &state.rows {
            let moves = &row.moves;
            let entry = moves.unconditional().map_or_else(
                || {
                    let mut cells =
                        vec![moves.default.as_ref().map_or(error, |term| numbers[term]); width];
                    for choice in &moves.choices {
                        let term = numbers[&choice.term];
                        choice.on.iter().for_each(|token| cells[token.index()] = term);
                    }
                    moves.refused.iter().for_each(|token| cells[token.index()] = error);
                    error + rows.number(cells)
                },
                |term| numbers[term],
            );
            row.tops.iter().for_each(|top| by_top[top.index()] = entry);
        }
        let is_any_lazy = by_top.iter().any(|&entry| entry < error);
        let rows = rows.into_values();
        let (by_top, cells) = (array(&by_top), array(&rows.concat()));
        let (error, width) = (Literal::usize_unsuffixed(error), Literal::usize_unsuffixed(width));
        let looked_up = quote!({
            let Some(kind) = #peek else { #stop };
            usize::from(#cells[(row - #error) * #width + usize::from(kind)])
        });
        let term = match (is_any_lazy, rows.is_empty()) {
            (_, true) => quote!(row),
            (true, false) => quote!(if row < #error { row } else #looked_up),
            (false, false) => looked_up,
        };
        let arms = terms.iter().enumerate().map(|(index, term)| {
            let (index, code) = (Literal::usize_unsuffixed(index), write(term));
            quote!(#index => #code)
        });
        quote!({
            let row = usize::from(#by_top[usize::from(control.top())]);
            let term = #term;
            match term { #(#arms)* _ => #stop }
        })
    }
}

fn by_token(
    moves: &Moves,
    peek: &TokenStream,
    stop: &TokenStream,
    write: impl Fn(&Term) -> TokenStream,
) -> TokenStream {
    let arms = moves.choices.iter().map(|choice| {
        let (tokens, code) = (choice.on.iter().map(number), write(&choice.term));
        quote!(Some(#(#tokens)|*) => #code)
    });
    let refused = moves.refused.iter().map(number);
    let rest = match &moves.default {
        Some(term) => {
            let code = write(term);
            quote!(None #(| Some(#refused))* => #stop, _ => #code)
        }
        None => quote!(_ => #stop),
    };
    quote!(match #peek { #(#arms)* #rest })
}

fn array(numbers: &[usize]) -> TokenStream {
    match numbers.iter().map(|&number| u8::try_from(number)).collect::<Result<Vec<_>, _>>() {
        Ok(bytes) => {
            let bytes = Literal::byte_string(&bytes);
            quote!(#bytes)
        }
        Err(_) => {
            let numbers = numbers.iter().map(|&number| Literal::usize_unsuffixed(number));
            quote!((&[#(#numbers),*] as &'static [u16]))
        }
    }
}

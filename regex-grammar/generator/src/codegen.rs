//! Writes a machine as Rust: one loop, an explicit stack, no recursion and no `unsafe`.
//!
//! The whole machine becomes tables, with a small function for each way of making values, so the
//! compiler's work grows in proportion to the grammar. The hottest states also become code, within
//! a fixed [`Budget`]. Values wait on a stack for their type, so nothing is boxed or tagged.

mod actions;
mod flow;
mod heat;
mod interface;
mod kinds;
mod layout;
mod lexicon;
mod pack;
mod program;
mod scans;
mod shortcuts;
mod states;
mod tables;
mod tokens;
mod values;

pub use heat::Budget;
pub use lexicon::pack_lexicon;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::derive::Derivation;
use crate::derive::machine::{Machine, StateId};
use crate::grammar::semantics::Semantics;
use crate::grammar::{Grammar, Symbol};
use crate::index::Id;
use crate::read::notation::Notation;
use flow::Flow;
use interface::Interface;
use layout::{Layout, stack_name};
use program::Program;
use scans::Scans;
use shortcuts::Shortcuts;

/// How the code is to be written.
#[derive(Clone, Debug)]
pub struct Options {
    /// The path of the `regex-grammar` crate.
    pub root: TokenStream,
    pub budget: Budget,
}

impl Default for Options {
    fn default() -> Self {
        Self { root: quote!(::regex_grammar), budget: Budget::default() }
    }
}

/// Everything that the parts of the module are written from.
struct Writer<'a> {
    notation: &'a Notation,
    interface: &'a Interface<'a>,
    derivation: &'a Derivation,
    grammar: &'a Grammar,
    semantics: &'a Semantics,
    machine: &'a Machine,
    layout: Layout,
    program: Program,
    flow: Flow,
    scans: Option<Scans>,
    /// The states that scan for themselves.
    scanners: Vec<StateId>,
}

pub(crate) fn module(
    notation: &Notation,
    derivation: &Derivation,
    semantics: &Semantics,
    machine: &Machine,
    options: &Options,
) -> TokenStream {
    let grammar = &derivation.grammar;
    let interface = &Interface::new(notation, &options.root);
    let layout = Layout::new(grammar, &derivation.analysis, semantics);
    let program = Program::new(grammar, semantics, &layout, machine);
    let mut hot = heat::hot_states(machine, &program, options.budget);
    let flow = Flow::new(machine, &program, &hot);
    hot.truncate(options.budget.scanners);
    let lexer = semantics.lexicon.as_ref().map(|lexicon| (lexicon, Shortcuts::new(lexicon)));
    let scans = lexer.as_ref().map(|(lexicon, shortcuts)| Scans::new(grammar, lexicon, shortcuts));
    let writer = Writer {
        notation,
        interface,
        derivation,
        grammar,
        semantics,
        machine,
        layout,
        program,
        flow,
        scans,
        scanners: hot,
    };

    let starts = machine.starts.iter().zip(&grammar.entries).map(|(&start, entry)| {
        let stack = writer.layout.value_stack(Symbol::Equation(entry.accept)).map(stack_name);
        let (start, value) = (number(start), stack.map(|it| quote!(__rt::pop(&mut __machine.#it))));
        quote!(#start, |__machine| { #value })
    });
    let starts = starts.collect();
    let (definition, actions, implementation) =
        (writer.definition(), writer.actions(), writer.implementation());
    let kinds = lexer.zip(writer.scans).map(|((lexicon, shortcuts), scans)| {
        let packed = lexicon::pack(grammar, lexicon, &shortcuts);
        kinds::kinds(notation, interface, grammar, &packed, Some(&scans))
    });
    interface.module(starts, &quote!(#kinds #definition #actions #implementation))
}

impl Writer<'_> {
    fn definition(&self) -> TokenStream {
        let (generics, arguments, bounds) = self.interface.generics.split_for_impl();
        let types = &self.layout.stacks;
        let stacks: Vec<_> = (0..types.len()).map(stack_name).collect();
        let marker = self.interface.marker();
        quote! {
            #[allow(dead_code, clippy::all, clippy::pedantic)]
            struct __Machine #generics #bounds {
                #(#stacks: __rt::Vec<#types>,)*
                marker: #marker,
            }

            #[automatically_derived]
            impl #generics ::core::default::Default for __Machine #arguments #bounds {
                #[inline]
                fn default() -> Self {
                    Self { #(#stacks: __rt::Vec::new(),)* marker: ::core::marker::PhantomData }
                }
            }
        }
    }

    fn implementation(&self) -> TokenStream {
        let (packed, routines) = self.tables();
        let (tables, tokens) = (self.tables_constant(&packed), self.token_members());
        let (routines, finder) = self.routines(&routines);
        let discard = self.recovers().then(|| {
            let stacks = 0..self.layout.stacks.len();
            let (numbers, names) =
                (stacks.clone().map(Literal::usize_unsuffixed), stacks.map(stack_name));
            quote! {
                fn discard(&mut self, __stack: usize) {
                    match __stack { #(#numbers => _ = self.#names.pop(),)* _ => {} }
                }
            }
        });
        let (signature, run_loop) =
            (Interface::run_signature(), self.run_loop(|id| self.state(id)));
        let members = quote! {
            const TABLES: &'static __rt::Tables = #tables;
            #tokens #discard #finder

            #signature {
                let mut __ahead = ::core::mem::take(__lookahead);
                let __stopped = #run_loop;
                *__lookahead = __ahead;
                __rt::Ok(__stopped)
            }
        };
        self.interface.implementation(&routines, &members)
    }
}

/// The module of a wrong grammar. It has the right names and types, so one mistake gives one error.
pub(crate) fn stub(notation: &Notation, options: &Options) -> TokenStream {
    if notation.module.is_none() {
        return TokenStream::new();
    }
    let interface = Interface::new(notation, &options.root);
    let (generics, arguments, bounds) = interface.generics.split_for_impl();
    let (marker, signature) = (interface.marker(), Interface::run_signature());
    let members = quote! {
        const TABLES: &'static __rt::Tables = &__rt::Tables::new(&[], &[], &[]);
        fn kind(_: &Self::Fed) -> u16 { 0 }
        fn keep(_: Self::Fed) -> Self::Token { loop {} }
        #signature { loop {} }
    };
    let implementation = interface.implementation(&TokenStream::new(), &members);
    let kinds = notation
        .token_type
        .is_none()
        .then(|| kinds::kinds(notation, &interface, &notation.tokens_alone(), &[], None));
    let body = quote! {
        #kinds
        struct __Machine #generics (#marker) #bounds;
        impl #generics ::core::default::Default for __Machine #arguments #bounds {
            fn default() -> Self { loop {} }
        }
        #implementation
    };
    interface.module(interface.entries.iter().map(|_| quote!(0, |_| loop {})).collect(), &body)
}

fn number(id: impl Id) -> Literal {
    Literal::usize_unsuffixed(id.index())
}

//! Writes a machine as Rust: one loop, an explicit stack, no recursion and no `unsafe`.
//!
//! A state is an enum variant that carries the values read since the last push, so the current
//! value stays in a local. A push moves those values to a stack for their type, so nothing is
//! boxed or tagged.

mod actions;
mod flow;
mod interface;
mod layout;
mod run;
mod steps;
mod tables;
mod tokens;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::derive::Derivation;
use crate::derive::machine::{Machine, Purpose};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::grammar::semantics::Semantics;
use crate::index::Id;
use crate::read::notation::Notation;
use flow::Flow;
use interface::Interface;
use layout::Layout;

/// Everything that the parts of the module are written from.
struct Writer<'a> {
    notation: &'a Notation,
    interface: &'a Interface<'a>,
    grammar: &'a Grammar,
    semantics: &'a Semantics,
    machine: &'a Machine,
    layout: Layout,
    flow: Flow,
}

pub(crate) fn module(
    notation: &Notation,
    derivation: &Derivation,
    semantics: &Semantics,
    machine: &Machine,
    diagnostics: &mut Diagnostics,
) -> Option<TokenStream> {
    let grammar = &derivation.grammar;
    let interface = Interface::new(notation);
    interface.check(diagnostics);
    tokens::check(notation, diagnostics);
    let layout = Layout::new(grammar, &derivation.analysis, semantics);
    let flow = Flow::new(machine);
    let writer =
        Writer { notation, interface: &interface, grammar, semantics, machine, layout, flow };
    let tables = writer.tables();
    if tables.is_none() {
        let site = grammar.equations[grammar.entries[0].equation].site;
        diagnostics.push(Diagnostic::error(
            site,
            "the machine is too large: it must have under 65,535 states and terms",
        ));
    }
    diagnostics.gate(())?;

    let starts = machine.starts.iter().zip(&grammar.entries).map(|(&start, entry)| {
        let accepting = machine
            .states
            .ids()
            .find(|&id| machine.states[id].purpose == Purpose::Accept(entry.equation));
        let (start, accept) = (number(start), accepting.map(|state| writer.take_value(state)));
        quote!(#start, #accept)
    });
    let (definitions, actions, tokens) = (writer.definitions(), writer.actions(), writer.tokens());
    let (methods, kind) = (writer.methods(), writer.kind());
    let implementation =
        interface.implementation(&quote! { const TABLES: __rt::Tables = #tables; #kind #methods });
    Some(interface.module(starts.collect(), &quote!(#tokens #definitions #actions #implementation)))
}

/// The module of a wrong grammar. It has the right names and types, so one mistake gives one error.
pub(crate) fn stub(notation: &Notation) -> TokenStream {
    if notation.module.is_none() {
        return TokenStream::new();
    }
    let interface = Interface::new(notation);
    let (generics, arguments, bounds) = interface.generics.split_for_impl();
    let marker = interface.marker();
    let implementation = interface.implementation(&quote! {
        const TABLES: __rt::Tables = __rt::Tables::EMPTY;
        fn kind(_: &Self::Token) -> u16 { 0 }
        fn enter(_: u16) -> Self::State { loop {} }
        fn id(_: &Self::State) -> ::core::option::Option<u16> { loop {} }
        fn discard(&mut self, _: u16) {}
        fn run<__S: __rt::Source<Self::Token>>(
            &mut self,
            _: Self::State,
            _: &mut __rt::Control,
            _: &mut __rt::Lookahead<Self::Token>,
            _: &mut __S,
            _: &mut Self::Context,
        ) -> ::core::result::Result<Self::State, __rt::Fault<Self::Error>> { loop {} }
    });
    let lexer = notation.token_type.is_none().then(|| {
        tokens::kinds(
            &quote!(),
            &quote!(
                #[token("?")]
                T2
            ),
        )
    });
    let body = quote! {
        #lexer
        struct __Machine #generics (#marker) #bounds;
        struct __State #generics (#marker) #bounds;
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

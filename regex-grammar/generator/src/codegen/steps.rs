//! The code of one term.

use std::collections::BTreeMap;
use std::ops::Range;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::layout::{Facet, Field, stack_name, symbols_of};
use super::{Writer, number};
use crate::derive::machine::{StateId, Step, Term};
use crate::grammar::semantics::{Argument, Call, Recipe, Value};
use crate::grammar::{RuleId, Symbol, TokenId};

/// A field, and the variable that holds it or points to it on its stack.
#[derive(Clone)]
struct Local {
    field: Field,
    name: Ident,
    is_borrowed: bool,
}

/// Follows the values through the steps of a term, and writes what moves them.
#[derive(Clone)]
pub(super) struct Steps<'a> {
    writer: &'a Writer<'a>,
    state: StateId,
    /// The locals of each symbol read since the last push.
    held: Vec<Vec<Local>>,
    variables: usize,
    code: TokenStream,
}

/// A rule that is being reduced: its context and own symbols, and the locals of each.
struct Operands {
    symbols: Vec<Symbol>,
    locals: Vec<Vec<Local>>,
    /// Where type errors in its value are reported.
    site: Span,
}

impl<'a> Steps<'a> {
    pub fn new(writer: &'a Writer<'a>, state: StateId) -> Self {
        let holds = &writer.machine.states[state].holds;
        let mut steps =
            Self { writer, state, held: Vec::new(), variables: 0, code: TokenStream::new() };
        steps.held = holds.iter().map(|&symbol| steps.locals(symbol, false)).collect();
        steps
    }

    pub fn held(&self) -> Vec<Ident> {
        self.held.iter().flatten().map(|local| local.name.clone()).collect()
    }

    pub fn write(mut self, term: &Term) -> TokenStream {
        let old = self.held();
        for &step in &term.steps {
            match step {
                Step::Shift(token) => self.shift(token),
                Step::Push(symbol) => {
                    let (push, symbol) = (
                        if term.consumes() { quote!(push) } else { quote!(push_ahead) },
                        number(symbol),
                    );
                    self.code.extend(quote!(control.#push(#symbol, ahead.span)?;));
                    for Local { field, name, .. } in self.held.drain(..).flatten() {
                        let stack = stack_name(field.stack);
                        self.code.extend(quote!(self.#stack.push(#name);));
                    }
                }
                Step::Reduce { rule, pops } => {
                    let pops = (pops > 0).then(|| Literal::usize_unsuffixed(pops));
                    self.code.extend(pops.map(|pops| quote!(control.pop(#pops);)));
                    self.reduce(rule);
                }
            }
        }
        let (jump, code) = (self.writer.jump(self.state, &old, term.next, &self.held()), self.code);
        quote!({ #code #jump })
    }

    fn locals(&mut self, symbol: Symbol, is_borrowed: bool) -> Vec<Local> {
        let local = |&field: &Field| {
            self.variables += 1;
            Local { field, name: format_ident!("v{}", self.variables), is_borrowed }
        };
        self.writer.layout.fields[symbol].iter().map(local).collect()
    }

    fn shift(&mut self, token: TokenId) {
        let locals = self.locals(Symbol::Token(token), false);
        if locals.iter().all(|local| local.field.facet != Facet::Value) {
            self.code.extend(quote!(ahead.shift();));
        }
        for Local { field, name, .. } in &locals {
            let value = match field.facet {
                Facet::Value => self.writer.token_value(token),
                Facet::Start => quote!(ahead.span.start),
                Facet::End => quote!(ahead.span.end),
            };
            self.code.extend(quote!(let mut #name = #value;));
        }
        self.held.push(locals);
    }

    fn reduce(&mut self, rule: RuleId) {
        let Writer { grammar, semantics, .. } = *self.writer;
        let (equation, length) =
            (Symbol::Equation(grammar.rules[rule].equation), grammar.rules[rule].symbols.len());
        let operands = self.operands(rule);
        let own = operands.symbols.len() - length..operands.symbols.len();
        let results = self.locals(equation, false);
        let kept =
            results.iter().find(|local| local.field.facet == Facet::Value).map(|local| &local.name);
        let code = match (&semantics.recipes[rule], kept) {
            (Recipe::Call(call), Some(name)) => {
                let call = self.call(call, &operands);
                quote!(let mut #name = #call;)
            }
            (Recipe::Call(call), None) => {
                let call = self.call(call, &operands);
                quote!(let _ = #call;)
            }
            (Recipe::Value(value), Some(name)) => {
                let (ty, value) = (&semantics.types[equation], operands.value(value));
                quote!(let mut #name: #ty = #value;)
            }
            (Recipe::Value(_), None) => TokenStream::new(),
        };
        self.code.extend(code);
        for Local { field, name, .. } in &results {
            let position = match field.facet {
                Facet::Value => continue,
                Facet::Start => self.start(&operands, &own),
                Facet::End => quote!(ahead.end),
            };
            self.code.extend(quote!(let mut #name = #position;));
        }
        // A rule's first symbol follows a push, so any but an empty rule uses up all that is held.
        if length > 0 {
            self.held.clear();
        }
        self.held.push(results);
    }

    /// Pops the rule's own symbols that are not held, and borrows those of its context.
    fn operands(&mut self, rule: RuleId) -> Operands {
        let Writer { grammar, semantics, .. } = *self.writer;
        let symbols = symbols_of(grammar, semantics, rule);
        let context = symbols.len() - grammar.rules[rule].symbols.len();
        let on_stacks = symbols.len().saturating_sub(self.held.len());
        let mut locals: Vec<_> = (0..on_stacks)
            .map(|position| self.locals(symbols[position], position < context))
            .collect();

        let mut borrowed: BTreeMap<usize, Vec<&Ident>> = BTreeMap::new();
        for Local { field, name, is_borrowed } in locals.iter().flatten().rev() {
            let stack = stack_name(field.stack);
            if *is_borrowed {
                borrowed.entry(field.stack).or_default().insert(0, name);
            } else {
                self.code.extend(quote!(let mut #name = __rt::pop(&mut self.#stack);));
            }
        }
        for (stack, names) in borrowed {
            let stack = stack_name(stack);
            self.code.extend(quote!(let [#(#names),*] = __rt::top(&mut self.#stack);));
        }
        locals.extend_from_slice(&self.held[self.held.len() - (symbols.len() - on_stacks)..]);
        let site = Span::call_site().located_at(grammar.rules[rule].site.spans().0);
        Operands { symbols, locals, site }
    }

    fn call(&self, call: &Call, operands: &Operands) -> TokenStream {
        let name = format_ident!("y{}", call.action.to_string());
        let context = self.writer.notation.context.as_ref().map(|_| quote!(context,));
        let mut spans = TokenStream::new();
        let mut span = |positions: &Range<usize>, name: Ident| {
            let (start, end) = (
                self.start(operands, positions),
                self.writer.layout.end(&operands.symbols, positions),
            );
            let end = end
                .and_then(|position| operands.place(position, Facet::End))
                .unwrap_or(quote!(ahead.end));
            spans.extend(quote!(let #name = __rt::span(#start, #end);));
            quote!(#name)
        };
        let arguments = call.arguments.iter().enumerate().map(|(index, argument)| match argument {
            Argument::Move(value) => operands.value(value),
            Argument::Lend(position) => {
                let place = operands.value(&Value::At(*position));
                quote!(&mut #place)
            }
            Argument::Span(positions) => span(positions, format_ident!("span{index}")),
        });
        let mut code = quote!(Self::#name(#context #(#arguments),*));
        if let Some(positions) = &call.blame {
            let span = span(positions, format_ident!("blame"));
            code.extend(quote!(.map_err(|error| __rt::Fault::Action(error, #span))?));
        }
        if spans.is_empty() { code } else { quote!({ #spans #code }) }
    }

    fn start(&self, operands: &Operands, span: &Range<usize>) -> TokenStream {
        let starts = self.writer.layout.starts(&operands.symbols, span).into_iter();
        let places = starts.filter_map(|position| operands.place(position, Facet::Start));
        places.reduce(|a, b| quote!(::core::cmp::min(#a, #b))).unwrap_or(quote!(usize::MAX))
    }
}

impl Operands {
    fn place(&self, position: usize, facet: Facet) -> Option<TokenStream> {
        let local = self.locals[position].iter().find(|local| local.field.facet == facet)?;
        let mut name = local.name.clone();
        name.set_span(self.site);
        Some(if local.is_borrowed { quote!(*#name) } else { quote!(#name) })
    }

    fn value(&self, value: &Value) -> TokenStream {
        let site = self.site;
        match value {
            // The only values that are wanted and not kept are those of type `()`.
            Value::At(position) => {
                self.place(*position, Facet::Value).unwrap_or(quote_spanned!(site=> ()))
            }
            Value::Some(value) => {
                let value = self.value(value);
                quote_spanned!(site=> Some(#value))
            }
            Value::None => quote_spanned!(site=> None),
            Value::Tuple(values) => {
                let values = values.iter().map(|value| self.value(value));
                quote_spanned!(site=> (#(#values),*))
            }
            Value::EmptyList => quote_spanned!(site=> __rt::Vec::new()),
            Value::Append(list, item) => {
                let (list, item) = (self.value(list), self.value(item));
                quote_spanned!(site=> __rt::append(#list, #item))
            }
        }
    }
}

//! The code that makes values.
//!
//! Every value belongs on the stack for its type. Within a piece of code, one is only put there when
//! it must be: until then it is *loose*, in a variable, and the next step may take it from there.

use std::collections::BTreeMap;
use std::ops::Range;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::Writer;
use super::layout::{Facet, Field, stack_name, symbols_of};
use super::program::Work;
use crate::grammar::semantics::{Argument, Call, Recipe, Value};
use crate::grammar::{RuleId, Symbol, TokenId};

/// What `__ahead` is in the code.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reader {
    /// The lookahead, from which the token is still to be consumed.
    State,
    /// What the interpreter passes, which has consumed it.
    Routine,
}

/// A value's stack, and the variable that it is in.
pub(super) type Loose = (usize, Ident);

/// A field, and the variable that holds it or points to it on its stack.
#[derive(Clone)]
struct Local {
    field: Field,
    name: Ident,
    is_borrowed: bool,
}

pub(super) struct Values<'a> {
    writer: &'a Writer<'a>,
    reader: Reader,
    /// Oldest first.
    loose: Vec<Loose>,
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

impl<'a> Values<'a> {
    pub fn new(writer: &'a Writer<'a>, reader: Reader, loose: Vec<Loose>) -> Self {
        Self { writer, reader, loose, variables: 0, code: TokenStream::new() }
    }

    pub fn work(&mut self, work: Work) {
        match work {
            Work::Shift(token) => self.shift(token),
            Work::Reduce(rule) => self.reduce(rule),
        }
    }

    /// The code, and variables with the last values of `stacks`. All others are left on theirs.
    pub fn finish(mut self, stacks: &[usize]) -> (TokenStream, Vec<Ident>) {
        let mut names = Vec::from_iter(stacks.iter().rev().map(|&stack| self.pop(stack)));
        names.reverse();
        self.put_away();
        (self.code, names)
    }

    fn variable(&mut self) -> Ident {
        self.variables += 1;
        format_ident!("__v{}", self.variables)
    }

    fn pop(&mut self, stack: usize) -> Ident {
        if let Some(place) = self.loose.iter().rposition(|loose| loose.0 == stack) {
            return self.loose.remove(place).1;
        }
        let (name, stack) = (self.variable(), stack_name(stack));
        self.code.extend(quote!(let #name = __rt::pop(&mut self.#stack);));
        name
    }

    fn put_away(&mut self) {
        for (stack, name) in self.loose.drain(..) {
            let stack = stack_name(stack);
            self.code.extend(quote!(self.#stack.push(#name);));
        }
    }

    fn make(&mut self, stack: usize, ty: Option<TokenStream>, value: &TokenStream) {
        let name = self.variable();
        self.code.extend(quote!(let #name #ty = #value;));
        self.loose.push((stack, name));
    }

    fn shift(&mut self, token: TokenId) {
        let Writer { layout, .. } = self.writer;
        let is_taken =
            token != TokenId::ERROR && layout.value_stack(Symbol::Token(token)).is_some();
        let taken = match self.reader {
            Reader::State => quote!(__ahead.take::<Self, __S>(__source)),
            Reader::Routine => quote!(__ahead.take()),
        };
        if self.reader == Reader::State && !is_taken {
            self.code.extend(quote!(__ahead.shift();));
        }
        for field in &layout.fields.tokens[token] {
            let value = match field.facet {
                Facet::Value => self.writer.token_value(token, &taken),
                Facet::Start => quote!(__ahead.span.start),
                Facet::End => quote!(__ahead.span.end),
            };
            self.make(field.stack, None, &value);
        }
    }

    fn reduce(&mut self, rule: RuleId) {
        let Writer { grammar, semantics, layout, .. } = self.writer;
        let equation = Symbol::Equation(grammar.rules[rule].equation);
        let stays = self.list_that_stays(rule);
        let operands = self.operands(rule, stays.map(|(position, _)| position));
        let own =
            operands.symbols.len() - grammar.rules[rule].symbols.len()..operands.symbols.len();
        match (&semantics.recipes[rule], layout.value_stack(equation), stays) {
            (Recipe::Call(call), Some(stack), _) => {
                self.make(stack, None, &self.call(call, &operands))
            }
            (Recipe::Call(call), None, _) => {
                let call = self.call(call, &operands);
                self.code.extend(quote!(let _ = #call;));
            }
            (Recipe::Value(_), Some(stack), Some((_, item))) => {
                let (stack, item) = (stack_name(stack), operands.value(item));
                self.code.extend(quote!(__rt::top::<_, 1>(&mut self.#stack)[0].push(#item);));
            }
            (Recipe::Value(value), Some(stack), None) => {
                let ty = &semantics.types[equation];
                self.make(stack, Some(quote!(: #ty)), &operands.value(value));
            }
            (Recipe::Value(_), None, _) => {}
        }
        for field in &layout.fields[equation] {
            match field.facet {
                Facet::Value => {}
                Facet::Start => self.make(field.stack, None, &self.start(&operands, &own)),
                Facet::End => self.make(field.stack, None, &quote!(__ahead.end)),
            }
        }
    }

    /// The position of a list and its next item, if the list is on its stack and can grow there.
    fn list_that_stays(&self, rule: RuleId) -> Option<(usize, &'a Value)> {
        let Writer { grammar, semantics, layout, .. } = self.writer;
        let Recipe::Value(Value::Append(list, item)) = &semantics.recipes[rule] else {
            return None;
        };
        let Value::At(position) = **list else { return None };
        let symbols = symbols_of(grammar, semantics, rule);
        let stack = layout.value_stack(symbols[position])?;
        let above =
            layout.stacks_of(&symbols[position + 1..]).iter().filter(|&&it| it == stack).count();
        let loose = self.loose.iter().filter(|loose| loose.0 == stack).count();
        (loose <= above).then_some((position, item))
    }

    /// Takes what is kept of the rule's own symbols, but for the value that `stays`. If the rule
    /// calls an action, borrows what is kept of its context.
    fn operands(&mut self, rule: RuleId, stays: Option<usize>) -> Operands {
        let Writer { grammar, semantics, layout, .. } = self.writer;
        let symbols = symbols_of(grammar, semantics, rule);
        let context = symbols.len() - grammar.rules[rule].symbols.len();
        let looks_back = matches!(semantics.recipes[rule], Recipe::Call(_));
        let mut locals = vec![Vec::new(); symbols.len()];
        let mut borrowed: BTreeMap<usize, Vec<Ident>> = BTreeMap::new();
        for (position, &symbol) in symbols.iter().enumerate().rev() {
            for &field in layout.fields[symbol].iter().rev() {
                let is_borrowed = position < context;
                if is_borrowed && !looks_back
                    || stays == Some(position) && field.facet == Facet::Value
                {
                    continue;
                }
                let name = if is_borrowed { self.variable() } else { self.pop(field.stack) };
                if is_borrowed {
                    borrowed.entry(field.stack).or_default().insert(0, name.clone());
                }
                locals[position].push(Local { field, name, is_borrowed });
            }
        }
        if !borrowed.is_empty() {
            self.put_away();
        }
        for (stack, names) in borrowed {
            let stack = stack_name(stack);
            self.code.extend(quote!(let [#(#names),*] = __rt::top(&mut self.#stack);));
        }
        let site = Span::call_site().located_at(grammar.rules[rule].site.spans().0);
        Operands { symbols, locals, site }
    }

    fn call(&self, call: &Call, operands: &Operands) -> TokenStream {
        let name = format_ident!("y{}", call.action.to_string());
        let context = self.writer.notation.context.as_ref().map(|_| quote!(__context,));
        let mut spans = TokenStream::new();
        let mut span = |positions: &Range<usize>, name: Ident| {
            let (start, end) = (
                self.start(operands, positions),
                self.writer.layout.end(&operands.symbols, positions),
            );
            let end = end
                .and_then(|position| operands.place(position, Facet::End))
                .unwrap_or(quote!(__ahead.end));
            spans.extend(quote!(let #name = __rt::span(#start, #end);));
            quote!(#name)
        };
        let arguments = call.arguments.iter().enumerate().map(|(index, argument)| match argument {
            Argument::Move(value) => operands.value(value),
            Argument::Lend(position) => {
                let place = operands.value(&Value::At(*position));
                quote!(&mut #place)
            }
            Argument::Span(positions) => span(positions, format_ident!("__span{index}")),
        });
        let mut code = quote!(Self::#name(#context #(#arguments),*));
        if let Some(positions) = &call.blame {
            let span = span(positions, format_ident!("__blame"));
            code = quote!(match #code {
                __rt::Ok(__value) => __value,
                __rt::Err(__error) => return __rt::Err(__rt::Fault::action(__error, #span)),
            });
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
                quote_spanned!(site=> __rt::Some(#value))
            }
            Value::None => quote_spanned!(site=> __rt::None),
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

//! What the user sees of a generated module. It depends on the declarations alone.

mod parser;
mod text_parser;

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Generics, Type, TypeParamBound, parse_quote};

use crate::grammar::lexicon::Input;
use crate::read::notation::{Equation, Notation};

pub(super) struct Interface<'a> {
    notation: &'a Notation,
    /// Those of `mod`, after `'input` if the lexer is generated.
    pub generics: Generics,
    /// The path of the `regex-grammar` crate.
    root: &'a TokenStream,
    /// What a generated lexer reads.
    pub text: TokenStream,
    /// What is fed, and what the machine keeps of it.
    pub token: TokenStream,
    pub kept: TokenStream,
    pub context: TokenStream,
    pub error: TokenStream,
    /// Each entry point with its name in snake case.
    pub entries: Vec<(&'a Equation, String)>,
}

impl<'a> Interface<'a> {
    pub fn new(notation: &'a Notation, root: &'a TokenStream) -> Self {
        let mut generics =
            notation.module.as_ref().map(|it| it.generics.clone()).unwrap_or_default();
        let token = match &notation.token_type {
            Some(ty) => ty.to_token_stream(),
            None => {
                if generics.lifetimes().all(|it| it.lifetime.ident != "input") {
                    generics.params.insert(0, parse_quote!('input));
                }
                quote!(__Token<'input>)
            }
        };
        let text = match notation.input {
            Input::Text => quote!(str),
            Input::Bytes => quote!([u8]),
        };
        let kept =
            if notation.token_type.is_some() { token.clone() } else { quote!(&'input #text) };
        let context = notation.context.as_ref().map_or(quote!(()), |(_, ty)| context_type(ty));
        let error = match &notation.error {
            Some(ty) => ty.to_token_stream(),
            None if notation.has_error_type() => quote!(__rt::AnyError),
            None => quote!(::core::convert::Infallible),
        };
        let entries =
            notation.equations.iter().filter(|it| it.is_entry && it.parameters.is_empty());
        let entries = entries.map(|equation| (equation, equation.snake_case())).collect();
        Self { notation, root, generics, text, token, kept, context, error, entries }
    }

    fn is_repeat(&self, entry: usize) -> bool {
        self.entries[..entry].iter().any(|(_, name)| *name == self.entries[entry].1)
    }

    /// A type that mentions every generic parameter, and the types whose bounds they need.
    pub fn marker(&self) -> TokenStream {
        let lifetimes = self.generics.lifetimes().map(|it| &it.lifetime);
        let parameters = self.generics.type_params().map(|it| &it.ident);
        let (token, error) = (&self.token, &self.error);
        let context = Some(&self.context).filter(|it| !it.to_string().contains("'_"));
        let context = context.iter();
        quote! {
            ::core::marker::PhantomData<fn() -> (
                #(&#lifetimes (),)* #(*const #parameters,)* #token, #(*const #context,)* #error,
            )>
        }
    }

    /// `helpers` are the machine's own functions, and `members` those of the trait.
    pub fn implementation(&self, helpers: &TokenStream, members: &TokenStream) -> TokenStream {
        let (generics, arguments, bounds) = self.generics.split_for_impl();
        let Self { token, kept, error, .. } = self;
        let context = name_lifetime(self.context.clone());
        let allowances = quote! {
            #[allow(unused_mut, unused_variables, unused_labels, unused_assignments, unreachable_code, unreachable_patterns)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        };
        quote! {
            #allowances
            impl #generics __Machine #arguments #bounds { #helpers }

            #[automatically_derived]
            #allowances
            impl #generics __rt::Machine for __Machine #arguments #bounds {
                type Fed = #token;
                type Token = #kept;
                type Context<'__context> = #context;
                type Error = #error;
                #members
            }
        }
    }

    /// The signature of `Machine::run`.
    pub fn run_signature() -> TokenStream {
        quote! {
            fn run<__S: __rt::Source<Self>>(
                &mut self,
                mut __state: u32,
                __control: &mut __rt::Control,
                __lookahead: &mut __rt::Lookahead<Self::Token>,
                __source: &mut __S,
                __context: &mut Self::Context<'_>,
            ) -> __rt::Faulty<u32, Self::Error>
        }
    }

    /// The whole module. `starts` are the arguments that make each entry point's driver.
    ///
    /// The user's code stands in an inner module whose own names all begin with `__`, so that
    /// `Parser` and `Token` there still mean the user's types. So do the names of generated
    /// variables, since a constant of the same name would turn one into a pattern.
    pub fn module(&self, starts: Vec<TokenStream>, body: &TokenStream) -> TokenStream {
        let header = self.notation.module.as_ref().map_or(quote!(mod parser), |module| {
            let (attributes, visibility, name) =
                (&module.attributes, &module.visibility, &module.name);
            quote!(#(#attributes)* #visibility mod #name)
        });
        let has_docs = self
            .notation
            .module
            .iter()
            .flat_map(|it| &it.attributes)
            .any(|it| it.path().is_ident("doc"));
        let docs = (!has_docs).then(|| quote!(#[doc = "A parser, generated from a grammar."]));
        let (imports, root) = (&self.notation.imports, self.root);
        let mut exports = vec![quote!(__Parser as Parser)];
        let mut items = vec![self.parser()];
        for (index, start) in starts.iter().enumerate().filter(|(index, _)| !self.is_repeat(*index))
        {
            let (equation, name) = &self.entries[index];
            let (inner, outer) = (format_ident!("__parse_{name}"), format_ident!("parse_{name}"));
            exports.push(quote!(#inner as #outer));
            items.push(self.entry(equation, name, &inner, start));
        }
        if self.notation.token_type.is_none() {
            let text = &self.text;
            exports.push(quote!(
                __Token as Token,
                __Kind as TokenKind,
                __tokens as tokens,
                __TextParser as TextParser
            ));
            items.push(self.text_parser());
            items.push(quote! {
                /// A token of this grammar.
                pub type __Token<'input> = __rt::Lexeme<'input, __Kind, #text>;

                /// The tokens of a text, for [`Parser::feed`](super::Parser::feed).
                #[must_use]
                #[inline]
                #[allow(dead_code)]
                pub fn __tokens(__text: &#text) -> __rt::Lexer<'_, __Kind> {
                    __rt::Lexer::new(__text)
                }
            });
        }
        quote! {
            #docs
            #header {
                #[allow(unused_imports, clippy::wildcard_imports)]
                use super::*;
                #[allow(unused_imports, unreachable_pub)]
                pub use self::__generated::{#(#exports),*};

                #[allow(private_interfaces, private_bounds, unreachable_pub, clippy::type_complexity)]
                mod __generated {
                    #[allow(unused_imports, clippy::wildcard_imports)]
                    use super::super::*;
                    use #root::__private as __rt;
                    #(#imports)*
                    #(#items)*
                    #body
                }
            }
        }
    }
}

/// The context's type, with `'_` for how long a trait object may borrow, unless it says.
fn context_type(ty: &Type) -> TokenStream {
    match ty {
        Type::Group(inner) => context_type(&inner.elem),
        Type::Paren(inner) => context_type(&inner.elem),
        Type::TraitObject(object) => {
            let is_bounded =
                object.bounds.iter().any(|it| matches!(it, TypeParamBound::Lifetime(_)));
            if is_bounded { quote!((#ty)) } else { quote!((#ty + '_)) }
        }
        _ => quote!(#ty),
    }
}

/// Replaces each `'_` by `'__context`, but for those in the arguments of a function type.
fn name_lifetime(ty: TokenStream) -> TokenStream {
    let mut named: Vec<TokenTree> = Vec::new();
    for token in ty {
        let token = match (named.last(), token) {
            (Some(TokenTree::Punct(tick)), TokenTree::Ident(name))
                if tick.as_char() == '\'' && name == "_" =>
            {
                format_ident!("__context").into()
            }
            (Some(TokenTree::Ident(word)), arguments)
                if word.to_string().to_lowercase().starts_with("fn") =>
            {
                arguments
            }
            (_, TokenTree::Group(group)) => {
                Group::new(group.delimiter(), name_lifetime(group.stream())).into()
            }
            (_, token) => token,
        };
        named.push(token);
    }
    named.into_iter().collect()
}

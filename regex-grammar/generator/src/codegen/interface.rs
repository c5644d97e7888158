//! What the user sees of a generated module. It depends on the declarations alone.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Generics, ext::IdentExt, parse_quote};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::read::notation::{Equation, Notation};

/// Names that a constructor of `Parser` cannot have.
const RESERVED: [&str; 15] = [
    "accepts",
    "crate",
    "expected",
    "feed",
    "feed_all",
    "finish",
    "is_complete",
    "is_stopped",
    "max_depth",
    "parse",
    "prefix",
    "recover",
    "self",
    "super",
    "_",
];

pub(super) struct Interface<'a> {
    notation: &'a Notation,
    /// Those of `mod`, after `'input` if the lexer is generated.
    pub generics: Generics,
    pub token: TokenStream,
    pub context: TokenStream,
    pub error: TokenStream,
    /// Each entry point with its name in snake case.
    pub entries: Vec<(&'a Equation, String)>,
}

impl<'a> Interface<'a> {
    pub fn new(notation: &'a Notation) -> Self {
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
        let context = notation.context.as_ref().map_or(quote!(()), |(_, ty)| match ty {
            syn::Type::TraitObject(_) => quote!((#ty)),
            _ => quote!(#ty),
        });
        let error = match &notation.error {
            Some(ty) => ty.to_token_stream(),
            None if notation.is_fallible() => quote!(__rt::AnyError),
            None => quote!(::core::convert::Infallible),
        };
        let entries =
            notation.equations.iter().filter(|it| it.is_entry && it.parameters.is_empty());
        let entries = entries.map(|equation| (equation, snake_case(&equation.name))).collect();
        Self { notation, generics, token, context, error, entries }
    }

    pub fn check(&self, diagnostics: &mut Diagnostics) {
        for (index, (equation, name)) in self.entries.iter().enumerate() {
            if self.is_repeat(index) {
                let message = format!("two entry points would both be called `parse_{name}`");
                diagnostics.push(Diagnostic::error(equation.name.span(), message));
            }
        }
    }

    fn is_repeat(&self, entry: usize) -> bool {
        self.entries[..entry].iter().any(|(_, name)| *name == self.entries[entry].1)
    }

    /// A type that mentions every generic parameter, and the types whose bounds they need.
    pub fn marker(&self) -> TokenStream {
        let lifetimes = self.generics.lifetimes().map(|it| &it.lifetime);
        let parameters = self.generics.type_params().map(|it| &it.ident);
        let (token, context, error) = (&self.token, &self.context, &self.error);
        quote! {
            ::core::marker::PhantomData<fn() -> (
                #(&#lifetimes (),)* #(*const #parameters,)* #token, *const #context, #error,
            )>
        }
    }

    pub fn implementation(&self, members: &TokenStream) -> TokenStream {
        let (generics, arguments, bounds) = self.generics.split_for_impl();
        let Self { token, context, error, .. } = self;
        quote! {
            #[automatically_derived]
            #[allow(unused_mut, unused_variables, unused_labels, unreachable_code, unreachable_patterns)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            impl #generics __rt::Machine for __Machine #arguments #bounds {
                type Token = #token;
                type Context = #context;
                type Error = #error;
                type State = __State #arguments;
                #members
            }
        }
    }

    /// The whole module. `starts` are the arguments that make each entry point's driver.
    ///
    /// The user's code stands in an inner module whose own names all begin with `__`, so that
    /// `Parser` and `Token` there still mean the user's types.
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
        let imports = &self.notation.imports;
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
            exports.push(quote!(__Token as Token, __tokens as tokens));
            items.push(quote! {
                /// A token of this grammar.
                pub type __Token<'input> = ::regex_grammar::Lexeme<'input, __Kind>;

                /// The tokens of `text`, for [`Parser::feed`](super::Parser::feed).
                #[must_use]
                #[allow(dead_code)]
                pub fn __tokens(text: &str) -> ::regex_grammar::Lexer<'_, __Kind> {
                    ::regex_grammar::Lexer::new(text)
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
                    use ::regex_grammar::__private as __rt;
                    #(#imports)*
                    #(#items)*
                    #body
                }
            }
        }
    }

    /// The parameter for the context, the argument that passes it on, and the driver's argument.
    fn context_passing(&self) -> (Option<TokenStream>, Option<TokenStream>, TokenStream) {
        let ty = &self.context;
        match &self.notation.context {
            Some(_) => (Some(quote!(context: &mut #ty,)), Some(quote!(context,)), quote!(context)),
            None => (None, None, quote!(&mut ())),
        }
    }

    /// The type of a whole input, and the source of tokens made from one.
    fn input(&self) -> (TokenStream, TokenStream) {
        let token = &self.token;
        match self.notation.token_type {
            Some(_) => (
                quote!(impl ::core::iter::IntoIterator<Item: ::regex_grammar::SpannedToken<#token>>),
                quote!(__rt::Pull::new(
                    ::core::iter::IntoIterator::into_iter(input),
                    ::core::option::Option::None
                )),
            ),
            None => (
                quote!(&'input str),
                quote!(__rt::Pull::new(__tokens(input), ::core::option::Option::Some(input))),
            ),
        }
    }

    /// `__Parser<…, value>`
    fn parser_type(&self, value: &TokenStream) -> TokenStream {
        let arguments = self.generics.params.iter().map(|parameter| match parameter {
            syn::GenericParam::Lifetime(it) => it.lifetime.to_token_stream(),
            syn::GenericParam::Type(it) => it.ident.to_token_stream(),
            syn::GenericParam::Const(it) => it.ident.to_token_stream(),
        });
        quote!(__Parser<#(#arguments,)* #value>)
    }

    fn entry(
        &self,
        equation: &Equation,
        name: &str,
        function: &Ident,
        start: &TokenStream,
    ) -> TokenStream {
        let (generics, _, bounds) = self.generics.split_for_impl();
        let value = equation.ty.as_ref().map_or(quote!(()), ToTokens::to_token_stream);
        let (parser, error, docs) = (self.parser_type(&value), &self.error, &equation.docs);
        let ((context, pass_context, _), (input, _)) = (self.context_passing(), self.input());
        let constructor = match RESERVED.contains(&name) {
            true => format_ident!("{name}_"),
            false => {
                syn::parse_str(name).unwrap_or_else(|_| Ident::new_raw(name, Span::call_site()))
            }
        };
        let constructor = if constructor == "gen" {
            Ident::new_raw(name, Span::call_site())
        } else {
            constructor
        };
        let starts_doc = format!("Starts to parse a `{}`.", equation.name);
        let parses_doc = format!("Parses the whole input as a `{}`.\n", equation.name);
        quote! {
            #[allow(dead_code, clippy::should_implement_trait, clippy::new_without_default, clippy::self_named_constructors)]
            impl #generics #parser #bounds {
                #[doc = #starts_doc]
                #[must_use]
                pub fn #constructor() -> Self {
                    Self(__rt::Driver::new(#start))
                }
            }

            #[doc = #parses_doc]
            #(#docs)*
            ///
            /// # Errors
            ///
            /// The first error in the input, or the first that an action returns.
            #[allow(dead_code)]
            pub fn #function #generics (#context input: #input) -> ::core::result::Result<#value, ::regex_grammar::ParseError<#error>> #bounds {
                <#parser>::#constructor().parse(#pass_context input)
            }
        }
    }

    fn parser(&self) -> TokenStream {
        let mut with_value = self.generics.clone();
        with_value.params.push(parse_quote!(__V));
        let (generics, _, bounds) = with_value.split_for_impl();
        let (_, arguments, _) = self.generics.split_for_impl();
        let (parser, token, error) = (self.parser_type(&quote!(__V)), &self.token, &self.error);
        let ((context, _, cx), (input, source)) = (self.context_passing(), self.input());
        let result =
            |value| quote!(::core::result::Result<#value, ::regex_grammar::ParseError<#error>>);
        let (value, unit) = (result(quote!(__V)), result(quote!(())));
        let prefix = if self.notation.token_type.is_some() {
            quote! {
                pub fn prefix(
                    self,
                    #context
                    input: &mut ::core::iter::Peekable<impl ::core::iter::Iterator<Item: ::regex_grammar::SpannedToken<#token>>>,
                ) -> #value {
                    self.0.prefix(#cx, input, ::core::option::Option::None).map(|(value, _)| value)
                }
            }
        } else {
            let with_rest = result(quote!((__V, &'input str)));
            quote! {
                pub fn prefix(self, #context input: &'input str) -> #with_rest {
                    let mut tokens = ::core::iter::Iterator::peekable(__tokens(input));
                    self.0.prefix(#cx, &mut tokens, ::core::option::Option::Some(input)).map(|(value, end)| (value, &input[end..]))
                }
            }
        };
        quote! {
            /// A parse in progress. Each entry point has a constructor, which fixes the value's type.
            pub struct __Parser #generics (__rt::Driver<__Machine #arguments, __V>) #bounds;

            impl #generics ::core::fmt::Debug for #parser #bounds {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_struct("Parser").field("expected", &self.expected()).finish_non_exhaustive()
                }
            }

            #[allow(dead_code, clippy::missing_errors_doc)]
            impl #generics #parser #bounds {
                /// Limits the stack to `depth` symbols: about one for each level of nesting.
                #[must_use]
                pub fn max_depth(mut self, depth: usize) -> Self {
                    self.0.set_max_depth(depth);
                    self
                }

                /// Parses the whole input, and stops at the first error.
                pub fn parse(self, #context input: #input) -> #value {
                    self.0.parse(#cx, #source)
                }

                /// Parses the whole input, and goes on after errors wherever the grammar has `error`.
                #[must_use]
                pub fn recover(self, #context input: #input) -> ::regex_grammar::Recovered<__V, #error> {
                    self.0.recover(#cx, #source)
                }

                /// Parses for as long as the tokens fit, and leaves the rest.
                #prefix

                /// Takes one token and runs every action that needs no further one. After an error
                /// the parser recovers if the grammar lets it, and has stopped if not.
                pub fn feed(&mut self, #context token: impl ::regex_grammar::SpannedToken<#token>) -> #unit {
                    self.0.feed(#cx, token)
                }

                /// Feeds `tokens` up to and including the first wrong one. It is faster than `feed`.
                pub fn feed_all(&mut self, #context tokens: impl ::core::iter::IntoIterator<Item: ::regex_grammar::SpannedToken<#token>>) -> #unit {
                    self.0.feed_all(#cx, ::core::iter::IntoIterator::into_iter(tokens))
                }

                /// Ends the input that was fed, and gives the value.
                pub fn finish(self, #context) -> #value {
                    self.0.finish(#cx)
                }

                /// Whether `token` could be fed next.
                #[must_use]
                pub fn accepts(&self, token: &#token) -> bool {
                    self.0.accepts(token)
                }

                /// The names of the tokens that could be fed next.
                #[must_use]
                pub fn expected(&self) -> __rt::Vec<&'static str> {
                    self.0.expected()
                }

                /// Whether the input could end here.
                #[must_use]
                pub fn is_complete(&self) -> bool {
                    self.0.is_complete()
                }

                /// Whether an error has ended the parse.
                #[must_use]
                pub fn is_stopped(&self) -> bool {
                    self.0.is_stopped()
                }
            }
        }
    }
}

/// `HTMLTagList` becomes `html_tag_list`.
fn snake_case(name: &Ident) -> String {
    let letters: Vec<_> = name.unraw().to_string().chars().collect();
    let mut snake = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let before =
            index.checked_sub(1).map(|before| letters[before]).filter(|&before| before != '_');
        let begins_word = |before: char| {
            !before.is_uppercase() || letters.get(index + 1).is_some_and(|it| it.is_lowercase())
        };
        if letter.is_uppercase() && before.is_some_and(begins_word) {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

//! The generated `Parser`, and the functions for each entry point.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::parse_quote;

use super::Interface;
use crate::read::notation::Equation;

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

impl Interface<'_> {
    /// The parameter for the context, the argument that passes it on, and the driver's argument.
    pub(super) fn context_passing(
        &self,
    ) -> (Option<TokenStream>, Option<TokenStream>, TokenStream) {
        let ty = &self.context;
        match &self.notation.context {
            Some(_) => {
                (Some(quote!(__context: &mut #ty,)), Some(quote!(__context,)), quote!(__context))
            }
            None => (None, None, quote!(&mut ())),
        }
    }

    /// The type of a whole input, and the source of tokens made from one.
    fn input(&self) -> (TokenStream, TokenStream) {
        let Self { token, text, .. } = self;
        match self.notation.token_type {
            Some(_) => (
                quote!(impl ::core::iter::IntoIterator<Item: __rt::SpannedToken<#token>>),
                quote!(__rt::Pull::<_, true>::new(::core::iter::IntoIterator::into_iter(__input))),
            ),
            None => (quote!(&'input #text), quote!(__rt::Text::<__Kind>::new(__input))),
        }
    }

    /// The generic arguments of the module, and then `value`.
    pub(super) fn arguments(&self, value: &TokenStream) -> TokenStream {
        let arguments = self.generics.params.iter().map(|parameter| match parameter {
            syn::GenericParam::Lifetime(it) => it.lifetime.to_token_stream(),
            syn::GenericParam::Type(it) => it.ident.to_token_stream(),
            syn::GenericParam::Const(it) => it.ident.to_token_stream(),
        });
        quote!(<#(#arguments,)* #value>)
    }

    pub(super) fn parser_type(&self, value: &TokenStream) -> TokenStream {
        let arguments = self.arguments(value);
        quote!(__Parser #arguments)
    }

    pub(super) fn entry(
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
                #[inline]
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
            #[inline]
            pub fn #function #generics (#context __input: #input) -> __rt::Result<#value, __rt::ParseError<#error>> #bounds {
                <#parser>::#constructor().parse(#pass_context __input)
            }
        }
    }

    pub(super) fn parser(&self) -> TokenStream {
        let mut with_value = self.generics.clone();
        with_value.params.push(parse_quote!(__V));
        let (generics, _, bounds) = with_value.split_for_impl();
        let (_, arguments, _) = self.generics.split_for_impl();
        let (parser, token, error) = (self.parser_type(&quote!(__V)), &self.token, &self.error);
        let ((context, _, cx), (input, source)) = (self.context_passing(), self.input());
        let result = |value| quote!(__rt::Result<#value, __rt::ParseError<#error>>);
        let (value, unit) = (result(quote!(__V)), result(quote!(())));
        let prefix = if self.notation.token_type.is_some() {
            quote! {
                pub fn prefix(
                    self,
                    #context
                    __input: &mut ::core::iter::Peekable<impl ::core::iter::Iterator<Item: __rt::SpannedToken<#token>>>,
                ) -> #value {
                    self.0.prefix(#cx, __input)
                }
            }
        } else {
            let with_rest = result(quote!((__V, #input)));
            quote! {
                pub fn prefix(self, #context __input: #input) -> #with_rest {
                    self.0.prefix_of::<__Kind>(#cx, __input)
                }
            }
        };
        let not_soft = (!self.notation.soft.is_empty()).then(|| quote!(+ __rt::NotWithSoftTokens));
        quote! {
            /// A parse in progress. Each entry point has a constructor, which fixes the value's type.
            pub struct __Parser #generics (__rt::Driver<__Machine #arguments, __V>) #bounds;

            impl #generics ::core::fmt::Debug for #parser #bounds {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __f.debug_struct("Parser").field("expected", &self.expected()).finish_non_exhaustive()
                }
            }

            #[allow(dead_code, clippy::missing_errors_doc)]
            impl #generics #parser #bounds {
                /// Limits the stack to `depth` symbols: about one for each level of nesting.
                #[must_use]
                pub fn max_depth(mut self, __depth: usize) -> Self {
                    self.0.set_max_depth(__depth);
                    self
                }

                /// Parses the whole input, and stops at the first error.
                pub fn parse(self, #context __input: #input) -> #value {
                    self.0.parse(#cx, #source)
                }

                /// Parses the whole input, and goes on after errors wherever the grammar has `error`.
                #[must_use]
                pub fn recover(self, #context __input: #input) -> __rt::Recovered<__V, #error> {
                    self.0.recover(#cx, #source)
                }

                /// Parses for as long as the tokens fit, and leaves the rest.
                #prefix

                /// Takes one token and runs every action that needs no further one. After an error
                /// the parser recovers if the grammar lets it, and has stopped if not.
                pub fn feed(&mut self, #context __token: impl __rt::SpannedToken<#token> #not_soft) -> #unit {
                    self.0.feed(#cx, __token)
                }

                /// Feeds `tokens` up to and including the first wrong one. It is faster than `feed`.
                pub fn feed_all(&mut self, #context __tokens: impl ::core::iter::IntoIterator<Item: __rt::SpannedToken<#token>> #not_soft) -> #unit {
                    self.0.feed_all(#cx, ::core::iter::IntoIterator::into_iter(__tokens))
                }

                /// Ends the input that was fed, and gives the value.
                pub fn finish(self, #context) -> #value {
                    self.0.finish(#cx)
                }

                /// Whether `token` could be fed next.
                #[must_use]
                pub fn accepts(&self, __token: &#token) -> bool {
                    self.0.accepts(__token)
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

//! How the machine tells a token's kind, and takes its value.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Writer, number};
use crate::grammar::TokenId;
use crate::read::notation::{Matcher, TokenForm};

impl Writer<'_> {
    /// What errors call each token.
    pub(super) fn token_names(&self) -> Vec<String> {
        let mut names = self.grammar.tokens.map(|token| token.spelling.to_string());
        names[TokenId::END] = "end of input".to_owned();
        for (id, token) in self.notation.declared(self.grammar) {
            token.alias.iter().for_each(|alias| names[id].clone_from(alias));
        }
        names.to_vec()
    }

    /// The members of `Machine` that deal with what is fed.
    pub(super) fn token_members(&self) -> TokenStream {
        if self.notation.token_type.is_none() {
            return quote! {
                #[inline(always)]
                fn kind(__token: &Self::Fed) -> u16 { __token.kind as u16 }
                #[inline(always)]
                fn keep(__token: Self::Fed) -> Self::Token { __token.text() }
            };
        }
        let arm = |Matcher { pattern, guard }: &Matcher, kind: TokenStream| {
            let guard = guard.as_ref().map(|guard| quote!(if #guard));
            quote!(#pattern #guard => #kind,)
        };
        let listed = self.notation.declared(self.grammar).filter_map(|(id, token)| {
            let (TokenForm::Own { matcher, .. }, number) = (&token.form, number(id)) else {
                return None;
            };
            Some(arm(matcher, quote!(#number)))
        });
        let mut arms = Vec::from_iter(listed);
        for (place, matcher) in self.notation.skipped.iter().rev() {
            arms.insert(*place, arm(matcher, quote!(__rt::SKIPPED)));
        }
        let unlisted = Literal::usize_unsuffixed(self.grammar.tokens.len());
        quote! {
            #[inline(always)]
            fn kind(__token: &Self::Fed) -> u16 { match __token { #(#arms)* _ => #unlisted } }
            #[inline(always)]
            fn keep(__token: Self::Fed) -> Self::Token { __token }
        }
    }

    /// A function for each of the user's tokens that takes its value out.
    pub(super) fn token_values(&self) -> TokenStream {
        let token_type = &self.interface.token;
        let functions = self.notation.declared(self.grammar).filter_map(|(id, token)| {
            let TokenForm::Own { matcher, value: Some(value) } = &token.form else { return None };
            let (name, (ty, code)) = (format_ident!("token{}", id.to_string()), &**value);
            // The guard has held, and is not asked again.
            let (pattern, unused) =
                (&matcher.pattern, matcher.guard.as_ref().map(|_| quote!(unused_variables,)));
            Some(quote! {
                #[inline(always)]
                #[allow(#unused unreachable_patterns, unused_braces, clippy::all, clippy::pedantic)]
                fn #name(__token: #token_type) -> #ty {
                    match __token {
                        #pattern => #code,
                        _ => __rt::impossible(),
                    }
                }
            })
        });
        functions.collect()
    }

    /// The value of `token`, which the code `taken` consumes unless it is `error`.
    pub(super) fn token_value(&self, token: TokenId, taken: &TokenStream) -> TokenStream {
        let name = format_ident!("token{}", token.to_string());
        match self.notation.token_type {
            _ if token == TokenId::ERROR => quote!(__control.take_error()),
            Some(_) => quote!(Self::#name(#taken)),
            None => taken.clone(),
        }
    }
}

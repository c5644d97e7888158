//! The generated lexer, or the mapping of the user's own tokens.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Writer, number};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Spelling, TokenId};
use crate::read::notation::{Notation, Token, TokenForm};
use crate::read::patterns::ranks;

pub(super) fn check(notation: &Notation, diagnostics: &mut Diagnostics) {
    for Token { name, .. } in
        notation.tokens.iter().filter(|it| matches!(it.form, TokenForm::Abstract))
    {
        let error =
            Diagnostic::error(name.site, "a lexer cannot be generated for a token with no pattern");
        diagnostics.push(error.help(format!("write `token {} = r\"…\";`", name.spelling)));
    }
}

/// The enum that logos makes a lexer for.
pub(super) fn kinds(skips: &TokenStream, variants: &TokenStream) -> TokenStream {
    quote! {
        #[doc(hidden)]
        #[derive(::regex_grammar::logos::Logos, Clone, Copy, Debug, PartialEq, Eq)]
        #[logos(crate = ::regex_grammar::logos)]
        #skips
        pub enum __Kind { #variants }
    }
}

impl Writer<'_> {
    /// The declared tokens come first, in their order; quoted ones may follow undeclared.
    fn declared(&self) -> impl Iterator<Item = (TokenId, &Token)> {
        self.grammar.tokens.ids().filter(|id| id.is_declared()).zip(&self.notation.tokens)
    }

    /// What errors call each token.
    pub(super) fn token_names(&self) -> Vec<String> {
        let mut names = self.grammar.tokens.map(|token| token.spelling.to_string());
        names[TokenId::END] = "end of input".to_owned();
        for (id, token) in self.declared() {
            token.alias.iter().for_each(|alias| names[id].clone_from(alias));
        }
        names.to_vec()
    }

    pub(super) fn tokens(&self) -> Option<TokenStream> {
        if self.notation.token_type.is_some() {
            return None;
        }
        // Every pattern has a priority of its own: skipped text, named tokens, then quoted ones.
        let skips = self.notation.skips.iter().enumerate().map(|(index, pattern)| {
            let priority = Literal::usize_unsuffixed(index);
            quote!(#[logos(skip(#pattern, priority = #priority, allow_greedy = true))])
        });
        let priority = |rank: usize| Literal::usize_unsuffixed(self.notation.skips.len() + rank);
        let named = self.declared().zip(ranks(self.notation)?).filter_map(|((id, token), rank)| {
            let TokenForm::Regex { pattern, .. } = &token.form else { return None };
            let priority = priority(rank);
            Some((id, quote!(#[regex(#pattern, priority = #priority, allow_greedy = true)])))
        });
        let quoted = self.grammar.tokens.pairs().filter_map(|(id, token)| {
            let Spelling::Quoted(text) = &token.spelling else { return None };
            let priority = priority(self.notation.tokens.len());
            Some((id, quote!(#[token(#text, priority = #priority)])))
        });
        let variants = named.chain(quoted).map(|(id, attribute)| {
            let (name, number) = (format_ident!("T{}", id.to_string()), number(id));
            quote!(#attribute #name = #number,)
        });
        Some(kinds(&skips.collect(), &variants.collect()))
    }

    pub(super) fn kind(&self) -> TokenStream {
        let arms = self.declared().filter_map(|(id, token)| {
            let TokenForm::Own { pattern, .. } = &token.form else { return None };
            let number = number(id);
            Some(quote!(#pattern => #number,))
        });
        let unlisted = Literal::usize_unsuffixed(self.grammar.tokens.len());
        let body = match self.notation.token_type {
            Some(_) => quote!(match token { #(#arms)* _ => #unlisted }),
            None => quote!(token.kind as u16),
        };
        quote!(#[inline(always)] fn kind(token: &Self::Token) -> u16 { #body })
    }

    /// A function for each of the user's tokens that takes its value out.
    pub(super) fn token_values(&self) -> TokenStream {
        let token_type = &self.interface.token;
        let functions = self.declared().filter_map(|(id, token)| {
            let TokenForm::Own { pattern, value: Some(value) } = &token.form else { return None };
            let (name, (ty, code)) = (format_ident!("token{}", id.to_string()), &**value);
            Some(quote! {
                #[inline(always)]
                #[allow(unreachable_patterns, unused_braces, clippy::all, clippy::pedantic)]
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

    /// Consumes `token`, and gives its value.
    pub(super) fn token_value(&self, token: TokenId) -> TokenStream {
        let name = format_ident!("token{}", token.to_string());
        match self.notation.token_type {
            _ if token == TokenId::ERROR => quote!({
                ahead.shift();
                control.take_error()
            }),
            Some(_) => quote!(Self::#name(ahead.take())),
            None => quote!(ahead.take().text()),
        }
    }
}

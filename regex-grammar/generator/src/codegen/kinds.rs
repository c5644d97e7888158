//! The enum of a generated lexer's tokens, which is the lexer too.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use rustc_hash::FxHashSet;
use syn::spanned::Spanned;

use super::interface::Interface;
use super::number;
use super::scans::Scans;
use super::tables::stored;
use crate::grammar::{Grammar, Spelling, TokenId};
use crate::read::notation::Notation;

const SIGNS: [(char, &str); 36] = [
    (' ', "Space"),
    ('\t', "Tab"),
    ('\n', "Newline"),
    ('\r', "Return"),
    ('!', "Bang"),
    ('"', "Quote"),
    ('#', "Hash"),
    ('$', "Dollar"),
    ('%', "Percent"),
    ('&', "Ampersand"),
    ('\'', "Apostrophe"),
    ('(', "OpenParen"),
    (')', "CloseParen"),
    ('*', "Star"),
    ('+', "Plus"),
    (',', "Comma"),
    ('-', "Minus"),
    ('.', "Dot"),
    ('/', "Slash"),
    (':', "Colon"),
    (';', "Semicolon"),
    ('<', "Less"),
    ('=', "Equals"),
    ('>', "Greater"),
    ('?', "Question"),
    ('@', "At"),
    ('[', "OpenBracket"),
    ('\\', "Backslash"),
    (']', "CloseBracket"),
    ('^', "Caret"),
    ('_', "Underscore"),
    ('`', "Backtick"),
    ('{', "OpenBrace"),
    ('|', "Bar"),
    ('}', "CloseBrace"),
    ('~', "Tilde"),
];

/// The enum for the tokens of `grammar`, with its tables and the functions that hot states scan by.
pub(super) fn kinds(
    notation: &Notation,
    interface: &Interface,
    grammar: &Grammar,
    packed: &[u8],
    scans: Option<&Scans>,
) -> TokenStream {
    let named = variant_names(grammar);
    let variants = named.iter().map(|(id, name)| {
        let (doc, number) = (format!("`` {} ``", grammar.tokens[*id].spelling), number(*id));
        quote!(#[doc = #doc] #name = #number,)
    });
    let (names, text, packed) = (named.iter().map(|it| &it.1), &interface.text, stored(packed));
    let calls = notation.then_functions().enumerate().map(|(index, function)| {
        let index = Literal::usize_unsuffixed(index);
        let checked = quote_spanned!(function.span()=> { let __f: fn(&#text, &#text) -> __rt::Option<usize> = #function; __f });
        quote!(#index => (#checked)(__matched, __rest),)
    });
    let branch = scans.map_or(quote!(__rt::None), Scans::any_branch);
    let scans = scans.map(Scans::functions);
    quote! {
        /// Which token a [`Token`](super::Token) is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(dead_code, non_camel_case_types, clippy::all, clippy::pedantic)]
        #[non_exhaustive]
        pub enum __Kind { #(#variants)* }

        #[allow(unused_labels, unused_mut, unreachable_patterns, clippy::all, clippy::pedantic, clippy::restriction)]
        impl __Kind { #scans }

        #[automatically_derived]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        impl __rt::Lexical for __Kind {
            type Text = #text;
            const LEXICON: &'static __rt::Lexicon<'static> = &__rt::Lexicon::new(#packed);
            const KINDS: &'static [Self] = &[#(Self::#names),*];

            fn then(__function: usize, __matched: &#text, __rest: &#text) -> __rt::Option<usize> {
                match __function { #(#calls)* _ => __rt::None }
            }

            #[inline(always)]
            fn branch(__byte: u8, __bytes: &[u8], __at: usize) -> __rt::Option<(u16, usize)> {
                #branch
            }
        }

        #[automatically_derived]
        impl<'input> __rt::logos::Logos<'input> for __Kind {
            type Extras = __rt::Lexing<Self>;
            type Source = #text;
            type Error = ();

            #[inline]
            fn lex(__lexer: &mut __rt::logos::Lexer<'input, Self>) -> __rt::Option<__rt::Result<Self, ()>> {
                __rt::lex(__lexer)
            }
        }
    }
}

/// `number` is `Number`, `"else"` is `Else` and `"<="` is `LessEquals`. Named tokens come first, and a
/// name that is taken gets a `_`.
fn variant_names(grammar: &Grammar) -> Vec<(TokenId, Ident)> {
    let mut taken = FxHashSet::from_iter(["Self".to_owned()]);
    let tokens = grammar.tokens.pairs().filter(|(id, _)| id.is_declared());
    let name = |(id, token): (TokenId, &crate::grammar::Token)| {
        let mut name = camel_case(&token.spelling);
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        (id, format_ident!("{name}"))
    };
    tokens.map(name).collect()
}

fn camel_case(spelling: &Spelling) -> String {
    let (text, mut name) = (spelling.text(), String::new());
    let has_letters = text.contains(|it: char| it.is_ascii_alphanumeric());
    let is_all_capitals = !text.contains(|it: char| it.is_ascii_lowercase());
    let mut begins_word = true;
    for character in text.chars() {
        match SIGNS.iter().find(|(sign, _)| *sign == character) {
            Some(('_', _)) if has_letters => {}
            Some((_, word)) => name += word,
            None if !character.is_ascii_alphanumeric() => {
                name += &format!("U{:04X}", u32::from(character))
            }
            None if begins_word => name.push(character.to_ascii_uppercase()),
            None if is_all_capitals => name.push(character.to_ascii_lowercase()),
            None => name.push(character),
        }
        begins_word = !character.is_ascii_alphanumeric();
    }
    if name.starts_with(|first: char| first.is_ascii_digit()) {
        format!("Digit{name}")
    } else {
        name
    }
}

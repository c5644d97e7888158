//! Smooths out what `macro_rules!` and doc comments leave among a grammar's tokens.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::code::is_punct;

/// Takes the invisible brackets off the fragments that do not need them, such as a `$block`, a
/// `$literal` or an `$item`. A longer type or expression keeps them. Braces are left as they are.
pub(super) fn unwrap(tokens: TokenStream) -> TokenStream {
    let mut plain = Vec::new();
    for token in tokens {
        match &token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let inside = Vec::from_iter(unwrap(group.stream()));
                match &inside[..] {
                    [] | [_] => plain.extend(inside),
                    [.., last] if is_punct(last, ';') => plain.extend(inside),
                    _ => plain.push(token),
                }
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                plain.push(refill(group, unwrap(group.stream())));
            }
            _ => plain.push(token),
        }
    }
    plain.into_iter().collect()
}

/// Drops the doc comments of a declaration, but for the outer ones at its start.
pub(super) fn drop_docs(tokens: &[TokenTree]) -> Vec<TokenTree> {
    strip(tokens, true)
}

/// Whether there is nothing here but doc comments.
pub(super) fn is_only_docs(tokens: &[TokenTree]) -> bool {
    strip(tokens, false).is_empty()
}

fn strip(mut rest: &[TokenTree], mut at_start: bool) -> Vec<TokenTree> {
    let mut kept = Vec::with_capacity(rest.len());
    loop {
        rest = match rest {
            [] => return kept,
            [hash, bang, body, after @ ..] if is_punct(bang, '!') && is_doc(hash, body) => after,
            [hash, body, after @ ..] if at_start && is_punct(hash, '#') => {
                kept.extend([hash.clone(), body.clone()]);
                after
            }
            [hash, body, after @ ..] if is_doc(hash, body) => after,
            [token, after @ ..] => {
                at_start = false;
                kept.push(match token {
                    TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                        let inside = Vec::from_iter(group.stream());
                        refill(group, strip(&inside, false).into_iter().collect())
                    }
                    _ => token.clone(),
                });
                after
            }
        };
    }
}

fn is_doc(hash: &TokenTree, body: &TokenTree) -> bool {
    let is_doc = |token| matches!(token, TokenTree::Ident(word) if word == "doc");
    is_punct(hash, '#')
        && matches!(body, TokenTree::Group(it) if it.stream().into_iter().next().is_some_and(is_doc))
}

fn refill(group: &Group, tokens: TokenStream) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), tokens);
    refilled.set_span(group.span());
    refilled.into()
}

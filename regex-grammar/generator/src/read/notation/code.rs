//! What the generator must know of an action's Rust. It reads tokens, not syntax, so that it sees
//! into macro calls and leaves syntax errors to the compiler.

use std::collections::BTreeSet;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::format_ident;
use syn::ext::IdentExt;

use crate::grammar::semantics::Exits;

/// The names that some code may refer to. It errs towards too many.
#[derive(Clone, Default)]
pub struct Mentions {
    pub values: BTreeSet<String>,
    /// Those in `span!(name)`.
    pub spans: BTreeSet<String>,
}

impl Mentions {
    pub fn add(&mut self, other: &Self) {
        self.values.extend(other.values.iter().cloned());
        self.spans.extend(other.spans.iter().cloned());
    }

    pub fn contains(&self, name: &str) -> bool {
        self.values.contains(name) || self.spans.contains(name)
    }
}

#[derive(Clone)]
pub struct Code {
    /// The braces and their contents, with a parameter in place of each `span!`.
    pub block: Group,
    pub mentions: Mentions,
    /// The names in `span!(name)`, where they stand.
    pub spanned: Vec<Ident>,
    /// Whether it has `span!()`.
    pub spans_term: bool,
    pub exits: Exits,
}

/// The parameter that stands for `span!(name)` or `span!()`.
pub(crate) fn span_parameter(name: Option<&str>) -> Ident {
    name.map_or_else(|| format_ident!("__span"), |name| format_ident!("__span_of_{name}"))
}

impl Code {
    pub(super) fn new(block: &Group) -> Self {
        let mut code = Self {
            block: block.clone(),
            mentions: Mentions::default(),
            spanned: Vec::new(),
            spans_term: false,
            exits: Exits::Never,
        };
        code.block = code.scan(block);
        code
    }

    fn scan(&mut self, group: &Group) -> Group {
        let tokens: Vec<_> = group.stream().into_iter().collect();
        let mut scanned = Vec::with_capacity(tokens.len());
        let mut rest = &tokens[..];
        while let [token, after @ ..] = rest {
            rest = after;
            match token {
                TokenTree::Group(inner) => scanned.push(self.scan(inner).into()),
                TokenTree::Ident(word) if !is_member(&scanned) => match self.span_call(word, after)
                {
                    Some(parameter) => {
                        scanned.push(parameter.into());
                        rest = &after[2..];
                    }
                    None => {
                        self.exits = self.exits.max(exits(word, after));
                        self.mentions.values.insert(word.unraw().to_string());
                        scanned.push(token.clone());
                    }
                },
                _ => {
                    match token {
                        _ if is_punct(token, '?') => self.exits = Exits::WithError,
                        TokenTree::Ident(word) => {
                            self.exits = self.exits.max(exits(word, after).min(Exits::ByMacro));
                        }
                        _ => {}
                    }
                    if let TokenTree::Literal(literal) = token {
                        self.mentions.values.extend(format_arguments(&literal.to_string()));
                    }
                    scanned.push(token.clone());
                }
            }
        }
        let mut rebuilt = Group::new(group.delimiter(), TokenStream::from_iter(scanned));
        rebuilt.set_span(group.span());
        rebuilt
    }

    /// The parameter for `word after…`, if that is `span!()` or `span!(name)`.
    fn span_call(&mut self, word: &Ident, after: &[TokenTree]) -> Option<Ident> {
        let [bang, TokenTree::Group(arguments), ..] = after else { return None };
        if word != "span" || !is_punct(bang, '!') {
            return None;
        }
        let mut parameter = if arguments.stream().is_empty() {
            self.spans_term = true;
            span_parameter(None)
        } else {
            let name: Ident = syn::parse2(arguments.stream()).ok()?;
            let text = name.unraw().to_string();
            let parameter = span_parameter(Some(&text));
            self.mentions.spans.insert(text);
            self.spanned.push(name);
            parameter
        };
        parameter.set_span(parameter.span().located_at(word.span()));
        Some(parameter)
    }
}

pub(super) fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// Whether a name after these tokens is a field, a method or part of a path.
fn is_member(before: &[TokenTree]) -> bool {
    let [.., other, last] = before else { return false };
    is_punct(last, '.') && !is_punct(other, '.') || is_punct(last, ':') && is_punct(other, ':')
}

fn exits(word: &Ident, after: &[TokenTree]) -> Exits {
    match after {
        [TokenTree::Ident(next), ..] if word == "return" && next == "Err" => Exits::WithError,
        _ if word == "return" => Exits::ByReturn,
        [bang, ..] if is_punct(bang, '!') && (word == "bail" || word == "ensure") => {
            Exits::WithError
        }
        [bang, TokenTree::Group(_), ..] if is_punct(bang, '!') => Exits::ByMacro,
        _ => Exits::Never,
    }
}

/// The names that a literal would capture as a format string.
fn format_arguments(literal: &str) -> impl Iterator<Item = String> {
    let placeholders = literal.split('{').skip(1).filter_map(|rest| rest.split_once('}'));
    let words = placeholders
        .flat_map(|(inside, _)| inside.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.filter(|word| !word.is_empty()).map(str::to_owned)
}

//! Reads declarations. Each is read alone, so that one mistake hides no other.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Generics, LitStr, Result, Token as T, Visibility};

use super::words::{alias, names};
use super::{Equation, Level, Module, Notation, fragments, right_side, tokens};
use crate::diagnostic::{Diagnostic, Diagnostics, Site, nearest};
use crate::grammar::lexicon::Input;
use crate::grammar::{Associativity, Preference};

/// Rust that nests deeper than this is refused before `syn`, which recurses, can meet it.
const MAX_RUST_NESTING: usize = 200;

const KEYWORDS: [&str; 12] = [
    "context",
    "error",
    "input",
    "prefer",
    "soft",
    "skip",
    "token",
    "tokens",
    "left",
    "right",
    "nonassoc",
    "precedence",
];

impl Notation {
    /// Reads as much as can be read.
    pub fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Self {
        let mut notation = Self::default();
        if let Some(span) = too_deep(&tokens) {
            let message = format!("this is nested more than {MAX_RUST_NESTING} deep");
            diagnostics.push(Diagnostic::error(span, message));
            return notation;
        }
        let declarations = split(fragments::unwrap(tokens));
        let then_is_token = declarations.iter().any(|(tokens, _)| declares_then(tokens));
        for (tokens, ended) in declarations {
            let last = tokens.last().map_or_else(Span::call_site, TokenTree::span);
            let mut stream = TokenStream::from_iter(tokens);
            // An error at the end of a declaration then has a token to point at.
            if !ended {
                T![;](last).to_tokens(&mut stream);
            }
            match (|input: ParseStream| notation.declaration(input, then_is_token)).parse2(stream) {
                Err(error) => diagnostics.push(error.into()),
                Ok(()) if !ended => {
                    diagnostics.push(Diagnostic::error(last, "expected `;` after this"))
                }
                Ok(()) => {}
            }
        }
        notation
    }

    fn declaration(&mut self, input: ParseStream, then_is_token: bool) -> Result<()> {
        let attributes = input.call(Attribute::parse_outer)?;
        if input.peek(T![use]) {
            self.imports.push(syn::ItemUse { attrs: attributes, ..input.parse()? });
            return Ok(());
        }
        let visibility: Visibility = input.parse()?;
        if input.peek(T![mod]) {
            return self.module(input, attributes, visibility);
        }
        if let Some(attribute) = attributes.iter().find(|it| !it.path().is_ident("doc")) {
            return Err(Error::new_spanned(attribute, "only `mod` and `use` take attributes"));
        }
        let word = Ident::parse_any(input)
            .map_err(|error| Error::new(error.span(), "expected a declaration or an equation"))?;
        let is_entry = !matches!(visibility, Visibility::Inherited);
        if is_entry
            || input.peek(T![=])
            || input.peek(T![<])
            || input.peek(T![as]) && input.peek2(LitStr) && input.peek3(T![=])
            || input.peek(T![:]) && !input.peek(T![::])
        {
            self.equation(input, attributes, is_entry, word)?;
        } else if word == "tokens" {
            set_once(&mut self.token_type, input.parse()?, word.span(), "tokens")?;
            let entries;
            syn::braced!(entries in input);
            return self.own_tokens(&entries);
        } else if word == "token" {
            self.tokens.push(tokens::regex_token(input, then_is_token)?);
        } else {
            self.directive(input, &word)?;
        }
        input.parse::<T![;]>().map(drop)
    }

    fn module(
        &mut self,
        input: ParseStream,
        attributes: Vec<Attribute>,
        visibility: Visibility,
    ) -> Result<()> {
        let keyword: T![mod] = input.parse()?;
        let name = input.parse()?;
        let generics: Generics = input.parse()?;
        let generics = Generics { where_clause: input.parse()?, ..generics };
        let module = Module { attributes, visibility, name, generics };
        set_once(&mut self.module, module, keyword.span, "mod")?;
        input.parse::<T![;]>().map(drop)
    }

    fn directive(&mut self, input: ParseStream, word: &Ident) -> Result<()> {
        let keyword = word.to_string();
        if let Some(&associativity) = Associativity::ALL.iter().find(|it| it.keyword() == keyword) {
            let members = names(input)?;
            let site = Site::from(word.span()).to(members[members.len() - 1].site);
            self.levels.push(Level { associativity, members, site });
            return Ok(());
        }
        match keyword.as_str() {
            "context" => {
                let (name, _, ty): (_, T![:], _) = (input.parse()?, input.parse()?, input.parse()?);
                set_once(&mut self.context, (name, ty), word.span(), "context")?;
            }
            "error" => set_once(&mut self.error, input.parse()?, word.span(), "error")?,
            "prefer" => self.preference(input, word)?,
            "skip" => self.skips.push(tokens::skip(input)?),
            "soft" => self.soft.extend(names(input)?),
            "input" => {
                let span = input.span();
                if input.parse::<Option<Ident>>()?.is_none_or(|kind| kind != "bytes") {
                    return Err(Error::new(
                        span,
                        "expected `bytes`; without this line, the input is text",
                    ));
                }
                self.input = Input::Bytes;
            }
            _ => {
                let guess = nearest(&keyword, KEYWORDS).map(|it| format!("; did you mean `{it}`?"));
                let message = format!("`{word}` is not a declaration, and no `=` follows it");
                return Err(Error::new(word.span(), message + &guess.unwrap_or_default()));
            }
        }
        if ["skip", "soft", "input"].contains(&keyword.as_str()) {
            self.about_lexer.push(word.clone());
        }
        Ok(())
    }

    fn preference(&mut self, input: ParseStream, word: &Ident) -> Result<()> {
        let span = input.span();
        let named = input.parse::<Option<Ident>>()?.and_then(|name| {
            Preference::ALL.into_iter().find(|preference| name == preference.keyword())
        });
        let preference =
            named.ok_or_else(|| Error::new(span, "expected `shift`, `first` or `lalr`"))?;
        self.preferences.push((preference, Site::Tokens(word.span(), span)));
        Ok(())
    }

    fn equation(
        &mut self,
        input: ParseStream,
        docs: Vec<Attribute>,
        is_entry: bool,
        name: Ident,
    ) -> Result<()> {
        let mut parameters = Vec::new();
        if input.parse::<Option<T![<]>>()?.is_some() {
            while !input.peek(T![>]) {
                parameters.push(input.parse()?);
                if !input.peek(T![>]) {
                    input.parse::<T![,]>()?;
                }
            }
            input.parse::<T![>]>()?;
        }
        let ty = input.parse::<Option<T![:]>>()?.map(|_| input.parse()).transpose()?;
        let alias = alias(input)?;
        input.parse::<T![=]>()?;
        // An equation whose right side is wrong still has a function, so its callers compile.
        let (terms, outcome) = match right_side::parse(input) {
            Ok(terms) => (terms, Ok(())),
            Err(error) => (Vec::new(), Err(error)),
        };
        self.equations.push(Equation { docs, is_entry, name, parameters, ty, alias, terms });
        outcome
    }
}

fn set_once<V>(slot: &mut Option<V>, value: V, span: Span, keyword: &str) -> Result<()> {
    if slot.is_some() {
        return Err(Error::new(span, format!("a grammar has only one `{keyword}` declaration")));
    }
    *slot = Some(value);
    Ok(())
}

/// The tokens of each declaration, and whether it was properly ended.
fn split(tokens: TokenStream) -> Vec<(Vec<TokenTree>, bool)> {
    let mut declarations = Vec::new();
    let mut current = Vec::new();
    for token in tokens {
        let is_semicolon = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ';');
        let is_block = matches!(&token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
        let ends = is_semicolon || is_block && opens_own_tokens(&current);
        if !(is_semicolon && current.is_empty()) {
            current.push(token);
            declarations.extend(ends.then(|| (std::mem::take(&mut current), true)));
        }
    }
    declarations.extend((!fragments::is_only_docs(&current)).then_some((current, false)));
    declarations.into_iter().map(|(tokens, ended)| (fragments::drop_docs(&tokens), ended)).collect()
}

fn declares_then(tokens: &[TokenTree]) -> bool {
    matches!(after_attributes(tokens), [TokenTree::Ident(keyword), TokenTree::Ident(name), ..]
        if keyword == "token" && name.unraw() == "then")
}

fn after_attributes(mut tokens: &[TokenTree]) -> &[TokenTree] {
    while let [TokenTree::Punct(_), TokenTree::Group(_), after @ ..]
    | [TokenTree::Punct(_), TokenTree::Punct(_), TokenTree::Group(_), after @ ..] = tokens
    {
        tokens = after;
    }
    tokens
}

fn opens_own_tokens(tokens: &[TokenTree]) -> bool {
    let tokens = after_attributes(tokens);
    let is_equals =
        |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == '=');
    matches!(tokens, [TokenTree::Ident(word), ..] if word == "tokens")
        && !tokens.iter().any(is_equals)
}

/// Where brackets, or the `<` and `&` of a type, nest too deep.
fn too_deep(tokens: &TokenStream) -> Option<Span> {
    let mut pending = vec![(tokens.clone(), 0, false)];
    while let Some((stream, depth, in_action)) = pending.pop() {
        let (mut angles, mut prefixes) = (0_usize, 0);
        for token in stream {
            match &token {
                TokenTree::Group(group) => {
                    let in_action = in_action || group.delimiter() == Delimiter::Brace;
                    pending.push((group.stream(), depth + angles + prefixes + 1, in_action));
                }
                TokenTree::Punct(punct) if !in_action => match punct.as_char() {
                    '<' => angles += 1,
                    '>' => angles = angles.saturating_sub(1),
                    '&' => prefixes += 1,
                    ';' | '=' => (angles, prefixes) = (0, 0),
                    ',' | '|' | '+' => prefixes = 0,
                    _ => {}
                },
                _ => {}
            }
            if depth + angles + prefixes > MAX_RUST_NESTING {
                return Some(token.span());
            }
        }
    }
    None
}

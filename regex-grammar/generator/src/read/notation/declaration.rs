//! Reads declarations. Each is read alone, so that one mistake hides no other.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Generics, LitStr, Pat, Result, Token as T, Type, Visibility};

use super::{Equation, Level, Module, Name, Notation, Token, TokenForm, right_side};
use crate::diagnostic::{Diagnostic, Diagnostics, Site, nearest};
use crate::grammar::{Associativity, Preference, Spelling};

/// Rust that nests deeper than this is refused before `syn`, which recurses, can meet it.
const MAX_RUST_NESTING: usize = 200;

const KEYWORDS: [&str; 10] = [
    "context",
    "error",
    "prefer",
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
        for (tokens, ended) in split(tokens) {
            let last = tokens.last().map_or_else(Span::call_site, TokenTree::span);
            let mut stream = TokenStream::from_iter(tokens);
            // An error at the end of a declaration then has a token to point at.
            if !ended {
                T![;](last).to_tokens(&mut stream);
            }
            match (|input: ParseStream| notation.declaration(input)).parse2(stream) {
                Err(error) => diagnostics.push(error.into()),
                Ok(()) if !ended => {
                    diagnostics.push(Diagnostic::error(last, "expected `;` after this"))
                }
                Ok(()) => {}
            }
        }
        notation
    }

    fn declaration(&mut self, input: ParseStream) -> Result<()> {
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
            || input.peek(T![:]) && !input.peek(T![::])
        {
            self.equation(input, attributes, is_entry, word)?;
        } else if word == "tokens" {
            return self.own_tokens(input, &word);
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
            let mut members = vec![name(input)?];
            while !input.peek(T![;]) {
                members.push(name(input)?);
            }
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
            "skip" => self.skips.push(string(input)?),
            "token" => self.tokens.push(regex_token(input)?),
            _ => {
                let guess = nearest(&keyword, KEYWORDS).map(|it| format!("; did you mean `{it}`?"));
                let message = format!("`{word}` is not a declaration, and no `=` follows it");
                return Err(Error::new(word.span(), message + &guess.unwrap_or_default()));
            }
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

    fn own_tokens(&mut self, input: ParseStream, word: &Ident) -> Result<()> {
        set_once(&mut self.token_type, input.parse()?, word.span(), "tokens")?;
        let entries;
        syn::braced!(entries in input);
        self.tokens.extend(entries.parse_terminated(own_token, T![,])?);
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
        input.parse::<T![=]>()?;
        // An equation whose right side is wrong still has a function, so its callers compile.
        let (terms, outcome) = match right_side::parse(input) {
            Ok(terms) => (terms, Ok(())),
            Err(error) => (Vec::new(), Err(error)),
        };
        self.equations.push(Equation { docs, is_entry, name, parameters, ty, terms });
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

fn regex_token(input: ParseStream) -> Result<Token> {
    let word = Ident::parse_any(input)?;
    let name =
        Name { spelling: Spelling::Named(word.unraw().to_string()), site: word.span().into() };
    let mut form = TokenForm::Abstract;
    if input.parse::<Option<T![=]>>()?.is_some() {
        let pattern = string(input)?;
        let mut over = Vec::new();
        if input.fork().parse::<Ident>().is_ok_and(|word| word == "over") {
            input.parse::<Ident>()?;
            while over.is_empty() || !input.peek(T![;]) && !input.peek(T![as]) {
                over.push(Ident::parse_any(input)?.unraw());
            }
        }
        form = TokenForm::Regex { pattern, over };
    }
    Ok(Token { name, alias: alias(input)?, form })
}

fn own_token(input: ParseStream) -> Result<Token> {
    input.call(Attribute::parse_outer)?;
    let name = name(input)?;
    let ty: Option<Type> = input.parse::<Option<T![:]>>()?.map(|_| input.parse()).transpose()?;
    input.parse::<T![=]>()?;
    let pattern = Box::new(Pat::parse_multi_with_leading_vert(input)?);
    let code = input.parse::<Option<T![=>]>>()?.map(|_| input.parse::<Group>()).transpose()?;
    let variable = match &variables(&pattern)[..] {
        [only] => Some(*only),
        several => several.iter().copied().find(|it| it.unraw() == name.spelling.text()),
    };
    let value = match (ty, code, variable) {
        (Some(ty), Some(code), _) => Some((ty, code.into_token_stream())),
        (Some(ty), None, Some(variable)) => Some((ty, variable.into_token_stream())),
        (Some(_), None, None) => {
            let message = "bind one variable for the token's value, or add `=> { code }`";
            return Err(Error::new_spanned(pattern, message));
        }
        (None, Some(code), _) => {
            return Err(Error::new(code.span(), "this value needs a type: `name: Type = …`"));
        }
        (None, None, _) => None,
    };
    let form = TokenForm::Own { pattern, value: value.map(Box::new) };
    Ok(Token { name, alias: alias(input)?, form })
}

/// What a pattern binds. A name with a capital is taken for a variant or a constant.
fn variables(pattern: &Pat) -> Vec<&Ident> {
    match pattern {
        Pat::Ident(it) if !it.ident.to_string().starts_with(char::is_uppercase) => vec![&it.ident],
        Pat::Or(it) => it.cases.iter().take(1).flat_map(variables).collect(),
        Pat::Paren(it) => variables(&it.pat),
        Pat::Reference(it) => variables(&it.pat),
        Pat::Slice(it) => it.elems.iter().flat_map(variables).collect(),
        Pat::Struct(it) => it.fields.iter().flat_map(|field| variables(&field.pat)).collect(),
        Pat::Tuple(it) => it.elems.iter().flat_map(variables).collect(),
        Pat::TupleStruct(it) => it.elems.iter().flat_map(variables).collect(),
        _ => Vec::new(),
    }
}

fn alias(input: ParseStream) -> Result<Option<String>> {
    input.parse::<Option<T![as]>>()?.map(|_| Ok(string(input)?.value())).transpose()
}

pub(super) fn name(input: ParseStream) -> Result<Name> {
    let site = input.span().into();
    let spelling = if input.peek(Ident::peek_any) {
        Spelling::Named(Ident::parse_any(input)?.unraw().to_string())
    } else if input.peek(LitStr) {
        Spelling::Quoted(string(input)?.value())
    } else {
        return Err(input.error("expected a name or a token in double quotes"));
    };
    Ok(Name { spelling, site })
}

pub(super) fn string(input: ParseStream) -> Result<LitStr> {
    let literal: LitStr = input.parse()?;
    match literal.suffix() {
        "" => Ok(literal),
        suffix => Err(Error::new(literal.span(), format!("put a space before `{suffix}`"))),
    }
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
    declarations.extend((!current.is_empty()).then_some((current, false)));
    declarations
}

fn opens_own_tokens(mut tokens: &[TokenTree]) -> bool {
    while let [TokenTree::Punct(_), TokenTree::Group(_), after_attribute @ ..] = tokens {
        tokens = after_attribute;
    }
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

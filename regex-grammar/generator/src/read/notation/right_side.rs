//! Reads the regular expression on the right of an equation.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Error, LitChar, LitInt, LitStr, Result, Token as T, Type, token};

use super::words::{name, string};
use super::{Binding, Code, Form, Item, List, Term};
use crate::diagnostic::Site;

const MAX_NESTING: usize = 64;

pub(super) fn parse(input: ParseStream) -> Result<Vec<Term>> {
    sum(input, 0)
}

fn sum(input: ParseStream, depth: usize) -> Result<Vec<Term>> {
    input.parse::<Option<T![|]>>()?;
    let mut terms = vec![term(input, depth)?];
    while input.peek(T![+]) || input.peek(T![|]) {
        if let Some(plus) = input.parse::<Option<T![+]>>()? {
            let last = terms.last().and_then(|term| term.items.last());
            let repeatable = last.filter(|item| !matches!(item.form, Form::Action(..)));
            if repeatable
                .is_some_and(|item| touch(item.site.spans().1, plus.span) || ends_term(input))
            {
                let message = "`+` is the sum, not one-or-more\n\
                    help: write `X^+` for one or more `X`, or `X + Y`, with spaces, for either";
                return Err(Error::new(plus.span, message));
            }
        } else {
            input.parse::<T![|]>()?;
        }
        terms.push(term(input, depth)?);
    }
    Ok(terms)
}

/// Whether nothing stands between two tokens. Tokens made by other macros may have no place.
fn touch(before: Span, after: Span) -> bool {
    after.start() != after.end() && before.end() == after.start()
}

fn ends_term(input: ParseStream) -> bool {
    input.is_empty()
        || input.peek(T![;])
        || input.peek(T![+])
        || input.peek(T![|])
        || input.peek(T![,])
        || input.peek(T![>])
        || input.peek(T![%])
}

fn term(input: ParseStream, depth: usize) -> Result<Term> {
    let first = Site::from(input.span());
    let mut term = Term { items: Vec::new(), level: None, site: first };
    while !ends_term(input) {
        if let Some(at) = input.parse::<Option<T![@]>>()? {
            if term.level.replace(name(input)?).is_some() {
                return Err(Error::new(at.span, "a term has only one level"));
            }
            continue;
        }
        let item = Item { binding: binding(input)?, ..repeated(input, depth)? };
        // An action may be many lines long, and is rarely what a message about the term means.
        if term.items.is_empty() || !matches!(item.form, Form::Action(..)) {
            term.site = first.to(item.site);
        }
        term.items.push(item);
    }
    if input.peek(T![%]) {
        return Err(input.error("a separator follows a list: `X* % S` or `X^+ % S`"));
    }
    if term.items.is_empty() {
        return Err(Error::new(input.span(), "expected a term; the empty word is written `1`"));
    }
    Ok(term)
}

fn binding(input: ParseStream) -> Result<Option<Binding>> {
    let mutable = input.parse::<Option<T![mut]>>()?.is_some();
    if !(mutable || input.peek(Ident::peek_any) && input.peek2(T![:])) {
        return Ok(None);
    }
    let name = input.parse()?;
    input.parse::<T![:]>()?;
    Ok(Some(Binding { name, mutable }))
}

fn repeated(input: ParseStream, mut depth: usize) -> Result<Item> {
    let mut item = primary(input, depth)?;
    loop {
        let (first, mut last) = (item.site, Site::from(input.span()));
        let form = if input.parse::<Option<T![?]>>()?.is_some() {
            Form::Optional(Box::new(item))
        } else if input.peek(T![*]) || input.peek(T![^]) {
            let may_be_empty = input.parse::<Option<T![*]>>()?.is_some();
            if !may_be_empty {
                input.parse::<T![^]>()?;
                last = input.parse::<T![+]>()?.span.into();
            }
            let separated = input.parse::<Option<T![%]>>()?.is_some();
            let trailing = input.parse::<Option<T![%]>>()?.is_some();
            let separator = separated.then(|| primary(input, depth)).transpose()?.map(Box::new);
            last = separator.as_ref().map_or(last, |separator| separator.site);
            Form::List(List { item: Box::new(item), may_be_empty, separator, trailing })
        } else {
            return Ok(item);
        };
        depth = deeper(input, depth)?;
        item = Item { binding: None, form, site: first.to(last) };
    }
}

fn deeper(input: ParseStream, depth: usize) -> Result<usize> {
    if depth == MAX_NESTING {
        return Err(input.error(format!("this is nested more than {MAX_NESTING} deep")));
    }
    Ok(depth + 1)
}

fn primary(input: ParseStream, depth: usize) -> Result<Item> {
    let mut site = Site::from(input.span());
    let form = if let Some(block) = action(input)? {
        site = block.span().into();
        let ty = input.parse::<Option<T![as]>>()?.map(|_| Type::without_plus(input)).transpose()?;
        site = ty.as_ref().map_or(site, |ty| site.to(Site::of(ty)));
        Form::Action(Code::new(&block), ty.map(Box::new))
    } else if input.peek(LitStr) {
        Form::Quoted(string(input)?.value())
    } else if input.peek(token::Paren) {
        let (depth, inside) = (deeper(input, depth)?, input.parse::<Group>()?);
        site = inside.span().into();
        Form::Group(group(&inside, depth)?)
    } else if input.cursor().literal().is_some_and(|(number, _)| number.to_string() == "1") {
        input.parse::<LitInt>()?;
        Form::Group(vec![Term { items: Vec::new(), level: None, site }])
    } else if input.peek(Ident::peek_any) && !input.peek(T![pub]) {
        let name = Ident::parse_any(input)?.unraw();
        let mut arguments = Vec::new();
        if input.parse::<Option<T![<]>>()?.is_some() {
            while arguments.is_empty() || input.parse::<Option<T![,]>>()?.is_some() {
                let terms = sum(input, deeper(input, depth)?)?;
                let site = terms[0].site.to(terms[terms.len() - 1].site);
                arguments.push(Item { binding: None, form: Form::Group(terms), site });
            }
            site = site.to(input.parse::<T![>]>()?.span().into());
        }
        Form::Named(name, arguments)
    } else {
        return Err(Error::new(input.span(), unexpected(input)));
    };
    Ok(Item { binding: None, form, site })
}

/// A block, or an `$expr` from `macro_rules!` as if it stood in one.
fn action(input: ParseStream) -> Result<Option<Group>> {
    let Some((_, Delimiter::Brace | Delimiter::None, ..)) = input.cursor().any_group() else {
        return Ok(None);
    };
    let TokenTree::Group(code) = input.parse()? else { return Ok(None) };
    let mut block = Group::new(Delimiter::Brace, code.stream());
    block.set_span(code.span());
    Ok(Some(block))
}

fn group(parentheses: &Group, depth: usize) -> Result<Vec<Term>> {
    let mut tokens = parentheses.stream();
    // An error at the end of the group then points at its closing parenthesis.
    quote::ToTokens::to_tokens(&T![;](parentheses.span_close()), &mut tokens);
    let whole = |input: ParseStream| {
        let terms = sum(input, depth)?;
        let end = input.span();
        match input.parse::<T![;]>() {
            Ok(_) if input.is_empty() => Ok(terms),
            _ => Err(Error::new(end, "expected `)`")),
        }
    };
    syn::parse::Parser::parse2(whole, tokens)
}

fn unexpected(input: ParseStream) -> &'static str {
    if input.peek(T![=>]) {
        "an action is a block with no arrow before it: `{ code }`"
    } else if input.peek(T![=]) || input.peek(T![pub]) {
        "this belongs to a new equation: is a `;` missing after the one before?"
    } else if input.peek(LitChar) {
        "a token is written in double quotes"
    } else if input.peek(token::Bracket) {
        "something optional is written `X?`; a class of characters belongs in a `token` pattern"
    } else {
        "expected a token, a name, `1`, a group or an action"
    }
}

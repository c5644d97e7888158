//! Reads the smallest parts of the notation: names and strings.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, LitStr, Result, Token as T};

use super::Name;
use crate::grammar::Spelling;

/// At least one, up to the end of the declaration.
pub(super) fn names(input: ParseStream) -> Result<Vec<Name>> {
    let mut names = vec![name(input)?];
    while !input.peek(T![;]) {
        names.push(name(input)?);
    }
    Ok(names)
}

pub(super) fn alias(input: ParseStream) -> Result<Option<String>> {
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

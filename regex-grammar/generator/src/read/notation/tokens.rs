//! Reads what declares tokens: `token`, `skip`, and the entries of `tokens`.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Expr, ExprPath, LitStr, Pat, Result, Token as T, Type};

use super::words::{alias, name, string};
use super::{Matcher, Name, Notation, Skip, Token, TokenForm};
use crate::grammar::Spelling;

pub(super) fn skip(input: ParseStream) -> Result<Skip> {
    Ok(Skip { pattern: string(input)?, then: then(input)? })
}

/// `then_is_token` if the grammar has a token of that name, which `over` may then list.
pub(super) fn regex_token(input: ParseStream, then_is_token: bool) -> Result<Token> {
    let word = Ident::parse_any(input)?;
    let name =
        Name { spelling: Spelling::Named(word.unraw().to_string()), site: word.span().into() };
    let mut token = Token { name, alias: None, form: TokenForm::Abstract, then: None };
    if input.parse::<Option<T![=]>>()?.is_none() {
        return Ok(Token { alias: alias(input)?, ..token });
    }
    let (pattern, mut over) = (string(input)?, Vec::new());
    loop {
        if token.then.is_none() && is_next(input, "then") {
            token.then = then(input)?;
        } else if token.alias.is_none() && input.peek(T![as]) {
            token.alias = alias(input)?;
        } else if over.is_empty() && is_next(input, "over") {
            input.parse::<Ident>()?;
            let ends = || {
                input.peek(T![;]) || input.peek(T![as]) || !then_is_token && is_next(input, "then")
            };
            while over.is_empty() || !ends() {
                over.push(Ident::parse_any(input)?.unraw());
            }
        } else {
            return Ok(Token { form: TokenForm::Regex { pattern, over }, ..token });
        }
    }
}

fn is_next(input: ParseStream, word: &str) -> bool {
    input.cursor().ident().is_some_and(|(next, _)| next == word)
}

fn then(input: ParseStream) -> Result<Option<ExprPath>> {
    if !is_next(input, "then") {
        return Ok(None);
    }
    input.parse::<Ident>()?;
    let span = input.span();
    input.parse().map(Some).map_err(|_| Error::new(span, "expected the name of a function"))
}

impl Notation {
    pub(super) fn own_tokens(&mut self, entries: ParseStream) -> Result<()> {
        while !entries.is_empty() {
            entries.call(Attribute::parse_outer)?;
            let names_token =
                entries.peek2(T![=]) || entries.peek2(T![:]) && !entries.peek2(T![::]);
            if is_next(entries, "skip") && !names_token {
                entries.parse::<Ident>()?;
                self.skipped.push((self.tokens.len(), matcher(entries)?));
            } else {
                self.tokens.push(own_token(entries)?);
            }
            if !entries.is_empty() {
                entries.parse::<T![,]>()?;
            }
        }
        Ok(())
    }
}

fn matcher(input: ParseStream) -> Result<Matcher> {
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let Some(keyword) = input.parse::<Option<T![if]>>()? else {
        return Ok(Matcher { pattern, guard: None });
    };
    // To Rust's grammar, the `as "…"` after a guard would be a cast.
    let mut guard = TokenStream::new();
    let is_whole = |guard: &TokenStream| syn::parse2::<Expr>(guard.clone()).is_ok();
    while !(input.is_empty()
        || input.peek(T![=>])
        || input.peek(T![as]) && input.peek2(LitStr)
        || input.peek(T![,]) && is_whole(&guard))
    {
        guard.extend([input.parse::<TokenTree>()?]);
    }
    if !is_whole(&guard) {
        return Err(Error::new(keyword.span, "expected a condition after this `if`"));
    }
    Ok(Matcher { pattern, guard: Some(guard) })
}

fn own_token(input: ParseStream) -> Result<Token> {
    let name = name(input)?;
    let ty: Option<Type> = input.parse::<Option<T![:]>>()?.map(|_| input.parse()).transpose()?;
    input.parse::<T![=]>()?;
    let matcher = Box::new(matcher(input)?);
    let pattern = &matcher.pattern;
    let code = input.parse::<Option<T![=>]>>()?.map(|_| input.parse::<Group>()).transpose()?;
    let variable = match &variables(pattern)[..] {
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
    let form = TokenForm::Own { matcher, value: value.map(Box::new) };
    Ok(Token { name, alias: alias(input)?, form, then: None })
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

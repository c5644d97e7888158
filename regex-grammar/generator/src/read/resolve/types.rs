//! The types that are not written out.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, Lit, ext::IdentExt};

use super::{Item, Parameters, Resolver};
use crate::grammar::semantics::Ty;
use crate::read::notation::Code;

impl Resolver<'_> {
    /// A type with each parameter replaced by the type of its argument.
    pub(super) fn substitute(&self, ty: TokenStream, parameters: &Parameters) -> TokenStream {
        let mut out = TokenStream::new();
        let mut in_path = false;
        for token in ty {
            let parameter = match &token {
                TokenTree::Ident(word) if !in_path => {
                    parameters.iter().find(|(name, _)| word == name)
                }
                _ => None,
            };
            in_path = matches!(&token, TokenTree::Punct(it) if matches!(it.as_char(), ':' | '\''));
            match (parameter, token) {
                (Some(&(_, argument)), _) => self.out.types[argument].to_tokens(&mut out),
                (None, TokenTree::Group(group)) => {
                    let mut inner =
                        Group::new(group.delimiter(), self.substitute(group.stream(), parameters));
                    inner.set_span(group.span());
                    inner.to_tokens(&mut out);
                }
                (None, token) => token.to_tokens(&mut out),
            }
        }
        out
    }
}

/// The type of a last action, if it does no more than rearrange the bindings of `items`.
pub(super) fn infer(code: &Code, items: &[Item]) -> Option<Ty> {
    /// Longer code is not of that kind, and is not worth parsing.
    const MAX_LENGTH: usize = 200;

    let tokens = code.block.stream();
    if tokens.to_string().len() > MAX_LENGTH {
        return None;
    }
    type_of(&syn::parse2(tokens).ok()?, items)
}

fn type_of(expression: &Expr, items: &[Item]) -> Option<Ty> {
    match expression {
        Expr::Path(path) => {
            let name = Some(path.path.get_ident()?.unraw().to_string());
            items.iter().find(|item| item.name() == name).map(|item| item.ty.clone())
        }
        Expr::Lit(literal) => matches!(literal.lit, Lit::Bool(_)).then(|| Ty::new(quote!(bool))),
        Expr::Paren(inner) => type_of(&inner.expr, items),
        Expr::Tuple(tuple) if tuple.elems.len() > 1 => {
            let types: Vec<_> =
                tuple.elems.iter().map(|it| type_of(it, items)).collect::<Option<_>>()?;
            Some(Ty::product(&types.iter().collect::<Vec<_>>()))
        }
        Expr::Call(call) if call.args.len() == 1 => {
            let inner = type_of(&call.args[0], items)?;
            match call.func.to_token_stream().to_string().replace(' ', "").as_str() {
                "Some" => Some(inner.option()),
                "Box::new" => Some(Ty::new(quote!(__rt::Box<#inner>))),
                _ => None,
            }
        }
        _ => None,
    }
}

//! How values are made: the side of a grammar that the derivation never looks at.

use std::ops::Range;

use proc_macro2::{Group, Ident, TokenStream};
use quote::{ToTokens, quote};

use crate::grammar::{ActionId, BySymbol, EquationId, RuleId, Symbol};
use crate::index::IdVec;

pub struct Semantics {
    pub types: BySymbol<Ty>,
    /// The symbols that always stand before an equation and that its actions look at.
    pub contexts: IdVec<EquationId, Vec<Symbol>>,
    pub recipes: IdVec<RuleId, Recipe>,
    pub actions: IdVec<ActionId, Action>,
}

/// A Rust type. Two that are spelt differently count as different, which is harmless.
#[derive(Clone)]
pub struct Ty {
    tokens: TokenStream,
    pub text: String,
}

impl Ty {
    pub fn new(tokens: TokenStream) -> Self {
        Self { text: tokens.to_string(), tokens }
    }

    pub fn unit() -> Self {
        Self::new(quote!(()))
    }

    pub fn is_unit(&self) -> bool {
        self.text == "()"
    }

    pub fn option(&self) -> Self {
        Self::new(quote!(::core::option::Option<#self>))
    }

    pub fn list(&self) -> Self {
        Self::new(quote!(__rt::Vec<#self>))
    }

    /// A tuple, except that one of a single type is that type.
    pub fn product(types: &[&Self]) -> Self {
        match types {
            [only] => (*only).clone(),
            _ => Self::new(quote!((#(#types),*))),
        }
    }
}

impl ToTokens for Ty {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

/// How a rule gets its value. A position counts through the context, then the rule's symbols.
#[derive(Clone, Debug)]
pub enum Recipe {
    Value(Value),
    Call(Call),
}

/// A value that is made without running any of the user's code.
#[derive(Clone, Debug)]
pub enum Value {
    /// The value of the symbol at a position.
    At(usize),
    Some(Box<Value>),
    None,
    Tuple(Vec<Value>),
    EmptyList,
    Append(Box<Value>, Box<Value>),
}

impl Value {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    pub fn positions(&self, found: &mut Vec<usize>) {
        match self {
            Self::At(position) => found.push(*position),
            Self::Some(value) => value.positions(found),
            Self::None | Self::EmptyList => {}
            Self::Tuple(values) => values.iter().for_each(|value| value.positions(found)),
            Self::Append(list, item) => [list, item].iter().for_each(|it| it.positions(found)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    pub action: ActionId,
    pub arguments: Vec<Argument>,
    /// If the action can fail, the positions that the error then spans.
    pub blame: Option<Range<usize>>,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Move(Value),
    Lend(usize),
    Span(Range<usize>),
}

/// An action, as a function.
pub struct Action {
    pub parameters: Vec<Parameter>,
    pub ty: Ty,
    pub block: Group,
    pub fallible: bool,
}

pub struct Parameter {
    pub name: Ident,
    pub passing: Passing,
    pub ty: Ty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Passing {
    Owned,
    OwnedMutable,
    Lent,
}

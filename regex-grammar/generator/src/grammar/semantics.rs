//! How values are made: the side of a grammar that the derivation never looks at.

use std::ops::Range;

use proc_macro2::{Group, Ident, TokenStream};
use quote::{ToTokens, quote};

use crate::grammar::lexicon::Lexicon;
use crate::grammar::{ActionId, BySymbol, EquationId, RuleId, Symbol};
use crate::index::IdVec;

pub struct Semantics {
    pub types: BySymbol<Ty>,
    /// The symbols that always stand before an equation and that its actions look at.
    pub contexts: IdVec<EquationId, Vec<Symbol>>,
    pub recipes: IdVec<RuleId, Recipe>,
    pub actions: IdVec<ActionId, Action>,
    /// What errors call some equations.
    pub aliases: Vec<(EquationId, String)>,
    /// `None` if the tokens are the user's own.
    pub lexicon: Option<Lexicon>,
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

    /// Whether a value of another type may stand for one of this, as a `Box<T>` for a `Box<dyn U>`.
    /// That only works where the type is known beforehand.
    pub fn may_be_coerced_to(&self) -> bool {
        let mut words = self.text.split(|it: char| !it.is_alphanumeric() && it != '_');
        words.any(|word| word == "dyn" || word == "fn")
            || self.text.starts_with('&') && self.text.contains('[')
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Recipe {
    Value(Value),
    Call(Call),
}

/// A value that is made without running any of the user's code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub action: ActionId,
    pub arguments: Vec<Argument>,
    /// If the action can fail, the positions that the error then spans.
    pub blame: Option<Range<usize>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    pub exits: Exits,
}

/// How an action may be left before its end. Only the compiler can tell what a `return` or a macro
/// leaves with, so for those it is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exits {
    /// It has no `return`, no `?` and no macro call; or there is no type to fail with.
    Never,
    ByMacro,
    ByReturn,
    /// It has `?`, `return Err`, `bail!` or `ensure!`.
    WithError,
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

//! A grammar as it is written.

mod code;
mod declaration;
mod right_side;

use proc_macro2::{Ident, TokenStream};
use syn::{Attribute, Generics, ItemUse, LitStr, Pat, Type, Visibility};

pub(crate) use code::{Code, Mentions, span_parameter};

use crate::diagnostic::Site;
use crate::grammar::{Associativity, Preference, Spelling};

/// The contents of `grammar! { }` or of an `.rxg` file.
#[derive(Default)]
pub struct Notation {
    pub module: Option<Module>,
    pub imports: Vec<ItemUse>,
    pub context: Option<(Ident, Type)>,
    pub error: Option<Type>,
    pub skips: Vec<LitStr>,
    /// The user's own token type. Without one, the lexer is generated.
    pub token_type: Option<Type>,
    pub tokens: Vec<Token>,
    pub levels: Vec<Level>,
    pub preferences: Vec<(Preference, Site)>,
    pub equations: Vec<Equation>,
}

pub struct Module {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
}

/// A mention of a token or a level.
#[derive(Clone)]
pub struct Name {
    pub spelling: Spelling,
    pub site: Site,
}

pub struct Token {
    pub name: Name,
    /// What errors call it.
    pub alias: Option<String>,
    pub form: TokenForm,
}

pub enum TokenForm {
    /// `token name;`
    Abstract,
    /// `token name = "regex" over others;`
    Regex { pattern: LitStr, over: Vec<Ident> },
    /// An entry of `tokens Type { }`.
    Own { pattern: Box<Pat>, value: Option<Box<(Type, TokenStream)>> },
}

pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Name>,
    pub site: Site,
}

pub struct Equation {
    pub docs: Vec<Attribute>,
    pub is_entry: bool,
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub ty: Option<Type>,
    pub terms: Vec<Term>,
}

pub struct Term {
    pub items: Vec<Item>,
    pub level: Option<Name>,
    pub site: Site,
}

pub struct Item {
    pub binding: Option<Binding>,
    pub form: Form,
    /// Without the binding.
    pub site: Site,
}

#[derive(Clone)]
pub struct Binding {
    pub name: Ident,
    pub mutable: bool,
}

pub enum Form {
    Quoted(String),
    /// A name, with a sum for each argument.
    Named(Ident, Vec<Item>),
    /// `( )`, and `1` as a group of one empty term.
    Group(Vec<Term>),
    Optional(Box<Item>),
    List(List<Item>),
    Action(Code, Option<Box<Type>>),
}

pub struct List<I> {
    pub item: Box<I>,
    pub may_be_empty: bool,
    pub separator: Option<Box<I>>,
    /// Whether a separator may follow the last item.
    pub trailing: bool,
}

impl Notation {
    /// Whether any action may fail.
    pub(crate) fn is_fallible(&self) -> bool {
        fn fails(item: &Item) -> bool {
            match &item.form {
                Form::Quoted(_) => false,
                Form::Named(_, arguments) => arguments.iter().any(fails),
                Form::Group(terms) => terms.iter().flat_map(|term| &term.items).any(fails),
                Form::Optional(item) => fails(item),
                Form::List(list) => {
                    fails(&list.item) || list.separator.as_deref().is_some_and(fails)
                }
                Form::Action(code, _) => code.fallible,
            }
        }
        self.equations.iter().flat_map(|e| &e.terms).flat_map(|term| &term.items).any(fails)
    }
}

//! A grammar as it is written.

mod code;
mod declaration;
mod fragments;
mod right_side;
mod tokens;
mod words;

use proc_macro2::{Ident, TokenStream};
use rustc_hash::FxHashSet;
use syn::ext::IdentExt;
use syn::{Attribute, ExprPath, Generics, ItemUse, LitStr, Pat, Type, Visibility};

pub(crate) use code::{Code, Mentions, span_parameter};

use crate::diagnostic::Site;
use crate::grammar::lexicon::Input;
use crate::grammar::semantics::Exits;
use crate::grammar::{Associativity, Grammar, Preference, Spelling, TokenId};

/// The contents of `grammar! { }` or of an `.rxg` file.
#[derive(Default)]
pub struct Notation {
    pub module: Option<Module>,
    pub imports: Vec<ItemUse>,
    pub context: Option<(Ident, Type)>,
    pub error: Option<Type>,
    pub input: Input,
    pub skips: Vec<Skip>,
    pub soft: Vec<Name>,
    /// The declarations that only a generated lexer can follow, by their keywords.
    pub about_lexer: Vec<Ident>,
    /// The user's own token type. Without one, the lexer is generated.
    pub token_type: Option<Type>,
    pub tokens: Vec<Token>,
    /// The `skip` entries of `tokens`, each with how many tokens come before it.
    pub skipped: Vec<(usize, Matcher)>,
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
    pub then: Option<ExprPath>,
}

pub struct Skip {
    pub pattern: LitStr,
    pub then: Option<ExprPath>,
}

/// What tells a token of the user's own type.
pub struct Matcher {
    pub pattern: Pat,
    pub guard: Option<TokenStream>,
}

pub enum TokenForm {
    /// `token name;`
    Abstract,
    /// `token name = "regex" over others;`
    Regex { pattern: LitStr, over: Vec<Ident> },
    /// An entry of `tokens Type { }`.
    Own { matcher: Box<Matcher>, value: Option<Box<(Type, TokenStream)>> },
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
    /// What errors call it.
    pub alias: Option<String>,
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

impl Token {
    /// The patterns that it wins over.
    pub fn over(&self) -> &[Ident] {
        match &self.form {
            TokenForm::Regex { over, .. } => over,
            TokenForm::Abstract | TokenForm::Own { .. } => &[],
        }
    }
}

impl Equation {
    /// What its functions are named after: `HTMLTagList` becomes `html_tag_list`.
    pub fn snake_case(&self) -> String {
        let letters: Vec<_> = self.name.unraw().to_string().chars().collect();
        let mut snake = String::new();
        for (index, &letter) in letters.iter().enumerate() {
            let before =
                index.checked_sub(1).map(|before| letters[before]).filter(|&before| before != '_');
            let begins_word = |before: char| {
                !before.is_uppercase() || letters.get(index + 1).is_some_and(|it| it.is_lowercase())
            };
            if letter.is_uppercase() && before.is_some_and(begins_word) {
                snake.push('_');
            }
            snake.extend(letter.to_lowercase());
        }
        snake
    }
}

impl Notation {
    /// The declared tokens come first in the grammar, in their order; quoted ones may follow.
    pub fn declared(&self, grammar: &Grammar) -> impl Iterator<Item = (TokenId, &Token)> {
        grammar.tokens.ids().filter(|id| id.is_declared()).zip(&self.tokens)
    }

    /// The functions after `then`, in the order of their numbers.
    pub(crate) fn then_functions(&self) -> impl Iterator<Item = &ExprPath> {
        let of_skips = self.skips.iter().map(|skip| &skip.then);
        of_skips.chain(self.tokens.iter().map(|token| &token.then)).flatten()
    }

    /// Whether actions have a type to fail with: a declared one, or the one that a `?` asks for.
    pub(crate) fn has_error_type(&self) -> bool {
        let fails = |item: &Item| matches!(&item.form, Form::Action(code, _) if code.exits == Exits::WithError);
        self.error.is_some() || self.items().into_iter().any(fails)
    }

    /// A grammar with only the tokens, which can be had even if the rest is wrong.
    pub(crate) fn tokens_alone(&self) -> Grammar {
        let declared = self.tokens.iter().map(|token| token.name.clone());
        let quoted = self.items().into_iter().filter_map(|item| match &item.form {
            Form::Quoted(text) if !text.is_empty() => {
                Some(Name { spelling: Spelling::Quoted(text.clone()), site: item.site })
            }
            _ => None,
        });
        let (mut grammar, mut seen) = (Grammar::default(), FxHashSet::default());
        for Name { spelling, site } in
            declared.chain(quoted).filter(|it| seen.insert(it.spelling.clone()))
        {
            grammar.tokens.push(crate::grammar::Token { spelling, level: None, site });
        }
        grammar
    }

    /// Every item of every right side, at any depth, in order.
    fn items(&self) -> Vec<&Item> {
        let terms = self.equations.iter().flat_map(|equation| &equation.terms);
        let (mut items, mut pending) =
            (Vec::new(), Vec::from_iter(terms.flat_map(|term| &term.items).rev()));
        while let Some(item) = pending.pop() {
            items.push(item);
            match &item.form {
                Form::Quoted(_) | Form::Action(..) => {}
                Form::Named(_, arguments) => pending.extend(arguments.iter().rev()),
                Form::Group(terms) => {
                    pending.extend(terms.iter().flat_map(|term| &term.items).rev())
                }
                Form::Optional(item) => pending.push(item),
                Form::List(list) => {
                    pending.extend(list.separator.as_deref().into_iter().chain([&*list.item]))
                }
            }
        }
        items
    }
}

//! A right side whose names are resolved and whose items have types.

use std::fmt::Write;

use crate::diagnostic::Site;
use crate::grammar::semantics::Ty;
use crate::grammar::{Grammar, LevelId, Symbol};
use crate::read::notation::{Binding, Code, List, Mentions};

pub(crate) struct Term {
    pub items: Vec<Item>,
    /// The last action, which gives the value.
    pub action: Option<Action>,
    pub level: Option<Stated>,
    pub site: Site,
}

/// What `@` says of a term's level. `@_` says that it has none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stated(pub Option<LevelId>);

pub(crate) struct Item {
    pub binding: Option<Binding>,
    pub form: Form,
    pub ty: Ty,
    pub worth: Worth,
    /// Whether it is part of the value of a term with no last action.
    pub gives: bool,
    /// The names from outside that its actions may use.
    pub free: Mentions,
    /// Equal for items that are the same, letter for letter.
    pub key: String,
    pub site: Site,
}

/// Whether an item's value counts when nothing says which to take.
#[derive(Clone, Copy)]
pub(crate) enum Worth {
    /// Punctuation, or no value at all.
    Slight,
    Valued,
    /// It comes from this action, whose type is not known and is taken to be `()`.
    Unknown(Site),
}

pub(crate) enum Form {
    Symbol(Symbol),
    Group(Vec<Term>),
    Optional(Box<Item>),
    List(List<Item>),
    Action(Action),
}

pub(crate) struct Action {
    pub code: Code,
    pub ty: Ty,
    /// How many tokens it has been moved past.
    pub delay: usize,
}

impl Action {
    fn key(&self) -> String {
        format!("{} as {} after {}", self.code.block, self.ty.text, self.delay)
    }
}

impl Term {
    pub fn free(&self) -> Mentions {
        let mut free = self.action.as_ref().map(|it| it.code.mentions.clone()).unwrap_or_default();
        for item in self.items.iter().rev() {
            if let Some(name) = item.name() {
                free.values.remove(&name);
                free.spans.remove(&name);
            }
            free.add(&item.free);
        }
        free
    }

    pub fn key(&self) -> String {
        let mut key = format!("{:?}", self.level);
        for item in &self.items {
            let _ = write!(key, " {}:{}", item.name().unwrap_or_default(), item.key);
        }
        key + &self.action.as_ref().map(Action::key).unwrap_or_default()
    }

    pub fn show(&self, grammar: &Grammar) -> String {
        let words: Vec<_> = self.items.iter().map(|item| item.show(grammar)).collect();
        if words.is_empty() { "1".to_owned() } else { words.join(" ") }
    }
}

impl Item {
    pub fn new(form: Form, ty: Ty, worth: Worth, site: Site) -> Self {
        let mut free = Mentions::default();
        let key = match &form {
            Form::Symbol(symbol) => format!("{symbol:?}"),
            Form::Group(terms) => {
                terms.iter().for_each(|term| free.add(&term.free()));
                format!("({})", terms.iter().map(Term::key).collect::<Vec<_>>().join(" | "))
            }
            Form::Optional(item) => {
                free.add(&item.free);
                format!("{}?", item.key)
            }
            Form::List(list) => {
                list.parts().for_each(|part| free.add(&part.free));
                format!("[{} {} {}]", list.key(), list.may_be_empty, list.trailing)
            }
            Form::Action(action) => {
                free.add(&action.code.mentions);
                action.key()
            }
        };
        Self { binding: None, form, ty, worth, gives: false, free, key, site }
    }

    pub fn name(&self) -> Option<String> {
        self.binding.as_ref().map(|binding| syn::ext::IdentExt::unraw(&binding.name).to_string())
    }

    /// The symbol, if this is one in any number of parentheses.
    pub fn sole_symbol(&self) -> Option<Symbol> {
        match &self.form {
            Form::Symbol(symbol) => Some(*symbol),
            Form::Group(terms) => match &terms[..] {
                [Term { items, action: None, level: None, .. }] if items.len() == 1 => {
                    items[0].sole_symbol()
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The item without bindings or code, to name an equation by.
    pub fn show(&self, grammar: &Grammar) -> String {
        match &self.form {
            Form::Symbol(symbol) => grammar.written(*symbol),
            Form::Group(terms) => {
                let terms: Vec<_> = terms.iter().map(|term| term.show(grammar)).collect();
                format!("({})", terms.join(" | "))
            }
            Form::Optional(item) => item.show(grammar) + "?",
            Form::List(list) => list.show(grammar, list.may_be_empty, list.trailing),
            Form::Action(_) => "{}".to_owned(),
        }
    }
}

impl List<Item> {
    pub fn parts(&self) -> impl Iterator<Item = &Item> {
        [&*self.item].into_iter().chain(self.separator.as_deref())
    }

    /// The key of the plain `X^+ % S` at its core.
    pub fn key(&self) -> String {
        self.parts().map(|part| format!("{} % ", part.key)).collect()
    }

    pub fn show(&self, grammar: &Grammar, may_be_empty: bool, trailing: bool) -> String {
        let list = self.item.show(grammar) + if may_be_empty { "*" } else { "^+" };
        match &self.separator {
            Some(separator) => format!(
                "({list} {} {})",
                if trailing { "%%" } else { "%" },
                separator.show(grammar)
            ),
            None => list,
        }
    }
}

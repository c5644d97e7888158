//! Rules as they are written, in any of the dialects.

use regex_grammar::Span;
use regex_grammar_generator::diagnostic::Site;
use regex_grammar_generator::grammar::Associativity;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Rules {
    /// One for each name. Once the start has been chosen, it is the first.
    pub definitions: Vec<Definition>,
    pub levels: Vec<Level>,
    /// What `%start` names.
    pub start: Option<Name>,
    /// The tokens that were defined by their characters.
    pub patterns: Vec<Pattern>,
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

pub struct Definition {
    pub name: Name,
    pub terms: Vec<Term>,
    /// Whether it stands below a line that says that tokens follow.
    pub is_among_tokens: bool,
}

#[derive(Clone)]
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Name>,
    pub span: Span,
}

pub struct Pattern {
    pub name: String,
    /// In the syntax of the `regex` crate.
    pub regex: String,
}

#[derive(Clone)]
pub struct Term {
    pub items: Vec<Item>,
    /// What `%prec` names.
    pub level: Option<Name>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Item {
    pub shape: Shape,
    pub span: Span,
}

#[derive(Clone)]
pub enum Shape {
    /// A token, unless it has a definition.
    Name(String),
    Quoted(String),
    /// Any one of some characters: as it is written, and as a regular expression.
    Class {
        written: String,
        regex: String,
    },
    Action(String),
    Group(Vec<Term>),
    /// `X?` is optional, `X+` repeats, and `X*` does both.
    Repeated {
        item: Box<Item>,
        is_optional: bool,
        repeats: bool,
    },
    /// What the first matches and the second does not.
    Except(Box<[Item; 2]>),
}

pub fn site(span: Span) -> Site {
    Site::Bytes(span.start, span.end)
}

/// `<name>` without its brackets.
pub fn unbracketed(name: &str) -> &str {
    let inside = name.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
    inside.filter(|it| it.starts_with(char::is_alphabetic)).unwrap_or(name)
}

impl Rules {
    /// The place of each name's definition.
    pub fn places(&self) -> FxHashMap<String, usize> {
        self.definitions.iter().map(|it| it.name.text.clone()).zip(0..).collect()
    }

    /// For each definition, those that it names.
    pub fn uses(&self) -> Vec<Vec<usize>> {
        let places = self.places();
        let named = |item: &Item| places.get(item.name()?).copied();
        self.definitions.iter().map(|it| it.items().filter_map(named).collect()).collect()
    }
}

impl Definition {
    /// At any depth, in the order of the text.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        let mut pending: Vec<_> = self.terms.iter().flat_map(|term| &term.items).rev().collect();
        std::iter::from_fn(move || {
            let item = pending.pop()?;
            pending.extend(item.parts().into_iter().rev());
            Some(item)
        })
    }

    /// Calls `change` on each item, and then on the parts of what it has become.
    pub fn change(&mut self, mut change: impl FnMut(&mut Item)) {
        let mut pending: Vec<_> = self.terms.iter_mut().flat_map(|term| &mut term.items).collect();
        while let Some(item) = pending.pop() {
            change(item);
            match &mut item.shape {
                Shape::Group(terms) => {
                    pending.extend(terms.iter_mut().flat_map(|it| &mut it.items))
                }
                Shape::Repeated { item, .. } => pending.push(item),
                Shape::Except(sides) => pending.extend(sides.iter_mut()),
                _ => {}
            }
        }
    }
}

impl Item {
    pub fn name(&self) -> Option<&str> {
        match &self.shape {
            Shape::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn parts(&self) -> Vec<&Self> {
        match &self.shape {
            Shape::Group(terms) => terms.iter().flat_map(|term| &term.items).collect(),
            Shape::Repeated { item, .. } => vec![item],
            Shape::Except(sides) => sides.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// In our notation, with each symbol or action as `word` writes it.
    pub fn show(&self, word: &impl Fn(&Shape) -> String) -> String {
        match &self.shape {
            Shape::Group(terms) => match &terms[..] {
                [Term { items, .. }] if items.len() == 1 => items[0].show(word),
                _ => format!(
                    "({})",
                    Vec::from_iter(terms.iter().map(|it| it.show(word))).join(" | ")
                ),
            },
            Shape::Repeated { item, is_optional, repeats } => {
                let mark = if !repeats {
                    "?"
                } else if *is_optional {
                    "*"
                } else {
                    "^+"
                };
                item.show(word) + mark
            }
            Shape::Except(sides) => sides[0].show(word),
            leaf => word(leaf),
        }
    }
}

impl Term {
    pub fn show(&self, word: &impl Fn(&Shape) -> String) -> String {
        let words: Vec<_> = self.items.iter().map(|item| item.show(word)).collect();
        if words.is_empty() { "1".to_owned() } else { words.join(" ") }
    }
}

//! A drawn grammar as plain productions, with a new nonterminal for each operator and action.

use std::collections::BTreeSet;

use crate::draw::{Drawn, Item, Term};

pub const END: char = '$';

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(char),
    Name(usize),
}

pub struct Production {
    pub name: usize,
    pub right: Vec<Symbol>,
    pub action: Option<usize>,
}

pub struct Textbook<'a> {
    pub drawn: &'a Drawn,
    /// The last is `start = N0 $`.
    pub productions: Vec<Production>,
    names: usize,
    pub nullable: BTreeSet<usize>,
}

impl<'a> Textbook<'a> {
    pub fn new(drawn: &'a Drawn) -> Self {
        let mut textbook = Self {
            drawn,
            productions: Vec::new(),
            names: drawn.equations.len(),
            nullable: BTreeSet::new(),
        };
        drawn.equations.iter().enumerate().for_each(|(name, terms)| textbook.define(name, terms));
        textbook.fresh(|_| vec![vec![Symbol::Name(0), Symbol::Token(END)]]);
        textbook.nullable = textbook.least_set(false);
        textbook
    }

    fn define(&mut self, name: usize, terms: &[Term]) {
        for term in terms {
            let right = term.items.iter().map(|(_, item)| self.symbol(item)).collect();
            self.productions.push(Production {
                name,
                right,
                action: term.action.as_ref().map(|it| it.number),
            });
        }
    }

    fn fresh(&mut self, rights: impl FnOnce(Symbol) -> Vec<Vec<Symbol>>) -> Symbol {
        let name = self.names;
        self.names += 1;
        self.productions.extend(rights(Symbol::Name(name)).into_iter().map(|right| Production {
            name,
            right,
            action: None,
        }));
        Symbol::Name(name)
    }

    fn symbol(&mut self, item: &Item) -> Symbol {
        match item {
            Item::Token(token) => Symbol::Token(*token),
            Item::Equation(name) => Symbol::Name(*name),
            Item::Group(terms) => {
                let (name, symbol) = (self.names, self.fresh(|_| Vec::new()));
                self.define(name, terms);
                symbol
            }
            Item::Optional(item) => {
                let item = self.symbol(item);
                self.fresh(|_| vec![vec![], vec![item]])
            }
            Item::List { item, least, separator, trailing } => {
                let (item, separator) = (self.symbol(item), separator.map(Symbol::Token));
                let list = self.fresh(|list| {
                    vec![vec![item], [&[list], separator.as_slice(), &[item]].concat()]
                });
                let ended = separator.filter(|_| *trailing).map(|separator| vec![list, separator]);
                self.fresh(|_| {
                    [vec![list]]
                        .into_iter()
                        .chain(ended)
                        .chain((*least == 0).then(Vec::new))
                        .collect()
                })
            }
            Item::Action(_) => self.fresh(|_| vec![vec![]]),
        }
    }

    /// The names that derive some word, or if `with_tokens` is false the empty one.
    fn least_set(&self, with_tokens: bool) -> BTreeSet<usize> {
        let mut set = BTreeSet::new();
        while let Some(next) = self.productions.iter().find(|it| {
            let derives = |symbol: &Symbol| match symbol {
                Symbol::Token(_) => with_tokens,
                Symbol::Name(name) => set.contains(name),
            };
            !set.contains(&it.name) && it.right.iter().all(derives)
        }) {
            set.insert(next.name);
        }
        set
    }

    pub fn is_productive(&self) -> bool {
        self.least_set(true).len() == self.names
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Name(name) if self.nullable.contains(&name))
    }

    /// Whether some name derives itself alone.
    pub fn has_loop(&self) -> bool {
        let mut looping: BTreeSet<_> = (0..self.names).collect();
        let becomes_one_of = |set: &BTreeSet<usize>, right: &[Symbol]| {
            (0..right.len()).any(|kept| {
                matches!(right[kept], Symbol::Name(name) if set.contains(&name))
                    && (0..right.len()).all(|other| other == kept || self.is_nullable(right[other]))
            })
        };
        for _ in 0..self.names {
            looping = self
                .productions
                .iter()
                .filter(|it| becomes_one_of(&looping, &it.right))
                .map(|it| it.name)
                .collect();
        }
        !looping.is_empty()
    }

    pub fn of(&self, name: usize) -> impl Iterator<Item = usize> {
        (0..self.productions.len()).filter(move |&index| self.productions[index].name == name)
    }
}

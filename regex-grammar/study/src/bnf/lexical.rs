//! Makes tokens of what EBNF defines by characters.
//!
//! ```text
//! number ::= [0-9]+ ('.' [0-9]+)?      token number = r"[0-9]+(?:\.[0-9]+)?";
//! ```
//!
//! A rule is a token if it is regular, cannot be empty and is not the start, and either has a class
//! of characters itself, or is made of such tokens and named in capitals, or stands below a line that
//! says that tokens follow. Anywhere else a class is a token of one character.

use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics};
use rustc_hash::{FxHashMap, FxHashSet};

use super::class::escape;
use super::rules::{Definition, Item, Pattern, Rules, Shape, Term, site};

/// In bytes. Rules that use each other twice double at each step.
const MAX_LENGTH: usize = 20_000;
/// The `regex` crate allows 250.
const MAX_NESTING: usize = 60;

#[derive(Clone)]
struct Regular {
    regex: String,
    /// Whether it is one class, with its brackets.
    is_class: bool,
    is_nullable: bool,
    has_class: bool,
    /// Whether an exception in it was left out.
    is_loose: bool,
    nesting: usize,
}

/// The rules that are regular, by name.
struct Regulars(FxHashMap<String, Regular>);

pub fn find_tokens(rules: &mut Rules, diagnostics: &mut Diagnostics) -> Option<()> {
    let regulars = Regulars::of(rules);
    let is_class = |item: &Item| matches!(item.shape, Shape::Class { .. });
    let token = |definition: &Definition| {
        let regular = regulars.0.get(&definition.name.text).filter(|it| !it.is_nullable)?;
        let is_capital = !definition.name.text.contains(char::is_lowercase);
        let excepts = definition.items().any(|it| matches!(it.shape, Shape::Except(_)));
        let is_lexical =
            definition.items().any(is_class) || regular.has_class && (is_capital || excepts);
        (is_lexical || definition.is_among_tokens).then_some(regular)
    };
    let mut patterns = Vec::new();
    for (place, mut definition) in std::mem::take(&mut rules.definitions).into_iter().enumerate() {
        if let Some(regular) = token(&definition).filter(|_| place > 0) {
            diagnostics.extend(
                regular
                    .is_loose
                    .then(|| definition.items().find_map(|it| regulars.warning(it)))
                    .flatten(),
            );
            patterns.push(Pattern { name: definition.name.text, regex: regular.regex.clone() });
            continue;
        }
        definition.change(|item| {
            while let Shape::Except(sides) = &item.shape
                && !regulars.item(item).is_some_and(|it| it.is_class && !it.is_loose)
            {
                diagnostics.extend(regulars.warning(item));
                *item = sides[0].clone();
            }
            if matches!(item.shape, Shape::Class { .. } | Shape::Except(_)) {
                let (name, regex) =
                    (label(item), regulars.item(item).map(|it| it.regex).unwrap_or_default());
                item.shape = Shape::Name(name.clone());
                patterns.push(Pattern { name, regex });
            }
        });
        rules.definitions.push(definition);
    }
    drop_parts(rules, &regulars, !patterns.is_empty());
    let items = rules.definitions.iter().flat_map(Definition::items);
    let mut wanted: FxHashSet<_> = items.filter_map(Item::name).collect();
    patterns.retain(|pattern| wanted.remove(pattern.name.as_str()));
    rules.patterns = patterns;
    diagnostics.gate(())
}

/// Drops the regular rules that the start no longer reaches: they were parts of tokens.
fn drop_parts(rules: &mut Rules, regulars: &Regulars, has_tokens: bool) {
    let uses = rules.uses();
    let (mut reached, mut pending) = (vec![false; uses.len()], Vec::new());
    let is_kept = |(place, it): &(usize, &Definition)| {
        *place == 0 || !has_tokens || !regulars.0.contains_key(&it.name.text)
    };
    pending.extend(rules.definitions.iter().enumerate().filter(is_kept).map(|it| it.0));
    while let Some(place) = pending.pop() {
        if !std::mem::replace(&mut reached[place], true) {
            pending.extend(&uses[place]);
        }
    }
    let mut reached = reached.into_iter();
    rules.definitions.retain(|_| reached.next() == Some(true));
}

/// A class without its brackets, where it can do without them inside another.
fn members(class: &str) -> &str {
    if class.starts_with("[^") || class.contains("]--") {
        class
    } else {
        &class[1..class.len() - 1]
    }
}

/// The name of the token for a class, or for one less another.
fn label(item: &Item) -> String {
    let word = |shape: &Shape| match shape {
        Shape::Name(text) | Shape::Class { written: text, .. } => text.clone(),
        Shape::Quoted(text) => format!("{text:?}"),
        _ => String::new(),
    };
    match &item.shape {
        Shape::Except(sides) => format!("({} - {})", label(&sides[0]), label(&sides[1])),
        _ => item.show(&word),
    }
}

impl Regulars {
    /// Takes each rule once all that it uses have been taken, so never one that is recursive.
    fn of(rules: &Rules) -> Self {
        let uses = rules.uses();
        let (mut waiting, mut users): (Vec<_>, _) =
            (uses.iter().map(Vec::len).collect(), vec![Vec::new(); uses.len()]);
        for (user, used) in uses.iter().enumerate() {
            used.iter().for_each(|&it| users[it].push(user));
        }
        let mut ready: Vec<_> = (0..uses.len()).filter(|&it| waiting[it] == 0).collect();
        let mut regulars = Self(FxHashMap::default());
        while let Some(place) = ready.pop() {
            let definition = &rules.definitions[place];
            let Some(regular) = regulars.sum(&definition.terms) else { continue };
            regulars.0.insert(definition.name.text.clone(), regular);
            for &user in &users[place] {
                waiting[user] -= 1;
                ready.extend((waiting[user] == 0).then_some(user));
            }
        }
        regulars
    }

    /// For an exception that a pattern cannot express.
    fn warning(&self, item: &Item) -> Option<Diagnostic> {
        let Shape::Except(sides) = &item.shape else { return None };
        let is_exact = sides.iter().all(|side| self.item(side).is_some_and(|it| it.is_class));
        let warning = Diagnostic::warning(
            site(item.span),
            "this exception was left out, so more is accepted",
        );
        (!is_exact).then(|| warning.note("Only single characters can be taken from a set of them."))
    }

    fn sum(&self, terms: &[Term]) -> Option<Regular> {
        let terms = Self::all(terms.iter().map(|term| self.product(&term.items)))?;
        let is_nullable = terms.iter().any(|it| it.is_nullable);
        Self::join(&terms, terms.iter().all(|it| it.is_class), is_nullable, |parts, is_class| {
            if is_class {
                format!("[{}]", String::from_iter(parts.iter().map(|it| members(it))))
            } else {
                format!("(?:{})", parts.join("|"))
            }
        })
    }

    fn product(&self, items: &[Item]) -> Option<Regular> {
        let items = Self::all(items.iter().map(|item| self.item(item)))?;
        Self::join(&items, false, items.iter().all(|it| it.is_nullable), |parts, _| parts.concat())
    }

    fn all(parts: impl Iterator<Item = Option<Regular>>) -> Option<Vec<Regular>> {
        let mut length = 0;
        let within_limit = |part: Option<Regular>| {
            length += part.as_ref()?.regex.len();
            part.filter(|_| length <= MAX_LENGTH)
        };
        parts.map(within_limit).collect()
    }

    fn join(
        parts: &[Regular],
        is_class: bool,
        is_nullable: bool,
        write: impl Fn(&[&str], bool) -> String,
    ) -> Option<Regular> {
        if let [only] = parts {
            return Some(only.clone());
        }
        let texts: Vec<_> = parts.iter().map(|it| it.regex.as_str()).collect();
        let nesting = parts.iter().map(|it| it.nesting).max().unwrap_or(0) + 1;
        (nesting <= MAX_NESTING).then(|| Regular {
            regex: write(&texts, is_class),
            is_class,
            is_nullable,
            has_class: parts.iter().any(|it| it.has_class),
            is_loose: parts.iter().any(|it| it.is_loose),
            nesting,
        })
    }

    fn item(&self, item: &Item) -> Option<Regular> {
        let leaf = |regex: String, is_class, has_class| Regular {
            regex,
            is_class,
            is_nullable: false,
            has_class,
            is_loose: false,
            nesting: 0,
        };
        match &item.shape {
            Shape::Name(name) => self.0.get(name).cloned(),
            Shape::Quoted(text) => Some(match text.parse() {
                Ok(only) => leaf(format!("[{}]", escape(only)), true, false),
                Err(_) => leaf(text.chars().map(escape).collect(), false, false),
            }),
            Shape::Class { regex, .. } => Some(leaf(regex.clone(), true, true)),
            Shape::Action(_) => None,
            Shape::Group(terms) => self.sum(terms),
            Shape::Repeated { item, is_optional, repeats } => {
                let inner = self.item(item).filter(|it| it.nesting < MAX_NESTING)?;
                let mark = if !repeats {
                    '?'
                } else if *is_optional {
                    '*'
                } else {
                    '+'
                };
                let regex = if inner.is_class {
                    format!("{}{mark}", inner.regex)
                } else {
                    format!("(?:{}){mark}", inner.regex)
                };
                let is_nullable = inner.is_nullable || *is_optional;
                Some(Regular {
                    regex,
                    is_class: false,
                    is_nullable,
                    nesting: inner.nesting + 1,
                    ..inner
                })
            }
            Shape::Except(sides) => match (self.item(&sides[0])?, self.item(&sides[1])) {
                (kept, Some(taken)) if kept.is_class && taken.is_class => {
                    Self::join(&[kept, taken], true, false, |parts, _| {
                        format!("[{}]", parts.join("--"))
                    })
                }
                (kept, _) => Some(Regular { is_loose: true, ..kept }),
            },
        }
    }
}

//! Draws a grammar, and writes it in the notation.

use std::fmt::{self, Display, Write};

use fastrand::Rng;

pub const TOKENS: [char; 5] = ['a', 'b', 'c', 'd', 'e'];

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    /// Equations with like right sides, used between different tokens.
    Crossed,
    /// Plain, with precedence lines.
    Ranked,
    /// Plain or crossed, with `prefer` lines and perhaps precedence lines.
    Preferring,
    Regular,
}

pub struct Drawn {
    /// The first is the entry point.
    pub equations: Vec<Vec<Term>>,
    pub levels: Vec<(&'static str, Vec<char>)>,
    /// The word after each `prefer`.
    pub preferences: Vec<&'static str>,
}

pub struct Term {
    /// Each with the number in its binding's name.
    pub items: Vec<(Option<usize>, Item)>,
    pub action: Option<Action>,
}

pub enum Item {
    Token(char),
    Equation(usize),
    /// Its terms all end in an action, or none does.
    Group(Vec<Term>),
    Optional(Box<Item>),
    List {
        item: Box<Item>,
        least: usize,
        separator: Option<char>,
        trailing: bool,
    },
    Action(Action),
}

/// It writes down its number and some values and spans, and has that as its value.
pub struct Action {
    pub number: usize,
    pub values: Vec<usize>,
    /// `None` is the term's.
    pub spans: Vec<Option<usize>>,
}

struct Drawer<'a> {
    rng: &'a mut Rng,
    style: Style,
    equations: usize,
    numbers: usize,
    scope: Vec<usize>,
}

impl Drawn {
    pub fn new(style: Style, rng: &mut Rng) -> Self {
        if style == Style::Preferring {
            let style =
                [Style::Plain, Style::Ranked, Style::Ranked, Style::Crossed][rng.usize(..4)];
            let preferences = ["shift", "first"].into_iter().filter(|_| rng.u8(..5) > 0).collect();
            return Self { preferences, ..Self::new(style, rng) };
        }
        let count = if style == Style::Crossed { 4 } else { rng.usize(1..=4) };
        let mut drawer = Drawer { rng, style, equations: count, numbers: 0, scope: Vec::new() };
        let equations = (0..count).map(|equation| drawer.equation(equation)).collect();
        let mut levels: Vec<(_, Vec<_>)> = Vec::new();
        let mut tokens = TOKENS;
        rng.shuffle(&mut tokens);
        for token in tokens.into_iter().filter(|_| style == Style::Ranked) {
            match levels.last_mut().filter(|_| rng.u8(..3) == 0) {
                Some((_, members)) => members.push(token),
                None => levels.push((
                    ["left", "left", "right", "nonassoc", "precedence"][rng.usize(..5)],
                    vec![token],
                )),
            }
        }
        Self { equations, levels, preferences: Vec::new() }
    }
}

impl Drawer<'_> {
    fn number(&mut self) -> usize {
        self.numbers += 1;
        self.numbers
    }

    fn token(&mut self) -> char {
        TOKENS[self.rng.usize(..TOKENS.len())]
    }

    fn equation(&mut self, equation: usize) -> Vec<Term> {
        if self.style != Style::Crossed {
            return (0..self.rng.usize(1..=3)).map(|_| self.term(0, true)).collect();
        }
        let count = [4, 1, 1, 2][equation];
        let term = |index: usize| {
            let items = match (equation, self.rng.u8(..8)) {
                (0, 0) | (3, _) => return self.term(0, true),
                (0, _) => {
                    let (before, after) = (TOKENS[index / 2], TOKENS[[0, 1, 1, 0][index]]);
                    vec![Item::Token(before), Item::Equation(1 + index % 2), Item::Token(after)]
                }
                (_, 0..4) => vec![Item::Token('d'), Item::Equation(3)],
                _ => vec![Item::Token('d'), Item::Token('e')],
            };
            let items = items.into_iter().map(|item| (None, item)).collect();
            Term { items, action: Some(self.action()) }
        };
        (0..count).map(term).collect()
    }

    fn term(&mut self, depth: usize, has_action: bool) -> Term {
        let outer = self.scope.len();
        let length = self.rng.usize(0..=if depth == 0 { 4 } else { 2 });
        let mut items = Vec::new();
        for index in 0..length {
            let (item, has_value) = match self.rng.u8(..6) {
                0 if self.style == Style::Regular && (has_action || index + 1 < length) => {
                    (Item::Action(self.action()), true)
                }
                _ => self.item(depth),
            };
            let binding = (has_value && has_action && self.rng.u8(..4) > 0).then(|| self.number());
            self.scope.extend(binding);
            items.push((binding, item));
        }
        let action = has_action.then(|| self.action());
        self.scope.truncate(outer);
        Term { items, action }
    }

    /// An item, and whether it may be bound.
    fn item(&mut self, depth: usize) -> (Item, bool) {
        match self.rng.u8(..if self.style == Style::Regular && depth < 2 { 13 } else { 9 }) {
            0..6 => (Item::Token(self.token()), true),
            6..9 => (Item::Equation(self.rng.usize(..self.equations)), true),
            9 | 10 => {
                let has_action = self.rng.bool();
                (
                    Item::Group(
                        (0..self.rng.usize(1..=2))
                            .map(|_| self.term(depth + 1, has_action))
                            .collect(),
                    ),
                    has_action,
                )
            }
            11 => {
                let (item, has_value) = self.item(depth + 1);
                (Item::Optional(Box::new(item)), has_value)
            }
            _ => {
                let (item, has_value) = self.item(depth + 1);
                let separator = self.rng.bool().then(|| self.token());
                let trailing = separator.is_some() && self.rng.bool();
                (
                    Item::List {
                        item: Box::new(item),
                        least: self.rng.usize(..2),
                        separator,
                        trailing,
                    },
                    has_value,
                )
            }
        }
    }

    fn action(&mut self) -> Action {
        let values = self.scope.iter().copied().filter(|_| self.rng.u8(..3) > 0).collect();
        let spans = self
            .scope
            .iter()
            .copied()
            .map(Some)
            .chain([None])
            .filter(|_| self.rng.u8(..3) == 0)
            .collect();
        Action { number: self.number(), values, spans }
    }
}

pub fn action_number(code: &str) -> usize {
    code.split(['(', ',']).nth(1).unwrap().parse().unwrap()
}

impl Display for Drawn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, r#"context log: Log; skip " ";"#)?;
        for (keyword, tokens) in &self.levels {
            writeln!(
                f,
                "{keyword} {};",
                join(tokens.iter().map(|token| format!("\"{token}\"")), " ")
            )?;
        }
        self.preferences.iter().try_for_each(|word| writeln!(f, "prefer {word};"))?;
        f.write_str("pub ")?;
        self.equations.iter().enumerate().try_for_each(|(index, terms)| {
            writeln!(f, "N{index}: Note = {};", join(terms, "\n  | "))
        })
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (binding, item) in &self.items {
            binding.iter().try_for_each(|binding| write!(f, "v{binding}:"))?;
            write!(f, "{item} ")?;
        }
        self.action.as_ref().map_or(Ok(()), |action| action.fmt(f))?;
        if self.items.is_empty() && self.action.is_none() { f.write_char('1') } else { Ok(()) }
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(token) => write!(f, "\"{token}\""),
            Self::Equation(equation) => write!(f, "N{equation}"),
            Self::Group(terms) => write!(f, "({})", join(terms, " | ")),
            Self::Optional(item) => write!(f, "{item}?"),
            Self::List { item, least, separator, trailing } => {
                let percent = if *trailing { "%%" } else { "%" };
                let separator =
                    separator.map(|it| format!(" {percent} \"{it}\"")).unwrap_or_default();
                write!(f, "({item}{}{separator})", ["*", "^+"][*least])
            }
            Self::Action(action) => action.fmt(f),
        }
    }
}

impl Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = join(self.values.iter().map(|value| format!("&v{value}")), ", ");
        let spans = self
            .spans
            .iter()
            .map(|span| format!("span!({})", span.map(|it| format!("v{it}")).unwrap_or_default()));
        write!(f, "{{ log.note({}, &[{values}], &[{}]) }} as Note", self.number, join(spans, ", "))
    }
}

pub fn join(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

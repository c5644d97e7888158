//! A grammar with its regular operators multiplied out: each equation is a sum of rules, and each
//! rule a product of symbols. It knows nothing of Rust, so a Yacc file can be read into it too.

pub mod analysis;
pub mod cycles;
pub mod lexicon;
pub mod semantics;
pub mod token_set;

use std::ops::{Index, IndexMut};

use crate::diagnostic::Site;
use crate::index::{IdVec, id};

id!(TokenId);
id!(EquationId);
id!(RuleId);
id!(ActionId);
id! {
    /// A precedence level. A greater one binds tighter.
    LevelId
}

impl TokenId {
    pub const END: Self = Self(0);
    pub const ERROR: Self = Self(1);

    /// Whether the grammar's author declared it.
    pub fn is_declared(self) -> bool {
        self > Self::ERROR
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Equation(EquationId),
}

impl Symbol {
    pub fn token(self) -> Option<TokenId> {
        match self {
            Self::Token(token) => Some(token),
            Self::Equation(_) => None,
        }
    }

    pub fn equation(self) -> Option<EquationId> {
        match self {
            Self::Token(_) => None,
            Self::Equation(equation) => Some(equation),
        }
    }
}

/// How a token or a precedence level is referred to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Quoted(String),
    Named(String),
}

impl Spelling {
    pub fn text(&self) -> &str {
        let (Self::Quoted(text) | Self::Named(text)) = self;
        text
    }
}

impl std::fmt::Display for Spelling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Quoted(text) => write!(f, "{text:?}"),
            Self::Named(name) => f.write_str(name),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub spelling: Spelling,
    pub level: Option<LevelId>,
    pub site: Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EquationKind {
    Written,
    /// An equation with parameters, for some arguments.
    Instance,
    /// A group that could not be multiplied out.
    Group,
    /// `X^+`
    List,
    /// A mid-term action: it derives only the empty word.
    Marker,
    /// `Entry $end`
    Accept,
}

impl EquationKind {
    /// The paper has no equations for actions and for the end of the input.
    pub fn is_listed(self) -> bool {
        !matches!(self, Self::Marker | Self::Accept)
    }
}

#[derive(Clone, Debug)]
pub struct Equation {
    pub name: String,
    pub kind: EquationKind,
    pub rules: Vec<RuleId>,
    pub site: Site,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub equation: EquationId,
    pub symbols: Vec<Symbol>,
    pub level: Option<LevelId>,
    pub action: Option<ActionId>,
    pub site: Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// The level only ranks.
    Unspecified,
}

impl Associativity {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Unspecified];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Unspecified => "precedence",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Spelling>,
    pub site: Site,
}

/// A `prefer` line: how to settle what precedence leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Preference {
    /// Read the token rather than end a term.
    Shift,
    /// Of two terms that could end, end the one that is written first.
    First,
    /// Keep LALR's merged states, even where that settles a conflict against a sentence.
    Lalr,
}

impl Preference {
    pub const ALL: [Self; 3] = [Self::Shift, Self::First, Self::Lalr];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Shift => "shift",
            Self::First => "first",
            Self::Lalr => "lalr",
        }
    }
}

/// An equation that a parse may start at, and the one that wraps it.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub equation: EquationId,
    pub accept: EquationId,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub tokens: IdVec<TokenId, Token>,
    pub equations: IdVec<EquationId, Equation>,
    pub rules: IdVec<RuleId, Rule>,
    pub levels: IdVec<LevelId, Level>,
    pub preferences: Vec<(Preference, Site)>,
    /// Where each action is written.
    pub actions: IdVec<ActionId, Site>,
    pub entries: Vec<Entry>,
    pub syntax: Syntax,
}

/// What a grammar was written in, and so what advice about it is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Equations,
    Yacc,
    /// `E → E + T`
    Textbook,
    /// EBNF, or the paper's equation.
    Printed,
}

impl Default for Grammar {
    fn default() -> Self {
        let built_in = |name: &str| Token {
            spelling: Spelling::Named(name.to_owned()),
            level: None,
            site: Site::Bytes(0, 0),
        };
        Self {
            tokens: [built_in("$end"), built_in("error")].into_iter().collect(),
            equations: IdVec::default(),
            rules: IdVec::default(),
            levels: IdVec::default(),
            preferences: Vec::new(),
            actions: IdVec::default(),
            entries: Vec::new(),
            syntax: Syntax::Equations,
        }
    }
}

impl Grammar {
    pub fn add_equation(&mut self, name: String, kind: EquationKind, site: Site) -> EquationId {
        self.equations.push(Equation { name, kind, rules: Vec::new(), site })
    }

    pub fn add_rule(&mut self, rule: Rule) -> RuleId {
        let equation = rule.equation;
        let id = self.rules.push(rule);
        self.equations[equation].rules.push(id);
        id
    }

    /// Lets a parse start at `equation`. Adds one equation with one rule.
    pub fn add_entry(&mut self, equation: EquationId) {
        let site = self.equations[equation].site;
        let accept = self.add_equation("$accept".to_owned(), EquationKind::Accept, site);
        let symbols = vec![Symbol::Equation(equation), Symbol::Token(TokenId::END)];
        self.add_rule(Rule { equation: accept, symbols, level: None, action: None, site });
        self.entries.push(Entry { equation, accept });
    }

    pub fn prefers(&self, preference: Preference) -> bool {
        self.preferences.iter().any(|(stated, _)| *stated == preference)
    }

    /// What in the grammar's text asks for `preference`.
    pub fn cite(&self, preference: Preference) -> String {
        match (self.syntax, preference) {
            (Syntax::Yacc, Preference::Shift) => "`%expect`".to_owned(),
            (Syntax::Yacc, Preference::First) => "`%expect-rr`".to_owned(),
            (Syntax::Yacc, Preference::Lalr) => "Bison".to_owned(),
            _ => format!("`prefer {}`", preference.keyword()),
        }
    }

    /// Orders rules as they are written. Yacc counts an action in mid-rule before its rule.
    pub fn written_order(&self, rule: RuleId) -> impl Ord + use<> {
        let place = (self.syntax == Syntax::Equations).then(|| self.rules[rule].site.key());
        (place, rule)
    }

    pub fn last_token(&self, rule: RuleId) -> Option<TokenId> {
        self.rules[rule].symbols.iter().rev().find_map(|symbol| symbol.token())
    }

    pub fn kind_of(&self, rule: RuleId) -> EquationKind {
        self.equations[self.rules[rule].equation].kind
    }

    /// Whether every rule of `symbol` is the empty word.
    pub fn is_always_empty(&self, symbol: Symbol) -> bool {
        symbol.equation().is_some_and(|equation| {
            self.equations[equation].rules.iter().all(|&rule| self.rules[rule].symbols.is_empty())
        })
    }

    /// A symbol as the grammar writes it.
    pub fn written(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.tokens[token].spelling.to_string(),
            Symbol::Equation(equation) => self.equations[equation].name.clone(),
        }
    }

    /// A symbol as the paper would write it: without quotes, where that cannot mislead.
    pub fn bare(&self, symbol: Symbol) -> String {
        let text = match symbol.token().map(|id| &self.tokens[id].spelling) {
            Some(Spelling::Quoted(text)) => text,
            // A textbook quotes nothing, but in an equation these have a meaning.
            Some(Spelling::Named(text)) if ["+", "=", ".", "1"].contains(&text.as_str()) => {
                return format!("{text:?}");
            }
            _ => return self.written(symbol),
        };
        let numbered = text.strip_prefix(['p', 'q', 'y', 'Q']).is_some_and(|number| {
            number == "*" || number.starts_with(|first: char| first.is_ascii_digit())
        });
        let named =
            |token: &Token| matches!(&token.spelling, Spelling::Named(name) if name == text);
        let misleads = numbered
            || ["+", "=", ".", "1", "other"].contains(&text.as_str())
            || text.chars().any(|c| c.is_whitespace() || c.is_control() || c == '"')
            || self.tokens.iter().any(named)
            || self.equations.iter().any(|equation| equation.name == *text);
        if misleads { self.written(symbol) } else { text.clone() }
    }

    /// `E = E "+" E`, with a dot after `dot` symbols if given.
    pub fn show_rule(&self, rule: RuleId, dot: Option<usize>) -> String {
        let Rule { equation, symbols, .. } = &self.rules[rule];
        let mut words: Vec<_> = symbols.iter().map(|&symbol| self.written(symbol)).collect();
        let (sign, empty) =
            if self.syntax == Syntax::Textbook { ("→", "ε") } else { ("=", "1") };
        match dot {
            Some(dot) => words.insert(dot, ".".to_owned()),
            None if words.is_empty() => words.push(empty.to_owned()),
            None => {}
        }
        format!("{} {sign} {}", self.equations[*equation].name, words.join(" "))
    }
}

/// A `T` for each symbol.
#[derive(Clone, Debug)]
pub struct BySymbol<T> {
    pub tokens: IdVec<TokenId, T>,
    pub equations: IdVec<EquationId, T>,
}

impl<T> BySymbol<T> {
    pub fn new(grammar: &Grammar, mut value: impl FnMut(Symbol) -> T) -> Self {
        Self {
            tokens: grammar.tokens.ids().map(Symbol::Token).map(&mut value).collect(),
            equations: grammar.equations.ids().map(Symbol::Equation).map(value).collect(),
        }
    }
}

impl<T> Index<Symbol> for BySymbol<T> {
    type Output = T;

    fn index(&self, symbol: Symbol) -> &T {
        match symbol {
            Symbol::Token(token) => &self.tokens[token],
            Symbol::Equation(equation) => &self.equations[equation],
        }
    }
}

impl<T> IndexMut<Symbol> for BySymbol<T> {
    fn index_mut(&mut self, symbol: Symbol) -> &mut T {
        match symbol {
            Symbol::Token(token) => &mut self.tokens[token],
            Symbol::Equation(equation) => &mut self.equations[equation],
        }
    }
}

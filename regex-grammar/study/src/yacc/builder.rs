//! Collects what a Yacc file says, and makes a grammar of it once all its names are known.

use regex_grammar::Span;
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics, Site, nearest};
use regex_grammar_generator::grammar::{
    Associativity, EquationId, EquationKind, Grammar, Level, Rule, Spelling, Symbol, Syntax, Token,
    TokenId,
};
use rustc_hash::FxHashMap;

use super::parser::Settings;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Name {
    Word(String),
    Character(String),
    String(String),
}

pub type Mention = (Name, Span);

pub struct File {
    pub starts: Vec<Mention>,
    /// Whether a rule with no `%prec` takes its last token's level.
    pub has_default_levels: bool,
    pub settings: Settings,
    /// The variable of each `%define`, and where its value stands.
    pub definitions: Vec<(Mention, Span)>,
    tokens: Vec<Declared>,
    levels: Vec<(Associativity, Span, Vec<Mention>)>,
    alternatives: Vec<Alternative>,
    /// Whether the last alternative takes more.
    is_open: bool,
    /// The first thing that stands in no rule.
    stray: Option<Span>,
}

struct Declared {
    name: Mention,
    is_end: bool,
    alias: Option<Mention>,
}

struct Alternative {
    head: Mention,
    parts: Vec<Part>,
    level: Option<Mention>,
    /// Where it is introduced, and where its symbols stand.
    mark: Span,
    span: Option<Span>,
}

enum Part {
    Symbol(Mention),
    Action(Span),
}

pub fn site(span: Span) -> Site {
    Site::Bytes(span.start, span.end)
}

impl Name {
    pub fn spelling(&self) -> Spelling {
        match self {
            Self::Word(word) => Spelling::Named(word.clone()),
            Self::Character(text) | Self::String(text) => Spelling::Quoted(text.clone()),
        }
    }
}

impl File {
    pub fn new() -> Self {
        let (starts, tokens, levels, alternatives) = Default::default();
        Self {
            starts,
            has_default_levels: true,
            settings: Settings::default(),
            definitions: Vec::new(),
            tokens,
            levels,
            alternatives,
            is_open: false,
            stray: None,
        }
    }

    pub fn declare(&mut self, name: Mention, number: Option<usize>, alias: Option<Mention>) {
        self.tokens.push(Declared { name, is_end: number == Some(0), alias });
    }

    pub fn begin_level(&mut self, associativity: Associativity, span: Span) {
        self.levels.push((associativity, span, Vec::new()));
    }

    pub fn rank(&mut self, token: Mention) {
        self.levels.last_mut().expect("a level begins before its members").2.push(token);
    }

    pub fn begin_rule(&mut self, head: Mention) {
        self.alternatives.push(Alternative {
            mark: head.1,
            head,
            parts: Vec::new(),
            level: None,
            span: None,
        });
        self.is_open = true;
    }

    /// A `|` may follow a `;`.
    pub fn begin_alternative(&mut self, bar: Span) {
        let Some(last) = self.alternatives.last() else { return self.touch(bar) };
        self.alternatives.push(Alternative {
            head: last.head.clone(),
            parts: Vec::new(),
            level: None,
            mark: bar,
            span: None,
        });
        self.is_open = true;
    }

    pub fn end_alternative(&mut self) {
        self.is_open = false;
    }

    fn open(&mut self, span: Span) -> Option<&mut Alternative> {
        if !self.is_open {
            self.stray.get_or_insert(span);
        }
        self.alternatives.last_mut().filter(|_| self.is_open)
    }

    /// Makes `span` part of the alternative.
    pub fn touch(&mut self, span: Span) {
        if let Some(open) = self.open(span) {
            open.span = Some(open.span.map_or(span, |so_far| so_far.to(span)));
        }
    }

    pub fn add_symbol(&mut self, symbol: Mention) {
        self.touch(symbol.1);
        if let Some(open) = self.open(symbol.1) {
            open.parts.push(Part::Symbol(symbol));
        }
    }

    pub fn add_action(&mut self, span: Span) {
        if let Some(open) = self.open(span) {
            open.parts.push(Part::Action(span));
        }
    }

    pub fn set_level(&mut self, token: Mention) {
        if let Some(open) = self.open(token.1) {
            open.level = Some(token);
        }
    }

    /// The grammar, and the aliases of its tokens.
    pub fn finish(
        self,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Grammar, Vec<(TokenId, String)>)> {
        if let Some(span) = self.stray {
            diagnostics.push(Diagnostic::error(
                site(span),
                "this is in no rule; a rule begins with `name:`",
            ));
        } else if self.alternatives.is_empty() {
            diagnostics.push(Diagnostic::error(Site::Bytes(0, 0), "the grammar has no rules"));
        }
        diagnostics.gate(())?;
        let built_in =
            [("error", TokenId::ERROR), ("YYerror", TokenId::ERROR), ("YYEOF", TokenId::END)];
        let symbols = built_in
            .map(|(name, id)| (Name::Word(name.to_owned()), Symbol::Token(id)))
            .into_iter()
            .collect();
        let grammar = Grammar { syntax: Syntax::Yacc, ..Grammar::default() };
        let mut builder = Builder { grammar, symbols, diagnostics, markers: 0 };
        let aliases = self.tokens.iter().filter_map(|token| builder.declare(token)).collect();
        self.levels.iter().for_each(|(associativity, span, members)| {
            builder.level(*associativity, *span, members)
        });
        let heads: Vec<_> = self.alternatives.iter().map(|it| builder.equation(&it.head)).collect();
        for (alternative, equation) in self.alternatives.iter().zip(heads) {
            builder.rule(equation?, alternative, self.has_default_levels);
        }
        let first = [self.alternatives[0].head.clone()];
        for start in if self.starts.is_empty() { &first[..] } else { &self.starts } {
            match builder.symbol(start)? {
                Symbol::Equation(id)
                    if builder.grammar.entries.iter().any(|it| it.equation == id) => {}
                Symbol::Equation(id) => builder.grammar.add_entry(id),
                Symbol::Token(_) => {
                    builder.error(start, "is a token, and cannot be the start symbol")
                }
            }
        }
        builder.diagnostics.gate((builder.grammar, aliases))
    }
}

struct Builder<'a> {
    grammar: Grammar,
    symbols: FxHashMap<Name, Symbol>,
    diagnostics: &'a mut Diagnostics,
    markers: usize,
}

impl Builder<'_> {
    fn error(&mut self, (name, span): &Mention, complaint: &str) {
        self.diagnostics
            .push(Diagnostic::error(site(*span), format!("`{}` {complaint}", name.spelling())));
    }

    /// The token of this name, which is declared if the name is new.
    fn token(&mut self, (name, span): &Mention) -> Option<TokenId> {
        if let Some(symbol) = self.symbols.get(name) {
            return symbol.token();
        }
        // `'a'` and `"a"` are two tokens, and must not read as one.
        let mut spelling = name.spelling();
        if matches!(spelling, Spelling::Quoted(_))
            && self.grammar.tokens.iter().any(|it| it.spelling == spelling)
        {
            spelling = Spelling::Named(format!("{spelling}2"));
        }
        let id = self.grammar.tokens.push(Token { spelling, level: None, site: site(*span) });
        self.symbols.insert(name.clone(), Symbol::Token(id));
        Some(id)
    }

    fn declare(
        &mut self,
        Declared { name, is_end, alias }: &Declared,
    ) -> Option<(TokenId, String)> {
        if *is_end {
            self.symbols.insert(name.0.clone(), Symbol::Token(TokenId::END));
        }
        let (id, (alias, _)) = (self.token(name)?, alias.as_ref()?);
        self.symbols.entry(alias.clone()).or_insert(Symbol::Token(id));
        Some((id, alias.spelling().text().to_owned()))
    }

    fn level(&mut self, associativity: Associativity, span: Span, members: &[Mention]) {
        let whole = site(members.last().map_or(span, |last| span.to(last.1)));
        let level =
            self.grammar.levels.push(Level { associativity, members: Vec::new(), site: whole });
        for member in members {
            let Some(id) = self.token(member) else { continue };
            self.grammar.levels[level].members.push(self.grammar.tokens[id].spelling.clone());
            if self.grammar.tokens[id].level.replace(level).is_some() {
                self.error(member, "already has a level");
            }
        }
    }

    fn equation(&mut self, head @ (name, span): &Mention) -> Option<EquationId> {
        let new = || {
            Symbol::Equation(self.grammar.add_equation(
                name.spelling().to_string(),
                EquationKind::Written,
                site(*span),
            ))
        };
        let equation = self.symbols.entry(name.clone()).or_insert_with(new).equation();
        if equation.is_none() {
            self.error(head, "is a token, and cannot have a rule");
        }
        equation
    }

    fn symbol(&mut self, mention @ (name, span): &Mention) -> Option<Symbol> {
        match (self.symbols.get(name), name) {
            (Some(&symbol), _) => Some(symbol),
            (None, Name::Word(word)) if word != "YYUNDEF" => {
                let error = Diagnostic::error(
                    site(*span),
                    format!("`{word}` is not a token, and has no rules"),
                );
                let known = self.symbols.keys().filter_map(|name| match name {
                    Name::Word(word) => Some(word.as_str()),
                    _ => None,
                });
                self.diagnostics.push(
                    match nearest(word, known.filter(|_| !self.diagnostics.has_errors())) {
                        Some(other) => error.help(format!("did you mean `{other}`?")),
                        None => error,
                    },
                );
                None
            }
            (None, _) => self.token(mention).map(Symbol::Token),
        }
    }

    fn rule(&mut self, equation: EquationId, alternative: &Alternative, has_default_level: bool) {
        let (mut symbols, mut action) = (Vec::new(), None);
        for (index, part) in alternative.parts.iter().enumerate() {
            match part {
                Part::Symbol(mention) => symbols.extend(self.symbol(mention)),
                Part::Action(span) if index + 1 < alternative.parts.len() => {
                    symbols.push(self.marker(*span))
                }
                Part::Action(span) => action = Some(self.grammar.actions.push(site(*span))),
            }
        }
        let ranked_as = match &alternative.level {
            Some(token) => self.token(token),
            None => {
                symbols.iter().rev().find_map(|symbol| symbol.token()).filter(|_| has_default_level)
            }
        };
        let level = ranked_as.and_then(|token| self.grammar.tokens[token].level);
        let site = site(alternative.span.unwrap_or(alternative.mark));
        self.grammar.add_rule(Rule { equation, symbols, level, action, site });
    }

    /// A mid-rule action is an empty rule of its own, named as Bison names it.
    fn marker(&mut self, span: Span) -> Symbol {
        self.markers += 1;
        let (site, action) = (site(span), Some(self.grammar.actions.push(site(span))));
        let equation =
            self.grammar.add_equation(format!("$@{}", self.markers), EquationKind::Marker, site);
        self.grammar.add_rule(Rule { equation, symbols: Vec::new(), level: None, action, site });
        Symbol::Equation(equation)
    }
}

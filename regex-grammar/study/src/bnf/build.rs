//! Makes a grammar of the rules. Groups and options are multiplied out and a list is an equation,
//! as in our own notation.

use regex_grammar::Span;
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics, nearest};
use regex_grammar_generator::grammar::{
    ActionId, EquationId, EquationKind, Grammar, Level, LevelId, Rule, Spelling, Symbol, Syntax,
    Token,
};
use rustc_hash::FxHashMap;

use super::rules::{Item, Rules, Shape, Term, site, unbracketed};

/// Past this many ways through a term, its further groups become equations.
const MAX_WAYS: usize = 256;
const MAX_SYMBOLS: usize = 500_000;
const MAX_TOKENS: usize = 50_000;

type Way = Vec<Symbol>;

struct Builder<'a> {
    rules: &'a Rules,
    grammar: Grammar,
    equations: FxHashMap<&'a str, EquationId>,
    /// By their text, whether or not it is quoted.
    tokens: FxHashMap<String, Symbol>,
    levels: FxHashMap<&'a str, LevelId>,
    /// Lists, groups and actions that have become equations, by name.
    parts: FxHashMap<String, Symbol>,
    actions: FxHashMap<String, ActionId>,
    symbols_written: usize,
    diagnostics: &'a mut Diagnostics,
}

pub fn build(rules: &Rules, syntax: Syntax, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let (equations, tokens, levels, parts, actions) = Default::default();
    let grammar = Grammar { syntax, ..Grammar::default() };
    let mut builder = Builder {
        rules,
        grammar,
        equations,
        tokens,
        levels,
        parts,
        actions,
        symbols_written: 0,
        diagnostics,
    };
    builder.declare();
    let heads = Vec::from_iter(builder.grammar.equations.ids());
    // Rules are numbered in the order of the text, even where a name is defined twice.
    let all = rules.definitions.iter().zip(&heads);
    let mut terms: Vec<_> =
        all.flat_map(|(it, &head)| it.terms.iter().map(move |term| (head, term))).collect();
    terms.sort_by_key(|(_, term)| term.span.start);
    for (equation, term) in terms {
        if builder.term(equation, term).is_none() || builder.grammar.tokens.len() > MAX_TOKENS {
            builder.diagnostics.push(Diagnostic::error(
                site(term.span),
                "with this, the grammar is too large once it is multiplied out",
            ));
            return None;
        }
    }
    builder.grammar.add_entry(heads[0]);
    builder.diagnostics.gate(builder.grammar)
}

impl<'a> Builder<'a> {
    fn declare(&mut self) {
        for definition in &self.rules.definitions {
            let name = &definition.name;
            let id = self.grammar.add_equation(
                name.text.clone(),
                EquationKind::Written,
                site(name.span),
            );
            self.equations.insert(&name.text, id);
        }
        for level in &self.rules.levels {
            let members = level.members.iter().map(|it| Spelling::Named(it.text.clone())).collect();
            let id = self.grammar.levels.push(Level {
                associativity: level.associativity,
                members,
                site: site(level.span),
            });
            for member in &level.members {
                if self.levels.insert(unbracketed(&member.text), id).is_some() {
                    self.diagnostics.push(Diagnostic::error(
                        site(member.span),
                        format!("`{}` already has a level", member.text),
                    ));
                }
            }
        }
    }

    fn term(&mut self, equation: EquationId, term: &Term) -> Option<()> {
        let (action, items) = match term.items.split_last() {
            Some((Item { shape: Shape::Action(name), span }, before)) => {
                (Some((name, *span)), before)
            }
            _ => (None, &term.items[..]),
        };
        let stated = term.level.as_ref().and_then(|name| {
            let level = self.levels.get(name.text.as_str()).copied();
            let error = || {
                Diagnostic::error(
                    site(name.span),
                    format!("no precedence line has `{}`", name.text),
                )
            };
            self.diagnostics.extend(level.is_none().then(error));
            level
        });
        let ways = self.product(items)?;
        let action = action.map(|(name, span)| self.action(name, span));
        for way in ways {
            let rule = self.rule(equation, way, term.span);
            self.grammar.add_rule(Rule { action, level: stated.or(rule.level), ..rule });
        }
        Some(())
    }

    fn rule(&self, equation: EquationId, symbols: Way, span: Span) -> Rule {
        let last = symbols.iter().rev().find_map(|symbol| symbol.token());
        let level = last.and_then(|token| self.grammar.tokens[token].level);
        Rule { equation, symbols, level, action: None, site: site(span) }
    }

    fn action(&mut self, name: &str, span: Span) -> ActionId {
        *self
            .actions
            .entry(name.to_owned())
            .or_insert_with(|| self.grammar.actions.push(site(span)))
    }

    /// `None` once the grammar is too large.
    fn product(&mut self, items: &[Item]) -> Option<Vec<Way>> {
        let mut ways = vec![Vec::new()];
        for item in items {
            let mut endings = self.item(item)?;
            if endings.len() > 1 && ways.len() > 1 && ways.len() * endings.len() > MAX_WAYS {
                endings =
                    vec![vec![self.part(show(item), EquationKind::Group, item.span, |_| endings)]];
            }
            if let [ending] = &endings[..] {
                ways.iter_mut().for_each(|way| way.extend(ending));
                self.symbols_written += ways.len() * ending.len();
            } else {
                ways = ways
                    .iter()
                    .flat_map(|way| endings.iter().map(move |it| [&way[..], it].concat()))
                    .collect();
                self.symbols_written += ways.iter().map(|way| way.len() + 1).sum::<usize>();
            }
            (self.symbols_written <= MAX_SYMBOLS).then_some(())?;
        }
        Some(ways)
    }

    fn item(&mut self, item: &Item) -> Option<Vec<Way>> {
        let symbol = match &item.shape {
            Shape::Name(name) | Shape::Class { written: name, .. } => {
                match self.equations.get(name.as_str()) {
                    Some(&equation) => Symbol::Equation(equation),
                    None => self.undefined(name, item.span),
                }
            }
            Shape::Quoted(text) => self.token(Spelling::Quoted(text.clone()), item.span),
            Shape::Action(name) => {
                let action = self.action(name, item.span);
                let marker =
                    self.part(format!("y{action}"), EquationKind::Marker, item.span, |_| {
                        vec![Vec::new()]
                    });
                let rule = self.grammar.equations[marker.equation()?].rules[0];
                self.grammar.rules[rule].action = Some(action);
                marker
            }
            Shape::Group(terms) => {
                let ways: Option<Vec<_>> =
                    terms.iter().map(|term| self.product(&term.items)).collect();
                return Some(ways?.concat());
            }
            Shape::Repeated { item: inner, is_optional, repeats } => {
                let mut ways = self.item(inner)?;
                if *repeats {
                    let list = self.part(
                        format!("{}^+", show(inner)),
                        EquationKind::List,
                        item.span,
                        |list| {
                            let longer = ways.iter().map(|way| [&[list], &way[..]].concat());
                            ways.iter().cloned().chain(longer).collect()
                        },
                    );
                    ways = vec![vec![list]];
                }
                return Some(is_optional.then(Vec::new).into_iter().chain(ways).collect());
            }
            Shape::Except(sides) => return self.item(&sides[0]),
        };
        Some(vec![vec![symbol]])
    }

    /// Equal parts share an equation, or terms that begin with them would conflict.
    fn part(
        &mut self,
        name: String,
        kind: EquationKind,
        span: Span,
        ways: impl FnOnce(Symbol) -> Vec<Way>,
    ) -> Symbol {
        if let Some(&known) = self.parts.get(&name) {
            return known;
        }
        let equation = self.grammar.add_equation(name.clone(), kind, site(span));
        self.parts.insert(name, Symbol::Equation(equation));
        for way in ways(Symbol::Equation(equation)) {
            self.grammar.add_rule(self.rule(equation, way, span));
        }
        Symbol::Equation(equation)
    }

    /// A name with no rule is a token. That is said if it looks like the names that have one.
    fn undefined(&mut self, name: &str, span: Span) -> Symbol {
        /// Each warning compares a name with all the others.
        const MAX_COMPARED: usize = 500;

        let text = unbracketed(name);
        let has_pattern = || self.rules.patterns.iter().any(|it| it.name == name);
        if !self.tokens.contains_key(text) && self.tokens.len() < MAX_COMPARED && !has_pattern() {
            let is_capital = |name: &str| {
                name.starts_with(char::is_uppercase)
                    && name.chars().skip(1).all(|it| !it.is_alphabetic())
            };
            let is_like_heads = is_capital(name) && self.equations.keys().all(|it| is_capital(it));
            let similar = nearest(
                name,
                self.equations
                    .keys()
                    .copied()
                    .filter(|it| !it.eq_ignore_ascii_case(name) && unbracketed(it) != name),
            );
            let similar = similar.filter(|it| unbracketed(it).len() > 3 && text.len() > 3);
            if is_like_heads || similar.is_some() {
                let warning = Diagnostic::warning(
                    site(span),
                    format!("`{name}` has no rule, so it is a token"),
                );
                self.diagnostics.push(match similar {
                    Some(other) => warning.help(format!("did you mean `{other}`?")),
                    None => warning,
                });
            }
        }
        self.token(Spelling::Named(text.to_owned()), span)
    }

    fn token(&mut self, spelling: Spelling, span: Span) -> Symbol {
        // `"name"` is not the token that the pattern `name` makes.
        let is_apart = matches!(spelling, Spelling::Quoted(_))
            && self.rules.patterns.iter().any(|it| unbracketed(&it.name) == spelling.text());
        let key = if is_apart { spelling.to_string() } else { spelling.text().to_owned() };
        *self.tokens.entry(key).or_insert_with(|| {
            let level = self.levels.get(spelling.text()).copied();
            Symbol::Token(self.grammar.tokens.push(Token { spelling, level, site: site(span) }))
        })
    }
}

fn show(item: &Item) -> String {
    item.show(&|shape| match shape {
        Shape::Name(text) | Shape::Action(text) => text.clone(),
        Shape::Quoted(text) => format!("{text:?}"),
        _ => String::new(),
    })
}

//! A grammar as tables show it: its names, the order of their columns, its rules and its sets.

use regex_grammar_generator::grammar::analysis::Analysis;
use regex_grammar_generator::grammar::token_set::TokenSet;
use regex_grammar_generator::grammar::{
    BySymbol, EquationId, EquationKind, Grammar, RuleId, Symbol, Syntax, TokenId,
};
use regex_grammar_generator::index::IdVec;

use crate::document::{Block, Document};
use crate::options::Layout;

pub struct Sheet<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub layout: Layout,
    /// Each symbol as a table's heading.
    pub names: BySymbol<String>,
    /// The place of each token's column.
    places: IdVec<TokenId, (u8, TokenId)>,
}

impl<'a> Sheet<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, layout: Layout) -> Self {
        let is_book = layout == Layout::Textbook;
        let is_taken = |text: &str| grammar.equations.iter().any(|it| it.name == text);
        let mut names = BySymbol::new(grammar, |symbol| match symbol {
            Symbol::Token(token) if is_book => {
                let text = grammar.tokens[token].spelling.text();
                let is_plain = !text.contains(|it: char| it.is_whitespace() || it.is_control());
                let misleads = !is_plain || ["", "|", "ε"].contains(&text) || is_taken(text);
                if misleads { format!("{text:?}") } else { text.to_owned() }
            }
            _ => grammar.bare(symbol),
        });
        if is_book && !names.tokens.iter().any(|name| name == "$") {
            names.tokens[TokenId::END] = "$".to_owned();
        }
        let places = grammar.tokens.pairs().map(|(id, token)| {
            let is_sign = is_book && !token.spelling.text().starts_with(char::is_alphanumeric);
            (if id == TokenId::END { 2 } else { u8::from(is_sign) }, id)
        });
        Self { grammar, analysis, layout, names, places: places.collect() }
    }

    pub fn is_textbook(&self) -> bool {
        self.layout == Layout::Textbook
    }

    /// The empty word.
    pub fn empty(&self) -> &'static str {
        if self.is_textbook() { "ε" } else { "1" }
    }

    /// The columns for tokens. The end marker is last, and a textbook has words before signs.
    pub fn tokens(&self) -> Vec<TokenId> {
        let used = self.analysis.used.tokens.pairs().filter(|(_, used)| **used);
        self.in_order(used.map(|(id, _)| id))
    }

    fn in_order(&self, tokens: impl Iterator<Item = TokenId>) -> Vec<TokenId> {
        let mut tokens: Vec<_> = tokens.collect();
        tokens.sort_unstable_by_key(|&token| self.places[token]);
        tokens
    }

    /// The equations that take part in some sentence.
    pub fn equations(&self) -> Vec<EquationId> {
        let equations = self.grammar.equations.pairs();
        let used = equations.filter(|(id, it)| {
            self.analysis.used.equations[*id] && it.kind != EquationKind::Accept
        });
        used.map(|(id, _)| id).collect()
    }

    /// The right side of a rule. A textbook's augmented rule has no end marker.
    pub fn symbols(&self, id: RuleId) -> &'a [Symbol] {
        let symbols = &self.grammar.rules[id].symbols;
        let is_augmented = self.is_textbook() && self.grammar.kind_of(id) == EquationKind::Accept;
        &symbols[..symbols.len() - usize::from(is_augmented)]
    }

    /// `E = E b . E`
    pub fn rule(&self, id: RuleId, dot: Option<usize>) -> String {
        let name = &self.names.equations[self.grammar.rules[id].equation];
        format!("{name} {} {}", self.sign(), self.right_side(id, dot))
    }

    fn sign(&self) -> &'static str {
        if self.is_textbook() { "→" } else { "=" }
    }

    fn right_side(&self, id: RuleId, dot: Option<usize>) -> String {
        let mut words: Vec<_> =
            self.symbols(id).iter().map(|&it| self.names[it].as_str()).collect();
        match dot {
            Some(dot) => {
                words.insert(dot.min(words.len()), if self.is_textbook() { "·" } else { "." })
            }
            None => words.extend(words.is_empty().then_some(self.empty())),
        }
        words.join(" ")
    }

    /// Each equation on a line, as it could be typed.
    pub fn lines(&self) -> Vec<String> {
        let width = |id: EquationId| self.names.equations[id].chars().count();
        let indent =
            self.equations().into_iter().map(width).filter(|&it| it <= 12).max().unwrap_or(0);
        let line = |id: EquationId| {
            let rules = self.grammar.equations[id].rules.iter();
            let terms: Vec<_> = rules.map(|&rule| self.right_side(rule, None)).collect();
            let is_long = terms.iter().map(|it| it.chars().count() + 3).sum::<usize>() > 80;
            let bar = if self.is_textbook() { "|" } else { "+" };
            let gap = if is_long { format!("\n{:indent$} {bar} ", "") } else { format!(" {bar} ") };
            format!("{:indent$} {} {}", self.names.equations[id], self.sign(), terms.join(&gap))
        };
        self.equations().into_iter().map(line).collect()
    }

    pub fn words(&self, tokens: &TokenSet) -> Vec<&str> {
        self.in_order(tokens.iter()).into_iter().map(|it| self.names.tokens[it].as_str()).collect()
    }

    pub fn spell(&self, tokens: &TokenSet) -> String {
        self.words(tokens).join(" ")
    }

    /// FIRST of an equation. A textbook puts the empty word in it.
    pub fn first(&self, id: EquationId) -> Vec<&str> {
        let has_empty = self.is_textbook() && self.analysis.is_nullable(Symbol::Equation(id));
        let mut words = self.words(&self.analysis.first[id]);
        words.extend(has_empty.then_some(self.empty()));
        words
    }

    pub fn rules(&self, document: &mut Document) {
        document.add(Block::Heading("Rules".to_owned()));
        self.list_rules(self.grammar.rules.ids(), document);
    }

    /// Without the augmented ones.
    pub fn written_rules(&self) -> impl Iterator<Item = RuleId> {
        self.grammar.rules.ids().filter(|&it| self.grammar.kind_of(it) != EquationKind::Accept)
    }

    /// Each with its number, and why it is in no table if it is not.
    pub fn list_rules(&self, rules: impl Iterator<Item = RuleId>, document: &mut Document) {
        let rows = rules.map(|id| {
            let rule = &self.grammar.rules[id];
            let barren = rule.symbols.iter().find(|&&it| self.analysis.length(it).is_none());
            let remark = match barren {
                _ if self.analysis.useful[id] => String::new(),
                Some(&symbol) => format!("useless: {} derives nothing", self.names[symbol]),
                None => format!("useless: no sentence has {}", self.names.equations[rule.equation]),
            };
            [id.to_string(), self.rule(id, None), remark]
        });
        if self.analysis.useful.iter().all(|&it| it) {
            document.list(["", "rule"], rows.map(|[number, rule, _]| [number, rule]));
        } else {
            document.list(["", "rule", ""], rows);
            document.say("The sets and tables leave the useless rules out.");
        }
    }

    pub fn sets(&self, document: &mut Document) {
        let follow = self.analysis.follow(self.grammar);
        let rows = self.equations().into_iter().map(|id| {
            let nullable =
                if self.analysis.is_nullable(Symbol::Equation(id)) { "yes" } else { "no" };
            let name = self.names.equations[id].clone();
            [name, nullable.to_owned(), self.first(id).join(" "), self.spell(&follow[id])]
        });
        if self.is_textbook() {
            document.add(Block::Heading("FIRST and FOLLOW".to_owned()));
            document.say("FIRST holds the tokens that a nonterminal can begin with, and `ε` if it derives the empty word. FOLLOW holds those that can come after it anywhere.");
            let rows = rows.map(|[name, _, first, follow]| [name, first, follow]);
            document.list(["", "FIRST", "FOLLOW"], rows);
        } else {
            document.add(Block::Heading("Nullable, FIRST and FOLLOW".to_owned()));
            document.say("An equation is nullable if it derives the empty word. FIRST holds the tokens that it can begin with, and FOLLOW those that can come after it anywhere.");
            document.list(["", "nullable", "FIRST", "FOLLOW"], rows);
        }
    }
}

/// The grammar as a textbook augments it: `S' → S` is rule 0, and the others follow from 1.
pub fn augmented(grammar: &Grammar) -> Grammar {
    let mut book = Grammar { rules: IdVec::default(), ..grammar.clone() };
    book.equations.iter_mut().for_each(|equation| equation.rules.clear());
    let mut order: Vec<_> = grammar.rules.ids().collect();
    order.sort_by_key(|&rule| grammar.kind_of(rule) != EquationKind::Accept);
    order.into_iter().for_each(|rule| _ = book.add_rule(grammar.rules[rule].clone()));
    for entry in &grammar.entries {
        book.equations[entry.accept].name = primed(&book, &grammar.equations[entry.equation].name);
    }
    book
}

/// `name` with enough primes to be new. Past three they are counted.
pub fn primed(grammar: &Grammar, name: &str) -> String {
    let (stem, close) = match name.strip_suffix('>') {
        Some(open) if grammar.syntax == Syntax::Textbook => (open, ">"),
        _ => (name, ""),
    };
    let stem = stem
        .split_once('\'')
        .filter(|it| it.1.chars().all(|it| it == '\'' || it.is_ascii_digit()))
        .map_or(stem, |it| it.0);
    let names = grammar.equations.iter().map(|it| it.name.as_str());
    let names = names.chain(grammar.tokens.iter().map(|it| it.spelling.text()));
    let taken: Vec<_> = names.filter(|it| it.starts_with(stem)).collect();
    let marks = (1..).map(|count| if count <= 3 { "'".repeat(count) } else { format!("'{count}") });
    let mut candidates = marks.map(|mark| format!("{stem}{mark}{close}"));
    candidates.find(|it| !taken.contains(&it.as_str())).expect("there is no end of them")
}

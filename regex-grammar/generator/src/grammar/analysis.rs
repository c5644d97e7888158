//! What each equation can derive: its shortest word, and the tokens that begin and follow it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::token_set::{TokenSet, close};
use crate::grammar::{BySymbol, EquationId, Grammar, RuleId, Symbol, TokenId};
use crate::index::{Id, IdVec};

/// The shortest word of an equation.
#[derive(Clone, Copy, Debug)]
pub struct Shortest {
    pub length: u32,
    /// The rule that it comes from.
    pub rule: RuleId,
}

#[derive(Clone, Debug)]
pub struct Analysis {
    /// `None` for an equation that derives nothing.
    pub shortest: IdVec<EquationId, Option<Shortest>>,
    /// Whether a rule takes part in some sentence. The derivation leaves the others out.
    pub useful: IdVec<RuleId, bool>,
    pub used: BySymbol<bool>,
    pub first: IdVec<EquationId, TokenSet>,
}

impl Analysis {
    pub fn new(grammar: &Grammar) -> Self {
        let mut analysis = Self {
            shortest: shortest_words(grammar),
            useful: grammar.rules.map(|_| false),
            used: BySymbol::new(grammar, |_| false),
            first: grammar.equations.map(|_| TokenSet::empty(grammar)),
        };
        analysis.find_useful(grammar);
        analysis.find_first(grammar);
        analysis
    }

    /// The length of the shortest word, which saturates.
    pub fn length(&self, symbol: Symbol) -> Option<u32> {
        match symbol {
            Symbol::Token(token) => Some(weight(token)),
            Symbol::Equation(equation) => self.shortest[equation].map(|word| word.length),
        }
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        self.length(symbol) == Some(0)
    }

    /// The symbols that a word of `symbols` may begin in.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |last| &symbols[..=last])
    }

    pub fn add_first(&self, set: &mut TokenSet, symbol: Symbol) {
        match symbol {
            Symbol::Token(token) => set.insert(token),
            Symbol::Equation(equation) => _ = set.add(&self.first[equation]),
        }
    }

    /// The tokens that can come after each equation.
    pub fn follow(&self, grammar: &Grammar) -> IdVec<EquationId, TokenSet> {
        let mut follow = grammar.equations.map(|_| TokenSet::empty(grammar));
        let mut ends = vec![Vec::new(); follow.len()];
        for (_, rule) in grammar.rules.pairs().filter(|(id, _)| self.useful[*id]) {
            let (mut after, mut at_end) = (TokenSet::empty(grammar), true);
            for &symbol in rule.symbols.iter().rev() {
                if let Symbol::Equation(equation) = symbol {
                    follow[equation].add(&after);
                    ends[equation.index()].extend(at_end.then_some(rule.equation.index()));
                }
                if !self.is_nullable(symbol) {
                    (after, at_end) = (TokenSet::empty(grammar), false);
                }
                self.add_first(&mut after, symbol);
            }
        }
        close(&mut follow, &ends);
        follow
    }

    fn find_useful(&mut self, grammar: &Grammar) {
        let mut pending: Vec<_> =
            grammar.entries.iter().map(|e| Symbol::Equation(e.accept)).collect();
        while let Some(symbol) = pending.pop() {
            let seen = std::mem::replace(&mut self.used[symbol], true);
            let (Symbol::Equation(equation), false) = (symbol, seen) else { continue };
            for &rule in &grammar.equations[equation].rules {
                let symbols = &grammar.rules[rule].symbols;
                if symbols.iter().all(|&symbol| self.length(symbol).is_some()) {
                    self.useful[rule] = true;
                    pending.extend(symbols);
                }
            }
        }
    }

    fn find_first(&mut self, grammar: &Grammar) {
        let mut begins = vec![Vec::new(); grammar.equations.len()];
        for (id, rule) in grammar.rules.pairs() {
            for &symbol in if self.useful[id] { self.leading(&rule.symbols) } else { &[] } {
                match symbol {
                    Symbol::Token(token) => self.first[rule.equation].insert(token),
                    Symbol::Equation(other) => begins[rule.equation.index()].push(other.index()),
                }
            }
        }
        close(&mut self.first, &begins);
    }
}

/// `error` counts for several tokens, so that examples do without it where they can.
fn weight(token: TokenId) -> u32 {
    if token == TokenId::ERROR { 8 } else { 1 }
}

/// Knuth's generalisation of Dijkstra's algorithm: a rule is ready once all its equations are.
fn shortest_words(grammar: &Grammar) -> IdVec<EquationId, Option<Shortest>> {
    let mut users = grammar.equations.map(|_| Vec::new());
    let mut progress = grammar
        .rules
        .map(|rule| (0, rule.symbols.iter().filter_map(|it| it.token()).map(weight).sum::<u32>()));
    let mut ready = BinaryHeap::new();
    for (id, rule) in grammar.rules.pairs() {
        let (waiting, length) = &mut progress[id];
        for equation in rule.symbols.iter().filter_map(|symbol| symbol.equation()) {
            users[equation].push(id);
            *waiting += 1;
        }
        ready.extend((*waiting == 0).then_some(Reverse((*length, id))));
    }
    let mut shortest = grammar.equations.map(|_| None);
    while let Some(Reverse((length, rule))) = ready.pop() {
        let equation = grammar.rules[rule].equation;
        if shortest[equation].is_some() {
            continue;
        }
        shortest[equation] = Some(Shortest { length, rule });
        for &user in &users[equation] {
            let (waiting, total) = &mut progress[user];
            *waiting -= 1;
            *total = total.saturating_add(length);
            ready.extend((*waiting == 0).then_some(Reverse((*total, user))));
        }
    }
    shortest
}

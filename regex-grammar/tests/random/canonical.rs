//! Knuth's canonical LR(1) construction, item by item, with Yacc's rules for conflicts.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use crate::Outcome;
use crate::draw::TOKENS;
use crate::textbook::{END, Symbol, Textbook};

/// More steps than this on one token show that a parser goes round, which counts as a refusal.
pub const MAX_STEPS: usize = 300;

/// A production, the dot in it, and a lookahead.
type Item = (usize, usize, char);

#[derive(Clone, Copy, PartialEq)]
enum Move {
    Shift(usize),
    Reduce(usize),
    Error,
    Conflict,
}

pub struct Canonical<'a> {
    textbook: &'a Textbook<'a>,
    /// Each state's edges, and its finished productions with their lookaheads.
    edges: Vec<BTreeMap<Symbol, usize>>,
    finished: Vec<Vec<(usize, char)>>,
    pub went_round: Cell<bool>,
}

impl<'a> Canonical<'a> {
    pub fn new(textbook: &'a Textbook) -> Self {
        let firsts = firsts(textbook);
        let mut kernels = vec![BTreeSet::from([(textbook.productions.len() - 1, 0, END)])];
        let mut numbers = BTreeMap::new();
        let mut canonical = Self {
            textbook,
            edges: Vec::new(),
            finished: Vec::new(),
            went_round: Cell::new(false),
        };
        while let Some(kernel) = kernels.get(canonical.edges.len()) {
            let mut pending = Vec::from_iter(kernel.iter().copied());
            let (mut closure, mut finished) = (kernel.clone(), Vec::new());
            let mut successors: BTreeMap<Symbol, BTreeSet<Item>> = BTreeMap::new();
            while let Some((production, dot, lookahead)) = pending.pop() {
                let Some((&symbol, rest)) =
                    textbook.productions[production].right[dot..].split_first()
                else {
                    finished.push((production, lookahead));
                    continue;
                };
                successors.entry(symbol).or_default().insert((production, dot + 1, lookahead));
                let Symbol::Name(name) = symbol else { continue };
                for token in
                    first_of(textbook, &firsts, &[rest, &[Symbol::Token(lookahead)]].concat())
                {
                    pending.extend(
                        textbook
                            .of(name)
                            .map(|it| (it, 0, token))
                            .filter(|&item| closure.insert(item)),
                    );
                }
            }
            let edges = successors.into_iter().map(|(symbol, kernel)| {
                let number = numbers.entry(kernel.clone()).or_insert_with(|| {
                    kernels.push(kernel);
                    kernels.len() - 1
                });
                (symbol, *number)
            });
            canonical.edges.push(edges.collect());
            canonical.finished.push(finished);
        }
        canonical
    }

    pub fn has_conflict(&self) -> bool {
        (0..self.edges.len()).any(|state| {
            TOKENS.into_iter().chain([END]).any(|it| self.decide(state, it) == Move::Conflict)
        })
    }

    fn decide(&self, state: usize, token: char) -> Move {
        let finished = self.finished[state].iter().filter(|it| it.1 == token).map(|it| it.0);
        let mut shift = self.edges[state].get(&Symbol::Token(token)).map(|&next| Move::Shift(next));
        let (mut ending, mut is_error) = (Vec::new(), false);
        for production in BTreeSet::from_iter(finished) {
            match shift.map(|shift| self.weigh(production, token, shift)) {
                Some(Move::Shift(_)) => {}
                Some(Move::Error) => (shift, is_error) = (None, true),
                Some(Move::Conflict) => ending.push(production),
                Some(Move::Reduce(_)) | None => {
                    shift = None;
                    ending.push(production);
                }
            }
        }
        let prefers = |word| self.textbook.drawn.preferences.contains(&word);
        match (shift, &ending[..]) {
            (Some(_), [_, ..]) if !prefers("shift") => Move::Conflict,
            (Some(shift), _) => shift,
            (None, [_, _, ..]) if !prefers("first") => Move::Conflict,
            (None, &[first, ..]) if !is_error => Move::Reduce(first),
            (None, _) => Move::Error,
        }
    }

    fn weigh(&self, production: usize, token: char, shift: Move) -> Move {
        let levels = &self.textbook.drawn.levels;
        let level = |token| levels.iter().position(|(_, tokens)| tokens.contains(&token));
        let last =
            self.textbook.productions[production].right.iter().rev().find_map(
                |symbol| match symbol {
                    Symbol::Token(token) => Some(*token),
                    Symbol::Name(_) => None,
                },
            );
        let (Some(of_term), Some(of_token)) = (last.and_then(level), level(token)) else {
            return Move::Conflict;
        };
        match (of_term.cmp(&of_token), levels[of_token].0) {
            (Ordering::Greater, _) | (Ordering::Equal, "left") => Move::Reduce(production),
            (Ordering::Less, _) | (Ordering::Equal, "right") => shift,
            (Ordering::Equal, "nonassoc") => Move::Error,
            (Ordering::Equal, _) => Move::Conflict,
        }
    }

    fn feed(&self, stack: &mut Vec<usize>, token: char, actions: &mut Vec<usize>) -> bool {
        for _ in 0..MAX_STEPS {
            match self.decide(stack[stack.len() - 1], token) {
                Move::Shift(next) => {
                    stack.push(next);
                    return true;
                }
                Move::Reduce(production) => {
                    let production = &self.textbook.productions[production];
                    stack.truncate(stack.len() - production.right.len());
                    stack.push(self.edges[stack[stack.len() - 1]][&Symbol::Name(production.name)]);
                    actions.extend(production.action);
                }
                Move::Error | Move::Conflict => return false,
            }
        }
        self.went_round.set(true);
        false
    }

    pub fn parse(&self, tokens: &[char]) -> (Outcome, Vec<usize>) {
        let (mut stack, mut actions) = (vec![0], Vec::new());
        for (position, &token) in tokens.iter().chain([&END]).enumerate() {
            let before = stack.clone();
            if !self.feed(&mut stack, token, &mut actions) {
                let fits = |&token: &char| self.feed(&mut before.clone(), token, &mut Vec::new());
                return (
                    Outcome::Refused(
                        position,
                        TOKENS.into_iter().chain([END]).filter(fits).collect(),
                    ),
                    actions,
                );
            }
        }
        (Outcome::Accepted, actions)
    }
}

/// Pairs of a name and a token that it can begin with.
fn firsts(textbook: &Textbook) -> BTreeSet<(usize, char)> {
    let mut firsts = BTreeSet::new();
    loop {
        let size = firsts.len();
        for production in &textbook.productions {
            firsts.extend(
                first_of(textbook, &firsts, &production.right)
                    .into_iter()
                    .map(|it| (production.name, it)),
            );
        }
        if firsts.len() == size {
            return firsts;
        }
    }
}

fn first_of(
    textbook: &Textbook,
    firsts: &BTreeSet<(usize, char)>,
    symbols: &[Symbol],
) -> BTreeSet<char> {
    let mut tokens = BTreeSet::new();
    for &symbol in symbols {
        match symbol {
            Symbol::Token(token) => _ = tokens.insert(token),
            Symbol::Name(name) => {
                tokens.extend(firsts.range((name, char::MIN)..=(name, char::MAX)).map(|it| it.1))
            }
        }
        if !textbook.is_nullable(symbol) {
            break;
        }
    }
    tokens
}

//! Draws a sentence by derivation, and works out on the way what its actions must do.

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;

use crate::draw::{Action, Drawn, Item, TOKENS, Term, join};

#[derive(Default)]
pub struct Sentence {
    pub tokens: Vec<char>,
    /// The numbers of the actions, in the order of the parse tree.
    pub actions: Vec<usize>,
    /// What each of them writes down.
    pub notes: Vec<String>,
}

/// Each binding's value, as `Debug` shows it, and its tokens.
type Scope = HashMap<usize, (String, Range<usize>)>;

struct Deriver<'a> {
    drawn: &'a Drawn,
    rng: &'a mut Rng,
    /// For each equation, the least height of a tree for it.
    heights: Vec<usize>,
    /// How many more choices are made freely. After that, each takes the lowest tree.
    freedom: usize,
    sentence: Sentence,
}

pub fn draw(drawn: &Drawn, rng: &mut Rng) -> Sentence {
    let heights = vec![usize::MAX; drawn.equations.len()];
    let mut deriver =
        Deriver { drawn, freedom: rng.usize(1..14), rng, heights, sentence: Sentence::default() };
    for _ in &drawn.equations {
        deriver.heights = drawn
            .equations
            .iter()
            .map(|terms| deriver.sum_height(terms).saturating_add(1))
            .collect();
    }
    deriver.item(&Item::Equation(0), &Scope::new());
    deriver.sentence
}

/// The tokens with one dropped, added or changed.
pub fn near_miss(tokens: &[char], rng: &mut Rng) -> Vec<char> {
    let start = rng.usize(..=tokens.len());
    let end = (start + rng.usize(..2)).min(tokens.len());
    let added = (start == end || rng.bool()).then(|| TOKENS[rng.usize(..TOKENS.len())]);
    [&tokens[..start], added.as_slice(), &tokens[end..]].concat()
}

impl Deriver<'_> {
    fn sum_height(&self, terms: &[Term]) -> usize {
        terms.iter().map(|term| self.term_height(term)).min().unwrap()
    }

    fn term_height(&self, term: &Term) -> usize {
        term.items.iter().map(|(_, item)| self.height(item)).max().unwrap_or(0)
    }

    fn height(&self, item: &Item) -> usize {
        match item {
            Item::Equation(equation) => self.heights[*equation],
            Item::Group(terms) => self.sum_height(terms),
            Item::List { item, least: 1, .. } => self.height(item),
            _ => 0,
        }
    }

    /// A number below `count`, or `None` once the choices are used up.
    fn choose(&mut self, count: usize) -> Option<usize> {
        self.freedom = self.freedom.checked_sub(1)?;
        Some(self.rng.usize(..count))
    }

    fn sum(&mut self, terms: &[Term], outer: &Scope) -> String {
        let chosen = self.choose(terms.len()).map(|index| &terms[index]);
        let term =
            chosen.or_else(|| terms.iter().min_by_key(|term| self.term_height(term))).unwrap();
        let (start, mut scope) = (self.sentence.tokens.len(), outer.clone());
        for (binding, item) in &term.items {
            let from = self.sentence.tokens.len();
            let value = match item {
                Item::Action(action) => self.act(action, &scope, start),
                _ => self.item(item, &scope),
            };
            scope.extend(
                binding.map(|binding| (binding, (value, from..self.sentence.tokens.len()))),
            );
        }
        term.action.as_ref().map(|action| self.act(action, &scope, start)).unwrap_or_default()
    }

    fn item(&mut self, item: &Item, scope: &Scope) -> String {
        match item {
            Item::Token(token) => {
                self.sentence.tokens.push(*token);
                format!("\"{token}\"")
            }
            Item::Equation(equation) => self.sum(&self.drawn.equations[*equation], &Scope::new()),
            Item::Group(terms) => self.sum(terms, scope),
            Item::Optional(item) if self.choose(2) == Some(1) => {
                format!("Some({})", self.item(item, scope))
            }
            Item::Optional(_) => "None".to_owned(),
            Item::List { item, least, separator, trailing } => {
                let mut values = Vec::new();
                for index in 0..least + self.choose(3).unwrap_or(0) {
                    self.sentence.tokens.extend(separator.filter(|_| index > 0));
                    values.push(self.item(item, scope));
                }
                self.sentence.tokens.extend(
                    separator.filter(|_| *trailing && !values.is_empty() && self.rng.bool()),
                );
                format!("[{}]", join(values, ", "))
            }
            Item::Action(_) => unreachable!("actions stand directly in terms"),
        }
    }

    fn act(&mut self, action: &Action, scope: &Scope, term_start: usize) -> String {
        let spans = action.spans.iter().map(|span| {
            let tokens =
                span.map_or(term_start..self.sentence.tokens.len(), |name| scope[&name].1.clone());
            // Tokens are one letter long, with a blank between them.
            if tokens.is_empty() {
                "None".to_owned()
            } else {
                format!("Some({}..{})", 2 * tokens.start, 2 * tokens.end - 1)
            }
        });
        let note = format!(
            "[{}] [{}]",
            join(action.values.iter().map(|name| &scope[name].0), ", "),
            join(spans, ", ")
        );
        self.sentence.actions.push(action.number);
        self.sentence.notes.push(format!("{} {note}", action.number));
        format!("#{}", self.sentence.notes.len())
    }
}

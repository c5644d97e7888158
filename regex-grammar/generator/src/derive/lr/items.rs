//! The Q states, seen as LR items.

use crate::derive::system::{Bounds, QId, Step, System};
use crate::grammar::analysis::Analysis;
use crate::grammar::token_set::TokenSet;
use crate::grammar::{EquationId, Grammar, RuleId, Symbol};
use crate::index::IdVec;

pub struct Items {
    items: IdVec<QId, Item>,
    bounds: IdVec<EquationId, Option<Bounds>>,
}

/// All the rules of an equation that share a prefix, with the dot after it.
pub struct Item {
    pub equation: EquationId,
    /// The `n` of `Q_n`.
    pub number: usize,
    /// The item before this one, and the symbol between them.
    pub parent: Option<(QId, Symbol)>,
    pub dot: usize,
    pub edges: Vec<(Symbol, QId)>,
    pub finishes: Vec<RuleId>,
    /// The tokens that what is left can begin with.
    pub first: TokenSet,
    /// The rule that can be finished with the fewest tokens, and their number.
    pub shortest: Option<(u32, RuleId)>,
}

impl Item {
    pub fn is_nullable(&self) -> bool {
        matches!(self.shortest, Some((0, _)))
    }
}

impl Items {
    /// A push and its pop together step over an equation, as does the way on from a left recursion.
    pub fn new(grammar: &Grammar, analysis: &Analysis, left: &System) -> Self {
        let mut items = left.states.map(|state| Item {
            equation: state.equation,
            number: state.number,
            parent: None,
            dot: 0,
            edges: Vec::new(),
            finishes: Vec::new(),
            first: TokenSet::empty(grammar),
            shortest: None,
        });
        for (q, state) in left.states.pairs() {
            for &(step, next) in &state.terms {
                match step {
                    Step::Read(token) => items[q].edges.push((Symbol::Token(token), next)),
                    Step::Use(marker) => items[q].edges.push((Symbol::Equation(marker), next)),
                    Step::Push(call) => {
                        let call = left.calls[call];
                        items[q].edges.push((Symbol::Equation(call.equation), call.to));
                    }
                    Step::Free => {
                        let start = left.bounds(state.equation).start;
                        items[start].edges.push((Symbol::Equation(state.equation), next));
                    }
                    Step::Finish(rule) => items[q].finishes.push(rule),
                    Step::Pop(_) => {}
                }
            }
        }
        // An item comes before those that it leads to.
        for q in items.ids() {
            for (symbol, next) in items[q].edges.clone() {
                (items[next].parent, items[next].dot) = (Some((q, symbol)), items[q].dot + 1);
            }
        }
        for q in items.ids().rev() {
            let mut first = TokenSet::empty(grammar);
            let mut shortest = items[q].finishes.first().map(|&rule| (0, rule));
            for &(symbol, next) in &items[q].edges {
                analysis.add_first(&mut first, symbol);
                if analysis.is_nullable(symbol) {
                    first.add(&items[next].first);
                }
                let through = analysis.length(symbol).zip(items[next].shortest);
                let through = through.map(|(own, (rest, rule))| (own.saturating_add(rest), rule));
                shortest = shortest.into_iter().chain(through).min();
            }
            (items[q].first, items[q].shortest) = (first, shortest);
        }
        Self { items, bounds: left.bounds.clone() }
    }

    pub fn start(&self, equation: EquationId) -> QId {
        self.bounds[equation].expect("only useful equations are predicted").start
    }

    pub fn end(&self, equation: EquationId) -> QId {
        self.bounds[equation].expect("only useful equations end").end
    }

    /// The rules that `q` stands for, in order.
    pub fn rules(&self, q: QId) -> Vec<RuleId> {
        let (mut rules, mut pending) = (Vec::new(), vec![q]);
        while let Some(q) = pending.pop() {
            rules.extend(&self[q].finishes);
            pending.extend(self[q].edges.iter().map(|edge| edge.1));
        }
        rules.sort_unstable();
        rules
    }

    /// The rule of `q` that can be finished soonest.
    pub fn shortest_rule(&self, q: QId) -> RuleId {
        self[q].shortest.expect("an item of a useful rule can be finished").1
    }
}

impl std::ops::Index<QId> for Items {
    type Output = Item;

    fn index(&self, q: QId) -> &Item {
        &self.items[q]
    }
}

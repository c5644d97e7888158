//! LR automata. The Q states are LR items, so the subset construction over them is the LR(0)
//! automaton; the other kinds differ in their lookaheads, and in how often a subset is repeated.

pub(crate) mod flow;
mod items;
mod lalr;
mod merging;
mod settled;
mod split;
mod subsets;

pub use items::{Item, Items};
pub use merging::Difference;
pub use settled::{Counts, Settled};

use crate::derive::system::QId;
use crate::diagnostic::Diagnostic;
use crate::grammar::analysis::Analysis;
use crate::grammar::token_set::TokenSet;
use crate::grammar::{EquationId, Grammar, RuleId, Symbol, TokenId};
use crate::index::{Id, IdVec, id};

pub const MAX_STATES: usize = 50_000;

id!(LrId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Lr0,
    Slr,
    Lalr,
    /// LALR, with a state repeated only where its lookaheads would change what the parser does.
    Split,
    Canonical,
}

/// The first states are the starts of the grammar's entries, in their order.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: IdVec<LrId, LrState>,
}

#[derive(Clone, Debug)]
pub struct LrState {
    /// The items that lead here, in order.
    pub kernel: Vec<QId>,
    /// The equations that may start here, in order.
    pub predicted: Vec<EquationId>,
    /// In the order of their symbols, so tokens come first.
    pub edges: Vec<(Symbol, LrId)>,
    /// In the order in which their rules are written.
    pub reductions: Vec<Reduction>,
}

#[derive(Clone, Debug)]
pub struct Reduction {
    pub rule: RuleId,
    pub item: QId,
    pub on: TokenSet,
}

/// A construction went past [`MAX_STATES`].
#[derive(Clone, Copy, Debug)]
pub struct TooManyStates;

impl TooManyStates {
    pub fn diagnostic(self, grammar: &Grammar) -> Diagnostic {
        let site = grammar.equations[grammar.entries[0].equation].site;
        Diagnostic::error(
            site,
            format!("the automaton has more than {MAX_STATES} states, which is the limit"),
        )
    }
}

impl Automaton {
    pub fn lr0(grammar: &Grammar, items: &Items) -> Result<Self, TooManyStates> {
        subsets::subsets(grammar, items)
    }

    /// The automaton of another kind, from the LR(0) one.
    pub fn refine(
        mut self,
        grammar: &Grammar,
        analysis: &Analysis,
        items: &Items,
        kind: Kind,
    ) -> Result<Self, TooManyStates> {
        match kind {
            Kind::Lr0 => {}
            Kind::Slr => {
                let follow = analysis.follow(grammar);
                for reduction in self.states.iter_mut().flat_map(|state| &mut state.reductions) {
                    reduction.on = follow[grammar.rules[reduction.rule].equation].clone();
                }
            }
            Kind::Lalr => lalr::set_lookaheads(grammar, items, &mut self),
            Kind::Split => {
                lalr::set_lookaheads(grammar, items, &mut self);
                return Ok(self.split(grammar, items)?.unwrap_or(self));
            }
            Kind::Canonical => {
                self = split::canonical(grammar, items, &self)?;
                lalr::set_lookaheads(grammar, items, &mut self);
            }
        }
        Ok(self)
    }

    /// This LALR automaton with the states split that need it, if any do.
    pub fn split(&self, grammar: &Grammar, items: &Items) -> Result<Option<Self>, TooManyStates> {
        let mut split = split::where_it_matters(grammar, items, self)?;
        split.iter_mut().for_each(|split| lalr::set_lookaheads(grammar, items, split));
        // A preference or a level may pick the same move in every copy.
        let is_needed = |split: &Self| {
            self.has_conflict(grammar) || !self.differences(grammar, split).is_empty()
        };
        Ok(split.filter(is_needed))
    }
}

impl LrState {
    pub fn after(&self, symbol: Symbol) -> Option<LrId> {
        // The macro runs unoptimised, where this is several times as fast as the library's search.
        let rank = |symbol| match symbol {
            Symbol::Token(token) => token.index() as u64,
            Symbol::Equation(equation) => 1 << 32 | equation.index() as u64,
        };
        let (edges, wanted) = (self.edges.as_slice(), rank(symbol));
        let (mut low, mut high) = (0, edges.len());
        while low < high {
            let middle = (low + high) / 2;
            match rank(edges[middle].0) {
                found if found < wanted => low = middle + 1,
                found if found > wanted => high = middle,
                _ => return Some(edges[middle].1),
            }
        }
        None
    }

    /// The edges on equations.
    pub fn gotos(&self) -> &[(Symbol, LrId)] {
        &self.edges[self.edges.len() - self.predicted.len()..]
    }

    pub fn shifts(&self) -> impl Iterator<Item = (TokenId, LrId)> {
        self.edges.iter().map_while(|&(symbol, next)| Some((symbol.token()?, next)))
    }

    /// The kernel, then the starts of the predicted equations.
    pub fn closure<'a>(&'a self, items: &'a Items) -> impl Iterator<Item = QId> {
        self.kernel
            .iter()
            .copied()
            .chain(self.predicted.iter().map(|&equation| items.start(equation)))
    }

    pub fn reductions_on(&self, token: TokenId) -> Vec<RuleId> {
        self.reductions.iter().filter(|it| it.on.contains(token)).map(|it| it.rule).collect()
    }

    /// The tokens on which more than one move is possible.
    pub fn contested(&self, grammar: &Grammar) -> TokenSet {
        let mut contested = TokenSet::empty(grammar);
        if !self.reductions.is_empty() {
            let mut seen = TokenSet::of(grammar, self.shifts().map(|(token, _)| token));
            for reduction in &self.reductions {
                contested.add(&seen.and(&reduction.on));
                seen.add(&reduction.on);
            }
        }
        contested
    }
}

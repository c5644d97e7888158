//! A grammar while it is being rewritten.

use regex_grammar_generator::grammar::analysis::Analysis;
use regex_grammar_generator::grammar::{EquationId, EquationKind, Grammar, Rule, Symbol};
use regex_grammar_generator::index::IdVec;
use rustc_hash::FxHashSet;

use crate::sheet::primed;

/// Substitution can make a grammar exponentially larger. It may write this many symbols.
const MAX_SYMBOLS: usize = 200_000;

/// Rewriting went past its limit.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

pub type Term = Vec<Symbol>;

pub struct Draft {
    /// The symbols. Its rules are out of date.
    pub grammar: Grammar,
    pub terms: IdVec<EquationId, Vec<Term>>,
    /// The written equation that each was split from, to be listed after it.
    origins: IdVec<EquationId, EquationId>,
    symbols_written: usize,
}

impl Draft {
    /// Of the useful rules.
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let terms = grammar.equations.map(|equation| {
            let useful = equation.rules.iter().filter(|&&rule| analysis.useful[rule]);
            distinct(useful.map(|&rule| grammar.rules[rule].symbols.clone()))
        });
        let origins = grammar.equations.ids().collect();
        // A top-down parser needs no augmented rule, whose name may be wanted.
        let mut grammar = grammar.clone();
        for entry in &grammar.entries {
            grammar.equations[entry.accept].name = "$accept".to_owned();
        }
        Self { grammar, terms, origins, symbols_written: 0 }
    }

    /// A new equation with no terms, named after `parent`.
    pub fn split(&mut self, parent: EquationId) -> EquationId {
        let origin = self.origins[parent];
        let name = primed(&self.grammar, &self.grammar.equations[origin].name);
        self.grammar.add_equation(name, EquationKind::Written, self.grammar.equations[origin].site);
        self.origins.push(origin);
        self.terms.push(Vec::new())
    }

    pub fn join(&mut self, first: &[Symbol], second: &[Symbol]) -> Result<Term, TooLarge> {
        self.symbols_written += first.len() + second.len() + 1;
        (self.symbols_written <= MAX_SYMBOLS).then(|| [first, second].concat()).ok_or(TooLarge)
    }

    /// For each equation, the first of those that it both leads to and comes from; `None` if it does
    /// not lead to itself. `step` says where a term leads.
    pub fn knots(
        &self,
        step: impl Fn(&Term) -> Option<EquationId>,
    ) -> IdVec<EquationId, Option<EquationId>> {
        let forward = self.terms.map(|terms| terms.iter().filter_map(&step).collect::<Vec<_>>());
        let mut backward = forward.map(|_| Vec::new());
        for (id, targets) in forward.pairs() {
            targets.iter().for_each(|&target| backward[target].push(id));
        }
        // Kosaraju's algorithm: in the reverse of the order in which a search finishes with them,
        // each equation gathers those that lead to it and are still free.
        let (mut is_seen, mut finished) = (forward.map(|_| false), Vec::new());
        let mut pending: Vec<_> = forward.ids().map(|id| (id, false)).collect();
        while let Some((id, is_finished)) = pending.pop() {
            if is_finished {
                finished.push(id);
            } else if !std::mem::replace(&mut is_seen[id], true) {
                pending.push((id, true));
                pending.extend(forward[id].iter().map(|&next| (next, false)));
            }
        }
        let (mut is_free, mut knots) = (is_seen, forward.map(|_| None));
        for root in finished.into_iter().rev() {
            let (mut members, mut pending) = (Vec::new(), vec![root]);
            while let Some(id) = pending.pop() {
                if std::mem::take(&mut is_free[id]) {
                    members.push(id);
                    pending.extend(&backward[id]);
                }
            }
            if members.len() > 1 || forward[root].contains(&root) {
                let first = members.iter().copied().min();
                members.iter().for_each(|&member| knots[member] = first);
            }
        }
        knots
    }

    /// The grammar of the terms, with only what its sentences use. The entries' rules come first.
    pub fn finish(self) -> Grammar {
        let mut order: Vec<_> = self.terms.ids().collect();
        let is_entry = |id| self.grammar.entries.iter().any(|it| it.equation == id);
        let is_written = |id| self.grammar.equations[id].kind != EquationKind::Accept;
        order.sort_by_key(|&id| (is_written(id), !is_entry(id), self.origins[id]));
        let whole = self.build(&order, |_| true);
        let analysis = Analysis::new(&whole);
        let mut used = analysis.used.equations.iter().copied();
        order.retain(|_| used.next() == Some(true));
        let kept: FxHashSet<_> = order.iter().copied().collect();
        self.build(&order, |term| {
            term.iter().filter_map(|it| it.equation()).all(|it| kept.contains(&it))
        })
    }

    fn build(&self, order: &[EquationId], is_kept: impl Fn(&Term) -> bool) -> Grammar {
        let old = &self.grammar;
        let mut new =
            Grammar { tokens: old.tokens.clone(), syntax: old.syntax, ..Grammar::default() };
        new.tokens.iter_mut().for_each(|token| token.level = None);
        let mut places: IdVec<EquationId, _> = old.equations.ids().collect();
        for &id in order {
            let equation = &old.equations[id];
            places[id] = new.add_equation(equation.name.clone(), equation.kind, equation.site);
        }
        let moved =
            |&symbol: &Symbol| symbol.equation().map_or(symbol, |it| Symbol::Equation(places[it]));
        for &id in order {
            for term in self.terms[id].iter().filter(|term| is_kept(term)) {
                let (symbols, site) = (term.iter().map(moved).collect(), old.equations[id].site);
                new.add_rule(Rule {
                    equation: places[id],
                    symbols,
                    level: None,
                    action: None,
                    site,
                });
            }
        }
        new.entries.clone_from(&old.entries);
        for entry in &mut new.entries {
            (entry.equation, entry.accept) = (places[entry.equation], places[entry.accept]);
        }
        new
    }
}

/// Each term once, in order.
pub fn distinct(terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut seen = FxHashSet::default();
    terms.into_iter().filter(|term| seen.insert(term.clone())).collect()
}

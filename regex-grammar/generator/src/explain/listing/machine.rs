//! A machine as equations.

use rustc_hash::FxHashMap;

use super::{Line, Listing, Word, WordKind};
use crate::derive::machine::{Machine, Purpose, StackSymbolId, State, Step, Term};
use crate::grammar::{Grammar, Symbol, TokenId};

impl Machine {
    pub fn listing(&self, grammar: &Grammar) -> Listing {
        let listed = self.states.iter().filter(|it| !it.is_accepting());
        let lines = listed.map(|state| {
            let terms = self.spelt_terms(grammar, state).into_iter().map(|(_, words)| words);
            Line { name: self.word_for(state), terms: terms.collect() }
        });
        Listing(lines.collect())
    }

    /// The terms of a state in the paper's order: what needs no pop, then by stack symbol.
    pub fn spelt_terms<'a>(
        &self,
        grammar: &Grammar,
        state: &'a State,
    ) -> Vec<(&'a Term, Vec<Word>)> {
        let mut rows_with = FxHashMap::<&Term, Vec<usize>>::default();
        for (place, row) in state.rows.iter().enumerate() {
            for term in row.moves.terms() {
                let rows = rows_with.entry(term).or_default();
                rows.extend((rows.last() != Some(&place)).then_some(place));
            }
        }
        let with_tops = |term| (tops_of(state, term, &rows_with[term]), term);
        let mut terms: Vec<_> = state.terms().into_iter().map(with_tops).collect();
        terms.sort_by_key(|(tops, term)| {
            tops.first().copied().filter(|_| self.pops_first(term) || tops.len() == 1)
        });
        terms.into_iter().map(|(tops, term)| (term, self.words(grammar, term, &tops))).collect()
    }

    fn word_for(&self, state: &State) -> Word {
        let is_start = matches!(state.purpose, Purpose::Start(_));
        Word::new(if is_start { WordKind::Equation } else { WordKind::State }, &state.name)
    }

    fn accepts(&self, term: &Term) -> bool {
        self.states[term.next].is_accepting()
    }

    /// Whether the first thing that `term` does to the stack is to pop.
    pub fn pops_first(&self, term: &Term) -> bool {
        let first = term
            .steps
            .iter()
            .find(|step| matches!(step, Step::Push(_) | Step::Reduce { pops: 1.., .. }));
        first.map_or(self.accepts(term), |step| matches!(step, Step::Reduce { .. }))
    }

    /// A term that is taken under `tops`. `q*` pops whatever is on top, and `[n]` only looks.
    pub fn words(&self, grammar: &Grammar, term: &Term, tops: &[StackSymbolId]) -> Vec<Word> {
        let stack = |text: String| Word::new(WordKind::Stack, text);
        let numbers = tops.iter().map(ToString::to_string).collect::<Vec<_>>().join(",");
        let mut is_pop_shown = !tops.is_empty() && self.pops_first(term);
        let mut words = match tops {
            [] => Vec::new(),
            _ if is_pop_shown => vec![stack(format!("q{numbers}"))],
            _ => vec![stack(format!("[{numbers}]"))],
        };
        for &step in &term.steps {
            match step {
                Step::Shift(TokenId::END) if self.accepts(term) => {}
                Step::Shift(token) => words.push(Word::symbol(grammar, Symbol::Token(token))),
                Step::Push(symbol) => words.push(stack(format!("p{symbol}"))),
                Step::Reduce { rule, pops } => {
                    let shown = usize::from(pops > 0 && std::mem::take(&mut is_pop_shown));
                    words.extend((shown..pops).map(|_| stack("q*".to_owned())));
                    words.extend(Word::action(grammar, rule));
                }
            }
        }
        if !self.accepts(term) {
            words.push(self.word_for(&self.states[term.next]));
        } else if !is_pop_shown {
            words.push(stack("q*".to_owned()));
        }
        words
    }
}

/// The tops of the `rows` that have `term`; none if those are all, and it pops nothing.
fn tops_of(state: &State, term: &Term, rows: &[usize]) -> Vec<StackSymbolId> {
    let pops =
        |step: &Step| matches!(step, Step::Reduce { pops: 1.., .. } | Step::Shift(TokenId::END));
    if rows.len() == state.rows.len() && !term.steps.iter().any(pops) {
        return Vec::new();
    }
    let mut tops: Vec<_> = rows.iter().flat_map(|&row| &state.rows[row].tops).copied().collect();
    tops.sort_unstable();
    tops
}

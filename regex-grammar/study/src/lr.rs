//! `lr`: LR tables of one kind, as the textbooks have them.

mod json;
mod lesson;
mod textbook;

use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::derive::lr::{
    Automaton, Counts, LrId, LrState, Settled, TooManyStates,
};
use regex_grammar_generator::explain::conflict::Scene;
use regex_grammar_generator::grammar::{Grammar, RuleId, Symbol, TokenId};
use regex_grammar_generator::index::{Id, IdVec};

use crate::input::Subject;
use crate::options::Kind;
use crate::sheet::Sheet;
pub use textbook::renumber;

pub struct Tables<'a> {
    pub derivation: &'a Derivation,
    pub kind: Kind,
    pub automaton: Automaton,
    pub settled: IdVec<LrId, Settled>,
    pub sheet: Sheet<'a>,
    /// How many of the states are listed. A textbook has none after the end marker.
    pub rows: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    Shift(LrId),
    Reduce(RuleId),
    Accept,
}

impl std::fmt::Display for Move {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Shift(state) => write!(f, "s{state}"),
            Self::Reduce(rule) => write!(f, "r{rule}"),
            Self::Accept => f.write_str("acc"),
        }
    }
}

impl<'a> Tables<'a> {
    pub fn new(subject: &'a Subject, kind: Kind) -> Result<Self, TooManyStates> {
        let (derivation, sheet) = (&subject.derivation, subject.sheet());
        let mut automaton = derivation.automaton(kind.construction())?;
        let rows = if sheet.is_textbook() {
            textbook::renumber(sheet.grammar, &derivation.items, &mut automaton)
        } else {
            automaton.states.len()
        };
        let settled = automaton.states.map(|state| state.settled(sheet.grammar));
        Ok(Self { derivation, kind, automaton, settled, sheet, rows })
    }

    pub fn grammar(&self) -> &'a Grammar {
        &self.derivation.grammar
    }

    pub fn scene(&self) -> Scene<'_> {
        self.derivation.scene(&self.automaton)
    }

    pub fn count_conflicts(&self) -> Counts {
        self.automaton.states.iter().map(|state| state.count_conflicts(self.grammar())).sum()
    }

    /// The moves left in a cell of ACTION. Yacc would make the first.
    pub fn moves(&self, id: LrId, token: TokenId) -> impl Iterator<Item = Move> {
        let (state, settled) = (&self.automaton.states[id], &self.settled[id]);
        let shift = settled
            .shifts
            .contains(token)
            .then(|| state.after(Symbol::Token(token)))
            .flatten()
            .map(|next| if next.index() < self.rows { Move::Shift(next) } else { Move::Accept });
        let accepts = self.accepts(id);
        let reductions = state
            .reductions
            .iter()
            .zip(&settled.reductions)
            .filter(move |(_, on)| on.contains(token) && !accepts);
        let moves =
            shift.into_iter().chain(reductions.map(|(reduction, _)| Move::Reduce(reduction.rule)));
        moves
            .chain((accepts && token == TokenId::END).then_some(Move::Accept))
            .filter(move |_| !settled.refused.contains(token))
    }

    /// Whether this is a state after the end marker.
    pub fn accepts(&self, id: LrId) -> bool {
        textbook::is_past_the_end(self.grammar(), &self.automaton.states[id])
    }

    /// The states that the table has rows for.
    pub fn listed(&self) -> impl Iterator<Item = (LrId, &LrState)> {
        self.automaton.states.pairs().take(self.rows)
    }
}

impl<'a> std::ops::Deref for Tables<'a> {
    type Target = Sheet<'a>;

    fn deref(&self) -> &Sheet<'a> {
        &self.sheet
    }
}

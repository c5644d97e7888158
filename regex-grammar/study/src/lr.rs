//! `lr`: LR tables of one kind, as the textbooks have them.

mod json;
mod lesson;

use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::derive::lr::{Automaton, Counts, LrId, Settled, TooManyStates};
use regex_grammar_generator::explain::conflict::Scene;
use regex_grammar_generator::grammar::{
    BySymbol, EquationId, EquationKind, Grammar, RuleId, Symbol, TokenId,
};
use regex_grammar_generator::index::IdVec;

use crate::options::Kind;
pub use lesson::MAX_GRID;

pub struct Tables<'a> {
    pub derivation: &'a Derivation,
    pub kind: Kind,
    pub automaton: Automaton,
    pub settled: IdVec<LrId, Settled>,
    /// Each symbol as a table's heading.
    pub names: BySymbol<String>,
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
    pub fn new(derivation: &'a Derivation, kind: Kind) -> Result<Self, TooManyStates> {
        let grammar = &derivation.grammar;
        let automaton = derivation.automaton(kind.construction())?;
        let settled = automaton.states.map(|state| state.settled(grammar));
        Ok(Self {
            derivation,
            kind,
            automaton,
            settled,
            names: BySymbol::new(grammar, |symbol| grammar.bare(symbol)),
        })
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
            .map(Move::Shift);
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
        self.automaton.states[id]
            .reductions
            .iter()
            .any(|it| self.grammar().kind_of(it.rule) == EquationKind::Accept)
    }

    /// The columns of ACTION, with the end marker last.
    pub fn tokens(&self) -> Vec<TokenId> {
        let used = self
            .derivation
            .analysis
            .used
            .tokens
            .pairs()
            .filter(|&(id, &used)| used && id != TokenId::END);
        used.map(|(id, _)| id).chain([TokenId::END]).collect()
    }

    /// The columns of GOTO.
    pub fn equations(&self) -> Vec<EquationId> {
        let equations = self.grammar().equations.pairs();
        let used = equations.filter(|(id, it)| {
            self.derivation.analysis.used.equations[*id] && it.kind != EquationKind::Accept
        });
        used.map(|(id, _)| id).collect()
    }

    /// `E = E b . E`
    pub fn rule(&self, id: RuleId, dot: Option<usize>) -> String {
        let rule = &self.grammar().rules[id];
        let mut words: Vec<_> =
            rule.symbols.iter().map(|&symbol| self.names[symbol].as_str()).collect();
        match dot {
            Some(dot) => words.insert(dot, "."),
            None => words.extend(words.is_empty().then_some("1")),
        }
        format!("{} = {}", self.names.equations[rule.equation], words.join(" "))
    }
}

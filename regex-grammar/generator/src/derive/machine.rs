//! The machine: what the last three stages pass on, and what is compiled.
//!
//! A state is a sum of terms. A term is a few steps and a next state, and may be taken when the
//! stack's top is in its row and the next token in its set.

mod endless;
mod minimize;
mod run;

pub use run::Run;

use crate::derive::lr::LrId;
use crate::grammar::token_set::TokenSet;
use crate::grammar::{EquationId, RuleId, Symbol, TokenId};
use crate::index::{IdVec, id};

id!(StateId);
id!(StackSymbolId);

#[derive(Clone, Debug)]
pub struct Machine {
    pub states: IdVec<StateId, State>,
    pub symbols: IdVec<StackSymbolId, StackSymbol>,
    /// The start of each of the grammar's entries.
    pub starts: Vec<StateId>,
}

/// An LR state that must be remembered.
#[derive(Clone, Debug)]
pub struct StackSymbol {
    pub origin: LrId,
    /// The symbols whose values are pushed with it.
    pub holds: Vec<Symbol>,
    /// The state that takes `error` while this is on top, if one does.
    pub resume: Option<StateId>,
}

#[derive(Clone, Debug)]
pub struct State {
    pub name: String,
    pub purpose: Purpose,
    /// The symbols read since the last push.
    pub holds: Vec<Symbol>,
    /// An accepting state has none.
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The start of this entry point.
    Start(EquationId),
    /// Within a term.
    Continue,
    /// Just after a push.
    Predict,
    /// At the end of this equation, where the top of the stack says how to go on.
    Return(EquationId),
    /// At the end of the input, with the value of this entry point.
    Accept(EquationId),
}

#[derive(Clone, Debug)]
pub struct Row {
    /// The tops that it is for. The only row of a state is for any top.
    pub tops: Vec<StackSymbolId>,
    /// One of the LR states whose moves these are.
    pub origin: LrId,
    pub moves: Moves,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Moves {
    /// Until the last stage, their tokens may overlap.
    pub choices: Vec<Choice>,
    /// Tokens that `nonassoc` makes an error, or on which the machine would go round for ever.
    pub refused: TokenSet,
    /// The term for any other token. Without one, they are errors.
    pub default: Option<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    pub on: TokenSet,
    /// The rule that it ends, now or after a push; `None` if it leads to reading the token.
    pub reduces: Option<RuleId>,
    pub term: Term,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub steps: Vec<Step>,
    pub next: StateId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Consumes the token. It is always a term's first step.
    Shift(TokenId),
    Push(StackSymbolId),
    /// Pops the symbols that were pushed within a rule, and runs its action.
    Reduce {
        rule: RuleId,
        pops: usize,
    },
}

impl Term {
    pub fn consumes(&self) -> bool {
        matches!(self.steps.first(), Some(Step::Shift(_)))
    }
}

impl Moves {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.choices.iter().map(|choice| &choice.term).chain(&self.default)
    }

    pub(crate) fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        self.choices.iter_mut().map(|choice| &mut choice.term).chain(&mut self.default)
    }

    /// The term that is taken whatever comes next, so that no token need be read.
    pub fn unconditional(&self) -> Option<&Term> {
        let first = self.terms().next()?;
        (!first.consumes() && self.refused.is_empty() && self.terms().all(|term| term == first))
            .then_some(first)
    }

    /// The term for `token`, once choices no longer overlap.
    pub fn on(&self, token: TokenId) -> Option<&Term> {
        let chosen = self.choices.iter().find(|choice| choice.on.contains(token));
        chosen
            .map(|choice| &choice.term)
            .or(self.default.as_ref().filter(|_| !self.refused.contains(token)))
    }
}

impl State {
    pub fn is_accepting(&self) -> bool {
        matches!(self.purpose, Purpose::Accept(_))
    }

    /// The row for `top`, which is `None` if it is not known or the stack is empty.
    pub fn row(&self, top: Option<StackSymbolId>) -> Option<&Row> {
        match &self.rows[..] {
            [only] => Some(only),
            rows => rows.iter().find(|row| top.is_some_and(|top| row.tops.contains(&top))),
        }
    }

    /// Each term once, in the order of the rows.
    pub fn terms(&self) -> Vec<&Term> {
        let mut terms = crate::index::Interner::default();
        self.rows.iter().flat_map(|row| row.moves.terms()).for_each(|term| _ = terms.number(term));
        terms.into_values()
    }
}

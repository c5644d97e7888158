//! A system of equations that are linear in Q states: what the first three stages pass on.

use crate::grammar::{EquationId, RuleId, TokenId};
use crate::index::{IdVec, id};

id!(QId);
id! {
    /// One use of an equation: the `n` of `p_n` and `q_n`.
    CallId
}

#[derive(Clone, Debug)]
pub struct System {
    pub states: IdVec<QId, QState>,
    /// `None` for an equation that is in no sentence.
    pub bounds: IdVec<EquationId, Option<Bounds>>,
    pub calls: IdVec<CallId, Call>,
}

/// The first and the last state of an equation.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub start: QId,
    pub end: QId,
}

#[derive(Clone, Debug)]
pub struct QState {
    pub equation: EquationId,
    /// The `n` of `Q_n`. A state from which its equation ends with no action is shown as that end.
    pub number: usize,
    pub is_listed: bool,
    pub terms: Vec<(Step, QId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Read(TokenId),
    Use(EquationId),
    /// The end of a rule, with its action if it has one.
    Finish(RuleId),
    Push(CallId),
    Pop(CallId),
    /// The empty word.
    Free,
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub equation: EquationId,
    pub from: QId,
    pub to: QId,
}

impl System {
    /// The bounds of an equation that some state uses.
    pub fn bounds(&self, equation: EquationId) -> Bounds {
        self.bounds[equation].expect("only useful equations are used")
    }
}

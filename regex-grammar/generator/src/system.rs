//! A system of equations that are linear in Q states: what the first three stages pass on.

use crate::grammar::{EquationId, EquationKind, Grammar, RuleId, Symbol, TokenId};
use crate::index::{IdVec, id};
use crate::listing::{Line, Listing, Word, WordKind};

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

    pub fn listing(&self, grammar: &Grammar) -> Listing {
        let name = |q: QId| Word::new(WordKind::State, format!("Q{}", self.states[q].number));
        let term = |&(step, next): &(Step, QId)| {
            let word = match step {
                Step::Read(token) => Some(Word::symbol(grammar, Symbol::Token(token))),
                Step::Use(equation) => Some(Word::symbol(grammar, Symbol::Equation(equation))),
                Step::Finish(rule) => Word::action(grammar, rule),
                Step::Push(call) => Some(Word::new(WordKind::Stack, format!("p{call}"))),
                Step::Pop(call) => Some(Word::new(WordKind::Stack, format!("q{call}"))),
                Step::Free => None,
            };
            let accepts =
                grammar.equations[self.states[next].equation].kind == EquationKind::Accept;
            word.into_iter().chain((!accepts).then(|| name(next))).collect()
        };
        let mut lines = Vec::new();
        for (q, state) in self.states.pairs().filter(|(_, state)| state.is_listed) {
            let equation = Word::symbol(grammar, Symbol::Equation(state.equation));
            let Bounds { start, end } = self.bounds(state.equation);
            if q == start {
                let entry = grammar.entries.iter().find(|entry| entry.equation == state.equation);
                let entered =
                    entry.map(|entry| self.states[self.bounds(entry.accept).start].terms[0]);
                match entered {
                    Some(push @ (Step::Push(_), _)) => {
                        lines.push(Line { name: equation, terms: vec![term(&push)] })
                    }
                    _ if self.calls.is_empty() => {
                        lines.push(Line { name: equation, terms: vec![vec![name(q)]] })
                    }
                    _ => {}
                }
            }
            let mut terms: Vec<_> = state.terms.iter().map(term).collect();
            terms.extend((q == end && terms.is_empty()).then(Vec::new));
            lines.push(Line { name: name(q), terms });
        }
        Listing(lines)
    }
}

//! Asks what a machine would do, without running any action.

use alloc::{collections::BTreeMap, vec::Vec};

use super::{StateId, Symbol, Tables};
use crate::kind::Kind;

/// A dry run. It borrows the real stack and keeps what it pushes apart.
#[derive(Clone)]
pub(super) struct Trial<'a> {
    pub tables: &'a Tables,
    pub state: StateId,
    pub lower: &'a [Symbol],
    pub upper: Vec<Symbol>,
}

impl<'a> Trial<'a> {
    pub fn new(tables: &'a Tables, state: StateId, stack: &'a [Symbol]) -> Self {
        Self { tables, state, lower: stack, upper: Vec::new() }
    }

    /// Takes terms until it is known whether `token` is consumed, or `knows` says so first.
    fn run(&mut self, token: Kind, mut knows: impl FnMut(&Self) -> Option<bool>) -> bool {
        let tables = self.tables;
        // To push more than this without reading is to repeat a symbol, and so never to stop.
        let most = self.upper.len() + tables.symbols;
        while self.upper.len() <= most {
            if let Some(answer) = knows(self) {
                return answer;
            }
            let top = || self.upper.last().or(self.lower.last()).copied().unwrap_or_default();
            let mut choice = tables.by_top(tables.choice(self.state), top);
            if tables.wants_token(choice) {
                choice = tables.by_token(choice, token);
            }
            let Some(term) = tables.term(choice) else { break };
            let from_lower = term.pops().saturating_sub(self.upper.len());
            self.lower = &self.lower[..self.lower.len() - from_lower];
            self.upper.truncate(self.upper.len().saturating_sub(term.pops()));
            self.upper.extend(term.pushes(tables));
            self.state = term.next();
            if term.consumes() {
                return true;
            }
        }
        false
    }

    /// The run after `token`, if the machine would consume it.
    pub fn after(mut self, token: Kind) -> Option<Self> {
        self.run(token, |_| None).then_some(self)
    }

    pub fn accepts(&self, token: Kind) -> bool {
        self.clone().after(token).is_some()
    }
}

/// Asks about tokens again and again, in linear time however deep the stack is.
///
/// A token can end every open term before it turns out wrong. What lies below some depth rarely
/// changes between two questions, so the answers found down there are kept until it does.
#[derive(Default)]
pub(super) struct Probe {
    /// By the depth, the state, the token, and what the trial had pushed.
    answers: BTreeMap<(usize, StateId, Kind, Vec<Symbol>), bool>,
    /// Room for a trial's pushes.
    spare: Vec<Symbol>,
}

impl Probe {
    /// Most trials end within this many symbols of the top, and leave no answers.
    const SHALLOW: usize = 8;

    /// Only the lowest `intact` symbols of the stack are as they were at the last question.
    pub fn accepts(&mut self, mut trial: Trial, intact: usize, token: Kind) -> bool {
        while self.answers.last_key_value().is_some_and(|(key, _)| key.0 > intact) {
            self.answers.pop_last();
        }
        let (depth, mut passed) = (trial.lower.len(), Vec::new());
        trial.upper = core::mem::take(&mut self.spare);
        let answer = trial.run(token, |trial| {
            if depth - trial.lower.len() < Self::SHALLOW {
                return None;
            }
            let key = (trial.lower.len(), trial.state, token, trial.upper.clone());
            let known = self.answers.get(&key).copied();
            passed.push(key);
            known
        });
        self.answers.extend(passed.into_iter().map(|key| (key, answer)));
        self.spare = trial.upper;
        self.spare.clear();
        answer
    }
}

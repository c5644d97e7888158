//! A system of Q states as equations.

use super::{Line, Listing, Word, WordKind};
use crate::derive::system::{Bounds, QId, Step, System};
use crate::grammar::{EquationKind, Grammar, Symbol};

impl System {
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

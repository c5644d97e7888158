//! Stage 1: each right side becomes equations that are linear in Q states. A state is a derivative
//! of its right side, what is left of it after some prefix, so common prefixes factor themselves.
//!
//! ```text
//! E = x y1 + E p y2 + E b E y3
//! Q0 = x Q1 + E Q2;  Q1 = y1 Q6;  Q2 = p Q3 + b Q4;  Q3 = y2 Q6;  Q4 = E Q5;  Q5 = y3 Q6;  Q6 = 1
//! ```

use rustc_hash::FxHashMap;

use crate::derive::system::{Bounds, QId, QState, Step, System};
use crate::grammar::analysis::Analysis;
use crate::grammar::{EquationId, Grammar, RuleId, Symbol};
use crate::index::{Id, IdVec};

pub fn linear(grammar: &Grammar, analysis: &Analysis) -> System {
    let mut states = IdVec::default();
    let bounds = grammar.equations.pairs().map(|(id, equation)| {
        let rules: Vec<_> =
            equation.rules.iter().copied().filter(|&rule| analysis.useful[rule]).collect();
        (!rules.is_empty()).then(|| derivatives(grammar, id, rules, &mut states))
    });
    let bounds = bounds.collect();
    let mut system = System { states, bounds, calls: IdVec::default() };
    number(grammar, &mut system);
    system
}

/// Adds the states of one equation, each before those that it leads to.
fn derivatives(
    grammar: &Grammar,
    equation: EquationId,
    rules: Vec<RuleId>,
    states: &mut IdVec<QId, QState>,
) -> Bounds {
    let new_state = || QState { equation, number: 0, is_listed: false, terms: Vec::new() };
    let start = QId::new(states.len());
    // The rules that share a prefix, its length, and the term that leads to their state.
    let mut pending = vec![(rules, 0, None)];
    while let Some((rules, length, way_in)) = pending.pop() {
        let q = states.push(new_state());
        if let Some((from, term)) = way_in {
            let leading: &mut (Step, QId) = &mut states[from].terms[term];
            leading.1 = q;
        }
        let mut branches = Vec::new();
        let mut branch_of = FxHashMap::default();
        for rule in rules {
            let terms = &mut states[q].terms;
            let Some(&symbol) = grammar.rules[rule].symbols.get(length) else {
                terms.push((Step::Finish(rule), q));
                continue;
            };
            let branch = *branch_of.entry(symbol).or_insert_with(|| {
                branches.push((Vec::new(), length + 1, Some((q, terms.len()))));
                terms.push(match symbol {
                    Symbol::Token(token) => (Step::Read(token), q),
                    Symbol::Equation(used) => (Step::Use(used), q),
                });
                branches.len() - 1
            });
            branches[branch].0.push(rule);
        }
        pending.extend(branches.into_iter().rev());
    }
    let end = states.push(new_state());
    let terms = states.split_at_mut(start.index()).1.iter_mut().flat_map(|state| &mut state.terms);
    terms.filter(|(step, _)| matches!(step, Step::Finish(_))).for_each(|(_, next)| *next = end);
    Bounds { start, end }
}

/// Numbers the states that the paper would show first, and the others after them.
fn number(grammar: &Grammar, system: &mut System) {
    let only_ends = |system: &System, q: QId| match system.states[q].terms[..] {
        [(Step::Finish(rule), end)] => {
            let rule = &grammar.rules[rule];
            (rule.action.is_none() && !rule.symbols.is_empty()).then_some(end)
        }
        _ => None,
    };
    let mut count = 0;
    for is_listed in [true, false] {
        for q in system.states.ids() {
            let kind = grammar.equations[system.states[q].equation].kind;
            if kind.is_listed() == is_listed && only_ends(system, q).is_none() {
                (system.states[q].number, system.states[q].is_listed) = (count, is_listed);
                count += 1;
            }
        }
    }
    for q in system.states.ids() {
        if let Some(end) = only_ends(system, q) {
            system.states[q].number = system.states[end].number;
        }
    }
}

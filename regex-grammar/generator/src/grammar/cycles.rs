//! Equations that lead back to themselves.

use crate::grammar::analysis::Analysis;
use crate::grammar::{EquationId, Grammar, RuleId};
use crate::index::IdVec;

/// For each equation, those that it leads to, and by which rule.
pub(crate) type Edges = IdVec<EquationId, Vec<(RuleId, EquationId)>>;

/// The ways in which equations derive themselves without reading anything.
pub(crate) fn loops(grammar: &Grammar, analysis: &Analysis) -> Vec<Vec<RuleId>> {
    let mut becomes = grammar.equations.map(|_| Vec::new());
    for (id, rule) in grammar.rules.pairs().filter(|(id, _)| analysis.useful[*id]) {
        let solid: Vec<_> = rule.symbols.iter().filter(|&&s| !analysis.is_nullable(s)).collect();
        let alone = match solid[..] {
            [] => &rule.symbols[..],
            [only] => std::slice::from_ref(only),
            _ => &[],
        };
        becomes[rule.equation].extend(alone.iter().filter_map(|s| Some((id, s.equation()?))));
    }
    cycles(&becomes)
}

/// Whether any number of terms could end between two tokens. That takes a loop, or a left
/// recursion behind something that can be empty.
pub fn may_go_round(grammar: &Grammar, analysis: &Analysis) -> bool {
    let mut begins = grammar.equations.map(|_| Vec::new());
    let mut hidden_in = grammar.equations.map(|_| Vec::new());
    for (id, rule) in grammar.rules.pairs().filter(|(id, _)| analysis.useful[*id]) {
        let leading = analysis.leading(&rule.symbols).iter().filter_map(|it| it.equation());
        for (position, equation) in leading.enumerate() {
            begins[rule.equation].push((id, equation));
            hidden_in[equation].extend((position > 0).then_some(rule.equation));
        }
    }
    let mut hidden = hidden_in.pairs().filter(|(_, users)| !users.is_empty());
    let leads_back = |(equation, users): (EquationId, &Vec<EquationId>)| {
        let reached = reachable(&begins, equation);
        users.iter().any(|&user| reached[user])
    };
    hidden.any(leads_back) || !loops(grammar, analysis).is_empty()
}

/// An equation that can begin with itself, if there is one.
pub fn left_recursion(grammar: &Grammar, analysis: &Analysis) -> Option<EquationId> {
    let mut begins = grammar.equations.map(|_| Vec::new());
    for (id, rule) in grammar.rules.pairs().filter(|(id, _)| analysis.useful[*id]) {
        let leading = analysis.leading(&rule.symbols).iter().filter_map(|it| it.equation());
        begins[rule.equation].extend(leading.map(|equation| (id, equation)));
    }
    Some(grammar.rules[cycles(&begins).first()?[0]].equation)
}

pub(crate) fn reachable(edges: &Edges, from: EquationId) -> IdVec<EquationId, bool> {
    let (mut reached, mut pending) = (edges.map(|_| false), vec![from]);
    while let Some(equation) = pending.pop() {
        if !std::mem::replace(&mut reached[equation], true) {
            pending.extend(edges[equation].iter().map(|edge| edge.1));
        }
    }
    reached
}

/// Cycles of the graph that share no equation, as the rules along each.
pub(crate) fn cycles(edges: &Edges) -> Vec<Vec<RuleId>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        New,
        OnPath(usize),
        Done,
    }
    let mut visits = edges.map(|_| Visit::New);
    let mut found = Vec::new();
    for root in edges.ids() {
        // Each equation on the path, with how many of its edges have been taken.
        let mut path = Vec::from_iter((visits[root] == Visit::New).then_some((root, 0)));
        while let Some(&(equation, taken)) = path.last() {
            let depth = path.len() - 1;
            if taken == 0 {
                visits[equation] = Visit::OnPath(depth);
            }
            let Some(&(_, next)) = edges[equation].get(taken) else {
                visits[equation] = Visit::Done;
                path.pop();
                continue;
            };
            path[depth].1 += 1;
            match visits[next] {
                Visit::New => path.push((next, 0)),
                Visit::OnPath(start) => {
                    found.push(path[start..].iter().map(|&(at, n)| edges[at][n - 1].0).collect());
                    path.drain(start..).for_each(|(member, _)| visits[member] = Visit::Done);
                }
                Visit::Done => {}
            }
        }
    }
    found
}

//! Mistakes that show without any automaton: equations that derive nothing or only go round, and
//! what is never used.

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::analysis::Analysis;
use crate::grammar::{EquationId, EquationKind, Grammar, RuleId, Symbol};
use crate::index::IdVec;

/// Only so many equations that derive nothing are compared with each other.
const MAX_CYCLES: usize = 1_000;

type Edges = IdVec<EquationId, Vec<(RuleId, EquationId)>>;

pub fn validate(grammar: &Grammar, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    barren(grammar, analysis).for_each(|diagnostic| diagnostics.push(diagnostic));
    loops(grammar, analysis).for_each(|diagnostic| diagnostics.push(diagnostic));
    if !diagnostics.has_errors() {
        unused_equations(grammar, analysis)
            .chain(unused_tokens(grammar))
            .for_each(|diagnostic| diagnostics.push(diagnostic));
    }
}

/// Equations that derive nothing. One that only suffers from another's fault is not blamed.
pub fn barren(grammar: &Grammar, analysis: &Analysis) -> impl Iterator<Item = Diagnostic> {
    let is_barren = |equation: &EquationId| analysis.shortest[*equation].is_none();
    let needs = grammar.equations.map(|equation| {
        let first_barren = |&rule: &RuleId| {
            let mut used =
                grammar.rules[rule].symbols.iter().filter_map(|symbol| symbol.equation());
            Some((rule, used.find(is_barren)?))
        };
        let needs: Option<Vec<_>> = equation.rules.iter().map(first_barren).collect();
        needs.unwrap_or_default()
    });
    // The cycles to blame are those that lead to no other, one from each knot.
    let mut found = cycles(&needs);
    found.truncate(MAX_CYCLES);
    let heads: Vec<_> = found.iter().map(|cycle| grammar.rules[cycle[0]].equation).collect();
    let reaches: Vec<_> = heads.iter().map(|&head| reachable(&needs, head)).collect();
    let is_root = move |this: usize| {
        let mut others = (0..heads.len()).filter(|&other| reaches[this][heads[other]]);
        others.all(|other| other >= this && reaches[other][heads[this]])
    };
    found.into_iter().enumerate().filter(move |(index, _)| is_root(*index)).map(|(_, cycle)| {
        let equations = cycle.iter().map(|&rule| &grammar.equations[grammar.rules[rule].equation]);
        let blamed = equations.min_by_key(|equation| equation.kind != EquationKind::Written);
        let blamed = blamed.expect("a cycle has a rule");
        Diagnostic::error(blamed.site, format!("`{}` derives nothing", blamed.name))
            .note(format!("It never ends: {}", show_cycle(grammar, &cycle)))
            .help("add a term that does not lead back to it")
    })
}

/// Equations that derive themselves without reading anything.
fn loops(grammar: &Grammar, analysis: &Analysis) -> impl Iterator<Item = Diagnostic> {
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
    cycles(&becomes).into_iter().map(|cycle| {
        let rule = &grammar.rules[cycle[0]];
        let equation = &grammar.equations[rule.equation];
        if equation.kind == EquationKind::List && cycle.len() == 1 {
            return Diagnostic::error(
                equation.site,
                "this list repeats something that can be empty",
            )
            .note("It could go round any number of times without reading a token.")
            .help("make the item read at least one token");
        }
        let message = format!("`{}` can derive itself without reading a token", equation.name);
        Diagnostic::error(rule.site, message)
            .note(format!("The loop: {}", show_cycle(grammar, &cycle)))
    })
}

fn show_cycle(grammar: &Grammar, cycle: &[RuleId]) -> String {
    let rules: Vec<_> = cycle.iter().take(8).map(|&rule| grammar.show_rule(rule, None)).collect();
    rules.join("; ") + if cycle.len() > rules.len() { "; ..." } else { "" }
}

fn reachable(edges: &Edges, from: EquationId) -> IdVec<EquationId, bool> {
    let (mut reached, mut pending) = (edges.map(|_| false), vec![from]);
    while let Some(equation) = pending.pop() {
        if !std::mem::replace(&mut reached[equation], true) {
            pending.extend(edges[equation].iter().map(|edge| edge.1));
        }
    }
    reached
}

/// Cycles of the graph that share no equation, as the rules along each.
fn cycles(edges: &Edges) -> Vec<Vec<RuleId>> {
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

pub fn unused_equations(
    grammar: &Grammar,
    analysis: &Analysis,
) -> impl Iterator<Item = Diagnostic> {
    let unused = grammar.equations.pairs().filter(|(id, equation)| {
        let is_barren = analysis.shortest[*id].is_none();
        equation.kind == EquationKind::Written
            && !is_barren
            && !analysis.used[Symbol::Equation(*id)]
    });
    unused.map(|(_, it)| Diagnostic::warning(it.site, format!("no entry point uses `{}`", it.name)))
}

fn unused_tokens(grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
    let mut mentioned = grammar.tokens.map(|token| token.level.is_some());
    for token in grammar.rules.iter().flat_map(|rule| &rule.symbols).filter_map(|s| s.token()) {
        mentioned[token] = true;
    }
    let unused = grammar.tokens.pairs().filter(move |(id, _)| id.is_declared() && !mentioned[*id]);
    unused.map(|(_, token)| {
        Diagnostic::warning(token.site, format!("no equation uses the token `{}`", token.spelling))
    })
}

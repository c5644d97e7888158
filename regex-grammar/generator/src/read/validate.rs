//! Mistakes that show without any automaton: equations that derive nothing or only go round, and
//! what is never used.

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::analysis::Analysis;
use crate::grammar::cycles::{self, cycles, reachable};
use crate::grammar::{EquationId, EquationKind, Grammar, Rule, RuleId, Symbol, Syntax};
use crate::read::notation::{Form, Item, Notation};

/// Only so many equations that derive nothing are compared with each other.
const MAX_CYCLES: usize = 1_000;

pub fn validate(grammar: &Grammar, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    barren(grammar, analysis).for_each(|diagnostic| diagnostics.push(diagnostic));
    lists_of_nothing(grammar, analysis).for_each(|diagnostic| diagnostics.push(diagnostic));
    if !diagnostics.has_errors() {
        unused_equations(grammar, analysis)
            .chain(unused_tokens(grammar))
            .for_each(|diagnostic| diagnostics.push(diagnostic));
    }
}

/// For a grammar that is only studied: it will do if every entry point derives something.
pub fn tolerate(grammar: &Grammar, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let mut faults = Diagnostics::default();
    faults.extend(barren(grammar, analysis).chain(lists_of_nothing(grammar, analysis)));
    if grammar.entries.iter().any(|entry| analysis.shortest[entry.equation].is_none()) {
        return diagnostics.extend(faults.iter().cloned());
    }
    faults.extend(unused_equations(grammar, analysis).chain(unused_tokens(grammar)));
    diagnostics.tolerate(faults);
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
            .help(match grammar.syntax {
                Syntax::Textbook => "add an alternative that does not lead back to it; a token with its name needs quotes",
                _ => "add a term that does not lead back to it",
            })
    })
}

/// Lists whose item and separator can both be empty. Nothing that settles conflicts makes one right.
fn lists_of_nothing(grammar: &Grammar, analysis: &Analysis) -> impl Iterator<Item = Diagnostic> {
    let repeats_nothing = |(id, rule): &(RuleId, &Rule)| {
        analysis.useful[*id]
            && grammar.kind_of(*id) == EquationKind::List
            && matches!(&rule.symbols[..], [first, rest @ ..]
                if first.equation() == Some(rule.equation)
                    && rest.iter().all(|&symbol| analysis.is_nullable(symbol)))
    };
    grammar.rules.pairs().filter(repeats_nothing).map(|(_, rule)| {
        let site = grammar.equations[rule.equation].site;
        Diagnostic::error(site, "this list repeats something that can be empty")
            .note("It could go round any number of times without reading a token.")
            .help("make the item read at least one token")
    })
}

/// Equations that derive themselves without reading anything. Each makes conflicts, and is a
/// mistake unless the grammar settles those.
pub fn loops(grammar: &Grammar, analysis: &Analysis) -> impl Iterator<Item = Diagnostic> {
    cycles::loops(grammar, analysis).into_iter().map(|cycle| {
        let rule = &grammar.rules[cycle[0]];
        let name = &grammar.equations[rule.equation].name;
        Diagnostic::error(rule.site, format!("`{name}` can derive itself without reading a token"))
            .note(format!("The loop: {}", show_cycle(grammar, &cycle)))
    })
}

fn show_cycle(grammar: &Grammar, cycle: &[RuleId]) -> String {
    let rules: Vec<_> = cycle.iter().take(8).map(|&rule| grammar.show_rule(rule, None)).collect();
    rules.join("; ") + if cycle.len() > rules.len() { "; ..." } else { "" }
}

/// `{ Statement }` is EBNF for a list, and here an action that does nothing. It is left alone where
/// its value may be wanted, since a Rust value can have an equation's name.
pub(crate) fn braces_for_stars(notation: &Notation) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for equation in &notation.equations {
        let mut pending: Vec<(&Item, bool)> = Vec::new();
        for term in equation.terms.iter().rev() {
            let items = term.items.iter().rev().enumerate();
            pending.extend(items.map(|(index, item)| {
                let is_inner = index > 0 && matches!(item.form, Form::Action(..));
                (item, equation.ty.is_some() && !is_inner)
            }));
        }
        while let Some((item, is_wanted)) = pending.pop() {
            let is_wanted = is_wanted || item.binding.is_some();
            match &item.form {
                Form::Group(terms) => {
                    pending.extend(terms.iter().flat_map(|it| &it.items).map(|it| (it, is_wanted)));
                }
                Form::Optional(inner) => pending.push((inner, is_wanted)),
                Form::List(list) => pending.push((&list.item, is_wanted)),
                Form::Action(code, None) if !is_wanted => {
                    let Ok(name) = syn::parse2::<syn::Ident>(code.block.stream()) else { continue };
                    if notation.equations.iter().any(|it| it.name == name) {
                        let message =
                            format!("`{{ {name} }}` is an action, and does not repeat `{name}`");
                        let help = format!("any number of them is written `{name}*`");
                        warnings.push(Diagnostic::warning(item.site, message).help(help));
                    }
                }
                _ => {}
            }
        }
    }
    warnings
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

//! The part of a derivation that belongs to one equation.

use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::derive::machine::State;
use regex_grammar_generator::diagnostic::nearest;
use regex_grammar_generator::explain::listing::{Listing, WordKind};
use regex_grammar_generator::grammar::{EquationKind, Grammar};
use rustc_hash::FxHashSet;

use crate::bnf::rules::unbracketed;

/// An equation, or each instance of it, with the lists and groups in it.
pub struct Focus {
    equations: FxHashSet<String>,
    /// `Q12` stands for `Q12a` too.
    states: FxHashSet<String>,
    pub actions: FxHashSet<String>,
}

impl Focus {
    pub fn new(derivation: &Derivation, name: &str) -> Result<Self, String> {
        let grammar = &derivation.grammar;
        let is_named = |written: &str| written == name || stem(written) == name;
        let mut pending: Vec<_> =
            grammar.equations.ids().filter(|&it| is_named(&grammar.equations[it].name)).collect();
        if pending.is_empty() {
            return Err(unknown(grammar, name));
        }
        let (mut members, mut actions) = (FxHashSet::default(), FxHashSet::default());
        while let Some(id) = pending.pop() {
            if !members.insert(id) {
                continue;
            }
            for rule in grammar.equations[id].rules.iter().map(|&rule| &grammar.rules[rule]) {
                let is_part = |&it: &_| {
                    !matches!(
                        grammar.equations[it].kind,
                        EquationKind::Written | EquationKind::Instance
                    )
                };
                pending.extend(rule.symbols.iter().filter_map(|it| it.equation()).filter(is_part));
                actions.extend(rule.action.map(|action| format!("y{action}")));
            }
        }
        let states = derivation.linear.states.iter().filter(|it| members.contains(&it.equation));
        Ok(Self {
            states: states.map(|state| format!("Q{}", state.number)).collect(),
            equations: members.iter().map(|&it| grammar.equations[it].name.clone()).collect(),
            actions,
        })
    }

    fn has_q(&self, name: &str) -> bool {
        self.states.contains(name.trim_end_matches(|it: char| it.is_ascii_lowercase()))
    }

    pub fn has(&self, state: &State) -> bool {
        self.has_q(&state.name) || self.equations.contains(&state.name)
    }

    pub fn narrow(&self, listing: &mut Listing) {
        listing.0.retain(|line| match line.name.kind {
            WordKind::State => self.has_q(&line.name.text),
            _ => self.equations.contains(&line.name.text),
        });
    }
}

/// `List` of `List<X>`, and `name` of `<name>`.
fn stem(name: &str) -> &str {
    let name = unbracketed(name);
    name.split_once('<').filter(|_| name.ends_with('>')).map_or(name, |(stem, _)| stem)
}

fn unknown(grammar: &Grammar, name: &str) -> String {
    let written = grammar
        .equations
        .iter()
        .filter(|it| matches!(it.kind, EquationKind::Written | EquationKind::Instance));
    let hint =
        nearest(name, written.map(|it| stem(&it.name))).map(|it| format!("; did you mean `{it}`?"));
    format!("the grammar has no equation `{name}`{}", hint.unwrap_or_default())
}

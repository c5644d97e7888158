//! `check`: the mistakes in a grammar, the weakest class that it is in, and why it is in no weaker.

use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::derive::lr::{self, Automaton, TooManyStates};
use regex_grammar_generator::derive::precedence::Verdict;
use regex_grammar_generator::diagnostic::Diagnostics;
use regex_grammar_generator::explain::conflict::{Conflict, Scene, conflicts};
use regex_grammar_generator::grammar::{Grammar, RuleId, Symbol};

use crate::document::{Document, count};
use crate::options::Kind;

pub fn check(derivation: &Derivation, diagnostics: &mut Diagnostics) -> Option<Document> {
    classify(derivation, diagnostics)
        .map_err(|limit| diagnostics.push(limit.diagnostic(&derivation.grammar)))
        .ok()
}

fn classify(
    derivation: &Derivation,
    diagnostics: &mut Diagnostics,
) -> Result<Document, TooManyStates> {
    let Derivation { grammar, analysis, items, .. } = derivation;
    let lr0 = Automaton::lr0(grammar, items)?;
    let lalr = lr0.clone().refine(grammar, analysis, items, lr::Kind::Lalr)?;
    let split = lalr.split(grammar, items)?;
    let strongest = split.as_ref().unwrap_or(&lalr);
    derivation.scene(strongest).report(diagnostics);

    let mut document = Document::default();
    let left = conflicts(grammar, strongest).len();
    if left > 0 {
        document.say(format!(
            "The grammar is not LR(1): precedence leaves {} unsettled.",
            count(left, "cell")
        ));
        return Ok(document);
    }
    let slr = lr0.clone().refine(grammar, analysis, items, lr::Kind::Slr)?;
    let objection = |kind, automaton| objection(derivation.scene(automaton), kind, &lalr);
    let lalr_objection =
        split.as_ref().and_then(|split| merged_wrongly(derivation.scene(&lalr), split));
    let (class, below) = if let Some(why) = lalr_objection {
        (Kind::Lr1, Some((Kind::Lalr, why)))
    } else if let Some(why) = objection(Kind::Slr, &slr) {
        (Kind::Lalr, Some((Kind::Slr, why)))
    } else if let Some(why) = objection(Kind::Lr0, &lr0) {
        (Kind::Slr, Some((Kind::Lr0, why)))
    } else {
        (Kind::Lr0, None)
    };
    let automaton = if class == Kind::Lr1 { strongest } else { &lalr };
    let settled: usize = automaton.states.iter().map(|state| state.contested(grammar).len()).sum();
    let proviso =
        (settled > 0).then(|| format!(", once precedence has settled {}", count(settled, "cell")));
    let states = count(automaton.states.len(), "state");
    document.say(format!(
        "The grammar is {}{}. Its automaton has {states}.",
        class.title(),
        proviso.unwrap_or_default()
    ));
    match below {
        Some((kind, why)) => document.say(format!("It is not {}: {why}", kind.title())),
        None => document.say("No state needs to see the next token to know whether a term ends."),
    }
    Ok(document)
}

/// Why an automaton with the states of `lalr` and cruder lookaheads will not do. LR(0) may not
/// look at a token at all, and precedence must not make SLR do what LALR would not.
fn objection(scene: Scene, kind: Kind, lalr: &Automaton) -> Option<String> {
    let grammar = scene.grammar;
    let (id, state, token) = scene.automaton.states.pairs().find_map(|(id, state)| {
        let contested = state.contested(grammar);
        let differs =
            |&token: &_| state.verdict(grammar, token) != lalr.states[id].verdict(grammar, token);
        let token = contested.iter().find(|token| kind == Kind::Lr0 || differs(token))?;
        Some((id, state, token))
    })?;
    let rules = state.reductions_on(token);
    let real = lalr.states[id].reductions_on(token);
    let rule = rules.iter().copied().find(|rule| !real.contains(rule)).unwrap_or(rules[0]);
    let conflict = Conflict {
        state: id,
        token,
        reduction: rule,
        rival: rules.iter().copied().find(|&it| it != rule),
    };
    let name = grammar.written(Symbol::Token(token));
    Some(match kind {
        Kind::Lr0 => format!("{}. Only the next token can tell which.", choice(scene, conflict)),
        _ => {
            let equation = &grammar.equations[grammar.rules[rule].equation].name;
            format!(
                "{}. `{name}` is in FOLLOW({equation}), though it cannot follow `{equation}` there.",
                choice(scene, conflict)
            )
        }
    })
}

/// A cell in which LALR has a conflict, or does what some copy of its state would not.
fn merged_wrongly(lalr: Scene, split: &Automaton) -> Option<String> {
    let grammar = lalr.grammar;
    let cores: rustc_hash::FxHashMap<_, _> =
        lalr.automaton.states.pairs().map(|(id, state)| (&state.kernel, id)).collect();
    let conflict = conflicts(grammar, lalr.automaton).into_iter().next().or_else(|| {
        split.states.iter().find_map(|copy| {
            let id = cores[&copy.kernel];
            let core = &lalr.automaton.states[id];
            let is_lost = |&token: &_| {
                copy.verdict(grammar, token) == Verdict::Shift
                    && core.verdict(grammar, token) != Verdict::Shift
            };
            let token = core.contested(grammar).iter().find(is_lost)?;
            Some(Conflict {
                state: id,
                token,
                reduction: core.reductions_on(token)[0],
                rival: None,
            })
        })
    })?;
    let name = grammar.written(Symbol::Token(conflict.token));
    Some(format!(
        "{}. That state is reached in several ways, and LALR merges their lookaheads, so `{name}` seems to allow both.",
        choice(lalr, conflict)
    ))
}

fn choice(scene: Scene, conflict: Conflict) -> String {
    let Scene { grammar, items, automaton, .. } = scene;
    let way: Vec<_> =
        scene.symbols_to(conflict.state).into_iter().map(|it| grammar.written(it)).collect();
    let place = if way.is_empty() {
        "at the start".to_owned()
    } else {
        format!("after `{}`", way.join(" "))
    };
    let next = automaton.states[conflict.state].after(Symbol::Token(conflict.token));
    let other = match (conflict.rival, next) {
        (Some(rival), _) => format!("so could `{}`", ended(grammar, rival)),
        (None, next) => {
            let q = automaton.states[next.expect("a conflict has two moves")].kernel[0];
            format!(
                "`{}` could go on",
                grammar.show_rule(items.shortest_rule(q), Some(items[q].dot - 1))
            )
        }
    };
    format!(
        "in state {}, {place}, `{}` could end and {other}",
        conflict.state,
        ended(grammar, conflict.reduction)
    )
}

fn ended(grammar: &Grammar, rule: RuleId) -> String {
    grammar.show_rule(rule, Some(grammar.rules[rule].symbols.len()))
}

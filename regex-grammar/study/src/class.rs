//! `check`: the mistakes in a grammar, the weakest class that it is in, and why it is in no weaker.

mod preferred;

use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::derive::lr::{self, Automaton, Difference, TooManyStates};
use regex_grammar_generator::diagnostic::Diagnostics;
use regex_grammar_generator::explain::conflict::{Conflict, Scene, conflicts, left_by_precedence};
use regex_grammar_generator::grammar::{Grammar, Preference, RuleId, Symbol};

use crate::ambiguity;
use crate::document::{Document, count};
use crate::input::Subject;
use crate::lr::renumber;
use crate::options::Kind;
use crate::sheet::Sheet;

pub fn check(subject: &Subject, diagnostics: &mut Diagnostics) -> Option<Document> {
    let derivation = &subject.derivation;
    classify(derivation, &subject.sheet(), diagnostics)
        .map_err(|limit| diagnostics.push(limit.diagnostic(&derivation.grammar)))
        .ok()
}

fn classify(
    derivation: &Derivation,
    sheet: &Sheet,
    diagnostics: &mut Diagnostics,
) -> Result<Document, TooManyStates> {
    let Derivation { grammar, analysis, items, .. } = derivation;
    let mut lr0 = Automaton::lr0(grammar, items)?;
    // A textbook has no state after the end marker.
    let unlisted =
        if sheet.is_textbook() { lr0.states.len() - renumber(grammar, items, &mut lr0) } else { 0 };
    let lalr = lr0.clone().refine(grammar, analysis, items, lr::Kind::Lalr)?;
    let is_merged = grammar.prefers(Preference::Lalr);
    let split = match lalr.split(grammar, items) {
        Err(TooManyStates) if is_merged => None,
        split => split?,
    };
    let strongest = split.as_ref().filter(|_| !is_merged).unwrap_or(&lalr);
    derivation.scene(strongest).report(diagnostics);

    let mut document = Document::default();
    let limit = if is_merged { Kind::Lalr } else { Kind::Lr1 }.title();
    let left = conflicts(grammar, strongest).len();
    if left > 0 {
        let cells = count(left, "cell");
        document.say(format!("The grammar is not {limit}: precedence leaves {cells} unsettled."));
        ambiguity::show(&derivation.scene(strongest).ambiguity(), sheet, &mut document);
        return Ok(document);
    }
    let merging = split.as_ref().map(|split| (derivation.scene(&lalr), derivation.scene(split)));
    let preferred = left_by_precedence(grammar, strongest);
    if preferred.is_empty() {
        let objection =
            merging.filter(|_| !is_merged).and_then(|(lalr, split)| merged_wrongly(lalr, split));
        weakest_class(
            derivation,
            &lr0,
            &lalr,
            objection.map(|why| (strongest, why)),
            unlisted,
            &mut document,
        )?;
    } else {
        document.say(format!(
            "The grammar is not {limit}, but says how to settle the {} that precedence leaves. Its automaton has {}.",
            count(preferred.len(), "cell"),
            count(strongest.states.len() - unlisted, "state"),
        ));
        preferred::list(grammar, &preferred, &mut document);
    }
    if let Some(loss) = merging.filter(|_| is_merged).and_then(|(lalr, split)| loss(lalr, split)) {
        let line = grammar.cite(Preference::Lalr);
        document.say(format!("{line} keeps LALR's merged states, and so {loss}"));
    }
    Ok(document)
}

/// `beyond_lalr` is the split automaton and the reason for it, if the grammar needs one.
fn weakest_class(
    derivation: &Derivation,
    lr0: &Automaton,
    lalr: &Automaton,
    beyond_lalr: Option<(&Automaton, String)>,
    unlisted: usize,
    document: &mut Document,
) -> Result<(), TooManyStates> {
    let Derivation { grammar, analysis, items, .. } = derivation;
    let slr = lr0.clone().refine(grammar, analysis, items, lr::Kind::Slr)?;
    let objection = |kind: Kind, automaton| {
        let why = objection(derivation.scene(automaton), kind, lalr)?;
        Some(format!("It is not {}: {why}", kind.title()))
    };
    let (class, automaton, below) = if let Some((split, why)) = beyond_lalr {
        (Kind::Lr1, split, why)
    } else if let Some(why) = objection(Kind::Slr, &slr) {
        (Kind::Lalr, lalr, why)
    } else if let Some(why) = objection(Kind::Lr0, lr0) {
        (Kind::Slr, lalr, why)
    } else {
        let remark = "No state needs to see the next token to know whether a term ends.";
        (Kind::Lr0, lalr, remark.to_owned())
    };
    let settled: usize = automaton.states.iter().map(|state| state.contested(grammar).len()).sum();
    let proviso =
        (settled > 0).then(|| format!(", once precedence has settled {}", count(settled, "cell")));
    let states = count(automaton.states.len() - unlisted, "state");
    document.say(format!(
        "The grammar is {}{}. Its automaton has {states}.",
        class.title(),
        proviso.unwrap_or_default()
    ));
    document.say(below);
    Ok(())
}

/// Why an automaton with the states of `lalr` and cruder lookaheads will not do. LR(0) may not
/// look at a token at all, and precedence must not make SLR do what LALR would not.
fn objection(scene: Scene, kind: Kind, lalr: &Automaton) -> Option<String> {
    let grammar = scene.grammar;
    let (id, state, token) = scene.automaton.states.pairs().find_map(|(id, state)| {
        let contested = state.contested(grammar);
        let differs = |&token: &_| {
            let cell = state.cell(grammar, token);
            cell.needs().is_some() || cell.yaccs_move() != lalr.states[id].verdict(grammar, token)
        };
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

/// Why LALR will not do, if it has a conflict or does what some copy of a state would not.
fn merged_wrongly(lalr: Scene, split: Scene) -> Option<String> {
    let Some(&conflict) = left_by_precedence(lalr.grammar, lalr.automaton).first() else {
        let loss = loss(lalr, split)?;
        return Some(format!("LALR(1) has no conflict either, but with precedence it {loss}"));
    };
    let name = lalr.grammar.written(Symbol::Token(conflict.token));
    Some(format!(
        "It is not LALR(1): {}. That state is reached in several ways, and LALR merges their lookaheads, so `{name}` seems to allow both.",
        choice(lalr, conflict)
    ))
}

/// What merging costs, if it changes any move.
fn loss(lalr: Scene, split: Scene) -> Option<String> {
    let grammar = lalr.grammar;
    let differences = lalr.automaton.differences(grammar, split.automaton);
    let lost = split.lost_by_merging(&lalr, &differences);
    let Difference { core: state, copy, token } =
        lost.as_ref().map(|it| it.0).or(differences.first().copied())?;
    let cost = match lost {
        Some((_, sentence)) => {
            format!("loses sentences, such as {}", split.show_sentence(&sentence))
        }
        None => "may lose sentences, or read them otherwise".to_owned(),
    };
    let real = split.automaton.states[copy].reductions_on(token);
    let merged = lalr.automaton.states[state].reductions_on(token);
    let stray = merged.into_iter().find(|rule| !real.contains(rule))?;
    Some(format!(
        "{cost}. In state {state}, merging lets `{}` end before `{}` even where that cannot follow it.",
        ended(grammar, stray),
        grammar.written(Symbol::Token(token)),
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

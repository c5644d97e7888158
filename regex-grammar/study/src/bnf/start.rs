//! Finds the start among the rules, and takes off what a book adds to it for its tables.

use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics, Site};

use super::rules::{Rules, Shape, site, unbracketed};

/// Only so many rules that nothing uses are tried as the start.
const MAX_CANDIDATES: usize = 200;

/// Puts the start first. A standard may list its rules in any order, so in EBNF the first yields
/// to one that uses it and is itself unused.
pub fn choose(rules: &mut Rules, is_extended: bool, diagnostics: &mut Diagnostics) -> Option<()> {
    if rules.definitions.is_empty() {
        diagnostics.push(Diagnostic::error(Site::Bytes(0, 0), "the grammar has no rules"));
        return None;
    }
    match_brackets(rules);
    let start = match &rules.start {
        Some(name) => {
            let place = rules.places().get(&name.text).copied();
            let error =
                || Diagnostic::error(site(name.span), format!("`{}` has no rule", name.text));
            diagnostics.extend(place.is_none().then(error));
            place?
        }
        None if is_extended => widest(rules, diagnostics),
        None => 0,
    };
    rules.definitions[..=start].rotate_right(1);
    if !is_extended {
        unaugment(rules, diagnostics);
    }
    Some(())
}

/// `<term>` means `term` if only that has a rule.
fn match_brackets(rules: &mut Rules) {
    let places = rules.places();
    for definition in &mut rules.definitions {
        definition.change(|item| {
            if let Shape::Name(name) = &mut item.shape
                && !places.contains_key(name)
                && places.contains_key(unbracketed(name))
            {
                *name = unbracketed(name).to_owned();
            }
        });
    }
}

fn widest(rules: &Rules, diagnostics: &mut Diagnostics) -> usize {
    let uses = rules.uses();
    let mut is_used = vec![false; uses.len()];
    for (user, used) in uses.iter().enumerate() {
        used.iter().filter(|&&it| it != user).for_each(|&it| is_used[it] = true);
    }
    let reach = |from: usize| {
        let (mut reached, mut pending) = (vec![false; uses.len()], vec![from]);
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut reached[place], true) {
                pending.extend(&uses[place]);
            }
        }
        if reached[0] { reached.into_iter().filter(|&it| it).count() } else { 0 }
    };
    let unused = (1..uses.len()).filter(|&it| !is_used[it]).take(MAX_CANDIDATES);
    let best = unused.map(|it| (reach(it), std::cmp::Reverse(it))).max();
    // A rule that only wraps the first is more likely a second entry point.
    let Some((_, std::cmp::Reverse(start))) = best.filter(|best| best.0 > reach(0) + reach(0) / 2)
    else {
        return 0;
    };
    let [name, first] = [start, 0].map(|it| &rules.definitions[it].name);
    let message = format!(
        "`{}` was taken for the start, since the first rule is only a part of it",
        name.text
    );
    diagnostics.push(
        Diagnostic::warning(site(name.span), message)
            .help(format!("otherwise add the line `%start {}`", first.text)),
    );
    start
}

/// Drops the `$` of `S -> E $`, and the whole of `S' -> S`. The tables put both back.
fn unaugment(rules: &mut Rules, diagnostics: &mut Diagnostics) {
    if rules.uses().iter().flatten().any(|&used| used == 0) {
        return;
    }
    let ends = rules
        .definitions
        .iter()
        .flat_map(|it| it.items())
        .filter(|it| it.name() == Some("$"))
        .count();
    let (places, start) = (rules.places(), &mut rules.definitions[0]);
    let is_marked =
        start.terms.iter().all(|term| term.items.last().is_some_and(|it| it.name() == Some("$")));
    if is_marked && ends == start.terms.len() {
        let marks: Vec<_> = start.terms.iter_mut().filter_map(|term| term.items.pop()).collect();
        let warning =
            Diagnostic::warning(site(marks[0].span), "`$` was taken for the end of the input");
        diagnostics.push(warning.help("if it is a token, put it in quotes"));
    }
    if let [term] = &start.terms[..]
        && let [item] = &term.items[..]
        && let Some(&place) = item.name().and_then(|name| places.get(name))
        && item.name() == start.name.text.strip_suffix('\'')
    {
        rules.definitions[..=place].rotate_right(1);
        rules.definitions.remove(1);
    }
}

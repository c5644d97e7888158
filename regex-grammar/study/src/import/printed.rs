//! Textbook rules or EBNF in the notation, with their options, groups and lists as they were.

use std::fmt::Write;

use regex_grammar_generator::grammar::lexicon::{Input, Meaning, Presence, Role};
use regex_grammar_generator::grammar::{BySymbol, Grammar, Spelling, Symbol, Syntax, TokenId};
use regex_grammar_generator::index::Id;
use regex_grammar_generator::read::patterns::{self, Form, Regex, Written};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Namer;
use crate::bnf::rules::{Rules, Shape, unbracketed};
use crate::scanner::usual_pattern;

const BLANKS: &str = " \t\r\n";

/// A token that is declared with a pattern.
struct Declared {
    id: TokenId,
    regex: String,
    remark: &'static str,
}

pub fn notation(rules: &Rules, grammar: &Grammar, module: &str) -> String {
    let declared = declared(rules, grammar);
    let mut namer = Namer::new();
    let mut names = BySymbol::new(grammar, |_| String::new());
    for (id, equation) in grammar.equations.pairs().take(rules.definitions.len()) {
        names.equations[id] = namer.name(&unbracketed(&equation.name).replace('\'', "_tail"));
    }
    for (id, token) in grammar.tokens.pairs() {
        let text = token.spelling.text();
        let stem = if text.starts_with(['[', '(', '#']) { "class" } else { text.trim_matches('?') };
        let is_declared = declared.iter().any(|it| it.id == id);
        names.tokens[id] = if is_declared { namer.name(stem) } else { format!("{text:?}") };
    }
    let mut text = format!("mod {module};\n\n");
    tokens(&mut text, grammar, &names, &declared, !rules.patterns.is_empty());

    let places = rules.places();
    let tokens = grammar.tokens.pairs().filter(|(id, _)| id.is_declared());
    let tokens: FxHashMap<_, _> = tokens.map(|(id, token)| (&token.spelling, id)).collect();
    // A token is the same with quotes or without, unless both are known.
    let token = |spellings: [Spelling; 2]| {
        Some(names.tokens[*spellings.iter().find_map(|it| tokens.get(it))?].clone())
    };
    let named = |name: &str| {
        let text = unbracketed(name).to_owned();
        token([Spelling::Named(text.clone()), Spelling::Quoted(text)])
    };
    let mut level_names = FxHashMap::default();
    for level in &rules.levels {
        let members = level.members.iter().map(|member| {
            let name = named(&member.text).unwrap_or_else(|| namer.name(&member.text));
            level_names.entry(&member.text).or_insert(name).clone()
        });
        let _ = writeln!(
            text,
            "{} {};",
            level.associativity.keyword(),
            Vec::from_iter(members).join(" ")
        );
    }
    text += if rules.levels.is_empty() { "" } else { "\n" };

    let word = |shape: &Shape| match shape {
        Shape::Name(name) => match places.get(name) {
            Some(&place) => names[Symbol::Equation(Id::new(place))].clone(),
            None => named(name).unwrap_or_default(),
        },
        Shape::Quoted(text) => {
            token([Spelling::Quoted(text.clone()), Spelling::Named(text.clone())])
                .unwrap_or_default()
        }
        Shape::Action(name) => format!("{{{}}}", Namer::new().name(name)),
        _ => String::new(),
    };
    for (place, definition) in rules.definitions.iter().enumerate() {
        let terms = definition.terms.iter().map(|term| {
            let level = term.level.as_ref().and_then(|name| level_names.get(&name.text));
            term.show(&word) + &level.map(|name| format!(" @{name}")).unwrap_or_default()
        });
        let (terms, name) = (Vec::from_iter(terms), &names[Symbol::Equation(Id::new(place))]);
        let is_long = name.len() + terms.iter().map(|it| it.len() + 3).sum::<usize>() > 90;
        let (visibility, gap) =
            (if place == 0 { "pub " } else { "" }, if is_long { "\n    " } else { " " });
        let _ = writeln!(text, "{visibility}{name}{gap}= {};", terms.join(&format!("{gap}| ")));
    }
    text
}

/// In the order in which they win ties. In a textbook, `if` is only that word; in EBNF it would
/// have had quotes.
fn declared(rules: &Rules, grammar: &Grammar) -> Vec<Declared> {
    let has_quotes = grammar.syntax != Syntax::Textbook
        && grammar.tokens.iter().any(|it| matches!(it.spelling, Spelling::Quoted(_)));
    let mut declared = Vec::new();
    for (id, token) in grammar.tokens.pairs().filter(|(id, _)| id.is_declared()) {
        let Spelling::Named(name) = &token.spelling else { continue };
        let stated = rules.patterns.iter().position(|it| unbracketed(&it.name) == name);
        let (rank, regex, remark) = match (stated, usual_pattern(name)) {
            (Some(place), _) => (1 + place, rules.patterns[place].regex.clone(), ""),
            (None, Some(usual)) if name.len() > 1 => {
                (usize::MAX, format!("{name}|{usual}"), " // guessed from its name")
            }
            _ if has_quotes && name.len() > 1 && name.contains(char::is_alphabetic) => {
                (0, regex_syntax::escape(name), " // only its name, until it is given a pattern")
            }
            _ => continue,
        };
        declared.push((rank, Declared { id, regex, remark }));
    }
    declared.sort_by_key(|(rank, _)| *rank);
    declared.into_iter().map(|(_, token)| token).collect()
}

/// Tokens that were cut out of a grammar of characters overlap, so they are all `soft`.
fn tokens(
    text: &mut String,
    grammar: &Grammar,
    names: &BySymbol<String>,
    declared: &[Declared],
    are_soft: bool,
) {
    let all = || grammar.tokens.pairs().filter(|(id, _)| id.is_declared());
    let is_free = |blank: &char| !all().any(|(_, it)| it.spelling.text().starts_with(*blank));
    let blanks: String = BLANKS.chars().filter(is_free).collect();
    let skip = format!("[{blanks}]{}", if are_soft { "" } else { "+" });
    if !blanks.is_empty() {
        let _ = writeln!(text, "skip {skip:?};");
    }
    let regexes = declared
        .iter()
        .map(|it| it.regex.as_str())
        .chain((!blanks.is_empty()).then_some(skip.as_str()));
    let ties = ties(grammar, regexes);
    for (place, Declared { id, regex, remark }) in declared.iter().enumerate() {
        let losers = (place + 1..=declared.len()).filter(|&other| ties.contains(&(place, other)));
        let losers: Vec<_> =
            losers.map(|it| declared.get(it).map_or("skip", |it| &names.tokens[it.id])).collect();
        let over =
            if losers.is_empty() { String::new() } else { format!(" over {}", losers.join(" ")) };
        let hashes = if regex.contains('"') { "#" } else { "" };
        let _ = writeln!(
            text,
            "token {} = r{hashes}\"{regex}\"{hashes}{over};{remark}",
            names.tokens[*id]
        );
    }
    if are_soft {
        let soft: Vec<_> = all().map(|(id, _)| names.tokens[id].as_str()).collect();
        soft.chunks(8).for_each(|line| _ = writeln!(text, "soft {};", line.join(" ")));
    }
    text.push('\n');
}

/// The places of the patterns that can match the same text, the earlier first.
fn ties<'a>(
    grammar: &Grammar,
    regexes: impl Iterator<Item = &'a str>,
) -> FxHashSet<(usize, usize)> {
    let written = regexes.map(|regex| {
        let role = Role { meaning: Meaning::Skip, presence: Presence::Always, then: None };
        let form = Form::Regex(Regex::new(regex, Input::Text).ok()?);
        Some(Written { form, role, site: grammar.tokens[TokenId::END].site })
    });
    let lexicon =
        written.collect::<Option<Vec<_>>>().and_then(|it| patterns::lexicon(&it, Input::Text).ok());
    let mut ties = FxHashSet::default();
    for matches in lexicon.iter().flat_map(|it| it.states.iter()).map(|state| &state.matches) {
        for (at, first) in matches.iter().enumerate() {
            ties.extend(matches[at + 1..].iter().map(|second| (first.index(), second.index())));
        }
    }
    ties
}

//! Checks the patterns of a generated lexer, and ranks them.

use std::collections::VecDeque;

use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::primitives::StateID;
use rustc_hash::FxHashMap;
use syn::LitStr;

use crate::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::grammar::{Grammar, Spelling};
use crate::read::notation::{Notation, TokenForm};

/// In bytes. A pattern such as `\w{1000}` would make logos run for minutes.
const MAX_SIZE: usize = 1 << 20;

/// The name by which `over` means the skipped text.
const SKIP: &str = "skip";

struct Pattern<'a> {
    name: &'a str,
    literal: &'a LitStr,
    over: &'a [proc_macro2::Ident],
    nfa: NFA,
}

pub(crate) fn check(notation: &Notation, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let named = notation.tokens.iter().filter_map(|token| match &token.form {
        TokenForm::Regex { pattern, over } => {
            Some((token.name.spelling.text(), pattern, &over[..]))
        }
        _ => None,
    });
    let written: Vec<_> =
        notation.skips.iter().map(|skip| (SKIP, skip, &[][..])).chain(named).collect();
    let mut patterns = Vec::new();
    for &(name, literal, over) in &written {
        match compile(literal) {
            Ok(nfa) => patterns.push(Pattern { name, literal, over, nfa }),
            Err(diagnostic) => diagnostics.push(*diagnostic),
        }
        for loser in over.iter().filter(|loser| written.iter().all(|(name, ..)| loser != name)) {
            let error = Diagnostic::error(loser.span(), format!("no pattern is named `{loser}`"));
            diagnostics.push(match nearest(&loser.to_string(), written.iter().map(|it| it.0)) {
                Some(other) => error.help(format!("did you mean `{other}`?")),
                None => error,
            });
        }
    }
    if ranks(notation).is_none() {
        let first = patterns.iter().find_map(|pattern| pattern.over.first());
        first.into_iter().for_each(|it| {
            diagnostics.push(Diagnostic::error(it.span(), "these `over`s go round in a circle"))
        });
    }
    for (index, later) in patterns.iter().enumerate() {
        let beats =
            |winner: &Pattern, loser: &Pattern| winner.over.iter().any(|name| name == loser.name);
        let rivals = patterns[..index]
            .iter()
            .filter(|it| it.name != later.name && !beats(it, later) && !beats(later, it));
        if let Some((earlier, text)) =
            rivals.into_iter().find_map(|it| Some((it, common_text(&it.nfa, &later.nfa)?)))
        {
            let (name, other) = (later.name, earlier.name);
            let message =
                format!("the lexer cannot tell `{name}` from `{other}`: both match {text:?}");
            let help = format!("say which wins, as in `token {name} = … over {other};`");
            diagnostics.push(Diagnostic::error(later.literal.span(), message).help(help));
        }
    }
    for token in grammar.tokens.iter() {
        let Spelling::Quoted(text) = &token.spelling else { continue };
        if patterns.iter().any(|pattern| pattern.name == SKIP && matches(&pattern.nfa, text)) {
            let message = format!("the lexer cannot tell {text:?} from text that is skipped");
            diagnostics.push(
                Diagnostic::error(token.site, message).help("leave it out of the `skip` pattern"),
            );
        }
    }
}

/// A rank for each declared token, above those of all that it wins over; `None` if there is none.
pub fn ranks(notation: &Notation) -> Option<Vec<usize>> {
    let tokens = &notation.tokens;
    let mut ranks = vec![None; tokens.len()];
    for rank in 0..tokens.len() {
        let is_ranked = |name: &proc_macro2::Ident| {
            tokens.iter().zip(&ranks).all(|(token, rank): (_, &Option<_>)| {
                rank.is_some() || name != token.name.spelling.text()
            })
        };
        let is_ready = |index: &usize| match &tokens[*index].form {
            TokenForm::Regex { over, .. } => over.iter().all(is_ranked),
            _ => true,
        };
        let next = (0..tokens.len()).filter(|&index| ranks[index].is_none()).find(is_ready)?;
        ranks[next] = Some(rank);
    }
    ranks.into_iter().collect()
}

fn compile(literal: &LitStr) -> Result<NFA, Box<Diagnostic>> {
    let error = |message: String| Box::new(Diagnostic::error(literal.span(), message));
    let hir = regex_syntax::parse(&literal.value()).map_err(|cause| {
        let cause = cause.to_string();
        let reason = cause.lines().last().unwrap_or_default().trim_start_matches("error: ");
        error(format!("this pattern is not a regular expression: {reason}"))
    })?;
    if hir.properties().minimum_len() == Some(0) {
        return Err(error(
            "this pattern can match the empty text, so the lexer would never get past it"
                .to_owned(),
        ));
    }
    let config = thompson::Config::new()
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(MAX_SIZE));
    NFA::compiler()
        .configure(config)
        .build_from_hir(&hir)
        .map_err(|cause| error(format!("this pattern is too large: {cause}")))
}

/// What can happen next in an NFA, once the steps that read nothing are taken.
#[derive(Default)]
struct Moves {
    matches: bool,
    /// The first and last byte of a range, and where it leads.
    ranges: Vec<(u8, u8, StateID)>,
}

fn moves(nfa: &NFA, from: StateID) -> Moves {
    let (mut moves, mut seen, mut pending) =
        (Moves::default(), rustc_hash::FxHashSet::default(), vec![from]);
    while let Some(id) = pending.pop() {
        match nfa.state(id) {
            _ if !seen.insert(id) => {}
            State::ByteRange { trans } => moves.ranges.push((trans.start, trans.end, trans.next)),
            State::Sparse(all) => {
                moves.ranges.extend(all.transitions.iter().map(|it| (it.start, it.end, it.next)))
            }
            State::Dense(all) => moves
                .ranges
                .extend((0..=u8::MAX).filter_map(|it| Some((it, it, all.matches_byte(it)?)))),
            State::Look { next, .. } | State::Capture { next, .. } => pending.push(*next),
            State::Union { alternates } => pending.extend(alternates),
            State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
            State::Match { .. } => moves.matches = true,
            State::Fail => {}
        }
    }
    moves
}

fn matches(nfa: &NFA, text: &str) -> bool {
    let mut states = vec![nfa.start_anchored()];
    for byte in text.bytes() {
        let ranges = states.iter().flat_map(|&state| moves(nfa, state).ranges);
        states = ranges
            .filter(|&(first, last, _)| (first..=last).contains(&byte))
            .map(|range| range.2)
            .collect();
        states.sort_unstable();
        states.dedup();
    }
    states.into_iter().any(|state| moves(nfa, state).matches)
}

/// A shortest text that both match, by a search of their product.
fn common_text(a: &NFA, b: &NFA) -> Option<String> {
    let start = (a.start_anchored(), b.start_anchored());
    let mut came_from = FxHashMap::from_iter([(start, None)]);
    let mut pending = VecDeque::from([start]);
    while let Some(pair) = pending.pop_front() {
        let (of_a, of_b) = (moves(a, pair.0), moves(b, pair.1));
        if of_a.matches && of_b.matches {
            let way = std::iter::successors(came_from[&pair], |(before, _)| came_from[before]);
            let mut bytes: Vec<u8> = way.map(|(_, byte)| byte).collect();
            bytes.reverse();
            return Some(String::from_utf8_lossy(&bytes).into_owned());
        }
        for &(a_first, a_last, a_next) in &of_a.ranges {
            for &(b_first, b_last, b_next) in &of_b.ranges {
                let (first, last) = (a_first.max(b_first), a_last.min(b_last));
                if first <= last && !came_from.contains_key(&(a_next, b_next)) {
                    came_from.insert((a_next, b_next), Some((pair, b'a'.clamp(first, last))));
                    pending.push_back((a_next, b_next));
                }
            }
        }
    }
    None
}

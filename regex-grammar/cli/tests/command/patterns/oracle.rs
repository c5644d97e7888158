//! What the manual says of patterns, by trying every way through each.

use std::collections::{BTreeMap, BTreeSet};

use super::draw::{Lexer, Pattern, Regex};

/// What the tests must come across to mean something.
pub const EVENTS: [&str; 8] =
    ["accepted", "invalid", "unfinished", "tie", "lazy", "soft", "soft left out", "went back"];

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// Each with its start and end. The last is `$end` or `(none)`.
    pub tokens: Vec<(String, usize, usize)>,
    pub is_unfinished: bool,
}

/// One branch at one place.
struct Search<'a> {
    lexer: &'a Lexer,
    text: &'a [u8],
    /// The end of the longest text that a match could begin with.
    reach: usize,
    wants_more: bool,
}

impl Search<'_> {
    fn ends(&mut self, regex: &Regex, starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match regex {
            Regex::Sequence(parts) => parts.iter().fold(starts, |at, part| self.ends(part, at)),
            Regex::Choice(parts) => {
                parts.iter().flat_map(|it| self.ends(it, starts.clone())).collect()
            }
            Regex::Repeat { item, min, max, .. } => {
                let mut all = (0..*min).fold(starts, |at, _| self.ends(item, at));
                let mut new = all.clone();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    new = &self.ends(item, new) - &all;
                    if new.is_empty() {
                        break;
                    }
                    all.extend(&new);
                }
                all
            }
            _ => starts.into_iter().filter_map(|at| self.step(regex, at)).collect(),
        }
    }

    fn step(&mut self, regex: &Regex, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let is_word = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphabetic);
        let end = match regex {
            Regex::Set { letters, is_negated } => {
                let is_listed = letters.iter().any(|&it| rest.starts_with(&self.lexer.encode(it)));
                let width = if self.lexer.is_bytes || rest.first() < Some(&0x80) { 1 } else { 2 };
                // A character that begins as a member does is part of the bad text.
                if *is_negated && width == 2 {
                    self.reach = self.reach.max(at + width);
                }
                (!rest.is_empty() && is_listed != *is_negated).then_some(at + width)
            }
            Regex::EndOfInput => rest.is_empty().then_some(at),
            Regex::EndOfLine => rest.first().is_none_or(|&next| next == b'\n').then_some(at),
            _ => (is_word(self.text[..at].last()) != is_word(rest.first())).then_some(at),
        };
        self.reach = self.reach.max(end.unwrap_or(at));
        self.wants_more |= end.is_none() && rest.is_empty();
        end
    }
}

struct Attempt<'a> {
    pattern: &'a Pattern,
    end: Option<usize>,
    reach: usize,
    /// Whether the text ends inside it.
    is_open: bool,
    /// Whether it would be longer if it were not lazy.
    stopped_early: bool,
}

fn attempt<'a>(lexer: &Lexer, pattern: &'a Pattern, text: &[u8], at: usize) -> Attempt<'a> {
    let (mut end, mut longest, mut reach, mut is_open) = (None, None, at, false);
    for branch in &pattern.branches {
        let mut search = Search { lexer, text, reach, wants_more: false };
        let ends = search.ends(branch, BTreeSet::from([at]));
        end = end.max(if branch.is_lazy() { ends.first() } else { ends.last() }.copied());
        longest = longest.max(ends.last().copied());
        reach = search.reach;
        is_open |= search.wants_more && (ends.is_empty() || !branch.is_lazy());
    }
    Attempt { pattern, end, reach, is_open, stopped_early: end < longest }
}

/// The longest match, and the first of equals.
fn best<'a>(attempts: &'a [Attempt<'a>]) -> Option<&'a Attempt<'a>> {
    attempts.iter().rev().filter(|it| it.end.is_some()).max_by_key(|it| it.end)
}

pub fn cut(lexer: &Lexer, text: &[u8], met: &mut BTreeMap<&str, usize>) -> Outcome {
    let mut meet = |event, is_met: bool| *met.entry(event).or_default() += usize::from(is_met);
    let (mut tokens, mut at, mut is_unfinished) = (Vec::new(), 0, false);
    while at < text.len() {
        let attempts = lexer.patterns.iter().map(|pattern| attempt(lexer, pattern, text, at));
        let (mut soft, hard): (Vec<_>, Vec<_>) = attempts.partition(|it| it.pattern.is_soft);
        let is_absent = |it: &mut Attempt| !it.pattern.is_taken[tokens.len() % 2];
        meet(
            "soft left out",
            soft.extract_if(.., is_absent).filter(|it| it.end.is_some()).count() > 0,
        );

        let usual = best(&hard);
        let is_skipped = usual.is_some_and(|it| it.pattern.name.is_none());
        let can_win = |it: &&Attempt| {
            it.end.is_some() && it.end >= usual.and_then(|it| it.end)
                || it.end.is_some() && is_skipped && it.pattern.is_over_skip
        };
        let soft_winner = soft.iter().rev().filter(can_win).max_by_key(|it| it.end);
        let winner = soft_winner.or(usual);

        let hides_skip = soft_winner.is_some_and(|it| it.pattern.is_over_skip);
        let is_open = |it: &Attempt| it.is_open && !(hides_skip && it.pattern.name.is_none());
        let is_short = winner.and_then(|it| it.end) < Some(text.len());
        is_unfinished |= is_short && hard.iter().chain(&soft).any(is_open);

        let Some(&Attempt { pattern, end: Some(end), stopped_early, .. }) = winner else {
            let width = if text[at] < 0x80 || lexer.is_bytes { 1 } else { 2 };
            let reach = hard.iter().map(|it| it.reach).fold(at + width, usize::max);
            let is_inside = hard.iter().chain(&soft).any(is_open);
            tokens.push(("(none)".to_owned(), at, if is_inside { text.len() } else { reach }));
            meet(if is_unfinished { "unfinished" } else { "invalid" }, true);
            return Outcome { tokens, is_unfinished };
        };
        meet("tie", hard.iter().chain(&soft).filter(|it| it.end == Some(end)).count() > 1);
        meet("lazy", stopped_early);
        meet("soft", pattern.is_soft);
        meet("went back", hard.iter().any(|it| it.reach > end));
        tokens.extend(pattern.name.clone().map(|name| (name, at, end)));
        at = end;
    }
    meet("accepted", true);
    tokens.push(("$end".to_owned(), at, at));
    Outcome { tokens, is_unfinished: false }
}

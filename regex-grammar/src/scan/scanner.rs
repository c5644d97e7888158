//! Cuts the next piece off a text, whatever that takes: going back to the longest match, soft
//! tokens, `then`, errors, and text that has not all come.

use alloc::vec::Vec;

use super::lexicon::{Lexicon, SKIP};
use super::walk::{Match, Walk, Walker};
use crate::Span;
use crate::kind::{END, ERROR, Kind};

pub struct Haystack<'a> {
    pub bytes: &'a [u8],
    /// Whether the input ends where these bytes do.
    pub is_whole: bool,
    /// Calls a `then` function, by its number and the start and end of the match.
    pub then: &'a dyn Fn(usize, usize, usize) -> Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    Token {
        kind: Kind,
        pattern: usize,
        span: Span,
    },
    Skipped {
        pattern: usize,
        span: Span,
    },
    Invalid(Flaw, Span),
    End,
    /// It takes more text to tell.
    Wait,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Unrecognized,
    /// A `then` function gave this length, which goes past the end of the input.
    PastTheEnd(usize),
    /// It gave this length, which ends inside a character.
    InsideCharacter(usize),
}

/// Something that the parser could have taken, had the input not ended inside it.
#[derive(Debug)]
pub struct Open {
    pub span: Span,
    /// `None` for skipped text.
    pub kind: Option<Kind>,
    /// The tokens that could have come at its start.
    pub expected: Vec<Kind>,
}

#[derive(Default)]
pub struct Scanner {
    walker: Walker,
    /// A shorter token may have been read in its place, so it explains any later error.
    pub open: Option<Open>,
}

/// The best match so far at one place, and what else the walks found.
struct Contest {
    best: Option<Match>,
    /// Whether a soft pattern has the best match.
    is_soft: bool,
    /// Where the patterns that are not soft gave out.
    stop: usize,
    /// What the input ends inside.
    open: Option<Kind>,
}

impl Scanner {
    /// `can_take` says whether the parser could take a kind of token now.
    pub fn cut(
        &mut self,
        lexicon: &Lexicon,
        text: &Haystack,
        at: usize,
        can_take: &mut dyn FnMut(Kind) -> bool,
    ) -> Cut {
        let (bytes, length) = (text.bytes, text.bytes.len());
        if at == length {
            return if text.is_whole { Cut::End } else { Cut::Wait };
        }
        let Some(Contest { best, stop, mut open, .. }) = self.contest(lexicon, text, at, can_take)
        else {
            return Cut::Wait;
        };
        let is_boundary = |offset: &usize| {
            !lexicon.is_utf8 || bytes.get(*offset).is_none_or(|byte| byte & 0xC0 != 0x80)
        };
        let (end, outcome) = match best {
            None if open.is_some() => (length, Err(Flaw::Unrecognized)),
            None => {
                let end = (stop.max(at + 1)..length).find(is_boundary).unwrap_or(length);
                (end, Err(Flaw::Unrecognized))
            }
            Some(Match { pattern, end }) => {
                let found = lexicon.pattern(pattern);
                match found.then.map(|function| (text.then)(function, at, end)) {
                    None => (end, Ok(pattern)),
                    Some(None) if !text.is_whole => return Cut::Wait,
                    Some(None) => {
                        let kind = Some(found.kind);
                        open = open.or(kind.filter(|&kind| kind == SKIP || can_take(kind)));
                        (length, Err(Flaw::Unrecognized))
                    }
                    Some(Some(more)) if more > length - end => (end, Err(Flaw::PastTheEnd(more))),
                    Some(Some(more)) if !is_boundary(&(end + more)) => {
                        (end, Err(Flaw::InsideCharacter(more)))
                    }
                    // The function may have stopped only because the text did.
                    Some(Some(more)) if end + more == length && !text.is_whole => return Cut::Wait,
                    Some(Some(more)) => (end + more, Ok(pattern)),
                }
            }
        };
        let is_cut_short = end < length || outcome.is_err();
        if let Some(kind) = open.filter(|_| is_cut_short && self.open.is_none()) {
            let kinds = (ERROR + 1..lexicon.kinds).chain([END]);
            let expected = kinds.filter(|&kind| can_take(kind)).collect();
            let kind = (kind != SKIP).then_some(kind);
            self.open = Some(Open { span: Span::new(at, length), kind, expected });
        }
        self.walker.advance(end);
        let span = Span::new(at, end);
        match outcome.map(|pattern| (pattern, lexicon.pattern(pattern).kind)) {
            Ok((pattern, SKIP)) => Cut::Skipped { pattern, span },
            Ok((pattern, kind)) => Cut::Token { kind, pattern, span },
            Err(flaw) => Cut::Invalid(flaw, span),
        }
    }

    /// Runs every pattern that is looked for at `at`. `None` if it takes more text to tell.
    fn contest(
        &mut self,
        lexicon: &Lexicon,
        text: &Haystack,
        at: usize,
        can_take: &mut dyn FnMut(Kind) -> bool,
    ) -> Option<Contest> {
        let (input, length) = ((text.bytes, text.is_whole), text.bytes.len());
        let alive = |walk: Walk| {
            let is_inside = walk.at == length && walk.best.is_none_or(|best| best.end < length);
            is_inside.then(|| lexicon.alive(walk.state)).into_iter().flatten()
        };
        let main = self.walker.walk(lexicon, input, (at, lexicon.start()))?;
        let skips = |found: Match| lexicon.pattern(found.pattern).kind == SKIP;
        let mut contest = Contest {
            best: main.best,
            is_soft: false,
            stop: main.at,
            open: alive(main).find(|&kind| kind == SKIP || can_take(kind)),
        };
        let is_skipped = contest.best.is_some_and(skips);
        for soft in lexicon.soft_from(text.bytes[at]).map(|pattern| lexicon.pattern(pattern)) {
            // Of asking the parser and running the pattern, the cheaper comes first.
            if !soft.is_bounded && !can_take(soft.kind) {
                continue;
            }
            let walk = self.walker.walk(lexicon, input, (at, soft.start));
            let wins = |found: &Match| match contest.best {
                None => true,
                Some(best) if contest.is_soft => found.end > best.end,
                Some(best) => found.end >= best.end || is_skipped && soft.is_over_skip,
            };
            let winner = walk.and_then(|walk| walk.best).filter(wins);
            let is_open = walk.is_none_or(|walk| alive(walk).next().is_some());
            if !(winner.is_some() || is_open) || soft.is_bounded && !can_take(soft.kind) {
                continue;
            }
            walk?;
            if winner.is_some() {
                contest = Contest { best: winner, is_soft: true, ..contest };
                // What would have been skipped is no comment here, closed or not.
                contest.open = contest.open.filter(|&kind| kind != SKIP || !soft.is_over_skip);
            }
            contest.open = contest.open.or(is_open.then_some(soft.kind));
        }
        Some(contest)
    }

    /// Whether the quick way must be left alone at `at`, to keep the time linear.
    #[inline]
    pub fn is_careful(&self, at: usize) -> bool {
        self.walker.is_careful(at)
    }

    /// A scanner that goes on from the same place, and leaves this one as it is.
    pub(crate) fn fork(&self) -> Self {
        Self { walker: self.walker.fork(), open: None }
    }
}

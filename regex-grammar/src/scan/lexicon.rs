//! The automaton of a grammar's patterns, as tables.

use super::words::Words;
use crate::kind::{ERROR, Kind};
use crate::packed::{Lists, Numbers, Sections};

/// A token's kind, start and end.
pub type Scanned = (Kind, usize, usize);

/// A state, as the offset of its row.
pub(super) type State = usize;

/// The state from which nothing matches.
pub(super) const DEAD: State = 0;
/// The kind that skipped text has here, since no pattern is for `error`.
pub(super) const SKIP: Kind = ERROR;

const BEGINS_WORD: usize = 1;
const IN_WORD: usize = 2;

/// The generator's `codegen/lexicon.rs` writes these sections, in this order.
pub struct Lexicon<'a> {
    pub(super) is_utf8: bool,
    /// How many kinds of token the grammar has.
    pub(super) kinds: Kind,
    /// Bytes that no pattern tells apart have one class. The last class is the end of the input.
    class_count: usize,
    /// Whether a match can depend on the byte after it.
    looks_ahead: bool,
    classes: Numbers<'a>,
    /// For each byte, whether it [`BEGINS_WORD`] and can stand [`IN_WORD`].
    traits: Numbers<'a>,
    /// For each byte, the kind of token that it is by itself, whatever follows; or [`SKIP`]
    /// for a blank; or 0.
    singles: Numbers<'a>,
    words: Words<'a>,
    /// The state after each first byte, on the quick way: dead if a soft token could begin there.
    first: Numbers<'a>,
    /// A row for each state: the next state for each class, the kind that has been read if it
    /// stops there and that takes no further thought, and one more than the best pattern that matches.
    rows: Numbers<'a>,
    /// Rows like those, of the best pattern before each class, if that can differ.
    matches: Numbers<'a>,
    patterns: Numbers<'a>,
    /// For each class, the soft patterns that can begin with it.
    soft: Lists<'a>,
    /// For each state that matches nothing yet, the kinds that it may come to.
    alive: Lists<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub kind: Kind,
    pub then: Option<usize>,
    pub start: State,
    pub is_over_skip: bool,
    pub is_bounded: bool,
}

impl<'a> Lexicon<'a> {
    pub const fn new(packed: &'a [u8]) -> Self {
        let mut sections = Sections(packed);
        let [is_utf8, kinds, class_count, looks_ahead] = sections.record();
        Self {
            is_utf8: is_utf8 != 0,
            kinds: kinds as Kind,
            class_count,
            looks_ahead: looks_ahead != 0,
            classes: sections.numbers(),
            traits: sections.numbers(),
            singles: sections.numbers(),
            words: Words::new(&mut sections),
            first: sections.numbers(),
            rows: sections.numbers(),
            matches: sections.numbers(),
            patterns: sections.numbers(),
            soft: sections.lists(),
            alive: sections.lists(),
        }
    }

    /// The first byte from `at` on that is not blank, its offset, and its kind if it is a whole token.
    #[inline(always)]
    pub fn first_byte(&self, bytes: &[u8], mut at: usize) -> Option<(u8, usize, Option<Kind>)> {
        loop {
            let byte = *bytes.get(at)?;
            match self.singles.get(byte.into()) as Kind {
                SKIP => at += 1,
                kind => return Some((byte, at, (kind != 0).then_some(kind))),
            }
        }
    }

    #[inline(always)]
    pub fn begins_word(&self, byte: u8) -> bool {
        self.words.exist() && self.traits.get(byte.into()) & BEGINS_WORD != 0
    }

    /// The kind and end of the word that begins at `start`, if one look-up can tell.
    #[inline(always)]
    pub fn word(&self, bytes: &[u8], start: usize) -> Option<(Kind, usize)> {
        let mut end = start + 1;
        while self.traits.get((*bytes.get(end)?).into()) & IN_WORD != 0 {
            end += 1;
        }
        Some((self.words.kind(bytes, start, end).filter(|_| bytes[end].is_ascii())?, end))
    }

    /// The quick way to any token: by `branch` where that has code for it, and else by the tables.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        bytes: &[u8],
        mut at: usize,
        branch: impl Fn(u8, &[u8], usize) -> Option<(Kind, usize)>,
    ) -> Option<Scanned> {
        loop {
            let (byte, start, single) = self.first_byte(bytes, at)?;
            let found = match single {
                Some(kind) => Some((kind, start + 1)),
                None if self.begins_word(byte) => self.word(bytes, start),
                None => branch(byte, bytes, start),
            };
            if let Some((kind, end)) = found {
                return Some((kind, start, end));
            }
            let mut state = self.first.get(byte.into());
            at = start;
            loop {
                at += 1;
                let mut next = self.next(state, self.class(*bytes.get(at)?));
                // While the state stays the same, no look-up waits for the one before it.
                while next == state && next != DEAD {
                    at += 1;
                    next = self.next(state, self.class(*bytes.get(at)?));
                }
                if next == DEAD {
                    break;
                }
                state = next;
            }
            match self.next(state, self.end_class()) as Kind {
                0 => return None,
                SKIP => {}
                kind => return Some((kind, start, at)),
            }
        }
    }

    /// Where all the patterns that are not soft begin.
    pub(super) fn start(&self) -> State {
        self.class_count + 1
    }

    #[inline(always)]
    pub(super) fn class(&self, byte: u8) -> usize {
        self.classes.get(byte.into())
    }

    #[inline(always)]
    pub(super) fn end_class(&self) -> usize {
        self.class_count - 1
    }

    #[inline(always)]
    pub(super) fn next(&self, state: State, class: usize) -> State {
        self.rows.get(state + class)
    }

    /// The best pattern that matches in `state`, when a byte of `class` comes next.
    #[inline]
    pub(super) fn matched(&self, state: State, class: usize) -> Option<usize> {
        match self.looks_ahead {
            true => self.matches.get(state + class).checked_sub(1),
            false => self.rows.get(state + self.class_count).checked_sub(1),
        }
    }

    /// Whether it can matter in `state` what comes next.
    pub(super) fn wants_more(&self, state: State) -> bool {
        let at_end = self.matched(state, self.end_class());
        (0..self.end_class())
            .any(|class| self.next(state, class) != DEAD || self.matched(state, class) != at_end)
    }

    pub(super) fn pattern(&self, pattern: usize) -> Pattern {
        let record = self.patterns.record::<5>(pattern);
        Pattern {
            kind: record.get(0) as Kind,
            then: record.get(1).checked_sub(1),
            start: record.get(2),
            is_over_skip: record.get(3) != 0,
            is_bounded: record.get(4) != 0,
        }
    }

    pub(super) fn soft_from(&self, byte: u8) -> impl Iterator<Item = usize> {
        self.soft.get(self.class(byte))
    }

    pub(super) fn alive(&self, state: State) -> impl Iterator<Item = Kind> {
        self.alive.get(state / (self.class_count + 1)).map(|kind| kind as Kind)
    }
}

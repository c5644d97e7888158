//! What a grammar's patterns mean: one deterministic automaton over bytes. Generated lexers, `trace`
//! and the page all run this one.

use super::TokenId;
use crate::index::{IdVec, id};

id! {
    /// Of two patterns that match as much, the lesser wins.
    PatternId
}
id!(LexId);
id! {
    /// A function that is named after `then`.
    ThenId
}

impl LexId {
    /// Where all the patterns that are not soft begin.
    pub const START: Self = Self(0);
}

/// What a generated lexer reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Input {
    #[default]
    Text,
    Bytes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Token(TokenId),
    Skip,
}

/// Where a pattern is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Always,
    /// Only where the parser can take its token.
    Soft,
    /// The same, and before anything is skipped.
    SoftOverSkip,
}

/// What follows when a pattern matches.
#[derive(Clone, Copy, Debug)]
pub struct Role {
    pub meaning: Meaning,
    pub presence: Presence,
    pub then: Option<ThenId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    pub role: Role,
    /// A soft pattern has a start of its own.
    pub start: LexId,
    /// Whether its matches have a greatest length.
    pub is_bounded: bool,
}

/// The first and the last of a range of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bytes(pub u8, pub u8);

impl Bytes {
    pub fn iter(self) -> std::ops::RangeInclusive<u8> {
        self.0..=self.1
    }
}

#[derive(Clone, Debug, Default)]
pub struct LexState {
    /// In order, and apart.
    pub edges: Vec<(Bytes, LexId)>,
    /// The patterns that match here, best first.
    pub matches: Vec<PatternId>,
    /// Where an assertion such as `$` looks at the next byte: what matches before these instead.
    pub before: Vec<(Bytes, Vec<PatternId>)>,
}

#[derive(Clone, Debug)]
pub struct Lexicon {
    pub input: Input,
    pub patterns: IdVec<PatternId, Pattern>,
    /// The starts come first. Each other state comes after one that leads to it by a shortest way.
    pub states: IdVec<LexId, LexState>,
}

impl LexState {
    pub fn after(&self, byte: u8) -> Option<LexId> {
        let place = self.edges.partition_point(|(bytes, _)| bytes.1 < byte);
        self.edges.get(place).filter(|(bytes, _)| bytes.0 <= byte).map(|edge| edge.1)
    }

    /// The best match if `next` follows; `None` is the end of the input.
    pub fn best_before(&self, next: Option<u8>) -> Option<PatternId> {
        let applies = |bytes: Bytes| next.is_some_and(|next| bytes.iter().contains(&next));
        let exception = self.before.iter().find(|(bytes, _)| applies(*bytes));
        exception.map_or(&self.matches, |(_, matches)| matches).first().copied()
    }

    /// Each set of patterns that can match here together.
    pub fn all_matches(&self) -> impl Iterator<Item = &Vec<PatternId>> {
        [&self.matches].into_iter().chain(self.before.iter().map(|(_, matches)| matches))
    }
}

impl Lexicon {
    pub fn soft(&self) -> impl Iterator<Item = (PatternId, &Pattern)> {
        self.patterns.pairs().filter(|(_, pattern)| pattern.role.presence != Presence::Always)
    }

    pub fn has_soft(&self) -> bool {
        self.soft().next().is_some()
    }

    /// The soft patterns that can begin with `byte`.
    pub fn soft_from(&self, byte: u8) -> impl Iterator<Item = PatternId> {
        let begins = move |start: LexId| self.states[start].after(byte).is_some();
        self.soft().filter(move |(_, pattern)| begins(pattern.start)).map(|(id, _)| id)
    }

    /// What has been read if the automaton stops in `state`, when that takes no further thought.
    pub fn plainly(&self, state: LexId) -> Option<Meaning> {
        let state = &self.states[state];
        let role = self.patterns[*state.matches.first()?].role;
        (state.before.is_empty() && role.then.is_none()).then_some(role.meaning)
    }

    /// A shortest text that leads to each state, with letters and digits where there is a choice.
    pub fn examples(&self) -> IdVec<LexId, Vec<u8>> {
        let mut texts: IdVec<LexId, Option<Vec<u8>>> = self.states.map(|_| None);
        for (id, state) in self.states.pairs() {
            let text = texts[id].get_or_insert_default().clone();
            for liked in [Bytes(b'a', b'z'), Bytes(b'1', b'9'), Bytes(b'!', b'~'), Bytes(0, 255)] {
                for &(bytes, next) in &state.edges {
                    let byte = bytes.0.max(liked.0);
                    if byte <= bytes.1.min(liked.1) {
                        texts[next].get_or_insert_with(|| [&text[..], &[byte]].concat());
                    }
                }
            }
        }
        texts.into_iter().map(Option::unwrap_or_default).collect()
    }
}

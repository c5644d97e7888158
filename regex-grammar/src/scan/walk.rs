//! Runs the automaton from one place, in linear time over a whole input.
//!
//! A walk may go far and be thrown away, as when a comment is never closed. If that happened at
//! every token, scanning would be quadratic. So such a walk leaves notes along its way, and a later
//! one that comes to the same place in the same state takes its outcome. The idea is Thomas Reps'
//! ("Maximal-munch" tokenization in linear time, 1998).

use alloc::{collections::BTreeMap, vec::Vec};

use super::lexicon::{DEAD, Lexicon, State};

/// How many bytes lie between notes.
const STRIDE: usize = 32;

/// A pattern, and where its match ends.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub pattern: usize,
    pub end: usize,
}

/// Where a walk has come to, and its longest match.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub at: usize,
    pub state: State,
    pub best: Option<Match>,
}

/// An offset, and the state there.
type Place = (usize, State);

#[derive(Default)]
pub(super) struct Walker {
    notes: BTreeMap<Place, Walk>,
    /// The places that the walks for the current token passed, each with its walk's outcome.
    trail: Vec<(Place, Walk)>,
    /// The walks for the current token that ran out of text, by where they began.
    suspended: Vec<(Place, Walk)>,
    /// No note lies past this offset, and no suspended walk begins at or past it.
    horizon: usize,
}

impl Walker {
    /// `None` if it takes more text to tell.
    pub fn walk(
        &mut self,
        lexicon: &Lexicon,
        (bytes, is_whole): (&[u8], bool),
        origin: Place,
    ) -> Option<Walk> {
        let resumed = self.suspended.iter().position(|(from, _)| *from == origin);
        let fresh = Walk { at: origin.0, state: origin.1, best: None };
        let mut walk = resumed.map_or(fresh, |index| self.suspended.swap_remove(index).1);
        let passed = self.trail.len();
        loop {
            let byte = bytes.get(walk.at);
            if byte.is_none() && !is_whole && lexicon.wants_more(walk.state) {
                self.trail.clear();
                self.suspended.retain(|(from, _)| from.0 == origin.0);
                self.suspended.push((origin, walk));
                self.horizon = self.horizon.max(origin.0 + 1);
                return None;
            }
            let class = byte.map_or(lexicon.end_class(), |&byte| lexicon.class(byte));
            if let Some(pattern) = lexicon.matched(walk.state, class) {
                walk.best = Some(Match { pattern, end: walk.at });
            }
            if walk.at % STRIDE == 0 {
                if let Some(known) = self.notes.get(&(walk.at, walk.state)) {
                    let later = known.best.filter(|best| best.end >= walk.at);
                    walk = Walk { best: later.or(walk.best), ..*known };
                    break;
                }
                if walk.at > origin.0 + STRIDE {
                    self.trail.push(((walk.at, walk.state), walk));
                }
            }
            match byte.map_or(DEAD, |_| lexicon.next(walk.state, class)) {
                DEAD => break,
                next => (walk.at, walk.state) = (walk.at + 1, next),
            }
        }
        self.trail[passed..].iter_mut().for_each(|(_, outcome)| *outcome = walk);
        Some(walk)
    }

    /// Goes on from `end`, and keeps what was learnt of the text beyond it.
    pub fn advance(&mut self, end: usize) {
        if !self.is_careful(end) {
            self.notes.clear();
        }
        for (place, outcome) in self.trail.drain(..).filter(|(place, _)| place.0 > end) {
            self.notes.insert(place, outcome);
            self.horizon = self.horizon.max(place.0);
        }
    }

    /// Whether something is known of the text from `at` on, which the quick way would read again.
    #[inline]
    pub fn is_careful(&self, at: usize) -> bool {
        at < self.horizon
    }

    /// A walker that can finish the suspended walks, and leaves this one as it is.
    pub fn fork(&self) -> Self {
        Self { suspended: self.suspended.clone(), ..Self::default() }
    }
}

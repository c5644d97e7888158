//! The subset construction, over all the patterns at once.
//!
//! A state is a set of threads, each a place in one pattern. Two things go beyond the textbook. A
//! lazy pattern that has matched loses its other threads, so it cannot go on. And a thread waits at
//! an assertion until the next byte is known, so such a state also remembers the kind of the last.

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::look::LookMatcher;
use regex_automata::util::primitives::StateID;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Form, Written};
use crate::diagnostic::{Diagnostic, Site};
use crate::grammar::lexicon::{
    Bytes, Input, LexId, LexState, Lexicon, Pattern, PatternId, Presence,
};
use crate::index::{Id, IdVec};

const MAX_STATES: usize = 60_000;
/// In all the states together. It bounds the time and memory where states are few and large.
const MAX_THREADS: usize = 2_000_000;

/// The ranges within which no assertion tells bytes apart.
const ALIKE_TO_ASSERTIONS: [Bytes; 13] = [
    Bytes(0, 9),
    Bytes(b'\n', b'\n'),
    Bytes(11, 12),
    Bytes(b'\r', b'\r'),
    Bytes(14, b'/'),
    Bytes(b'0', b'9'),
    Bytes(b':', b'@'),
    Bytes(b'A', b'Z'),
    Bytes(b'[', b'^'),
    Bytes(b'_', b'_'),
    Bytes(b'`', b'`'),
    Bytes(b'a', b'z'),
    Bytes(b'{', 255),
];

/// The construction went past its limits, most likely through the pattern at this site.
#[derive(Debug)]
pub struct TooLarge(Site);

impl TooLarge {
    pub fn diagnostic(&self) -> Diagnostic {
        Diagnostic::error(self.0, "this pattern is too large: the lexer would need too many states")
            .help("match less with the pattern, and the rest with `then`")
    }
}

enum Shape<'a> {
    Literal(&'a [u8]),
    Regex { nfa: &'a NFA, is_lazy: bool },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    branch: u32,
    /// An offset in a literal, or a state of an NFA.
    place: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    threads: Vec<Thread>,
    /// A byte like the last one, if a thread waits at an assertion.
    last: Option<u8>,
}

/// What some threads can do next.
#[derive(Default)]
struct Moves {
    matches: Vec<PatternId>,
    reads: Vec<(Bytes, Thread)>,
}

#[derive(Default)]
struct Builder<'a> {
    branches: Vec<(PatternId, Shape<'a>)>,
    has_assertions: bool,
    subsets: IdVec<LexId, Subset>,
    ids: FxHashMap<Subset, LexId>,
    /// By the threads just after a byte, which spares most closures.
    entered: FxHashMap<Subset, LexId>,
    threads: usize,
}

pub(super) fn subsets(written: &[Written], input: Input) -> Result<Lexicon, TooLarge> {
    let mut builder = Builder::default();
    let mut starts = IdVec::<LexId, _>::from_iter([Vec::new()]);
    let mut patterns = IdVec::default();
    for (index, Written { form, role, .. }) in written.iter().enumerate() {
        let start = match role.presence {
            Presence::Always => LexId::START,
            Presence::Soft | Presence::SoftOverSkip => starts.push(Vec::new()),
        };
        starts[start].extend(builder.add(PatternId::new(index), form));
        let is_bounded = !matches!(form, Form::Regex(regex) if !regex.is_bounded);
        patterns.push(Pattern { role: *role, start, is_bounded });
    }
    for threads in starts {
        builder.subsets.push(Subset { threads: builder.close(threads, None), last: None });
    }
    let mut states = IdVec::default();
    while let Some(subset) = builder.subsets.get(states.len()).cloned() {
        if builder.subsets.len() > MAX_STATES || builder.threads > MAX_THREADS {
            return Err(TooLarge(written[builder.most_threaded(&subset).index()].site));
        }
        states.push(builder.state(&subset));
    }
    Ok(Lexicon { input, patterns, states })
}

impl<'a> Builder<'a> {
    /// The threads at the start of a new pattern.
    fn add(&mut self, pattern: PatternId, form: &'a Form) -> Vec<Thread> {
        let shapes = match form {
            Form::Literal(text) => vec![(Shape::Literal(text.as_bytes()), 0)],
            Form::Regex(regex) => Vec::from_iter(regex.branches.iter().map(|it| {
                self.has_assertions |= !it.nfa.look_set_any().is_empty();
                (
                    Shape::Regex { nfa: &it.nfa, is_lazy: it.is_lazy },
                    it.nfa.start_anchored().as_u32(),
                )
            })),
        };
        let start = |(shape, place)| {
            self.branches.push((pattern, shape));
            Thread { branch: self.branches.len() as u32 - 1, place }
        };
        shapes.into_iter().map(start).collect()
    }

    fn most_threaded(&self, subset: &Subset) -> PatternId {
        let runs = subset.threads.chunk_by(|a, b| a.branch == b.branch);
        let longest = runs.max_by_key(|run| run.len()).map_or(0, |run| run[0].branch);
        self.branches[longest as usize].0
    }

    /// `None` for a thread in a literal.
    fn node(&self, thread: Thread) -> Option<&'a State> {
        match self.branches[thread.branch as usize].1 {
            Shape::Literal(_) => None,
            Shape::Regex { nfa, .. } => Some(nfa.state(StateID::must(thread.place as usize))),
        }
    }

    /// Takes the steps that read nothing. Assertions are decided if the bytes `around` are known:
    /// the last one, and the next unless the input ends.
    fn close(&self, mut pending: Vec<Thread>, around: Option<&[u8]>) -> Vec<Thread> {
        let (mut threads, mut seen, mut ended) = (Vec::new(), FxHashSet::default(), Vec::new());
        while let Some(thread) = pending.pop() {
            let to = |next: &StateID| Thread { place: next.as_u32(), ..thread };
            match (self.node(thread), around) {
                (None, _) => threads.push(thread),
                _ if !seen.insert(thread) => {}
                (Some(State::Union { alternates }), _) => pending.extend(alternates.iter().map(to)),
                (Some(State::BinaryUnion { alt1, alt2 }), _) => {
                    pending.extend([to(alt1), to(alt2)])
                }
                (Some(State::Capture { next, .. }), _) => pending.push(to(next)),
                (Some(State::Look { look, next }), Some(around)) => {
                    pending.extend(LookMatcher::new().matches(*look, around, 1).then(|| to(next)));
                }
                (Some(State::Fail), _) => {}
                (Some(node), _) => {
                    let shape = &self.branches[thread.branch as usize].1;
                    if let (State::Match { .. }, Shape::Regex { is_lazy: true, .. }) = (node, shape)
                    {
                        ended.push(thread);
                    }
                    threads.push(thread);
                }
            }
        }
        for end in ended {
            threads.retain(|thread| thread.branch != end.branch || *thread == end);
        }
        threads.sort_unstable();
        threads
    }

    fn moves(&self, threads: &[Thread]) -> Moves {
        let mut moves = Moves::default();
        for &thread in threads {
            let (pattern, shape) = &self.branches[thread.branch as usize];
            let mut read = |first, last, place| {
                moves.reads.push((Bytes(first, last), Thread { place, ..thread }))
            };
            match (shape, self.node(thread)) {
                (Shape::Literal(text), _) => match text.get(thread.place as usize) {
                    Some(&byte) => read(byte, byte, thread.place + 1),
                    None => moves.matches.push(*pattern),
                },
                (_, Some(State::ByteRange { trans })) => {
                    read(trans.start, trans.end, trans.next.as_u32())
                }
                (_, Some(State::Sparse(all))) => {
                    all.transitions.iter().for_each(|it| read(it.start, it.end, it.next.as_u32()));
                }
                (_, Some(State::Dense(all))) => (0..=u8::MAX)
                    .filter_map(|byte| Some((byte, all.matches_byte(byte)?)))
                    .for_each(|(byte, next)| read(byte, byte, next.as_u32())),
                (_, Some(State::Match { .. })) => moves.matches.push(*pattern),
                _ => {}
            }
        }
        moves.matches.dedup();
        moves
    }

    fn state(&mut self, subset: &Subset) -> LexState {
        let decided = |this: &Self, next: Option<u8>| match subset.last {
            Some(last) => {
                let around = Vec::from_iter([last].into_iter().chain(next));
                this.moves(&this.close(subset.threads.clone(), Some(&around)))
            }
            None => this.moves(&subset.threads),
        };
        let at_end = decided(self, None);
        let mut state = LexState { matches: at_end.matches, ..LexState::default() };
        if !self.has_assertions {
            self.add_edges(&mut state, &at_end.reads, Bytes(0, 255));
            return state;
        }
        for bytes in ALIKE_TO_ASSERTIONS {
            let moves = decided(self, Some(bytes.0));
            state.before.extend((moves.matches != state.matches).then_some((bytes, moves.matches)));
            self.add_edges(&mut state, &moves.reads, bytes);
        }
        state
    }

    /// Cuts the part of `reads` that lies `within` into ranges that lead to one state each.
    fn add_edges(&mut self, state: &mut LexState, reads: &[(Bytes, Thread)], within: Bytes) {
        let mut clipped = Vec::with_capacity(reads.len());
        let mut cuts = Vec::with_capacity(2 * reads.len());
        for &(bytes, thread) in reads {
            let (first, past) =
                (u16::from(bytes.0.max(within.0)), u16::from(bytes.1.min(within.1)) + 1);
            if first < past {
                clipped.push((first, past, thread));
                cuts.extend([first, past]);
            }
        }
        cuts.sort_unstable();
        cuts.dedup();
        let mut targets = vec![Vec::new(); cuts.len()];
        for (first, past, thread) in clipped {
            let mut piece = cuts.partition_point(|&cut| cut < first);
            while cuts[piece] < past {
                targets[piece].push(thread);
                piece += 1;
            }
        }
        for (piece, threads) in targets.into_iter().enumerate().filter(|(_, it)| !it.is_empty()) {
            let bytes = Bytes(cuts[piece] as u8, (cuts[piece + 1] - 1) as u8);
            let next = self.enter(Subset { threads, last: Some(within.0) });
            match state.edges.last_mut() {
                Some((before, same)) if *same == next && before.1 + 1 == bytes.0 => {
                    before.1 = bytes.1
                }
                _ => state.edges.push((bytes, next)),
            }
        }
    }

    fn enter(&mut self, entered: Subset) -> LexId {
        if let Some(&id) = self.entered.get(&entered) {
            return id;
        }
        let threads = self.close(entered.threads.clone(), None);
        self.threads += threads.len();
        let waits = self.has_assertions
            && threads.iter().any(|&it| matches!(self.node(it), Some(State::Look { .. })));
        let subset = Subset { threads, last: entered.last.filter(|_| waits) };
        let id = *self.ids.entry(subset).or_insert_with_key(|new| self.subsets.push(new.clone()));
        self.entered.insert(entered, id);
        id
    }
}

//! What the quick way through a lexicon may take for granted: blanks, tokens of one byte, and words.

use std::collections::BTreeMap;

use crate::grammar::TokenId;
use crate::grammar::lexicon::{LexId, Lexicon, Meaning};

pub(super) type ByByte<T> = [T; 256];

/// Past this many spellings of keywords from one letter, as when case does not matter, its words
/// are left to the automaton.
const MOST_SPELLINGS: usize = 400;

pub(super) struct Shortcuts {
    /// The state after each first byte, unless only the full scanner can tell what begins there.
    pub first: ByByte<Option<LexId>>,
    pub is_blank: ByByte<bool>,
    /// The token that a byte is by itself, whatever follows.
    pub singles: ByByte<Option<TokenId>>,
    pub words: Option<Words>,
}

/// A name, and the keywords that look like one: each is the longest run of some ASCII bytes.
pub(super) struct Words {
    pub name: TokenId,
    pub first_bytes: Vec<u8>,
    pub later_bytes: Vec<u8>,
    pub keywords: Vec<(Vec<u8>, TokenId)>,
}

impl Shortcuts {
    pub fn new(lexicon: &Lexicon) -> Self {
        let start = &lexicon.states[LexId::START];
        let mut first = std::array::from_fn(|byte| {
            start.after(byte as u8).filter(|_| lexicon.soft_from(byte as u8).next().is_none())
        });
        let is_blank = blanks(lexicon, &mut first);
        let singles = first.map(|state| {
            token(lexicon, state.filter(|&state| lexicon.states[state].edges.is_empty())?)
        });
        Self { words: words(lexicon, &first), first, is_blank, singles }
    }
}

pub(super) fn token(lexicon: &Lexicon, state: LexId) -> Option<TokenId> {
    match lexicon.plainly(state)? {
        Meaning::Token(token) => Some(token),
        Meaning::Skip => None,
    }
}

/// The bytes of a pattern such as `\s+`, which can be passed over without knowing where its matches
/// begin. Its blanks beyond ASCII are left to the full scanner, which starts before the run.
fn blanks(lexicon: &Lexicon, first: &mut ByByte<Option<LexId>>) -> ByByte<bool> {
    let mut is_blank = [false; 256];
    let ascii = first[..128].to_vec();
    let skips = ascii.iter().flatten().filter(|&&it| lexicon.plainly(it) == Some(Meaning::Skip));
    for &state in skips {
        let onward = || {
            lexicon.states[state]
                .edges
                .iter()
                .flat_map(|(bytes, next)| bytes.iter().map(move |it| (usize::from(it), *next)))
        };
        if onward().all(|(byte, next)| byte >= 128 || next == state && ascii[byte] == Some(state)) {
            onward().filter(|(byte, _)| *byte >= 128).for_each(|(byte, _)| first[byte] = None);
            (0..128).for_each(|byte| is_blank[byte] |= ascii[byte] == Some(state));
        }
    }
    is_blank
}

/// The family of words with the most first bytes.
fn words(lexicon: &Lexicon, first: &ByByte<Option<LexId>>) -> Option<Words> {
    let mut families = BTreeMap::new();
    for byte in 0..128 {
        let Some(words) = first[usize::from(byte)].and_then(|it| words_from(lexicon, byte, it))
        else {
            continue;
        };
        let key = (words.name, words.later_bytes.clone());
        match families.get_mut(&key) {
            None => _ = families.insert(key, words),
            Some(family) => {
                family.first_bytes.push(byte);
                family.keywords.extend(words.keywords);
            }
        }
    }
    families.into_values().max_by_key(|family| family.first_bytes.len())
}

/// The words that begin with `byte`, if every state on from there is a token and reads the same bytes.
fn words_from(lexicon: &Lexicon, byte: u8, state: LexId) -> Option<Words> {
    let ascii = |state: LexId| {
        let edges = lexicon.states[state].edges.iter().take_while(|(bytes, _)| bytes.0 < 128);
        edges.map(|&(bytes, next)| (bytes.0..=bytes.1.min(127), next))
    };
    let bytes_of = |state| Vec::from_iter(ascii(state).flat_map(|(bytes, _)| bytes));
    let later_bytes = Some(bytes_of(state))
        .filter(|it| byte != 0 && it.first().is_some_and(|&least| least != 0))?;
    let (mut name, mut spellings) = (None, Vec::new());
    let mut loops = Vec::new();
    let mut pending = vec![(vec![byte], state)];
    while let Some((text, state)) = pending.pop() {
        let token = token(lexicon, state).filter(|_| bytes_of(state) == later_bytes)?;
        if ascii(state).all(|(_, next)| next == state) {
            name = Some(name.map_or(Some(token), |name| (name == token).then_some(name))?);
            loops.push(state);
            continue;
        }
        for (bytes, next) in ascii(state).filter(|(_, next)| !loops.contains(next)) {
            // One byte is enough to get to know a state that loops.
            let count = if ascii(next).all(|(_, after)| after == next) { 1 } else { usize::MAX };
            pending.extend(bytes.take(count).map(|byte| ([&text[..], &[byte]].concat(), next)));
        }
        spellings.push((text, token));
        if spellings.len() > MOST_SPELLINGS {
            return None;
        }
    }
    let name = name?;
    spellings.retain(|(_, token)| *token != name);
    Some(Words { name, first_bytes: vec![byte], later_bytes, keywords: spellings })
}

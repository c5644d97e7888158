//! Runs of bytes, eight at a time.

use crate::kind::Kind;
use crate::packed::{Numbers, Sections};

/// Tells keywords from names by one look-up, where the automaton would take a step for each letter.
pub(super) struct Words<'a> {
    /// The kind of a word that is no keyword; 0 if the grammar has no words.
    name: Kind,
    multiplier: u64,
    /// What leaves the number of a slot of the product.
    shift: u32,
    /// For each slot, a keyword of up to eight bytes, padded with zeros.
    keys: Numbers<'a>,
    /// For each slot, that keyword's kind; or 0, if only the automaton can tell.
    kinds: Numbers<'a>,
}

impl<'a> Words<'a> {
    pub const fn new(sections: &mut Sections<'a>) -> Self {
        let [name, low, high, shift] = sections.record();
        let multiplier = low as u64 | (high as u64) << 32;
        let (keys, kinds) = (sections.numbers(), sections.numbers());
        Self { name: name as Kind, multiplier, shift: shift as u32, keys, kinds }
    }

    #[inline(always)]
    pub fn exist(&self) -> bool {
        self.name != 0
    }

    #[inline(always)]
    pub fn kind(&self, bytes: &[u8], start: usize, end: usize) -> Option<Kind> {
        let length = end - start;
        let eight = u64::from_le_bytes(*bytes.get(start..)?.first_chunk()?);
        let key = eight & u64::MAX >> (8 * 8_usize.saturating_sub(length));
        let slot = (key.wrapping_mul(self.multiplier) >> self.shift) as usize;
        let kind = self.kinds.get(slot) as Kind;
        let is_keyword =
            (u64::from_le_bytes(self.keys.bytes.as_chunks().0[slot]) == key) & (length <= 8);
        (kind != 0).then(|| core::hint::select_unpredictable(is_keyword, kind, self.name))
    }
}

/// Passes over the bytes from `at` on, in eights, up to one that is less than `below`, one of
/// `stops`, or past ASCII if `only_ascii`. The last few bytes of the text are left to the caller.
#[inline(always)]
pub fn pass_until<const N: usize>(
    bytes: &[u8],
    mut at: usize,
    (below, stops, only_ascii): (u8, [u8; N], bool),
) -> usize {
    const ONES: u64 = u64::MAX / 255;

    while let Some(&eight) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let eight = u64::from_le_bytes(eight);
        // A borrow sets the high bit of a byte that is less. It can spread, but only to later bytes.
        let less = |eight: u64, bound: u8| eight.wrapping_sub(ONES * u64::from(bound)) & !eight;
        let mut found = less(eight, below) | if only_ascii { eight } else { 0 };
        for stop in stops {
            found |= less(eight ^ (ONES * u64::from(stop)), 1);
        }
        match found & (ONES << 7) {
            0 => at += 8,
            found => return at + found.trailing_zeros() as usize / 8,
        }
    }
    at
}

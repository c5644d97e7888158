//! Operands for tests.

use fastrand::Rng;

/// Words of which the top one is not zero. Runs of edge words lead to long carries, equal halves
/// and wrong estimates.
pub(crate) fn number(rng: &mut Rng, length: usize) -> Vec<u64> {
    let longest_run = rng.choice([0, 1, 3, length / 3, length]).unwrap();
    let mut words = Vec::new();
    while words.len() < length {
        words.extend((0..rng.usize(..3)).map(|_| rng.u64(..) >> (rng.u32(..64) * rng.u32(..2))));
        let edge = rng.choice([0, 0, u64::MAX, u64::MAX, 1, 1 << 63, u64::MAX / 3]).unwrap();
        words.resize(words.len() + rng.usize(..=longest_run), edge);
    }
    words.truncate(length);
    words[length - 1] = words[length - 1].max(1);
    words
}

/// A length up to `longest`, as likely to have any number of bits.
pub(crate) fn length(rng: &mut Rng, longest: usize) -> usize {
    let limit = longest >> rng.u32(..longest.ilog2());
    rng.usize(limit / 2..=limit).max(1)
}

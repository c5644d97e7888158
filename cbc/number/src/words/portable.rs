//! The word-by-word loops for any processor.
//!
//! Each changes as many words of its target as the other operand has, and returns what is carried.

#[inline(always)]
pub(super) fn add_mul(sum: &mut [u64], words: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (sum, word) in sum.iter_mut().zip(words) {
        (*sum, carry) = word.carrying_mul_add(factor, *sum, carry);
    }
    carry
}

#[inline(always)]
pub(super) fn mul(words: &mut [u64], factor: u64) -> u64 {
    let mut carry = 0;
    for word in words {
        (*word, carry) = word.carrying_mul(factor, carry);
    }
    carry
}

/// For a `sum` of twice the length, from which nothing is carried.
pub(super) fn double_and_add_squares(sum: &mut [u64], words: &[u64]) {
    let (mut spill, mut carry) = (0, false);
    for ([low, high], &word) in sum.as_chunks_mut().0.iter_mut().zip(words) {
        let doubled = [*low << 1 | spill, *high << 1 | *low >> 63];
        let (own_low, own_high) = word.carrying_mul(word, 0);
        spill = *high >> 63;
        (*low, carry) = doubled[0].carrying_add(own_low, carry);
        (*high, carry) = doubled[1].carrying_add(own_high, carry);
    }
}

#[allow(dead_code, reason = "on x86-64 only the tests use these")]
pub(super) mod sums {
    #[inline]
    pub fn add(target: &mut [u64], other: &[u64]) -> bool {
        chain(target, other, u64::carrying_add)
    }

    #[inline]
    pub fn sub(target: &mut [u64], other: &[u64]) -> bool {
        chain(target, other, u64::borrowing_sub)
    }

    #[inline]
    pub fn sub_from(target: &mut [u64], other: &[u64]) -> bool {
        chain(target, other, |own, other, borrow| other.borrowing_sub(own, borrow))
    }

    /// Replaces each word of `target` with `step` of it and of the word of `other`, threading a carry.
    /// Blocks let the carry stay in the processor's flag.
    #[inline(always)]
    fn chain(
        target: &mut [u64],
        other: &[u64],
        step: impl Fn(u64, u64, bool) -> (u64, bool),
    ) -> bool {
        const BLOCK: usize = 4;
        let (blocks, rest) = target[..other.len()].as_chunks_mut::<BLOCK>();
        let (other_blocks, other_rest) = other.as_chunks::<BLOCK>();
        let mut carry = false;
        for (block, other) in blocks.iter_mut().zip(other_blocks) {
            for index in 0..BLOCK {
                (block[index], carry) = step(block[index], other[index], carry);
            }
        }
        for (word, &other) in rest.iter_mut().zip(other_rest) {
            (*word, carry) = step(*word, other, carry);
        }
        carry
    }
}

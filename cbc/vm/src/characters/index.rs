//! Finding a character of a long string without counting from the start.

use super::{LONGEST, count, prefix};

const STRIDE: usize = 32;

/// Where each run of [`STRIDE`] characters ends, for as much of one string as has been asked about.
/// It also serves any string that begins with that one, or that that one begins with.
#[derive(Debug, Default)]
pub(crate) struct Index(Vec<usize>);

impl Index {
    /// The bytes that it holds.
    pub fn size(&self) -> usize {
        self.0.capacity() * size_of::<usize>()
    }

    pub fn length(&mut self, text: &[u8]) -> usize {
        let (position, offset) = self.near(text, usize::MAX);
        position + count(&text[offset..])
    }

    /// At most `length` characters, from position `from`.
    pub fn slice<'a>(&mut self, text: &'a [u8], from: usize, length: usize) -> &'a [u8] {
        let rest = &text[self.offset(text, from)..];
        if length >= rest.len() { rest } else { prefix(rest, length).0 }
    }

    fn offset(&mut self, text: &[u8], wanted: usize) -> usize {
        let (position, offset) = self.near(text, wanted);
        let end = offset + STRIDE;
        if self.0.get(position / STRIDE) == Some(&end) && end + LONGEST <= text.len() {
            return offset + (wanted - position);
        }
        offset + prefix(&text[offset..], wanted - position).0.len()
    }

    /// The position and the offset of a character that is shortly before `wanted`, or the end.
    fn near(&mut self, text: &[u8], wanted: usize) -> (usize, usize) {
        // In a longer string, what follows may complete a character that is next to the end.
        let is_settled = |&end: &usize| end + LONGEST <= text.len();
        while self.0.len() <= wanted / STRIDE && self.0.last().is_none_or(is_settled) {
            let start = self.0.last().copied().unwrap_or(0);
            let end = start + prefix(&text[start..], STRIDE).0.len();
            if !is_settled(&end) {
                break;
            }
            self.0.push(end);
        }
        let mut runs = self.0.len().min(wanted / STRIDE);
        if !self.0[..runs].last().is_none_or(is_settled) {
            runs = self.0.partition_point(is_settled);
        }
        (runs * STRIDE, self.0[..runs].last().copied().unwrap_or(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::characters::codes;
    use crate::characters::tests::random_text;

    #[test]
    fn it_agrees_with_counting_in_strings_that_begin_alike() {
        let rng = &mut fastrand::Rng::with_seed(1993);
        for _ in 0..200 {
            let (mut text, mut index) = (Vec::new(), Index::default());
            for _ in 0..40 {
                text.extend(random_text(rng.choice([1, 2, 70]).unwrap(), rng));
                let cut = rng.usize(..=text.len());
                let text = &text[..rng.choice([cut, text.len()]).unwrap()];
                let (from, length) = (rng.usize(..text.len() + 9), rng.usize(..99));
                let expected = prefix(&text[prefix(text, from).0.len()..], length).0;
                assert_eq!(index.slice(text, from, length), expected);
                assert_eq!(index.length(text), codes(text).count());
            }
        }
    }
}

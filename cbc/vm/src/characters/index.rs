//! Finding a character of a long string without counting from the start.

use super::{LONGEST, count, prefix};

const STRIDE: usize = 32;

/// Where each run of [`STRIDE`] characters ends, for as much of one string as has been asked about.
/// It stays true when the string is appended to.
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
        &text[self.offset(text, from)..self.offset(text, from.saturating_add(length))]
    }

    fn offset(&mut self, text: &[u8], wanted: usize) -> usize {
        let (position, offset) = self.near(text, wanted);
        if self.0.get(position / STRIDE) == Some(&(offset + STRIDE)) {
            return offset + (wanted - position);
        }
        offset + prefix(&text[offset..], wanted - position).0.len()
    }

    /// The position and the offset of a character that is shortly before `wanted`, or the end.
    fn near(&mut self, text: &[u8], wanted: usize) -> (usize, usize) {
        while self.0.len() <= wanted / STRIDE {
            let start = self.0.last().copied().unwrap_or(0);
            let end = start + prefix(&text[start..], STRIDE).0.len();
            // What is appended may complete a character that is next to the end.
            if end + LONGEST > text.len() {
                break;
            }
            self.0.push(end);
        }
        let runs = self.0.len().min(wanted / STRIDE);
        (runs * STRIDE, self.0[..runs].last().copied().unwrap_or(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::characters::tests::random_text;

    #[test]
    fn it_agrees_with_counting_while_a_string_grows() {
        let rng = &mut fastrand::Rng::with_seed(1993);
        for _ in 0..200 {
            let (mut text, mut index) = (Vec::new(), Index::default());
            for _ in 0..40 {
                text.extend(random_text(rng.choice([1, 2, 70]).unwrap(), rng));
                let (from, length) = (rng.usize(..text.len() + 9), rng.usize(..99));
                let expected = prefix(&text[prefix(&text, from).0.len()..], length).0;
                assert_eq!(index.slice(&text, from, length), expected);
                assert_eq!(index.length(&text), count(&text));
            }
        }
    }
}

//! Source text, however it was saved.
//!
//! A byte-order mark is dropped, and UTF-16 and UTF-32 become UTF-8. Without a mark they show in
//! the zeros of their first character, which in a program is ASCII. Other bytes pass as they are,
//! so strings and comments may be in any code page.
//!
//! ```
//! assert_eq!(regex_grammar_decode::decode(b"\xff\xfe1\0+\0\xc0\x03").0, "1+π".as_bytes());
//! assert_eq!(regex_grammar_decode::decode(b"caf\xe9").0, b"caf\xe9");
//! ```

/// Wide text that breaks the rules of its encoding. It has U+FFFD wherever it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Damage {
    /// `UTF-16` or `UTF-32`.
    pub encoding: &'static str,
    /// Where the first fault is in the decoded text.
    pub offset: usize,
}

/// Decodes a whole file.
#[must_use]
pub fn decode(bytes: &[u8]) -> (Vec<u8>, Option<Damage>) {
    let (mut decoder, mut text) = (Decoder::default(), Vec::new());
    decoder.push(bytes, &mut text);
    decoder.finish(&mut text);
    (text, decoder.damage)
}

#[derive(Clone, Copy, Debug)]
enum Encoding {
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
    Utf32(fn([u8; 4]) -> u32),
}

impl Encoding {
    /// The encoding of text that starts so, and the length of its mark, once that is sure.
    fn of(start: &[u8], ended: bool) -> Option<(Self, usize)> {
        Some(match start {
            [0xEF, 0xBB, 0xBF, ..] => (Self::Bytes, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Self::Utf32(u32::from_le_bytes), 4),
            [0, 0, 0xFE, 0xFF, ..] => (Self::Utf32(u32::from_be_bytes), 4),
            [1..=0x7F, 0, 0, 0, ..] => (Self::Utf32(u32::from_le_bytes), 0),
            [0, 0, 0, 1..=0x7F, ..] => (Self::Utf32(u32::from_be_bytes), 0),
            []
            | [0..=0x7F | 0xEF | 0xFE | 0xFF]
            | [0xEF, 0xBB]
            | [0, 0]
            | [0, 0, 0 | 0xFE]
            | [0xFF, 0xFE]
            | [0xFF, 0xFE, 0]
            | [1..=0x7F, 0]
            | [1..=0x7F, 0, 0]
                if !ended =>
            {
                return None;
            }
            [0xFF, 0xFE, ..] => (Self::Utf16(u16::from_le_bytes), 2),
            [0xFE, 0xFF, ..] => (Self::Utf16(u16::from_be_bytes), 2),
            [1..=0x7F, 0, ..] => (Self::Utf16(u16::from_le_bytes), 0),
            [0, 1..=0x7F, ..] => (Self::Utf16(u16::from_be_bytes), 0),
            _ => (Self::Bytes, 0),
        })
    }
}

/// Decodes text as it arrives. How it is cut into pieces makes no difference, and a character is
/// given as soon as all of it has come.
#[derive(Debug, Default)]
pub struct Decoder {
    /// Unknown until enough bytes have come.
    encoding: Option<Encoding>,
    /// Bytes that do not yet make a character.
    pending: Vec<u8>,
    /// How many bytes have been given.
    given: usize,
    damage: Option<Damage>,
}

impl Decoder {
    /// Takes more bytes, and appends their text.
    pub fn push(&mut self, bytes: &[u8], text: &mut Vec<u8>) {
        if let Some(Encoding::Bytes) = self.encoding {
            return text.extend_from_slice(bytes);
        }
        self.pending.extend_from_slice(bytes);
        self.drain(false, text);
    }

    /// Appends what is left when the input has ended.
    pub fn finish(&mut self, text: &mut Vec<u8>) {
        self.drain(true, text);
    }

    fn drain(&mut self, ended: bool, text: &mut Vec<u8>) {
        if let Some(encoding) = self.encoding {
            return self.convert(encoding, ended, text);
        }
        match Encoding::of(&self.pending, ended) {
            Some((encoding, mark)) => {
                self.encoding = Some(encoding);
                self.pending.drain(..mark);
                let (start, early) = (text.len(), std::mem::take(&mut self.given));
                self.convert(encoding, ended, text);
                text.drain(start..start + early);
            }
            // This is the first character in any case, and may be all that a person has typed.
            None if self.given == 0 && matches!(self.pending[..], [1..=0x7F, ..]) => {
                text.push(self.pending[0]);
                self.given = 1;
            }
            None => {}
        }
    }

    fn convert(&mut self, encoding: Encoding, ended: bool, text: &mut Vec<u8>) {
        let mut pending = std::mem::take(&mut self.pending);
        let (name, used) = match encoding {
            Encoding::Bytes => return text.append(&mut pending),
            Encoding::Utf16(unit) => {
                let mut pairs = pending.as_chunks().0;
                if pairs.last().is_some_and(|&last| (0xD800..0xDC00).contains(&unit(last))) {
                    pairs = &pairs[..pairs.len() - 1];
                }
                for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
                    self.give(character.ok(), "UTF-16", text);
                }
                ("UTF-16", size_of_val(pairs))
            }
            Encoding::Utf32(unit) => {
                let units = pending.as_chunks().0;
                units.iter().for_each(|&it| self.give(char::from_u32(unit(it)), "UTF-32", text));
                ("UTF-32", size_of_val(units))
            }
        };
        pending.drain(..used);
        if !ended {
            self.pending = pending;
        } else if !pending.is_empty() {
            self.give(None, name, text);
        }
    }

    fn give(&mut self, character: Option<char>, encoding: &'static str, text: &mut Vec<u8>) {
        let character = character.unwrap_or_else(|| {
            self.damage.get_or_insert(Damage { encoding, offset: self.given });
            char::REPLACEMENT_CHARACTER
        });
        text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        self.given += character.len_utf8();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn savings(text: &str) -> [Vec<u8>; 5] {
        [
            text.into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ]
    }

    #[test]
    fn every_saving_gives_its_text_without_waiting_for_the_end() {
        for text in ["", "\n", "1\n", "#Ā", "a\r\né𝛑 + 𝛑"] {
            for bytes in [savings(text), savings(&format!("\u{feff}{text}"))].concat() {
                assert_eq!(decode(&bytes), (text.into(), None));
                for size in 1..8 {
                    let (mut decoder, mut found) = (Decoder::default(), Vec::new());
                    bytes.chunks(size).for_each(|piece| decoder.push(piece, &mut found));
                    assert_eq!(found, text.as_bytes(), "{bytes:?} by {size}");
                    decoder.finish(&mut found);
                    assert_eq!(found, text.as_bytes(), "{bytes:?} by {size}");
                }
            }
        }
    }

    #[test]
    fn any_bytes_give_the_same_text_however_they_arrive() {
        const BYTES: [u8; 8] = [0, b'a', 0xBB, 0xBF, 0xD8, 0xEF, 0xFE, 0xFF];
        for length in 0..6 {
            for picks in 0..1 << (3 * length) {
                let bytes: Vec<_> = (0..length).map(|at| BYTES[picks >> (3 * at) & 7]).collect();
                let (mut decoder, mut found) = (Decoder::default(), Vec::new());
                bytes.chunks(1).for_each(|piece| decoder.push(piece, &mut found));
                decoder.finish(&mut found);
                assert_eq!((found, decoder.damage), decode(&bytes), "{bytes:?}");
            }
        }
    }

    #[test]
    fn damage_is_replaced_and_placed() {
        for bytes in [&b"\xff\xfea\0b"[..], b"\xff\xfea\0\x35\xd8", b"\0a\xdc\0"] {
            let damage = Damage { encoding: "UTF-16", offset: 1 };
            assert_eq!(decode(bytes), ("a\u{fffd}".into(), Some(damage)));
        }
    }
}

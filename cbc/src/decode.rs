//! Lines from files as people save them: with a byte-order mark, in UTF-16, with CR LF or CR.
//!
//! Other bytes pass as they are, so strings and comments may be in any code page.

use std::io::{self, ErrorKind, Read};

/// Reads start small, since most inputs are one line, and double while they come back full.
const FIRST_BLOCK: usize = 512;
const LARGEST_BLOCK: usize = 16 * 1024;

/// The most that a line may hold, or the lines of one command. The longest number fits.
const LONGEST_MIB: usize = 256;

/// Refuses `what` if it is so long that it may well be endless.
pub(crate) fn check_length(what: &str, bytes: usize) -> io::Result<()> {
    if bytes > LONGEST_MIB << 20 {
        return Err(io::Error::other(format!("{what} is longer than {LONGEST_MIB} MiB")));
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Bytes,
    Utf16 { big_endian: bool },
}

const MARKS: [(&[u8], Encoding); 3] = [
    (b"\xef\xbb\xbf", Encoding::Bytes),
    (b"\xff\xfe", Encoding::Utf16 { big_endian: false }),
    (b"\xfe\xff", Encoding::Utf16 { big_endian: true }),
];

/// Reads lines that each end in LF, the last one too. It never waits for more than a line needs.
pub(crate) struct Decoder<R> {
    input: R,
    block: Vec<u8>,
    /// Unknown until enough bytes have come.
    encoding: Option<Encoding>,
    /// Bytes that have been read and do not yet make a character.
    raw: Vec<u8>,
    text: Vec<u8>,
    /// How much of `text` has been handed out.
    taken: usize,
    /// Whether the last line ended in CR, so that an LF next is part of that ending.
    after_return: bool,
}

impl<R: Read> Decoder<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            block: vec![0; FIRST_BLOCK],
            encoding: None,
            raw: Vec::new(),
            text: Vec::new(),
            taken: 0,
            after_return: false,
        }
    }

    /// Appends the next line, or nothing at the end. Calls `before_wait` ahead of each read that
    /// might have to wait.
    pub fn read_line(
        &mut self,
        line: &mut Vec<u8>,
        mut before_wait: impl FnMut(),
    ) -> io::Result<()> {
        let start = line.len();
        loop {
            if self.taken == self.text.len() {
                check_length("a line", line.len() - start)?;
                before_wait();
                if !self.refill()? {
                    line.extend((line.len() > start).then_some(b'\n'));
                    return Ok(());
                }
            } else if self.take_line(line) {
                return Ok(());
            }
        }
    }

    /// Hands out text up to the next line ending, and tells whether there was one.
    fn take_line(&mut self, line: &mut Vec<u8>) -> bool {
        if std::mem::take(&mut self.after_return) && self.text[self.taken] == b'\n' {
            self.taken += 1;
        }
        let rest = &self.text[self.taken..];
        let ending = memchr::memchr2(b'\n', b'\r', rest);
        line.extend_from_slice(&rest[..ending.unwrap_or(rest.len())]);
        self.taken += ending.map_or(rest.len(), |at| at + 1);
        if let Some(at) = ending {
            self.after_return = rest[at] == b'\r';
            line.push(b'\n');
        }
        ending.is_some()
    }

    /// Reads once, and tells whether the input goes on.
    fn refill(&mut self) -> io::Result<bool> {
        let count = loop {
            match self.input.read(&mut self.block) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        self.raw.extend_from_slice(&self.block[..count]);
        if count == self.block.len() {
            self.block.resize(LARGEST_BLOCK.min(2 * count), 0);
        }
        self.text.clear();
        self.taken = 0;
        let ended = count == 0;
        if self.encoding.is_none() {
            self.detect(ended);
        }
        match self.encoding {
            Some(Encoding::Bytes) => std::mem::swap(&mut self.text, &mut self.raw),
            Some(Encoding::Utf16 { big_endian }) => self.convert(big_endian, ended),
            None => {}
        }
        Ok(!ended || !self.text.is_empty())
    }

    fn detect(&mut self, ended: bool) {
        if let Some((mark, encoding)) = MARKS.iter().find(|(mark, _)| self.raw.starts_with(mark)) {
            self.raw.drain(..mark.len());
            self.encoding = Some(*encoding);
        } else if ended || !MARKS.iter().any(|(mark, _)| mark.starts_with(&self.raw)) {
            // Without a mark, UTF-16 shows in the zero halves of its first two ASCII characters.
            self.encoding = Some(match self.raw[..] {
                [1..=127, 0, 1..=127, 0, ..] => Encoding::Utf16 { big_endian: false },
                [0, 1..=127, 0, 1..=127, ..] => Encoding::Utf16 { big_endian: true },
                _ => Encoding::Bytes,
            });
        }
    }

    fn convert(&mut self, big_endian: bool, ended: bool) {
        let unit = |&pair: &[u8; 2]| {
            if big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) }
        };
        let mut pairs = self.raw.as_chunks().0;
        if !ended && pairs.last().is_some_and(|last| (0xd800..0xdc00).contains(&unit(last))) {
            pairs = &pairs[..pairs.len() - 1];
        }
        let odd_byte = (ended && self.raw.len() % 2 == 1).then_some(None);
        for character in char::decode_utf16(pairs.iter().map(unit)).map(Result::ok).chain(odd_byte)
        {
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            self.text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
        let used = if ended { self.raw.len() } else { 2 * pairs.len() };
        self.raw.drain(..used);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives one byte for each read, as a slow pipe may.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    fn lines(input: impl Read) -> Vec<String> {
        let mut decoder = Decoder::new(input);
        let next = || {
            let mut line = Vec::new();
            decoder.read_line(&mut line, || {}).unwrap();
            (!line.is_empty()).then(|| String::from_utf8(line).unwrap())
        };
        std::iter::from_fn(next).collect()
    }

    #[test]
    fn every_encoding_gives_the_same_lines_however_the_bytes_arrive() {
        let text = "\u{feff}a\r\n\r\né𝛑\r\rb\n\nc";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let expected = ["a\n", "\n", "é𝛑\n", "\n", "b\n", "\n", "c\n"];
        for bytes in [text.as_bytes(), &text.as_bytes()[3..], &little, &big] {
            assert_eq!(lines(bytes), expected);
            assert_eq!(lines(Trickle(bytes)), expected);
        }
        assert_eq!(lines(&little[2..]), expected);
        assert_eq!(lines(&big[2..]), expected);
    }

    #[test]
    fn an_endless_line_is_refused() {
        let error = Decoder::new(io::repeat(b'1')).read_line(&mut Vec::new(), || {}).unwrap_err();
        assert_eq!(error.to_string(), "a line is longer than 256 MiB");
    }

    #[test]
    fn cut_off_text_is_not_dropped() {
        assert_eq!(lines(&b"\xff\xfea\0b"[..]), ["a\u{fffd}\n"]);
        assert_eq!(lines(&b"\xff\xfea\0\x35\xd8"[..]), ["a\u{fffd}\n"]);
    }
}

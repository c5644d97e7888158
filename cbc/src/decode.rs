//! Lines from files as people save them: in any encoding, with LF, CR LF or CR.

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

/// Reads lines that each end in LF, the last one too. It never waits for more than a line needs.
pub(crate) struct Decoder<R> {
    input: R,
    block: Vec<u8>,
    characters: regex_grammar_decode::Decoder,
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
            characters: regex_grammar_decode::Decoder::default(),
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
                // The system's own means only that a signal came. One with a cause is meant.
                Err(error)
                    if error.kind() == ErrorKind::Interrupted && error.get_ref().is_none() => {}
                outcome => break outcome?,
            }
        };
        self.text.clear();
        self.taken = 0;
        match count {
            0 => self.characters.finish(&mut self.text),
            _ => self.characters.push(&self.block[..count], &mut self.text),
        }
        if count == self.block.len() {
            self.block.resize(LARGEST_BLOCK.min(2 * count), 0);
        }
        Ok(count > 0 || !self.text.is_empty())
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
        for bytes in
            [text.as_bytes(), &text.as_bytes()[3..], &little, &big, &little[2..], &big[2..]]
        {
            assert_eq!(lines(bytes), expected);
            assert_eq!(lines(Trickle(bytes)), expected);
        }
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

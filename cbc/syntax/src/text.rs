//! A reader made from any function that parses a whole text.

use std::fmt::Display;

use regex_grammar::ParseError;

use crate::{Complaint, Output, Reader, Span};

/// An unfinished command of more bytes than this is parsed again only when it has grown by a
/// quarter, which keeps the work linear.
const LONG: usize = 16 * 1024;

/// Reads a dialect with the `parse_` function of its grammar.
///
/// Lines are gathered until they parse. They then run as one command, or as several if the actions
/// call [`Output::end_command`]. After an error, reading starts afresh on the next line. The text of
/// an unfinished command is parsed more than once, so actions should do nothing but use the
/// [`Output`]. Bytes that are not UTF-8 reach the grammar as `?`.
pub struct TextReader<E> {
    parse: fn(&mut Output, &str) -> Result<(), ParseError<E>>,
    /// The text that has not yet made a command, and where it starts in the source.
    text: String,
    offset: usize,
    /// How long the text was when it last turned out unfinished.
    tried: usize,
}

impl<E: Display> TextReader<E> {
    /// A reader at the start of a source.
    pub fn new(parse: fn(&mut Output, &str) -> Result<(), ParseError<E>>) -> Self {
        Self { parse, text: String::new(), offset: 0, tried: 0 }
    }

    /// Turns as much of the text as it can into commands and complaints.
    fn digest(&mut self, ended: bool, out: &mut Output) {
        let mut done = 0;
        while done < self.text.len() {
            let (text, offset) = (&self.text[done..], self.offset + done);
            out.begin_attempt(offset);
            let Err(error) = (self.parse)(out, text) else {
                out.end_command(Span::new(0, text.len()));
                done = self.text.len();
                break;
            };
            if error.is_unfinished() && !ended {
                out.take_back();
                done += text.floor_char_boundary(out.settled().saturating_sub(offset));
                break;
            }
            let start = text.floor_char_boundary(error.span().start);
            let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at + 1);
            let last = text.trim_end().len();
            let span = if error.is_unfinished() { Span::new(last, last) } else { error.span() };
            out.complain(Complaint::from(&error).placed(span));
            out.end_command(Span::new(0, line_end));
            done += if error.is_unfinished() { text.len() } else { line_end };
        }
        self.text.drain(..done);
        self.offset += done;
        self.tried = self.text.len();
    }
}

impl<E: Display> Reader for TextReader<E> {
    fn line(&mut self, line: &[u8], offset: usize, out: &mut Output) {
        self.offset = offset - self.text.len();
        for chunk in line.utf8_chunks() {
            self.text.push_str(chunk.valid());
            self.text.extend(chunk.invalid().iter().map(|_| '?'));
        }
        if self.tried <= LONG || self.text.len() >= self.tried + self.tried / 4 {
            self.digest(false, out);
        }
    }

    fn pause(&mut self, out: &mut Output) {
        if self.text.len() > self.tried {
            self.digest(false, out);
        }
    }

    fn end(&mut self, out: &mut Output) {
        self.digest(true, out);
    }

    fn is_idle(&self, _: &Output) -> bool {
        self.text.is_empty()
    }
}

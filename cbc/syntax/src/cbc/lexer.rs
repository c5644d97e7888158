//! From lines to tokens: line splices, and the strings and comments that may span lines.

use logos::Logos;

use super::layout::Layout;
use super::token::Token;
use crate::Span;
use crate::lines::{Scanner, Sink};
use crate::scan::{OPEN_COMMENT, OPEN_STRING, SPLICE, comment_length, stray};

#[derive(Default)]
pub(crate) struct Lexer {
    /// The lines so far that end in a backslash, joined.
    joined: Vec<u8>,
    origin: Origin,
    open: Option<Open>,
    layout: Layout,
}

/// Maps places in a joined line back to the source.
#[derive(Default)]
struct Origin {
    offset: usize,
    /// Where in the joined line each splice was.
    splices: Vec<usize>,
}

impl Origin {
    #[inline]
    fn span(&self, start: usize, end: usize) -> Span {
        let before_start = self.splices.partition_point(|&splice| splice <= start);
        let before_end = self.splices.partition_point(|&splice| splice < end);
        let place = |at, splices| self.offset + at + splices * SPLICE.len();
        Span::new(place(start, before_start), place(end, before_end))
    }
}

/// Something whose end has not been seen, with the span of its opening.
enum Open {
    Comment(Span),
    String(Span, Vec<u8>),
}

impl Scanner for Lexer {
    type Token = Token;

    fn line(&mut self, line: &[u8], offset: usize, sink: &mut impl Sink<Token>) {
        if self.origin.splices.is_empty() {
            self.origin.offset = offset;
        }
        if let Some(part) = line.strip_suffix(SPLICE) {
            self.joined.extend_from_slice(part);
            self.origin.splices.push(self.joined.len());
        } else if self.origin.splices.is_empty() {
            self.scan(line, sink);
        } else {
            self.scan_joined(line, sink);
        }
    }

    fn end(&mut self, sink: &mut impl Sink<Token>) {
        if !self.origin.splices.is_empty() {
            self.scan_joined(b"\n", sink);
        }
        let (message, span) = match self.open.take() {
            Some(Open::Comment(span)) => (OPEN_COMMENT, span),
            Some(Open::String(span, _)) => (OPEN_STRING, span),
            None => return,
        };
        self.send(Err(message.into()), span, sink);
        self.send(Ok(Token::Newline), span, sink);
    }

    fn is_open(&self) -> bool {
        self.open.is_some() || !self.origin.splices.is_empty()
    }

    fn is_in_block(&self) -> bool {
        self.layout.is_in_block()
    }
}

impl Lexer {
    fn scan_joined(&mut self, last: &[u8], sink: &mut impl Sink<Token>) {
        let mut joined = std::mem::take(&mut self.joined);
        joined.extend_from_slice(last);
        self.scan(&joined, sink);
        self.origin.splices.clear();
    }

    fn scan(&mut self, line: &[u8], sink: &mut impl Sink<Token>) {
        let mut at = 0;
        while at < line.len() {
            at = match self.open.take() {
                None => self.tokens(line, at, sink),
                Some(Open::Comment(opening)) => self.comment(line, at, opening),
                Some(Open::String(opening, text)) => self.string(line, at, opening, text, sink),
            };
        }
    }

    /// Sends tokens from `from` on, and returns where it had to stop.
    fn tokens(&mut self, line: &[u8], from: usize, sink: &mut impl Sink<Token>) -> usize {
        let mut tokens = Token::lexer(line);
        tokens.bump(from);
        while let Some(token) = tokens.next() {
            let std::ops::Range { start, end } = tokens.span();
            let span = self.origin.span(start, end);
            let (token, length) = match token {
                Ok(Token::OpenComment) => {
                    self.open = Some(Open::Comment(span));
                    return end;
                }
                Ok(Token::OpenString) => {
                    self.open = Some(Open::String(span, Vec::new()));
                    return end;
                }
                Ok(Token::AssignBeforeComment) => (Ok(Token::Assign), 1),
                Ok(token) => {
                    self.send(Ok(token), span, sink);
                    continue;
                }
                Err(()) if line[start] == b'$' => {
                    (Err("`$` needs digits, 0 to 9 or A to F".into()), 1)
                }
                Err(()) => {
                    let (message, length) = stray(&line[start..]);
                    (Err(message), length)
                }
            };
            self.send(token, self.origin.span(start, start + length), sink);
            return start + length;
        }
        line.len()
    }

    fn comment(&mut self, line: &[u8], from: usize, opening: Span) -> usize {
        let length = comment_length(&line[from..]);
        self.open = length.is_none().then_some(Open::Comment(opening));
        length.map_or(line.len(), |length| from + length)
    }

    /// A backslash protects the next byte. It stays in the text: escapes take effect on output.
    fn string(
        &mut self,
        line: &[u8],
        from: usize,
        opening: Span,
        mut text: Vec<u8>,
        sink: &mut impl Sink<Token>,
    ) -> usize {
        let mut at = from;
        while at < line.len() && line[at] != b'"' {
            at += if line[at] == b'\\' { 2 } else { 1 };
        }
        text.extend_from_slice(&line[from..at.min(line.len())]);
        if at < line.len() {
            let span = opening.to(self.origin.span(at, at + 1));
            self.send(Ok(Token::String(text.into())), span, sink);
        } else {
            self.open = Some(Open::String(opening, text));
        }
        at + 1
    }

    #[inline]
    fn send(&mut self, token: Result<Token, String>, span: Span, sink: &mut impl Sink<Token>) {
        if self.layout.admits(token.as_ref().ok()) && !sink((token, span)) {
            self.layout.recover();
        }
    }
}

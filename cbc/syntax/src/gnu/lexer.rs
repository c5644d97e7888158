//! From lines to tokens: the strings, comments and numbers that may span lines.

use logos::Logos;

use super::token::Token;
use crate::Span;
use crate::lines::{Scanner, Sink};
use crate::scan::{OPEN_COMMENT, OPEN_STRING, SPLICE, ascii, comment_length, stray};

#[derive(Default)]
pub(crate) struct Lexer {
    open: Option<Open>,
    /// Where the current line starts in the source, and where it ends.
    line: Span,
    /// Whether the last line ended in a backslash.
    spliced: bool,
    braces: usize,
}

/// Something whose end has not been seen, with the span of its opening.
enum Open {
    Comment(Span),
    String(Span, Vec<u8>),
    Number { opening: Span, digits: Vec<u8>, has_point: bool },
}

impl Scanner for Lexer {
    type Token = Token;

    fn line(&mut self, line: &[u8], offset: usize, sink: &mut impl Sink<Token>) {
        self.line = Span::new(offset, offset + line.len());
        self.spliced = line.ends_with(SPLICE);
        let mut at = 0;
        while at < line.len() {
            at = match self.open.take() {
                None => self.tokens(line, at, sink),
                Some(Open::Comment(opening)) => self.comment(line, at, opening),
                Some(Open::String(opening, text)) => self.string(line, at, opening, text, sink),
                Some(Open::Number { opening, digits, has_point }) => {
                    self.number(line, at, opening, digits, has_point, sink)
                }
            };
        }
    }

    fn end(&mut self, sink: &mut impl Sink<Token>) {
        if self.spliced {
            self.line(b"\n", self.line.end - 1, sink);
        }
        match self.open.take() {
            Some(Open::Comment(span)) => sink((Err(OPEN_COMMENT.into()), span)),
            Some(Open::String(span, _)) => sink((Err(OPEN_STRING.into()), span)),
            _ => return,
        };
    }

    fn is_open(&self) -> bool {
        self.open.is_some() || self.spliced
    }

    fn is_in_block(&self) -> bool {
        self.braces > 0
    }
}

impl Lexer {
    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.line.start + start, self.line.start + end)
    }

    /// Sends tokens from `from` on, and returns where it had to stop.
    fn tokens(&mut self, line: &[u8], from: usize, sink: &mut impl Sink<Token>) -> usize {
        let mut tokens = Token::lexer(line);
        tokens.bump(from);
        while let Some(token) = tokens.next() {
            let std::ops::Range { start, end } = tokens.span();
            let span = self.span(start, end);
            let (open, resume) = match token {
                Ok(Token::OpenComment) => (Open::Comment(span), end),
                Ok(Token::OpenString) => (Open::String(span, Vec::new()), end),
                Ok(Token::OpenNumber) => {
                    (Open::Number { opening: span, digits: Vec::new(), has_point: false }, start)
                }
                Ok(token) => {
                    self.note(&token);
                    sink((Ok(token), span));
                    continue;
                }
                Err(()) => {
                    let (message, length) = stray(&line[start..]);
                    sink((Err(message), self.span(start, start + length)));
                    return start + length;
                }
            };
            self.open = Some(open);
            return resume;
        }
        line.len()
    }

    #[inline]
    fn note(&mut self, token: &Token) {
        match token {
            Token::OpenBrace => self.braces += 1,
            Token::CloseBrace => self.braces = self.braces.saturating_sub(1),
            Token::LineComment => self.spliced = false,
            _ => {}
        }
    }

    fn comment(&mut self, line: &[u8], from: usize, opening: Span) -> usize {
        let length = comment_length(&line[from..]);
        self.open = length.is_none().then_some(Open::Comment(opening));
        length.map_or(line.len(), |length| from + length)
    }

    /// Nothing can protect a quote.
    fn string(
        &mut self,
        line: &[u8],
        from: usize,
        opening: Span,
        mut text: Vec<u8>,
        sink: &mut impl Sink<Token>,
    ) -> usize {
        let at = line[from..]
            .iter()
            .position(|&byte| byte == b'"')
            .map_or(line.len(), |length| from + length);
        text.extend_from_slice(&line[from..at]);
        if at < line.len() {
            sink((Ok(Token::String(text.into())), opening.to(self.span(at, at + 1))));
        } else {
            self.open = Some(Open::String(opening, text));
        }
        at + 1
    }

    fn number(
        &mut self,
        line: &[u8],
        from: usize,
        opening: Span,
        mut digits: Vec<u8>,
        mut has_point: bool,
        sink: &mut impl Sink<Token>,
    ) -> usize {
        let belongs = |&&byte: &&u8| match byte {
            b'.' => !std::mem::replace(&mut has_point, true),
            _ => byte.is_ascii_digit() || byte.is_ascii_uppercase(),
        };
        let at = from + line[from..].iter().take_while(belongs).count();
        digits.extend_from_slice(&line[from..at]);
        if &line[at..] == SPLICE {
            self.open = Some(Open::Number { opening, digits, has_point });
            return line.len();
        }
        let token = if digits == b"." {
            Token::Predefined("last".into())
        } else {
            Token::Number(ascii(&digits))
        };
        sink((Ok(token), Span::new(opening.start, self.line.start + at)));
        at
    }
}

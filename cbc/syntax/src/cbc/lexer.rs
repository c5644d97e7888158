//! From lines to tokens: line splices, and the strings and comments that may span lines.

use std::ops::Range;

use logos::Logos;

use super::layout::Layout;
use super::token::Token;
use crate::class::Classified;
use crate::lines::{Scanned, Scanner, Tokens};
use crate::scan::{Open, SPLICE, stray};
use crate::{Class, Span};

#[derive(Default)]
pub(crate) struct Lexer {
    /// The lines so far that end in a backslash, joined.
    joined: Vec<u8>,
    /// Whether the last line was one of them.
    spliced: bool,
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
    fn span(&self, Range { start, end }: Range<usize>) -> Span {
        let before_start = self.splices.partition_point(|&splice| splice <= start);
        let before_end = self.splices.partition_point(|&splice| splice < end);
        let place = |at, splices| self.offset + at + splices * SPLICE.len();
        Span::new(place(start, before_start), place(end, before_end))
    }
}

impl Scanner for Lexer {
    type Token = Token;

    fn scan<'a>(&'a mut self, line: &'a [u8], offset: usize) -> impl Tokens<Token> {
        if !self.spliced {
            self.joined.clear();
            self.origin.splices.clear();
            self.origin.offset = offset;
        }
        let was_spliced = std::mem::replace(&mut self.spliced, line.ends_with(SPLICE));
        let text = if let Some(part) = line.strip_suffix(SPLICE) {
            self.joined.extend_from_slice(part);
            self.origin.splices.push(self.joined.len());
            &[]
        } else if was_spliced {
            self.joined.extend_from_slice(line);
            &self.joined[..]
        } else {
            line
        };
        Line {
            raw: Token::lexer(text),
            origin: &self.origin,
            open: &mut self.open,
            layout: &mut self.layout,
            sign: None,
        }
    }

    fn is_spliced(&self) -> bool {
        self.spliced
    }

    fn abandon(&mut self) -> Option<(&'static str, Span)> {
        let open = self.open.take()?;
        self.layout.admits(None);
        self.layout.recover();
        Some(open.complaint())
    }

    fn is_open(&self) -> bool {
        self.open.is_some() || self.spliced
    }

    fn is_in_block(&self) -> bool {
        self.layout.is_in_block()
    }
}

struct Line<'a> {
    raw: logos::Lexer<'a, Token>,
    origin: &'a Origin,
    open: &'a mut Option<Open>,
    layout: &'a mut Layout,
    /// The second half of `=+`, `=-` or `=*`.
    sign: Option<Scanned<Token>>,
}

impl Iterator for Line<'_> {
    type Item = Scanned<Token>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let mut scanned = if self.sign.is_some() {
                self.sign.take()
            } else if self.open.is_some() {
                if self.raw.remainder().is_empty() {
                    return None;
                }
                self.go_on()
            } else {
                let token = self.raw.next()?;
                let span = self.origin.span(self.raw.span());
                match token {
                    Ok(
                        Token::OpenComment
                        | Token::OpenString
                        | Token::AssignBeforeComment
                        | Token::AssignBeforeSign,
                    )
                    | Err(()) => self.unusual(token.ok(), span),
                    Ok(token) => Some((Ok(token), span)),
                }
            };
            if scanned.as_mut().is_some_and(|(token, _)| self.layout.admits(token.as_mut().ok())) {
                return scanned;
            }
        }
    }
}

impl Tokens<Token> for Line<'_> {
    fn recover(&mut self) {
        self.layout.recover();
    }
}

impl Line<'_> {
    #[cold]
    fn unusual(&mut self, token: Option<Token>, span: Span) -> Option<Scanned<Token>> {
        let start = self.raw.span().start;
        let (token, length) = match token {
            Some(Token::AssignBeforeComment) => (Ok(Token::Assign), 1),
            Some(Token::AssignBeforeSign) => {
                let sign = Token::lexer(&self.raw.slice()[1..]).next()?.ok()?;
                self.sign = Some((Ok(sign), self.origin.span(start + 1..start + 2)));
                return Some((Ok(Token::AssignBeforeSign), self.origin.span(start..start + 1)));
            }
            Some(opening) => {
                let is_string = opening == Token::OpenString;
                *self.open = Some(if is_string {
                    Open::String(span, Vec::new())
                } else {
                    Open::Comment(span)
                });
                return None;
            }
            None if self.raw.slice().starts_with(b"$") => {
                (Err("`$` needs digits, 0 to 9 or A to F".into()), 1)
            }
            None => {
                let (message, length) = stray(&self.raw.source()[start..]);
                (Err(message), length)
            }
        };
        self.raw = Token::lexer(self.raw.source());
        self.raw.bump(start + length);
        Some((token, self.origin.span(start..start + length)))
    }

    /// Reads on in the open string or comment.
    fn go_on(&mut self) -> Option<Scanned<Token>> {
        let (length, string) = Open::go_on(self.open, self.raw.remainder(), Token::find_quote);
        self.raw.bump(length);
        let ((opening, text), end) = (string?, self.raw.span().end);
        Some((Ok(Token::String(text)), opening.to(self.origin.span(end - 1..end))))
    }
}

impl Classified for Token {
    fn class(&self) -> Option<Class> {
        match self {
            Self::Name(_) => Some(Class::Name),
            Self::Number(_) | Self::Zero | Self::Galois(_) => Some(Class::Constant),
            _ => None,
        }
    }

    /// A backslash protects the next byte. It stays in the text: escapes take effect on output.
    fn find_quote(text: &[u8]) -> Option<usize> {
        let mut at = 0;
        loop {
            match text.get(at)? {
                b'"' => return Some(at),
                b'\\' => at += 2,
                _ => at += 1,
            }
        }
    }
}

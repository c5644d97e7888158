//! From lines to tokens: the strings, comments and numbers that may span lines.

use logos::Logos;

use super::exponent;
use super::layout::Layout;
use super::token::Token;
use crate::class::Classified;
use crate::lines::{Scanned, Scanner, Tokens};
use crate::scan::{Open, SPLICE, ascii, stray};
use crate::{Class, Span};

#[derive(Default)]
pub(crate) struct Lexer {
    open: Option<Open>,
    number: Option<OpenNumber>,
    /// Whether the last line ended in a backslash.
    spliced: bool,
    layout: Layout,
    quit: bool,
}

/// A number that has reached the end of a line, and goes on after the backslash.
struct OpenNumber {
    start: usize,
    digits: Vec<u8>,
    has_point: bool,
}

impl Scanner for Lexer {
    type Token = Token;

    fn scan<'a>(&'a mut self, line: &'a [u8], offset: usize) -> impl Tokens<Token> {
        self.spliced = line.ends_with(SPLICE);
        Line { raw: Token::lexer(line), offset, lexer: self }
    }

    fn is_spliced(&self) -> bool {
        self.spliced
    }

    fn abandon(&mut self) -> Option<(&'static str, Span)> {
        Some(self.open.take()?.complaint())
    }

    fn is_open(&self) -> bool {
        self.open.is_some() || self.spliced
    }

    fn is_in_block(&self) -> bool {
        self.layout.is_in_block()
    }

    fn has_quit(&self) -> bool {
        self.quit
    }
}

struct Line<'a> {
    raw: logos::Lexer<'a, Token>,
    offset: usize,
    lexer: &'a mut Lexer,
}

impl Iterator for Line<'_> {
    type Item = Scanned<Token>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(held) = self.lexer.layout.release() {
            return Some(held);
        }
        loop {
            let scanned = self.scan()?;
            if let Some(admitted) = self.lexer.layout.admit(scanned) {
                return Some(admitted);
            }
        }
    }
}

impl Tokens<Token> for Line<'_> {}

impl Line<'_> {
    #[inline]
    fn scan(&mut self) -> Option<Scanned<Token>> {
        loop {
            if self.lexer.open.is_some() || self.lexer.number.is_some() {
                if self.raw.remainder().is_empty() {
                    return None;
                }
                match self.go_on() {
                    None => continue,
                    closed => return closed,
                }
            }
            let Ok(token) = self.raw.next()? else { return Some(self.refuse()) };
            let span = Span::new(self.offset + self.raw.span().start, self.reached());
            match token {
                Token::OpenComment => self.lexer.open = Some(Open::Comment(span)),
                Token::OpenString => self.lexer.open = Some(Open::String(span, Vec::new())),
                Token::OpenNumber => {
                    let digits = self.raw.slice().strip_suffix(SPLICE).unwrap_or_default().to_vec();
                    self.lexer.number = Some(OpenNumber {
                        start: span.start,
                        has_point: digits.contains(&b'.'),
                        digits,
                    });
                }
                Token::Quit => {
                    self.lexer.quit = true;
                    return None;
                }
                Token::LineComment => {
                    self.lexer.spliced = false;
                    return Some((Ok(token), span));
                }
                token => return Some((Ok(token), span)),
            }
        }
    }

    fn reached(&self) -> usize {
        self.offset + self.raw.span().end
    }

    #[cold]
    fn refuse(&mut self) -> Scanned<Token> {
        let start = self.raw.span().start;
        let (message, length) = stray(&self.raw.source()[start..]);
        self.raw = Token::lexer(self.raw.source());
        self.raw.bump(start + length);
        (Err(message), Span::new(self.offset + start, self.reached()))
    }

    /// Reads on in the open string, comment or number.
    fn go_on(&mut self) -> Option<Scanned<Token>> {
        if let Some(number) = self.lexer.number.take() {
            return self.number(number);
        }
        let (length, string) =
            Open::go_on(&mut self.lexer.open, self.raw.remainder(), Token::find_quote);
        self.raw.bump(length);
        string.map(|(opening, text)| {
            (Ok(Token::String(text)), Span::new(opening.start, self.reached()))
        })
    }

    fn number(&mut self, mut number: OpenNumber) -> Option<Scanned<Token>> {
        let belongs = |&&byte: &&u8| match byte {
            b'.' => !std::mem::replace(&mut number.has_point, true),
            _ => byte.is_ascii_digit() || byte.is_ascii_uppercase(),
        };
        let text = self.raw.remainder();
        let (digits, rest) = text.split_at(text.iter().take_while(belongs).count());
        number.digits.extend_from_slice(digits);
        if rest == SPLICE {
            self.raw.bump(text.len());
            self.lexer.number = Some(number);
            return None;
        }
        self.raw.bump(digits.len());
        let token = match (&number.digits[..], &rest[..exponent::length(rest)]) {
            (b".", _) => Token::Predefined("last".into()),
            (digits, exponent @ [_, ..]) if !digits.iter().any(u8::is_ascii_uppercase) => {
                self.raw.bump(exponent.len());
                Token::Scientific(ascii(&[digits, exponent].concat()))
            }
            (digits, _) => Token::Number(ascii(digits)),
        };
        Some((Ok(token), Span::new(number.start, self.reached())))
    }
}

impl Classified for Token {
    fn class(&self) -> Option<Class> {
        match self {
            Self::Name(_) | Self::Predefined(_) | Self::Builtin(_) | Self::Scale => {
                Some(Class::Name)
            }
            Self::Number(_) | Self::OpenNumber | Self::Scientific(_) => Some(Class::Constant),
            _ => None,
        }
    }

    /// Nothing can protect a quote.
    fn find_quote(text: &[u8]) -> Option<usize> {
        text.iter().position(|&byte| byte == b'"')
    }
}

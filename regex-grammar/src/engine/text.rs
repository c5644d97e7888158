//! A whole text, as a source of tokens.

use alloc::{format, string::String};

use super::source::{Account, Feed};
use super::{Control, Lookahead, Machine, Source, Tables};
use crate::input::Complaint;
use crate::kind::{END, Kind};
use crate::scan::{Cut, Flaw, Lexical, Scanned, Scanner};
use crate::span::Locator;
use crate::text::Input;
use crate::{Position, Span};

pub struct Text<'input, K: Lexical> {
    text: &'input K::Text,
    /// What the quick way may look at: the text, or nothing while the scanner is careful.
    quick: &'input [u8],
    scanner: Scanner,
    /// What is wrong with the last token.
    flaw: Flaw,
    locator: Locator,
}

impl<'input, K: Lexical> Text<'input, K> {
    #[inline]
    pub fn new(text: &'input K::Text) -> Self {
        Self {
            text,
            quick: text.bytes(),
            scanner: Scanner::default(),
            flaw: Flaw::Unrecognized,
            locator: Locator::new(K::Text::IS_UTF8),
        }
    }

    /// The token after `from`, from the tables. Its kind is packed with its length, so that all is
    /// returned in two registers: by way of memory, that stalls the processor at every token.
    #[inline(never)]
    fn next(&mut self, tables: &Tables, control: &mut Control, from: usize) -> (usize, u64) {
        let pack = |(kind, start, end): Scanned| {
            (start, ((end - start) as u64) << Kind::BITS | u64::from(kind))
        };
        match K::scan(self.quick, from) {
            Some(scanned) => pack(scanned),
            None => pack(self.cut_for(tables, control, from)),
        }
    }

    /// The token after `from`, for the state that is reading.
    #[cold]
    #[inline(never)]
    fn cut_for(&mut self, tables: &Tables, control: &mut Control, from: usize) -> Scanned {
        let state = control.reader();
        self.cut(tables, from, &mut |kind| control.probe(tables, state, kind))
    }

    fn cut(
        &mut self,
        tables: &Tables,
        from: usize,
        can_take: &mut dyn FnMut(Kind) -> bool,
    ) -> Scanned {
        let mut at = from;
        let (kind, span) = loop {
            match K::cut(&mut self.scanner, (self.text, true), at, can_take) {
                Cut::Token { kind, span, .. } => break (kind, span),
                Cut::Skipped { span, .. } => at = span.end,
                Cut::Invalid(flaw, span) => {
                    self.flaw = flaw;
                    break (tables.unlisted(), span);
                }
                Cut::End | Cut::Wait => break (END, Span::new(from, from)),
            }
        };
        self.quick = if self.scanner.is_careful(span.end) { &[] } else { self.text.bytes() };
        (kind, span.start, span.end)
    }
}

impl<'input, K: Lexical, M: Machine<Token = &'input K::Text>> Source<M> for Text<'input, K> {
    const IS_TEXT: bool = true;

    #[inline(always)]
    fn read(
        &mut self,
        ahead: &mut Lookahead<M::Token>,
        control: &mut Control,
        scan: impl FnOnce(&[u8], usize) -> Option<Scanned>,
    ) -> Option<()> {
        (ahead.kind, ahead.span.start, ahead.span.end) = match scan(self.quick, ahead.end) {
            Some(scanned) => scanned,
            None => {
                let (start, packed) = self.next(M::TABLES, control, ahead.end);
                (packed as Kind, start, start + (packed >> Kind::BITS) as usize)
            }
        };
        Some(())
    }

    #[inline(always)]
    fn token_at(&self, span: Span) -> Option<M::Token> {
        Some(self.text.slice(span.range()))
    }
}

impl<'input, K: Lexical, M: Machine<Token = &'input K::Text>> Feed<M> for Text<'input, K> {
    fn read_where(
        &mut self,
        ahead: &mut Lookahead<M::Token>,
        can_take: &mut dyn FnMut(Kind) -> bool,
    ) -> Option<()> {
        (ahead.kind, ahead.span.start, ahead.span.end) = match K::scan(self.quick, ahead.end) {
            Some(scanned) => scanned,
            None => self.cut(M::TABLES, ahead.end, can_take),
        };
        Some(())
    }

    fn can_reread(&self) -> bool {
        M::TABLES.has_soft
    }

    fn account(&mut self, span: Span) -> Account {
        let complaint = complaint(self.flaw, &self.text.bytes()[span.range()], K::Text::IS_UTF8);
        Account { complaint, open: self.scanner.open.take() }
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        Some(self.locator.position(self.text.bytes(), offset))
    }
}

/// What to say of `bytes`, if they are no token.
pub(super) fn complaint(flaw: Flaw, bytes: &[u8], is_utf8: bool) -> Complaint {
    /// How much of a long bad token, such as an unclosed string, is quoted.
    const QUOTED: usize = 20;

    let shown = &bytes[..bytes.len().min(QUOTED)];
    let mut quoted = match is_utf8 {
        true => format!("{:?}", shown.utf8_chunks().next().map_or("", |chunk| chunk.valid())),
        false => format!("\"{}\"", shown.escape_ascii()),
    };
    quoted += if bytes.len() > QUOTED { "..." } else { "" };
    let wrong_length = |length, why| -> String {
        format!("the `then` function for {quoted} gave the length {length}, which {why}")
    };
    let message = match flaw {
        Flaw::Unrecognized => format!("unrecognized text {quoted}"),
        Flaw::PastTheEnd(length) => wrong_length(length, "goes past the end of the input"),
        Flaw::InsideCharacter(length) => wrong_length(length, "ends inside a character"),
    };
    Complaint { message: Some(message), kept: None }
}

//! Parses a text that comes in pieces, cut anywhere, just as if it had come whole.

use alloc::vec::Vec;

use super::driver::Outcome;
use super::source::{Account, Push};
use super::text::complaint;
use super::trial::Trial;
use super::{Driver, Machine};
use crate::kind::{END, Kind};
use crate::scan::{Cut, Lexical, Scanner};
use crate::span::Locator;
use crate::text::Input;
use crate::{ParseError, Span, Texts};

pub struct Pieces<'input, K: Lexical, M: Machine, V> {
    driver: Driver<M, V>,
    texts: &'input Texts,
    /// The text that has not been consumed begins at `at` in here.
    buffer: <K::Text as Input>::Buffer,
    at: usize,
    /// The offset of the buffer in the whole input.
    base: usize,
    scanner: Scanner,
    locator: Locator,
}

impl<'input, K: Lexical, M: Machine<Token = &'input K::Text>, V> Pieces<'input, K, M, V> {
    pub fn new(driver: Driver<M, V>, texts: &'input Texts) -> Self {
        Self {
            base: driver.lookahead.end,
            driver,
            texts,
            buffer: Default::default(),
            at: 0,
            scanner: Scanner::default(),
            locator: Locator::new(K::Text::IS_UTF8),
        }
    }

    pub fn feed(&mut self, context: &mut M::Context<'_>, piece: &K::Text) -> Outcome<(), M> {
        // To move the rest to the front then costs no more than it did to consume what goes.
        let done = self.at.min(self.driver.lookahead.end - self.base);
        if done > 0 && 2 * done >= self.buffer.bytes().len() {
            self.locator.forget(self.buffer.bytes(), done);
            K::Text::drop_front(&mut self.buffer, done);
            (self.base, self.at) = (self.base + done, self.at - done);
            self.scanner = Scanner::default();
        }
        piece.append_to(&mut self.buffer);
        self.consume(context, false).map_err(|error| self.located(error))
    }

    pub fn finish(mut self, context: &mut M::Context<'_>) -> Outcome<V, M> {
        let outcome = self.consume(context, true).and_then(|()| {
            let account = self.account();
            self.driver.end(context, account)
        });
        outcome.map_err(|error| self.located(error))
    }

    pub fn is_stopped(&self) -> bool {
        self.driver.is_stopped()
    }

    pub fn is_complete(&self) -> bool {
        self.acceptor().is_some_and(|accepts| accepts(END))
    }

    pub fn expected(&self) -> Vec<&'static str> {
        let kinds = self.acceptor().map(|accepts| M::TABLES.kinds_where(accepts));
        M::TABLES.names_of(&kinds.unwrap_or_default())
    }

    /// Says what could come after the text so far, were its last token to end there. `None` if that
    /// leaves the text wrong.
    fn acceptor(&self) -> Option<impl Fn(Kind) -> bool> {
        let progress = &self.driver.progress;
        let (mut scanner, mut at) = (self.scanner.fork(), self.at);
        // Until a token has been tried, the parser itself answers: it may be recovering.
        let accepts = |tried: &Option<Trial>, kind| match tried {
            Some(trial) => trial.accepts(kind),
            None => progress.accepts(kind),
        };
        let mut tried = None;
        loop {
            match K::cut(&mut scanner, (&self.buffer, true), at, &mut |kind| accepts(&tried, kind))
            {
                Cut::Skipped { span, .. } => at = span.end,
                Cut::Token { kind, span, .. } => {
                    at = span.end;
                    tried = match tried {
                        Some(trial) => Some(trial.after(kind)?),
                        None if accepts(&None, kind) => progress.trial_after(kind),
                        None if progress.recovery.is_some() => None,
                        None => return None,
                    };
                }
                Cut::Invalid(..) => return None,
                Cut::End | Cut::Wait => return Some(move |kind| accepts(&tried, kind)),
            }
        }
    }

    /// Feeds the driver each token that is known to have ended, up to the first error.
    fn consume(&mut self, context: &mut M::Context<'_>, is_whole: bool) -> Outcome<(), M> {
        if self.is_stopped() {
            return Err(self.driver.stopped());
        }
        loop {
            let (text, progress) = (&*self.buffer, &mut self.driver.progress);
            let quick = (!self.scanner.is_careful(self.at)).then(|| K::scan(text.bytes(), self.at));
            let cut = match quick.flatten() {
                Some((kind, start, end)) => Ok((kind, Span::new(start, end))),
                None => match K::cut(&mut self.scanner, (text, is_whole), self.at, &mut |kind| {
                    progress.can_take(kind)
                }) {
                    Cut::Token { kind, span, .. } => Ok((kind, span)),
                    Cut::Invalid(flaw, span) => Err((flaw, span)),
                    Cut::Skipped { span, .. } => {
                        self.at = span.end;
                        continue;
                    }
                    Cut::End | Cut::Wait => return Ok(()),
                },
            };
            let mut account = self.account();
            let (kind, token, span) = match cut {
                Ok((kind, span)) => {
                    let length = if M::TABLES.is_kept(kind) { span.end - span.start } else { 0 };
                    let kept = self.buffer.slice(span.start..span.start + length).keep(self.texts);
                    (kind, Some(kept), span)
                }
                Err((flaw, span)) => {
                    let bytes = &self.buffer.bytes()[span.range()];
                    account.complaint = complaint(flaw, bytes, K::Text::IS_UTF8);
                    (M::TABLES.unlisted(), None, span)
                }
            };
            let mut source = Push::cut(kind, token, self.in_input(span), account);
            let before = core::mem::replace(&mut self.at, span.end);
            if !M::TABLES.has_soft {
                self.driver.feed_from(context, &mut source)?;
            } else if let Err(error) = self.driver.go_on(context, &mut source) {
                // Other soft tokens can follow `error` than could come before it.
                self.at = before;
                self.driver.lookahead.unread();
                return Err(error);
            }
            self.scanner.open = source.into_account().open.map(|mut open| {
                open.span = Span::new(open.span.start - self.base, open.span.end - self.base);
                open
            });
        }
    }

    fn account(&mut self) -> Account {
        let mut open = self.scanner.open.take();
        open.iter_mut().for_each(|open| open.span = self.in_input(open.span));
        Account { open, ..Account::default() }
    }

    fn in_input(&self, span: Span) -> Span {
        Span::new(self.base + span.start, self.base + span.end)
    }

    /// An error that begins in text that has been let go of has no line and column.
    fn located(&mut self, error: ParseError<M::Error>) -> ParseError<M::Error> {
        let offset = error.span().start.checked_sub(self.base);
        error.at(offset.map(|offset| self.locator.position(self.buffer.bytes(), offset)))
    }
}

//! Runs a machine: over a whole input, over a prefix, or a token at a time.

use alloc::vec::Vec;
use core::{iter::Peekable, mem};

use super::progress::Progress;
use super::recovery::Place;
use super::source::{Account, Feed, Push, kind_of};
use super::{Fault, Lookahead, Machine, Pull, StateId, Text};
use crate::input::sealed::Parts;
use crate::kind::{END, ERROR};
use crate::scan::Lexical;
use crate::text::Input;
use crate::{ErrorKind, ParseError, Recovered, Span, SpannedToken};

pub(super) type Outcome<T, M> = Result<T, ParseError<<M as Machine>::Error>>;

/// A parse in progress, of an entry point whose value is a `V`.
pub struct Driver<M: Machine, V> {
    machine: M,
    pub(super) progress: Progress,
    pub(super) lookahead: Lookahead<M::Token>,
    /// A second error from one token, kept for the next call.
    unreported: Option<ParseError<M::Error>>,
    /// Takes the value off its stack, once the machine has accepted.
    accept: fn(&mut M) -> V,
}

impl<M: Machine, V> Driver<M, V> {
    pub fn new(start: StateId, accept: fn(&mut M) -> V) -> Self {
        Self {
            machine: M::default(),
            progress: Progress::new(M::TABLES, start),
            lookahead: Lookahead::default(),
            unreported: None,
            accept,
        }
    }

    pub fn set_max_depth(&mut self, depth: usize) {
        self.progress.control.max_depth = depth;
    }

    pub fn parse(
        mut self,
        context: &mut M::Context<'_>,
        mut source: impl Feed<M>,
    ) -> Outcome<V, M> {
        self.complete(context, &mut source)
    }

    pub fn recover(
        mut self,
        context: &mut M::Context<'_>,
        mut source: impl Feed<M>,
    ) -> Recovered<V, M::Error> {
        let mut errors = Vec::new();
        loop {
            let outcome = match self.skip(context, &mut source) {
                Ok(()) => self.complete(context, &mut source),
                Err(error) => Err(error),
            };
            match outcome {
                Ok(value) => return Recovered { value: Some(value), errors },
                // The input ended while tokens were skipped: its error is already in the list.
                Err(error) if matches!(error.kind(), ErrorKind::Stopped) && !errors.is_empty() => {}
                Err(error) => errors.push(error),
            }
            if self.is_stopped() {
                return Recovered { value: None, errors };
            }
        }
    }

    /// Parses while the tokens fit.
    pub fn prefix<I>(
        mut self,
        context: &mut M::Context<'_>,
        tokens: &mut Peekable<I>,
    ) -> Outcome<V, M>
    where
        I: Iterator<Item: SpannedToken<M::Fed>>,
    {
        while let Some(item) = tokens.next_if(|item| self.progress.accepts(kind_of::<M>(item))) {
            self.feed(context, item)?;
        }
        if let Some(item) = tokens.peek().filter(|_| !self.is_complete()) {
            let (token, span) = item.peek();
            let account = Account { complaint: token.err().unwrap_or_default(), open: None };
            let expected = self.progress.expected();
            return Err(self
                .progress
                .error((kind_of::<M>(item), span), &expected, account)
                .widen());
        }
        self.finish(context)
    }

    /// Parses while the tokens of `text` fit, and gives the rest too.
    pub fn prefix_of<'input, K: Lexical>(
        mut self,
        context: &mut M::Context<'_>,
        text: &'input K::Text,
    ) -> Outcome<(V, &'input K::Text), M>
    where
        M: Machine<Token = &'input K::Text>,
    {
        let source = &mut Text::<K>::new(text);
        let located = |error: ParseError<M::Error>, source: &mut Text<'input, K>| {
            let position = Feed::<M>::position(source, error.span().start);
            error.at(position)
        };
        loop {
            let mut next = Lookahead { end: self.lookahead.end, ..Lookahead::default() };
            Feed::<M>::read_where(source, &mut next, &mut |kind| self.progress.can_take(kind));
            let Lookahead { kind, span, .. } = next;
            if kind != END && self.progress.accepts(kind) {
                let token = Some(text.slice(span.range()));
                let fed =
                    self.feed_from(context, &mut Push::cut(kind, token, span, Account::default()));
                fed.map_err(|error| located(error, source))?;
            } else if self.is_complete() {
                let rest = text.slice(self.lookahead.end..text.bytes().len());
                return Ok((self.finish(context).map_err(|error| located(error, source))?, rest));
            } else {
                let account = Feed::<M>::account(source, span);
                let error = self.progress.error((kind, span), &self.progress.expected(), account);
                return Err(located(error.widen(), source));
            }
        }
    }

    pub fn feed(
        &mut self,
        context: &mut M::Context<'_>,
        item: impl SpannedToken<M::Fed>,
    ) -> Outcome<(), M> {
        self.feed_from(context, &mut Push::item::<M>(item))
    }

    pub fn feed_all(
        &mut self,
        context: &mut M::Context<'_>,
        items: impl Iterator<Item: SpannedToken<M::Fed>>,
    ) -> Outcome<(), M> {
        self.feed_from(context, &mut Pull::<_, false>::new(items))
    }

    pub(super) fn feed_from(
        &mut self,
        context: &mut M::Context<'_>,
        source: &mut impl Feed<M>,
    ) -> Outcome<(), M> {
        let outcome = self.go_on(context, source);
        if outcome.is_err() && self.progress.recovery.is_some() {
            // The wrong token may be the very one to go on from.
            self.unreported = self.go_on(context, &mut Push::default()).err();
        }
        outcome
    }

    pub fn finish(mut self, context: &mut M::Context<'_>) -> Outcome<V, M> {
        self.end(context, Account::default())
    }

    pub(super) fn end(&mut self, context: &mut M::Context<'_>, account: Account) -> Outcome<V, M> {
        let end = self.lookahead.end;
        let source = &mut Push::cut(END, None, Span::new(end, end), account);
        self.skip(context, source)?;
        self.complete(context, source)
    }

    pub fn accepts(&self, token: &M::Fed) -> bool {
        self.progress.accepts(M::kind(token))
    }

    pub fn is_complete(&self) -> bool {
        self.progress.accepts(END)
    }

    pub fn is_stopped(&self) -> bool {
        self.progress.state.is_none()
    }

    pub fn expected(&self) -> Vec<&'static str> {
        M::TABLES.names_of(&self.progress.expected())
    }

    /// Runs over a source that never says "later".
    fn complete(
        &mut self,
        context: &mut M::Context<'_>,
        source: &mut impl Feed<M>,
    ) -> Outcome<V, M> {
        self.run(context, source)?;
        assert!(self.progress.has_accepted(), "a whole input ends in a value or an error");
        Ok((self.accept)(&mut self.machine))
    }

    /// Runs to the next error, or until the source has no more for now.
    pub(super) fn go_on(
        &mut self,
        context: &mut M::Context<'_>,
        source: &mut impl Feed<M>,
    ) -> Outcome<(), M> {
        self.skip(context, source)?;
        if self.progress.recovery.is_some() { Ok(()) } else { self.run(context, source) }
    }

    fn run(&mut self, context: &mut M::Context<'_>, source: &mut impl Feed<M>) -> Outcome<(), M> {
        let Some(state) = self.progress.state.take() else { return Err(self.stopped()) };
        let Self { machine, progress, lookahead, .. } = self;
        match machine.run(state, &mut progress.control, lookahead, source, context) {
            Ok(state) => progress.state = Some(state),
            Err(fault) => {
                let (kind, span) = match *fault {
                    Fault::TooDeep(span) => (ErrorKind::TooDeep(progress.control.max_depth), span),
                    Fault::Action(error, span) => (ErrorKind::Action(error), span),
                };
                return Err(ParseError::new(kind, Vec::new(), span).at(source.position(span.start)));
            }
        }
        if lookahead.is_empty() {
            return Ok(());
        }
        let (kind, span) = (lookahead.kind, lookahead.span);
        let account = source.account(span);
        let position = source.position(account.open.as_ref().map_or(span, |open| open.span).start);
        let error = progress.stuck((kind, span), account, position);
        if source.can_reread() {
            // Other soft tokens can follow `error` than could come before it.
            lookahead.unread();
        }
        Err(error.widen())
    }

    #[cold]
    pub(super) fn stopped(&mut self) -> ParseError<M::Error> {
        let stopped = || ParseError::new(ErrorKind::Stopped, Vec::new(), self.lookahead.span);
        self.unreported.take().unwrap_or_else(stopped)
    }

    /// While recovering, skips tokens until one fits after `error` or the source runs dry.
    #[inline]
    fn skip(&mut self, context: &mut M::Context<'_>, source: &mut impl Feed<M>) -> Outcome<(), M> {
        while M::TABLES.recovers && self.progress.recovery.is_some() {
            let Self { progress, lookahead, .. } = self;
            let can_take = &mut |kind| progress.can_take(kind);
            if lookahead.is_empty() && source.read_where(lookahead, can_take).is_none() {
                break;
            }
            match progress.place(lookahead.kind) {
                Some(place) => self.resume(context, place).map_err(|error| {
                    let position = source.position(error.span().start);
                    error.at(position)
                })?,
                None if lookahead.kind == END => (progress.state, progress.recovery) = (None, None),
                None => _ = lookahead.shift(),
            }
        }
        Ok(())
    }

    /// Unwinds to `place` and feeds the machine `error`, keeping the token in hand for afterwards.
    /// That token is known to fit, so it needs no mark.
    #[cold]
    fn resume(&mut self, context: &mut M::Context<'_>, place: Place) -> Outcome<(), M> {
        let (dropped, start) = self.progress.unwind(place);
        dropped.into_iter().for_each(|stack| self.machine.discard(stack));
        let end = self.lookahead.end;
        let error =
            Lookahead { kind: ERROR, token: None, span: Span::new(start.min(end), end), end };
        let held = mem::replace(&mut self.lookahead, error);
        self.run(context, &mut Push::default())?;
        self.lookahead = held;
        Ok(())
    }
}

//! Runs a machine: over a whole input, over a prefix, or a token at a time.

use alloc::{string::String, vec::Vec};
use core::{iter::Peekable, mem};

use super::{
    Control, END, ERROR, Fault, Kind, Lookahead, Machine, Pull, Source, StateId,
    recovery::{Place, Recovery},
    source::{Batch, Push, complaint},
    tables::Trial,
};
use crate::{ErrorKind, ParseError, Recovered, Span, SpannedToken, input::sealed::Parts};

type Outcome<T, M> = Result<T, ParseError<<M as Machine>::Error>>;

/// A parse in progress, of an entry point whose value is a `V`.
pub struct Driver<M: Machine, V> {
    machine: M,
    /// `None` once the parser has stopped.
    state: Option<M::State>,
    control: Control,
    lookahead: Lookahead<M::Token>,
    recovery: Option<Recovery>,
    /// A second error from one token, kept for the next call.
    unreported: Option<ParseError<M::Error>>,
    /// Takes the value out of the accepting state.
    accept: fn(M::State) -> V,
}

impl<M: Machine, V> Driver<M, V> {
    pub fn new(start: StateId, accept: fn(M::State) -> V) -> Self {
        Self {
            machine: M::default(),
            state: Some(M::enter(start)),
            control: Control::new(start),
            lookahead: Lookahead::default(),
            recovery: None,
            unreported: None,
            accept,
        }
    }

    pub fn set_max_depth(&mut self, depth: usize) {
        self.control.max_depth = depth;
    }

    pub fn parse<I>(mut self, context: &mut M::Context, mut source: Pull<'_, I>) -> Outcome<V, M>
    where
        I: Iterator<Item: SpannedToken<M::Token>>,
    {
        self.complete(context, &mut source)
    }

    pub fn recover<I>(
        mut self,
        context: &mut M::Context,
        mut source: Pull<'_, I>,
    ) -> Recovered<V, M::Error>
    where
        I: Iterator<Item: SpannedToken<M::Token>>,
    {
        let mut errors = Vec::new();
        loop {
            match self.complete(context, &mut source) {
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

    /// Parses while the tokens fit. Returns the value, and where its last token ends.
    pub fn prefix<I>(
        mut self,
        context: &mut M::Context,
        tokens: &mut Peekable<I>,
        text: Option<&str>,
    ) -> Outcome<(V, usize), M>
    where
        I: Iterator<Item: SpannedToken<M::Token>>,
    {
        let located = |error: ParseError<M::Error>| match text {
            Some(text) => error.locate(text),
            None => error,
        };
        while let Some((token, span)) = tokens.peek().map(Parts::peek) {
            let kind = token.as_ref().map_or(M::TABLES.unlisted(), |token| M::kind(token));
            if !self.accepts_kind(kind) {
                if self.is_complete() {
                    break;
                }
                let kind =
                    syntax_error::<M, _>(kind, || complaint(token.err().flatten(), text, span));
                return Err(located(ParseError::new(kind, self.expected(), span, None)));
            }
            if let Some(item) = tokens.next() {
                self.feed(context, item).map_err(located)?;
            }
        }
        let end = self.lookahead.end;
        Ok((self.finish(context).map_err(located)?, end))
    }

    pub fn feed(
        &mut self,
        context: &mut M::Context,
        item: impl SpannedToken<M::Token>,
    ) -> Outcome<(), M> {
        self.feed_from(context, &mut Push::item(item))
    }

    pub fn feed_all(
        &mut self,
        context: &mut M::Context,
        items: impl Iterator<Item: SpannedToken<M::Token>>,
    ) -> Outcome<(), M> {
        self.feed_from(context, &mut Batch(Pull::new(items, None)))
    }

    fn feed_from(
        &mut self,
        context: &mut M::Context,
        source: &mut impl Source<M::Token>,
    ) -> Outcome<(), M> {
        let outcome = self.advance(context, source);
        if outcome.is_err() && self.recovery.is_some() {
            // The wrong token may be the very one to go on from.
            self.unreported = self.advance(context, &mut Push::default()).err();
        }
        outcome.map(drop)
    }

    pub fn finish(mut self, context: &mut M::Context) -> Outcome<V, M> {
        self.complete(context, &mut Push::end())
    }

    pub fn accepts(&self, token: &M::Token) -> bool {
        self.accepts_kind(M::kind(token))
    }

    pub fn is_complete(&self) -> bool {
        self.accepts_kind(END)
    }

    pub fn is_stopped(&self) -> bool {
        self.state.is_none()
    }

    pub fn expected(&self) -> Vec<&'static str> {
        M::TABLES.names_where(|kind| self.accepts_kind(kind))
    }

    fn accepts_kind(&self, kind: Kind) -> bool {
        let Some(state) = self.state.as_ref().and_then(M::id) else { return false };
        match &self.recovery {
            Some(recovery) => recovery.place(&M::TABLES, self.control.stack(), kind).is_some(),
            None => Trial::new(&M::TABLES, state, self.control.stack()).accepts(kind),
        }
    }

    /// Runs over a source that never says "later".
    fn complete<S: Source<M::Token>>(
        &mut self,
        context: &mut M::Context,
        source: &mut S,
    ) -> Outcome<V, M> {
        let accepted = self.advance(context, source)?;
        Ok((self.accept)(accepted.expect("a whole input ends in a value or an error")))
    }

    /// Runs to the accepting state, to the next error, or until the source has no more for now.
    fn advance<S: Source<M::Token>>(
        &mut self,
        context: &mut M::Context,
        source: &mut S,
    ) -> Outcome<Option<M::State>, M> {
        if self.recovery.is_some() && !self.skip(context, source)? {
            return Ok(None);
        }
        let state = self.run(context, source)?;
        let Some(id) = M::id(&state) else { return Ok(Some(state)) };
        self.state = Some(state);
        if self.lookahead.is_empty() { Ok(None) } else { Err(self.stuck(id, source)) }
    }

    fn run<S: Source<M::Token>>(
        &mut self,
        context: &mut M::Context,
        source: &mut S,
    ) -> Outcome<M::State, M> {
        let Some(state) = self.state.take() else { return Err(self.stopped()) };
        let Self { machine, control, lookahead, .. } = self;
        machine.run(state, control, lookahead, source, context).map_err(|fault| {
            let (kind, span) = match fault {
                Fault::TooDeep(span) => (ErrorKind::TooDeep(control.max_depth), span),
                Fault::Action(error, span) => (ErrorKind::Action(error), span),
            };
            ParseError::new(kind, Vec::new(), span, source.position(span))
        })
    }

    #[cold]
    fn stopped(&mut self) -> ParseError<M::Error> {
        let stopped = || ParseError::new(ErrorKind::Stopped, Vec::new(), self.lookahead.span, None);
        self.unreported.take().unwrap_or_else(stopped)
    }

    /// Words the error for the token in hand, and starts to recover if the grammar can.
    #[cold]
    fn stuck(
        &mut self,
        state: StateId,
        source: &mut impl Source<M::Token>,
    ) -> ParseError<M::Error> {
        let Lookahead { kind, span, .. } = self.lookahead;
        let tables = &M::TABLES;
        let (marked, lower, upper) = self.control.marked();
        let trial = Trial { tables, state: marked, lower, upper };
        let expected = tables.names_where(|kind| trial.accepts(kind));
        let position = source.position(span);
        let complaint = source.complaint(span);

        let copy = syntax_error::<M, _>(kind, || complaint.clone());
        let copy = ParseError::new(copy, expected.clone(), span, position);
        self.recovery = Recovery::start(tables, state, self.control.stack(), copy);
        if self.recovery.is_none() {
            self.state = None;
        }
        ParseError::new(syntax_error::<M, _>(kind, || complaint), expected, span, position)
    }

    /// Skips tokens until one fits after `error`. False if the source ran dry first.
    #[cold]
    fn skip<S: Source<M::Token>>(
        &mut self,
        context: &mut M::Context,
        source: &mut S,
    ) -> Outcome<bool, M> {
        while let Some(mut recovery) = self.recovery.take() {
            if self.lookahead.is_empty() && self.lookahead.read::<M, S>(source).is_none() {
                self.recovery = Some(recovery);
                return Ok(false);
            }
            let kind = self.lookahead.kind;
            if let Some(place) = recovery.place(&M::TABLES, self.control.stack(), kind) {
                self.resume(context, place, recovery.error)?;
            } else if kind == END {
                self.state = None;
            } else {
                recovery.skip(kind);
                self.lookahead.shift();
                self.recovery = Some(recovery);
            }
        }
        Ok(true)
    }

    /// Unwinds to `place` and feeds the machine `error`, keeping the token in hand for afterwards.
    /// That token is known to fit, so it needs no mark.
    fn resume(
        &mut self,
        context: &mut M::Context,
        place: Place,
        error: ParseError,
    ) -> Outcome<(), M> {
        if let Some(state) = place.resume {
            self.state = Some(M::enter(state));
        }
        while self.control.stack().len() > place.depth {
            self.machine.discard(self.control.top());
            self.control.pop(1);
        }
        let end = self.lookahead.end;
        let span = Span::new(error.span().start.min(end), end);
        self.control.error = Some(error);
        let held =
            mem::replace(&mut self.lookahead, Lookahead { kind: ERROR, token: None, span, end });
        self.state = Some(self.run(context, &mut Push::default())?);
        self.lookahead = held;
        Ok(())
    }
}

fn syntax_error<M: Machine, E>(kind: Kind, complaint: impl FnOnce() -> String) -> ErrorKind<E> {
    match M::TABLES.names.get(usize::from(kind)) {
        Some(_) if kind == END => ErrorKind::Unfinished,
        Some(name) => ErrorKind::Unexpected(name),
        None => ErrorKind::Invalid(complaint()),
    }
}

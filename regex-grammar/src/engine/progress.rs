//! Where a parse stands, apart from its values. None of this is compiled anew for each grammar.

use alloc::{format, vec::Vec};

use super::recovery::{Place, Recovery};
use super::source::Account;
use super::tables::ACCEPT;
use super::trial::Trial;
use super::{Control, StateId, Tables};
use crate::kind::{END, ERROR, Kind, SKIPPED};
use crate::{ErrorKind, ParseError, Position, Span};

pub(super) struct Progress {
    pub tables: &'static Tables,
    /// `None` once the parser has stopped.
    pub state: Option<StateId>,
    pub control: Control,
    pub recovery: Option<Recovery>,
}

impl Progress {
    pub fn new(tables: &'static Tables, start: StateId) -> Self {
        Self { tables, state: Some(start), control: Control::new(start), recovery: None }
    }

    pub fn has_accepted(&self) -> bool {
        self.state.is_some_and(|state| self.tables.choice(state) == ACCEPT)
    }

    pub fn accepts(&self, kind: Kind) -> bool {
        let Some(state) = self.state else { return false };
        match &self.recovery {
            _ if kind == SKIPPED => true,
            Some(recovery) => recovery.place(self.tables, self.control.stack(), kind).is_some(),
            None => Trial::new(self.tables, state, self.control.stack()).accepts(kind),
        }
    }

    /// The same answer, remembered so that asking at every token takes linear time.
    pub fn can_take(&mut self, kind: Kind) -> bool {
        match self.state.filter(|_| self.recovery.is_none()) {
            Some(state) => self.control.probe(self.tables, state, kind),
            None => self.place(kind).is_some(),
        }
    }

    /// Where recovery can go on before `kind`.
    pub fn place(&mut self, kind: Kind) -> Option<Place> {
        let recovery = self.recovery.as_mut()?;
        let place = recovery.place(self.tables, self.control.stack(), kind);
        if place.is_none() {
            recovery.skip(kind);
        }
        place
    }

    /// A dry run that has consumed `kind`, after `error` if the parser is recovering.
    pub fn trial_after(&self, kind: Kind) -> Option<Trial<'_>> {
        let (state, stack) = (self.state?, self.control.stack());
        let Some(recovery) = &self.recovery else {
            return Trial::new(self.tables, state, stack).after(kind);
        };
        let place = recovery.place(self.tables, stack, kind)?;
        let trial = Trial::new(self.tables, place.resume.unwrap_or(state), &stack[..place.depth]);
        trial.after(ERROR)?.after(kind)
    }

    pub fn expected(&self) -> Vec<Kind> {
        self.tables.kinds_where(|kind| self.accepts(kind))
    }

    /// Words the error for the token in hand, and starts to recover if the grammar can.
    #[cold]
    pub fn stuck(
        &mut self,
        (kind, span): (Kind, Span),
        account: Account,
        position: Option<Position>,
    ) -> ParseError {
        let trial = self.control.marked(self.tables);
        let expected = self.tables.kinds_where(|kind| trial.accepts(kind));
        let error = self.error((kind, span), &expected, account).at(position);
        let stack = self.control.stack();
        self.recovery =
            self.state.and_then(|state| Recovery::start(self.tables, state, stack, error.clone()));
        self.state = self.state.filter(|_| self.recovery.is_some());
        error
    }

    /// The error for a token that is not among those `expected`.
    pub fn error(
        &self,
        (kind, span): (Kind, Span),
        expected: &[Kind],
        account: Account,
    ) -> ParseError {
        let tables = self.tables;
        let error = |cause, expected, span| ParseError::new(cause, tables.names_of(expected), span);
        if let Some(open) = account.open {
            let inside =
                open.kind.map_or("text that is skipped", |it| tables.names[usize::from(it)]);
            let wording = format!("the input ends inside {inside}");
            return error(ErrorKind::Unfinished, &open.expected, open.span).worded(wording);
        }
        let Some(name) = tables.names.get(usize::from(kind)) else {
            let message = account.complaint.message.unwrap_or_else(|| "unrecognized token".into());
            return error(ErrorKind::Invalid(message), expected, span)
                .keeping(account.complaint.kept);
        };
        let cause = if kind == END { ErrorKind::Unfinished } else { ErrorKind::Unexpected(name) };
        let wording = format!("expected {}, found {name}", tables.describe(expected));
        error(cause, expected, span).worded(wording)
    }

    /// Cuts the stack back to `place`, and leaves the error for the `error` symbol. Gives the stacks
    /// whose last values are to be dropped, and where the error began.
    pub fn unwind(&mut self, place: Place) -> (Vec<usize>, usize) {
        let mut dropped = Vec::new();
        if let (Some(stuck), Some(resume)) = (self.state, place.resume) {
            let popped = &self.control.stack()[place.depth..];
            dropped = self.tables.held(stuck, popped);
            self.control.pop(popped.len());
            self.control.note_depth();
            self.state = Some(resume);
        }
        self.control.error = self.recovery.take().map(|recovery| recovery.error);
        (dropped, self.control.error.as_ref().map_or(0, |error| error.span().start))
    }
}

//! Sources of tokens that are already cut, and what any source says about an error.

use super::{Control, Lookahead, Machine, Source};
use crate::input::Complaint;
use crate::kind::{END, Kind, SKIPPED};
use crate::scan::{Open, Scanned};
use crate::{Position, Span, SpannedToken};

/// What a source knows about the token that the parser is stuck at.
#[derive(Default)]
pub struct Account {
    /// Why it is no token of the grammar.
    pub(super) complaint: Complaint,
    pub(super) open: Option<Open>,
}

/// A source as the driver sees it, on the slow paths.
pub trait Feed<M: Machine>: Source<M> {
    /// Reads a token where `can_take` says what the parser could take.
    fn read_where(
        &mut self,
        ahead: &mut Lookahead<M::Token>,
        can_take: &mut dyn FnMut(Kind) -> bool,
    ) -> Option<()>;

    /// Whether a token that has not been consumed can be cut anew.
    fn can_reread(&self) -> bool {
        false
    }

    fn account(&mut self, span: Span) -> Account;

    fn position(&mut self, _offset: usize) -> Option<Position> {
        None
    }
}

/// The bound on what is fed to a parser with soft tokens. Nothing meets it.
#[diagnostic::on_unimplemented(
    message = "a grammar with `soft` tokens cannot be fed tokens",
    label = "this was cut without asking the parser",
    note = "feed it text instead: `parser.for_text(&texts)`, and then `feed(text)`"
)]
pub trait NotWithSoftTokens {}

/// The kind of `item`, which is left as it is.
pub(super) fn kind_of<M: Machine>(item: &impl SpannedToken<M::Fed>) -> Kind {
    item.peek().0.map_or(M::TABLES.unlisted(), M::kind)
}

#[inline(always)]
fn take_apart<M: Machine>(
    item: impl SpannedToken<M::Fed>,
    complaint: &mut Complaint,
) -> (Kind, Option<M::Token>, Span) {
    match item.into_parts() {
        (Ok(token), span) => (M::kind(&token), Some(M::keep(token)), span),
        (Err(said), span) => {
            *complaint = said;
            (M::TABLES.unlisted(), None, span)
        }
    }
}

/// Tokens from an iterator. Unless it is the `WHOLE` input, more may come when it is dry.
pub struct Pull<I, const WHOLE: bool> {
    tokens: I,
    complaint: Complaint,
}

impl<I, const WHOLE: bool> Pull<I, WHOLE> {
    #[inline]
    pub fn new(tokens: I) -> Self {
        Self { tokens, complaint: Complaint::default() }
    }

    #[inline(always)]
    fn pull<M: Machine>(&mut self, ahead: &mut Lookahead<M::Token>) -> Option<()>
    where
        I: Iterator<Item: SpannedToken<M::Fed>>,
    {
        for item in self.tokens.by_ref() {
            let (kind, token, span) = take_apart::<M>(item, &mut self.complaint);
            if kind != SKIPPED {
                ahead.hold(kind, token, span);
                return Some(());
            }
        }
        WHOLE.then(|| ahead.hold(END, None, Span::new(ahead.end, ahead.end)))
    }
}

impl<M: Machine, I: Iterator<Item: SpannedToken<M::Fed>>, const WHOLE: bool> Source<M>
    for Pull<I, WHOLE>
{
    #[inline(always)]
    fn read(
        &mut self,
        ahead: &mut Lookahead<M::Token>,
        _: &mut Control,
        _: impl FnOnce(&[u8], usize) -> Option<Scanned>,
    ) -> Option<()> {
        self.pull::<M>(ahead)
    }
}

impl<M: Machine, I: Iterator<Item: SpannedToken<M::Fed>>, const WHOLE: bool> Feed<M>
    for Pull<I, WHOLE>
{
    fn read_where(
        &mut self,
        ahead: &mut Lookahead<M::Token>,
        _: &mut dyn FnMut(Kind) -> bool,
    ) -> Option<()> {
        self.pull::<M>(ahead)
    }

    fn account(&mut self, _: Span) -> Account {
        Account { complaint: core::mem::take(&mut self.complaint), open: None }
    }
}

/// At most one token, or the end. All feeding shares this type, and so one copy of the machine.
pub(super) struct Push<T> {
    next: Option<(Kind, Option<T>, Span)>,
    account: Account,
}

impl<T> Default for Push<T> {
    fn default() -> Self {
        Self { next: None, account: Account::default() }
    }
}

impl<T> Push<T> {
    #[inline]
    pub fn item<M: Machine<Token = T>>(item: impl SpannedToken<M::Fed>) -> Self {
        let mut account = Account::default();
        let next = Some(take_apart::<M>(item, &mut account.complaint));
        Self { next: next.filter(|next| next.0 != SKIPPED), account }
    }

    pub fn cut(kind: Kind, token: Option<T>, span: Span, account: Account) -> Self {
        Self { next: Some((kind, token, span)), account }
    }

    pub fn into_account(self) -> Account {
        self.account
    }

    #[inline(always)]
    fn pull(&mut self, ahead: &mut Lookahead<T>) -> Option<()> {
        self.next.take().map(|(kind, token, span)| ahead.hold(kind, token, span))
    }
}

impl<M: Machine> Source<M> for Push<M::Token> {
    #[inline(always)]
    fn read(
        &mut self,
        ahead: &mut Lookahead<M::Token>,
        _: &mut Control,
        _: impl FnOnce(&[u8], usize) -> Option<Scanned>,
    ) -> Option<()> {
        self.pull(ahead)
    }
}

impl<M: Machine> Feed<M> for Push<M::Token> {
    fn read_where(
        &mut self,
        ahead: &mut Lookahead<M::Token>,
        _: &mut dyn FnMut(Kind) -> bool,
    ) -> Option<()> {
        self.pull(ahead)
    }

    fn account(&mut self, _: Span) -> Account {
        core::mem::take(&mut self.account)
    }
}

//! A machine without its values.

use alloc::{string::String, vec::Vec};

use super::{StateId, Symbol};
use crate::kind::{END, ERROR, Kind};
use crate::packed::{Grid, Lists, Numbers, Sections};

/// How far the choice of a term has come. The least numbers are terms. Then come the rows of
/// `by_token`, and last those of `by_top`.
pub(super) type Choice = usize;

/// The term of a token that cannot come.
pub(super) const REFUSE: Choice = 0;
/// The term of an accepting state.
pub(super) const ACCEPT: Choice = 1;

/// The generator's `codegen/tables.rs` writes these sections, in this order.
pub struct Tables {
    /// What errors call each token.
    pub(super) names: &'static [&'static str],
    /// What errors call some equations, each with the tokens that it can begin with.
    aliases: &'static [(&'static str, &'static [Kind])],
    first_row: Choice,
    first_line: Choice,
    /// How many states and stack symbols there are.
    states: usize,
    pub(super) symbols: usize,
    pub(super) has_soft: bool,
    /// Whether the grammar has `error`.
    pub(super) recovers: bool,
    /// Where the choice begins in each state.
    choices: Numbers<'static>,
    by_top: Grid<'static>,
    by_token: Grid<'static>,
    terms: Numbers<'static>,
    /// The symbols that terms push.
    pushes: Numbers<'static>,
    /// For each token, whether its value is ever used.
    is_kept: Numbers<'static>,
    /// For each stack symbol: one more than the state that takes `error` under it, or 0.
    resumes: Numbers<'static>,
    /// For each state and then each symbol, the stacks of its values, if the grammar has `error`.
    held: Lists<'static>,
}

/// All that the steps of a term come to.
#[derive(Clone, Copy)]
pub(super) struct Term(Numbers<'static>);

impl Term {
    #[inline(always)]
    pub fn next(&self) -> StateId {
        self.0.get(0) as StateId
    }

    /// Where the choice begins in the next state.
    #[inline(always)]
    pub fn next_choice(&self) -> Choice {
        self.0.get(1)
    }

    /// Whether the next state is generated code.
    #[inline(always)]
    pub fn leads_to_code(&self) -> bool {
        self.0.get(2) != 0
    }

    #[inline(always)]
    pub fn consumes(&self) -> bool {
        self.0.get(3) != 0
    }

    /// The generated function that makes its values, if it has any.
    #[inline(always)]
    pub fn routine(&self) -> Option<usize> {
        self.0.get(4).checked_sub(1)
    }

    #[inline(always)]
    pub fn pops(&self) -> usize {
        self.0.get(5)
    }

    /// The symbols that it pushes after its pops.
    #[inline(always)]
    pub fn pushes(&self, tables: &Tables) -> impl Iterator<Item = Symbol> {
        (self.0.get(6)..self.0.get(7)).map(|index| tables.pushes.get(index) as Symbol)
    }
}

impl Tables {
    pub const fn new(
        names: &'static [&'static str],
        aliases: &'static [(&'static str, &'static [Kind])],
        packed: &'static [u8],
    ) -> Self {
        let mut sections = Sections(packed);
        let [first_row, first_line, states, symbols, has_soft, recovers] = sections.record();
        Self {
            names,
            aliases,
            first_row,
            first_line,
            states,
            symbols,
            has_soft: has_soft != 0,
            recovers: recovers != 0,
            choices: sections.numbers(),
            by_top: sections.grid(),
            by_token: sections.grid(),
            terms: sections.numbers(),
            pushes: sections.numbers(),
            is_kept: sections.numbers(),
            resumes: sections.numbers(),
            held: sections.lists(),
        }
    }

    /// The kind of anything that is not a token of the grammar.
    #[inline(always)]
    pub(super) const fn unlisted(&self) -> Kind {
        self.names.len() as Kind
    }

    #[inline(always)]
    pub(super) fn choice(&self, state: StateId) -> Choice {
        self.choices.get(state as usize)
    }

    /// Takes the top of the stack into account, if that is wanted.
    #[inline(always)]
    pub(super) fn by_top(&self, choice: Choice, top: impl FnOnce() -> Symbol) -> Choice {
        match choice.checked_sub(self.first_line) {
            Some(line) => self.by_top.get(line, top().into()),
            None => choice,
        }
    }

    #[inline(always)]
    pub(super) fn wants_token(&self, choice: Choice) -> bool {
        choice >= self.first_row
    }

    #[inline(always)]
    pub(super) fn by_token(&self, choice: Choice, kind: Kind) -> Choice {
        self.by_token.get(choice - self.first_row, kind.into())
    }

    #[inline(always)]
    pub(super) fn term(&self, choice: Choice) -> Option<Term> {
        (choice != REFUSE && choice != ACCEPT).then(|| Term(self.terms.record::<8>(choice)))
    }

    pub(super) fn is_kept(&self, kind: Kind) -> bool {
        self.is_kept.get(kind.into()) != 0
    }

    /// The state that takes `error` while `symbol` is on top.
    pub(super) fn resume(&self, symbol: Symbol) -> Option<StateId> {
        self.resumes.get(symbol.into()).checked_sub(1).map(|state| state as StateId)
    }

    /// The stacks of the values that `state` and `symbols` hold, topmost first.
    pub(super) fn held(&self, state: StateId, symbols: &[Symbol]) -> Vec<usize> {
        let lists = symbols.iter().rev().map(|&symbol| self.states + usize::from(symbol));
        [state as usize].into_iter().chain(lists).flat_map(|it| self.held.get(it).rev()).collect()
    }

    /// The kinds of the tokens that `accepts`, the end last.
    pub(super) fn kinds_where(&self, mut accepts: impl FnMut(Kind) -> bool) -> Vec<Kind> {
        (ERROR + 1..self.unlisted()).chain([END]).filter(|&kind| accepts(kind)).collect()
    }

    pub(super) fn names_of(&self, kinds: &[Kind]) -> Vec<&'static str> {
        kinds.iter().map(|&kind| self.names[usize::from(kind)]).collect()
    }

    /// The expected `kinds` in words, with an equation's name in place of its first tokens.
    pub(super) fn describe(&self, kinds: &[Kind]) -> String {
        let mut words: Vec<_> = self.names_of(kinds).into_iter().map(Some).collect();
        let mut is_covered = alloc::vec![false; kinds.len()];
        // The generator lists those with the most tokens first.
        for (alias, first) in self.aliases {
            let places = first.iter().map(|kind| kinds.iter().position(|it| it == kind));
            let mut name = Some(*alias);
            for place in places.collect::<Option<Vec<_>>>().unwrap_or_default() {
                if !core::mem::replace(&mut is_covered[place], true) {
                    words[place] = name.take();
                }
            }
        }
        let mut distinct = Vec::new();
        for word in words.into_iter().flatten() {
            distinct.extend((!distinct.contains(&word)).then_some(word));
        }
        match &distinct[..] {
            [] => "nothing".into(),
            [only] => (*only).into(),
            [others @ .., last] => alloc::format!("{} or {last}", others.join(", ")),
        }
    }
}

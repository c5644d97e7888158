//! A machine without its values, to ask what it would do.

use alloc::vec::Vec;

use super::{END, ERROR, Kind, StateId, Symbol};

/// The control of a machine. Each of `states` and `rows` is a map, written as a default followed
/// by pairs of key and value.
pub struct Tables {
    /// What errors call each token.
    pub names: &'static [&'static str],
    /// For each state, the row for each stack top.
    pub states: Lists,
    /// For each row, the term for each token.
    pub rows: Lists,
    /// For each term: the next state, whether it consumes the token, how many symbols it pops, and
    /// those that it then pushes. An error is empty.
    pub terms: Lists,
    /// The stack symbols under which `error` may come, each with the state that takes it.
    pub resumes: &'static [(Symbol, StateId)],
    /// How many stack symbols there are.
    pub symbols: usize,
}

/// Lists of numbers in one byte string: where each list starts and the last one ends, in four bytes
/// each, and then the numbers in two.
#[derive(Clone, Copy)]
pub struct Lists(pub &'static [u8]);

impl Lists {
    fn list(self, index: u16) -> impl Iterator<Item = u16> {
        let offset = |index: usize| u32::from_le_bytes(self.0.as_chunks().0[index]) as usize;
        let bytes = &self.0[offset(index.into())..offset(usize::from(index) + 1)];
        bytes.as_chunks().0.iter().map(|&number| u16::from_le_bytes(number))
    }

    /// The value of `key` in the map at `index`.
    fn look_up(self, index: u16, key: u16) -> u16 {
        let mut map = self.list(index);
        let default = map.next();
        let mut pairs = core::iter::from_fn(|| map.next().zip(map.next()));
        pairs.find(|pair| pair.0 == key).map(|pair| pair.1).or(default).unwrap_or_default()
    }
}

impl Tables {
    /// For the stand-in of a grammar that has errors.
    pub const EMPTY: Self = {
        let none = Lists(&[]);
        Self { names: &[], states: none, rows: none, terms: none, resumes: &[], symbols: 0 }
    };

    /// The kind of anything that is not a token of the grammar.
    #[inline]
    pub(super) const fn unlisted(&self) -> Kind {
        self.names.len() as Kind
    }

    /// The names of the tokens that `accepts`, the end last.
    pub(super) fn names_where(&self, accepts: impl Fn(Kind) -> bool) -> Vec<&'static str> {
        let kinds = (ERROR + 1..self.unlisted()).chain([END]).filter(|&kind| accepts(kind));
        kinds.map(|kind| self.names[usize::from(kind)]).collect()
    }
}

/// A dry run. It borrows the real stack and keeps what it pushes apart.
#[derive(Clone)]
pub(super) struct Trial<'a> {
    pub(super) tables: &'a Tables,
    pub(super) state: StateId,
    pub(super) lower: &'a [Symbol],
    pub(super) upper: Vec<Symbol>,
}

impl<'a> Trial<'a> {
    pub(super) fn new(tables: &'a Tables, state: StateId, stack: &'a [Symbol]) -> Self {
        Self { tables, state, lower: stack, upper: Vec::new() }
    }

    /// The run after `token`, if the machine would consume it.
    pub(super) fn after(mut self, token: Kind) -> Option<Self> {
        // To push more than this without reading is to repeat a symbol, and so never to stop.
        let most = self.upper.len() + self.tables.symbols;
        while self.upper.len() <= most {
            let top = self.upper.last().or(self.lower.last()).copied().unwrap_or_default();
            let row = self.tables.states.look_up(self.state, top);
            let mut term = self.tables.terms.list(self.tables.rows.look_up(row, token));
            let (next, consumes, pops) = (term.next()?, term.next()?, term.next()?);
            for _ in 0..pops {
                if self.upper.pop().is_none() {
                    self.lower = &self.lower[..self.lower.len() - 1];
                }
            }
            self.upper.extend(term);
            self.state = next;
            if consumes != 0 {
                return Some(self);
            }
        }
        None
    }

    pub(super) fn accepts(&self, token: Kind) -> bool {
        self.clone().after(token).is_some()
    }
}

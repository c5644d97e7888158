//! What one attempt at a command takes for granted: that a call of an undeclared function means the
//! library's, and the types of labels.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use c_bc_bytecode::{FunctionId, Type, VariableId};

/// Where a symbol stands in its word.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place(pub usize);

/// Which calls are taken for those of undeclared functions, whatever the library has.
#[derive(Default)]
pub(crate) struct Guesses {
    given_up: BTreeSet<Place>,
    rounds: usize,
    /// Whether a function is being translated again, so that the type of any callee is a guess.
    pub(super) is_revision: bool,
    pub(super) label_types: BTreeMap<Place, Type>,
    widenings: usize,
    /// Where each `typeof(` begins that is the call of a function.
    pub evaluated: BTreeSet<Place>,
}

impl Guesses {
    /// After so many attempts every guess is given up, which keeps the time linear.
    const MOST_ROUNDS: usize = 16;

    /// How many times the types of labels may grow. A chain of labels may take one time for each.
    pub const MOST_WIDENINGS: usize = 100;

    /// Tells whether there may be another attempt.
    pub fn widen(&mut self, label_types: BTreeMap<Place, Type>) -> bool {
        (self.label_types, self.widenings) = (label_types, self.widenings + 1);
        self.widenings <= Self::MOST_WIDENINGS
    }

    pub(super) fn allows(&self, call: Place) -> bool {
        self.rounds < Self::MOST_ROUNDS && !self.given_up.contains(&call)
    }

    /// Tells whether another attempt would differ.
    pub fn give_up(&mut self, suspects: Vec<Place>) -> bool {
        let before = self.given_up.len();
        self.given_up.extend(suspects);
        self.rounds += 1;
        self.label_types.clear();
        self.evaluated.clear();
        self.given_up.len() > before && self.rounds <= Self::MOST_ROUNDS
    }
}

/// What it takes to translate a function again as it was meant.
#[derive(Default)]
pub(crate) struct Outline {
    /// The places of its body's symbols.
    pub body: Range<usize>,
    /// The library's functions whose types it has relied on.
    pub rests_on: BTreeSet<FunctionId>,
    /// Its calls of functions that nothing was known of.
    pub(super) blind_calls: Vec<Place>,
    /// The variables that it has made for itself, which keep their values.
    pub(super) statics: Vec<VariableId>,
    /// Those that are still to be met again, last first.
    pub(super) earlier_statics: Vec<VariableId>,
}

impl Outline {
    pub fn guesses(&self) -> Guesses {
        Guesses {
            given_up: self.blind_calls.iter().copied().collect(),
            is_revision: true,
            ..Guesses::default()
        }
    }
}

//! Sets of tokens, as bits.
//!
//! The macro runs unoptimised, where an iterator costs several calls for each word. So the loops
//! that a large grammar runs millions of times are written out.

use std::hash::{Hash, Hasher};

use crate::grammar::{Grammar, TokenId};
use crate::index::Id;

/// A set of one grammar's tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenSet(Box<[u64]>);

impl Hash for TokenSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut rest = &*self.0;
        while let [word, others @ ..] = rest {
            if *word != 0 {
                state.write_u64(*word ^ others.len() as u64);
            }
            rest = others;
        }
    }
}

impl TokenSet {
    pub fn empty(grammar: &Grammar) -> Self {
        Self(vec![0; grammar.tokens.len().div_ceil(64)].into())
    }

    pub fn of(grammar: &Grammar, tokens: impl IntoIterator<Item = TokenId>) -> Self {
        let mut set = Self::empty(grammar);
        tokens.into_iter().for_each(|token| set.insert(token));
        set
    }

    pub fn insert(&mut self, token: TokenId) {
        self.0[token.index() / 64] |= 1 << (token.index() % 64);
    }

    pub fn remove(&mut self, token: TokenId) {
        self.0[token.index() / 64] &= !(1 << (token.index() % 64));
    }

    pub fn contains(&self, token: TokenId) -> bool {
        self.0[token.index() / 64] >> (token.index() % 64) & 1 != 0
    }

    pub fn is_empty(&self) -> bool {
        let mut rest = &*self.0;
        while let [0, others @ ..] = rest {
            rest = others;
        }
        rest.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Adds all of `other`, and says whether any of it was new.
    pub fn add(&mut self, other: &Self) -> bool {
        let (mut new, mut index) = (0, 0);
        while index < self.0.len() {
            new |= other.0[index] & !self.0[index];
            self.0[index] |= other.0[index];
            index += 1;
        }
        new != 0
    }

    #[must_use]
    pub fn and(&self, other: &Self) -> Self {
        self.masked(other, 0)
    }

    #[must_use]
    pub fn without(&self, other: &Self) -> Self {
        self.masked(other, u64::MAX)
    }

    /// What is also in `mask`, once the bits of `flip` are inverted in each of its words.
    fn masked(&self, mask: &Self, flip: u64) -> Self {
        let (mut set, mut index) = (self.clone(), 0);
        while index < set.0.len() {
            set.0[index] &= mask.0[index] ^ flip;
            index += 1;
        }
        set
    }

    pub fn iter(&self) -> impl Iterator<Item = TokenId> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let mut left = word;
            std::iter::from_fn(move || {
                let bit = (left != 0).then(|| left.trailing_zeros() as usize)?;
                left &= left - 1;
                Some(TokenId::new(64 * index + bit))
            })
        })
    }
}

/// Makes each set include the sets of all the nodes that its node reaches.
///
/// This is DeRemer and Pennello's `digraph`: one depth-first pass, in which the nodes of a cycle
/// get the same set. It keeps its own stack, as chains may be long.
pub(crate) fn close(sets: &mut [TokenSet], edges: &[Vec<usize>]) {
    const DONE: usize = usize::MAX;
    let mut low = vec![0; sets.len()];
    let mut open = Vec::new();
    for root in 0..sets.len() {
        if low[root] != 0 {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        let mut path = vec![(root, open.len(), 0)];
        while let Some(&mut (node, depth, ref mut next_edge)) = path.last_mut() {
            match edges[node].get(*next_edge) {
                Some(&other) if low[other] == 0 => {
                    open.push(other);
                    low[other] = open.len();
                    path.push((other, open.len(), 0));
                }
                Some(&other) => {
                    *next_edge += 1;
                    low[node] = low[node].min(low[other]);
                    if let Ok([set, other]) = sets.get_disjoint_mut([node, other]) {
                        set.add(other);
                    }
                }
                None => {
                    path.pop();
                    if low[node] == depth {
                        for member in open.drain(depth - 1..) {
                            low[member] = DONE;
                            sets[member] = sets[node].clone();
                        }
                    }
                }
            }
        }
    }
}

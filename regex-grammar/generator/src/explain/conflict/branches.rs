//! A parser that takes both sides of every conflict, and so finds each tree of its input.

use rustc_hash::FxHashMap;

use super::Scene;
use super::example::{MAX_GROWTH, MAX_STACKS, Stack};
use crate::derive::lr::LrId;
use crate::grammar::{RuleId, Symbol, TokenId};
use crate::index::{Id, IdVec, id};

/// A node of a parse tree. A tree is its nodes, each after its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    Read(TokenId),
    End(RuleId),
}

id!(EventId);

/// The most that are kept from one token to the next.
const MAX_BRANCHES: usize = 100;

/// One way to have parsed the input so far.
#[derive(Clone)]
pub(super) struct Branch {
    pub stack: Stack,
    pub last: Option<EventId>,
}

pub(super) struct Brancher<'a> {
    scene: Scene<'a>,
    /// Each event, and the one before it. Branches share their past.
    log: IdVec<EventId, (Event, Option<EventId>)>,
    /// How many stacks have been looked at.
    pub work: usize,
    /// Whether no branch has been given up.
    pub is_complete: bool,
}

impl Branch {
    pub fn start(entry: usize) -> Self {
        Self { stack: vec![LrId::new(entry)], last: None }
    }
}

impl<'a> Brancher<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        Self { scene, log: IdVec::default(), work: 0, is_complete: true }
    }

    /// The branches after `token`. Two are kept for each stack: they have the same future, and a
    /// third would show nothing more.
    pub fn read(&mut self, branches: &[Branch], token: TokenId) -> Vec<Branch> {
        let scene = self.scene;
        let ceiling = branches.iter().map(|it| it.stack.len()).max().unwrap_or(0) + MAX_GROWTH;
        let mut pending = std::collections::VecDeque::from(branches.to_vec());
        let (mut visits, mut after) = (FxHashMap::<Stack, u8>::default(), Vec::new());
        while let Some(Branch { stack, last }) = pending.pop_front() {
            if stack.len() > ceiling || visits.len() > MAX_STACKS + MAX_BRANCHES {
                self.is_complete = false;
                continue;
            }
            let count = visits.entry(stack.clone()).or_default();
            if *count == 2 {
                continue;
            }
            *count += 1;
            self.work += 1;
            let top = stack[stack.len() - 1];
            let (shifts, reductions) = scene.moves(top, token);
            for rule in reductions {
                let last = Some(self.log.push((Event::End(rule), last)));
                pending.extend(scene.reduce(&stack, rule).map(|stack| Branch { stack, last }));
            }
            let next = scene.automaton.states[top].after(Symbol::Token(token));
            if let Some(next) = next.filter(|_| shifts) {
                let is_end = token == TokenId::END;
                let last =
                    if is_end { last } else { Some(self.log.push((Event::Read(token), last))) };
                after.push(Branch { stack: [stack, vec![next]].concat(), last });
            }
        }
        // A higher stack has more left to finish, so it is the first to be given up.
        after.sort_by_key(|branch| branch.stack.len());
        self.is_complete &= after.len() <= MAX_BRANCHES;
        after.truncate(MAX_BRANCHES);
        after
    }

    pub fn events(&self, branch: &Branch) -> Vec<Event> {
        let backwards = std::iter::successors(branch.last, |&id| self.log[id].1);
        let mut events: Vec<_> = backwards.map(|id| self.log[id].0).collect();
        events.reverse();
        events
    }
}

impl Scene<'_> {
    /// Up to two trees of `tokens` that precedence allows. A very ambiguous input may have trees
    /// that are not found.
    pub fn parses(&self, entry: usize, tokens: &[TokenId]) -> Vec<Vec<Event>> {
        let mut brancher = Brancher::new(*self);
        let mut branches = vec![Branch::start(entry)];
        for &token in tokens.iter().chain([&TokenId::END]) {
            branches = brancher.read(&branches, token);
        }
        branches.iter().take(2).map(|branch| brancher.events(branch)).collect()
    }
}

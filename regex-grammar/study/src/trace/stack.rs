//! Stacks that share their lower parts, so that one is copied and compared in constant time.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

/// A top, and the number of the stack below it. The empty stack is 0.
type Link = (usize, usize);

#[derive(Default)]
pub struct Stacks {
    links: RefCell<Vec<Link>>,
    numbers: RefCell<FxHashMap<Link, usize>>,
}

#[derive(Clone, Copy)]
pub struct Stack<'a> {
    all: &'a Stacks,
    /// The same for equal stacks.
    pub number: usize,
}

impl Stacks {
    pub fn empty(&self) -> Stack<'_> {
        Stack { all: self, number: 0 }
    }
}

impl Stack<'_> {
    pub fn push(&mut self, top: usize) {
        let link = (top, self.number);
        self.number = *self.all.numbers.borrow_mut().entry(link).or_insert_with(|| {
            let mut links = self.all.links.borrow_mut();
            links.push(link);
            links.len()
        });
    }

    pub fn pop(&mut self) -> Option<usize> {
        let (top, below) = self.all.links.borrow()[self.number.checked_sub(1)?];
        self.number = below;
        Some(top)
    }

    pub fn top(mut self) -> Option<usize> {
        self.pop()
    }

    /// From the top down.
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || self.pop())
    }
}

//! Answers a scanner's questions about a parser.
//!
//! A token can end every open term before it turns out wrong. So that asking at each token is not
//! quadratic, an answer is kept for every moment that was passed on the way to it.

use std::cell::RefCell;
use std::rc::Rc;

use regex_grammar_generator::grammar::TokenId;
use rustc_hash::FxHashMap;

use super::stepper::{Progress, Stepper};
use crate::scanner::Taker;

/// A grammar with conflicts can make a parser go round without reading. Each step that it may
/// rightly take ends a term, so this many for each token so far is ample.
pub const IDLE_STEPS_PER_TOKEN: usize = 1_000;

/// How many steps may pass without reading, after `position` tokens.
pub fn patience(position: usize) -> usize {
    IDLE_STEPS_PER_TOKEN + 10 * position
}

/// A parser's key, and a token.
type Question = ([usize; 2], TokenId);

#[derive(Clone)]
pub struct Probe<S> {
    parser: S,
    position: usize,
    answers: Rc<RefCell<FxHashMap<Question, bool>>>,
}

impl<S> Probe<S> {
    pub fn new(parser: S) -> Self {
        Self { parser, position: 0, answers: Rc::default() }
    }
}

impl<S: Stepper> Taker for Probe<S> {
    fn take(&mut self, token: TokenId) -> bool {
        let steps = std::iter::from_fn(|| self.parser.step(token, &mut Vec::new()));
        let mut steps = steps.take(patience(self.position) + 1);
        self.position += 1;
        steps.any(|(_, progress)| progress != Progress::Stayed)
    }

    fn can_take(&self, token: TokenId) -> bool {
        let (mut parser, mut passed) = (self.parser.clone(), Vec::new());
        let mut answers = self.answers.borrow_mut();
        let answer = loop {
            let question = (parser.key(), token);
            if let Some(&known) = answers.get(&question) {
                break known;
            }
            passed.push(question);
            match parser
                .step(token, &mut Vec::new())
                .filter(|_| passed.len() <= patience(self.position) + 1)
            {
                Some((_, Progress::Stayed)) => {}
                step => break step.is_some(),
            }
        };
        answers.extend(passed.into_iter().map(|question| (question, answer)));
        answer
    }
}

//! The paper's five steps alone, with no subset construction, held against the compiled machine.
//!
//! This runs the equations that `linear`, `stack` and `left` give. It takes the steps that read
//! nothing one by one, as `lambda` would fold them, and decides as a table would: by the top of the
//! stack, the next token and precedence. Where those leave a choice, it stops.

use std::collections::HashSet;

use fastrand::Rng;
use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::derive::system::{CallId, QId, Step};
use regex_grammar_generator::grammar::analysis::Analysis;
use regex_grammar_generator::grammar::{Associativity, RuleId, TokenId};

use crate::draw::{self, Action, Drawn, Item, Style, TOKENS, Term};
use crate::{Outcome, Subject, seeds, sentence};

/// Only a left recursion through several equations pushes more than this without reading.
const MAX_GROWTH: usize = 8;

/// The five steps leave a choice.
struct Unsettled;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    state: QId,
    stack: Vec<CallId>,
}

struct Paper<'a> {
    derivation: &'a Derivation,
    place: Place,
    /// The rules that have ended.
    ended: Vec<RuleId>,
    has_weighed: bool,
}

impl Paper<'_> {
    fn terms(&self, state: QId) -> &[(Step, QId)] {
        &self.derivation.left.states[state].terms
    }

    /// Whether `token` can be read after `term`. Below the end of `stack` may be any symbol.
    fn leads_to(
        &self,
        term: (Step, QId),
        stack: &[CallId],
        token: TokenId,
    ) -> Result<bool, Unsettled> {
        let (mut pending, mut seen) = (vec![(term, stack.to_vec())], HashSet::new());
        while let Some(((step, state), mut after)) = pending.pop() {
            match step {
                Step::Read(read) if read == token => return Ok(true),
                Step::Read(_) => continue,
                Step::Pop(call) if after.pop().is_some_and(|top| top != call) => continue,
                Step::Push(_) if after.len() > stack.len() + MAX_GROWTH => return Err(Unsettled),
                Step::Push(call) => after.push(call),
                _ => {}
            }
            if seen.insert(Place { state, stack: after.clone() }) {
                pending.extend(self.terms(state).iter().map(|&term| (term, after.clone())));
            }
        }
        Ok(false)
    }

    /// What `term` comes to with no further choice: reading the token, or ending a rule.
    fn plainly(&self, (step, next): (Step, QId), token: TokenId) -> Result<Step, Unsettled> {
        match (step, self.terms(next)) {
            (Step::Read(_) | Step::Finish(_), _) => Ok(step),
            (Step::Pop(_), &[(finish @ Step::Finish(_), _)]) => Ok(finish),
            (Step::Free, terms) => {
                let stack = &self.place.stack;
                let mut fitting = terms.iter().filter(|&&it| {
                    self.leads_to(it, &stack[stack.len() - 1..], token).unwrap_or(true)
                });
                match (fitting.next(), fitting.next()) {
                    (Some(&(read @ Step::Read(_), _)), None) => Ok(read),
                    _ => Err(Unsettled),
                }
            }
            _ => Err(Unsettled),
        }
    }

    /// The cell of the table; `None` is an error.
    fn choose(&mut self, token: TokenId) -> Result<Option<(Step, QId)>, Unsettled> {
        let (grammar, stack) = (&self.derivation.grammar, &self.place.stack);
        let mut fitting = Vec::new();
        for &term in self.terms(self.place.state) {
            fitting.extend(
                self.leads_to(term, &stack[stack.len().saturating_sub(1)..], token)?
                    .then_some(term),
            );
        }
        let [one, other] = fitting[..] else {
            return if fitting.len() < 2 { Ok(fitting.pop()) } else { Err(Unsettled) };
        };
        let (read, end, rule) = match (self.plainly(one, token)?, self.plainly(other, token)?) {
            (Step::Read(_), Step::Finish(rule)) => (one, other, rule),
            (Step::Finish(rule), Step::Read(_)) => (other, one, rule),
            _ => return Err(Unsettled),
        };
        // Precedence chooses between two readings, and the top alone may see one that is not there.
        let is_real = self.leads_to(end, stack, token)?;
        let levels = grammar.rules[rule].level.zip(grammar.tokens[token].level);
        let (of_rule, of_token) = levels.filter(|_| is_real).ok_or(Unsettled)?;
        self.has_weighed = true;
        match grammar.levels[of_token].associativity {
            _ if of_rule != of_token => Ok(Some(if of_rule > of_token { end } else { read })),
            Associativity::Left => Ok(Some(end)),
            Associativity::Right => Ok(Some(read)),
            Associativity::Nonassoc => Ok(None),
            Associativity::Unspecified => Err(Unsettled),
        }
    }

    /// Whether the token is read.
    fn feed(&mut self, token: TokenId) -> Result<bool, Unsettled> {
        for _ in 0..crate::canonical::MAX_STEPS {
            let Some((step, next)) = self.choose(token)? else { return Ok(false) };
            self.place.state = next;
            match step {
                Step::Read(_) => return Ok(true),
                Step::Push(call) => self.place.stack.push(call),
                Step::Pop(_) => _ = self.place.stack.pop(),
                Step::Finish(rule) => self.ended.push(rule),
                Step::Use(marker) => {
                    self.ended.extend(&self.derivation.grammar.equations[marker].rules)
                }
                Step::Free => {}
            }
        }
        Err(Unsettled)
    }

    /// The place of the token that is refused, if one is.
    fn parse(&mut self, tokens: &[char]) -> Result<Option<usize>, Unsettled> {
        let known = &self.derivation.grammar.tokens;
        let id =
            |token: &char| known.ids().find(|&it| known[it].spelling.text() == token.to_string());
        for (position, token) in tokens.iter().map(id).chain([Some(TokenId::END)]).enumerate() {
            if !token.map_or(Ok(false), |token| self.feed(token))? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }
}

/// Like the paper's own example: an operand, and operators of any kind with any precedence.
fn operators(rng: &mut Rng) -> Drawn {
    let terms = TOKENS.into_iter().enumerate().map(|(number, token)| {
        let shape =
            if number == 0 { "t" } else { ["tE", "Et", "EtE", "EtE", "tEt"][rng.usize(..5)] };
        let item = |it| (None, if it == 't' { Item::Token(token) } else { Item::Equation(0) });
        let action = Action { number, values: Vec::new(), spans: Vec::new() };
        Term { items: shape.chars().map(item).collect(), action: Some(action) }
    });
    Drawn { equations: vec![terms.collect()], ..Drawn::new(Style::Ranked, rng) }
}

#[test]
fn where_the_five_steps_settle_they_do_as_the_compiled_machine() {
    let (mut accepted, mut refused, mut weighed, mut unsettled) = (0, 0, 0, 0);
    for seed in seeds(600) {
        let rng = &mut Rng::with_seed(seed);
        let drawn = match seed % 4 {
            0 => operators(rng),
            1 => Drawn::new(Style::Plain, rng),
            2 => Drawn::new(Style::Ranked, rng),
            _ => Drawn::new(Style::Regular, rng),
        };
        let Ok(subject) = Subject::new(&drawn) else { continue };
        let grammar = &subject.grammar;
        let derivation = &Derivation::new(grammar.clone(), Analysis::new(grammar));
        let state = derivation.left.bounds(grammar.entries[0].accept).start;
        for _ in 0..6 {
            let sentence = sentence::draw(&drawn, rng).tokens;
            for tokens in [sentence::near_miss(&sentence, rng), sentence] {
                let place = Place { state, stack: Vec::new() };
                let mut paper = Paper { derivation, place, ended: Vec::new(), has_weighed: false };
                let Ok(refusal) = paper.parse(&tokens) else {
                    unsettled += 1;
                    continue;
                };
                weighed += usize::from(paper.has_weighed);
                let context = format!("seed {seed}, input {}\n{drawn}", String::from_iter(&tokens));
                match subject.parse(&tokens) {
                    (Outcome::Refused(position, _), _) => {
                        assert_eq!(refusal, Some(position), "{context}");
                        refused += 1;
                    }
                    (Outcome::Accepted, expected) => {
                        let sites = paper
                            .ended
                            .iter()
                            .filter_map(|&it| Some(grammar.actions[grammar.rules[it].action?]));
                        let actions =
                            sites.map(|site| draw::action_number(&subject.text[site.range()]));
                        assert_eq!((refusal, actions.collect()), (None, expected), "{context}");
                        accepted += 1;
                    }
                }
            }
        }
    }
    let tally = [accepted, refused, weighed, unsettled];
    assert!(accepted > 1000 && refused > 1000 && weighed > 100 && unsettled > 30, "{tally:?}");
}

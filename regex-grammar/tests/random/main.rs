//! Random grammars, held against an Earley recogniser, a textbook canonical LR(1) construction
//! and the derivations that their sentences were drawn from. None of those shares code with the
//! generator.

mod advice;
mod canonical;
mod compiled;
mod draw;
mod earley;
mod paper;
mod program;
mod scanning;
mod sentence;
mod textbook;
mod widths;

use std::collections::BTreeSet;

use fastrand::Rng;
use regex_grammar_generator::derive::machine::{Machine, Run, Step};
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics};
use regex_grammar_generator::grammar::{Grammar, TokenId};
use regex_grammar_generator::read::notation::Notation;

use canonical::Canonical;
use draw::{Drawn, Style};
use textbook::{END, Textbook};

/// What a parser did with some tokens.
#[derive(Debug, PartialEq)]
enum Outcome {
    Accepted,
    /// How many tokens were right, and what could have come next.
    Refused(usize, BTreeSet<char>),
}

/// A drawn grammar that the generator accepted.
struct Subject {
    text: String,
    grammar: Grammar,
    machine: Machine,
    is_split: bool,
}

impl Subject {
    /// The errors, if it is refused.
    fn new(drawn: &Drawn) -> Result<Self, Vec<String>> {
        let messages = |errors: Vec<Diagnostic>| errors.into_iter().map(|it| it.message).collect();
        Self::read(drawn.to_string()).map_err(messages)
    }

    fn read(text: String) -> Result<Self, Vec<Diagnostic>> {
        use regex_grammar_generator::derive::lr::Kind;

        let mut diagnostics = Diagnostics::default();
        let notation = Notation::parse(text.parse().unwrap(), &mut diagnostics);
        let derived = regex_grammar_generator::read(&notation, &mut diagnostics).and_then(
            |(derivation, _)| Some((derivation.checked_automaton(&mut diagnostics)?, derivation)),
        );
        let Some((automaton, derivation)) = derived.filter(|_| !diagnostics.has_errors()) else {
            return Err(diagnostics.iter().filter(|it| it.is_error()).cloned().collect());
        };
        let is_split =
            automaton.states.len() > derivation.automaton(Kind::Lr0).unwrap().states.len();
        Ok(Self {
            text,
            machine: derivation.machine(&automaton),
            grammar: derivation.grammar,
            is_split,
        })
    }

    /// Whether `run` consumes `token`. Adds the numbers of the actions on the way.
    fn feed(&self, run: &mut Run, token: char, actions: &mut Vec<usize>) -> bool {
        let spelt = |id: &TokenId| self.grammar.tokens[*id].spelling.text() == token.to_string();
        let id =
            if token == END { Some(TokenId::END) } else { self.grammar.tokens.ids().find(spelt) };
        for _ in 0..canonical::MAX_STEPS {
            let Some(term) = id.and_then(|id| run.step(id)) else { return false };
            for step in &term.steps {
                if let Step::Reduce { rule, .. } = step
                    && let Some(action) = self.grammar.rules[*rule].action
                {
                    actions.push(draw::action_number(
                        &self.text[self.grammar.actions[action].range()],
                    ));
                }
            }
            if term.consumes() {
                return true;
            }
        }
        panic!("the machine goes round on {token:?}\n{}", self.text)
    }

    fn parse(&self, tokens: &[char]) -> (Outcome, Vec<usize>) {
        let (mut run, mut actions) = (Run::new(&self.machine, 0), Vec::new());
        for (position, &token) in tokens.iter().chain([&END]).enumerate() {
            let before = run.clone();
            if !self.feed(&mut run, token, &mut actions) {
                let fits = |&token: &char| self.feed(&mut before.clone(), token, &mut Vec::new());
                let expected = draw::TOKENS.into_iter().chain([END]).filter(fits).collect();
                return (Outcome::Refused(position, expected), actions);
            }
        }
        assert!(run.has_accepted());
        (Outcome::Accepted, actions)
    }
}

/// `RANDOM_GRAMMARS=100 cargo test` draws a hundred times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("RANDOM_GRAMMARS").map_or(1, |factor| factor.parse().unwrap())
}

#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    conflicts: usize,
    split: usize,
    /// Those whose textbook parser went round without reading.
    endless: usize,
}

fn hold_against_oracles(style: Style, count: u64) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds(count) {
        let rng = &mut Rng::with_seed(seed);
        let drawn = Drawn::new(style, rng);
        let textbook = Textbook::new(&drawn);
        let subject = match Subject::new(&drawn) {
            Ok(subject) => subject,
            Err(errors) if errors[0].contains("derives nothing") => {
                assert!(!textbook.is_productive(), "seed {seed}: {errors:?}\n{drawn}");
                continue;
            }
            Err(errors) if !errors[0].starts_with("conflict") => {
                assert!(textbook.has_loop(), "seed {seed}: {errors:?}\n{drawn}");
                continue;
            }
            Err(errors) => {
                assert!(
                    Canonical::new(&textbook).has_conflict(),
                    "seed {seed}: {errors:?}\n{drawn}"
                );
                tally.conflicts += 1;
                continue;
            }
        };
        tally.accepted += 1;
        tally.split += usize::from(subject.is_split);
        // Regular operators and delayed actions let the generator accept more than the textbook.
        let canonical = (style != Style::Regular).then(|| Canonical::new(&textbook));
        assert!(
            canonical.as_ref().is_none_or(|it| !it.has_conflict()),
            "seed {seed} has a conflict\n{drawn}"
        );

        for _ in 0..6 {
            let sentence = sentence::draw(&drawn, rng);
            let near_misses = [(); 3].map(|()| sentence::near_miss(&sentence.tokens, rng));
            for tokens in near_misses.iter().chain([&sentence.tokens]) {
                let (outcome, actions) = subject.parse(tokens);
                let place = format!("seed {seed}, input {}\n{drawn}", String::from_iter(tokens));
                if let Some(canonical) = &canonical {
                    let (expected, expected_actions) = canonical.parse(tokens);
                    assert_eq!(outcome, expected, "{place}");
                    assert!(
                        outcome != Outcome::Accepted || actions == expected_actions,
                        "{actions:?}, {place}"
                    );
                }
                if drawn.levels.is_empty() && drawn.preferences.is_empty() {
                    assert_eq!(outcome, earley::recognise(&textbook, tokens), "{place}");
                    assert!(
                        *tokens != sentence.tokens || actions == sentence.actions,
                        "{actions:?}, {place}"
                    );
                }
            }
        }
        tally.endless += usize::from(canonical.is_some_and(|it| it.went_round.get()));
    }
    tally
}

#[test]
fn plain_grammars() {
    let tally = hold_against_oracles(Style::Plain, 1500);
    assert!(tally.accepted > 250 && tally.conflicts > 250, "{tally:?}");
}

#[test]
fn grammars_that_lalr_would_refuse() {
    let tally = hold_against_oracles(Style::Crossed, 300);
    assert!(tally.split > 30, "{tally:?}");
}

#[test]
fn grammars_with_precedence() {
    let tally = hold_against_oracles(Style::Ranked, 1000);
    assert!(tally.accepted > 200 && tally.split > 2, "{tally:?}");
}

#[test]
fn grammars_with_preferences() {
    let tally = hold_against_oracles(Style::Preferring, 2000);
    assert!(tally.accepted > 800 && tally.split > 100 && tally.endless > 10, "{tally:?}");
}

#[test]
fn grammars_with_regular_operators_and_mid_term_actions() {
    let tally = hold_against_oracles(Style::Regular, 1000);
    assert!(tally.accepted > 150 && tally.conflicts > 150, "{tally:?}");
}

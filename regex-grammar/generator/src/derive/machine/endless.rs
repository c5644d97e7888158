//! Cuts the ways in which a machine could go round without reading a token.
//!
//! Settled conflicts can leave such a way, as when `A = B A "x" | "y"; B = 1;` ends `B` before
//! `"y"`, and then again. Yacc's parser would hang or run out of memory, and so accept nothing. Here
//! the token is an error, which accepts just the same.
//!
//! An endless run comes to a height of the stack that it never again goes below. From there, all
//! that it does follows from the token, the state and the top of the stack. So for each token, the
//! run from each such *place* is summed up once: it stops, or it uncovers the stack below, or it
//! comes to a place whose run is still being followed, and is endless.

use rustc_hash::FxHashMap;

use super::{Choice, Machine, Moves, Row, StackSymbolId, StateId, Step, Term};
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, TokenId};

/// `None` is a token that the grammar does not have, which only a default can take.
type Next = Option<TokenId>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    state: StateId,
    /// `None` stands for any.
    top: Option<StackSymbolId>,
}

/// What some terms do in all: so many pops, then these pushes.
#[derive(Clone)]
struct Effect {
    pops: usize,
    pushes: Vec<StackSymbolId>,
    next: StateId,
}

#[derive(Clone)]
enum Outcome {
    /// It reads the token, refuses it, or needs a top that is not known.
    Stops,
    Uncovers(Effect),
    Endless,
}

impl Effect {
    fn of(term: &Term) -> Self {
        let mut effect = Self { pops: 0, pushes: Vec::new(), next: term.next };
        for &step in &term.steps {
            match step {
                Step::Shift(_) => {}
                Step::Push(symbol) => effect.pushes.push(symbol),
                Step::Reduce { pops, .. } => effect.pop(pops),
            }
        }
        effect
    }

    fn pop(&mut self, count: usize) {
        self.pops += count.saturating_sub(self.pushes.len());
        self.pushes.truncate(self.pushes.len().saturating_sub(count));
    }

    fn append(&mut self, later: &Self) {
        self.pop(later.pops);
        self.pushes.extend(&later.pushes);
        self.next = later.next;
    }

    /// Where it leads from `start`; `None` if it leaves the stack lower.
    fn place_after(&self, start: Place) -> Option<Place> {
        let top = self.pushes.last().copied().or(start.top);
        (self.pushes.len() >= self.pops).then_some(Place { state: self.next, top })
    }
}

impl Machine {
    /// Makes an error of each move from which no token would ever be read again.
    pub(crate) fn cut_endless_runs(&mut self, grammar: &Grammar) {
        let mut places = Vec::new();
        for (state, content) in self.states.pairs() {
            match &content.rows[..] {
                [_] => places.push(Place { state, top: None }),
                rows => {
                    let tops = rows.iter().flat_map(|row| &row.tops);
                    places.extend(tops.map(|&top| Place { state, top: Some(top) }));
                }
            }
        }
        let mut cuts = std::collections::BTreeMap::<Place, Vec<Next>>::new();
        for next in grammar.tokens.ids().map(Some).chain([None]) {
            let mut outcomes = FxHashMap::default();
            for &place in &places {
                if self.is_endless(place, next, &mut outcomes) {
                    cuts.entry(place).or_default().push(next);
                }
            }
        }
        if !cuts.is_empty() {
            for (place, tokens) in cuts {
                refuse(grammar, self.own_moves(place), &tokens);
            }
            self.minimize();
        }
    }

    fn is_endless(&self, start: Place, next: Next, known: &mut FxHashMap<Place, Outcome>) -> bool {
        // The runs being followed, each within the one before, and what each has done so far.
        let mut runs: Vec<(Place, Effect)> = Vec::new();
        let mut place = start;
        loop {
            let outcome = match (known.get(&place), self.idle_term(place, next)) {
                (Some(outcome), _) => outcome.clone(),
                (None, None) => Outcome::Stops,
                (None, Some(term)) => {
                    // To meet this place again before its run is over is to go round.
                    known.insert(place, Outcome::Endless);
                    runs.push((place, Effect { pops: 0, pushes: Vec::new(), next: place.state }));
                    Outcome::Uncovers(Effect::of(term))
                }
            };
            let Outcome::Uncovers(mut done) = outcome else {
                known.extend(runs.into_iter().map(|(place, _)| (place, outcome.clone())));
                return matches!(outcome, Outcome::Endless);
            };
            place = loop {
                let Some((from, mut so_far)) = runs.pop() else { return false };
                so_far.append(&done);
                if let Some(place) = so_far.place_after(from) {
                    runs.push((from, so_far));
                    break place;
                }
                known.insert(from, Outcome::Uncovers(so_far.clone()));
                done = so_far;
            };
        }
    }

    /// The term for `next`, unless it reads the token.
    fn idle_term(&self, place: Place, next: Next) -> Option<&Term> {
        let moves = &self.states[place.state].row(place.top)?.moves;
        next.map_or(moves.default.as_ref(), |token| moves.on(token)).filter(|it| !it.consumes())
    }

    /// The moves at `place`, in a row that no other top shares.
    fn own_moves(&mut self, Place { state, top }: Place) -> &mut Moves {
        let rows = &mut self.states[state].rows;
        let Some(top) = top else { return &mut rows[0].moves };
        let mut index = rows.iter().position(|row| row.tops.contains(&top)).expect("it has a row");
        if rows[index].tops.len() > 1 {
            rows[index].tops.retain(|&other| other != top);
            rows.push(Row { tops: vec![top], ..rows[index].clone() });
            index = rows.len() - 1;
        }
        &mut rows[index].moves
    }
}

fn refuse(grammar: &Grammar, moves: &mut Moves, tokens: &[Next]) {
    if tokens.contains(&None)
        && let Some(term) = moves.default.take()
    {
        let is_free = |&token: &_| moves.on(token).is_none() && !moves.refused.contains(token);
        let on = TokenSet::of(grammar, grammar.tokens.ids().filter(is_free));
        let reduces = term.steps.iter().find_map(|step| match step {
            Step::Reduce { rule, .. } => Some(*rule),
            _ => None,
        });
        moves.choices.push(Choice { on, reduces, term });
    }
    moves.refused.add(&TokenSet::of(grammar, tokens.iter().flatten().copied()));
    // A row that refuses nothing would be taken without a look at the token.
    if moves.unconditional().is_some() {
        moves.refused.insert(TokenId::ERROR);
    }
    moves.choices.iter_mut().for_each(|choice| choice.on = choice.on.without(&moves.refused));
    moves.choices.retain(|choice| !choice.on.is_empty());
}

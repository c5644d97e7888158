//! Between stages 3 and 4: terms that begin alike share their states, and pushes that could be
//! made at the same point become one symbol.
//!
//! ```text
//! Q0 = name Q1 + p1 Q5;   Q5 = name Q6
//! Q0 = p1 Q0';            Q0' = name {Q1, Q6}
//! ```
//!
//! The sharing is the subset construction, in [`crate::derive::lr`]. This stage puts that automaton back
//! into the paper's form. An LR parser pushes every state; the machine pushes one only when it is
//! left by the first symbol of a rule, since only then will a reduction come back to it. So each LR
//! state has an *outer* part, which goes on with the terms that led to it, and an *inner* part
//! after its push. The LR states that follow an equation become rows of the state at its end.

mod frames;

use rustc_hash::FxHashMap;

use crate::derive::lr::{Automaton, Items, LrId, LrState, Reduction};
use crate::derive::machine::{
    Choice, Machine, Moves, Purpose, Row, StackSymbol, StackSymbolId, State, StateId, Step, Term,
};
use crate::derive::precedence::Verdict;
use crate::grammar::token_set::TokenSet;
use crate::grammar::{EquationId, EquationKind, Grammar, RuleId, Symbol, TokenId};
use crate::index::{Id, IdVec};
use frames::Frames;

pub fn merge(grammar: &Grammar, items: &Items, automaton: &Automaton) -> Machine {
    let frames = Frames::new(grammar, items, automaton);
    let mut symbols = IdVec::default();
    let symbol_of = automaton.states.pairs().map(|(origin, state)| {
        let is_pushed = state.edges.iter().any(|&(_, next)| frames.is_entered_by_push(next));
        is_pushed
            .then(|| symbols.push(StackSymbol { origin, holds: frames.held(origin), resume: None }))
    });
    let symbol_of = symbol_of.collect();
    let mut returns = grammar.equations.map(|_| Vec::new());
    for (origin, state) in automaton.states.pairs() {
        for &(symbol, next) in state.gotos() {
            if let Some(equation) = symbol.equation().filter(|_| frames.is_entered_by_push(next)) {
                returns[equation].push((origin, next));
            }
        }
    }
    let mut merger = Merger {
        grammar,
        items,
        automaton,
        frames,
        symbol_of,
        returns,
        parts: Vec::new(),
        ids: FxHashMap::default(),
        predictions: FxHashMap::default(),
    };

    let starts =
        (0..grammar.entries.len()).map(|entry| merger.id(Part::Outer(LrId::new(entry)))).collect();
    let mut states = IdVec::default();
    while let Some(&part) = merger.parts.get(states.len()) {
        states.push(merger.state(part));
    }
    for symbol in symbols.iter_mut() {
        let takes_error =
            automaton.states[symbol.origin].after(Symbol::Token(TokenId::ERROR)).is_some();
        symbol.resume = takes_error.then(|| merger.inner(symbol.origin).0);
    }
    let mut machine = Machine { states, symbols, starts };
    machine.name_apart();
    machine
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Outer(LrId),
    Inner(LrId),
    Return(EquationId),
}

struct Merger<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    automaton: &'a Automaton,
    frames: Frames<'a>,
    symbol_of: IdVec<LrId, Option<StackSymbolId>>,
    /// The edges on each equation that push.
    returns: IdVec<EquationId, Vec<(LrId, LrId)>>,
    parts: Vec<Part>,
    ids: FxHashMap<Part, StateId>,
    /// The first LR state that was seen to make each prediction.
    predictions: FxHashMap<Prediction, LrId>,
}

/// What an LR state does after its push. Hundreds of states may begin an expression in the same
/// way, each with a term for every keyword, and they share one inner part.
#[derive(PartialEq, Eq, Hash)]
struct Prediction {
    /// The state after each token, which tells the token too.
    shifts: Vec<u32>,
    reductions: Vec<(RuleId, TokenSet)>,
}

impl Merger<'_> {
    fn id(&mut self, part: Part) -> StateId {
        *self.ids.entry(part).or_insert_with(|| {
            self.parts.push(part);
            StateId::new(self.parts.len() - 1)
        })
    }

    fn state(&mut self, part: Part) -> State {
        let Self { grammar, items, automaton, .. } = *self;
        let name = |q| format!("Q{}", items[q].number);
        match part {
            Part::Outer(origin) => {
                let rows = vec![self.outer(origin)];
                let (name, purpose) = match grammar.entries.get(origin.index()) {
                    Some(entry) => (
                        grammar.equations[entry.equation].name.clone(),
                        Purpose::Start(entry.equation),
                    ),
                    None => (name(automaton.states[origin].kernel[0]), Purpose::Continue),
                };
                State { name, purpose, holds: self.frames.held(origin), rows }
            }
            Part::Inner(origin) => {
                let mut choices = self.choices(origin, true);
                drop_outer_losers(grammar, &automaton.states[origin], &mut choices);
                let kernel = &automaton.states[origin].kernel;
                let mut used = kernel
                    .iter()
                    .flat_map(|&q| &items[q].edges)
                    .filter_map(|edge| edge.0.equation());
                let first = used.find(|&it| grammar.equations[it].kind.is_listed());
                let name = name(first.map_or(kernel[0], |equation| items.start(equation)));
                State {
                    name,
                    purpose: Purpose::Predict,
                    holds: Vec::new(),
                    rows: vec![self.row(origin, choices)],
                }
            }
            Part::Return(equation) => {
                let symbol = Symbol::Equation(equation);
                let (mut rows, mut places) = (Vec::new(), FxHashMap::default());
                for (origin, next) in std::mem::take(&mut self.returns[equation]) {
                    let place = *places.entry(next).or_insert_with(|| {
                        rows.push(self.outer(next));
                        rows.len() - 1
                    });
                    rows[place].tops.extend(self.symbol_of[origin]);
                }
                let entry = grammar.entries.iter().find(|entry| entry.accept == equation);
                let purpose = entry
                    .map_or(Purpose::Return(equation), |entry| Purpose::Accept(entry.equation));
                let is_accept = grammar.equations[equation].kind == EquationKind::Accept;
                let name = if is_accept { "accept".to_owned() } else { name(items.end(equation)) };
                State { name, purpose, holds: vec![symbol], rows }
            }
        }
    }

    fn row(&self, origin: LrId, choices: Vec<Choice>) -> Row {
        Row {
            tops: Vec::new(),
            origin,
            moves: Moves { choices, refused: TokenSet::empty(self.grammar), default: None },
        }
    }

    fn outer(&mut self, origin: LrId) -> Row {
        let mut choices = self.choices(origin, false);
        if let Some(symbol) = self.symbol_of[origin] {
            let (next, read) = self.inner(origin);
            let term = Term { steps: vec![Step::Push(symbol)], next };
            choices.extend(self.inner_reductions(origin).map(|Reduction { rule, on, .. }| {
                Choice { on: on.clone(), reduces: Some(*rule), term: term.clone() }
            }));
            choices.extend((!read.is_empty()).then_some(Choice { on: read, reduces: None, term }));
        }
        self.row(origin, choices)
    }

    /// The state after the push of `origin`, and the tokens that it reads.
    fn inner(&mut self, origin: LrId) -> (StateId, TokenSet) {
        let state = &self.automaton.states[origin];
        let (mut shifts, mut read) = (Vec::new(), TokenSet::empty(self.grammar));
        for &(symbol, next) in &state.edges {
            if let Symbol::Token(token) = symbol
                && self.frames.is_entered_by_push(next)
            {
                shifts.push(next.index() as u32);
                read.insert(token);
            }
        }
        let reductions = self.inner_reductions(origin).map(|it| (it.rule, it.on.clone())).collect();
        // Where reductions meet, the moves before the push have a say in those after it.
        let first = match state.reductions.len() {
            0 | 1 => *self.predictions.entry(Prediction { shifts, reductions }).or_insert(origin),
            _ => origin,
        };
        (self.id(Part::Inner(first)), read)
    }

    fn inner_reductions(&self, origin: LrId) -> impl Iterator<Item = &Reduction> {
        let reductions = self.automaton.states[origin].reductions.iter();
        reductions.filter(move |reduction| self.reduction(origin, reduction.rule).0)
    }

    /// The moves of an LR state that come after its push, or those that need none.
    fn choices(&mut self, origin: LrId, inner: bool) -> Vec<Choice> {
        let state = &self.automaton.states[origin];
        let mut choices = Vec::new();
        for (token, next) in state.shifts() {
            if self.frames.is_entered_by_push(next) == inner {
                let term =
                    Term { steps: vec![Step::Shift(token)], next: self.id(Part::Outer(next)) };
                choices.push(Choice {
                    on: TokenSet::of(self.grammar, [token]),
                    reduces: None,
                    term,
                });
            }
        }
        for reduction in &state.reductions {
            let (is_inner, pops, next) = self.reduction(origin, reduction.rule);
            if is_inner == inner {
                let term = Term {
                    steps: vec![Step::Reduce { rule: reduction.rule, pops }],
                    next: self.id(next),
                };
                choices.push(Choice {
                    on: reduction.on.clone(),
                    reduces: Some(reduction.rule),
                    term,
                });
            }
        }
        choices
    }

    /// Whether a reduction comes after the push, how many symbols it pops, and where it leads.
    fn reduction(&self, origin: LrId, rule: RuleId) -> (bool, usize, Part) {
        let rule = &self.grammar.rules[rule];
        if !rule.symbols.is_empty() {
            return (
                false,
                self.frames.pushes_within(origin, rule.symbols.len()),
                Part::Return(rule.equation),
            );
        }
        let next = self.automaton.states[origin].after(Symbol::Equation(rule.equation));
        match next.filter(|&next| !self.frames.is_entered_by_push(next)) {
            Some(next) => (false, 0, Part::Outer(next)),
            None => (true, 0, Part::Return(rule.equation)),
        }
    }
}

/// A move from before the push can decide among those after it: a shift there may have beaten one
/// of two reductions. The inner part cannot see that move, so it is left only the winner.
fn drop_outer_losers(grammar: &Grammar, state: &LrState, inner: &mut Vec<Choice>) {
    if state.reductions.len() < 2 {
        return;
    }
    for (token, cell) in state.contested_cells(grammar) {
        let Verdict::Reduce(winner) = cell.yaccs_move() else { continue };
        let moves = state.reductions_on(token).len()
            + usize::from(state.after(Symbol::Token(token)).is_some());
        let rivals: Vec<_> = inner.iter_mut().filter(|it| it.on.contains(token)).collect();
        if rivals.len() < moves && rivals.iter().any(|it| it.reduces == Some(winner)) {
            let losers = rivals.into_iter().filter(|it| it.reduces != Some(winner));
            losers.for_each(|loser| loser.on.remove(token));
        }
    }
    inner.retain(|choice| !choice.on.is_empty());
}

impl Machine {
    /// Tells apart states that are named after the same Q state: `Q3`, `Q3a`, `Q3b`.
    pub(crate) fn name_apart(&mut self) {
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        for state in self
            .states
            .iter_mut()
            .filter(|it| !matches!(it.purpose, Purpose::Start(_) | Purpose::Accept(_)))
        {
            let stem = state.name.trim_end_matches(|c: char| c.is_ascii_lowercase()).to_owned();
            let count = counts.entry(stem.clone()).or_default();
            let mut suffix = String::new();
            let mut left = *count;
            while left > 0 {
                suffix.insert(0, char::from(b'a' + ((left - 1) % 26) as u8));
                left = (left - 1) / 26;
            }
            *count += 1;
            state.name = stem + &suffix;
        }
    }
}

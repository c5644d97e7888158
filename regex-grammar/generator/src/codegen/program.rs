//! The machine, with each term boiled down to its effect. Tables and code are both written from this.
//!
//! Values wait on stacks of their own, so a push moves none, and a term's work on values is apart
//! from its work on the stack of symbols. Most terms of a large grammar do no work on values at all.

use super::layout::{Layout, symbols_of};
use crate::derive::machine::{Machine, Moves, StackSymbolId, StateId, Step, Term};
use crate::grammar::semantics::Semantics;
use crate::grammar::{Grammar, RuleId, Symbol, TokenId};
use crate::index::{Id, IdVec, Interner, id};

id!(EffectId);
id!(RowId);

/// A step that makes values. Steps that have the same code are one and the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Work {
    Shift(TokenId),
    Reduce(RuleId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    pub consumes: bool,
    pub work: Vec<Work>,
    pub pops: usize,
    /// They come after the pops.
    pub pushes: Vec<StackSymbolId>,
    pub next: StateId,
}

impl Effect {
    /// Whether it reads a token and pushes one symbol. That symbol can be looked up by the token.
    pub fn is_plain_shift(&self) -> bool {
        self.consumes && self.pushes.len() == 1
    }

    /// Equal for effects that can share their code.
    pub fn shape(&self) -> Self {
        let pushes =
            if self.is_plain_shift() { vec![StackSymbolId::new(0)] } else { self.pushes.clone() };
        Self { pushes, ..self.clone() }
    }
}

/// The effect of each token, and last that of anything else.
pub(super) struct Row {
    /// [`Row::REFUSED`], or [`Row::FIRST_EFFECT`] more than an effect's number.
    pub cells: Vec<u32>,
    /// Those in the cells, each once.
    pub effects: Vec<EffectId>,
}

impl Row {
    pub const REFUSED: u32 = 0;
    /// The number between stands for acceptance.
    pub const FIRST_EFFECT: u32 = 2;

    pub fn on(&self, token: usize) -> Option<EffectId> {
        self.cells[token].checked_sub(Self::FIRST_EFFECT).map(|it| EffectId::new(it as usize))
    }
}

/// What a state does under some tops.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pick {
    Always(EffectId),
    ByToken(RowId),
}

impl Pick {
    /// Whether it needs no token.
    pub fn is_blind(self) -> bool {
        matches!(self, Self::Always(_))
    }
}

pub(super) struct Program {
    pub effects: IdVec<EffectId, Effect>,
    pub rows: IdVec<RowId, Row>,
    /// One for each of a state's rows in the machine.
    pub picks: IdVec<StateId, Vec<Pick>>,
}

struct Builder<'a> {
    shifts: IdVec<TokenId, Option<Work>>,
    reductions: IdVec<RuleId, Option<Work>>,
    effects: Interner<Effect>,
    /// The last term that read each token. Most rows read a token by the same one.
    recent: IdVec<TokenId, Option<(&'a Term, EffectId)>>,
    row_numbers: Interner<Vec<u32>>,
    row_effects: Vec<Vec<EffectId>>,
}

impl Program {
    pub fn new(
        grammar: &Grammar,
        semantics: &Semantics,
        layout: &Layout,
        machine: &Machine,
    ) -> Self {
        let mut builder = Builder {
            shifts: shifts(grammar, semantics, layout),
            reductions: reductions(grammar, semantics, layout),
            effects: Interner::default(),
            recent: grammar.tokens.map(|_| None),
            row_numbers: Interner::default(),
            row_effects: Vec::new(),
        };
        let picks = machine
            .states
            .map(|state| state.rows.iter().map(|row| builder.pick(&row.moves)).collect());
        let rows = builder.row_numbers.into_values().into_iter().zip(builder.row_effects);
        Self {
            effects: builder.effects.into_values().into_iter().collect(),
            rows: rows.map(|(cells, effects)| Row { cells, effects }).collect(),
            picks,
        }
    }

    pub fn effects_of<'a>(&'a self, pick: &'a Pick) -> &'a [EffectId] {
        match pick {
            Pick::Always(effect) => std::slice::from_ref(effect),
            Pick::ByToken(row) => &self.rows[*row].effects,
        }
    }

    /// Each effect of a state once, in order.
    pub fn effects_in(&self, state: StateId) -> Vec<EffectId> {
        let mut effects = Vec::new();
        self.picks[state].iter().for_each(|pick| effects.extend_from_slice(self.effects_of(pick)));
        effects.sort_unstable();
        effects.dedup();
        effects
    }
}

impl<'a> Builder<'a> {
    fn pick(&mut self, moves: &'a Moves) -> Pick {
        if let Some(term) = moves.unconditional() {
            return Pick::Always(self.effect(term));
        }
        let cell = |effect: EffectId| effect.index() as u32 + Row::FIRST_EFFECT;
        let default = moves.default.as_ref().map(|term| self.effect(term));
        let mut cells = vec![default.map_or(Row::REFUSED, cell); self.shifts.len() + 1];
        let mut effects = Vec::from_iter(default);
        for choice in &moves.choices {
            let effect = self.effect(&choice.term);
            match choice.term.steps.first() {
                Some(Step::Shift(token)) => cells[token.index()] = cell(effect),
                _ => choice.on.iter().for_each(|token| cells[token.index()] = cell(effect)),
            }
            if effects.last() != Some(&effect) {
                effects.push(effect);
            }
        }
        moves.refused.iter().for_each(|token| cells[token.index()] = Row::REFUSED);
        let row = self.row_numbers.number(cells);
        if row == self.row_effects.len() {
            effects.sort_unstable();
            effects.dedup();
            self.row_effects.push(effects);
        }
        Pick::ByToken(RowId::new(row))
    }

    fn effect(&mut self, term: &'a Term) -> EffectId {
        let read = match term.steps.first() {
            Some(&Step::Shift(token)) => Some(token),
            _ => None,
        };
        if let Some(token) = read
            && let Some((recent, id)) = self.recent[token]
            && recent == term
        {
            return id;
        }
        let mut effect = Effect {
            consumes: read.is_some(),
            work: Vec::new(),
            pops: 0,
            pushes: Vec::new(),
            next: term.next,
        };
        for &step in &term.steps {
            match step {
                Step::Shift(token) => effect.work.extend(self.shifts[token]),
                Step::Push(symbol) => effect.pushes.push(symbol),
                Step::Reduce { rule, pops } => {
                    effect.work.extend(self.reductions[rule]);
                    effect.pops += pops.saturating_sub(effect.pushes.len());
                    effect.pushes.truncate(effect.pushes.len().saturating_sub(pops));
                }
            }
        }
        let id = EffectId::new(self.effects.number(effect));
        read.into_iter().for_each(|token| self.recent[token] = Some((term, id)));
        id
    }
}

/// For each of some things, the first that has the same key; `None` if it has no key.
fn representatives<I: Id, K: std::hash::Hash + Eq>(
    keys: impl Iterator<Item = (I, Option<K>)>,
    work: fn(I) -> Work,
) -> IdVec<I, Option<Work>> {
    let mut first = rustc_hash::FxHashMap::default();
    keys.map(|(id, key)| Some(work(*first.entry(key?).or_insert(id)))).collect()
}

fn shifts(
    grammar: &Grammar,
    semantics: &Semantics,
    layout: &Layout,
) -> IdVec<TokenId, Option<Work>> {
    let key = |token: TokenId| {
        let fields = &layout.fields.tokens[token];
        let is_text = semantics.lexicon.is_some() && token != TokenId::ERROR;
        let has_own_code = !is_text && layout.value_stack(Symbol::Token(token)).is_some();
        (!fields.is_empty()).then_some((fields, has_own_code.then_some(token)))
    };
    representatives(grammar.tokens.ids().map(|token| (token, key(token))), Work::Shift)
}

fn reductions(
    grammar: &Grammar,
    semantics: &Semantics,
    layout: &Layout,
) -> IdVec<RuleId, Option<Work>> {
    let key = |rule: RuleId| {
        (!layout.leaves_values_alone(grammar, semantics, rule)).then(|| {
            let symbols = symbols_of(grammar, semantics, rule).into_iter();
            let operands =
                Vec::from_iter(symbols.map(|it| (&layout.fields[it], layout.may_be_empty[it])));
            let result = &layout.fields.equations[grammar.rules[rule].equation];
            (&semantics.recipes[rule], operands, grammar.rules[rule].symbols.len(), result)
        })
    };
    representatives(grammar.rules.ids().map(|rule| (rule, key(rule))), Work::Reduce)
}

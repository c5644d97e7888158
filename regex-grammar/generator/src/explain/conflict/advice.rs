//! Advice that has been tried.
//!
//! Each likely remedy is made on a copy of the grammar, whose automaton is then built again. It
//! works if the conflicts at hand are gone and no new ones have come. Of those that work, the first
//! that is not seen to drop a sentence is given; if all drop some, the first, with one that it
//! drops. A `prefer` line always works, so it comes last and needs no trial.

use std::slice;

use rustc_hash::FxHashSet;

use super::change::{Change, Side, Term};
use super::{Conflict, Scene, conflicts};
use crate::derive::Derivation;
use crate::derive::lr::Automaton;
use crate::grammar::analysis::Analysis;
use crate::grammar::{EquationId, EquationKind, Grammar, Preference, RuleId, Syntax, TokenId};

/// The trials of one report may build this many states in all: a few of the largest grammars'.
const MAX_STATES: usize = 20_000;
/// Writing an equation in place can pass the conflict on to its users. It is followed so far.
const MAX_ROUNDS: usize = 3;
/// Advice that names more terms, tokens or equations than this would not be read.
const MAX_NAMED: usize = 6;
const MAX_TOKENS: usize = 24;

/// What stays the same about a conflict when the grammar is changed around it.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    term: Term,
    rival: Option<Term>,
    token: TokenId,
}

impl Identity {
    fn of(grammar: &Grammar, conflict: &Conflict) -> Self {
        let rival = conflict.rival.map(|rule| Term::of(grammar, rule));
        Self { term: Term::of(grammar, conflict.reduction), rival, token: conflict.token }
    }
}

/// The grammar after some changes.
struct Trial {
    changes: Vec<Change>,
    derivation: Derivation,
    automaton: Automaton,
    /// The conflicts that should be gone, and those that are new.
    left: Vec<Conflict>,
}

#[derive(Clone, Copy)]
enum Plan {
    SplitStates,
    /// Starting with the equation of one side, or of both.
    WriteInPlace(Sides),
    Associate,
    AddOperators,
    Rank(Side),
    Remove(Sides),
    /// With one of two terms written in place, the choice is between the other and a token.
    WriteInPlaceAndRank(Sides),
}

#[derive(Clone, Copy)]
enum Sides {
    This,
    Rival,
    Both,
}

pub(super) struct Adviser<'a> {
    scene: Scene<'a>,
    all: &'a [Conflict],
    states_left: usize,
    /// The names of levels that earlier advice has made up.
    made_up: Vec<String>,
    /// The tokens that it has given a level.
    ranked: Vec<TokenId>,
}

/// One group of conflicts.
struct Case<'a> {
    shown: &'a Conflict,
    group: &'a [Conflict],
    /// The other groups' conflicts, which may stay.
    others: FxHashSet<Identity>,
}

impl<'a> Adviser<'a> {
    pub fn new(scene: Scene<'a>, all: &'a [Conflict]) -> Self {
        Self { scene, all, states_left: MAX_STATES, made_up: Vec::new(), ranked: Vec::new() }
    }

    pub fn advise(&mut self, shown: &Conflict, group: &[Conflict], is_ambiguous: bool) -> String {
        let (scene, grammar) = (self.scene, self.scene.grammar);
        let mut others: FxHashSet<_> =
            self.all.iter().map(|it| Identity::of(grammar, it)).collect();
        group.iter().for_each(|conflict| _ = others.remove(&Identity::of(grammar, conflict)));
        let case = Case { shown, group, others };
        let cells = [slice::from_ref(shown), group].concat();

        let mut lossy = None;
        for plan in self.plans(shown, is_ambiguous) {
            let Some(trial) = self.follow(plan, &case).filter(|it| it.left.is_empty()) else {
                continue;
            };
            match scene.lost_to(&trial.derivation.scene(&trial.automaton), &cells) {
                None => return self.word(&trial.changes, shown, None),
                Some(sentence) => _ = lossy.get_or_insert((trial.changes, sentence)),
            }
        }
        let last_resort = [Change::Prefer(shown.preference())];
        let mut preferring = grammar.clone();
        last_resort[0].apply(&mut preferring);
        match (scene.lost_to(&Scene { grammar: &preferring, ..scene }, &cells), lossy) {
            (Some(_), Some((changes, lost))) => {
                self.word(&changes, shown, Some(scene.show_sentence(&lost)))
            }
            (lost, _) => self.word(&last_resort, shown, lost.map(|it| scene.show_sentence(&it))),
        }
    }

    fn plans(&self, shown: &Conflict, is_ambiguous: bool) -> Vec<Plan> {
        let grammar = self.scene.grammar;
        let mut plans = Vec::new();
        if grammar.prefers(Preference::Lalr) && grammar.syntax == Syntax::Equations {
            plans.push(Plan::SplitStates);
        }
        let sides: &[_] = match shown.rival {
            Some(_) => &[Sides::This, Sides::Rival, Sides::Both],
            None => &[Sides::This],
        };
        // No rewriting takes a reading away.
        plans.extend(sides.iter().filter(|_| !is_ambiguous).map(|&it| Plan::WriteInPlace(it)));
        if shown.rival.is_some() {
            let either = [Sides::Rival, Sides::This];
            plans.extend(either.map(Plan::Remove).into_iter().filter(|_| is_ambiguous));
            plans.extend(either.map(Plan::WriteInPlaceAndRank));
        } else {
            plans.extend([Plan::Associate, Plan::AddOperators]);
            plans.extend([Side::Read, Side::End].map(Plan::Rank));
        }
        plans
    }

    /// `None` if the plan does not apply.
    fn follow(&mut self, plan: Plan, case: &Case) -> Option<Trial> {
        let (grammar, shown) = (self.scene.grammar, case.shown);
        let rules = |sides| match sides {
            Sides::This => vec![shown.reduction],
            Sides::Rival => Vec::from_iter(shown.rival),
            Sides::Both => [shown.reduction].into_iter().chain(shown.rival).collect(),
        };
        let equations = |sides| rules(sides).into_iter().map(|it| grammar.rules[it].equation);
        let changes = match plan {
            Plan::SplitStates => vec![Change::SplitStates],
            Plan::WriteInPlace(sides) => {
                return self.write_in_place(equations(sides).collect(), case);
            }
            Plan::Associate => {
                let level = grammar.rules[shown.reduction].level?;
                (grammar.tokens[shown.token].level == Some(level)).then_some(())?;
                vec![Change::Associate(level)]
            }
            Plan::AddOperators => vec![operators(grammar, case)?],
            Plan::Rank(winner) => vec![self.rank(self.scene, case.group, winner)?],
            Plan::Remove(sides) => {
                let rule = *rules(sides).first()?;
                let term = Term::of(grammar, rule);
                let is_plain = grammar.kind_of(rule) == EquationKind::Written;
                let is_one_rule = term.rules(grammar).count() == 1;
                (is_plain && is_one_rule && has_a_rival_everywhere(self.scene, rule))
                    .then_some(())?;
                vec![Change::Remove(term)]
            }
            Plan::WriteInPlaceAndRank(sides) => {
                let trial =
                    self.try_out(equations(sides).map(Change::WriteInPlace).collect(), case)?;
                let rank =
                    self.rank(trial.derivation.scene(&trial.automaton), &trial.left, Side::Read)?;
                [trial.changes, vec![rank]].concat()
            }
        };
        self.try_out(changes, case)
    }

    fn write_in_place(&mut self, mut equations: Vec<EquationId>, case: &Case) -> Option<Trial> {
        equations.dedup();
        for _ in 0..MAX_ROUNDS {
            let changes = equations.iter().copied().map(Change::WriteInPlace).collect();
            let trial = self.try_out(changes, case)?;
            if trial.left.is_empty() {
                return Some(trial);
            }
            let before = equations.len();
            let rules = &trial.derivation.grammar.rules;
            extend_set(&mut equations, trial.left.iter().map(|it| rules[it.reduction].equation));
            (before + 1..=MAX_NAMED).contains(&equations.len()).then_some(())?;
        }
        None
    }

    /// Levels for whatever lacks one in `conflicts`, if all of them are against a token.
    fn rank(&self, scene: Scene, conflicts: &[Conflict], winner: Side) -> Option<Change> {
        let grammar = scene.grammar;
        let (mut terms, mut tokens) = (Vec::new(), Vec::new());
        for &Conflict { state, token, rival, .. } in conflicts {
            rival.is_none().then_some(())?;
            extend_set(&mut tokens, grammar.tokens[token].level.is_none().then_some(token));
            let rules = scene.automaton.states[state].cell(grammar, token).reductions;
            for rule in rules.into_iter().filter(|&rule| grammar.rules[rule].level.is_none()) {
                // An `@` is for every way through a term, and a list or an action takes none.
                let term = Term::of(grammar, rule);
                let is_whole = matches!(grammar.kind_of(rule), EquationKind::Written);
                let is_free = term.rules(grammar).all(|way| grammar.rules[way].level.is_none());
                (is_whole && is_free).then_some(())?;
                extend_set(&mut terms, [term]);
            }
            (terms.len() <= MAX_NAMED && tokens.len() <= MAX_TOKENS).then_some(())?;
        }
        let stem = if winner == Side::Read { "short" } else { "long" };
        let is_taken = |name: &String| {
            let members = grammar.levels.iter().flat_map(|level| &level.members);
            let mut spellings = members.chain(grammar.tokens.iter().map(|it| &it.spelling));
            spellings.any(|it| it.text() == name)
                || grammar.equations.iter().any(|it| it.name == *name)
                || self.made_up.contains(name)
        };
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let name = [stem.to_owned()].into_iter().chain(numbered).find(|it| !is_taken(it))?;
        (!terms.is_empty() || !tokens.is_empty()).then_some(Change::Rank {
            winner,
            name,
            terms,
            tokens,
        })
    }

    fn try_out(&mut self, changes: Vec<Change>, case: &Case) -> Option<Trial> {
        let mut grammar = self.scene.grammar.clone();
        changes.iter().try_for_each(|change| change.apply(&mut grammar))?;
        self.states_left = self.states_left.checked_sub(self.scene.automaton.states.len())?;
        let analysis = Analysis::new(&grammar);
        let mut lengths = analysis.shortest.iter().zip(self.scene.analysis.shortest.iter());
        lengths.all(|(now, before)| now.is_some() == before.is_some()).then_some(())?;
        let derivation = Derivation::new(grammar, analysis);
        let automaton = derivation.automaton(derivation.parser_kind()).ok()?;
        let mut left = conflicts(&derivation.grammar, &automaton);
        left.retain(|conflict| !case.others.contains(&Identity::of(&derivation.grammar, conflict)));
        Some(Trial { changes, derivation, automaton, left })
    }

    fn word(&mut self, changes: &[Change], shown: &Conflict, lost: Option<String>) -> String {
        let grammar = self.scene.grammar;
        let mut remark = "";
        for change in changes {
            if let Change::Rank { name, .. } = change {
                self.made_up.push(name.clone());
            }
            if let Change::Rank { tokens, .. } | Change::AddOperators(tokens) = change {
                if tokens.iter().any(|token| self.ranked.contains(token)) {
                    remark = " A token that an earlier help gives a level needs no second.";
                }
                self.ranked.extend(tokens);
            }
        }
        let this = Term::of(grammar, shown.reduction);
        let orders: Vec<_> = changes.iter().map(|change| change.word(grammar, this)).collect();
        let cost = match lost {
            Some(sentence) => format!("That drops sentences, such as {sentence}."),
            None if changes.iter().all(|change| matches!(change, Change::WriteInPlace(_))) => {
                "The choice can then wait, and the equations keep all their sentences.".to_owned()
            }
            None if changes.iter().all(|change| change.keeps_sentences(grammar)) => {
                "The equations keep all their sentences.".to_owned()
            }
            None => "That picks a reading; no sentence was found that it drops.".to_owned(),
        };
        format!("{}.\n{cost}{remark}", orders.join(";\nthen "))
    }
}

/// Whether another term can end wherever `rule` can. If not, the grammar needs it elsewhere.
fn has_a_rival_everywhere(scene: Scene, rule: RuleId) -> bool {
    scene.automaton.states.iter().all(|state| {
        let own = state.reductions.iter().filter(|reduction| reduction.rule == rule);
        own.flat_map(|reduction| reduction.on.iter()).all(|it| state.reductions_on(it).len() > 1)
    })
}

/// A level for the tokens that lack one, if the conflicts are between operators: each term ends
/// in an operand, and one of them meets its own token or is infix with a level already.
fn operators(grammar: &Grammar, case: &Case) -> Option<Change> {
    let mut tokens = Vec::new();
    let mut is_likely = false;
    for conflict in [case.shown].into_iter().chain(case.group) {
        let rule = &grammar.rules[conflict.reduction];
        let last = rule.level.is_none().then(|| grammar.last_token(conflict.reduction)).flatten();
        rule.symbols.last()?.equation()?;
        let is_infix = rule.symbols[0].equation().is_some();
        is_likely |= last == Some(conflict.token) || is_infix && rule.level.is_some();
        let unranked = last.into_iter().chain([conflict.token]);
        extend_set(&mut tokens, unranked.filter(|&token| grammar.tokens[token].level.is_none()));
    }
    (is_likely && (1..=MAX_TOKENS).contains(&tokens.len())).then_some(Change::AddOperators(tokens))
}

fn extend_set<T: PartialEq>(set: &mut Vec<T>, items: impl IntoIterator<Item = T>) {
    for item in items {
        if !set.contains(&item) {
            set.push(item);
        }
    }
}

//! Finds the conflicts that precedence leaves, and says each cause once.

mod advice;
mod ambiguity;
mod approach;
mod branches;
mod cause;
mod change;
mod example;
mod idle;
mod loss;
mod readings;
mod sample;

use crate::derive::lr::{Automaton, Items, LrId};
use crate::derive::precedence::Cell;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Preference, RuleId, Symbol, TokenId};
use crate::read::validate;
use advice::Adviser;
pub use ambiguity::Ambiguity;
pub use branches::Event;
pub use idle::deciding_levels;
use readings::Readings;

/// More than this many causes are only counted.
const MAX_REPORTS: usize = 10;

/// Two moves that are possible in one state on one token.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub state: LrId,
    pub token: TokenId,
    pub reduction: RuleId,
    /// Another reduction, or `None` for a shift.
    pub rival: Option<RuleId>,
}

/// All that an explanation draws on.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub items: &'a Items,
    pub automaton: &'a Automaton,
}

impl Conflict {
    /// The move that Yacc would make in `cell`, against the first that it would not.
    fn in_cell(state: LrId, token: TokenId, cell: &Cell) -> Self {
        let rival = cell.reductions.get(1).copied().filter(|_| !cell.shifts);
        Self { state, token, reduction: cell.reductions[0], rival }
    }

    /// The `prefer` line that settles it.
    pub fn preference(&self) -> Preference {
        if self.rival.is_some() { Preference::First } else { Preference::Shift }
    }
}

/// A conflict for each cell that precedence leaves, whether or not a `prefer` line settles it.
pub fn left_by_precedence(grammar: &Grammar, automaton: &Automaton) -> Vec<Conflict> {
    let mut found = Vec::new();
    for (id, state) in automaton.states.pairs() {
        for (token, cell) in state.contested_cells(grammar) {
            found.extend(cell.needs().map(|_| Conflict::in_cell(id, token, &cell)));
        }
    }
    found
}

/// Those that nothing settles.
pub fn conflicts(grammar: &Grammar, automaton: &Automaton) -> Vec<Conflict> {
    let mut found = left_by_precedence(grammar, automaton);
    found.retain(|conflict| !grammar.prefers(conflict.preference()));
    found
}

impl Scene<'_> {
    pub fn report(&self, diagnostics: &mut Diagnostics) {
        let all = conflicts(self.grammar, self.automaton);
        let groups = self.group(&all);
        if groups.is_empty() {
            return idle::warn(*self, diagnostics);
        }
        // A loop is the cause of its conflicts, and plainer than they are.
        let mut loops = validate::loops(self.grammar, self.analysis).peekable();
        if loops.peek().is_some() {
            return diagnostics.extend(loops);
        }
        let mut adviser = Adviser::new(*self, &all);
        for (index, group) in groups.iter().take(MAX_REPORTS).enumerate() {
            let mut diagnostic = self.explain(group, &mut adviser);
            if index + 1 == MAX_REPORTS && groups.len() > MAX_REPORTS {
                diagnostic = diagnostic.note(format!(
                    "Conflicts with {} more causes are not shown.",
                    groups.len() - MAX_REPORTS
                ));
            }
            diagnostics.push(diagnostic);
        }
    }

    /// An operator against itself needs the fewest words.
    fn plainest<'a>(&self, group: &'a [Conflict]) -> &'a Conflict {
        let is_plain = |it: &&Conflict| {
            it.rival.is_none() && self.grammar.last_token(it.reduction) == Some(it.token)
        };
        group.iter().find(is_plain).unwrap_or(&group[0])
    }

    /// Explains the plainest conflict of a group.
    fn explain(&self, group: &[Conflict], adviser: &mut Adviser) -> Diagnostic {
        let grammar = self.grammar;
        let conflict = self.plainest(group);
        let readings = Readings::new(self, conflict);
        let token = self.name(conflict.token);
        let (message, other) = match conflict.rival {
            None => (
                "this term could end, or the token could be read",
                format!("this term could read {token}"),
            ),
            Some(_) => (
                "this term could end, or another could",
                "this term could end there too".to_owned(),
            ),
        };
        let site = grammar.rules[conflict.reduction].site;
        let mut diagnostic = Diagnostic::error(site, format!("conflict before {token}: {message}"));
        let other_site = grammar.rules[readings.second_rule].site;
        if other_site.key() != site.key() {
            diagnostic =
                diagnostic.related(other_site, format!("the other side of the conflict: {other}"));
        }
        diagnostic = diagnostic.note(readings.show(self, conflict));

        let mut others: Vec<_> =
            group.iter().map(|it| it.token).filter(|&it| it != conflict.token).collect();
        others.sort_unstable();
        others.dedup();
        if !others.is_empty() {
            let names: Vec<_> = others.iter().take(8).map(|&token| self.name(token)).collect();
            let more = if others.len() > names.len() { " and others" } else { "" };
            diagnostic = diagnostic
                .note(format!("The same cause gives conflicts before {}{more}.", names.join(", ")));
        }
        diagnostic.help(adviser.advise(conflict, group, readings.is_ambiguous))
    }

    fn name(&self, token: TokenId) -> String {
        match token {
            TokenId::END => "the end of the input".to_owned(),
            _ => self.grammar.written(Symbol::Token(token)),
        }
    }
}

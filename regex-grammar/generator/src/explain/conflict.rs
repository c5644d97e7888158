//! Finds the conflicts that precedence leaves, and says each cause once.

mod approach;
mod example;
mod loss;
mod readings;

use rustc_hash::FxHashMap;

use crate::derive::lr::{Automaton, Items, LrId};
use crate::derive::precedence::{Cell, Verdict};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::analysis::Analysis;
use crate::grammar::{
    EquationKind, Grammar, Preference, RuleId, Spelling, Symbol, Syntax, TokenId,
};
use crate::read::validate;
use readings::Readings;

/// More than this many causes are only counted.
const MAX_REPORTS: usize = 10;
/// In tokens.
const MAX_SAMPLE: usize = 30;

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

/// What one change to the grammar could mend.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    /// This token's level is missing, or has no associativity.
    Token(TokenId),
    /// The term at this place has no token to take a level from, or ends where another does.
    Term((usize, usize)),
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
        let groups = self.group(conflicts(self.grammar, self.automaton));
        if groups.is_empty() {
            return super::idle::warn(*self, diagnostics);
        }
        // A loop is the cause of its conflicts, and plainer than they are.
        let mut loops = validate::loops(self.grammar, self.analysis).peekable();
        if loops.peek().is_some() {
            return loops.for_each(|it| diagnostics.push(it));
        }
        for (index, group) in groups.iter().take(MAX_REPORTS).enumerate() {
            let mut diagnostic = self.explain(group);
            if index + 1 == MAX_REPORTS && groups.len() > MAX_REPORTS {
                diagnostic = diagnostic.note(format!(
                    "Conflicts with {} more causes are not shown.",
                    groups.len() - MAX_REPORTS
                ));
            }
            diagnostics.push(diagnostic);
        }
    }

    /// A short sentence that shows something of the grammar: two operators between which
    /// precedence decides, or else the way through a state that lies far from the start.
    pub fn sample(&self) -> Vec<TokenId> {
        let (grammar, states) = (self.grammar, &self.automaton.states);
        let tokens = |words: Vec<Symbol>| {
            let tokens =
                words.into_iter().map(|word| word.token().filter(|&it| it != TokenId::ERROR));
            tokens.collect::<Option<Vec<_>>>().filter(|tokens| tokens.len() <= MAX_SAMPLE)
        };
        let is_infix = |rule: RuleId| matches!(grammar.rules[rule].symbols[..], [left, Symbol::Token(_), right] if left == right);
        let settled = states.pairs().flat_map(|(id, state)| {
            let reduction =
                state.reductions.iter().map(|it| it.rule).find(|&rule| is_infix(rule))?;
            let token = grammar
                .last_token(reduction)
                .filter(|&it| state.after(Symbol::Token(it)).is_some())?;
            (state.verdict(grammar, token) == Verdict::Reduce(reduction)).then_some(Conflict {
                state: id,
                token,
                reduction,
                rival: None,
            })
        });
        let readings =
            settled.take(4).map(|cell| Readings::new(self, &cell)).filter(|it| it.is_ambiguous);
        let far = states.ids().rev().take(100).map(|state| self.sentence_through(state));
        readings.map(|it| it.words).chain(far).find_map(tokens).unwrap_or_default()
    }

    fn causes(&self, conflict: &Conflict) -> Vec<Cause> {
        let term = |rule: RuleId| Cause::Term(self.grammar.rules[rule].site.key());
        if let Some(rival) = conflict.rival {
            return vec![term(conflict.reduction), term(rival)];
        }
        let mut causes = Vec::new();
        if self.grammar.rules[conflict.reduction].level.is_none() {
            causes.push(
                self.grammar
                    .last_token(conflict.reduction)
                    .map_or(term(conflict.reduction), Cause::Token),
            );
        }
        if causes.is_empty() || self.grammar.tokens[conflict.token].level.is_none() {
            causes.push(Cause::Token(conflict.token));
        }
        causes
    }

    /// Conflicts that are linked by their causes.
    fn group(&self, conflicts: Vec<Conflict>) -> Vec<Vec<Conflict>> {
        let mut links: FxHashMap<Cause, Cause> = FxHashMap::default();
        let root = |links: &FxHashMap<_, _>, cause| {
            std::iter::successors(Some(cause), |it| links.get(it).copied()).last()
        };
        for conflict in &conflicts {
            if let [first, second] = self.causes(conflict)[..]
                && let (Some(first), Some(second)) = (root(&links, first), root(&links, second))
                && first != second
            {
                links.insert(second, first);
            }
        }
        let mut places = crate::index::Interner::default();
        let mut groups = Vec::new();
        for conflict in conflicts {
            let place = places.number(root(&links, self.causes(&conflict)[0]));
            groups.resize_with(groups.len().max(place + 1), Vec::new);
            groups[place].push(conflict);
        }
        groups
    }

    /// Explains the plainest conflict of a group.
    pub fn explain(&self, group: &[Conflict]) -> Diagnostic {
        let grammar = self.grammar;
        // An operator against itself needs the fewest words.
        let plainest = group.iter().find(|it| {
            it.rival.is_none() && self.grammar.last_token(it.reduction) == Some(it.token)
        });
        let conflict = plainest.unwrap_or(&group[0]);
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
            let more = if others.len() > names.len() { ", ..." } else { "" };
            diagnostic = diagnostic
                .note(format!("The same cause gives conflicts before {}{more}.", names.join(", ")));
        }
        diagnostic.help(self.remedy(conflict, &readings, group))
    }

    fn name(&self, token: TokenId) -> String {
        match token {
            TokenId::END => "the end of the input".to_owned(),
            _ => self.grammar.written(Symbol::Token(token)),
        }
    }

    fn remedy(&self, conflict: &Conflict, readings: &Readings, group: &[Conflict]) -> String {
        let grammar = self.grammar;
        let (ended, read) =
            (&grammar.rules[conflict.reduction], &grammar.rules[readings.second_rule]);
        let token = self.name(conflict.token);
        let is_marker = |rule: RuleId| grammar.kind_of(rule) == EquationKind::Marker;
        if is_marker(conflict.reduction) || conflict.rival.is_some_and(is_marker) {
            return format!(
                "{token} does not tell whether a mid-term action is to run: move the action later in its term, or write the same one in both terms"
            );
        }
        if conflict.rival.is_some() && readings.is_ambiguous {
            return "both terms match the same text: remove one, or make them differ".to_owned();
        }
        if conflict.rival.is_some() || !readings.is_ambiguous {
            let name = &grammar.equations[ended.equation].name;
            return format!(
                "one token is not enough to choose: write the right side of `{name}` in place where it is used, so that the choice can wait"
            );
        }
        let (rank, directive, end) = match grammar.syntax {
            Syntax::Equations => ("@", "", ";"),
            Syntax::Yacc => ("%prec ", "%", ""),
        };
        let last = self.grammar.last_token(conflict.reduction);
        match (ended.level, grammar.tokens[conflict.token].level, last) {
            (Some(_), Some(_), _) => {
                format!(
                    "both have the same level, which has no associativity: make it `{directive}left` or `{directive}right`"
                )
            }
            (None, None, last)
                if read.symbols.starts_with(&ended.symbols) && last != Some(conflict.token) =>
            {
                format!(
                    "to read on, end this term with `{rank}short`, and add `{directive}precedence short; {directive}precedence {}{end}`",
                    self.as_declared(conflict.token)
                )
            }
            (None, _, None) => {
                format!("end the term with `{rank}name`, and give `name` and {token} each a level")
            }
            _ => {
                let mut missing = Vec::new();
                for cause in [conflict].into_iter().chain(group).flat_map(|it| self.causes(it)) {
                    match cause {
                        Cause::Token(token) if !missing.contains(&token) => missing.push(token),
                        _ => {}
                    }
                }
                let names: Vec<_> = missing.iter().take(8).map(|&token| self.name(token)).collect();
                let each = if names.len() > 1 { " each" } else { "" };
                let (names, first) = (names.join(", "), self.as_declared(missing[0]));
                format!("give {names}{each} a level, as in `{directive}left {first}{end}`")
            }
        }
    }

    /// To Yacc, `'+'` and `"+"` are different tokens.
    fn as_declared(&self, token: TokenId) -> String {
        match &self.grammar.tokens[token].spelling {
            Spelling::Quoted(text) if self.grammar.syntax == Syntax::Yacc && text.len() == 1 => {
                format!("'{}'", text.escape_default())
            }
            _ => self.name(token),
        }
    }
}

//! What a grammar's `prefer` lines settled, term by term.

use regex_grammar_generator::explain::conflict::Conflict;
use regex_grammar_generator::grammar::{Grammar, Preference, RuleId, Symbol, TokenId};

use crate::document::{Document, count};

/// For one line; the others are only counted.
const MAX_ROWS: usize = 20;
/// In one row.
const MAX_TOKENS: usize = 6;

/// The cells in which the same terms meet.
struct Group {
    reduction: RuleId,
    rival: Option<RuleId>,
    tokens: Vec<TokenId>,
}

pub fn list(grammar: &Grammar, settled: &[Conflict], document: &mut Document) {
    for preference in [Preference::Shift, Preference::First] {
        let mut cells: Vec<_> = settled.iter().filter(|it| it.preference() == preference).collect();
        if cells.is_empty() {
            continue;
        }
        cells.sort_by_cached_key(|it| (grammar.written_order(it.reduction), it.rival, it.token));
        let groups = cells.chunk_by(|a, b| (a.reduction, a.rival) == (b.reduction, b.rival));
        let groups: Vec<_> = groups.map(Group::new).collect();
        let shown = groups.iter().take(MAX_ROWS);
        let term = |rule| grammar.show_rule(rule, None);
        let (line, cells) = (grammar.cite(preference), count(cells.len(), "cell"));
        if preference == Preference::Shift {
            document
                .say(format!("By {line}, the token is read in {cells} where a term could end:"));
            document
                .list(["term", "token"], shown.map(|it| [term(it.reduction), it.show(grammar)]));
        } else {
            document.say(format!("By {line}, the earlier of two terms ends in {cells}:"));
            let row = |it: &Group| {
                [term(it.reduction), it.rival.map(term).unwrap_or_default(), it.show(grammar)]
            };
            document.list(["ends", "and not", "before"], shown.map(row));
        }
        if let Some(hidden @ 1..) = groups.len().checked_sub(MAX_ROWS) {
            document
                .say(format!("That leaves out {}; `lr` shows every cell.", count(hidden, "row")));
        }
    }
}

impl Group {
    fn new(cells: &[&Conflict]) -> Self {
        let mut tokens: Vec<_> = cells.iter().map(|it| it.token).collect();
        tokens.dedup();
        Self { reduction: cells[0].reduction, rival: cells[0].rival, tokens }
    }

    fn show(&self, grammar: &Grammar) -> String {
        let shown = self.tokens.iter().take(MAX_TOKENS);
        let mut words: Vec<_> = shown.map(|&token| grammar.written(Symbol::Token(token))).collect();
        let hidden = self.tokens.len() - words.len();
        words.extend((hidden > 0).then(|| format!("and {hidden} more")));
        words.join(" ")
    }
}

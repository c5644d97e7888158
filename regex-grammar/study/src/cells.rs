//! The action table of a state, with the context and the reason of each cell.

use regex_grammar_generator::derive::lr::LrId;
use regex_grammar_generator::derive::machine::{Machine, Row, State, Step, Term};
use regex_grammar_generator::derive::precedence::{Verdict, weigh};
use regex_grammar_generator::derive::system::QId;
use regex_grammar_generator::explain::conflict::Scene;
use regex_grammar_generator::grammar::token_set::TokenSet;
use regex_grammar_generator::grammar::{
    Associativity, EquationKind, Grammar, Preference, RuleId, Symbol, TokenId,
};

use crate::document::Table;

pub struct ActionTable {
    /// The last is `None`, for any other token.
    pub columns: Vec<Option<TokenId>>,
    /// The cells of each of the state's rows.
    pub cells: Vec<Vec<Cell>>,
}

pub struct Cell {
    /// `shift`, `reduce y3`, `push 2`, `accept` or `error`.
    pub action: String,
    pub why: Why,
}

pub struct Why {
    /// The symbols around the dot.
    pub context: String,
    pub reason: String,
}

impl Cell {
    pub fn sentence(&self) -> String {
        self.why.sentence(&self.action)
    }
}

impl Why {
    pub fn sentence(&self, action: &str) -> String {
        match self.reason.strip_prefix("conflict: ") {
            Some(cause) => format!("{action}: a conflict, since {cause}"),
            None => format!("{action}, since {}", self.reason),
        }
    }
}

impl ActionTable {
    /// `None` for a state that only reads tokens, or reads none.
    pub fn new(scene: Scene, machine: &Machine, state: &State) -> Option<Self> {
        let decides = |row: &Row| {
            row.moves.unconditional().is_none() && !row.moves.terms().all(Term::consumes)
        };
        if state.rows.len() < 2 && !state.rows.iter().any(decides) {
            return None;
        }
        let mut tokens = TokenSet::empty(scene.grammar);
        let mut has_end_column = false;
        for Row { moves, .. } in &state.rows {
            tokens.add(&moves.refused);
            moves.choices.iter().for_each(|choice| _ = tokens.add(&choice.on));
            let end = moves.on(TokenId::END);
            has_end_column |= end != moves.default.as_ref()
                && (moves.default.is_some() || !end.is_some_and(Term::consumes));
        }
        // As in the paper, `other` stands for the end too if nothing is lost by that.
        tokens.remove(TokenId::END);
        let columns: Vec<_> = tokens
            .iter()
            .chain(has_end_column.then_some(TokenId::END))
            .map(Some)
            .chain([None])
            .collect();
        let cell = |row: &Row, column: Option<TokenId>| {
            let accepts = !has_end_column && row.moves.on(TokenId::END).is_some_and(Term::consumes);
            let token = column.or(accepts.then_some(TokenId::END));
            let term = token.map_or(row.moves.default.as_ref(), |token| row.moves.on(token));
            Cell {
                action: action(scene.grammar, machine, term),
                why: explain(scene, row.origin, token, term),
            }
        };
        let cells = state
            .rows
            .iter()
            .map(|row| columns.iter().map(|&column| cell(row, column)).collect())
            .collect();
        Some(Self { columns, cells })
    }

    pub fn grid(&self, grammar: &Grammar, state: &State) -> Table {
        let name = |column: &Option<_>| {
            column.map_or("other".to_owned(), |it| grammar.bare(Symbol::Token(it)))
        };
        let header = ["top".to_owned()].into_iter().chain(self.columns.iter().map(name)).collect();
        let rows = state.rows.iter().zip(&self.cells).map(|(row, cells)| {
            [row_name(row)]
                .into_iter()
                .chain(cells.iter().map(|cell| cell.action.clone()))
                .collect()
        });
        Table { header, rows: rows.collect(), is_grid: true }
    }
}

/// `q1,2`, or `any`.
fn row_name(row: &Row) -> String {
    let tops: Vec<_> = row.tops.iter().map(ToString::to_string).collect();
    if tops.is_empty() { "any".to_owned() } else { format!("q{}", tops.join(",")) }
}

fn action(grammar: &Grammar, machine: &Machine, term: Option<&Term>) -> String {
    let Some(term) = term else { return "error".to_owned() };
    match term.steps[0] {
        _ if machine.states[term.next].is_accepting() => "accept".to_owned(),
        Step::Shift(_) => "shift".to_owned(),
        Step::Push(symbol) => format!("push {symbol}"),
        Step::Reduce { rule, .. } => grammar.rules[rule]
            .action
            .map_or("reduce".to_owned(), |action| format!("reduce y{action}")),
    }
}

/// The symbols of `rule` with a dot among them.
pub fn dotted(grammar: &Grammar, rule: RuleId, dot: usize) -> String {
    let mut words = bare(grammar, &grammar.rules[rule].symbols);
    words.insert(dot, ".".to_owned());
    words.join(" ")
}

fn bare(grammar: &Grammar, symbols: &[Symbol]) -> Vec<String> {
    symbols.iter().map(|&symbol| grammar.bare(symbol)).collect()
}

/// The items at which an LR state is pushed, or a few of them. A Q state stands for all the rules
/// with one prefix, and it is pushed for those that go on with an equation.
pub fn pushed_at(scene: Scene, state: LrId) -> String {
    const SHOWN: usize = 3;

    let Scene { grammar, items, automaton, .. } = scene;
    let kernel = &automaton.states[state].kernel;
    let mut edges: Vec<_> = kernel.iter().flat_map(|&q| &items[q].edges).collect();
    // With no such rule, it is pushed for recovery, or to agree with another way to the same end.
    let opens =
        |edge: &&(Symbol, QId)| edge.0.equation().is_some() && !grammar.is_always_empty(edge.0);
    if edges.iter().any(opens) {
        edges.retain(opens);
    }
    let item = |&&(_, next): &&(Symbol, QId)| {
        dotted(grammar, items.shortest_rule(next), items[next].dot - 1)
    };
    let mut shown: Vec<_> = edges.iter().take(SHOWN).map(item).collect();
    shown.extend((edges.len() > SHOWN).then(|| "...".to_owned()));
    shown.join("  |  ")
}

/// Why the machine takes `term` on `token`, or on any other if that is `None`.
fn explain(scene: Scene, origin: LrId, token: Option<TokenId>, term: Option<&Term>) -> Why {
    if let Some(why) = token.and_then(|token| why(scene, origin, token)) {
        return why;
    }
    let Scene { grammar, items, automaton, .. } = scene;
    let longest = automaton.states[origin].kernel.iter().copied().max_by_key(|&q| items[q].dot);
    let here =
        longest.map(|q| dotted(grammar, items.shortest_rule(q), items[q].dot)).unwrap_or_default();
    let (context, reason) = match term.map(|term| term.steps[0]) {
        Some(Step::Reduce { rule, .. }) => (
            dotted(grammar, rule, grammar.rules[rule].symbols.len()),
            "the term is complete, and nothing longer goes on",
        ),
        Some(_) => (pushed_at(scene, origin), "only a new term could go on"),
        None => (here, "no term goes on with it"),
    };
    Why { context, reason: reason.to_owned() }
}

/// Why an LR state does what it does on `token`; `None` if it has no move for it at all.
pub fn why(scene: Scene, origin: LrId, token: TokenId) -> Option<Why> {
    let Scene { grammar, items, automaton, .. } = scene;
    let state = &automaton.states[origin];
    let name = grammar.bare(Symbol::Token(token));
    let reading = state.after(Symbol::Token(token)).map(|next| {
        let q: QId = automaton.states[next].kernel[0];
        (items.shortest_rule(q), items[q].dot - 1)
    });
    let reductions = state.reductions_on(token);
    let ended = |rule: RuleId| dotted(grammar, rule, grammar.rules[rule].symbols.len());
    let (context, reason) = match (reading, &reductions[..]) {
        (None, []) => return None,
        (Some((rule, dot)), []) => {
            let reason = match grammar.kind_of(rule) {
                EquationKind::Accept => "the input is complete".to_owned(),
                _ => format!("`{name}` goes on, and no term ends here"),
            };
            (dotted(grammar, rule, dot), reason)
        }
        (None, &[rule]) => (
            format!("{} {name}", ended(rule)),
            format!("the term is complete, and `{name}` can follow it"),
        ),
        (None, &[first, second, ..]) => {
            let [first_name, second_name] =
                [first, second].map(|rule| &grammar.equations[grammar.rules[rule].equation].name);
            let reason = if grammar.prefers(Preference::First) {
                let line = grammar.cite(Preference::First);
                format!("{line} lets `{first_name}` end, which is written before `{second_name}`")
            } else {
                format!("conflict: both `{first_name}` and `{second_name}` could end")
            };
            (format!("{} {name}", ended(first)), reason)
        }
        (Some((read, dot)), &[first, ..]) => {
            let rest = bare(grammar, &grammar.rules[read].symbols[dot..]).join(" ");
            let cell = state.cell(grammar, token);
            let beats = |&&rule: &&RuleId| {
                matches!(weigh(grammar, rule, token), Verdict::Reduce(_) | Verdict::Error)
            };
            let rule = *reductions.iter().find(beats).or(cell.reductions.first()).unwrap_or(&first);
            let reason = match cell.needs() {
                Some(preference) if grammar.prefers(preference) => {
                    format!("precedence leaves the choice to {}", grammar.cite(preference))
                }
                Some(Preference::First) => "conflict: more than one term could end".to_owned(),
                _ => precedence(grammar, rule, token),
            };
            (format!("{} {rest}", ended(rule)), reason)
        }
    };
    Some(Why { context, reason })
}

fn precedence(grammar: &Grammar, rule: RuleId, token: TokenId) -> String {
    let name = grammar.bare(Symbol::Token(token));
    let (term_level, token_level) = match (grammar.rules[rule].level, grammar.tokens[token].level) {
        (_, None) => return format!("conflict: `{name}` has no level"),
        (None, _) => return "conflict: the term has no level".to_owned(),
        (Some(term), Some(token)) => (term, token),
    };
    let last = grammar.last_token(rule);
    let term = match last.filter(|&last| grammar.tokens[last].level == Some(term_level)) {
        Some(last) => grammar.bare(Symbol::Token(last)),
        None => grammar.levels[term_level].members[0].text().to_owned(),
    };
    let both = if term == name {
        format!("`{name}` is")
    } else {
        format!("`{term}` and `{name}` are on one level, which is")
    };
    match grammar.levels[token_level].associativity {
        _ if term_level > token_level => format!("`{term}` binds tighter than `{name}`"),
        _ if term_level < token_level => format!("`{name}` binds tighter than `{term}`"),
        Associativity::Left => format!("{both} left-associative"),
        Associativity::Right => format!("{both} right-associative"),
        Associativity::Nonassoc => format!("{both} non-associative"),
        Associativity::Unspecified => format!("conflict: {both} not associative either way"),
    }
}

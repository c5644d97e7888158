//! A large action table on one screen: a letter for each move, and equal rows and columns once.

use regex_grammar_generator::derive::machine::{Purpose, Row, State};
use regex_grammar_generator::derive::system::QId;
use regex_grammar_generator::explain::conflict::Scene;
use regex_grammar_generator::grammar::{EquationId, Grammar, Symbol, TokenId};

use crate::cells::ActionTable;
use crate::document::{Block, Document, Table};

/// The most terms that a row is named by.
const MAX_NAMED: usize = 2;

pub fn show(scene: Scene, state: &State, table: &ActionTable, document: &mut Document) {
    let grammar = scene.grammar;
    // A push leads on to reading the token, or to finding that it is wrong.
    let letter = |row: usize, column: usize| {
        let origin = &scene.automaton.states[state.rows[row].origin];
        let fits = |token| {
            origin.after(Symbol::Token(token)).is_some() || !origin.reductions_on(token).is_empty()
        };
        match table.cells[row][column].action.split(' ').next() {
            Some("shift") => 's',
            Some("push") if table.columns[column].is_some_and(fits) => 's',
            Some("reduce") => 'r',
            Some("accept") => 'a',
            _ => '.',
        }
    };
    let (height, width) = (table.cells.len(), table.columns.len());
    let mut rows = alike(height, |row| (0..width).map(|column| letter(row, column)).collect());
    let mut columns = alike(width, |column| (0..height).map(|row| letter(row, column)).collect());
    // From the loosest to the tightest, which makes precedence a staircase.
    let ends = |letters: &mut dyn Iterator<Item = char>| letters.filter(|&it| it == 'r').count();
    rows.sort_by_cached_key(|same| ends(&mut columns.iter().map(|it| letter(same[0], it[0]))));
    columns.sort_by_cached_key(|same| {
        let shifts = rows.iter().filter(|it| letter(it[0], same[0]) == 's').count();
        (same.contains(&(width - 1)), shifts)
    });

    let token =
        |column: usize| table.columns[column].map_or("other".to_owned(), |it| heading(scene, it));
    let name =
        |same: &[usize]| token(if same.contains(&(width - 1)) { width - 1 } else { same[0] });
    let operand = match state.purpose {
        Purpose::Return(equation) => Some(equation),
        _ => None,
    };
    let beginnings = operand.map_or_else(Vec::new, |it| beginnings(grammar, it));
    let lines = rows.iter().map(|same| {
        let mut terms: Vec<_> =
            same.iter().map(|&row| open_term(scene, &state.rows[row], &beginnings)).collect();
        terms.dedup();
        let more = if terms.len() > MAX_NAMED { "  |  ..." } else { "" };
        terms.truncate(MAX_NAMED);
        let cells = columns.iter().map(|it| letter(same[0], it[0]).to_string());
        [terms.join("  |  ") + more].into_iter().chain(cells).collect()
    });
    let header = ["open term".to_owned()].into_iter().chain(columns.iter().map(|it| name(it)));
    document.add(Block::Table(Table {
        header: header.collect(),
        rows: lines.collect(),
        is_grid: true,
    }));

    let shared = columns.iter().filter(|same| same.len() > 1 && !same.contains(&(width - 1)));
    let shared: Vec<_> =
        shared.map(|same| Vec::from_iter(same.iter().map(|&it| token(it))).join(" ")).collect();
    let mut legend =
        "`s` reads on, `r` ends the open term, `a` accepts, and `.` is an error.".to_owned();
    if let Some(operand) = operand {
        legend += &format!(" `_` is `{}`.", grammar.equations[operand].name);
    }
    if !shared.is_empty() {
        legend += &format!(" These share the column of the first: `{}`.", shared.join("`; `"));
    }
    document.say(legend);
}

/// The numbers below `count`, gathered by their keys.
fn alike(count: usize, key: impl Fn(usize) -> String) -> Vec<Vec<usize>> {
    let mut keyed: Vec<_> = (0..count).map(|it| (key(it), it)).collect();
    keyed.sort();
    let groups = keyed.chunk_by(|one, other| one.0 == other.0);
    let mut groups: Vec<Vec<_>> =
        groups.map(|group| group.iter().map(|it| it.1).collect()).collect();
    groups.sort();
    groups
}

fn heading(scene: Scene, token: TokenId) -> String {
    let spelling = &scene.grammar.tokens[token].spelling;
    let is_visible = !spelling.text().contains(|it: char| it.is_whitespace() || it.is_control());
    if is_visible { spelling.text().to_owned() } else { spelling.to_string() }
}

/// `operand`, and then every equation that it can begin with.
fn beginnings(grammar: &Grammar, operand: EquationId) -> Vec<EquationId> {
    let (mut found, mut done) = (vec![operand], 0);
    while let Some(&equation) = found.get(done) {
        let rules = grammar.rules.iter().filter(|rule| rule.equation == equation);
        for first in rules.filter_map(|rule| rule.symbols.first()?.equation()) {
            if !found.contains(&first) {
                found.push(first);
            }
        }
        done += 1;
    }
    found
}

/// The term that waits for the operand under the row's top, up to a little after the dot. A term
/// that only extends the operand is in every row, so it names none that has another.
fn open_term(scene: Scene, row: &Row, beginnings: &[EquationId]) -> String {
    const AROUND: usize = 2;

    let Scene { grammar, items, automaton, .. } = scene;
    let kernel = automaton.states[row.origin].kernel.iter().copied();
    let operand = beginnings.first().copied();
    let rank = |&q: &QId| {
        let equation = items[q].equation;
        (items[q].dot, !beginnings.contains(&equation), Some(equation) != operand)
    };
    let Some(q) = kernel.max_by_key(rank) else { return String::new() };
    let (symbols, dot) = (&grammar.rules[items.shortest_rule(q)].symbols, items[q].dot);
    let words = |symbols: &[Symbol]| {
        let words = symbols.iter().filter_map(|&symbol| match symbol {
            Symbol::Token(token) => Some(heading(scene, token)),
            Symbol::Equation(equation) if Some(equation) == operand => Some("_".to_owned()),
            Symbol::Equation(equation) => {
                grammar.equations[equation].kind.is_listed().then(|| grammar.written(symbol))
            }
        });
        words.collect::<Vec<_>>()
    };
    let (mut before, mut after) = (words(&symbols[..dot]), words(&symbols[dot..]));
    before.drain(..before.len().saturating_sub(AROUND + 1));
    after.truncate(1);
    let term = [before, after].concat().join(" ");
    if term == "_" { format!("{} = _", grammar.equations[items[q].equation].name) } else { term }
}

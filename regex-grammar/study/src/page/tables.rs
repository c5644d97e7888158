//! Each table of the page, with the reason for each cell.

use regex_grammar_generator::derive::lr::LrId;
use regex_grammar_generator::derive::machine::State;
use regex_grammar_generator::explain::conflict::Scene;
use regex_grammar_generator::grammar::{EquationId, Symbol, TokenId};
use regex_grammar_generator::index::{Id, IdVec};

use super::grid::{Cell, Exercise, Grid, Pool, Shade};
use crate::cells::{self, ActionTable, Why};
use crate::document::Table;
use crate::ll::Predictions;
use crate::lr::{Move, Tables};
use crate::options::Kind;
use crate::sheet::Sheet;

/// How the reason for a cell in conflict begins.
const CONFLICT: &str = "conflict: ";

fn header(sheet: &Sheet, first: &str, symbols: impl IntoIterator<Item = Symbol>) -> Vec<String> {
    let names = symbols.into_iter().map(|symbol| sheet.names[symbol].clone());
    [first.to_owned()].into_iter().chain(names).collect()
}

/// Nullable, FIRST and FOLLOW. A textbook has the empty word in FIRST instead.
pub fn sets(sheet: &Sheet, pool: &mut Pool) -> Grid {
    let skipped = usize::from(sheet.is_textbook());
    let parts = &["nullable", "FIRST", "FOLLOW"][skipped..];
    let header = [""].iter().chain(parts).map(|&it| it.to_owned()).collect();
    let mut grid =
        Grid::new(header, parts.iter().map(|&it| (it, 1)).collect(), Some(Exercise::Sets));
    let (follow, mut sources) = (sheet.analysis.follow(sheet.grammar), sources(sheet));
    for id in sheet.equations() {
        let is_nullable = sheet.analysis.is_nullable(Symbol::Equation(id));
        let [firsts, follows] =
            std::mem::take(&mut sources[id]).map(|clauses| Some((String::new(), joined(clauses))));
        let cells = [
            (if is_nullable { "yes" } else { "no" }.to_owned(), None),
            (sheet.first(id).join(" "), firsts),
            (sheet.spell(&follow[id]), follows),
        ];
        let cells = cells.into_iter().skip(skipped).map(|(text, reason)| Cell {
            text,
            reason,
            ..Cell::default()
        });
        grid.add_row(pool, sheet.names.equations[id].clone(), cells.enumerate());
    }
    grid
}

/// What each equation's FIRST and FOLLOW take in, and by which rule.
fn sources(sheet: &Sheet) -> IdVec<EquationId, [Vec<(String, String)>; 2]> {
    let Sheet { grammar, analysis, names, .. } = sheet;
    let mut sources = grammar.equations.map(|_| [Vec::new(), Vec::new()]);
    let first = |symbol: &Symbol| match symbol {
        Symbol::Token(_) => format!("`{}`", names[*symbol]),
        Symbol::Equation(_) => format!("the tokens of FIRST(`{}`)", names[*symbol]),
    };
    let is_empty = |symbols: &[Symbol]| symbols.iter().all(|&it| analysis.is_nullable(it));
    for (id, rule) in grammar.rules.pairs().filter(|(id, _)| analysis.useful[*id]) {
        let (own, text) = (Symbol::Equation(rule.equation), sheet.rule(id, None));
        let leading = analysis.leading(&rule.symbols).iter().filter(|&&it| it != own).map(first);
        let empty = (sheet.is_textbook() && is_empty(&rule.symbols)).then(|| "`ε`".to_owned());
        sources[rule.equation][0].extend(leading.chain(empty).map(|it| (it, text.clone())));
        for (place, &symbol) in rule.symbols.iter().enumerate() {
            let (Some(used), rest) = (symbol.equation(), &rule.symbols[place + 1..]) else {
                continue;
            };
            let inherited =
                (symbol != own && is_empty(rest)).then(|| format!("FOLLOW(`{}`)", names[own]));
            let all = analysis.leading(rest).iter().map(first).chain(inherited);
            sources[used][1].extend(all.map(|it| (it, text.clone())));
        }
    }
    sources
}

fn joined(sources: Vec<(String, String)>) -> String {
    const SHOWN: usize = 6;

    let mut distinct: Vec<(String, String)> = Vec::new();
    for source in sources {
        if distinct.len() <= SHOWN && distinct.iter().all(|it| it.0 != source.0) {
            distinct.push(source);
        }
    }
    let mut lines: Vec<_> =
        distinct.iter().map(|(part, rule)| format!("It has {part}, by `{rule}`.")).collect();
    if let Some(last) = lines.get_mut(SHOWN) {
        "And so on.".clone_into(last);
    }
    lines.join("\n")
}

pub fn ll(predictions: &Predictions, pool: &mut Pool) -> Grid {
    let (sheet, tokens) = (&predictions.sheet, predictions.sheet.tokens());
    let header = header(sheet, "", tokens.iter().copied().map(Symbol::Token));
    let mut grid = Grid::new(header, vec![("rules", tokens.len())], Some(Exercise::Rules));
    let gap = if predictions.is_in_full() { "\n" } else { "/" };
    for id in sheet.equations() {
        let cells = tokens.iter().enumerate().filter_map(|(column, &token)| {
            let cell = Some(predictions.cell(id, token)).filter(|it| !it.is_empty())?;
            let reasons = cell.iter().map(|&it| {
                format!("`{}`, since {}", sheet.rule(it.rule, None), predictions.reason(token, it))
            });
            let cell = Cell {
                text: predictions.entries(id, token).join(gap),
                reason: Some((String::new(), reasons.collect::<Vec<_>>().join("\n"))),
                shade: if cell.len() > 1 { Shade::Conflict } else { Shade::Plain },
                rules: cell.iter().map(|it| it.rule.index()).collect(),
            };
            Some((column, cell))
        });
        grid.add_row(pool, sheet.names.equations[id].clone(), cells);
    }
    grid
}

/// A table with no reasons.
pub fn plain(table: &Table, pool: &mut Pool) -> Grid {
    let mut grid = Grid::new(table.header.clone(), Vec::new(), None);
    for row in &table.rows {
        let texts = row[1..].iter().enumerate().filter(|(_, text)| !text.is_empty());
        let cells =
            texts.map(|(column, text)| (column, Cell { text: text.clone(), ..Cell::default() }));
        grid.add_row(pool, row[0].clone(), cells);
    }
    grid
}

/// ACTION, then GOTO.
pub fn lr(tables: &Tables, pool: &mut Pool) -> Grid {
    let sheet = &tables.sheet;
    let (tokens, equations) = (sheet.tokens(), sheet.equations());
    let symbols = tokens
        .iter()
        .copied()
        .map(Symbol::Token)
        .chain(equations.iter().copied().map(Symbol::Equation));
    let parts = vec![("ACTION", tokens.len()), ("GOTO", equations.len())];
    let mut grid = Grid::new(header(sheet, "state", symbols.clone()), parts, Some(Exercise::Moves));
    for (id, state) in tables.listed() {
        let contested = state.contested(sheet.grammar);
        let cell = |symbol| match symbol {
            Symbol::Token(token) => action(tables, id, token, contested.contains(token)),
            Symbol::Equation(_) => state.after(symbol).map(|next| {
                let name = &sheet.names[symbol];
                let sentence = format!(
                    "go to state {next} when a rule for `{name}` that began here has ended"
                );
                Cell {
                    text: next.to_string(),
                    reason: Some((String::new(), sentence)),
                    ..Cell::default()
                }
            }),
        };
        let cells = symbols
            .clone()
            .enumerate()
            .filter_map(|(column, symbol)| Some((column, cell(symbol)?)));
        grid.add_row(pool, id.to_string(), cells);
    }
    grid
}

fn action(tables: &Tables, id: LrId, token: TokenId, is_contested: bool) -> Option<Cell> {
    let (sheet, moves) = (&tables.sheet, tables.moves(id, token).collect::<Vec<_>>());
    let (name, text) = (
        &sheet.names.tokens[token],
        moves.iter().map(Move::to_string).collect::<Vec<_>>().join("/"),
    );
    let deed = |it: &Move| match it {
        Move::Shift(next) => format!("shift to state {next}"),
        Move::Reduce(rule) => format!("reduce by rule {rule}"),
        Move::Accept => "accept".to_owned(),
    };
    let deeds = moves.iter().map(deed).reduce(|one, other| format!("{one} or {other}"));
    let mut why = match moves[..] {
        [] if !is_contested => return None,
        [Move::Accept] => {
            Why { context: String::new(), reason: "the input is complete".to_owned() }
        }
        [Move::Shift(next)] if !is_contested => {
            let items = &tables.derivation.items;
            let q = tables.automaton.states[next].kernel[0];
            let context = sheet.rule(items.shortest_rule(q), Some(items[q].dot - 1));
            Why { context, reason: format!("the dot stands before `{name}`") }
        }
        [Move::Reduce(id)] if !is_contested => {
            let rule = &sheet.grammar.rules[id];
            let equation = &sheet.names.equations[rule.equation];
            let reason = match tables.kind {
                Kind::Lr0 => "it is complete, and LR(0) does not look at the next token".to_owned(),
                Kind::Slr => format!("it is complete, and `{name}` is in FOLLOW({equation})"),
                Kind::Lalr | Kind::Lr1 => {
                    format!("it is complete, and `{name}` is one of its lookaheads here")
                }
            };
            Why { context: sheet.rule(id, Some(rule.symbols.len())), reason }
        }
        _ => cells::why(tables.scene(), id, token)?,
    };
    if why.reason.starts_with(CONFLICT) && sheet.is_textbook() && sheet.grammar.levels.is_empty() {
        // With no levels at all, their lack is no explanation.
        why = Why {
            context: tables.rivals(id, token),
            reason: format!("{CONFLICT}the state has an item for each"),
        };
    }
    Some(explained(text, why.sentence(deeds.as_deref().unwrap_or("error")), &why, is_contested))
}

fn explained(text: String, sentence: String, why: &Why, is_contested: bool) -> Cell {
    let shade = match (why.reason.starts_with(CONFLICT), is_contested) {
        (true, _) => Shade::Conflict,
        (false, true) => Shade::Settled,
        (false, false) if text == "error" => Shade::Error,
        (false, false) => Shade::Plain,
    };
    Cell { text, reason: Some((why.context.clone(), sentence)), shade, rules: Vec::new() }
}

/// The action table of a state of the Q machine.
pub fn machine(scene: Scene, state: &State, table: &ActionTable, pool: &mut Pool) -> Grid {
    let plain = table.grid(scene.grammar, state);
    let mut grid = Grid::new(plain.header, Vec::new(), None);
    for ((row, cells), mut texts) in state.rows.iter().zip(&table.cells).zip(plain.rows) {
        let contested = scene.automaton.states[row.origin].contested(scene.grammar);
        let cells = cells.iter().zip(&table.columns).map(|(cell, token)| {
            let is_contested = token.is_some_and(|token| contested.contains(token));
            explained(cell.action.clone(), cell.sentence(), &cell.why, is_contested)
        });
        grid.add_row(pool, texts.swap_remove(0), cells.enumerate());
    }
    grid
}

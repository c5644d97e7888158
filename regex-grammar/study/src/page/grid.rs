//! Tables in few bytes: PostgreSQL's has millions of cells.
//!
//! Empty cells are left out. Cells of a row that differ only in their column are one, and a cell is
//! kept once however many rows have it. `script/grid.js` unpacks them.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use crate::document::Table;

/// Stands for the column's name in a reason, so that the columns can share it.
const COLUMN: &str = "\0";

#[derive(Serialize)]
pub struct Grid {
    header: Vec<String>,
    parts: Vec<(&'static str, usize)>,
    rows: Vec<(String, Vec<usize>)>,
    asks: Option<Exercise>,
}

/// What the cells hold, if they can be blanked.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Exercise {
    Sets,
    Moves,
    Rules,
}

#[derive(Default)]
pub struct Cell {
    pub text: String,
    /// A context, and a sentence.
    pub reason: Option<(String, String)>,
    pub shade: Shade,
    /// The rules that it predicts.
    pub rules: Vec<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Shade {
    #[default]
    #[serde(rename = "")]
    Plain,
    Error,
    Settled,
    Conflict,
}

/// A cell with its reason by number.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Content(String, Option<usize>, Shade, Vec<usize>);

/// What all the grids of an answer share.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Pool {
    cells: Numbered<(usize, Content)>,
    pub column_sets: Numbered<Vec<usize>>,
    reasons: Numbered<(String, String)>,
}

impl Grid {
    /// `parts` names the columns after the first, a few at a time.
    pub fn new(
        header: Vec<String>,
        parts: Vec<(&'static str, usize)>,
        asks: Option<Exercise>,
    ) -> Self {
        Self { header, parts, rows: Vec::new(), asks }
    }

    /// Columns are counted from after the row's name.
    pub fn add_row(
        &mut self,
        pool: &mut Pool,
        name: String,
        cells: impl IntoIterator<Item = (usize, Cell)>,
    ) {
        let (mut contents, mut columns) = (Numbered::default(), Vec::<Vec<usize>>::new());
        for (column, Cell { text, reason, shade, rules }) in cells {
            let reason =
                reason.map(|it| pool.reasons.number(generalise(it, &self.header[column + 1])));
            let number = contents.number(Content(text, reason, shade, rules));
            columns.resize_with(columns.len().max(number + 1), Vec::new);
            columns[number].push(column);
        }
        let cells = columns.into_iter().zip(contents.in_order()).map(|(columns, content)| {
            pool.cells.number((pool.column_sets.number(columns), content.clone()))
        });
        self.rows.push((name, cells.collect()));
    }

    /// The same for a reader with no script, if it is small.
    pub fn table(&self, pool: &Pool) -> Option<Table> {
        const MAX_CELLS: usize = 5_000;

        if self.rows.len() * self.header.len() > MAX_CELLS {
            return None;
        }
        let rows = self.rows.iter().map(|(name, cells)| {
            let mut row = vec![String::new(); self.header.len()];
            row[0].clone_from(name);
            for (columns, Content(text, ..)) in cells.iter().map(|&it| &pool.cells.in_order()[it]) {
                let columns = &pool.column_sets.in_order()[*columns];
                columns.iter().for_each(|column| row[column + 1].clone_from(text));
            }
            row
        });
        Some(Table { header: self.header.clone(), rows: rows.collect(), is_grid: true })
    }
}

fn generalise((context, sentence): (String, String), name: &str) -> (String, String) {
    let context = match context.strip_suffix(name) {
        Some(before) if before.ends_with(' ') => format!("{before}{COLUMN}"),
        _ => context,
    };
    (context, sentence.replace(&format!("`{name}`"), &format!("`{COLUMN}`")))
}

/// Values, numbered as they are first seen.
pub struct Numbered<T> {
    numbers: FxHashMap<T, usize>,
    values: Vec<T>,
}

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Self { numbers: FxHashMap::default(), values: Vec::new() }
    }
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    pub fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }

    fn in_order(&self) -> &[T] {
        &self.values
    }
}

impl<T: Serialize> Serialize for Numbered<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.values.serialize(serializer)
    }
}

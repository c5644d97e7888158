//! The machine without its values, for the run-time support to ask what it would do.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Writer, number};
use crate::derive::machine::{Step, Term};
use crate::index::{Id, Interner};

impl Writer<'_> {
    /// `None` if some number does not fit in sixteen bits.
    pub(super) fn tables(&self) -> Option<TokenStream> {
        let (mut rows, mut terms) = (Interner::default(), Interner::default());
        let error = terms.number(Vec::new());
        let mut states = Vec::new();
        for state in self.machine.states.iter() {
            let widest = state.rows.iter().max_by_key(|row| row.tops.len());
            let mut map = vec![0];
            for row in &state.rows {
                let moves = &row.moves;
                let mut cells =
                    vec![moves.default.as_ref().map_or(error, |term| terms.number(effect(term)))];
                for choice in &moves.choices {
                    let term = terms.number(effect(&choice.term));
                    cells.extend(choice.on.iter().flat_map(|token| [token.index(), term]));
                }
                cells.extend(moves.refused.iter().flat_map(|token| [token.index(), error]));
                let number = rows.number(cells);
                if widest.is_some_and(|widest| std::ptr::eq(widest, row)) {
                    map[0] = number;
                } else {
                    map.extend(row.tops.iter().flat_map(|top| [top.index(), number]));
                }
            }
            states.push(map);
        }
        let symbols = self.machine.symbols.len();
        if [states.len(), rows.len(), terms.len(), symbols, self.grammar.tokens.len()]
            .iter()
            .any(|&it| it >= u16::MAX.into())
        {
            return None;
        }
        let resumes = self.machine.symbols.pairs().filter_map(|(id, symbol)| {
            let (id, state) = (number(id), number(symbol.resume?));
            Some(quote!((#id, #state)))
        });
        let (names, symbols) = (self.token_names(), Literal::usize_unsuffixed(symbols));
        let [states, rows, terms] =
            [states, rows.into_values(), terms.into_values()].map(|lists| pack(&lists));
        Some(quote! {
            __rt::Tables {
                names: &[#(#names),*],
                states: #states,
                rows: #rows,
                terms: #terms,
                resumes: &[#(#resumes),*],
                symbols: #symbols,
            }
        })
    }
}

/// The next state, whether the token is consumed, how many symbols are popped, and those pushed.
fn effect(term: &Term) -> Vec<usize> {
    let (mut popped, mut pushed) = (0, Vec::new());
    for &step in &term.steps {
        match step {
            Step::Shift(_) => {}
            Step::Push(symbol) => pushed.push(symbol.index()),
            Step::Reduce { pops, .. } => {
                popped += pops.saturating_sub(pushed.len());
                pushed.truncate(pushed.len().saturating_sub(pops));
            }
        }
    }
    [vec![term.next.index(), term.consumes().into(), popped], pushed].concat()
}

/// Lists of numbers as one byte string, which costs the compiler one token: where each list starts
/// and the last one ends, in four bytes each, and then the numbers in two.
fn pack(lists: &[Vec<usize>]) -> TokenStream {
    let mut offset = 4 * (lists.len() + 1);
    let mut bytes = Vec::new();
    for length in lists.iter().map(Vec::len).chain([0]) {
        bytes.extend((offset as u32).to_le_bytes());
        offset += 2 * length;
    }
    bytes.extend(lists.iter().flatten().flat_map(|&number| (number as u16).to_le_bytes()));
    let bytes = Literal::byte_string(&bytes);
    quote!(__rt::Lists(#bytes))
}

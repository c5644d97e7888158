//! The tables as JSON. It is written directly: a large grammar's has millions of entries.

use std::fmt::Write;

use regex_grammar_generator::derive::lr::Counts;
use regex_grammar_generator::grammar::token_set::TokenSet;
use regex_grammar_generator::grammar::{BySymbol, TokenId};
use regex_grammar_generator::index::Id;
use serde_json::Value;

use super::{Move, Tables};

/// Writes `items` between brackets, with commas.
fn list<T>(
    out: &mut String,
    brackets: [&str; 2],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut String, T),
) {
    *out += brackets[0];
    for (index, item) in items.into_iter().enumerate() {
        *out += if index > 0 { "," } else { "" };
        write(out, item);
    }
    *out += brackets[1];
}

impl Tables<'_> {
    pub fn json(&self) -> String {
        let (grammar, items) = (self.grammar(), &self.derivation.items);
        let names =
            BySymbol::new(grammar, |symbol| Value::from(grammar.written(symbol)).to_string());
        let tokens = |out: &mut String, set: &TokenSet| {
            list(out, ["[", "]"], set.iter(), |out, it| *out += &names.tokens[it])
        };
        let kind = self.kind.name();
        let Counts { shift_reduce, reduce_reduce } = self.count_conflicts();
        let out = &mut format!(
            r#"{{"kind":"{kind}","shift_reduce":{shift_reduce},"reduce_reduce":{reduce_reduce},"#
        );
        list(out, ["\n\"rules\":[", "],"], grammar.rules.pairs(), |out, (id, rule)| {
            let _ = write!(out, "\n{{\"equation\":{},", names.equations[rule.equation]);
            list(out, [r#""symbols":["#, "]}"], self.symbols(id), |out, &symbol| {
                *out += &names[symbol]
            });
        });
        list(
            out,
            ["\n\"states\":[", "]}\n"],
            self.listed().zip(self.settled.iter()),
            |out, ((id, state), settled)| {
                let kernel = state.kernel.iter().flat_map(|&q| {
                    items.rules(q).into_iter().map(move |rule| (rule, items[q].dot))
                });
                list(out, ["\n{\"kernel\":[", "],"], kernel, |out, (rule, dot)| {
                    _ = write!(out, r#"{{"rule":{rule},"dot":{dot}}}"#)
                });
                let shifts = state.shifts().filter(|&(token, next)| {
                    settled.shifts.contains(token) && next.index() < self.rows
                });
                list(out, [r#""shift":{"#, "},"], shifts, |out, (token, next)| {
                    _ = write!(out, "{}:{next}", names.tokens[token])
                });
                list(
                    out,
                    [r#""reduce":["#, "],"],
                    state.reductions.iter().zip(&settled.reductions),
                    |out, (reduction, on)| {
                        let _ = write!(out, r#"{{"rule":{},"on":"#, reduction.rule);
                        tokens(out, on);
                        out.push('}');
                    },
                );
                if self.is_textbook() {
                    let accepts = self.moves(id, TokenId::END).any(|it| it == Move::Accept);
                    let _ = write!(out, r#""accept":{accepts},"#);
                }
                *out += r#""refused":"#;
                tokens(out, &settled.refused);
                let gotos = state.edges.iter().filter(|(symbol, _)| symbol.equation().is_some());
                list(out, [r#","goto":{"#, "}}"], gotos, |out, &(symbol, next)| {
                    _ = write!(out, "{}:{next}", names[symbol])
                });
            },
        );
        std::mem::take(out)
    }
}

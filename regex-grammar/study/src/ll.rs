//! `ll`: the LL(1) table, and the grammar rewritten for it.

mod draft;
mod factor;
mod lesson;
mod proper;
mod recursion;
mod rewrite;

use std::collections::BTreeMap;

use regex_grammar_generator::grammar::token_set::TokenSet;
use regex_grammar_generator::grammar::{EquationId, EquationKind, RuleId, Symbol, TokenId, cycles};
use regex_grammar_generator::index::{Id, IdVec};
use serde_json::{Map, Value, json};

use crate::options::Layout;
use crate::sheet::Sheet;
pub use draft::TooLarge;
pub use rewrite::{Rewritten, rewrite};

/// The rule to expand each equation by, for each next token.
pub struct Predictions<'a> {
    pub sheet: Sheet<'a>,
    pub follow: IdVec<EquationId, TokenSet>,
    /// The cells that are not blank.
    pub rows: IdVec<EquationId, BTreeMap<TokenId, Vec<Prediction>>>,
}

#[derive(Clone, Copy)]
pub struct Prediction {
    pub rule: RuleId,
    /// Whether the rule can begin with the token. If not, it can be empty and the token can follow.
    pub begins: bool,
}

impl<'a> Predictions<'a> {
    pub fn new(sheet: Sheet<'a>) -> Self {
        let Sheet { grammar, analysis, .. } = sheet;
        let follow = analysis.follow(grammar);
        let mut rows = grammar.equations.map(|_| BTreeMap::<_, Vec<_>>::new());
        for (id, rule) in grammar.rules.pairs() {
            if !analysis.useful[id] || grammar.kind_of(id) == EquationKind::Accept {
                continue;
            }
            let mut first = TokenSet::empty(grammar);
            analysis
                .leading(&rule.symbols)
                .iter()
                .for_each(|&it| analysis.add_first(&mut first, it));
            let mut tokens = first.clone();
            if rule.symbols.iter().all(|&symbol| analysis.is_nullable(symbol)) {
                tokens.add(&follow[rule.equation]);
            }
            for token in tokens.iter() {
                let prediction = Prediction { rule: id, begins: first.contains(token) };
                rows[rule.equation].entry(token).or_default().push(prediction);
            }
        }
        Self { sheet, follow, rows }
    }

    pub fn cell(&self, equation: EquationId, token: TokenId) -> &[Prediction] {
        self.rows[equation].get(&token).map_or(&[], Vec::as_slice)
    }

    /// The cells with more than one rule.
    pub fn conflicts(&self) -> impl Iterator<Item = (EquationId, TokenId, &[Prediction])> {
        let cells = self.rows.pairs().flat_map(|(equation, row)| {
            row.iter().map(move |(&token, cell)| (equation, token, cell.as_slice()))
        });
        cells.filter(|(.., cell)| cell.len() > 1)
    }

    /// With the same fields for the rewritten grammar under `rewritten`.
    pub fn json(&self) -> Value {
        let rewritten = rewrite(self.sheet.grammar, self.sheet.analysis).ok().flatten();
        let mut json = self.fields();
        json["rewritten"] = json!(rewritten.map(|it| it.predictions(self.sheet.layout).fields()));
        json
    }

    fn fields(&self) -> Value {
        let Sheet { grammar, analysis, .. } = self.sheet;
        let name = |token| grammar.written(Symbol::Token(token));
        let tokens = |set: &TokenSet| set.iter().map(name).collect::<Value>();
        let rules = grammar.rules.pairs().map(|(id, rule)| {
            let symbols: Value =
                self.sheet.symbols(id).iter().map(|&it| grammar.written(it)).collect();
            json!({ "equation": grammar.equations[rule.equation].name, "symbols": symbols })
        });
        let equations = self.sheet.equations().into_iter().map(|id| {
            let cells = self.rows[id].iter().map(|(&token, cell)| {
                (name(token), cell.iter().map(|it| it.rule.index()).collect::<Value>())
            });
            json!({
                "name": grammar.equations[id].name,
                "nullable": analysis.is_nullable(Symbol::Equation(id)),
                "first": tokens(&analysis.first[id]),
                "follow": tokens(&self.follow[id]),
                "table": cells.collect::<Map<_, _>>(),
            })
        });
        json!({
            "conflicts": self.conflicts().count(),
            "rules": rules.collect::<Value>(),
            "equations": equations.collect::<Value>(),
        })
    }
}

/// The name of an equation that can begin with itself.
pub fn left_recursive<'a>(sheet: &Sheet<'a>) -> Option<&'a str> {
    let equation = cycles::left_recursion(sheet.grammar, sheet.analysis)?;
    Some(&sheet.grammar.equations[equation].name)
}

impl Rewritten {
    pub fn predictions(&self, layout: Layout) -> Predictions<'_> {
        Predictions::new(Sheet::new(&self.grammar, &self.analysis, layout))
    }
}

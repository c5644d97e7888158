//! What is kept of each symbol, and on which stack. Only what some action will use is kept.

use std::ops::Range;

use proc_macro2::Ident;
use quote::{format_ident, quote};

use crate::grammar::analysis::Analysis;
use crate::grammar::semantics::{Argument, Recipe, Semantics, Ty, Value};
use crate::grammar::{BySymbol, Grammar, RuleId, Symbol};
use crate::index::Interner;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Facet {
    Value,
    Start,
    End,
}

/// One thing kept of a symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Field {
    pub facet: Facet,
    pub stack: usize,
}

pub(super) struct Layout {
    pub fields: BySymbol<Vec<Field>>,
    /// The type on each stack.
    pub stacks: Vec<Ty>,
    /// Whether a symbol's start can be a rule's: `None` if it is always empty, else whether it may be.
    pub may_be_empty: BySymbol<Option<bool>>,
}

/// The context of `rule`, then its own symbols: what positions count through.
pub(super) fn symbols_of(grammar: &Grammar, semantics: &Semantics, rule: RuleId) -> Vec<Symbol> {
    let rule = &grammar.rules[rule];
    [&semantics.contexts[rule.equation][..], &rule.symbols].concat()
}

pub(super) fn stack_name(stack: usize) -> Ident {
    format_ident!("stack{stack}")
}

impl Layout {
    pub fn new(grammar: &Grammar, analysis: &Analysis, semantics: &Semantics) -> Self {
        let may_be_empty = BySymbol::new(grammar, |it| {
            (!grammar.is_always_empty(it)).then(|| analysis.is_nullable(it))
        });
        let mut layout = Self {
            fields: BySymbol::new(grammar, |_| Vec::new()),
            stacks: Vec::new(),
            may_be_empty,
        };

        let mut wanted: Vec<_> =
            grammar.entries.iter().map(|it| (Symbol::Equation(it.accept), Facet::Value)).collect();
        for (rule, recipe) in semantics.recipes.pairs().filter(|(rule, _)| analysis.useful[*rule]) {
            let Recipe::Call(call) = recipe else { continue };
            let symbols = symbols_of(grammar, semantics, rule);
            let (mut values, mut spans) = (Vec::new(), Vec::from_iter(&call.blame));
            for argument in &call.arguments {
                match argument {
                    Argument::Move(value) => value.positions(&mut values),
                    Argument::Lend(position) => values.push(*position),
                    Argument::Span(positions) => spans.push(positions),
                }
            }
            wanted.extend(values.into_iter().map(|position| (symbols[position], Facet::Value)));
            for span in spans {
                wanted.extend(
                    layout.starts(&symbols, span).into_iter().map(|it| (symbols[it], Facet::Start)),
                );
                wanted.extend(layout.end(&symbols, span).map(|it| (symbols[it], Facet::End)));
            }
        }

        let mut stacks = Interner::default();
        let position = Ty::new(quote!(usize));
        while let Some((symbol, facet)) = wanted.pop() {
            let ty = if facet == Facet::Value { &semantics.types[symbol] } else { &position };
            if ty.is_unit() || layout.fields[symbol].iter().any(|field| field.facet == facet) {
                continue;
            }
            let stack = stacks.number(&ty.text);
            layout.stacks.extend((stack == layout.stacks.len()).then(|| ty.clone()));
            layout.fields[symbol].push(Field { facet, stack });
            layout.fields[symbol].sort_by_key(|field| field.facet);

            for &rule in symbol.equation().iter().flat_map(|&it| &grammar.equations[it].rules) {
                let symbols = symbols_of(grammar, semantics, rule);
                let own = symbols.len() - grammar.rules[rule].symbols.len()..symbols.len();
                let mut positions = Vec::new();
                match (facet, &semantics.recipes[rule]) {
                    (Facet::Value, Recipe::Value(value)) => value.positions(&mut positions),
                    (Facet::Start, _) => positions = layout.starts(&symbols, &own),
                    _ => {}
                }
                wanted.extend(positions.into_iter().map(|position| (symbols[position], facet)));
            }
        }
        layout
    }

    pub fn value_stack(&self, symbol: Symbol) -> Option<usize> {
        self.fields[symbol]
            .iter()
            .find(|field| field.facet == Facet::Value)
            .map(|field| field.stack)
    }

    /// The stacks of what is kept of `symbols`, in order.
    pub fn stacks_of(&self, symbols: &[Symbol]) -> Vec<usize> {
        symbols.iter().flat_map(|&symbol| &self.fields[symbol]).map(|field| field.stack).collect()
    }

    /// Whether what is kept of a rule's symbols is already just what is kept of its equation.
    pub fn leaves_values_alone(
        &self,
        grammar: &Grammar,
        semantics: &Semantics,
        rule: RuleId,
    ) -> bool {
        let Recipe::Value(value) = &semantics.recipes[rule] else { return false };
        let symbols = symbols_of(grammar, semantics, rule);
        let own = symbols.len() - grammar.rules[rule].symbols.len()..symbols.len();
        let source = |field: &Field| match (field.facet, value, &self.starts(&symbols, &own)[..]) {
            (Facet::Value, &Value::At(position), _) | (Facet::Start, _, &[position]) => {
                Some((position, *field))
            }
            _ => None,
        };
        let wanted = self.fields.equations[grammar.rules[rule].equation].iter().map(source);
        let kept = own
            .clone()
            .flat_map(|at| self.fields[symbols[at]].iter().map(move |&it| Some((at, it))));
        let [mut wanted, mut kept] = [Vec::from_iter(wanted), Vec::from_iter(kept)];
        // Only the order within each stack matters.
        [&mut wanted, &mut kept]
            .into_iter()
            .for_each(|it| it.sort_by_key(|it| it.map(|it| it.1.stack)));
        wanted == kept
    }

    /// The positions whose least start is the start of `span`.
    pub fn starts(&self, symbols: &[Symbol], span: &Range<usize>) -> Vec<usize> {
        let mut starts = Vec::new();
        for position in span.clone() {
            let Some(may_be_empty) = self.may_be_empty[symbols[position]] else { continue };
            starts.push(position);
            if !may_be_empty {
                break;
            }
        }
        starts
    }

    /// The position whose end is the end of `span`, unless that is where the last token ends.
    pub fn end(&self, symbols: &[Symbol], span: &Range<usize>) -> Option<usize> {
        let is_last = symbols[span.end..].iter().all(|&symbol| self.may_be_empty[symbol].is_none());
        span.end.checked_sub(1).filter(|_| !is_last)
    }
}

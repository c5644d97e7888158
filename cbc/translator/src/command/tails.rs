//! Which labels of a word are subexpressions', and which uses of them are plain jumps.
//!
//! A label in tail position of another gives that one's value, so both go on in the same way: they
//! are of one *region*. While every use of a region's labels is in tail position within it, those
//! uses are jumps and the region is a loop. One other use makes it code that is *visited*, and that
//! goes back to wherever it was asked for.

use std::collections::BTreeMap;
use std::ops::Range;

use c_bc_syntax::{Span, Symbol, Text};
use foldhash::HashMap;

use super::guess::Place;

/// A subexpression with a label.
#[derive(Clone)]
pub(super) struct Labelled {
    /// Its symbols, from the label on.
    pub extent: Range<Place>,
    pub is_visited: bool,
}

/// A `goto` to a subexpression, or the subexpression where it stands.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub label: Place,
    /// The innermost label whose value it gives.
    pub tail_of: Option<Place>,
}

#[derive(Default)]
pub(super) struct Tails {
    pub labels: BTreeMap<Place, Labelled>,
    pub mentions: BTreeMap<Place, Mention>,
}

/// The labels of one function, as the word is read backwards.
#[derive(Default)]
struct Function<'a> {
    /// By name: where each subexpression ends.
    ends: HashMap<&'a Text, usize>,
    gotos: Vec<(usize, &'a Text, Option<usize>)>,
}

/// A subexpression, while it is known by where it ends.
struct Found {
    start: Option<usize>,
    tail_of: Option<usize>,
    region: usize,
    is_visited: bool,
}

impl Tails {
    /// `first` is the place of the word's first symbol.
    pub fn of(word: &[(Symbol, Span)], first: Place) -> Self {
        if !word.iter().any(|(symbol, _)| matches!(symbol, Symbol::EndLabel(_))) {
            return Self::default();
        }
        let (mut found, gotos) = find(word);
        for &(_, label, tail_of) in &gotos {
            let region = found[&label].region;
            let is_jump = tail_of.is_some_and(|it| found[&it].region == region);
            found.entry(region).and_modify(|it| it.is_visited |= !is_jump);
        }
        let place = |at: usize| Place(first.0 + at);
        let start = |end: usize| found[&end].start.map(place);
        let own = found.iter().filter_map(|(&end, it)| Some((it.start?, end, it.tail_of)));
        let mention = |(at, label, tail_of): Goto| {
            Some((place(at), Mention { label: start(label)?, tail_of: tail_of.and_then(start) }))
        };
        let labelled = |(&end, it): (&usize, &Found)| {
            let (extent, is_visited) = (start(end)?..place(end), found[&it.region].is_visited);
            Some((extent.start, Labelled { extent, is_visited }))
        };
        Self {
            labels: found.iter().filter_map(labelled).collect(),
            mentions: own.chain(gotos).filter_map(mention).collect(),
        }
    }
}

/// Where a `goto` stands, where its label's subexpression ends, and where that ends whose value it gives.
type Goto = (usize, usize, Option<usize>);

fn find(word: &[(Symbol, Span)]) -> (BTreeMap<usize, Found>, Vec<Goto>) {
    let (mut found, mut gotos) = (BTreeMap::<usize, Found>::new(), Vec::new());
    let (mut function, mut outer) = (Function::default(), Vec::new());
    let mut resolve = |Function { ends, gotos: named }| {
        gotos.extend(
            named.into_iter().filter_map(|(at, name, of)| Some((at, *ends.get(name)?, of))),
        );
    };
    // The label whose value is that of what ends here, and the same for each choice that is open.
    let (mut tail_of, mut choices) = (None::<usize>, Vec::new());
    for (at, (symbol, _)) in word.iter().enumerate().rev() {
        let after = tail_of.take();
        match symbol {
            Symbol::Group | Symbol::EndParenthesis | Symbol::Sequence => tail_of = after,
            Symbol::EndChoice | Symbol::EndSelect => tail_of = *choices.push_mut(after),
            Symbol::Otherwise | Symbol::Arm => tail_of = choices.last().copied().flatten(),
            Symbol::Choose | Symbol::Select => _ = choices.pop(),
            Symbol::EndLabel(name) => {
                let region = after.map_or(at, |it| found[&it].region);
                found.insert(at, Found { start: None, tail_of: after, region, is_visited: false });
                function.ends.insert(name, at);
                tail_of = Some(at);
            }
            Symbol::Label(name) => {
                let labelled = function.ends.get(name).and_then(|end| found.get_mut(end));
                labelled.into_iter().for_each(|it| _ = it.start.get_or_insert(at));
            }
            Symbol::Evaluate(name) | Symbol::Goto(name) => {
                let is_operand = matches!(symbol, Symbol::Evaluate(_));
                function.gotos.push((at, name, after.filter(|_| is_operand)));
            }
            Symbol::EndDefine | Symbol::EndSpawn => outer.push(std::mem::take(&mut function)),
            Symbol::Define | Symbol::Spawn => {
                resolve(std::mem::replace(&mut function, outer.pop().unwrap_or_default()));
            }
            _ => {}
        }
    }
    resolve(function);
    (found, gotos)
}

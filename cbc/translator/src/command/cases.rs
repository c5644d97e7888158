//! The cases of a switch that is open, and whether they overlap.

use std::collections::BTreeMap;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use c_bc_bytecode::{Label, Test};
use c_bc_number::Decimal;
use c_bc_syntax::{Relation, Span};

use super::operand::Operand;

type Range = (Bound<Decimal>, Bound<Decimal>);

pub(super) struct Switch {
    pub subject: Operand,
    /// The string that ends in the switch.
    pub string: Label,
    pub cases: Vec<(Test, Label)>,
    pub default: Option<Label>,
    pub after: Label,
    /// The values of its arms, if it is an expression.
    pub arms: Vec<Operand>,
    pub taken: Taken,
}

impl Switch {
    pub fn new(subject: Operand, string: Label, after: Label) -> Box<Self> {
        let (cases, default, arms, taken) = Default::default();
        Box::new(Self { subject, string, cases, default, after, arms, taken })
    }
}

/// The values that have a case, each with its place.
#[derive(Default)]
pub(super) struct Taken {
    numbers: BTreeMap<Decimal, Span>,
    ranges: Vec<(Range, Span)>,
    others: BTreeMap<Vec<u8>, Span>,
}

impl Taken {
    /// Gives the place of an earlier case that has one of these numbers.
    pub fn add_numbers(&mut self, relation: Relation, value: Decimal, span: Span) -> Option<Span> {
        let range = match relation {
            Relation::Less => (Unbounded, Excluded(value)),
            Relation::LessOrEqual => (Unbounded, Included(value)),
            Relation::Greater => (Excluded(value), Unbounded),
            Relation::GreaterOrEqual => (Included(value), Unbounded),
            Relation::Equal | Relation::NotEqual => {
                let in_range =
                    self.ranges.iter().find(|(range, _)| range.contains(&value)).map(|it| it.1);
                return in_range.or(self.numbers.insert(value, span));
            }
        };
        let meets =
            |(other, _): &&(Range, Span)| !is_below(&range, other) && !is_below(other, &range);
        let earlier = self.numbers.range(range.clone()).next().map(|(_, span)| *span);
        let earlier = earlier.or(self.ranges.iter().find(meets).map(|it| it.1));
        self.ranges.extend(earlier.is_none().then_some((range, span)));
        earlier
    }

    /// Likewise for any other value, by a text that only it has.
    pub fn add_other(&mut self, text: Vec<u8>, span: Span) -> Option<Span> {
        self.others.insert(text, span)
    }
}

fn is_below((_, end): &Range, (start, _): &Range) -> bool {
    match (end, start) {
        (Included(end), Included(start)) => end < start,
        (Included(end) | Excluded(end), Included(start) | Excluded(start)) => end <= start,
        _ => false,
    }
}

//! Where a switch goes for each value.

use std::collections::HashMap;

use c_bc_number::{Decimal, Field, Galois};

use crate::instruction::{Address, Orders, TableId};
use crate::slot::{NumberSlot, ValueSlot};
use crate::value::Value;

/// A constant in its slot, and whether it had a `-`.
pub(crate) type Signed<S> = (S, bool);

#[derive(Default)]
pub(crate) struct Table {
    pub default: Address,
    /// The cases, in order. The constants depend on `ibase` and on the field.
    pub numbers: Vec<(Orders, Signed<NumberSlot>, Address)>,
    pub galois: Vec<(Signed<ValueSlot>, Address)>,
    pub strings: HashMap<Box<[u8]>, Address>,
    /// By the member that a union holds.
    pub members: HashMap<u32, Address>,
    /// The single numbers in order, and then the ranges, each with its place among the cases.
    singles: Vec<(Decimal, usize)>,
    ranges: Vec<(Decimal, usize)>,
    /// Where each integer from `least` on goes.
    least: i64,
    dense: Vec<Address>,
}

impl Table {
    /// A jump table may have so many entries for each case, and some over.
    const SPARSITY: i64 = 8;
    const SLACK: i64 = 128;

    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut Address> {
        let cases = self
            .numbers
            .iter_mut()
            .map(|it| &mut it.2)
            .chain(self.galois.iter_mut().map(|it| &mut it.1));
        cases
            .chain(self.strings.values_mut())
            .chain(self.members.values_mut())
            .chain([&mut self.default])
    }

    /// Takes the values that the constants now have.
    pub fn refresh(&mut self, bank: &[Decimal]) {
        let value =
            |(place, &(_, (slot, is_negative), _)): (
                usize,
                &(Orders, Signed<NumberSlot>, Address),
            )| { (if is_negative { -&bank[slot] } else { bank[slot].clone() }, place) };
        let cases = self.numbers.iter().enumerate().map(value);
        (self.singles, self.ranges) =
            cases.partition(|&(_, place)| self.numbers[place].0 == Orders::EQUAL);
        self.singles.sort();
        self.singles.dedup_by(|later, first| later.0 == first.0);
        let integers = || self.singles.iter().filter_map(|(value, _)| value.as_i64());
        let (least, most) = (integers().next().unwrap_or(0), integers().next_back().unwrap_or(0));
        let is_dense = most
            .checked_sub(least)
            .is_some_and(|it| it <= Self::SPARSITY * self.singles.len() as i64 + Self::SLACK);
        let dense =
            (least..=most).take_while(|_| is_dense).map(|it| self.search(&it.into())).collect();
        (self.least, self.dense) = (least, dense);
    }

    #[inline(always)]
    pub fn for_number(&self, subject: &Decimal) -> Address {
        let offset =
            subject.as_i64().and_then(|it| usize::try_from(it.wrapping_sub(self.least)).ok());
        offset.and_then(|it| self.dense.get(it).copied()).unwrap_or_else(|| self.search(subject))
    }

    #[inline(never)]
    fn search(&self, subject: &Decimal) -> Address {
        let single = self
            .singles
            .binary_search_by(|(value, _)| value.cmp(subject))
            .ok()
            .map(|it| self.singles[it].1);
        let holds =
            |(value, place): &&(Decimal, usize)| self.numbers[*place].0.include(subject.cmp(value));
        let range = self.ranges.iter().find(holds).map(|(_, place)| *place);
        single.into_iter().chain(range).min().map_or(self.default, |place| self.numbers[place].2)
    }

    #[inline(never)]
    pub fn for_value(&self, subject: &Value, field: &Field, bank: &[Value]) -> Address {
        let fits = |&&((slot, is_negative), _): &&(Signed<ValueSlot>, Address)| match is_negative {
            true => field.add(subject.galois(), bank[slot].galois()) == Galois::ZERO,
            false => subject.galois() == bank[slot].galois(),
        };
        let galois = || self.galois.iter().find(fits).map(|(_, target)| target);
        let found =
            self.members.get(&subject.alternative()).or_else(|| self.strings.get(&*subject.text()));
        found.or_else(galois).copied().unwrap_or(self.default)
    }
}

#[derive(Default)]
pub(crate) struct Tables {
    pub all: Vec<Table>,
    spare: Vec<TableId>,
}

impl Tables {
    pub fn add(&mut self, table: Table) -> TableId {
        let id = self.spare.pop().unwrap_or_else(|| {
            self.all.push(Table::default());
            TableId(self.all.len() as u32 - 1)
        });
        self.all[id.index()] = table;
        id
    }

    pub fn remove(&mut self, id: TableId) {
        self.all[id.index()] = Table::default();
        self.spare.push(id);
    }
}

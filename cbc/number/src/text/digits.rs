//! Between natural numbers and their digits, by halves.
//!
//! Digits travel in *groups*: as many as fit in one word, most significant first.

use dashu_int::ops::{BitTest, DivRemAssign};
use dashu_int::{UBig, Word};

use super::Base;
use crate::natural::{self, Cores, Divisor};
use crate::{Error, Interrupt};

/// Up to this many groups, one at a time is quicker than halving.
const FEW_GROUPS: usize = 16;

/// The first cuts are made once and twice, too seldom to repay a reciprocal.
const RARE_CUTS: usize = 2;

/// The largest power of a base that fits in a word.
#[derive(Clone, Copy)]
pub(super) struct Grouping {
    pub(super) digits: usize,
    unit: Word,
}

impl Grouping {
    pub(super) fn of(base: Base) -> Self {
        let radix = Word::from(base.get());
        let digits = Word::MAX.ilog(radix);
        Self { digits: digits as usize, unit: radix.pow(digits) }
    }

    /// The groups of `value`, perhaps after some that are zero.
    pub(super) fn split(self, value: &UBig, interrupt: &Interrupt) -> Result<Vec<Word>, Error> {
        let count = (value.bit_len() as f64 / libm::log2(self.unit as f64)) as usize + 2;
        let mut groups = vec![0; count];
        if self.unit.is_power_of_two() {
            self.split_bits(value, &mut groups);
        } else {
            let mut cuts = self.cuts(count, interrupt)?;
            let levels = cuts.len();
            for cut in cuts.iter_mut().skip(RARE_CUTS) {
                // Each halving may leave one group more in the upper half.
                let longest = 2 * cut.odd.value.bit_len() + cut.twos + levels * Word::BITS as usize;
                cut.odd.prepare(longest, interrupt)?;
            }
            let cores = Cores::for_bits(value.bit_len());
            self.split_into(value.clone(), &mut groups, &cuts, cores, interrupt)?;
        }
        Ok(groups)
    }

    fn split_bits(self, value: &UBig, groups: &mut [Word]) {
        let word = |index: usize| value.as_words().get(index).copied().unwrap_or(0);
        let (width, word_bits) = (self.unit.ilog2() as usize, Word::BITS as usize);
        for (position, group) in groups.iter_mut().rev().enumerate() {
            let (index, offset) = (position * width / word_bits, position * width % word_bits);
            let bits = word(index) >> offset | word(index + 1) << 1 << (word_bits - 1 - offset);
            *group = bits & (self.unit - 1);
        }
    }

    fn split_into(
        self,
        mut value: UBig,
        groups: &mut [Word],
        cuts: &[Cut],
        cores: Cores,
        interrupt: &Interrupt,
    ) -> Result<(), Error> {
        let Some((cut, smaller)) = cuts.split_first() else {
            for group in groups.iter_mut().rev() {
                *group = value.div_rem_assign(self.unit);
            }
            return Ok(());
        };
        interrupt.check()?;
        let (low_bits, rest) = value.split_bits(cut.twos);
        let (high, low) = cut.odd.div_rem(rest, interrupt)?;
        let (high_groups, low_groups) = groups.split_at_mut(groups.len() - cut.groups);
        let halves = [(high, high_groups), (low << cut.twos | low_bits, low_groups)];
        cores.both(halves, |(half, groups), cores| {
            self.split_into(half, groups, smaller, cores, interrupt)
        })?;
        Ok(())
    }

    /// The number that has these groups.
    pub(super) fn join(self, groups: &[Word], interrupt: &Interrupt) -> Result<UBig, Error> {
        self.join_with(groups, &self.cuts(groups.len(), interrupt)?, interrupt)
    }

    fn join_with(
        self,
        groups: &[Word],
        cuts: &[Cut],
        interrupt: &Interrupt,
    ) -> Result<UBig, Error> {
        let Some((cut, smaller)) = cuts.split_first() else {
            let append = |value: UBig, &group: &Word| value * self.unit + group;
            return Ok(groups.iter().fold(UBig::ZERO, append));
        };
        interrupt.check()?;
        let (high, low) = groups.split_at(groups.len() - cut.groups);
        let high = self.join_with(high, smaller, interrupt)?;
        let low = self.join_with(low, smaller, interrupt)?;
        Ok((natural::mul(&high, &cut.odd.value, interrupt)? << cut.twos) + low)
    }

    /// Where to halve `count` groups, then each half, and so on. Halves round down, so every
    /// piece is at least as long as the cuts that follow need.
    fn cuts(self, count: usize, interrupt: &Interrupt) -> Result<Vec<Cut>, Error> {
        let unit_twos = self.unit.trailing_zeros() as usize;
        let unit_odd = self.unit >> unit_twos;
        let levels = (0..).take_while(|level| count >> level > FEW_GROUPS).count();
        let mut cuts: Vec<Cut> = Vec::with_capacity(levels);
        for level in (1..=levels).rev() {
            let groups = count >> level;
            let odd = match cuts.last().map(|half| &half.odd.value) {
                None => UBig::from(unit_odd).pow(groups),
                Some(half) if groups.is_multiple_of(2) => natural::square(half, interrupt)?,
                Some(half) => natural::square(half, interrupt)? * unit_odd,
            };
            let twos = unit_twos * groups;
            cuts.push(Cut { groups, odd: Divisor::new(odd), twos });
        }
        cuts.reverse();
        Ok(cuts)
    }
}

/// `unit^groups`, as `odd * 2^twos`.
struct Cut {
    groups: usize,
    odd: Divisor,
    twos: usize,
}

//! The rows of the report: which to run, and our figure beside the peer's in each.

use std::cell::Cell;

use anyhow::{Result, ensure};

use crate::timing::Timed;

const PAIRS: usize = 11;

/// What our figure should be, beside the peer's.
#[derive(Clone, Copy)]
pub enum Target {
    TimesAsFast(f64),
    AtMost(f64),
    /// The ratio is only shown.
    None,
}

pub struct Rows<'a> {
    /// A row runs if its label has all of these, in either case.
    words: &'a [String],
    heading: String,
    shown: &'a Cell<usize>,
}

impl<'a> Rows<'a> {
    pub fn new(words: &'a [String], shown: &'a Cell<usize>) -> Self {
        Self { words, heading: String::new(), shown }
    }

    /// The rows whose labels go on with `heading`.
    pub fn under(&self, heading: &str) -> Self {
        Self { heading: format!("{}{heading}: ", self.heading), ..*self }
    }

    pub fn has(&self, what: &str) -> bool {
        let label = format!("{}{what}", self.heading).to_lowercase();
        self.words.iter().all(|word| label.contains(&word.to_lowercase()))
    }

    pub fn race<T: PartialEq>(
        &self,
        what: &str,
        target: Target,
        mut ours: impl FnMut() -> Timed<T>,
        mut theirs: impl FnMut() -> Timed<T>,
    ) -> Result<()> {
        // Whichever side goes first finds the heap as the last pair left it, so they take turns.
        let mut we_begin = false;
        self.race_pairs(what, target, PAIRS, || {
            we_begin = !we_begin;
            let early = we_begin.then(&mut ours);
            let theirs = theirs();
            Ok((early.unwrap_or_else(&mut ours), theirs))
        })
    }

    /// Reports the pair with the median ratio, so that a drift in the machine's speed cancels.
    pub fn race_pairs<T: PartialEq>(
        &self,
        what: &str,
        target: Target,
        pairs: usize,
        mut run_both: impl FnMut() -> Result<(Timed<T>, Timed<T>)>,
    ) -> Result<()> {
        if !self.has(what) {
            return Ok(());
        }
        let mut times = Vec::new();
        for _ in 0..pairs {
            let (ours, theirs) = run_both()?;
            ensure!(ours.0 == theirs.0, "{}{what}: the answers differ", self.heading);
            times.push((1000.0 * ours.1, 1000.0 * theirs.1));
        }
        times.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
        self.report(what, times[pairs / 2], "ms", target);
        Ok(())
    }

    pub fn report(&self, what: &str, (ours, theirs): (f64, f64), unit: &str, target: Target) {
        let (ratio, wording) = match target {
            Target::TimesAsFast(_) => (theirs / ours, "times as fast"),
            Target::AtMost(_) | Target::None => (ours / theirs, "times as much"),
        };
        let verdict = match target {
            Target::TimesAsFast(least) if ratio < least => format!(" (target {least}, MISSED)"),
            Target::AtMost(most) if ratio > most => format!(" (target {most}, MISSED)"),
            Target::TimesAsFast(bound) | Target::AtMost(bound) => format!(" (target {bound})"),
            Target::None => String::new(),
        };
        self.note(
            what,
            &format!("{ours:>8.1} to {theirs:>8.1} {unit}  {ratio:>5.2} {wording}{verdict}"),
        );
    }

    pub fn note(&self, what: &str, text: &str) {
        if self.has(what) {
            self.shown.update(|count| count + 1);
            println!("{:<66} {text}", format!("{}{what}", self.heading));
        }
    }
}

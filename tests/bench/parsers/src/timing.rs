//! Timing two sides that must give the same answer.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use cpu_time::ThreadTime;

const PAIRS: usize = 11;

/// What our figure should be, beside the peer's.
#[derive(Clone, Copy)]
pub enum Target {
    TimesAsFast(f64),
    AtMost(f64),
}

/// An answer, and the seconds of processor time that it took. Dropping it is not counted.
pub struct Timed<T>(pub T, pub f64);

pub fn timed<T>(work: impl FnOnce() -> T) -> Timed<T> {
    let start = ThreadTime::now();
    let answer = black_box(work());
    Timed(answer, start.elapsed().as_secs_f64())
}

/// What a command printed, and its wall time.
pub fn timed_command(command: &mut Command) -> Result<Timed<String>> {
    let start = Instant::now();
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(Timed(String::from_utf8(output.stdout)?, seconds))
}

pub fn race<T: PartialEq>(
    what: &str,
    target: Target,
    mut ours: impl FnMut() -> Timed<T>,
    mut theirs: impl FnMut() -> Timed<T>,
) -> Result<()> {
    race_pairs(what, target, PAIRS, || Ok((ours(), theirs())))
}

/// Reports the pair with the median ratio, so that a drift in the machine's speed cancels.
pub fn race_pairs<T: PartialEq>(
    what: &str,
    target: Target,
    pairs: usize,
    mut run_both: impl FnMut() -> Result<(Timed<T>, Timed<T>)>,
) -> Result<()> {
    let mut times = Vec::new();
    for _ in 0..pairs {
        let (ours, theirs) = run_both()?;
        ensure!(ours.0 == theirs.0, "{what}: the answers differ");
        times.push((1000.0 * ours.1, 1000.0 * theirs.1));
    }
    times.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
    report(what, times[pairs / 2], "ms", target);
    Ok(())
}

pub fn report(what: &str, (ours, theirs): (f64, f64), unit: &str, target: Target) {
    let (ratio, wording, bound, is_met) = match target {
        Target::TimesAsFast(least) => {
            (theirs / ours, "times as fast", least, theirs >= least * ours)
        }
        Target::AtMost(most) => (ours / theirs, "times as much", most, ours <= most * theirs),
    };
    let verdict = if is_met { "" } else { ", MISSED" };
    println!(
        "  {what:<40} {ours:>8.1} to {theirs:>8.1} {unit}  {ratio:>5.2} {wording} (target {bound}{verdict})"
    );
}

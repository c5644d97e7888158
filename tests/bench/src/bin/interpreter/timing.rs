//! Timing two commands that must print the same numbers.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// Pairs are run until both of these are reached.
const LEAST_PAIRS: usize = 5;
const LEAST_TIME: Duration = Duration::from_secs(1);

/// Medians over alternating runs, in seconds of wall time for the whole process.
pub struct Times {
    pub ours: f64,
    pub theirs: f64,
    /// Taken pair by pair, so that a drift in the machine's speed cancels.
    pub ratio: f64,
}

pub fn compare(mut ours: Command, mut theirs: Command) -> Result<Times> {
    let (start, mut pairs) = (Instant::now(), Vec::new());
    while pairs.len() < LEAST_PAIRS || start.elapsed() < LEAST_TIME {
        let (our_time, our_answer) = run(&mut ours)?;
        let (their_time, their_answer) = run(&mut theirs)?;
        ensure!(!our_answer.is_empty(), "cbc printed nothing");
        ensure!(
            our_answer == their_answer,
            "the answers differ\n cbc: {our_answer:.200}\npeer: {their_answer:.200}"
        );
        pairs.push((our_time, their_time));
    }
    Ok(Times {
        ours: median(pairs.iter().map(|pair| pair.0)),
        theirs: median(pairs.iter().map(|pair| pair.1)),
        ratio: median(pairs.iter().map(|pair| pair.0 / pair.1)),
    })
}

fn run(command: &mut Command) -> Result<(f64, String)> {
    let name = command.get_program().display().to_string();
    let start = Instant::now();
    let output = command.stdin(Stdio::null()).output().with_context(|| {
        format!("cannot run {name} (the peers are Debian's bc, lua5.4 and pari-gp)")
    })?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(
        output.status.success() && output.stderr.is_empty(),
        "{name} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok((seconds, answer(&String::from_utf8(output.stdout)?)))
}

/// The numbers printed, without what is only style: line splitting, letter case, a leading zero.
fn answer(output: &str) -> String {
    let joined = output.replace("\\\n", "").to_ascii_lowercase();
    let plain = |number: &str| match number.split_once("0.") {
        Some((sign @ ("" | "-"), fraction)) => format!("{sign}.{fraction}"),
        _ => number.to_owned(),
    };
    let numbers: Vec<_> = joined.split_whitespace().map(plain).collect();
    numbers.join(" ")
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

//! Running commands that must print the same numbers, for their time or their memory.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// Rounds are run until both of these are reached.
const LEAST_ROUNDS: usize = 5;
const LEAST_TIME: Duration = Duration::from_secs(2);

/// Medians over alternating runs.
pub struct Time {
    /// Wall time for the whole process.
    pub seconds: f64,
    /// Over the time of the yardstick, round by round, so that a drift in speed cancels.
    pub ratio: f64,
}

/// The time of each of `ours`, and the seconds of the yardstick `theirs`.
pub fn compare(ours: &mut [Command], theirs: &mut Command) -> Result<(Vec<Time>, f64)> {
    let (start, mut rounds) = (Instant::now(), Vec::new());
    while rounds.len() < LEAST_ROUNDS || start.elapsed() < LEAST_TIME {
        let (their_time, their_answer) = run(theirs)?;
        ensure!(!their_answer.is_empty(), "nothing was printed");
        let time = |command: &mut Command| {
            let (time, answer) = run(command)?;
            ensure!(
                answer == their_answer,
                "the answers differ\n{command:?}: {answer:.200}\n{theirs:?}: {their_answer:.200}"
            );
            Ok(time)
        };
        rounds.push((ours.iter_mut().map(time).collect::<Result<Vec<_>>>()?, their_time));
    }
    let time = |side: usize| Time {
        seconds: median(rounds.iter().map(|(ours, _)| ours[side])),
        ratio: median(rounds.iter().map(|(ours, theirs)| ours[side] / theirs)),
    };
    Ok(((0..ours.len()).map(time).collect(), median(rounds.iter().map(|round| round.1))))
}

/// The most bytes that a program has had resident by the time it prints `expected`. Needs Linux.
///
/// They are read while it waits for more input: the figure that `wait4` gives includes the parent's.
pub fn peak_memory(command: &mut Command, expected: &str) -> Result<f64> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut line = String::new();
    BufReader::new(child.stdout.take().context("no output")?).read_line(&mut line)?;
    let status = fs::read_to_string(format!("/proc/{}/status", child.id()));
    ensure!(child.wait()?.success(), "{command:?} failed");
    ensure!(line.trim() == expected, "{command:?} printed {line:.200}, not {expected}");
    let status = status.context("cannot read the process's status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(peak.context("the status has no peak")?.trim().parse::<f64>()? * 1024.0)
}

fn run(command: &mut Command) -> Result<(f64, String)> {
    let name = command.get_program().display().to_string();
    let start = Instant::now();
    let output = command.stdin(Stdio::null()).output().with_context(|| {
        format!("cannot run {name} (the peers are Debian's bc, dc, lua5.4, luajit and pari-gp)")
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

//! Timing a function or a command.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use cpu_time::ThreadTime;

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

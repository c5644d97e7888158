//! The code that `cmm build` makes, timed beside the same C under `gcc -O1`.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Each is a `work(n)` in `programs/`, in both languages.
const PROGRAMS: [(&str, u64); 4] =
    [("fib", 40), ("sieve", 200), ("loop", 200_000_000), ("collatz", 1_000_000)];
const ROUNDS: usize = 7;

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// The result of `work(n)`, and its processor time in milliseconds.
fn measure(executable: &Path, n: u64) -> Result<(String, f64)> {
    let printed = output(Command::new(executable).arg(n.to_string()))?;
    let (result, time) = printed.trim().split_once(' ').context("the driver prints two numbers")?;
    Ok((result.to_owned(), time.parse()?))
}

fn main() -> Result<()> {
    let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let scratch = tempfile::tempdir()?;
    let [object, ours, theirs] = ["work.o", "ours", "theirs"].map(|name| scratch.path().join(name));

    println!("| Program | `cmm` | `gcc -O1` | Ratio |\n|---|---|---|---|");
    for (name, n) in PROGRAMS {
        let [in_cmm, in_c] =
            ["cmm", "c"].map(|language| programs.join(name).with_extension(language));
        output(
            Command::new(env!("CARGO_BIN_EXE_cmm")).arg("build").arg(in_cmm).arg("-o").arg(&object),
        )?;
        for (work, executable) in [(&object, &ours), (&in_c, &theirs)] {
            output(
                Command::new("gcc")
                    .arg("-O1")
                    .arg(programs.join("driver.c"))
                    .arg(work)
                    .arg("-o")
                    .arg(executable),
            )?;
        }

        let (mut our_best, mut their_best) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..ROUNDS {
            let ((our_result, our_time), (their_result, their_time)) =
                (measure(&ours, n)?, measure(&theirs, n)?);
            ensure!(
                our_result == their_result,
                "{name} gives {our_result}, but {their_result} in C"
            );
            (our_best, their_best) = (our_best.min(our_time), their_best.min(their_time));
        }
        println!(
            "| `{name}` | {our_best:.0} ms | {their_best:.0} ms | {:.2} |",
            our_best / their_best
        );
    }
    Ok(())
}

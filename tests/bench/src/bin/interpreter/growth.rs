//! How time and memory grow with a program and its data.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::timing::{compare, peak_memory};
use crate::verdict;
use crate::workload::{Dialect, Peer};

const MEGABYTE: f64 = 1e6;

/// The smaller size of a program. The larger is ten times that.
const SIZE: usize = 20_000;

/// Ten times the input may take this many times as long: caches hold less of it.
const ABOUT_TEN: f64 = 15.0;

/// Writes a program of `n` parts. It prints 1, whatever `n` is, if each part has run once.
type Shape = fn(usize) -> String;

const SHAPES: [(&str, Shape); 5] = [
    ("a stream of statements", stream),
    ("one long function", |n| {
        format!("define f() {{\n{}return (x)\n}}\nf() / {n}\n", "if (x >= 0) x += 1\n".repeat(n))
    }),
    ("many functions", |n| {
        let part = |k| format!("define f{k}(a) {{\nreturn (a + 1)\n}}\nx = f{k}(x)\n");
        (0..n).map(part).chain([format!("x / {n}\n")]).collect()
    }),
    ("one long expression", |n| format!("x = 1\n({}0) / {n}\n", "x * x + ".repeat(n))),
    ("nested parentheses", |n| format!("x = 1\n({}0{}) / {n}\n", "x + (".repeat(n), ")".repeat(n))),
];

fn stream(n: usize) -> String {
    let part = |k| format!("x = x + {} - {k}\n", k + 1);
    (0..n).map(part).chain([format!("x / {n}\n")]).collect()
}

/// What takes seconds: a description, cbc's program under `-l`, and PARI's.
const LONG_RUNS: [(&str, &str, &str); 2] = [
    (
        "a million digits of pi",
        "scale = 1000000; 4 * a(1)\n",
        "default(realprecision,1000020); u=10^1000000;\n\
         print(\"3.\",4*truncate(atan(1)*u)%u); quit\n",
    ),
    ("printing `2^(10^7)`", "2 ^ (10 ^ 7)\n", "print(2^(10^7)); quit\n"),
];

struct Bench<'a> {
    cbc: &'a Path,
    folder: PathBuf,
}

impl Bench<'_> {
    fn file(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.folder.join(name);
        fs::write(&path, text).with_context(|| path.display().to_string())?;
        Ok(path)
    }

    fn command(&self, dialect: Dialect, options: &[&str], file: &Path) -> Command {
        let mut command = dialect.command(self.cbc);
        command.args(options).arg(file);
        command
    }

    /// The peak memory of a program that prints 1.
    fn memory(&self, dialect: Dialect, options: &[&str], text: &str) -> Result<f64> {
        peak_memory(&mut self.command(dialect, options, &self.file("memory.bc", text)?), "1")
    }
}

fn row(measure: &str, most: f64, figure: impl Fn(Dialect) -> Result<f64>) -> Result<()> {
    let figures: Result<Vec<_>> = Dialect::ALL.into_iter().map(figure).collect();
    println!("| {measure} | {}", verdict(&figures.context(measure.to_owned())?, most));
    Ok(())
}

pub fn report(cbc: &Path) -> Result<()> {
    let bench = Bench { cbc, folder: cbc.with_file_name("growth") };
    fs::create_dir_all(&bench.folder)?;
    println!("| Measure | C-BC | GNU dialect | Target |");
    println!("|---|--:|--:|--:|");
    translation(&bench)?;
    memory(&bench)?;
    long_runs(&bench)
}

fn translation(bench: &Bench<'_>) -> Result<()> {
    for (name, shape) in SHAPES {
        let small = bench.file("small.bc", &shape(SIZE))?;
        let large = bench.file("large.bc", &shape(10 * SIZE))?;
        row(&format!("Time at ten times the input: {name}"), ABOUT_TEN, |dialect| {
            let command = |file| bench.command(dialect, &[], file);
            Ok(compare(&mut [command(&large)], &mut command(&small))?.0[0].ratio)
        })?;
    }
    Ok(())
}

fn memory(bench: &Bench<'_>) -> Result<()> {
    const ELEMENTS: u32 = 3_000_000;

    row("Memory at ten times the input: a stream of statements", 1.1, |dialect| {
        let peak = |n| bench.memory(dialect, &[], &stream(n));
        Ok(peak(100 * SIZE)? / peak(10 * SIZE)?)
    })?;
    row("Memory at start-up with `-l`, MB", 5.0, |dialect| {
        Ok(bench.memory(dialect, &["-l"], "1\n")? / MEGABYTE)
    })?;
    for (order, index) in [("upwards", "i"), ("downwards", "n - 1 - i")] {
        row(&format!("Bytes an element, for an array filled {order}"), 24.0, |dialect| {
            let peak = |n| {
                let fill = format!("n = {n}\nfor (i = 0; i < n; i++) a[{index}] = i + 1\n");
                bench.memory(dialect, &[], &(fill + "a[0] * a[n - 1] / n\n"))
            };
            Ok((peak(ELEMENTS)? - peak(1)?) / f64::from(ELEMENTS))
        })?;
    }
    Ok(())
}

fn long_runs(bench: &Bench<'_>) -> Result<()> {
    for (name, ours, theirs) in LONG_RUNS {
        let file = bench.file("long.bc", ours)?;
        let mut ours = Dialect::ALL.map(|dialect| bench.command(dialect, &["-l"], &file));
        let mut peer = Peer::Pari.command();
        let (times, _) = compare(&mut ours, peer.arg(bench.file("long.gp", theirs)?))?;
        let (seconds, ratios): (Vec<_>, Vec<_>) =
            times.iter().map(|time| (time.seconds, time.ratio)).unzip();
        println!("| Seconds for {name} | {}", verdict(&seconds, 10.0));
        println!("| The same, over PARI/GP's time | {}", verdict(&ratios, 2.0));
    }
    Ok(())
}

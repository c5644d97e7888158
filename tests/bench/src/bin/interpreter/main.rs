//! Builds `cbc`, times it beside its peers on `workloads/`, and prints the ratios.
//!
//! Arguments name the workloads to run, `dc` or `growth`; without any, all run. A wrong answer or a
//! failed run is an error. A missed target is only marked, since timings depend on the machine.

mod dc;
mod growth;
mod targets;
mod timing;
mod workload;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workload::{Comparison, Dialect};

const DC: &str = "dc";
const GROWTH: &str = "growth";

fn main() -> Result<()> {
    let bench = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut comparisons = Comparison::read_all(&bench.join("workloads"))?;
    let mut dc_rows = dc::Row::read_all(&bench.join("workloads"))?;
    let wanted: Vec<String> = env::args().skip(1).collect();
    for name in &wanted {
        let known = [DC, GROWTH].contains(&name.as_str())
            || comparisons.iter().any(|row| row.name == *name)
            || dc_rows.iter().any(|row| row.name == *name);
        ensure!(known, "no workload `{name}`: see workloads/targets.tsv and dc.tsv");
    }
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name);
    comparisons.retain(|row| is_wanted(&row.name));
    dc_rows.retain(|row| is_wanted(DC) || is_wanted(&row.name));

    let cbc = build_cbc(&bench.join("../.."))?;
    if !comparisons.is_empty() {
        println!("| Workload | Shows | Peer | Peer, ms | C-BC | GNU dialect | Target |");
        println!("|---|---|---|--:|--:|--:|--:|");
        for row in &comparisons {
            compare(row, &cbc).with_context(|| format!("{} beside {}", row.name, row.peer))?;
        }
        println!();
    }
    if !dc_rows.is_empty() {
        dc::report(&dc_rows, &cbc)?;
    }
    if is_wanted(GROWTH) {
        growth::report(&cbc)?;
    }
    Ok(())
}

fn compare(row: &Comparison, cbc: &Path) -> Result<()> {
    let mut ours: Vec<_> =
        Dialect::ALL.into_iter().map_while(|dialect| row.cbc_command(cbc, dialect)).collect();
    ensure!(!ours.is_empty(), "there is no program for cbc");
    let (times, theirs) = timing::compare(&mut ours, &mut row.peer_command())?;
    let ratios: Vec<_> = times.iter().map(|time| time.ratio).collect();
    let Comparison { name, shows, peer, most, .. } = row;
    println!("| {name} | {shows} | {peer} | {:.1} | {}", theirs * 1e3, verdict(&ratios, *most));
    Ok(())
}

/// The end of a row: the figure for each dialect that has one, and the most that it should be.
fn verdict(figures: &[f64], most: f64) -> String {
    let cell = |side: usize| match figures.get(side) {
        Some(figure @ ..0.1) => format!("{figure:.3}"),
        Some(figure) => format!("{figure:.2}"),
        None => String::new(),
    };
    let missed = if figures.iter().any(|&figure| figure > most) { ", missed" } else { "" };
    format!("{} | {} | {most}{missed} |", cell(0), cell(1))
}

fn build_cbc(root: &Path) -> Result<PathBuf> {
    let target = root.join("target");
    let status = Command::new(env!("CARGO"))
        .args(["build", "--release", "--package", "c-bc", "--target-dir"])
        .arg(&target)
        .current_dir(root)
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "cbc did not build");
    Ok(target.join("release/cbc"))
}

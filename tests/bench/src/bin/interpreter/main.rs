//! Builds `cbc`, times it beside its peers on `workloads/`, and prints the ratios.
//!
//! Arguments name the workloads to run; without any, all run. A wrong answer or a failed run is an
//! error. A missed target is only marked, since timings depend on the machine.

mod timing;
mod workload;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workload::Comparison;

fn main() -> Result<()> {
    let bench = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut comparisons = Comparison::read_all(&bench.join("workloads"))?;
    let wanted: Vec<String> = env::args().skip(1).collect();
    for name in &wanted {
        let known = comparisons.iter().any(|row| row.name == *name);
        ensure!(known, "no workload `{name}`: see workloads/targets.tsv");
    }
    comparisons.retain(|row| wanted.is_empty() || wanted.contains(&row.name));

    let cbc = build_cbc(&bench.join("../.."))?;
    println!("| Workload | Shows | Peer | cbc, ms | Peer, ms | Ratio | Target |");
    println!("|---|---|---|--:|--:|--:|--:|");
    for row in comparisons {
        let times = timing::compare(row.cbc_command(&cbc), row.peer_command())
            .with_context(|| format!("{} beside {}", row.name, row.peer))?;
        let verdict = if times.ratio > row.most { ", missed" } else { "" };
        println!(
            "| {} | {} | {} | {:.1} | {:.1} | {:.3} | {}{verdict} |",
            row.name,
            row.shows,
            row.peer,
            times.ours * 1e3,
            times.theirs * 1e3,
            times.ratio,
            row.most,
        );
    }
    Ok(())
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

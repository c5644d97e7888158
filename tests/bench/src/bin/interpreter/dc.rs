//! The rows of `dc.tsv`: dc beside GNU dc on macros, and beside cbc's own bc on large numbers.
//!
//! Workload `NAME` is `NAME.dc`. The peer `dc` runs that too, and the peer `cbc` runs `NAME.bc`.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::timing;
use crate::workload::Dialect;

#[derive(Clone, Copy)]
enum Peer {
    GnuDc,
    GnuDialect,
}

pub struct Row {
    pub name: String,
    peer: Peer,
    /// The largest ratio of dc's time to the peer's that meets the target.
    most: f64,
    shows: String,
    program: PathBuf,
}

impl Row {
    pub fn read_all(folder: &Path) -> Result<Vec<Self>> {
        crate::targets::read_rows(folder, "dc.tsv", Self::read)
    }

    fn read([name, peer, most, shows]: [&str; 4], folder: &Path) -> Result<Self> {
        let peer = match peer {
            "dc" => Peer::GnuDc,
            "cbc" => Peer::GnuDialect,
            _ => bail!("unknown peer `{peer}`"),
        };
        let program = folder.join(name).with_extension("dc");
        Ok(Self { name: name.into(), peer, most: most.parse()?, shows: shows.into(), program })
    }

    fn compare(&self, cbc: &Path) -> Result<()> {
        let Self { name, peer, most, shows, program } = self;
        let (peer, mut theirs, extension) = match peer {
            Peer::GnuDc => ("GNU dc", Command::new("dc"), "dc"),
            Peer::GnuDialect => ("GNU dialect", Dialect::Gnu.command(cbc), "bc"),
        };
        // Without a home, no `.dcrc` runs.
        theirs.arg(program.with_extension(extension)).env_remove("HOME");
        let mut ours = Command::new(cbc);
        ours.args(["--dialect", "dc"]).arg(program).env_remove("HOME");
        let (times, seconds) = timing::compare(&mut [ours], &mut theirs)?;
        let (ratio, milliseconds) = (times[0].ratio, seconds * 1e3);
        let missed = if ratio > *most { ", missed" } else { "" };
        println!("| {name} | {shows} | {peer} | {milliseconds:.1} | {ratio:.3} | {most}{missed} |");
        Ok(())
    }
}

pub fn report(rows: &[Row], cbc: &Path) -> Result<()> {
    println!("| Workload | Shows | Peer | Peer, ms | dc | Target |");
    println!("|---|---|---|--:|--:|--:|");
    rows.iter().try_for_each(|row| row.compare(cbc).with_context(|| format!("{}.dc", row.name)))?;
    println!();
    Ok(())
}

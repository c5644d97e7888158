//! How the build of a user's crate alone grows with its grammar. The yardstick is a small calculator.

mod package;
mod yacc;

use std::path::Path;

use anyhow::{Result, ensure};

use crate::project::root;
use crate::rows::{Rows, Target};
use package::{Cost, Package, Tool};

const ROUNDS: usize = 3;
/// A build that takes longer than this is not repeated.
const LONG_SECONDS: f64 = 20.0;

const BESIDE_CALCULATOR: &str = "beside the calculator";
const BESIDE_LALRPOP: &str = "beside LALRPOP";

/// `files` are pairs of a name in the package and a path in the project.
fn package(name: &'static str, tool: Tool, files: &[(&'static str, &str)]) -> Result<Package> {
    let read = |&(name, path)| Ok((name, std::fs::read_to_string(root().join(path))?));
    Ok(Package { name, tool, files: files.iter().map(read).collect::<Result<_>>()? })
}

fn calculator() -> Result<Package> {
    package("calculator", Tool::Ours, &[("main.rs", "tests/toolkit/calc.rs")])
}

/// The quickest of a few builds.
fn cost(package: &Package, profile: &str) -> Result<Cost> {
    let first = package.build(profile)?;
    let rounds = if first.processor_seconds < LONG_SECONDS { ROUNDS } else { 1 };
    (1..rounds).try_fold(first, |best, _| {
        let next = package.build(profile)?;
        Ok(if next.processor_seconds < best.processor_seconds { next } else { best })
    })
}

fn report(rows: &Rows, what: &str, ours: Cost, theirs: Cost, target: Target) {
    let both = |seconds: fn(Cost) -> f64| (1000.0 * seconds(ours), 1000.0 * seconds(theirs));
    rows.report(&format!("{what}, processor"), both(|it| it.processor_seconds), "ms", target);
    rows.report(&format!("{what}, wall"), both(|it| it.wall_seconds), "ms", target);
}

pub fn compare_lua(rows: &Rows) -> Result<()> {
    let lexical = ("lexical.rs", "examples/parsers/src/bin/lua/lexical.rs");
    let tree = ("tree.rs", "examples/parsers/src/bin/lua/tree.rs");
    let ours = [
        ("main.rs", "tests/bench/parsers/programs/lua_ours.rs"),
        ("grammar.rs", "examples/parsers/src/bin/lua/grammar.rs"),
        lexical,
        tree,
    ];
    let theirs = [
        ("main.rs", "tests/bench/parsers/programs/lua_lalrpop.rs"),
        ("peer.lalrpop", "tests/bench/parsers/src/lua/peer.lalrpop"),
        ("token.rs", "tests/bench/parsers/src/lua/token.rs"),
        lexical,
        tree,
    ];
    let ours = package("lua", Tool::Ours, &ours)?;
    let theirs = package("lua-lalrpop", Tool::Lalrpop, &theirs)?;

    let (rows, lua) = (&rows.under("Lua in release"), cost(&ours, "release")?);
    if rows.has(BESIDE_CALCULATOR) {
        report(rows, BESIDE_CALCULATOR, lua, cost(&calculator()?, "release")?, Target::AtMost(4.0));
    }
    if rows.has(BESIDE_LALRPOP) {
        let peer = cost(&theirs, "release")?;
        let program = "local t = {1, [[two]]} --[[ note ]] for i = 1, #t do print(t[i] .. '!') end";
        ensure!(
            ours.run("release", program)? == theirs.run("release", program)?,
            "the answers differ"
        );
        report(rows, BESIDE_LALRPOP, lua, peer, Target::AtMost(1.0));
    }
    Ok(())
}

pub fn compare_yacc(rows: &Rows, file: &Path) -> Result<()> {
    let (ours, tables) = (yacc::imported(file)?, yacc::Tables::of(file)?);
    rows.note("size", &format!("{:>8} states", tables.states.len()));
    for (heading, profile) in [("release", "release"), ("debug", "dev")] {
        let rows = &rows.under(heading);
        let has_peer = profile == "release" && rows.has(BESIDE_LALRPOP);
        if !(has_peer || rows.has(BESIDE_CALCULATOR) || rows.has("peak memory")) {
            continue;
        }
        let built = cost(&ours, profile)?;
        rows.note("peak memory", &format!("{:>8} MB", built.peak_bytes / 1_000_000));
        if rows.has(BESIDE_CALCULATOR) {
            report(rows, BESIDE_CALCULATOR, built, cost(&calculator()?, profile)?, Target::None);
        }
        if has_peer {
            match cost(&tables.for_lalrpop()?, profile) {
                Ok(peer) => report(rows, BESIDE_LALRPOP, built, peer, Target::AtMost(1.0)),
                Err(error) => rows.note(BESIDE_LALRPOP, &refusal(error)?),
            }
        }
    }
    Ok(())
}

/// Why LALRPOP made no parser. Any other failure of the build stays an error.
fn refusal(error: anyhow::Error) -> Result<String> {
    let said = error.to_string();
    let signs = [
        "Ambiguous grammar",
        "Local ambiguity",
        "Conflict detected",
        "Multiple productions",
        "no parser after",
    ];
    let reason = said
        .lines()
        .find_map(|line| signs.iter().find_map(|sign| line.find(sign)).map(|at| &line[at..]));
    reason.map(|reason| format!("LALRPOP does not take it: {reason}")).ok_or(error)
}

//! What a grammar costs at compile time.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use proc_macro2::TokenStream;

use crate::project::root;
use crate::rows::{Rows, Target};
use crate::timing::{Timed, timed_command};

/// Builds a crate under `calculators` from nothing, and gives what it makes of a sum.
fn build(name: &str, target: &Path) -> Result<Timed<String>> {
    let cargo = |subcommand| {
        let mut cargo = Command::new("cargo");
        cargo.args([subcommand, "--quiet"]).env("CARGO_TARGET_DIR", target);
        // Incremental builds are slower from nothing, and only a dependency by path would get one.
        cargo.env("CARGO_INCREMENTAL", "0");
        cargo.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("calculators").join(name));
        cargo
    };
    timed_command(&mut cargo("fetch"))?;
    let Timed(_, seconds) = timed_command(&mut cargo("build"))?;
    Ok(Timed(timed_command(cargo("run").arg("2 * (3 + 4) - 10 / 5"))?.0, seconds))
}

pub fn compare_builds(rows: &Rows) -> Result<()> {
    let clean = |name| build(name, tempfile::tempdir()?.path());
    rows.race_pairs("clean debug build, beside LALRPOP", Target::AtMost(0.7), 3, || {
        Ok((clean("ours")?, clean("lalrpop")?))
    })
}

pub fn compare_expansions(rows: &Rows) -> Result<()> {
    let grammar = root().join("cbc/syntax/src/cbc/grammar.rs");
    let target = tempfile::tempdir()?;
    build("ours", target.path())?;
    let mut times =
        (0..5).map(|_| expansion_time(&grammar, target.path())).collect::<Result<Vec<_>>>()?;
    times.sort_by(f64::total_cmp);
    rows.report(
        "unoptimised macro, beside the limit",
        (1000.0 * times[2], 300.0),
        "ms",
        Target::AtMost(1.0),
    );

    let items = syn::parse_file(&std::fs::read_to_string(&grammar)?)?.items;
    let ours = items.into_iter().find_map(|item| match item {
        syn::Item::Macro(call) => {
            Some(regex_grammar_generator::expand(call.mac.tokens, &Default::default()))
        }
        _ => None,
    });
    let theirs = include_str!(concat!(env!("OUT_DIR"), "/cbc/peer.rs")).parse().ok();
    let size = |code: Option<TokenStream>| -> Result<f64> {
        let code = code.context("there is no parser")?.to_string();
        ensure!(!code.contains("compile_error"), "the grammar is wrong");
        Ok(code.split_whitespace().map(str::len).sum::<usize>() as f64 / 1000.0)
    };
    rows.report(
        "code without blanks, beside LALRPOP",
        (size(ours)?, size(theirs)?),
        "kB",
        Target::AtMost(1.0),
    );
    Ok(())
}

/// The compiler's own time for expanding the macros of `file`, which need not compile by itself.
fn expansion_time(file: &Path, target: &Path) -> Result<f64> {
    let libraries = target.join("debug/deps");
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "--crate-type=lib", "--extern=regex_grammar", "-Ztime-passes"]);
    rustc.env("RUSTC_BOOTSTRAP", "1").current_dir(target).arg("-L").arg(libraries).arg(file);
    let said = String::from_utf8(rustc.output()?.stderr)?;
    ensure!(!said.contains("regex_grammar`"), "the macro did not run:\n{said}");
    let line = said.lines().find(|line| line.ends_with("\tmacro_expand_crate"));
    let seconds =
        line.and_then(|line| line.split([':', ';']).nth(1)).context("rustc gave no time")?;
    Ok(seconds.trim().parse()?)
}

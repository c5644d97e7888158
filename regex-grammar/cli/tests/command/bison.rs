//! Counts of states and conflicts, against the real Bison's.

use std::process::Command;

use fastrand::Rng;

use crate::{Scratch, counts, run};

fn draw(rng: &mut Rng) -> String {
    let mut tokens = ["'a'", "'b'", "'c'", "'d'", "E", "error"];
    rng.shuffle(&mut tokens);
    let mut text = "%token E\n".to_owned();
    for level in tokens.chunks(rng.usize(1..=2)).take(rng.usize(..5)) {
        text += &format!(
            "%{} {}\n",
            rng.choice(["left", "right", "nonassoc", "precedence"]).unwrap(),
            level.join(" ")
        );
    }
    text += "%%\n";
    let names = rng.usize(1..=5);
    for name in 0..names {
        let alternatives = (0..rng.usize(1..=4)).map(|_| {
            let parts = (0..rng.usize(..5)).map(|_| match rng.u8(..12) {
                0 => "{ }".to_owned(),
                1..7 => tokens[rng.usize(..tokens.len())].to_owned(),
                _ => format!("n{}", rng.usize(..names)),
            });
            let parts = parts.collect::<Vec<_>>().join(" ");
            if rng.u8(..8) == 0 {
                format!("{parts} %prec {}", tokens[rng.usize(..4)])
            } else {
                parts
            }
        });
        text += &format!("n{name}: {}", alternatives.collect::<Vec<_>>().join(" | "));
        text += if rng.bool() { ";\n" } else { "\n" };
    }
    text
}

/// `None` if Bison refuses the grammar.
fn bisons_report(file: &str, kind: &str) -> Option<String> {
    let report = Scratch::new(".output", "");
    let mut bison = Command::new("bison");
    bison.args([
        "-Wnone",
        "-Dlr.keep-unreachable-state",
        "--report=state",
        "-o",
        Scratch::new(".c", "").path(),
        file,
    ]);
    bison
        .arg(format!("-Dlr.type={kind}"))
        .arg(format!("--report-file={}", report.path()))
        .env("LC_ALL", "C");
    bison.output().unwrap().status.success().then_some(())?;
    Some(std::fs::read_to_string(report.path()).unwrap())
}

fn counts_in(report: &str) -> [u64; 3] {
    let mut counts = [0; 3];
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<_> = line.split([' ', ',']).collect();
        counts[0] += u64::from(words.len() == 2);
        for (index, kind) in [(1, "shift/reduce"), (2, "reduce/reduce")] {
            counts[index] += words
                .windows(2)
                .find(|pair| pair[1] == kind)
                .map_or(0, |pair| pair[0].parse().unwrap());
        }
    }
    counts
}

#[test]
#[ignore = "needs Bison"]
fn random_grammars_have_bisons_counts() {
    let rounds = 150 * std::env::var("RANDOM_GRAMMARS").map_or(1, |factor| factor.parse().unwrap());
    let (mut with_conflicts, mut canonical) = (0, 0);
    for seed in 0..rounds {
        let text = draw(&mut Rng::with_seed(seed));
        let file = Scratch::new(".y", &text);
        let Some(report) = bisons_report(file.path(), "lalr") else {
            assert_eq!(run(&["lr", file.path()]).status, 1, "seed {seed}\n{text}");
            continue;
        };
        let lalr = counts_in(&report);
        assert_eq!(counts(file.path(), "lalr"), lalr, "seed {seed}\n{text}");
        // Useless rules upset Bison 3.8's canonical lookaheads: `s: a; a: 'a' a | ;` has six
        // states, and eight once `unused: 'b' a | a;` stands between its rules.
        if !report.contains("useless in grammar") {
            let lr1 = counts_in(&bisons_report(file.path(), "canonical-lr").unwrap());
            assert_eq!(counts(file.path(), "lr1"), lr1, "seed {seed}\n{text}");
            canonical += 1;
        }
        with_conflicts += u64::from(lalr[1] > 0 && lalr[2] > 0);

        // Explaining conflicts meets stranger grammars here than anywhere else.
        for subcommand in ["check", "report"] {
            let output = run(&[subcommand, file.path()]);
            assert!(output.status <= 1, "seed {seed}: {}\n{text}", output.stderr);
        }
    }
    assert!(with_conflicts > rounds / 10 && canonical > rounds / 4);
}

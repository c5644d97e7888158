//! Counts of states and conflicts, and imported parsers, against the real Bison's.

mod import;
mod tables;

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

/// The same with what makes importing hard: rules in any order, other kinds of parser, several
/// start symbols, a quoted token that reads as a named one, and the end marker.
fn draw_oddities(rng: &mut Rng) -> String {
    let text = draw(rng).replace("'d'", if rng.bool() { "'d'" } else { "'E'" });
    let (declarations, rules) = text.split_once("%%\n").unwrap();
    let mut scattered = Vec::new();
    for line in rules.lines() {
        let (name, alternatives) = line.trim_end_matches(';').split_once(':').unwrap();
        scattered.extend(alternatives.split('|').map(|it| format!("{name}:{it};\n")));
    }
    if rng.u8(..4) == 0 {
        scattered.insert(0, "top: n0 END %prec E | 'a' 'a' 'a';\n".to_owned());
    }
    rng.shuffle(&mut scattered[1..]);
    let extra = match rng.u8(..8) {
        0 => "%define lr.type ielr\n",
        1 => "%no-default-prec\n",
        2 => "%start n0 n1\n",
        _ => "",
    };
    format!("%token END 0\n{extra}{declarations}%%\n{}", scattered.concat())
}

/// `RANDOM_GRAMMARS=100` makes a hundred times as many.
fn rounds(count: u64) -> u64 {
    count * std::env::var("RANDOM_GRAMMARS").map_or(1, |factor| factor.parse().unwrap())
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
    let rounds = rounds(150);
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

#[test]
#[ignore = "needs Bison"]
fn expectations_are_met_when_bisons_are() {
    let (mut met, mut unmet) = (0, 0);
    for seed in 0..rounds(100) {
        let rng = &mut Rng::with_seed(seed);
        let text = draw(rng);
        let bison = |file: &Scratch| {
            let mut bison = Command::new("bison");
            bison.args(["-o", Scratch::new(".c", "").path(), file.path()]).env("LC_ALL", "C");
            bison.output().unwrap()
        };
        let warnings = String::from_utf8(bison(&Scratch::new(".y", &text)).stderr).unwrap();
        let words: Vec<_> = warnings.split(' ').collect();
        let [shift_reduce, reduce_reduce] = ["shift/reduce", "reduce/reduce"].map(|kind| {
            let found = words.windows(2).find(|pair| pair[1] == kind);
            found.map_or(0, |pair| pair[0].parse().unwrap()) + usize::from(rng.u8(..6) == 0)
        });
        // Bison heeds `%expect-rr` only in a GLR parser.
        let text = format!("%glr-parser %expect {shift_reduce} %expect-rr {reduce_reduce}\n{text}");
        let file = Scratch::new(".y", &text);
        let (is_met, output) = (bison(&file).status.success(), run(&["check", file.path()]));
        assert_eq!(output.status, i32::from(!is_met), "seed {seed}: {}\n{text}", output.stderr);
        met += u64::from(is_met && shift_reduce + reduce_reduce > 0);
        unmet += u64::from(output.stderr.contains(" expected\n"));
    }
    assert!(met > rounds(10) && unmet > rounds(10), "{met} {unmet}");
}

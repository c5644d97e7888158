//! Damaged programs must get errors, never a panic. These run in process, for speed.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use c_bc::{Capture, Dialect, Interpreter};
use fastrand::Rng;

use crate::support::files;
use crate::transcripts::Case;

/// How many programs to try in each dialect, unless `CBC_MUTANTS` says otherwise.
const MUTANTS: u64 = 1500;

/// Damage easily makes a loop endless, so a mutant is interrupted after this long.
const TURN: Duration = Duration::from_millis(20);

const HOSTILE: [&[u8]; 14] = [
    b"\\\n",
    b"\"",
    b"/*",
    b"\xff",
    b"\0",
    b"\r",
    b"[]",
    b"0",
    b"-1",
    b"10^12",
    b".000000001",
    b"&",
    b"*",
    b"\xf0\x9d\x9b\x91",
];

/// Words, and single other characters.
fn pieces(text: &str) -> Vec<&[u8]> {
    text.as_bytes()
        .chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric())
        .collect()
}

fn mutant(corpus: &[String], random: &mut Rng) -> Vec<u8> {
    let mut pick = || pieces(&corpus[random.usize(..corpus.len())]);
    let (mut program, donor) = (pick(), pick());
    for _ in 0..random.usize(1..6) {
        let at = random.usize(..=program.len());
        let damaged = at..program.len().min(at + random.usize(..3));
        let from = random.usize(..donor.len());
        let patch = match random.u8(..5) {
            0 => Vec::new(),
            1 => vec![HOSTILE[random.usize(..HOSTILE.len())]],
            2 => donor[from..].iter().take(random.usize(..30)).copied().collect(),
            3 => random.choice(&program).into_iter().copied().collect(),
            _ => vec![donor[from]],
        };
        program.splice(damaged, patch);
    }
    program.concat()
}

fn survives(dialect: fn() -> Dialect, folder: &str, extension: &str) {
    let programs = files(&format!("{folder}/programs"), extension);
    let mut corpus: Vec<_> =
        programs.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    corpus.extend(
        Case::all(&format!("{folder}/transcripts"))
            .iter()
            .map(|case| case.section("file case").to_owned()),
    );
    corpus.retain(|program| !program.is_empty());

    let count = std::env::var("CBC_MUTANTS").map_or(MUTANTS, |count| count.parse().unwrap());
    let mut refused = 0;
    for seed in 0..count {
        let program = mutant(&corpus, &mut Rng::with_seed(seed));
        let outcome = std::panic::catch_unwind(|| {
            let mut cbc =
                Interpreter::with_host(dialect(), Capture::new().with_input("12 -3.5\nword\n$1\n"));
            let (interrupt, (running, ended)) = (cbc.interrupt(), mpsc::channel::<()>());
            std::thread::spawn(move || {
                if ended.recv_timeout(TURN) == Err(RecvTimeoutError::Timeout) {
                    interrupt.raise();
                }
            });
            let _ = cbc.run("mutant", &program[..]);
            drop(running);
            cbc.host().diagnostics().iter().map(ToString::to_string).collect::<String>()
        });
        let messages = outcome
            .unwrap_or_else(|_| panic!("seed {seed}:\n{}", String::from_utf8_lossy(&program)));
        assert!(!messages.contains("emitted its symbols"), "seed {seed}:\n{messages}");
        refused += u64::from(!messages.is_empty());
    }
    assert!(
        0 < refused && refused < count,
        "the damage should sometimes matter, and sometimes not"
    );
}

#[test]
fn c_bc() {
    survives(Dialect::cbc, "tests/cbc", "b");
}

#[test]
fn gnu() {
    survives(Dialect::gnu, "tests/gnu", "bc");
}

#[test]
fn dc() {
    survives(Dialect::dc, "tests/dc", "dc");
}

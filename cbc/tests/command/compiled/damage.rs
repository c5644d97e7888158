//! A damaged file is refused, or else runs with no panic. These run in process, for speed.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use c_bc::{Capture, Dialect, Interpreter, Level, Mode};
use fastrand::Rng;

use super::compile;
use crate::support::{files, project};
use crate::transcripts::Case;

/// How many files to try, unless `CBC_MUTANTS` says otherwise.
const MUTANTS: u64 = 3000;

/// Damage easily makes a loop endless, so a mutant is interrupted after this long.
const TURN: Duration = Duration::from_millis(20);

const WORDS: &str = "0 1 l d s , _ _0, _1, E ! : + < ... w P N F r a I V W R X0 X1 B0 B1 .0 .1 Sx Lx &x ;x \
                     ~x &(0) :0 :- >1 as string void word *number []number 4294967295 \"\" $1$ [9]w";

type Lines = Vec<Vec<String>>;

/// The words of each line. Positions are left out, so that damage falls where it matters.
fn lines(text: &str) -> Lines {
    let is_position =
        |word: &&str| word.strip_prefix('@').is_some_and(|it| it.starts_with(char::is_numeric));
    let words = |line: &str| {
        let line = if line.starts_with("  (") {
            line.strip_suffix(')').map_or(line.into(), |it| format!("{it} )"))
        } else {
            line.to_owned()
        };
        line.split_whitespace().filter(|it| !is_position(it)).map(String::from).collect()
    };
    text.lines().map(words).collect()
}

fn corpus() -> Vec<Lines> {
    let of_case = |case: &Case| compile(case.folder().path(), "", Path::new("case"));
    let (programs, cases) = (files("tests/cbc/programs", "b"), Case::all("tests/cbc/transcripts"));
    let compiled =
        programs.iter().map(|it| compile(&project(""), "", it)).chain(cases.iter().map(of_case));
    let mut corpus = Vec::from_iter(compiled.map(|it| it.output).filter(|it| it.contains("(1")));
    // Damage to a long file is seldom run, and costs more. Those with the rarer operators count double.
    corpus.retain(|text| text.len() < 6000);
    let is_rare =
        |text: &&String| [" _ ", " >", " L", " T", "captures"].iter().any(|it| text.contains(it));
    corpus.iter().chain(corpus.iter().filter(is_rare)).map(|it| lines(it)).collect()
}

fn renumber(word: &mut String, random: &mut Rng) {
    if let Some(start) = word.find(|it: char| it.is_ascii_digit()) {
        let end =
            word[start..].find(|it: char| !it.is_ascii_digit()).map_or(word.len(), |it| start + it);
        let near = word[start..end].parse::<i64>().unwrap_or(0).saturating_add(random.i64(-3..4));
        word.replace_range(start..end, &near.max(0).to_string());
    }
}

fn mutant(corpus: &[Lines], random: &mut Rng) -> String {
    let mut file = corpus[random.usize(..corpus.len())].clone();
    for _ in 0..random.choice([1, 1, 1, 2, 2, 4]).unwrap() {
        // The first line stays, or it would be no compiled file.
        let (at, from) = (random.usize(1..file.len()), random.usize(1..file.len()));
        let (donor, length) = (file[from].clone(), file[at].len());
        let place = random.usize(length.min(1)..=length.saturating_sub(3).max(length.min(1)));
        let damaged = place..length.min(place + random.usize(..3));
        let start = random.usize(..=donor.len());
        match random.u8(..10) {
            0 => file.swap(at, from),
            1 if random.bool() => file[at].clear(),
            1 => file.insert(at, donor),
            2 => _ = file[at].drain(damaged),
            3 | 4 => {
                _ = file[at].splice(damaged, donor.into_iter().skip(start).take(random.usize(1..4)))
            }
            5 | 6 => {
                let word = random.choice(Vec::from_iter(WORDS.split(' '))).map(String::from);
                file[at].splice(damaged, word);
            }
            7 => file[at].get_mut(place).into_iter().for_each(|word| renumber(word, random)),
            // The labels of an exit: one of them, or both alike.
            _ if length > 3 => {
                renumber(&mut file[at][length - 3], random);
                if random.bool() {
                    file[at][length - 2] = file[at][length - 3].trim_start_matches(':').into();
                }
            }
            _ => {}
        }
    }
    file.iter().map(|line| line.join(" ") + "\n").collect()
}

/// Whether `text` is accepted. If so, it has been run.
fn try_out(text: &str) -> bool {
    let mut lister = Interpreter::new();
    lister.set_mode(Mode::ListBytecode);
    let _ = lister.run("mutant", text.as_bytes());
    if let Some(error) = lister.host().diagnostics().first() {
        assert_eq!(error.site().map(|it| it.source()), Some("mutant"), "{error}");
        assert_eq!(lister.host().output(), b"");
        return false;
    }
    let mut cbc =
        Interpreter::with_host(Dialect::cbc(), Capture::new().with_input("12 -3.5\nword\n$1\n"));
    let (interrupt, (running, ended)) = (cbc.interrupt(), mpsc::channel::<()>());
    std::thread::spawn(move || {
        while ended.recv_timeout(TURN) == Err(RecvTimeoutError::Timeout) {
            interrupt.raise();
        }
    });
    let _ = cbc.run("mutant", text.as_bytes());
    drop(running);
    cbc.host().diagnostics().iter().for_each(|it| _ = it.to_string());
    true
}

#[test]
fn what_is_accepted_runs_without_a_panic() {
    let corpus = corpus();
    let count = std::env::var("CBC_MUTANTS").map_or(MUTANTS, |count| count.parse().unwrap());
    let mut accepted = 0;
    for seed in 0..count {
        let text = mutant(&corpus, &mut Rng::with_seed(seed));
        let outcome = std::panic::catch_unwind(|| try_out(&text));
        accepted += u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{text}")));
    }
    assert!(count / 20 < accepted && accepted < count / 2, "{accepted} of {count} were accepted");
    println!("{accepted} of {count} were accepted");
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let text = compile(&project(""), "", &project("tests/cbc/programs/unions.b")).output;
    for length in ("cbc-bytecode 1".len()..text.len() - 1).rev().step_by(7) {
        let mut cbc = Interpreter::new();
        cbc.run("cut", &text.as_bytes()[..length]).unwrap();
        let levels = Vec::from_iter(cbc.host().diagnostics().iter().map(|it| it.level()));
        assert_eq!((cbc.host().output(), &levels[..]), (&b""[..], &[Level::Error][..]), "{length}");
    }
}

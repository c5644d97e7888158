//! Runs a command under a time limit, and looks for the least program on which two differ.

use std::io::{Read, Seek, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

/// How many programs to compare, unless `CBC_PROGRAMS` says otherwise.
const PROGRAMS: u64 = 1000;

/// Far more than any program here needs, so that only a hang meets it.
const TIME_LIMIT: Duration = Duration::from_secs(20);
const OUTPUT_LIMIT: u64 = 1 << 24;

const SETTINGS: [&str; 5] =
    ["BC_LINE_LENGTH", "BC_ENV_ARGS", "POSIXLY_CORRECT", "DC_LINE_LENGTH", "HOME"];

pub fn cbc(dialect: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cbc"));
    command.args(["--dialect", dialect]);
    command
}

pub struct Finished {
    /// Bytes, since a split line may cut a character in two.
    pub output: Vec<u8>,
    pub errors: String,
    /// There is none if it was killed, for a limit or by a signal.
    pub status: Option<i32>,
}

pub fn run(command: &mut Command, input: &str) -> Finished {
    let [mut stdin, mut stderr] = [(); 2].map(|()| tempfile::tempfile().unwrap());
    stdin.write_all(input.as_bytes()).and_then(|()| stdin.rewind()).unwrap();
    for name in SETTINGS {
        command.env_remove(name);
    }
    command.stdin(stdin).stdout(Stdio::piped()).stderr(stderr.try_clone().unwrap());
    let mut child = command.spawn().unwrap();
    let (stdout, (sender, ended)) = (child.stdout.take().unwrap(), mpsc::channel());
    std::thread::spawn(move || {
        let mut output = Vec::new();
        stdout.take(OUTPUT_LIMIT).read_to_end(&mut output).unwrap();
        sender.send(output)
    });
    let output = ended.recv_timeout(TIME_LIMIT).ok().filter(|it| it.len() < OUTPUT_LIMIT as usize);
    if output.is_none() {
        child.kill().unwrap();
    }
    let (status, mut errors) = (child.wait().unwrap().code(), Vec::new());
    stderr.rewind().and_then(|()| stderr.take(OUTPUT_LIMIT).read_to_end(&mut errors)).unwrap();
    let errors = String::from_utf8_lossy(&errors).into_owned();
    Finished { output: output.unwrap_or_default(), errors, status }
}

/// How two runs of `program` differ, if they do. Neither may be killed.
pub fn difference(program: &str, ours: &Finished, theirs: &Finished) -> Option<String> {
    let show = |Finished { output, status, .. }: &Finished| {
        format!("status {status:?}\n{}", String::from_utf8_lossy(output))
    };
    let report = || format!("{program}\n--- GNU, {}\n--- cbc, {}", show(theirs), show(ours));
    assert!(ours.status.and(theirs.status).is_some(), "a run did not end:\n{}", report());
    // GNU dc gives the status 1 for a `q`.
    (ours.output != theirs.output || ours.status != Some(0)).then(report)
}

pub fn seeds() -> std::ops::Range<u64> {
    let setting =
        |name, default| std::env::var(name).map_or(default, |text: String| text.parse().unwrap());
    let first = setting("CBC_SEED", 0);
    first..first + setting("CBC_PROGRAMS", PROGRAMS)
}

/// Fails if `pieces` show a difference, after dropping each that it can do without.
pub fn assert_same(
    seed: u64,
    mut pieces: Vec<String>,
    is_needed: impl Fn(&str) -> bool,
    difference: impl Fn(&[String]) -> Option<String>,
) {
    let Some(mut least) = difference(&pieces) else { return };
    for at in (0..pieces.len()).rev() {
        let piece = pieces.remove(at);
        match (!is_needed(&piece)).then(|| difference(&pieces)).flatten() {
            Some(smaller) => least = smaller,
            None => pieces.insert(at, piece),
        }
    }
    panic!("seed {seed}:\n{least}");
}

//! The GNU dialect beside the real GNU bc, on seeded random programs.

mod program;

use std::io::Write;
use std::process::{Command, Stdio};

/// How many programs to compare, unless `CBC_PROGRAMS` says otherwise.
const PROGRAMS: u64 = 1000;

/// The standard output of a run, which must succeed. A split line may cut a character in two.
fn output(mut command: Command, program: &str) -> Vec<u8> {
    command.env_remove("BC_LINE_LENGTH").env_remove("BC_ENV_ARGS").env_remove("POSIXLY_CORRECT");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let finished = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(program.as_bytes()).unwrap());
        child.wait_with_output().unwrap()
    });
    let errors = String::from_utf8_lossy(&finished.stderr);
    assert!(
        finished.status.success() && !errors.contains("syntax error"),
        "{command:?}\n{program}\n{errors}"
    );
    finished.stdout
}

/// How the two differ on `lines`, if they do.
fn difference(lines: &[String]) -> Option<String> {
    let program = program::PRELUDE.to_owned() + &lines.concat();
    let mut cbc = Command::new(env!("CARGO_BIN_EXE_cbc"));
    cbc.arg("--dialect=gnu");
    let (ours, theirs) = (output(cbc, &program), output(Command::new("bc"), &program));
    (ours != theirs).then(|| {
        let (ours, theirs) = (String::from_utf8_lossy(&ours), String::from_utf8_lossy(&theirs));
        format!("{program}--- GNU bc\n{theirs}\n--- cbc\n{ours}")
    })
}

/// Drops every command that the difference does not need.
fn shrink(mut lines: Vec<String>) -> Vec<String> {
    for at in (0..lines.len()).rev() {
        let line = lines.remove(at);
        if line.starts_with("define") || difference(&lines).is_none() {
            lines.insert(at, line);
        }
    }
    lines
}

#[test]
#[ignore = "needs GNU bc"]
fn random_programs_print_what_gnu_bc_prints() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |text: String| text.parse().unwrap());
    let first = setting("CBC_SEED", 0);
    for seed in first..first + setting("CBC_PROGRAMS", PROGRAMS) {
        let lines = program::commands(seed);
        if let Some(whole) = difference(&lines) {
            panic!("seed {seed}:\n{}", difference(&shrink(lines)).unwrap_or(whole));
        }
    }
}

//! Random well-typed programs are accepted, and do not depend on the linker's short cuts.

mod program;

use c_bc::{Capture, Dialect, Interpreter, Mode};
use fastrand::Rng;

use program::Program;

/// How many programs to try, unless `CBC_PROGRAMS` says otherwise.
const PROGRAMS: u64 = 150;

fn programs() -> impl Iterator<Item = Program> {
    let count = std::env::var("CBC_PROGRAMS").map_or(PROGRAMS, |count| count.parse().unwrap());
    (0..count).map(|seed| {
        let mut choices = [0; 400];
        Rng::with_seed(seed).fill(&mut choices);
        Program::new(&choices)
    })
}

/// The output, and the first line of each message.
fn run(mode: Mode, text: &str) -> (String, Vec<String>) {
    let mut cbc = Interpreter::with_host(Dialect::cbc(), Capture::new());
    cbc.set_mode(mode);
    cbc.run("case", text.as_bytes()).unwrap();
    let messages = cbc.host().diagnostics().iter().map(|it| it.message().to_owned()).collect();
    (String::from_utf8_lossy(cbc.host().output()).into_owned(), messages)
}

#[test]
fn all_are_accepted() {
    for text in programs().map(|program| program.text()) {
        assert_eq!(run(Mode::ListBytecode, &text).1, [""; 0], "{text}");
    }
}

#[test]
fn a_function_that_is_never_called_changes_nothing() {
    for (count, program) in programs().enumerate() {
        let text = program.with_bystander(count);
        assert_eq!(run(Mode::Run, &program.text()), run(Mode::Run, &text), "{text}");
    }
}

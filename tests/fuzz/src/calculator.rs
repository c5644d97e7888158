//! Runs a program as `cbc --sandbox` does.

use c_bc::{Capture, Dialect, Interpreter, Mode};

use crate::watch::watch;

const INPUT: &str = "12 -3.5\nword\n$1\n";
const MAX_OUTPUT: usize = 1 << 20;
/// Later ones are not drawn, which would take most of the time.
const MAX_DRAWN: usize = 8;

/// Runs `program`, and gives the host with its output and messages.
pub fn run(dialect: Dialect, mode: Mode, program: &[u8]) -> Interpreter {
    let host = Capture::new().with_input(INPUT).with_output_limit(MAX_OUTPUT);
    let mut cbc = Interpreter::with_host(dialect, host);
    cbc.set_mode(mode);
    let interrupt = cbc.interrupt();
    watch(
        move || interrupt.raise(),
        || {
            let _ = cbc.run("case", program);
            cbc.end_input();
            for diagnostic in cbc.host().diagnostics().iter().take(MAX_DRAWN) {
                let message = diagnostic.to_string();
                assert!(!message.contains("emitted its symbols"), "{message}");
            }
        },
    );
    cbc
}

/// The length of a program chooses its options, so that a finding is a file that `cbc` can run.
pub fn run_text(dialect: Dialect, program: &[u8]) {
    match program.len() % 8 {
        0 => run(dialect, Mode::ListBytecode, program),
        1 | 2 => run(dialect.with_math_library(), Mode::Run, program),
        3 => run(dialect.with_math_library().with_gnu_math(), Mode::Run, program),
        _ => run(dialect, Mode::Run, program),
    };
}

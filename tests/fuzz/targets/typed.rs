//! Well-typed programs, which get past the translator as damaged text seldom does.

#![no_main]

#[path = "../../../cbc/tests/typed/program.rs"]
mod program;

use c_bc::{Dialect, Interpreter, Mode};

use program::Program;

/// The output and the messages, unless the program was stopped.
fn outcome(cbc: &Interpreter) -> Option<(String, Vec<&str>)> {
    let messages = Vec::from_iter(cbc.host().diagnostics().iter().map(|it| it.message()));
    let output = String::from_utf8_lossy(cbc.host().output()).into_owned();
    (!messages.contains(&"interrupted")).then_some((output, messages))
}

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let program = Program::new(choices);
    let texts = [program.text(), program.with_bystander(choices.len())];
    if std::env::var_os("SHOW").is_some() {
        eprintln!("{}", texts[1]);
    }
    let runs = texts.map(|text| fuzz::calculator::run(Dialect::cbc(), Mode::Run, text.as_bytes()));
    if let [Some(plain), Some(other)] = runs.each_ref().map(outcome) {
        assert_eq!(plain, other);
    }
});

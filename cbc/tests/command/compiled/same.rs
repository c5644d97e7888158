//! Every program of the other tests does the same when it is compiled first.

use std::path::Path;

use super::compile;
use crate::support::{Finished, assert_none, cbc, files, project, run};
use crate::transcripts::C_BC;

/// Each message, with its place and its notes but not the source line.
fn messages(errors: &str) -> Vec<String> {
    let is_quoted = |line: &&str| {
        line.trim_start_matches(|it: char| it.is_ascii_digit() || it == ' ').starts_with('|')
    };
    let mut messages = Vec::<String>::new();
    for line in errors.lines().filter(|line| !is_quoted(line)) {
        match messages.last_mut().filter(|_| line.starts_with(' ')) {
            Some(message) => *message += line,
            None => messages.push(line.into()),
        }
    }
    messages
}

enum Outcome {
    Same,
    /// It does not compile, for errors that a run reports too.
    Faulty,
    Different(String),
}

fn start(folder: &Path, options: &str, program: &Path, input: &str) -> Finished {
    run(cbc().current_dir(folder).args(options.split_whitespace()).arg(program), input)
}

/// `plain` is the run of `source` itself.
fn compare(plain: &Finished, folder: &Path, options: &str, source: &Path, input: &str) -> Outcome {
    let compiled = compile(folder, options, source);
    let (mut expected, early) = (messages(&plain.errors), messages(&compiled.errors));
    if compiled.status != Some(0) {
        let is_known = compiled.output.is_empty()
            && early.iter().any(|it| it.starts_with("error") && expected.contains(it));
        return if is_known { Outcome::Faulty } else { Outcome::Different(compiled.errors) };
    }
    // The translator's warnings have come already.
    expected.retain(|message| !early.contains(message));
    std::fs::write(folder.join("compiled"), compiled.output).unwrap();
    let found = start(folder, options, Path::new("compiled"), input);
    if (&found.output, messages(&found.errors), found.status)
        == (&plain.output, expected, plain.status)
    {
        return Outcome::Same;
    }
    Outcome::Different(format!("--- source\n{plain:?}\n--- compiled\n{found:?}"))
}

#[test]
fn programs_and_examples() {
    let programs = files("tests/cbc/programs", "b").into_iter().chain(files("examples", "b"));
    assert_none(programs.chain([project("tests/cbc/compiled/version1.b")]).filter_map(|program| {
        let beside = |extension| {
            std::fs::read_to_string(program.with_extension(extension)).unwrap_or_default()
        };
        let (folder, flags, input) = (tempfile::tempdir().unwrap(), beside("flags"), beside("in"));
        let plain = start(folder.path(), &flags, &program, &input);
        match compare(&plain, folder.path(), &flags, &program, &input) {
            Outcome::Same => None,
            Outcome::Faulty => Some(format!("{} does not compile", program.display())),
            Outcome::Different(how) => Some(format!("{}\n{how}", program.display())),
        }
    }));
}

#[test]
fn transcripts() {
    let (mut same, mut faults) = (0, Vec::new());
    for (plain, case) in C_BC.iter().filter(|(_, it)| !it.options.contains("--emit")) {
        let (folder, input) = (case.folder(), case.section("input"));
        match compare(plain, folder.path(), &case.options, Path::new("case"), input) {
            Outcome::Same => same += 1,
            Outcome::Faulty => {}
            Outcome::Different(how) => faults.push(format!("{}\n{how}", case.title)),
        }
    }
    assert_none(faults);
    assert!(same > 100, "only {same} cases compile");
}

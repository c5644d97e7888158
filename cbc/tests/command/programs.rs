//! Whole programs with their exact output.

use std::path::Path;

use crate::support::{Finished, assert_none, cbc, files, project, run};

fn fault(options: &[&str], program: &Path) -> Option<String> {
    let beside = |extension| std::fs::read_to_string(program.with_extension(extension));
    let flags = beside("flags").unwrap_or_default();
    let finished = run(
        cbc().args(options).args(flags.split_whitespace()).arg(program),
        beside("in").unwrap_or_default(),
    );
    let expected = beside("out").unwrap();
    (finished.output != expected || finished.status != Some(0)).then(|| {
        let Finished { output, errors, status } = finished;
        format!(
            "{}: status {status:?}\n--- expected\n{expected}--- found\n{output}{errors}",
            program.display()
        )
    })
}

#[test]
fn c_bc() {
    assert_none(files("tests/cbc/programs", "b").iter().filter_map(|program| fault(&[], program)));
}

#[test]
fn the_readmes_example_prints_a_thousand_digits_of_pi_and_reads_no_input() {
    let finished = run(cbc().arg(project("examples/pi.b")), "1 / 0\n");
    let digits = finished.output.replace("\\\n", "");
    assert_eq!(
        (finished.status, &*finished.errors, digits.len()),
        (Some(0), "", "3.\n".len() + 1000)
    );
    assert!(
        digits.starts_with("3.14159265358979323846") && digits.ends_with("66111959092164201989\n")
    );
}

#[test]
fn gnu() {
    let programs = files("tests/gnu/programs", "bc");
    assert_none(programs.iter().filter_map(|program| fault(&["--dialect", "gnu"], program)));
}

#[test]
fn dc() {
    let programs = files("tests/dc/programs", "dc");
    assert_none(programs.iter().filter_map(|program| fault(&["--dialect", "dc"], program)));
}

#[test]
fn the_examples() {
    for expected in files("tests/cbc/examples", "out") {
        let program = project("examples").join(expected.file_name().unwrap()).with_extension("b");
        let expected = Finished::clean(&std::fs::read_to_string(expected).unwrap());
        assert_eq!(run(cbc().arg(&program), ""), expected, "{}", program.display());
    }
}

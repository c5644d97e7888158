//! The GNU dialect beside GNU bc.

mod program;

use std::process::Command;

use crate::support::{self, assert_same, cbc, run, seeds};

fn difference(lines: &[String]) -> Option<String> {
    let program = program::PRELUDE.to_owned() + &lines.concat();
    let [ours, theirs] = [cbc("gnu"), Command::new("bc")].map(|mut command| {
        let finished = run(&mut command, &program);
        let (status, errors) = (finished.status, &finished.errors);
        assert!(
            status == Some(0) && !errors.contains("syntax error"),
            "{command:?}: status {status:?}\n{program}\n{errors}"
        );
        finished
    });
    support::difference(&program, &ours, &theirs)
}

#[test]
#[ignore = "needs GNU bc"]
fn random_programs_print_what_gnu_bc_prints() {
    for seed in seeds() {
        assert_same(seed, program::commands(seed), |line| line.starts_with("define"), difference);
    }
}

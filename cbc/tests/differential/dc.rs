//! The dc dialect beside GNU dc 1.4.

mod program;

use std::process::Command;

use crate::support::{self, assert_same, cbc, run, seeds};

/// What `?` reads. It calls no register, so it cannot start a loop.
const INPUT: &str = "1 2 +\n[in]n 3Q 4p\n\n_7.5 p q 8p\n[[a]p]x\n";

/// How a program reaches dc. `q` and `Q` count their levels differently in each.
#[derive(Clone, Copy, Debug)]
enum Way {
    Expression,
    StandardInput,
}

fn difference(way: Way, pieces: &[String]) -> Option<String> {
    let program = pieces.concat();
    let [ours, theirs] = [cbc("dc"), Command::new("dc")].map(|mut command| match way {
        Way::Expression => run(command.args(["-e", &program, "-e", "f"]), INPUT),
        Way::StandardInput => run(&mut command, &format!("{program} f\n")),
    });
    support::difference(&format!("{way:?}\n{program}"), &ours, &theirs)
}

#[test]
#[ignore = "needs GNU dc"]
fn random_programs_print_what_gnu_dc_prints() {
    for seed in seeds() {
        let way = if seed % 2 == 0 { Way::Expression } else { Way::StandardInput };
        let pieces = program::pieces(seed, matches!(way, Way::Expression));
        assert_same(seed, pieces, |_| false, |pieces| difference(way, pieces));
    }
}

//! Tally, through its command.

use std::process::Command;

fn tally(text: &str) -> (String, String, Option<i32>) {
    let finished = Command::new(env!("CARGO_BIN_EXE_tally"))
        .args(["-e", text])
        .env_remove("BC_LINE_LENGTH")
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (text(finished.stdout), text(finished.stderr), finished.status.code())
}

#[test]
fn the_tour() {
    let output =
        "1267666111438272732482687205376\n1.7500000000\n2598960.0000000000\n21\n34\n55\n1\n";
    assert_eq!(tally(include_str!("../tour.tally")), (output.into(), String::new(), Some(0)));
}

#[test]
fn errors_name_their_place_and_the_next_line_runs() {
    let (output, errors, status) = tally("1\n2 + * 3\nfn f(x) =\n  x!\nf(-1)\nf(3)\nfn g() =");
    assert_eq!((&*output, status), ("1\n6\n", Some(1)));
    for part in [
        "found `*`\n --> <expression>:2:5",
        "needs a whole number that is not negative\n --> <expression>:4:3",
        "called from <expression>:5:1",
        "found the end of the input",
    ] {
        assert!(errors.contains(part), "no {part:?} in\n{errors}");
    }
}

#[test]
fn the_session_in_the_manual() {
    let page = include_str!("../../../docs/new-dialect.md");
    let session = page.lines().skip_while(|line| !line.starts_with("$ cargo run -p tally")).skip(1);
    let (mut typed, mut shown) = (String::new(), String::new());
    for line in session.take_while(|&line| line != "```") {
        match line.strip_prefix(">>> ").or_else(|| line.strip_prefix("... ")) {
            Some(text) => typed.extend([text, "\n"]),
            None => shown.extend([line, "\n"]),
        }
    }
    assert!(!shown.is_empty());
    assert_eq!(tally(&typed), (shown, String::new(), Some(0)));
}

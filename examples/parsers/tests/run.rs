//! Runs the examples.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use serde_json::{Value, json};

/// Standard output and standard error.
fn run(program: &str, arguments: &[&str], input: &str) -> [String; 2] {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn calculator() {
    let calculate = |text| run(env!("CARGO_BIN_EXE_calculator"), &[text], "");
    assert_eq!(calculate("r = s = 2; -r^2 * 3 - 1 - s;"), ["2\n-15\n", ""]);
    let error = "1:5: `pi` has no value\n  |\n1 | 2 * pi\n  |     ^^\n";
    assert_eq!(calculate("2 * pi"), ["", error]);
}

#[test]
fn lines() {
    let input = "1 + 2\n3 + + 4\n(5 -\n 1\n) - 1\n2 ? 2\n\n7\n1 +";
    let errors = "2:5: expected a number, \"(\" or the end of the line, found \"+\"\n\
        6:3: unrecognized token\n\
        expected a number, \"(\" or the end of the line, found end of input\n";
    assert_eq!(run(env!("CARGO_BIN_EXE_lines"), &[], input), ["3\n3\n7\n", errors]);
}

fn random_json(rng: &mut Rng, depth: usize) -> Value {
    let text = |rng: &mut Rng| -> String {
        let characters = ['a', '"', '\\', '/', '\n', '\u{8}', '\u{1}', 'é', '😀'];
        (0..rng.usize(..4)).filter_map(|_| rng.choice(characters)).collect()
    };
    match rng.u8(..if depth < 3 { 8 } else { 5 }) {
        0 => Value::Null,
        1 => json!(rng.bool()),
        2 => json!(rng.i16(..)),
        3 => json!(f64::from(rng.i8(..)) * 2.5e20),
        4 => json!(text(rng)),
        5 => (0..rng.usize(..4)).map(|_| random_json(rng, depth + 1)).collect(),
        _ => (0..rng.usize(..4)).map(|_| (text(rng), random_json(rng, depth + 1))).collect(),
    }
}

#[test]
fn json_agrees_with_serde_json() {
    let rng = &mut Rng::with_seed(1);
    let special = [r#""\ud83d\ude00\/""#, r#""\ud83d""#, "01", "1.", "-0", "[1,]", "", "1 1"];
    let mut texts = special.map(String::from).to_vec();
    for _ in 0..100 {
        let mut text = format!("{:#}", random_json(rng, 0));
        texts.push(text.clone());
        text.remove(text.floor_char_boundary(rng.usize(..text.len())));
        texts.push(text);
    }
    for text in texts {
        let [output, error] = run(env!("CARGO_BIN_EXE_json"), &[], &text);
        let expected = serde_json::from_str::<Value>(&text).ok();
        assert_eq!(serde_json::from_str(&output).ok(), expected, "{text}");
        assert_eq!(error.is_empty(), expected.is_some(), "{text}");
    }
}

#[test]
fn json_refuses_deep_nesting() {
    let [_, error] = run(env!("CARGO_BIN_EXE_json"), &[], &"[".repeat(100_000));
    assert!(error.starts_with("1:1001: nested more than 1000 deep"), "{error}");
}

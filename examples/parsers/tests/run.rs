//! Runs the examples.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use fastrand::Rng;
use serde_json::{Value, json};

/// Standard output and standard error.
fn run(program: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> [String; 2] {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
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
    let errors = "2:5: expected a number, the end of the line or \"(\", found \"+\"\n\
        6:3: unrecognized text \"?\"\n\
        9:4: expected a number, the end of the line or \"(\", found end of input\n";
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
    let [_, error] = run(env!("CARGO_BIN_EXE_json"), &[], "[".repeat(100_000));
    assert!(error.starts_with("1:1001: nested more than 1000 deep"), "{error}");
}

fn lua(source: impl AsRef<[u8]>) -> [String; 2] {
    run(env!("CARGO_BIN_EXE_lua"), &[], source)
}

/// Each `.lua` file prints as the `.out` file beside it.
#[test]
fn lua_programs() {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lua")).unwrap();
    let mut cases: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    cases.retain(|path| path.extension().is_some_and(|it| it == "lua"));
    assert!(!cases.is_empty());
    for case in cases {
        let expected = fs::read_to_string(case.with_extension("out")).unwrap();
        assert_eq!(lua(fs::read(&case).unwrap()), [&expected, ""], "{}", case.display());
    }
}

/// Each paragraph is a wrong program, and then the first line of its error.
#[test]
fn lua_errors() {
    for case in include_str!("lua/errors.txt").trim_end().split("\n\n") {
        let (source, expected) = case.rsplit_once('\n').unwrap();
        let [output, error] = lua(source);
        assert_eq!((output.as_str(), error.lines().next()), ("", Some(expected)), "{source}");
    }
}

#[test]
fn lua_reads_any_bytes_and_line_ends() {
    let source = b"\xef\xbb\xbf#!lua\r\n-- caf\xe9\rx = '\xe9\0\\\r\n', [[\r\na\n\r\rb]]";
    assert_eq!(lua(source), ["x = \"\\xe9\\x00\\n\", \"a\\n\\nb\";\n", ""]);
    let error = "2:9: expected an expression, found \")\"\n  |\n2 | f('?' + )\n  |         ^\n";
    assert_eq!(lua(b"#!lua\nf('\xe9' + )"), ["", error]);
}

#[test]
fn lua_bears_long_chains_and_refuses_deep_nesting() {
    let chain = format!("x = a{};\n", ".b".repeat(100_000));
    assert!(lua(&chain) == [&chain, ""]);
    let [_, error] = lua(format!("x = {}", "{".repeat(100_000)));
    assert!(error.contains("nested more than 2000 deep"), "{error}");
}

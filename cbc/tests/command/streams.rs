//! Pipes, failed writes, and text as people save it.

use std::io::{BufRead, BufReader, Read, Write};
use std::sync::mpsc;
use std::time::Duration;

use crate::support::{Finished, cbc, run};

#[test]
fn a_coprocess_answers_each_line_before_the_next_is_sent() {
    let mut child = cbc().spawn().unwrap();
    let (mut questions, output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let (sender, answers) = mpsc::channel();
    std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
    for (question, answer) in [
        ("6 * 7\n", "42"),
        ("define f(x) {\nreturn x + 1\n}\nf(1)\n", "2"),
        ("for (i = 5; i < 6; i++) { i }\n", "5"),
        ("if (0) 1; else 8\n", "8"),
        ("{ \"number?\"; -> n; n * 2 }\n", "number?"),
        ("50\n", "100"),
    ] {
        questions.write_all(question.as_bytes()).unwrap();
        assert_eq!(answers.recv_timeout(Duration::from_secs(60)).as_deref(), Ok(answer));
    }
    drop(questions);
    assert!(child.wait().unwrap().success());
}

/// Kills the child if the test fails.
struct Endless(std::process::Child);

impl Drop for Endless {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn output_arrives_while_the_program_computes() {
    for work in ["while (1) {}", "scale = 10000000; while (1) x = sqrt(2)"] {
        for lines in [0, 1, 1000] {
            let program = format!("for (i = 0; i < {lines}; i++) i; <- \"end.\"; {work}");
            let mut child = Endless(cbc().args(["-e", &program]).spawn().unwrap());
            let (mut output, (sender, texts)) =
                (BufReader::new(child.0.stdout.take().unwrap()), mpsc::channel());
            std::thread::spawn(move || {
                let mut text = Vec::new();
                output.read_until(b'.', &mut text).unwrap();
                sender.send(String::from_utf8(text).unwrap())
            });
            let expected: String = (0..lines).map(|line| format!("{line}\n")).collect();
            assert_eq!(texts.recv_timeout(Duration::from_secs(60)), Ok(expected + "end."));
        }
    }
}

#[test]
fn so_does_output_to_a_file_of_the_programs_own() {
    let folder = tempfile::tempdir().unwrap();
    let program = r#"x = ofile("out"); <- 6 * 7; while (1) {}"#;
    let _child = Endless(cbc().current_dir(&folder).args(["-e", program]).spawn().unwrap());
    let has_arrived = |_| {
        std::thread::sleep(Duration::from_millis(10));
        std::fs::read(folder.path().join("out")).is_ok_and(|text| text == b"42")
    };
    assert!((0..6000).any(has_arrived));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = cbc().args(["-e", "while (1) 1"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let finished = child.wait_with_output().unwrap();
    assert_eq!((finished.status.code(), &*finished.stderr), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn any_other_failed_write_is_an_error() {
    for program in ["1\n", "1; halt\n", "1; 1 / 0\n", "while (1) 1\n"] {
        let finished = run(cbc().stdout(std::fs::File::create("/dev/full").unwrap()), program);
        assert_eq!(finished.status, Some(1));
        assert_eq!(finished.errors.matches("cannot write the output").count(), 1, "{finished:?}");
    }
}

/// The ways that editors save `text`.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let mut savings = Vec::new();
    for ending in ["\n", "\r\n", "\r"] {
        for text in [text, text.trim_end()].map(|text| text.replace('\n', ending)) {
            let marked = format!("\u{feff}{text}");
            savings.push(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
            savings.push(marked.encode_utf16().flat_map(u16::to_be_bytes).collect());
            savings.extend([marked.into_bytes(), text.into_bytes()]);
        }
    }
    savings
}

#[test]
fn programs_and_data_run_alike_however_they_were_saved() {
    let program = "// π\nstring s\n-> s, n\n<- s, \" é\n\"\nn + 1\\\n0 // last\n";
    let folder = tempfile::tempdir().unwrap();
    for (program, data) in savings(program).into_iter().zip(savings("naïve\n32\n")) {
        std::fs::write(folder.path().join("program"), program).unwrap();
        std::fs::write(folder.path().join("data"), &data).unwrap();
        let run = |arguments: &[&str], input: &[u8]| {
            run(cbc().current_dir(&folder).args(arguments), input)
        };
        let expected = Finished::clean("naïve é\n42\n");
        assert_eq!(run(&["program"], &data), expected);
        assert_eq!(run(&[], b"z = ifile(\"data\"); include \"program\""), expected);
    }
}

#[test]
fn bytes_of_a_legacy_code_page_pass_through_strings_and_comments() {
    let mut child = cbc().spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"/* \xe9 */ \"caf\xe9\" # \xff\n").unwrap();
    let finished = child.wait_with_output().unwrap();
    assert_eq!((&*finished.stdout, &*finished.stderr), (&b"caf\xe9\n"[..], &b""[..]));
}

//! What `--compile` leaves on the disk, and how that fits into a program.

use std::fs;
use std::path::Path;

use c_bc::Interpreter;
use tempfile::TempDir;

use crate::support::{Finished, cbc, project, run};

fn in_folder(folder: &TempDir, arguments: &[&str], input: &str) -> Finished {
    run(cbc().current_dir(folder).args(arguments), input)
}

/// A folder with `lib.b`, and `lib.cbo` that has been made from it.
fn library(source: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lib.b"), source).unwrap();
    let compiled = in_folder(&folder, &["--compile", "lib.b", "-o", "lib.cbo"], "1 / 0\n");
    assert_eq!(compiled, Finished::clean(""));
    folder
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[track_caller]
fn assert_fails(finished: &Finished, message: &str) {
    assert!(finished.errors.contains(message), "{finished:?}");
    assert_eq!((&*finished.output, finished.status), ("", Some(1)));
}

/// `version1.cbo` is never written again: it is what users have stored.
#[test]
fn a_file_of_version_1_still_runs() {
    let beside = |name| project("tests/cbc/compiled").join(name);
    let Finished { output, errors, .. } =
        run(cbc().arg("--sandbox").arg(beside("version1.cbo")), "12\n");
    assert_eq!(output + &errors, fs::read_to_string(beside("version1.out")).unwrap());
}

#[test]
fn a_compiled_file_can_be_compiled_again_or_into_another() {
    let folder = library("");
    fs::copy(project("tests/cbc/compiled/version1.cbo"), folder.path().join("old.cbo")).unwrap();
    assert_eq!(in_folder(&folder, &["-c", "old.cbo", "-o", "new.cbo"], ""), Finished::clean(""));
    assert_eq!(in_folder(&folder, &["new.cbo"], "12\n"), in_folder(&folder, &["old.cbo"], "12\n"));

    let text = "include \"old.cbo\"\n";
    assert_eq!(in_folder(&folder, &["-c", "-o", "new.cbo"], text), Finished::clean(""));
    let finished = in_folder(&folder, &["new.cbo"], "12\n");
    assert!(finished.errors.contains("included from <stdin>:1:9"), "{finished:?}");
}

#[test]
fn nothing_runs_and_no_source_is_needed_afterwards() {
    let folder = library("shell(\"echo ran > trace\"); 6 * 7\n");
    fs::remove_file(folder.path().join("lib.b")).unwrap();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    let boxed = in_folder(&folder, &["--sandbox", "lib.cbo"], "");
    assert!(boxed.errors.contains("lib.b:1:1") && !folder.path().join("trace").exists());
    assert!(in_folder(&folder, &["lib.cbo"], "").output.ends_with("42\n"));
    assert!(folder.path().join("trace").exists());
}

#[test]
fn an_error_or_a_source_leaves_the_output_as_it_was() {
    let folder = library("1\n");
    let before = read(&folder, "lib.cbo");
    for (text, out, message) in [
        ("2\n3 +", "lib.cbo", "expected"),
        ("string s = 1", "lib.cbo", "must have type string"),
        ("include \"none\"", "lib.cbo", "cannot include none"),
        ("include \"lib.b\"", "./lib.b", "it is a source of the program"),
        ("2", "none/lib.cbo", "cannot write none/lib.cbo"),
    ] {
        assert_fails(&in_folder(&folder, &["--compile", "-e", text, "-o", out], ""), message);
    }
    assert_fails(&in_folder(&folder, &["-c", "none.b", "-o", "lib.cbo"], ""), "cannot read none.b");
    assert_fails(&in_folder(&folder, &["-c", "lib.b", "-o", "lib.b"], ""), "it is a source");
    assert_eq!((read(&folder, "lib.cbo"), read(&folder, "lib.b")), (before, "1\n".into()));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn other_dialects_refuse_and_the_old_options_keep_their_meaning() {
    let folder = library("1\n");
    let refused = in_folder(&folder, &["--dialect", "gnu", "-c", "lib.b", "-o", "x"], "");
    assert!(refused.errors.contains("only C-BC has compiled files") && refused.status == Some(1));
    let refused = in_folder(&folder, &["--dialect", "gnu", "lib.cbo"], "");
    assert!(refused.errors.contains("this dialect cannot run") && refused.output.is_empty());
    assert_fails(&in_folder(&folder, &["lib.b", "-o", "x"], ""), "--compile");
    assert_eq!(
        in_folder(&folder, &["--compile", "lib.b"], ""),
        Finished::clean("(1: [1] P :0 0)\n")
    );
    assert_eq!(in_folder(&folder, &["--o", "2", "-e", "5"], ""), Finished::clean("101\n"));
}

#[test]
fn later_source_sees_what_it_would_after_the_source() {
    let folder = library(
        "struct pair { a, b }; string title = \"t\"; auto own = 1; static number secret = 9\n\
         number elsewhere(string s); static number inner()\n\
         define inner() { return secret }\n\
         define struct pair both() { return {inner(), elsewhere(title) + length(e(1))} }\n\
         spawn { pause go; own = 2; <- own }\n",
    );
    let later = "define elsewhere(string s) { return length(s) }\n\
                 struct pair p = both(); p; title; secret; resume go; own\n\
                 inner()\nelsewhere(1)\nnumber title\n";
    let after =
        |name| in_folder(&folder, &["-l", "-e", &format!("include \"{name}\""), "-e", later], "");
    assert_eq!(after("lib.cbo"), after("lib.b"));
    assert_eq!(after("lib.cbo").output, "{9, 22}\nt\n0\n21\n");
}

#[test]
fn a_clash_with_the_program_is_refused_and_declares_nothing() {
    let folder = library("string first\n<- \"ran\"\nstruct p { x }\nv = 1\ndefine f(x) { }\n");
    for (earlier, message) in [
        ("string v", "`v` is number in this file, but it is declared string at <expression>:1:8"),
        ("struct p { y }", "`struct p` already has other members"),
        ("union p { x }", "`p` is already the name of `union p`"),
        ("string f()", "`number f(number)` differs in type from the earlier `string f()`"),
    ] {
        let finished = in_folder(&folder, &["-e", earlier, "lib.cbo", "-e", "first = 1"], "");
        assert_fails(&finished, message);
        assert!(finished.errors.contains("--> lib.cbo:"), "{finished:?}");
        assert_eq!(finished.errors.matches("error").count(), 1, "{finished:?}");
    }
}

#[test]
fn a_programs_own_function_wins_over_the_library() {
    let folder = library("define low() { return min(1, 2) }\ndefine void show() { <- str(1) }\n");
    let own = "define min(a, b) { return 7 }\ndefine str(x) { return 8 }\n";
    let first = in_folder(&folder, &["-e", own, "lib.cbo", "-e", "low(); show()"], "");
    assert_eq!(first, Finished::clean("7\n8"));
    // There is no source to translate again, so one that comes later must have the library's type.
    let last = in_folder(&folder, &["lib.cbo", "-e", own, "-e", "low(); show()"], "");
    assert_eq!(last.output, "7\n");
    assert!(last.errors.contains("`str` returns number, so it must be declared before this call"));

    let folder = library("define str(x) { return 8 }\n");
    let earlier = ["-e", "define void show() { <- str(1) }", "lib.cbo", "-e", "show()"];
    assert_eq!(in_folder(&folder, &earlier, ""), Finished::clean("8"));
}

#[test]
fn constants_are_read_when_they_run() {
    let folder = library("10\nibase = 16\n10 @A: 1 @10: 2 @11: 3\n<- 10 @A: 1 @10: 2\n");
    assert_eq!(
        in_folder(&folder, &["-I", "8", "lib.cbo"], ""),
        in_folder(&folder, &["-I", "8", "lib.b"], "")
    );
    assert_eq!(in_folder(&folder, &["lib.cbo"], ""), Finished::clean("10\n2"));
}

#[test]
fn it_runs_from_standard_input_from_a_text_and_as_editors_save_it() {
    let folder = library("-> x; 2 * x\n");
    let text = read(&folder, "lib.cbo");
    assert_eq!(in_folder(&folder, &[], &format!("{text}21\nx + 1\n")), Finished::clean("42\n22\n"));
    assert_eq!(Interpreter::new().eval(&text).unwrap(), "0\n");
    let windows = format!("\u{feff}{}\r\n", text.replace('\n', " \r\n"));
    let wide = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [windows.as_bytes(), &wide, text.trim_end().as_bytes()] {
        fs::write(folder.path().join("saved"), bytes).unwrap();
        assert_eq!(in_folder(&folder, &["saved"], "4\n"), Finished::clean("8\n"));
    }
}

#[test]
fn depth_and_length_take_no_stack() {
    let count = 20_000;
    let names = |letter| String::from_iter((0..count).map(|it| format!("{letter}v{it} ")));
    let types = (0..count).map(|it| format!("type t{} = (t{it}) as t{it}\n", it + 1));
    let text = format!(
        "cbc-bytecode 1\ntype t0 = ()\n{}global p as {}number\ncommand (1: {}{}{}{} P :0 0)\nend\n",
        String::from_iter(types),
        "*".repeat(count),
        "1 ".repeat(count),
        names("0 S"),
        String::from_iter((0..count).rev().map(|it| format!("Lv{it} "))),
        "+ ".repeat(count - 1),
    );
    let mut cbc = Interpreter::new();
    cbc.run(Path::new("deep"), text.as_bytes()).unwrap();
    assert_eq!((cbc.host().output(), cbc.host().diagnostics()), (&b"20000\n"[..], &[][..]));
}

//! Object files, linked by `cc`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{cmm, folder, printed, programs_in, promised};

/// Builds each `.cmm` of `files`, links them with the others, and returns what the result prints.
fn link_and_run(scratch: &Path, files: &[PathBuf], options: &[&str]) -> String {
    let mut cc = Command::new("cc");
    for file in files {
        if file.extension().is_some_and(|it| it == "cmm") {
            let object = scratch.join(file.file_name().unwrap()).with_extension("o");
            printed(cmm().arg("build").arg(file).arg("-o").arg(&object).output().unwrap());
            cc.arg(object);
        } else {
            cc.arg(file);
        }
    }
    let linked = cc.current_dir(scratch).args(options).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&linked.stderr), "");
    printed(Command::new(scratch.join("a.out")).output().unwrap())
}

#[test]
fn right_programs_print_the_same_when_linked() {
    for program in programs_in("right") {
        let scratch = tempfile::tempdir().unwrap();
        let output = link_and_run(scratch.path(), std::slice::from_ref(&program), &["-lm"]);
        assert_eq!(output, promised(&program), "{}", program.display());
    }
}

#[test]
fn c_calls_and_is_called() {
    let files = ["caller.c", "library.cmm", "other.cmm"].map(|name| folder("link").join(name));
    for options in [&["-O2"][..], &["-no-pie"]] {
        let scratch = tempfile::tempdir().unwrap();
        assert_eq!(link_and_run(scratch.path(), &files, options), promised(&files[0]));
    }
}

#[test]
#[ignore = "compares with C, and needs its headers"]
fn floats_round_as_the_processor_does() {
    // In C--, with `@` for a rounding flag; in C; the exceptions reported; when it is undefined.
    const OPERATIONS: [[&str; 4]; 14] = [
        ["x +ft@ y", "x + y", "OVERFLOW | UNDERFLOW", "0"],
        ["x -ft@ y", "x - y", "OVERFLOW | UNDERFLOW", "0"],
        ["x *ft@ y", "x * y", "OVERFLOW | UNDERFLOW", "0"],
        ["x /ft@ y", "x / y", "OVERFLOW | UNDERFLOW", "y == 0"],
        ["scalef%t@(x, n)", "ldexp((long double)x, n)", "OVERFLOW | UNDERFLOW", "0"],
        ["roundf%t@(x, n)", "to_digits(x, n, emax, mode)", "OVERFLOW", "0"],
        [
            "truncf%(x, n)",
            "(fesetround(FE_TOWARDZERO), to_digits(x, n, emax, FE_TOWARDZERO))",
            "0",
            "0",
        ],
        ["succf%t(x)", "nextafter(x, INFINITY)", "OVERFLOW", "0"],
        ["predf%t(x)", "nextafter(x, -INFINITY)", "OVERFLOW", "0"],
        ["ulpf%t(x)", "ulp(x, digits, emax)", "0", "x == 0"],
        ["fractionf%(x)", "fraction(x)", "0", "0"],
        ["TYPE(exponentf%t(x))", "exponent(x)", "0", "x == 0 || !isfinite(x)"],
        ["intpartf%(x)", "trunc(x)", "0", "0"],
        ["fractpartf%(x)", "x - trunc(x)", "0", "0"],
    ];
    const MODES: [(&str, &str); 4] =
        [("", "FE_TONEAREST"), ("z", "FE_TOWARDZERO"), ("p", "FE_UPWARD"), ("n", "FE_DOWNWARD")];

    let mut cases = String::new();
    let mut procedures = "export take_indicators; foreign C take_indicators() {
        bits64 raised; raised = Sys.Indicators; Sys.Indicators = 0; foreign C return (raised); }"
        .to_owned();
    for (index, [ours, theirs, reports, is_undefined]) in OPERATIONS.into_iter().enumerate() {
        for (flag, mode) in &MODES[..if ours.contains('@') { 4 } else { 1 }] {
            for (ty, c_type) in [("float32", "float"), ("float64", "double")] {
                let (name, ours) =
                    (format!("{ty}_{index}{flag}"), ours.replace('@', flag).replace("TYPE", ty));
                writeln!(procedures, "export {name}; foreign C {name}({ty} x, {ty} y, bits32 n)")
                    .unwrap();
                writeln!(procedures, "{{ foreign C return ({ours}); }}").unwrap();
                writeln!(
                    cases,
                    "CASE({name}, {c_type}, {mode}, {theirs}, {reports}, {is_undefined})"
                )
                .unwrap();
            }
        }
    }

    let scratch = tempfile::tempdir().unwrap();
    let files = [folder("link").join("rounding.c"), scratch.path().join("operations.cmm")];
    std::fs::write(&files[1], procedures).unwrap();
    std::fs::write(scratch.path().join("cases.h"), cases).unwrap();
    let output = link_and_run(scratch.path(), &files, &["-I.", "-frounding-math", "-lm"]);
    assert_eq!(output, promised(&files[0]));
}

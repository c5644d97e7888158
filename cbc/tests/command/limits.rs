//! Programs far larger than anyone writes.

use crate::support::{Finished, cbc, run};

const DEEP: usize = 100_000;

fn nest(open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(DEEP), close.repeat(DEEP))
}

#[test]
fn every_kind_of_nesting_goes_deep() {
    for (program, output) in [
        (nest("(", "7", ")"), "7\n"),
        (nest("1 + (", "0", ")"), "100000\n"),
        (nest("- ", "7", ""), "7\n"),
        (nest("1 ^ ", "1", ""), "1\n"),
        (nest("x = ", "7; x", ""), "7\n"),
        (nest("a[", "0", "]"), "0\n"),
        (nest("sqrt(", "1", ")"), "1\n"),
        (format!("<- {}", nest("x ? 1 : ", "7", "")), "7"),
        (format!("<- {}", nest("!x && (", "7", ")")), "1"),
        (nest("{", "7", "}"), "7\n"),
        (nest("if (!x) ", "7", ""), "7\n"),
        (nest("if (x) 1; else ", "7", ""), "7\n"),
        (nest("for (; !x; x++) ", "7", ""), "7\n"),
        (nest("do ", "7", "; while (x)"), "7\n"),
        (format!("number {}; <- !p", nest("*(", "p", ")")), "1"),
    ] {
        assert_eq!(run(&mut cbc(), &program), Finished::clean(output), "{}", &program[..40]);
    }
}

#[test]
fn functions_and_threads_nest_to_a_limit() {
    for (open, close) in [("(define () { return ", "})()"), ("spawn { ", "}")] {
        let nest = |depth| format!("{}7{}\n", open.repeat(depth), close.repeat(depth));
        assert_eq!(run(&mut cbc(), nest(100)), Finished::clean("7\n"));
        let finished = run(&mut cbc(), nest(101) + "6 * 7");
        assert_eq!(finished.output, "42\n");
        assert!(finished.errors.contains("nest more than 100 deep"), "{finished:?}");
    }
}

#[test]
fn the_name_of_a_vast_type_is_cut_short() {
    let mut program = String::from("number (*f0)(x)\n");
    for n in 0..60 {
        let last = format!("typeof(f{n})");
        program += &format!("extern {last} (*f{})({last} a, {last} b)\n", n + 1);
    }
    let finished = run(&mut cbc(), program + "<- length(typeof(f60)) < 20000; x = f60");
    assert_eq!(finished.output, "1");
    assert!((100..20_000).contains(&finished.errors.len()));
}

#[test]
fn a_long_source_keeps_count_of_its_lines_and_columns() {
    for (statement, site) in [
        ("x += 1\n", "100001:4"),
        ("if (1) x += 1\n", "100001:4"),
        ("x += 1; ", "1:800004"),
        ("x += 1; \\\n", "100001:4"),
    ] {
        let finished = run(&mut cbc(), statement.repeat(DEEP) + "x; 1 / 0");
        assert_eq!(finished.output, "100000\n");
        assert!(finished.errors.contains(&format!("<stdin>:{site}\n")), "{finished:?}");
    }
}

#[test]
fn tokens_may_be_of_any_length() {
    let program = format!("length({})", "7".repeat(1_000_000));
    assert_eq!(run(&mut cbc(), program), Finished::clean("1000000\n"));
    let (name, lines) = ("n".repeat(DEEP), "line\n".repeat(DEEP));
    let program = format!("{name}1 = 5; {name}2; /*{lines}*/ <- \"{lines}\"");
    assert_eq!(run(&mut cbc(), program), Finished::clean(&format!("0\n{lines}")));
}

#[cfg(target_os = "linux")]
#[test]
fn what_is_past_a_limit_is_refused_within_two_gigabytes() {
    let mut capped = std::process::Command::new("sh");
    crate::support::clean(&mut capped);
    capped.args(["-c", "ulimit -v 2000000 && exec \"$0\" -l", env!("CARGO_BIN_EXE_cbc")]);
    for (program, message) in [
        ("2^(10^12)", "result too large"),
        ("e(10^12)", "too many digits"),
        ("scale = 10^12", "`scale` must be"),
        ("a[10^15]", "subscript out of range"),
        ("define f(n) { return f(n + 1) }; f(0)", "recursion too deep"),
        ("define f(n) { auto a[]; a[0] = n + 1; return f(n) }; f(10^(10^5))", "out of memory"),
    ] {
        let finished = run(&mut capped, format!("{program}\n6 * 7\n"));
        assert!(finished.output == "42\n" && finished.errors.contains(message), "{finished:?}");
    }
}

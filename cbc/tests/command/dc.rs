//! dc at its limits, and in a program that embeds it.

use c_bc::number::Scale;
use c_bc::{Capture, Dialect, Interpreter, Mode};

use crate::support::{Finished, cbc, run};

fn embedded() -> Interpreter {
    Interpreter::with_host(Dialect::dc(), Capture::new())
}

#[test]
fn calls_go_deep_and_tail_calls_have_no_limit() {
    let mut dc = embedded();
    assert_eq!(dc.eval("[d 1 - d 0 <f +] sf 300000 lf x p").unwrap(), "45000150000\n");
    assert_eq!(dc.eval("0 [1 + d 2200000 >l # again\n] d sl x p").unwrap(), "2200000\n");
}

#[test]
fn macros_within_macros_are_freed_without_recursion() {
    const DEEP: usize = 3000;
    let program = format!("{}7 p{}", "[".repeat(DEEP), "]x".repeat(DEEP));
    let small = std::thread::Builder::new().stack_size(256 << 10);
    let output = small.spawn(move || embedded().eval(&program)).unwrap().join().unwrap();
    assert_eq!(output.unwrap(), "7\n");
}

#[test]
fn a_token_may_have_any_number_of_lines() {
    let program = format!("[{}] Z p _{}1 p 0 /", "[]\n".repeat(200_000), "\n".repeat(200_000));
    let Finished { output, errors, .. } = run(cbc().args(["--dialect", "dc"]), program);
    assert_eq!(output, "600000\n-1\n");
    assert!(errors.contains("<stdin>:400001:7\n"), "{errors}");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_runs_out_within_two_gigabytes() {
    let mut capped = std::process::Command::new("sh");
    crate::support::clean(&mut capped);
    let script = "ulimit -v 2000000 && exec \"$0\" --dialect dc";
    capped.args(["-c", script, env!("CARGO_BIN_EXE_cbc")]);
    let without_macros = "d 1 + ".repeat(600);
    for filler in ["[d 1 + la x] d sa x", "[1 + d Sb la x] d sa x", &without_macros] {
        let finished = run(&mut capped, format!("2 2 25 ^ ^ {filler}\n42 p\n"));
        let is_refused = finished.errors.contains("out of memory");
        assert!(finished.output == "42\n" && is_refused, "{finished:?}");
    }
}

#[test]
fn the_library_keeps_state_and_has_no_shell() {
    let dialect = Dialect::dc().with_scale(Scale::new(2).unwrap());
    let mut dc = Interpreter::with_host(dialect, Capture::new().with_input("3 /\n"));
    dc.eval("1 ? sa q 5 sa").unwrap();
    let error = dc.eval("la p\n!echo no").unwrap_err();
    assert_eq!(error.output(), ".33\n");
    assert_eq!(error.diagnostics()[0].site().unwrap().to_string(), "<text>:2:1");

    dc.set_mode(Mode::ListBytecode);
    assert_eq!(dc.eval("1 p").unwrap_err().output(), "");
}

#[test]
fn an_interrupt_stops_a_loop_once() {
    let mut dc = embedded();
    let interrupt = dc.interrupt();
    std::thread::spawn(move || interrupt.raise());
    assert!(dc.eval("[d x] d x").unwrap_err().is_interrupt());
    assert_eq!(dc.eval("[6 7 * p] x").unwrap(), "42\n");
}

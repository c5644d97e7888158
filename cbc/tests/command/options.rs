//! The command line.

use crate::support::{Finished, cbc, run};

#[test]
fn files_run_in_order_and_then_standard_input() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a"), "x = 2").unwrap();
    std::fs::write(folder.path().join("b"), "x *= 10; x").unwrap();
    let run = |arguments: &[&str]| run(cbc().current_dir(&folder).args(arguments), "++x + 0\n");
    assert_eq!(run(&["a", "b"]), Finished::clean("20\n21\n"));
    assert_eq!(run(&["a", "-", "b"]), Finished::clean("3\n30\n"));
    assert_eq!(run(&["-e", "x = 5", "b", "-e", "-x"]), Finished::clean("50\n-50\n"));

    let missing = run(&["b", "nowhere", "b"]);
    assert_eq!((&*missing.output, missing.status), ("0\n", Some(1)));
    assert!(missing.errors.starts_with("error: cannot read nowhere: "), "{missing:?}");
    assert!(run(&["."]).errors.starts_with("error: cannot read .: "));
}

#[test]
fn an_expression_reads_its_data_from_standard_input() {
    assert_eq!(run(cbc().args(["-e", "-> a, b; a * b"]), "6 7\n1 / 0\n"), Finished::clean("42\n"));
}

#[test]
fn the_command_describes_itself() {
    for (arguments, part) in [
        (&["--help"][..], "--sandbox"),
        (&["--version"], concat!("cbc ", env!("CARGO_PKG_VERSION"))),
        (&["--man"], ".TH cbc 1"),
        (&["--completions", "bash"], "--sandbox"),
        (&["--completions", "zsh"], "#compdef cbc"),
        (&["--completions", "fish"], "complete -c cbc"),
    ] {
        let finished = run(cbc().args(arguments), "");
        assert!(finished.status == Some(0) && finished.output.contains(part), "{finished:?}");
    }
    let unknown = run(cbc().arg("--sandbag"), "");
    assert!(unknown.status != Some(0) && unknown.errors.contains("--sandbag"), "{unknown:?}");
}

/// Each shared library costs about a tenth of the time that `echo 1+1 | bc` takes.
#[cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
#[test]
fn the_command_does_not_load_the_systems_math_library() {
    let loaded = run(cbc().env("LD_TRACE_LOADED_OBJECTS", "1"), "").output;
    assert!(!loaded.contains("libm.so"), "call the `libm` crate, not the methods of f64: {loaded}");
}

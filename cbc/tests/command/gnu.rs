//! The command line and the environment of GNU bc.

use std::process::Command;

use crate::support::{Finished, cbc, clean, run};

fn bc() -> Command {
    let mut command = cbc();
    command.arg("--dialect=gnu");
    command
}

#[cfg(unix)]
#[test]
fn under_the_name_bc_it_is_gnu_bc() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("bc");
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_cbc"), &link).unwrap();
    let mut command = Command::new(link);
    clean(&mut command);
    assert_eq!(run(&mut command, ".5\n"), Finished::clean(".5\n"));
    assert_eq!(run(command.args(["--dialect", "cbc"]), ".5\n"), Finished::clean("0.5\n"));
}

#[test]
fn the_line_length_is_read_as_gnu_bc_reads_it() {
    for (setting, width) in [
        ("10", 8),
        ("10x", 8),
        (" +3", 1),
        ("0", 100),
        ("", 100),
        ("x", 100),
        ("2", 68),
        ("-9", 68),
    ] {
        let output = run(bc().env("BC_LINE_LENGTH", setting), "10^99\n").output;
        assert_eq!(output.find(['\\', '\n']), Some(width), "{setting:?}");
    }
    assert_eq!(run(cbc().env("BC_LINE_LENGTH", "6"), "10^5\n"), Finished::clean("1000\\\n00\n"));
}

#[test]
fn the_environments_arguments_come_first_and_only_for_gnu_bc() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("one"), "1\n").unwrap();
    std::fs::write(folder.path().join("-"), "2\n").unwrap();
    let run = |mut command: Command| {
        run(command.current_dir(&folder).env("BC_ENV_ARGS", " -q  one").args(["-", "-q"]), "3\n")
    };
    assert_eq!(run(bc()), Finished::clean("1\n2\n3\n"));
    assert_eq!(run(cbc()), Finished::clean("3\n"));
}

#[test]
fn posixly_correct_refuses_extensions_and_ends_the_options_at_the_first_file() {
    let strict = run(bc().env("POSIXLY_CORRECT", ""), "ab = 1; 2\n3\n");
    assert!(
        strict.output == "3\n" && strict.errors.contains("`ab`") && strict.status == Some(0),
        "{strict:?}"
    );

    let empty = tempfile::NamedTempFile::new().unwrap();
    let late = run(bc().env("POSIXLY_CORRECT", "").arg(empty.path()).arg("-q"), "1\n");
    assert!(late.errors.contains("File -q is unavailable.") && late.status == Some(1), "{late:?}");
    assert_eq!(late.output, "");
}

#[test]
fn options_have_gnus_spellings() {
    for options in [
        &["-qw"][..],
        &["--quiet", "--warn"],
        &["--standard"],
        &["--stand"],
        &["-iq"],
        &["-q", "-q"],
    ] {
        assert_eq!(run(bc().args(options), "1\n"), Finished::clean("1\n"), "{options:?}");
    }
    for option in ["-v", "--version", "-h", "--help"] {
        let finished = run(bc().arg(option), "1 / 0\n");
        assert!(
            finished.output.contains("cbc")
                && finished.errors.is_empty()
                && finished.status == Some(0)
        );
    }
    let unknown = run(bc().arg("-z"), "");
    assert!(unknown.output.contains("Usage") && unknown.status == Some(1), "{unknown:?}");
}

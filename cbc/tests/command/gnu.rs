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
    let mut command = Command::new(&link);
    clean(&mut command);
    assert_eq!(run(&mut command, ".5\n"), Finished::clean(".5\n"));
    for (option, part) in
        [("--help", "Usage: bc "), ("--man", ".TH bc 1"), ("--completions=zsh", "#compdef bc")]
    {
        let mut command = Command::new(&link);
        clean(&mut command);
        let text = run(command.arg(option), "").output;
        assert!(
            text.contains(part) && !text.contains("Galois") && !text.contains("galois"),
            "{text}"
        );
    }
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
        &["--i", "--q"],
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
    let unknown = run(bc().arg("-y"), "");
    assert!(unknown.output.contains("Usage") && unknown.status == Some(1), "{unknown:?}");
}

#[test]
fn the_command_line_is_laid_over_the_environments_arguments() {
    for (preset, arguments, expected) in [
        ("-l", &["-w"][..], "20\n"),
        ("-l", &["-s"], "20\n"),
        ("-l", &["--dial", "posix"], "20\n"),
        ("-l", &["-e", "--dialect", "--dialect=cbc", "-e", "scale"], "0\n"),
        ("-e scale=4", &["-w"], "4\n"),
        ("-e scale=4", &["-w", "-e", "scale+1"], "5\n"),
        ("-S 3 -z", &["-w", "-e", "1/8"], "0.125\n"),
        ("-S 3 -l", &["-wS7"], "7\n"),
    ] {
        let finished = run(cbc().env("BC_ENV_ARGS", preset).args(arguments), "scale\n");
        assert_eq!(finished.output, expected, "{preset} {arguments:?}: {finished:?}");
    }
    let empty = tempfile::NamedTempFile::new().unwrap();
    let mut strict = bc();
    strict.env("POSIXLY_CORRECT", "").env("BC_ENV_ARGS", empty.path()).arg("-l");
    assert_eq!(run(&mut strict, "scale\n"), Finished::clean("20\n"));
    assert_eq!(run(bc().env("BC_ENV_ARGS", "-e").arg("-q"), "1\n").status, Some(1));
}

#[test]
fn the_options_of_bsds_bc_set_what_a_program_starts_with() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("two"), "2\n").unwrap();
    let run = |arguments: &str| {
        run(bc().current_dir(&folder).env("BC_LINE_LENGTH", "5").args(arguments.split(' ')), "11\n")
    };
    for (arguments, expected) in [
        ("-f two", "2\n"),
        ("-e 1 --file two -f - -e 3 two", "1\n2\n11\n3\n2\n"),
        ("-I 36 -e ibase;Z0/A", "36\n126\n"),
        ("-I2 -O16 -e obase;1111", "10\nF\n"),
        ("-S 2 -l -e e(-1)", ".36\n"),
        ("--no-line-length -e 10^6", "1000000\n"),
    ] {
        assert_eq!(run(arguments), Finished::clean(expected), "{arguments}");
    }
    for arguments in ["-I 37", "-s -I 17", "-I 1", "-O 0", "-S -1", "-S 100000001", "-S x"] {
        let refused = run(arguments);
        assert!(refused.status == Some(1) && refused.errors.starts_with("error"), "{refused:?}");
    }
}

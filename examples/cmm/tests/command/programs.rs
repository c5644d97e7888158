//! Right programs print what they promise, and wrong ones get the messages beside them.

use crate::{cmm, folder, on_text, printed, programs_in, promised, refusal};

#[test]
fn right_programs_print_what_they_promise() {
    for program in programs_in("right") {
        assert_eq!(printed(cmm().arg("check").arg(&program).output().unwrap()), "");
        let output = cmm().arg("run").arg(&program).output().unwrap();
        assert_eq!(printed(output), promised(&program), "{}", program.display());
    }
}

#[test]
fn wrong_programs_get_their_messages() {
    for program in programs_in("wrong") {
        let name = program.file_name().unwrap();
        let errors =
            refusal(cmm().current_dir(folder("wrong")).arg("run").arg(name).output().unwrap());
        let expected = program.with_extension("err");
        if std::env::var_os("CMM_OVERWRITE").is_some() {
            std::fs::write(&expected, &errors).unwrap();
        }
        assert_eq!(errors, std::fs::read_to_string(expected).unwrap(), "{name:?}");
    }
}

#[test]
fn the_status_is_the_result_of_main() {
    for (program, status) in [
        ("foreign C main() { foreign C return (42); }", 42),
        ("main() { jump f(); } f() { return (259); }", 3),
        ("main() { bits64 p; p = f; jump p(); } f() { return (); }", 0),
        ("foreign C main() { if 1 == 2 { foreign C return (1); } }", 0),
        ("import exit; main() { foreign C exit(7); }", 7),
    ] {
        assert_eq!(on_text("run", program, &[]).status.code(), Some(status), "{program}");
    }
}

#[test]
fn main_is_given_the_arguments() {
    let program = r#"import printf;
        foreign C main(bits32 argc, bits64 argv) { foreign C printf("%d %s\0", argc, bits64[argv + 16]); }"#;
    assert_eq!(printed(on_text("run", program, &["one", "-two"])), "3 -two");
}

#[test]
fn files_that_cannot_be_used_are_named() {
    assert!(
        refusal(cmm().args(["check", "absent.cmm"]).output().unwrap())
            .contains("cannot read absent.cmm")
    );
    assert!(
        refusal(on_text("build", "", &["-o", "absent/it.o"])).contains("cannot write absent/it.o")
    );
    assert!(
        refusal(on_text("build", "", &["-o", "./program.cmm"]))
            .contains("would overwrite program.cmm")
    );
}

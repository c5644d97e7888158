use crate::{Scratch, clean, run};

#[test]
fn text_is_cut_up_by_the_grammars_own_patterns() {
    insta::assert_snapshot!("calc", clean(&["trace", "tests/toolkit/calc.rs", "-1.5^max(2,3)"]));
}

#[test]
fn tokens_without_patterns_are_written_by_name_or_as_usual() {
    let file = "cbc/syntax/src/cbc/grammar.rs";
    for input in ["x = 12 + y;", "name = <number> + name newline"] {
        for parser in [&[][..], &["--kind", "lalr"]] {
            assert!(clean(&[&["trace", file, input], parser].concat()).ends_with("accept\n"));
        }
    }
}

#[test]
fn a_wrong_input_is_traced_as_far_as_it_goes() {
    let output = run(&["trace", "tests/toolkit/calc.rs", "1 < 2 < 3"]);
    assert!(output.status == 1 && output.stdout.ends_with("error\n"));
    let expected =
        r#"error: token 4 of the input is "<"; it could have been $end, "+", "-", "*", "/", "^""#;
    assert_eq!(output.stderr.trim_end(), expected);

    let output = run(&["trace", "tests/toolkit/calc.rs", "1 + ?"]);
    assert_eq!(
        (output.status, &*output.stderr),
        (1, "error: no token matches the input at 1:5: \"?\"\n")
    );
}

#[test]
fn a_parser_that_goes_round_is_stopped() {
    let file = Scratch::new(".y", "%left 'x'\n%%\ns: e s 'y' | 'x'; e: %prec 'x';");
    // The machine is made without such moves; a table keeps them.
    for (parser, said) in [(&[][..], "no token can come"), (&["--kind", "lr1"], "goes round")] {
        let output = run(&[&["trace", file.path(), "x"], parser].concat());
        assert!(output.status == 1 && output.stderr.contains(said), "{}", output.stderr);
    }
}

#[test]
fn an_entry_point_can_be_chosen() {
    let file = Scratch::new(".rxg", r#"pub A = "a"; pub B = "b";"#);
    let status = |entry| run(&["trace", file.path(), "b", "--entry", entry]).status;
    assert_eq!([status("A"), status("B"), status("C")], [1, 0, 1]);
}

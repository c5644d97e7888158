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
            assert!(clean(&[&["trace", file, input], parser].concat()).contains("accept\n"));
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

/// The exit status, the names of the tokens, and what else was said.
fn cut(grammar: &str, input: &str) -> (i32, String, String) {
    let file = Scratch::new(".rxg", grammar);
    let [by_machine, by_table] = [&[][..], &["--kind", "lalr"]].map(|parser| {
        let output = run(&[&["trace", file.path(), "--tokens", input], parser].concat());
        let names = output.stdout.lines().skip(1).filter_map(|it| it.split_whitespace().nth(1));
        (output.status, names.collect::<Vec<_>>().join(" "), output.stderr)
    });
    assert_eq!(by_machine, by_table);
    by_machine
}

#[track_caller]
fn assert_cuts(grammar: &str, input: &str, status: i32, tokens: &str, said: &[&str]) {
    let (seen_status, seen_tokens, stderr) = cut(grammar, input);
    assert_eq!((seen_status, seen_tokens.as_str()), (status, tokens), "{stderr}");
    assert_eq!(stderr.lines().count(), said.len(), "{stderr}");
    assert!(stderr.lines().zip(said).all(|(line, part)| line.contains(part)), "{stderr}");
}

#[test]
fn blanks_are_skipped_only_for_want_of_a_skip_and_it_is_said() {
    let grammar = r#"pub S = "a" "b";"#;
    assert_cuts(grammar, "ab", 0, r#""a" "b" $end"#, &[]);
    assert_cuts(grammar, "a b", 0, r#""a" "b" $end"#, &["note: blanks were skipped"]);
    let skipping = format!(r#"skip " "; {grammar}"#);
    assert_cuts(&skipping, "a\tb", 1, r#""a" (none)"#, &["no token matches the input at 1:2"]);
}

#[test]
fn a_name_in_angles_is_a_token_only_where_the_parser_gets_no_further() {
    let grammar = r#"token w = "[a-z]+"; token n; pub S = w ("<" S ">")? | n;"#;
    assert_cuts(grammar, "list<w>", 0, r#"w "<" w ">" $end"#, &[]);
    assert_cuts(grammar, "list<w>>", 1, r#"w "<" w ">" ">""#, &["token 5 of the input"]);
    assert_cuts(grammar, "<w>", 0, "w $end", &["note: `<w>` was read as a token"]);
    assert_cuts(grammar, "12", 0, "n $end", &["note: a pattern was guessed for `n`"]);
}

#[test]
fn a_soft_token_depends_on_the_whole_stack() {
    // After the inner `n`, only what is open far below says whether a shift can come.
    let grammar = r#"skip " "; soft ">>"; left ">>";
        pub S = "e" E | "t" T; E = N | E ">>" E; T = N | "<" T ">"; N = "n" | "-" N;"#;
    assert_cuts(grammar, "e--n>>n", 0, r#""e" "-" "-" "n" ">>" "n" $end"#, &[]);
    assert_cuts(grammar, "t<<--n>>", 0, r#""t" "<" "<" "-" "-" "n" ">" ">" $end"#, &[]);
}

#[test]
fn the_first_error_is_the_one_that_is_told() {
    let grammar = r#"skip " "; skip r"/\*.*?\*/"; token s = "'[a-z]*'"; pub S = s "," s;"#;
    assert_cuts(grammar, "'a' /* */ , /* */ 'b'", 0, r#"s "," s $end"#, &[]);
    assert_cuts(grammar, ", ?", 1, r#"",""#, &["token 1 of the input"]);
    assert_cuts(grammar, "'a', 'b", 1, r#"s "," (none)"#, &["ends inside s, which begins at 1:6"]);
    assert_cuts(grammar, "'a' /* ", 1, "s (none)", &["ends inside text that is skipped"]);
}

#[test]
fn a_then_function_is_not_run_and_it_is_said() {
    let grammar = r#"token long = r"\[=*\[" then close; pub S = (long | "x")*;"#;
    assert_cuts(grammar, "x", 0, r#""x" $end"#, &[]);
    assert_cuts(grammar, "[=[x", 0, r#"long "x" $end"#, &["`then` function of `long`"]);
}

#[test]
fn any_byte_can_be_written() {
    let grammar = r#"input bytes; token high = r"[\x80-\xff]"; pub S = (high | "\0" | r"\x")*;"#;
    let escapes = r"note: each `\xNN`";
    assert_cuts(grammar, r"\xe9\x00\x5cx\x", 0, r#"high "\0" "\\x" "\\x" $end"#, &[escapes]);
    assert_cuts(grammar, "é", 0, "high high $end", &[]);
    assert_cuts(grammar, r"\xff\x01", 1, "high (none)", &[escapes, r#"at offset 1: "\x01""#]);
}

/// Each question about `"x"` ends every open `R` before it fails. Asked afresh, they take minutes.
#[test]
fn a_soft_token_on_a_deep_stack_is_quick() {
    let grammar = r#"soft "x"; token w = "[a-z]"; pub S = R "!" | "?" R "x"; R = w R | w;"#;
    let start = std::time::Instant::now();
    let tokens = format!(r#"{}"!" $end"#, "w ".repeat(10_000));
    assert_cuts(grammar, &format!("{}!", "x".repeat(10_000)), 0, &tokens, &[]);
    assert!(start.elapsed().as_secs() < 60);
}

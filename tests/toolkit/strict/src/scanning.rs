//! Tokens that depend on context, with every way of running a parser.

use alloc::vec::Vec;

regex_grammar::grammar! {
    pub mod imports;
    context seen: Vec<&'input str>;

    skip r"\s+";
    token name = "[a-z]+";
    soft "as" "end";

    pub Imports = (Import ";" | error "end")*;
    pub Import = "import" n:name { seen.push(n) } ("as" alias:name { seen.push(alias) })?;
}

regex_grammar::grammar! {
    pub mod chains;

    skip " ";
    token name = "[a-z]+";
    soft "done";

    // To ask about "done" is to end every open term.
    pub Whole: usize = "(" Chain ")" "done" | Chain "!";
    Chain: usize = name { 1 } | name rest:Chain { rest + 1 };
}

regex_grammar::grammar! {
    pub mod near_misses;

    token long = "a+b";
    token comment = r"(?s)/\*.*?\*/";

    pub Count: usize = 1 { 0 } | n:Count ("a" | "/" | "*" | "x" | long | comment) { n + 1 };
}

/// The digit that was matched is the length.
fn counted(digit: &str, rest: &str) -> Option<usize> {
    digit.parse().ok().filter(|_| !rest.is_empty())
}

regex_grammar::grammar! {
    pub mod counts;

    token field = "[0-9]" then counted;

    pub Fields: Vec<&'input str> = field*;
}

regex_grammar::grammar! {
    pub mod binary;
    input bytes;

    skip r"\n";
    token high = r"[\x80-\xFF]+";

    pub Runs: Vec<&'input [u8]> = high* % ",";
}

#[cfg(test)]
mod tests {
    use alloc::{format, string::ToString, vec};

    use regex_grammar::{Span, Texts};

    use super::*;

    #[test]
    fn a_soft_token_is_expected_just_where_it_can_come() {
        let expected =
            |text| imports::parse_import(&mut Vec::new(), text).unwrap_err().expected().to_vec();
        assert_eq!(expected("import as b"), [r#""as""#, "end of input"]);
        assert_eq!(expected("import as as"), ["name"]);
    }

    #[test]
    fn recovery_looks_for_the_soft_tokens_that_can_follow_an_error() {
        let text = "import end; import a end import b as end;";
        let mut seen = Vec::new();
        let recovered = imports::Parser::imports().recover(&mut seen, text);
        let spans: Vec<_> = recovered.errors.iter().map(regex_grammar::ParseError::span).collect();
        assert_eq!((recovered.value, spans), (Some(()), vec![Span::new(21, 24)]));
        assert_eq!((seen.first(), &seen[seen.len() - 2..]), (Some(&"end"), &["b", "end"][..]));

        let (texts, mut fed) = (Texts::new(), Vec::new());
        let mut parser = imports::Parser::imports().for_text(&texts);
        let errors =
            text.split_inclusive(' ').filter_map(|piece| parser.feed(&mut fed, piece).err());
        assert_eq!(errors.collect::<Vec<_>>(), recovered.errors);
        assert_eq!(parser.finish(&mut fed), Ok(()));
        assert_eq!(fed, seen);
    }

    #[test]
    fn a_prefix_ends_where_a_soft_token_cannot_come() {
        let prefix = imports::Parser::import().prefix(&mut Vec::new(), "import as as as as");
        assert_eq!(prefix, Ok(((), " as")));
    }

    // In quadratic time, the next two would take hours.
    #[test]
    fn soft_tokens_are_cheap_on_a_deep_stack() {
        const MANY: usize = 100_000;
        assert_eq!(chains::parse_whole(&format!("({}) done", "done ".repeat(MANY))), Ok(MANY));
    }

    #[test]
    fn a_long_token_may_almost_match_again_and_again() {
        const MANY: usize = 300_000;
        for (text, count) in [("a".repeat(MANY) + "x", MANY + 1), ("/*x".repeat(MANY), 3 * MANY)] {
            assert_eq!(near_misses::parse_count(&text), Ok(count));
            assert_eq!(near_misses::tokens(&text).count(), count);
            let texts = Texts::new();
            let mut parser = near_misses::Parser::count().for_text(&texts);
            (0..text.len()).for_each(|at| parser.feed(&text[at..=at]).unwrap());
            assert_eq!(parser.finish(), Ok(count));
        }
    }

    #[test]
    fn a_wrong_length_is_an_error() {
        let message = |text| counts::parse_fields(text).unwrap_err().to_string();
        assert_eq!(counts::parse_fields("2ab2é"), Ok(vec!["2ab", "2é"]));
        assert_eq!(
            message("1a9b"),
            r#"1:3: the `then` function for "9" gave the length 9, which goes past the end of the input"#
        );
        assert_eq!(
            message("1é"),
            r#"1:1: the `then` function for "1" gave the length 1, which ends inside a character"#
        );
        assert_eq!(message("1a1"), "1:3: the input ends inside field");
    }

    #[test]
    fn columns_count_bytes_where_the_input_is_bytes() {
        assert_eq!(binary::parse_runs(b"\xFF\x80,\xC0"), Ok(vec![&b"\xFF\x80"[..], b"\xC0"]));
        let error = binary::parse_runs(b"\n\xC3\xA9\0").unwrap_err();
        assert_eq!(error.to_string(), r#"2:3: unrecognized text "\x00""#);
    }
}

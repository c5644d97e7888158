//! Going on after errors.

use alloc::{format, string::String, vec::Vec};

regex_grammar::grammar! {
    pub mod blocks;

    skip r"\s+";
    token name = "[a-z]+";

    pub Program: Vec<String> = Statement*;

    Statement: String
        = target:name "=" value:Value ";" { format!("{target}={value}") }
        | "{" inside:Statement* "}"       { format!("{{{}}}", inside.join(" ")) }
        | e:error ";"                     { format!("skipped {:?} for {:?}", span!(e), e.span()) };

    Value: String
        = n:name                     { n.into() }
        | "[" all:Value* % "," "]"   { all.join("+") }
        | "(" Value ")"
        | "(" error ")"              { "?".into() };
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The statements, and where each error starts.
    fn recover(text: &str) -> (Option<String>, Vec<usize>) {
        let recovered = blocks::Parser::program().recover(text);
        let starts: Vec<_> = recovered.errors.iter().map(|error| error.span().start).collect();

        // Feeding must come to the same.
        let mut parser = blocks::Parser::program();
        let fed = blocks::tokens(text).filter_map(|token| parser.feed(token).err());
        let fed: Vec<_> = fed.map(|error| error.span().start).collect();
        assert!(starts.starts_with(&fed) && starts.len() <= fed.len() + 1, "{fed:?}");
        if starts.len() == fed.len() {
            assert_eq!(parser.finish().ok(), recovered.value);
        }
        (recovered.value.map(|statements| statements.join(", ")), starts)
    }

    #[test]
    fn the_innermost_term_that_can_go_on_does() {
        assert_eq!(recover("a = [b, (c d), e];"), (Some("a=b+?+e".into()), [11].into()));
        assert_eq!(
            recover("a = [b, (c d; e = f;"),
            (Some("skipped 11..12 for 11..12, e=f".into()), [11].into())
        );
    }

    #[test]
    fn values_inside_the_skipped_term_are_dropped_and_those_outside_kept() {
        let statements = "a=b, {c=d skipped 26..26 for 27..28 g=h}";
        assert_eq!(
            recover("a = b; { c = d; e = [f, [g ; g = h; }"),
            (Some(statements.into()), [27].into())
        );
    }

    #[test]
    fn lexer_errors_are_recovered_from_too() {
        assert_eq!(recover("a = (%%%); b = (c);"), (Some("a=?, b=c".into()), [5].into()));
    }

    #[test]
    fn there_is_no_value_if_the_input_ends_while_skipping() {
        assert_eq!(recover("a = b; c c c"), (None, [9].into()));
        assert_eq!(recover("a a; c ="), (None, [2, 8].into()));
    }

    #[test]
    fn parse_does_not_recover() {
        assert_eq!(blocks::parse_program("a a; b = c;").unwrap_err().span().start, 2);
    }

    #[test]
    fn many_errors_deep_inside_nesting_are_all_reported() {
        let text = "{".repeat(2_000) + &"a ) ;".repeat(2_000) + &"}".repeat(2_000);
        let (value, starts) = recover(&text);
        assert_eq!((value.is_some(), starts.len()), (true, 2_000));
    }

    /// Any tokens at all end in a value or an error, and no stack gets out of step.
    #[test]
    fn every_short_input_is_survived() {
        const WORDS: [&str; 8] = ["a ", "=", ";", "{", "}", "(", ")", "["];
        for code in 0..8_usize.pow(5) {
            let tail = (0..5).map(|place| WORDS[code >> (3 * place) & 7]);
            let text: String = ["{ a = [b, "].into_iter().take(code % 3).chain(tail).collect();
            let (value, starts) = recover(&text);
            assert_eq!(starts.is_empty(), blocks::parse_program(&text).is_ok(), "{text}");
            assert!(value.is_some() || !starts.is_empty(), "{text}");
        }
    }
}

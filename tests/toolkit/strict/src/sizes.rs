//! Long and deep inputs.

regex_grammar::grammar! {
    // The unused equation would be a warning.
    #[allow(deprecated)]
    pub mod nests;
    Unused = "?";

    token string = r#""([^"\\]|\\.)*""#;

    pub Depth: usize
        = s:string { s.len() }
        | "(" d:Depth ")" { d + 1 }
        | "-" d:Depth { d + 1 };
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use regex_grammar::ErrorKind;

    use super::*;

    #[test]
    fn nesting_and_long_tokens_cost_no_call_stack() {
        const MANY: usize = 500_000;
        let text = format!("{}\"{}\"{}", "(-".repeat(MANY), "a\\\"".repeat(MANY), ")".repeat(MANY));
        assert_eq!(nests::parse_depth(&text), Ok(5 * MANY + 2));
    }

    #[test]
    fn the_caller_sets_the_limit() {
        let parse = |text| nests::Parser::depth().max_depth(4).parse(text);
        assert_eq!(parse("(((\"\")))"), Ok(5));
        let error = parse("((((\"\"))))").unwrap_err();
        assert_eq!((error.kind(), error.span().start), (&ErrorKind::TooDeep(4), 3));
    }
}

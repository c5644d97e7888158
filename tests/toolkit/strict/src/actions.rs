//! When actions run, and what they see.

use alloc::{format, string::String, vec::Vec};

use regex_grammar::Span;

regex_grammar::grammar! {
    pub mod steps;
    context log: Vec<String>;
    error &'static str;

    skip " +";
    token name = "[a-z]+";
    token shout = "(?i)stop" over name;

    nonassoc "<";
    left "+";

    pub Alike
        = "(" { log.push(format!("pair {:?}", span!())) } name "," name ")"
        | "(" { log.push("single".into()) } name ")";

    pub Spans: (Span, Span, Span) = "[" inside:name* end:"]" { (span!(), span!(inside), span!(end)) };

    pub Checked: usize = "!" n:name { if n.len() > 3 { return Err("too long") } n.len() } | shout { 0 };

    pub Compared: String
        = n:name { n.into() }
        | a:Compared operator:("<" | "+") b:Compared { format!("({a}{operator}{b})") };

    pub Call: String = f:name ("(" ")" { format!("call {f}") } | { format!("variable {f}") });

    pub Stream = (n:name ";" { log.push(n.into()) })*;
}

#[cfg(test)]
mod tests {
    use regex_grammar::ErrorKind;

    use super::*;

    #[test]
    fn different_actions_wait_until_their_terms_part() {
        let mut log = Vec::new();
        steps::parse_alike(&mut log, "(a, b)").unwrap();
        steps::parse_alike(&mut log, "(a)").unwrap();
        assert_eq!(log, ["pair 0..1", "single"]);
    }

    #[test]
    fn spans_have_no_blanks_around_them() {
        let spans = |text| format!("{:?}", steps::parse_spans(&mut Vec::new(), text).unwrap());
        assert_eq!(spans(" [ a bc ] "), "(1..9, 3..7, 8..9)");
        assert_eq!(spans(" [   ] "), "(1..6, 2..2, 5..6)");
    }

    #[test]
    fn a_failed_action_is_blamed_on_its_term() {
        let parse = |text| steps::parse_checked(&mut Vec::new(), text);
        assert_eq!((parse("! abc"), parse("stop")), (Ok(3), Ok(0)));
        let error = parse(" ! abcd").unwrap_err();
        assert_eq!((error.span(), error.kind()), (Span::new(1, 7), &ErrorKind::Action("too long")));
    }

    #[test]
    fn each_way_through_a_group_has_its_own_level() {
        let parse = |text| steps::parse_compared(&mut Vec::new(), text);
        assert_eq!(parse("a + b < c + d + e").unwrap(), "((a+b)<((c+d)+e))");
        assert_eq!(parse("a < b < c").unwrap_err().expected(), ["\"+\"", "end of input"]);
    }

    #[test]
    fn a_last_group_of_actions_gives_the_value() {
        let parse = |text| steps::parse_call(&mut Vec::new(), text).unwrap();
        assert_eq!([parse("f()"), parse("f")], ["call f", "variable f"]);
    }

    #[test]
    fn an_action_runs_before_the_next_token_is_read() {
        let (mut parser, mut log) = (steps::Parser::stream(), Vec::new());
        let counts = steps::tokens("a; b;").map(|token| {
            parser.feed(&mut log, token).unwrap();
            (log.len(), parser.is_complete())
        });
        assert_eq!(counts.collect::<Vec<_>>(), [(0, false), (1, true), (1, false), (2, true)]);
    }

    #[test]
    fn a_parser_that_has_stopped_says_so() {
        let (mut parser, log) = (steps::Parser::stream(), &mut Vec::new());
        let mut tokens = steps::tokens("a b ;");
        let error = parser.feed_all(log, &mut tokens).unwrap_err();
        assert_eq!(error.kind(), &ErrorKind::Unexpected("name"));
        assert!(parser.is_stopped() && parser.expected().is_empty());
        assert_eq!(parser.feed_all(log, tokens).unwrap_err().kind(), &ErrorKind::Stopped);
    }
}

//! The ways out of an action, and a lexer's own errors.

use alloc::string::String;

use regex_grammar::{Kept, LexError};

fn refuse<T>() -> Result<T, &'static str> {
    Err("refused")
}

macro_rules! give_up {
    () => {
        return Err("gave up")
    };
}

regex_grammar::grammar! {
    pub mod exits;
    error &'static str;

    token digit = "[0-9]";

    pub Exit: u8
        = "value" d:digit  { if d == "0" { return 10; } 11 }
        | "result" d:digit { if d == "0" { return refuse(); } 12 }
        | "macro" d:digit  { if d == "0" { give_up!() } 13 }
        // Equal actions in mid-term are one, whatever comes before them.
        | "a" { assert_ne!(line!(), 0) } Tail "x" { 14 }
        | "a" { assert_ne!(line!(), 0) } Tail "y" { 15 };

    Tail = "t";
}

/// What a lexer of one's own fails with.
#[derive(Clone, Debug, PartialEq)]
pub struct Unclosed(pub u32);

impl LexError for Unclosed {
    fn message(&self) -> Option<String> {
        Some("unclosed".into())
    }

    fn kept(&self) -> Option<Kept> {
        Some(Kept::new(self.clone()))
    }
}

regex_grammar::grammar! {
    pub mod letters;

    tokens char { skip ' ', vowel: char = c if "aeiou".contains(*c), "-" = '-' }

    pub Vowel: char = "-" vowel;
}

#[cfg(test)]
mod tests {
    use regex_grammar::ErrorKind;

    use super::*;

    #[test]
    fn an_action_may_return_its_value_or_a_result() {
        let parse = |text| exits::parse_exit(text).map_err(regex_grammar::ParseError::into_kind);
        assert_eq!(
            ["value0", "value1", "result1", "macro1", "aty"].map(parse),
            [10, 11, 12, 13, 15].map(Ok)
        );
        assert_eq!(parse("result0"), Err(ErrorKind::Action("refused")));
        assert_eq!(parse("macro0"), Err(ErrorKind::Action("gave up")));
    }

    #[test]
    fn a_lexer_gets_its_own_error_back() {
        let parse = |last| letters::parse_vowel([(Ok('-'), 0..1), (Ok(' '), 1..2), (last, 2..3)]);
        assert_eq!(parse(Ok('e')), Ok('e'));
        assert_eq!(parse(Ok('x')).unwrap_err().lexer_error::<Unclosed>(), None);
        assert_eq!(parse(Err(Unclosed(7))).unwrap_err().lexer_error(), Some(&Unclosed(7)));
    }
}

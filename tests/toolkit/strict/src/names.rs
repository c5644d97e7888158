//! The user's names and the generated ones keep out of each other's way, and text stays text.

/// Named like a generated type.
#[derive(Debug, PartialEq)]
pub struct Parser(pub Token);

/// So is this, and its variants are named like those of the prelude.
#[derive(Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Token {
    Ok,
    Some,
    None,
    Vec,
}

#[allow(dead_code)]
type Result = ();

regex_grammar::grammar! {
    pub mod clashes;
    use Token::{None, Ok, Some, Vec};

    pub Type: Parser = state:"\"}; //" control:"{0}"? { Parser(if control == core::option::Option::Some(state) { None } else { Ok }) };
    pub Prefix: Token = "\\" { Some } | "*/" { Vec };
    pub HTMLTag = left token;
    left = "<";
    token = ">";
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_captured() {
        assert_eq!(clashes::Parser::r#type().parse("\"}; //{0}").unwrap(), Parser(Token::Ok));
        assert_eq!(clashes::Parser::prefix_().parse("\\").unwrap(), Token::Some);
        assert_eq!(clashes::parse_html_tag("<").unwrap_err().expected(), ["\">\""]);
    }
}

//! The same equations over the shared lexer, and with a generated one.

use super::{Json, Token};

regex_grammar::grammar! {
    pub mod of_tokens<'a>;

    tokens Token<'a> {
        number: &'a str = Token::Number(text),
        string: &'a str = Token::String(text),
        "null" = Token::Null, "true" = Token::True, "false" = Token::False,
        "[" = Token::OpenBracket, "]" = Token::CloseBracket, "," = Token::Comma,
        "{" = Token::OpenBrace, "}" = Token::CloseBrace, ":" = Token::Colon,
    }

    pub Value: Json<'a>
        = "null"                                    { Json::Null }
        | "true"                                    { Json::Bool(true) }
        | "false"                                   { Json::Bool(false) }
        | n:number                                  { Json::Number(n) }
        | s:string                                  { Json::String(s) }
        | "[" items:Value* % "," "]"                { Json::Array(items) }
        | "{" members:(string ":" Value)* % "," "}" { Json::Object(members) };
}

regex_grammar::grammar! {
    pub mod of_text;

    skip r"[ \t\r\n]+";
    token number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token string = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub Value: Json<'input>
        = "null"                                    { Json::Null }
        | "true"                                    { Json::Bool(true) }
        | "false"                                   { Json::Bool(false) }
        | n:number                                  { Json::Number(n) }
        | s:string                                  { Json::String(s) }
        | "[" items:Value* % "," "]"                { Json::Array(items) }
        | "{" members:(string ":" Value)* % "," "}" { Json::Object(members) };
}

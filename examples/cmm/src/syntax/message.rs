//! Syntax errors in the manual's words: "an expression", and not the ten tokens that can begin one.

use regex_grammar::{ErrorKind, ParseError};

use super::tree::TooDeep;

/// A phrase applies if its first token is expected, and then stands for all of its tokens.
const PHRASES: [(&str, &[&str]); 5] = [
    (
        "a statement",
        &[
            "goto",
            "if",
            "switch",
            "jump",
            "return",
            "foreign",
            "stack",
            "data",
            ";",
            "a name",
            "a type",
            "a number",
            "a character",
            "a string",
            "a primitive",
            "unicode",
            "(",
        ],
    ),
    ("a declaration", &["import", "export", "global", "data", "foreign", "a name"]),
    (
        "an expression",
        &[
            "a primitive",
            "a name",
            "a type",
            "a number",
            "a character",
            "a string",
            "unicode",
            "(",
            "~",
            "+",
            "-",
        ],
    ),
    ("an operator", &["*", "/", "%", "+", "-", "<<", ">>", "&", "^", "|", "(", "a string"]),
    ("a comparison", &["==", "!=", "<", "<=", ">", ">="]),
];

pub fn describe(error: &ParseError<TooDeep>, text: &str) -> String {
    let found = match error.kind() {
        ErrorKind::Unexpected(_) => format!("`{}`", &text[error.span().range()]),
        ErrorKind::Unfinished => "the end of the file".to_owned(),
        _ => return error.message(),
    };

    let mut tokens = error.expected().to_vec();
    tokens.retain(|token| !matches!(*token, "flags" | "end of input"));
    let mut phrases = Vec::new();
    for (phrase, members) in PHRASES {
        if tokens.iter().any(|token| token.trim_matches('"') == members[0]) {
            tokens.retain(|token| !members.contains(&token.trim_matches('"')));
            phrases.push(phrase.to_owned());
        }
    }
    phrases.extend(tokens.iter().map(|token| token.replace('"', "`")));

    let last = phrases.pop().unwrap_or_default();
    let or = if phrases.is_empty() { "" } else { " or " };
    format!("expected {}{or}{last}, found {found}", phrases.join(", "))
}

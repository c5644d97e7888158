//! All of JSON (RFC 8259). Reads a value from standard input and writes it without blanks:
//! `cargo run -p parsers --bin json < file.json`.

use std::fmt::{self, Display, Write};
use std::process::ExitCode;

enum Json<'a> {
    Null,
    Bool(bool),
    /// As written, so that no digit is lost.
    Number(&'a str),
    String(String),
    Array(Vec<Self>),
    Object(Vec<(String, Self)>),
}

regex_grammar::grammar! {
    mod json;

    skip r"[ \t\r\n]+";
    token number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" as "a number";
    token string = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# as "a string";

    pub Value: Json<'input>
        = "null"                                    { Json::Null }
        | "true"                                    { Json::Bool(true) }
        | "false"                                   { Json::Bool(false) }
        | n:number                                  { Json::Number(n) }
        | s:Text                                    { Json::String(s) }
        | "[" items:Value* % "," "]"                { Json::Array(items) }
        | "{" members:(Text ":" Value)* % "," "}"   { Json::Object(members) };

    Text: String = s:string { unescape(&s[1..s.len() - 1])? };
}

/// `\u` escapes are UTF-16, where one character may take two.
fn unescape(mut rest: &str) -> Result<String, Box<dyn std::error::Error + Send + Sync>> {
    let mut units = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16)?, 5),
            b'b' => (0x08, 1),
            b't' => (0x09, 1),
            b'n' => (0x0A, 1),
            b'f' => (0x0C, 1),
            b'r' => (0x0D, 1),
            itself => (itself.into(), 1),
        };
        units.extend(plain.encode_utf16().chain([unit]));
        rest = &escape[length..];
    }
    Ok(String::from_utf16(&units)? + rest)
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(truth) => truth.fmt(f),
            Self::Number(digits) => f.write_str(digits),
            Self::String(text) => quote(f, text),
            Self::Array(items) => {
                f.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_char(']')
            }
            Self::Object(members) => {
                f.write_char('{')?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(f, "{}{}:{value}", comma(index), fmt::from_fn(|f| quote(f, key)))?;
                }
                f.write_char('}')
            }
        }
    }
}

fn quote(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(f, "\\{character}")?,
            ..' ' => write!(f, "\\u{:04x}", u32::from(character))?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}

fn main() -> std::io::Result<ExitCode> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let text = text.trim_start_matches('\u{feff}');
    // The parser could go deeper, but printing and dropping a `Json` recurse.
    match json::Parser::value().max_depth(1000).parse(text) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{}", error.show(text));
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

//! JSON to a tree of decoded numbers and strings, which are all that `serde_json` gives a visitor.
//! Both sides borrow a string that has no escapes.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

#[derive(PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Integer(i64),
    Float(f64),
    String(Cow<'a, str>),
    Array(Vec<Self>),
    Object(Vec<(Cow<'a, str>, Self)>),
}

regex_grammar::grammar! {
    pub mod ours;

    skip r"[ \t\r\n]+";
    token integer = r"-?(0|[1-9][0-9]*)" over float;
    token float = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token plain = r#""[^"\\\x00-\x1f]*""# over escaped;
    token escaped = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub Value: Json<'input>
        = "null"    { Json::Null }
        | "true"    { Json::Bool(true) }
        | "false"   { Json::Bool(false) }
        | n:integer { n.parse().map(Json::Integer).or_else(|_| n.parse().map(Json::Float))? }
        | n:float   { Json::Float(n.parse()?) }
        | s:Text    { Json::String(s) }
        | "[" items:Value* % "," "]"              { Json::Array(items) }
        | "{" members:(Text ":" Value)* % "," "}" { Json::Object(members) };

    Text: Cow<'input, str>
        = s:plain   { s[1..s.len() - 1].into() }
        | s:escaped { unescape(&s[1..s.len() - 1]).ok_or("half a surrogate pair")?.into() };
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.as_bytes()[0] {
            b'u' => {
                let unit = |at| u16::from_str_radix(escape.get(at..at + 4)?, 16).ok();
                let second = std::iter::once_with(|| escape[5..].strip_prefix(r"\u").and(unit(7)));
                let units = unit(1).into_iter().chain(second.flatten());
                let character = char::decode_utf16(units).next()?.ok()?;
                (character, 6 * character.len_utf16() - 1)
            }
            b'b' => ('\x08', 1),
            b't' => ('\t', 1),
            b'n' => ('\n', 1),
            b'f' => ('\x0C', 1),
            b'r' => ('\r', 1),
            itself => (itself.into(), 1),
        };
        text += plain;
        text.push(character);
        rest = &escape[length..];
    }
    Some(text + rest)
}

impl<'a> Deserialize<'a> for Json<'a> {
    #[inline]
    fn deserialize<D: Deserializer<'a>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_any(ValueVisitor)
    }
}

struct ValueVisitor;

impl<'a> Visitor<'a> for ValueVisitor {
    type Value = Json<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E: Error>(self) -> Result<Json<'a>, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E: Error>(self, truth: bool) -> Result<Json<'a>, E> {
        Ok(Json::Bool(truth))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Json<'a>, E> {
        Ok(Json::Integer(number))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Json<'a>, E> {
        Ok(number.try_into().map_or(Json::Float(number as f64), Json::Integer))
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Json<'a>, E> {
        Ok(Json::Float(number))
    }

    fn visit_borrowed_str<E: Error>(self, text: &'a str) -> Result<Json<'a>, E> {
        Ok(Json::String(text.into()))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Json<'a>, E> {
        Ok(Json::String(text.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut source: A) -> Result<Json<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = source.next_element()? {
            items.push(item);
        }
        Ok(Json::Array(items))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut source: A) -> Result<Json<'a>, A::Error> {
        let mut members = Vec::new();
        while let Some((Key(key), value)) = source.next_entry()? {
            members.push((key, value));
        }
        Ok(Json::Object(members))
    }
}

/// A bare `Cow` would always be copied.
#[derive(serde::Deserialize)]
#[serde(transparent)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

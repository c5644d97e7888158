//! JSON to a tree that borrows its strings and numbers. Every side checks their form.

mod decoded;
mod ours;
mod peers;

use std::fmt::Write;

use anyhow::Result;
use fastrand::Rng;
use logos::Logos;

use crate::rows::{Rows, Target};
use crate::timing::timed;
use crate::{Span, input};

lalrpop_util::lalrpop_mod!(lalrpop, "/json/peer.rs");

#[derive(PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Array(Vec<Self>),
    Object(Vec<(&'a str, Self)>),
}

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
#[rustfmt::skip]
pub enum Token<'a> {
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'a str),
    #[token("null")] Null,
    #[token("true")] True,
    #[token("false")] False,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(":")] Colon,
}

fn draw_string(rng: &mut Rng, longest: usize, text: &mut String) {
    text.push('"');
    for _ in 0..rng.usize(2..=longest) {
        match rng.u8(..200) {
            0 => *text += r"\n",
            1 => *text += r"\u00e9",
            2 => text.push('é'),
            _ => text.push(rng.lowercase()),
        }
    }
    text.push('"');
}

fn draw(rng: &mut Rng, depth: usize, text: &mut String) {
    let kind = if depth == 0 { 0 } else { rng.u8(if depth < 4 { 0..12 } else { 3..12 }) };
    match kind {
        0..3 => {
            let is_object = kind < 2;
            text.push(if is_object { '{' } else { '[' });
            for member in 0..rng.usize(..9) {
                let _ = write!(text, "{}\n{:depth$}", if member > 0 { "," } else { "" }, "");
                if is_object {
                    draw_string(rng, 10, text);
                    *text += ": ";
                }
                draw(rng, depth + 1, text);
            }
            text.push(if is_object { '}' } else { ']' });
        }
        3..7 => draw_string(rng, 24, text),
        7..9 => _ = write!(text, "{}", rng.i32(-100..100_000)),
        9 => _ = write!(text, "{:.4}", rng.f64() * 1000.0),
        _ => *text += ["null", "true", "false"][rng.usize(..3)],
    }
}

pub fn compare(rows: &Rows) -> Result<()> {
    let item = |rng: &mut _, text: &mut _| {
        draw(rng, 0, text);
        *text += ",\n";
    };
    input::for_each(rows, item, |rows, items| compare_on(rows, &format!("[{items}null]")))
}

fn compare_on(rows: &Rows, text: &str) -> Result<()> {
    let lexer = || Token::lexer(text).spanned();
    let tokens: Vec<_> = lexer().map(|(token, span)| (token.unwrap(), Span::from(span))).collect();
    let peer = lalrpop::ValueParser::new();

    let triples = || tokens.iter().map(|&(token, span)| Ok((span.start, token, span.end)));
    rows.race(
        "tokens to value, beside LALRPOP",
        Target::TimesAsFast(3.0),
        || timed(|| ours::of_tokens::parse_value(tokens.iter().copied()).unwrap()),
        || timed(|| peer.parse(triples()).unwrap()),
    )?;

    let triples = || lexer().map(|(token, span)| token.map(|token| (span.start, token, span.end)));
    let with_logos = || timed(|| peer.parse(triples()).unwrap());
    rows.race(
        "same lexer, beside LALRPOP",
        Target::TimesAsFast(1.7),
        || timed(|| ours::of_tokens::parse_value(lexer()).unwrap()),
        with_logos,
    )?;

    let whole = || timed(|| ours::of_text::parse_value(text).unwrap());
    rows.race(
        "text to value, beside LALRPOP with logos",
        Target::TimesAsFast(2.0),
        whole,
        with_logos,
    )?;
    rows.race("text to value, beside rust-peg", Target::TimesAsFast(1.0), whole, || {
        timed(|| peers::by_peg::document(text).unwrap())
    })?;
    rows.race("text to value, beside winnow", Target::TimesAsFast(1.2), whole, || {
        timed(|| peers::by_winnow(text))
    })?;
    rows.race(
        "text to decoded value, beside serde_json",
        Target::TimesAsFast(1.0),
        || timed(|| decoded::ours::parse_value(text).unwrap()),
        || timed(|| serde_json::from_str(text).unwrap()),
    )
}

//! Sums of wrapping integers, a statement to a line.

mod by_hand;
mod ours;
mod peers;

use std::fmt::Write;

use anyhow::Result;
use fastrand::Rng;
use logos::Logos;

use crate::rows::{Rows, Target};
use crate::timing::timed;
use crate::{Span, input};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::ptr_arg)]
    lalrpop,
    "/arithmetic/peer.rs"
);

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \n]+")]
#[rustfmt::skip]
pub enum Token {
    #[regex("[0-9]+", |lexer| number(lexer.slice()))]
    Number(i64),
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(";")] Semicolon,
}

fn number(digits: &str) -> i64 {
    digits
        .bytes()
        .fold(0, |value, digit| value.wrapping_mul(10).wrapping_add((digit - b'0').into()))
}

/// A division by zero gives zero, and its place is noted.
fn divide(dividend: i64, divisor: i64, place: Span, faults: &mut Vec<Span>) -> i64 {
    dividend.checked_div(divisor).unwrap_or_else(|| {
        faults.push(place);
        0
    })
}

fn draw(rng: &mut Rng, depth: u32, text: &mut String) {
    for operand in 0..rng.usize(1..=5) {
        if operand > 0 {
            *text += [" + ", " + ", " - ", " - ", " * ", " * ", " / "][rng.usize(..7)];
        }
        if rng.u8(..16) == 0 {
            text.push('-');
        }
        if depth > 0 && rng.u8(..4) == 0 {
            text.push('(');
            draw(rng, depth - 1, text);
            text.push(')');
        } else {
            let digits = rng.u32(1..=4);
            let _ = write!(text, "{}", rng.u32(1..10_u32.pow(digits)));
        }
    }
}

fn with_faults(parse: impl FnOnce(&mut Vec<Span>) -> i64) -> (i64, Vec<Span>) {
    let mut faults = Vec::new();
    (parse(&mut faults), faults)
}

pub fn compare(rows: &Rows) -> Result<()> {
    let statement = |rng: &mut _, text: &mut _| {
        draw(rng, 6, text);
        *text += ";\n";
    };
    input::for_each(rows, statement, compare_on)
}

fn compare_on(rows: &Rows, text: &str) -> Result<()> {
    let lexer = || Token::lexer(text).spanned();
    let tokens: Vec<_> = lexer().map(|(token, span)| (token.unwrap(), Span::from(span))).collect();
    let peer = lalrpop::SumParser::new();

    let triples = || tokens.iter().map(|&(token, span)| Ok((span.start, token, span.end)));
    rows.race(
        "tokens to value, beside LALRPOP",
        Target::TimesAsFast(3.0),
        || {
            timed(|| {
                with_faults(|it| ours::of_tokens::parse_sum(it, tokens.iter().copied()).unwrap())
            })
        },
        || timed(|| with_faults(|it| peer.parse(it, triples()).unwrap())),
    )?;

    let triples = || lexer().map(|(token, span)| token.map(|token| (span.start, token, span.end)));
    let lexed = || timed(|| with_faults(|it| ours::of_tokens::parse_sum(it, lexer()).unwrap()));
    let with_logos = || timed(|| with_faults(|it| peer.parse(it, triples()).unwrap()));
    rows.race("same lexer, beside LALRPOP", Target::TimesAsFast(1.7), lexed, with_logos)?;

    let with_spans = || timed(|| with_faults(|it| ours::of_text::parse_sum(it, text).unwrap()));
    rows.race(
        "text to value, beside LALRPOP with logos",
        Target::TimesAsFast(2.0),
        with_spans,
        with_logos,
    )?;
    rows.race(
        "text to value, beside the limit with spans",
        Target::TimesAsFast(0.75),
        with_spans,
        || timed(|| with_faults(|it| by_hand::with_spans(it, text).unwrap())),
    )?;

    let whole = || timed(|| ours::of_text::parse_sum(&mut Vec::new(), text).unwrap());
    rows.race("text to value, beside the bare limit", Target::TimesAsFast(0.75), whole, || {
        timed(|| by_hand::bare(text).unwrap())
    })?;
    rows.race("text to value, beside rust-peg", Target::TimesAsFast(1.0), whole, || {
        timed(|| peers::by_peg::sum(text).unwrap())
    })?;
    rows.race("text to value, beside winnow", Target::TimesAsFast(1.2), whole, || {
        timed(|| peers::by_winnow(text))
    })?;

    // Lexing alone has no answer but its tokens.
    rows.race(
        "same lexer, beside lexing alone",
        Target::AtMost(1.4),
        || timed(|| drop(std::hint::black_box(lexed()))),
        || timed(|| lexer().for_each(|token| _ = std::hint::black_box(token))),
    )
}

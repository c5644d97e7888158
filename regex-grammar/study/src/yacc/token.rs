//! The tokens of a Yacc file. C code is passed over, with care for its strings and comments.

use regex_grammar::LexError;
use regex_grammar::logos::{self, Lexer, Logos};
use regex_grammar_generator::grammar::Associativity;

#[derive(Logos)]
#[logos(crate = logos, error = Flaw)]
// Bison takes a comma for a blank, and `#line` is the preprocessor's.
#[logos(skip r"[\s,\x1a]+")]
#[logos(skip(r"(//|#)[^\n]*", allow_greedy = true))]
#[logos(skip("/\\*", callback = comment))]
pub enum Token<'a> {
    #[regex(r"[A-Za-z_.][A-Za-z0-9_.-]*")]
    Name(&'a str),
    #[regex(r"'([^'\\\n]|\\.)+'", |lexer| unquote(lexer.slice(), '\''))]
    Character(String),
    /// `_("text")` is an alias that is to be translated.
    #[regex(r#""([^"\\\n]|\\.)*"|_\("([^"\\\n]|\\.)*"\)"#, |lexer| unquote(lexer.slice(), '"'))]
    String(String),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().unwrap_or(usize::MAX))]
    #[regex("0[xX][0-9a-fA-F]+", |lexer| usize::from_str_radix(&lexer.slice()[2..], 16).unwrap_or(usize::MAX))]
    Number(usize),
    #[token("<", tag)]
    Tag,
    #[regex(r"(%\?\s*)?\{", code)]
    Code,
    #[regex(r"\[\s*[A-Za-z_.][A-Za-z0-9_.-]*\s*\]")]
    Reference,
    #[token("%{", prologue)]
    Prologue,
    #[token("%left", |_| Associativity::Left)]
    #[token("%right", |_| Associativity::Right)]
    #[regex("%nonassoc|%binary", |_| Associativity::Nonassoc, priority = 20)]
    #[token("%precedence", |_| Associativity::Unspecified)]
    Level(Associativity),
    #[regex("%[A-Za-z_][A-Za-z0-9_-]*", |lexer| &lexer.slice()[1..])]
    Directive(&'a str),
    Hint,
    #[token("%%")]
    Sections,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("|")]
    Bar,
    #[token("=")]
    Equals,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Flaw {
    #[default]
    Unknown,
    NotClosed(&'static str),
}

impl LexError for Flaw {
    fn message(&self) -> Option<String> {
        Some(match self {
            Self::Unknown => "this has no meaning in a Yacc file".to_owned(),
            Self::NotClosed(what) => format!("this {what} is never closed"),
        })
    }
}

type Scanned = Result<(), Flaw>;

fn pass<'a>(
    lexer: &mut Lexer<'a, Token<'a>>,
    length: Option<usize>,
    what: &'static str,
) -> Scanned {
    lexer.bump(length.ok_or(Flaw::NotClosed(what))?);
    Ok(())
}

fn comment<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Scanned {
    pass(lexer, lexer.remainder().find("*/").map(|end| end + 2), "comment")
}

/// `<std::map<K, V>>`, in which `->` closes nothing.
fn tag<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Scanned {
    let (rest, mut depth) = (lexer.remainder().as_bytes(), 1);
    let end = (0..rest.len()).find(|&at| {
        depth += i64::from(rest[at] == b'<')
            - i64::from(rest[at] == b'>' && !rest[..at].ends_with(b"-"));
        depth == 0
    });
    pass(lexer, end.map(|end| end + 1), "type")
}

fn code<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Scanned {
    let (rest, mut depth) = (lexer.remainder().as_bytes(), 1);
    let end = outside_literals(rest).find(|&at| {
        depth += i64::from(rest[at] == b'{') - i64::from(rest[at] == b'}');
        depth == 0
    });
    pass(lexer, end.map(|end| end + 1), "action")
}

fn prologue<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Scanned {
    let rest = lexer.remainder().as_bytes();
    pass(
        lexer,
        outside_literals(rest).find(|&at| rest[at..].starts_with(b"%}")).map(|end| end + 2),
        "prologue",
    )
}

/// The offsets in C code that are in no comment, string or character.
fn outside_literals(code: &[u8]) -> impl Iterator<Item = usize> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while let Some(length) = literal_length(code.get(at..)?) {
            at += length;
        }
        at += 1;
        (at <= code.len()).then_some(at - 1)
    })
}

fn literal_length(code: &[u8]) -> Option<usize> {
    /// A quote that is not closed within this many bytes is a digit separator or a lifetime.
    const LONGEST_CHARACTER: usize = 12;

    let through = |end: &[u8]| {
        code[2..]
            .windows(end.len())
            .position(|it| it == end)
            .map_or(code.len(), |at| 2 + at + end.len())
    };
    match *code {
        [b'/', b'*', ..] => Some(through(b"*/")),
        [b'/', b'/', ..] => Some(through(b"\n")),
        [quote @ (b'"' | b'\''), ..] => {
            let mut at = 1;
            while *code
                .get(at)
                .filter(|&&byte| byte != b'\n' && (quote == b'"' || at < LONGEST_CHARACTER))?
                != quote
            {
                at += 1 + usize::from(code[at] == b'\\');
            }
            Some(at + 1)
        }
        _ => None,
    }
}

/// The text between the quotes, with C's escapes read, so that `'\n'` and `'\012'` are one token.
fn unquote(literal: &str, quote: char) -> String {
    let inside = literal.split_once(quote).and_then(|(_, rest)| rest.rsplit_once(quote));
    let (mut rest, mut text) = (inside.map_or("", |(inside, _)| inside), String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let mut after = escape.chars();
        let letter = after.next().unwrap_or('\\');
        let (digits, radix, most) = match letter {
            '0'..='7' => (escape, 8, 3),
            'x' | 'U' => (after.as_str(), 16, 8),
            'u' => (after.as_str(), 16, 4),
            _ => (after.as_str(), 10, 0),
        };
        let (number, beyond) =
            digits.split_at(digits.chars().take(most).take_while(|it| it.is_digit(radix)).count());
        let named = "abtnvfr".find(letter).map(|index| 7 + index as u32);
        text += plain;
        text.push(
            u32::from_str_radix(number, radix)
                .ok()
                .or(named)
                .and_then(char::from_u32)
                .unwrap_or(letter),
        );
        rest = beyond;
    }
    text + rest
}
